package load

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/learn"
	"github.com/geodistrict/geodistrict/internal/output/driven"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// StudyRecords reads past deliveries and fits a timing to them, or compares them with the one that is given.
// The problem gives the depots and the way of travelling. Any roads are read only when their times are asked for.
func StudyRecords(
	ctx context.Context, s Sources, problem layout.Problem, log func(...warning.Warning),
) (_ *driven.Report, err error) {
	problem.Reserve, problem.Borders = 0, layout.Ring // a config file may have these for its plans
	r := &reader{Sources: s, Input: Input{Problem: problem}, log: log}
	r.recordInput("config", s.Config, filepath.Base(s.Config))
	var given *timing.Timing
	if s.Timing != "" {
		given, err = openTiming(r, timing.Read)
		if err != nil {
			return nil, err
		}
	}
	records, err := r.readRecords()
	if err != nil {
		return nil, refuse(err)
	}
	problem.Progress("timing the routes", 0)
	var result *learn.Result
	if given == nil {
		result, err = learn.Fit(ctx, records)
	} else {
		result, err = learn.Compare(ctx, records, given)
	}
	if bad, isRefusal := errors.AsType[*refusal.Error](err); isRefusal {
		return nil, refusef("%s: %s", s.Given[bad.Setting], bad.Detail)
	}
	if err != nil {
		return nil, err
	}
	r.warn(result.Warnings...)
	result.Warnings = r.Warnings
	return &driven.Report{Result: result, Inputs: r.Inputs}, nil
}

func (r *reader) readRecords() (learn.Input, error) {
	p, o := r.Problem, r.CustomerOptions
	p.Progress("reading the records", 0)
	o.Layer, o.Filter = r.RecordsLayer, r.RecordsFilter
	read, err := input.ReadRecords(r.Records, o)
	if err != nil {
		return learn.Input{}, err
	}
	r.recordInput("records", r.Records, r.Given["records"])
	r.warn(read.Warnings...)
	records := learn.Input{
		Records: read.Rows, IsByDriver: read.IsByDriver, Speed: p.Speed, Detour: p.Detour,
		StartTime: o.StartTime, Punctuality: p.Punctuality,
	}
	for _, d := range p.Depots {
		records.Depots = append(records.Depots, d.At)
	}
	if r.Roads != "" {
		records.RoadTimes = r.roadTimes
	}
	return records, nil
}

// roadTimes reads the roads around some drives, and times those.
func (r *reader) roadTimes(ctx context.Context, drives [][2]geo.LonLat) ([]time.Duration, error) {
	p := &r.Problem
	p.Customers = make([]layout.Customer, len(drives))
	for i, drive := range drives {
		p.Customers[i].At = drive[1]
	}
	if len(p.Depots) == 0 {
		p.Depots = []layout.Depot{{Name: "the middle of the records", At: middle(p.Customers)}}
	}
	if err := r.readRoads(ctx); err != nil {
		return nil, err
	}
	return layout.DrivingTimes(ctx, *p, drives)
}

// middle is the position of the customer who is nearest to the medians of all. Only the roads that are joined to a
// depot are used, so that stands in for one.
func middle(customers []layout.Customer) geo.LonLat {
	lons, lats := make([]float64, len(customers)), make([]float64, len(customers))
	for i, c := range customers {
		lons[i], lats[i] = c.At.Lon, c.At.Lat
	}
	slices.Sort(lons)
	slices.Sort(lats)
	median := geo.LonLat{Lon: lons[len(lons)/2], Lat: lats[len(lats)/2]}
	return slices.MinFunc(customers, func(a, b layout.Customer) int {
		return cmp.Compare(timing.Apart(median, a.At), timing.Apart(median, b.At))
	}).At
}
