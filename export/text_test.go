package export

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/layout"
)

func TestText(t *testing.T) {
	plan := gridPlan(t, leuven, 4, 3, 100, 1)
	plan.Problem.MaxVehicles = 10
	plan.EarliestDeadline = 5 * time.Hour
	for _, id := range []string{"a", "\x1b[2J", "c", "d", "e", "far"} {
		unserved := layout.Unserved{Customer: len(plan.Problem.Customers), Reason: layout.OutsideRegion}
		plan.Unserved = append(plan.Unserved, unserved)
		plan.Problem.Customers = append(plan.Problem.Customers, layout.Customer{ID: id})
	}
	plan.Unserved[5].Reason = layout.BeyondDeadline
	plan.Districts[0].Routes[0].Finish = 20 * time.Minute
	got, err := Text("out", plan, Options{StartTime: new(23*time.Hour + 30*time.Minute)})
	if err != nil {
		t.Fatal(err)
	}
	const want = `Planned 12 districts for 1,200 of 1,206 customers.

  Vehicles  12           formulas estimate 11; the lower bound is 11
            2 more than the 10 at hand (max_vehicles)
            the earliest deadline for 10 vehicles is 5h (04:30); --deadline auto plans for it
  Cost      1,884.00     formulas estimate 1,800.00
  Distance  144 km
  Finish    03:28        latest; deadline 03:30, earliest 23:50, median 03:23
            the work is uneven; --district-count 12 levels it
  Reserve   none: routes are timed to the minute, at the default speed and stop time;
            run learn on delivery records and set timing, or set a reserve such as 15%
  Unserved  5 outside the region: a, "\x1b[2J", c, d, ...
            1 too far to serve by the deadline: far

Open out/report.html in a browser, or out/plan.qgs in QGIS.
The drivers' lists are in out/stops.csv, and the unserved in out/unserved.geojson.
`
	if got != strings.ReplaceAll(want, "out/", "out"+string(filepath.Separator)) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
