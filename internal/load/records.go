package load

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/learn"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// Records is past deliveries, with what their output needs to know of the files.
type Records struct {
	learn.Input
	// Timing is nil unless there is one to compare them with.
	Timing   *timing.Timing
	Inputs   []export.Input
	Warnings []warning.Warning
}

// ReadRecords is [Read] for learn. The problem gives the depots and the way of travelling. Any roads are read
// only when their times are asked for, and are then added to the inputs.
func ReadRecords(s Sources, problem layout.Problem, log func(...warning.Warning)) (_ *Records, err error) {
	r := &reader{Sources: s, Input: Input{Problem: problem}, log: log}
	r.recordInput("config", s.Config, filepath.Base(s.Config))
	records := &Records{}
	if s.Timing != "" {
		records.Timing, err = openTiming(r, timing.Read)
		if err != nil {
			return nil, err
		}
	}
	problem.Progress("reading the records", 0)
	read, err := input.ReadRecords(s.Records, s.CustomerOptions, s.RecordOptions)
	if err != nil {
		return nil, refuse(err)
	}
	r.recordInput("records", s.Records, s.Given["records"])
	r.warn(read.Warnings...)

	records.Input = learn.Input{
		Records: read.Rows, IsByDriver: read.IsByDriver, Speed: problem.Speed, Detour: problem.Detour,
		StartTime: s.CustomerOptions.StartTime, Punctuality: problem.Punctuality,
	}
	for _, d := range problem.Depots {
		records.Depots = append(records.Depots, d.At)
	}
	records.Inputs, records.Warnings = r.Inputs, r.Warnings
	if s.Roads != "" {
		records.RoadTimes = func(ctx context.Context, drives [][2]geo.LonLat) ([]time.Duration, error) {
			times, err := r.roadTimes(ctx, drives)
			records.Inputs, records.Warnings = r.Inputs, r.Warnings
			return times, err
		}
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
