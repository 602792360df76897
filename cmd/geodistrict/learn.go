package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/internal/load"
	"github.com/geodistrict/geodistrict/internal/output/driven"
)

func (a *app) learnCommand() *cobra.Command {
	cmd := a.withSettings(&cobra.Command{
		Use:   "learn --records FILE",
		Short: "Learn real driving and stop times from delivery records",
		Long: `Learn fits driving and stop times to past deliveries, and adds timing.json to the
output folder, for the setting timing. With --timing it fits nothing, and says
whether that timing still holds. Both forms write driven.csv, driven.html and a map
layer of where stops are slow.`,
		Example: `  geodistrict learn --records deliveries.csv --out learned
  geodistrict learn --records last-week.csv --timing learned/timing.json --out compared`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.learn(cmd.Context()) },
	})
	cmd.SetUsageFunc(func(cmd *cobra.Command) error {
		var groups []group
		for _, g := range a.settings.table() {
			if g.settings = slices.DeleteFunc(g.settings, setting.isUselessToLearn); len(g.settings) > 0 {
				groups = append(groups, g)
			}
		}
		_, err := fmt.Fprint(cmd.OutOrStderr(), usage(cmd, groups))
		return err
	})
	return cmd
}

// learnKeys are the settings that learn has a use for, besides those that need records or roads.
var learnKeys = strings.Fields(`records timing punctuality depot depots start_time speed detour roads avoid_layer
	avoid_filter crs hidden_rows id_column lon_column lat_column geometry_column demand_column kind_column date_column
	date_order time_zone delimiter decimal encoding ogr2ogr out strict quiet json log_format progress`)

func (s setting) isUselessToLearn() bool {
	return s.key == "traffic" || !slices.Contains(learnKeys, s.key) && s.needs != "records" && s.needs != "roads"
}

func (a *app) validateForLearn() error {
	s := a.settings
	errs := []error{s.require("records")}
	for _, one := range s.all() {
		if one.isUselessToLearn() {
			errs = append(errs, s.ignore("cannot be used with learn, which plans nothing and finds the times itself", one.key))
		}
	}
	s.RoadOptions.Traffic = 0
	// A config file names the timing for its plans, and that must not stop learn from making the next.
	if s.Timing != "" && !s.flagged["timing"] {
		a.log.warnf("setting_ignored", "learn fits a new timing; to compare the records with %s, give --timing", s.Timing)
		s.Timing = ""
	}
	if s.Timing != "" {
		errs = append(errs, s.ignore("cannot be used with timing, which has its own", "speed", "detour"))
	}
	if s.Given["depot"] == "" && s.Given["depots"] == "" {
		s.problem.Depots = nil
	}
	isAsked := s.flagged["start_time"] || s.flagged["depot"] && s.Roads == ""
	if isAsked && (s.problem.Depots == nil) != (s.startTime == nil) {
		a.log.warnf("setting_ignored", "learn needs both depot and start_time to use the drives from the depot")
	}
	return badInput(errors.Join(append(errs, a.validateNeeds())...))
}

func (a *app) learn(ctx context.Context) error {
	s := a.settings
	if err := a.validateForLearn(); err != nil {
		return err
	}
	folder, err := s.openFolder(driven.FileNames(s.Timing == "")...)
	if err != nil {
		return err
	}
	defer folder.Close()

	sources, problem := s.Sources, s.problem
	sources.CustomerOptions.Stdin, sources.CustomerOptions.StartTime = a.stdin, s.startTime
	problem.Progress = a.log.progress
	report, err := interruptible(ctx, func() (*driven.Report, error) {
		return load.StudyRecords(ctx, sources, problem, a.log.warn)
	})
	if err != nil {
		return err
	}
	report.Version, report.Credit = programVersion(), s.credit()
	if err := a.addAll(ctx, folder, report.Files()); err != nil {
		return err
	}
	a.log.done("out", s.out, "records", report.Rows, "routes", len(report.Routes))
	if err := a.print(report.Summary(), report.Text(s.out)); err != nil {
		return err
	}
	if s.strict && report.Drift != nil && report.Drift.HasDrifted {
		return flaggedf("strict: the timing has drifted")
	}
	return nil
}
