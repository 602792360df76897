package main

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/layout"
)

func TestDescribe(t *testing.T) {
	s, err := readSettings(t, "--start-time", "23:30", "--max-vehicles", "10")
	must(t, err)
	plan := &layout.Plan{}
	for i, id := range []string{"a", "\x1b[2J", "c", "d", "e", "far"} {
		plan.Problem.Customers = append(plan.Problem.Customers, layout.Customer{ID: id})
		plan.Unserved = append(plan.Unserved, layout.Unserved{Customer: i, Reason: layout.OutsideRegion})
	}
	plan.Unserved[5].Reason = layout.BeyondDeadline
	got := describe(plan, export.Summary{
		Customers: 1206, Served: 1200, Unserved: 6, Districts: 12, Vehicles: 12, MinVehicles: 11,
		UnservedByReason: map[layout.Reason]int{layout.OutsideRegion: 5, layout.BeyondDeadline: 1},
		DistanceKm:       1033.6, Cost: 2420.16, Estimate: export.Estimate{Vehicles: 11.64, Cost: 999.999},
		DeadlineMin: 90, FinishMin: export.Spread{Earliest: 20, Median: 85.2, Latest: 89.9},
	}, s)
	const want = `Planned 12 districts for 1,200 of 1,206 customers.

  Vehicles  12           formulas estimate 12; the lower bound is 11
            2 more than the 10 at hand (max_vehicles)
  Cost      2,420.16     formulas estimate 1,000.00
  Distance  1,034 km
  Finish    01:00        latest; deadline 01:00, earliest 23:50, median 00:55
  Unserved  5 outside the region: a, "\x1b[2J", c, d, ...
            1 too far to serve by the deadline: far

Open out/report.html in a browser, or out/plan.qgs in QGIS.
The drivers' lists are in out/stops.csv, and the unserved in out/unserved.geojson.
`
	if got != strings.ReplaceAll(want, "out/", "out"+string(filepath.Separator)) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestProgressOnATerminal(t *testing.T) {
	var screen strings.Builder
	l := &logger{w: &screen, terminal: true}
	l.progress("rings", 0.5)
	l.progress("rings", 0.501)
	l.fail(errors.New("stop"), exitUnfinished)
	l.progress("late", 1)
	const bar = "[============            ]  50%  rings"
	if want := "\r" + bar + "\r\r" + strings.Repeat(" ", len(bar)) + "\rerror: stop\n"; screen.String() != want {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}
