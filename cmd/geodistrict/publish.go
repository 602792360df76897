package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/load"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// publishPlan ends any verb that makes a plan: it publishes the plan, prints the
// summary and, under strict, fails for what the plan leaves undone.
func (a *app) publishPlan(ctx context.Context, folder *publish.Folder, in *load.Input, plan *layout.Plan) error {
	s := a.settings
	a.log.warn(plan.Warnings...)
	o := s.exportOptions(in, plan.Problem.Deadline)
	text, err := export.Text(s.out, plan, o)
	if err != nil {
		return err
	}
	err = a.replaceFiles(ctx, folder, o, func(staging string, o export.Options) error {
		return export.WriteFiles(ctx, staging, plan, o)
	})
	if err != nil {
		return err
	}
	sum := export.Summarise(plan, o)
	a.log.done("out", s.out, "vehicles", sum.Vehicles, "cost", sum.Cost, "served", sum.Served, "unserved", sum.Unserved)
	return cmp.Or(a.print(sum, text), s.checkUndone("plan", plan.Undone()))
}

// publishDesign is publishPlan for standing districts.
func (a *app) publishDesign(ctx context.Context, folder *publish.Folder, in *load.Input, design *layout.Design) error {
	s := a.settings
	a.log.warn(design.Warnings...)
	o := s.exportOptions(in, design.Problem.Deadline)
	text, err := export.DesignText(s.out, design, o)
	if err != nil {
		return err
	}
	err = a.replaceFiles(ctx, folder, o, func(staging string, o export.Options) error {
		return export.WriteDesignFiles(ctx, staging, design, o)
	})
	if err != nil {
		return err
	}
	sum := export.SummariseDesign(design, o)
	a.log.done("out", s.out, "districts", sum.Districts, "vehicles", sum.Vehicles, "on_time", sum.OnTime)
	return cmp.Or(a.print(sum, text), s.checkUndone("design", design.Undone()))
}

// exportOptions are those of a result with that deadline.
func (s *settings) exportOptions(in *load.Input, deadline time.Duration) export.Options {
	return export.Options{
		GeoPackage:   s.writes("gpkg"),
		Sheets:       s.writes("sheets"),
		GPX:          s.writes("gpx"),
		KML:          s.writes("kml"),
		StartTime:    s.startTime,
		OnTime:       s.onTime,
		TrackChanges: s.isSet("previous"),
		Settings:     s.recorded(deadline),
		Version:      programVersion(),
		Columns:      in.Columns,
		Inputs:       in.Inputs,
		Reading:      in.Reading,
		Warnings:     in.Warnings,
	}
}

// checkUndone fails, if asked to, for a result that leaves something undone.
func (s *settings) checkUndone(result string, undone []layout.Warning) error {
	if !s.strict || len(undone) == 0 {
		return nil
	}
	return flaggedf("strict: %s. The %s was written", strings.Join(warning.Texts(undone), "; "), result)
}

// print writes a verb's result to standard output, for a program or a person.
func (a *app) print(data any, text string) (err error) {
	switch {
	case a.settings.json:
		encoder := json.NewEncoder(a.stdout)
		encoder.SetIndent("", "  ")
		err = encoder.Encode(data)
	case !a.settings.quiet:
		_, err = fmt.Fprint(a.stdout, text)
	}
	return err
}
