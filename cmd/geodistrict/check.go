package main

import (
	"context"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/load"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/output/terminal"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

const problemsFile, recordsFile = "problems.geojson", "on_time.geojson"

func (a *app) checkCommand() *cobra.Command {
	return a.withSettings(&cobra.Command{
		Use:   "check --districts FILE",
		Short: "Audit given districts, and put each problem on the map",
		Long: `Check finds invalid polygons, gaps, overlaps, land outside the region, repeated
ids, customers in no district, and districts that their vehicles cannot finish in
time. It adds problems.geojson to the output folder, leaves any plan there as it
is, and exits with status 3 if it found anything.

If the customers have several dates, it routes each day, and gives each district's
share of days on time, also as on_time.geojson.`,
		Example: `  geodistrict check --config plan.yaml --districts out/reviewed.geojson
  geodistrict check --config plan.yaml --districts zones.geojson --customers history.csv
  geodistrict check --config plan.yaml --districts postcodes.shp --district-field postcode`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.check(cmd.Context()) },
	})
}

func (a *app) check(ctx context.Context) error {
	s := a.settings
	if err := a.validateForCheck(); err != nil {
		return badInput(err)
	}
	folder, err := s.openFolder(problemsFile, "problem_areas.geojson", recordsFile)
	if err != nil {
		return err
	}
	defer folder.Close()

	s.CustomerOptions.Days = input.AnyDays
	in, err := a.load(ctx)
	if err != nil {
		return err
	}
	if s.flagged["on_time"] && in.History.Dates == nil {
		return badInputf("on_time means nothing unless customers has several dates; date_column names their column")
	}
	audit, err := interruptible(ctx, func() (*layout.Audit, error) {
		problem, o := in.Problem, layout.AuditOptions{History: in.History, OnTime: s.onTime}
		if problem.Region == nil {
			problem.Region, o.OnHull = in.OriginalLand(&s.Sources)
		}
		return layout.AuditZones(ctx, problem, in.Zones, o)
	})
	if err != nil {
		return err
	}
	return a.publishAudit(ctx, folder, in, audit)
}

func (a *app) publishAudit(ctx context.Context, folder *publish.Folder, in *load.Input, audit *layout.Audit) error {
	s := a.settings
	a.log.warn(audit.Warnings...)
	err := a.addFiles(ctx, folder, func(staging string) error { return s.writeAudit(ctx, staging, in.Zones, audit) })
	if err != nil {
		return err
	}
	a.log.done("out", s.out, "districts", len(in.Zones), "problems", len(audit.Faults))
	result := terminal.Check{
		Audit: audit, Districts: len(in.Zones), LacksStopOrder: in.LacksStopOrder(), StartTime: s.startTime,
		ProblemsPath: filepath.Join(s.out, problemsFile), RecordsPath: filepath.Join(s.out, recordsFile),
	}
	if err := a.print(result.Findings(in.Inputs, in.Warnings), result.Text()); err != nil || len(audit.Faults) == 0 {
		return err
	}
	return flaggedf("found %s; see %s", words.Count(len(audit.Faults), "problem"), result.ProblemsPath)
}

func (s *settings) writeAudit(ctx context.Context, dir string, zones []layout.Zone, audit *layout.Audit) error {
	if err := export.WriteFaultFiles(ctx, dir, audit.Faults); err != nil {
		return err
	}
	if audit.Records != nil {
		return export.WriteRecordFiles(ctx, dir, zones, audit.Records)
	}
	// An earlier check's layer would be taken for this one's.
	if publish.Intact(s.out, recordsFile) {
		return export.WriteRecordFiles(ctx, dir, nil, nil)
	}
	return nil
}
