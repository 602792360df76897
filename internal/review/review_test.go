package review_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/preparetest"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/review"
	"github.com/geodistrict/geodistrict/internal/solve"
	"github.com/geodistrict/geodistrict/internal/standing"
)

const edge = preparetest.Edge

var order = preparetest.Order

// strip is a zone across the whole region, which is 10 km from south to north.
func strip(id string, west, east float64) previous.Zone {
	return previous.Zone{ID: id, Area: preparetest.Box(west, -edge, east, edge)}
}

func reviewDay(t *testing.T, in prepare.Input, zones ...previous.Zone) []review.Fault {
	t.Helper()
	o := solve.Options{Effort: 0.01, Compactness: 1, Progress: preparetest.Quiet}
	faults, err := review.Day(t.Context(), preparetest.Placed(t, in, zones...), o)
	if err != nil {
		t.Fatal(err)
	}
	return faults
}

// checkFaults wants each fault's kind, districts and square kilometres.
func checkFaults(t *testing.T, faults []review.Fault, want ...string) {
	t.Helper()
	var got []string
	for _, f := range faults {
		got = append(got, fmt.Sprintf("%s %s %.0f", f.Kind, slices.Sorted(slices.Values(f.Districts)), f.Area.Area()))
	}
	if !slices.Equal(got, want) {
		t.Fatalf("faults: %q, want %q", got, want)
	}
}

func TestFaultsOfLandAndIDs(t *testing.T) {
	for name, c := range map[string]struct {
		second previous.Zone
		want   []string
	}{
		"sound":    {strip("B", 0, edge), nil},
		"gap":      {strip("B", 1000, edge), []string{"gap [A B] 10"}},
		"overlap":  {strip("B", -2000, edge), []string{"overlap [A B] 20"}},
		"overhang": {strip("B", 0, edge+3000), []string{"outside_region [B] 30"}},
		"same id":  {strip("A", 0, edge), []string{"repeated_id [A] 50"}},
	} {
		t.Run(name, func(t *testing.T) {
			in := preparetest.Input(t, order("1", -3000, 0), order("2", 3000, 0))
			checkFaults(t, reviewDay(t, in, strip("A", -edge, 0), c.second), c.want...)
		})
	}
}

func TestACustomerInAGapIsNoLoadOnTheDistrictBesideIt(t *testing.T) {
	in := preparetest.Input(t, order("1", -3000, 0), order("lost", 300, 0))
	in.Vehicle.Capacity = 1
	faults := reviewDay(t, in, strip("A", -edge, 0), strip("B", 1000, edge))
	checkFaults(t, faults, "gap [A B] 10", "customer_in_no_district [A] 0")
	if f := faults[1]; f.CustomerID != "lost" || f.At != in.Orders[1].At || !strings.Contains(f.Detail, "300.0 m") {
		t.Errorf("got %+v, want the lost customer, 300 m from A", f)
	}
}

func TestADistrictIsOverloadedOnlyBeyondItsOwnVehicles(t *testing.T) {
	in := preparetest.Input(t, order("west", -3000, 0))
	for i := range 5 {
		in.Orders = append(in.Orders, order(fmt.Sprint(i), 3000, 500*float64(i)))
	}
	in.Vehicle.Capacity = 2
	west, east := strip("A", -edge, 0), strip("B", 0, edge)

	east.Vehicles = 3
	checkFaults(t, reviewDay(t, in, west, east))

	east.Vehicles = 2
	faults := reviewDay(t, in, west, east)
	checkFaults(t, faults, "overloaded_district [B] 50")
	if want := "B needs 3 vehicles to serve its 5 stops within the limits, and has 2"; faults[0].Detail != want {
		t.Errorf("got %q, want %q", faults[0].Detail, want)
	}
}

func TestAreasCutOffFromTheirDistrictAreNamed(t *testing.T) {
	//  a1 a2 │ b │ a3
	in := preparetest.Input(t, order("1", -3000, 0), order("2", 1000, 0))
	in.Borders = prepare.Areas
	strips := []previous.Zone{
		strip("a1", -edge, -2000), strip("a2", -2000, 0), strip("b", 0, 3000), strip("a3", 3000, edge),
	}
	for _, s := range strips {
		in.Areas = append(in.Areas, units.Area{ID: s.ID, Area: s.Area})
	}
	parted := strip("A", -edge, 0)
	parted.Area = append(parted.Area, strips[3].Area...)
	faults := reviewDay(t, in, parted, strip("B", 0, 3000))
	checkFaults(t, faults, "district_in_pieces [A] 20")
	if !strings.HasSuffix(faults[0].Detail, ": a3") {
		t.Errorf("got %q, want a3 alone named", faults[0].Detail)
	}
}

func TestAHistoryBlamesOnlyWhatChanceDoesNotExplain(t *testing.T) {
	// A vehicle takes two orders. A has three on one day of twenty, and B on every other day.
	in := preparetest.Input(t)
	in.Vehicle.Capacity = 2
	var dates []time.Time
	for day := range 20 {
		west, east := order("west", -1000, 0), order("east", 3000, 0)
		orders := []demand.Order{west, west, east, east, order("lost", 500, 0)}
		if day == 0 {
			orders = append(orders, west)
		}
		if day%2 == 0 {
			orders = append(orders, east)
		}
		in.Orders = append(in.Orders, orders...)
		dates = append(dates, slices.Repeat([]time.Time{time.Date(2026, 1, 1+day, 0, 0, 0, 0, time.UTC)}, len(orders))...)
	}
	placed := preparetest.Placed(t, in, strip("A", -edge, 0), strip("B", 2000, edge))
	faults, records, err := review.History(t.Context(), placed, standing.NewCalendar(dates, len(dates)), 0.99, 0.01)
	if err != nil {
		t.Fatal(err)
	}
	checkFaults(t, faults, "gap [A B] 20", "customer_in_no_district [A] 0", "overloaded_district [B] 30")
	for k := range records {
		records[k].MeanStops = math.Round(100*records[k].MeanStops) / 100
		records[k].MeanFinish = records[k].MeanFinish.Round(time.Second)
	}
	want := []review.Record{
		{ID: "A", Vehicles: 1, Days: 20, DaysOnTime: 19, MeanStops: 2.05, MeanFinish: (100 + 2.05*60) * time.Second},
		{ID: "B", Vehicles: 1, Days: 20, DaysOnTime: 10, MeanStops: 2.5, MeanFinish: (300 + 2.5*60) * time.Second},
	}
	if !slices.Equal(records, want) {
		t.Errorf("records: %+v, want %+v", records, want)
	}
}
