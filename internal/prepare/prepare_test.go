package prepare_test

import (
	"maps"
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
)

const edge = preparetest.Edge

var (
	order = preparetest.Order
	box   = preparetest.Box
)

func reasons(p *prepare.Problem) map[string]demand.Reason {
	byID := map[string]demand.Reason{}
	for _, u := range p.Unserved() {
		byID[p.Orders[u.Order].ID] = u.Reason
	}
	return byID
}

// served is the location of each order that has one.
func served(p *prepare.Problem) map[string]demand.Location {
	byID := map[string]demand.Location{}
	for _, l := range p.Work.Locations {
		for i := range l.AllOrders() {
			byID[p.Orders[i].ID] = l
		}
	}
	return byID
}

func TestEachLimitLeavesOutOnlyTheOrdersPastIt(t *testing.T) {
	blank, full, heavy := order("blank", 0, 0), order("full", 100, 0), order("heavy", 100, 0)
	blank.NoCoordinates, full.Demand, heavy.Demand = true, 10, 10.5
	closing := func(id string, seconds float64) demand.Order {
		o := order(id, 0, 2000)
		o.Particulars = &demand.Particulars{Window: &demand.Window{Closes: seconds}}
		return o
	}
	in := preparetest.Input(t, blank, full, heavy,
		order("offshore", 0, edge+240), order("at sea", 0, edge+260),
		closing("open", 201), closing("shut", 199),
		order("just back", 4000, 4000), order("long away", 4100, 4100), // away for 1191 s and 1220 s
		order("far", 4900, 4900), // finished at 753 s
	)
	in.Vehicle.Capacity, in.Vehicle.HasWindows = 10, true
	in.Vehicle.Deadline, in.Vehicle.Shift = 750*time.Second, 1200*time.Second
	p := preparetest.Day(t, in)

	want := map[string]demand.Reason{
		"blank": demand.NoCoordinates, "heavy": demand.OverCapacity, "at sea": demand.OutsideRegion,
		"shut": demand.BeyondWindow, "long away": demand.BeyondShift, "far": demand.BeyondDeadline,
	}
	if got := reasons(&p); !maps.Equal(got, want) {
		t.Errorf("unserved: %v, want %v", got, want)
	}
	ids := slices.Sorted(maps.Keys(served(&p)))
	if want := []string{"full", "just back", "offshore", "open"}; !slices.Equal(ids, want) {
		t.Errorf("served: %q, want %q", ids, want)
	}
}

func TestOrdersAreTimedFromTheNearestDepot(t *testing.T) {
	in := preparetest.Input(t, order("west", 1900, 0), order("east", 2100, 0), order("north", 4000, 3000))
	preparetest.AddDepot(&in, "second", 4000, 0)
	in.Pace.Detour = 1.5
	p := preparetest.Day(t, in)
	for id, want := range map[string]demand.Location{
		"west": {Depot: 0, Out: 285}, "east": {Depot: 1, Out: 285}, "north": {Depot: 1, Out: 450},
	} {
		if got := served(&p)[id]; got.Depot != want.Depot || math.Abs(got.Out-want.Out) > 0.01 {
			t.Errorf("%s is %.2f s from depot %d, want %v s from %d", id, got.Out, got.Depot, want.Out, want.Depot)
		}
	}
}

func TestACrowdedSpotGetsShuttlesOnOneDayButNotOverMany(t *testing.T) {
	in := preparetest.Input(t, slices.Repeat([]demand.Order{order("flat", 1000, 0)}, 25)...)
	in.Vehicle.Capacity = 10
	loads := func(p prepare.Problem) (sizes []int) {
		for _, l := range p.Work.Locations {
			for _, orders := range slices.Concat(l.Shuttles, [][]int32{l.Orders}) {
				sizes = append(sizes, len(orders))
			}
		}
		return sizes
	}
	if got := loads(preparetest.Day(t, in)); !slices.Equal(got, []int{10, 10, 5}) {
		t.Errorf("one day has loads of %v, want two full shuttles and 5", got)
	}
	pooled, err := prepare.Days(t.Context(), preparetest.Placed(t, in), 5)
	if err != nil {
		t.Fatal(err)
	}
	if got := loads(pooled); !slices.Equal(got, []int{25}) {
		t.Errorf("five days have loads of %v, want all 25 together", got)
	}
}

func TestAMissingRegionIsThePaddedHullWithoutStrays(t *testing.T) {
	in := preparetest.Input(t, order("a", 0, 0), order("b", 2000, 0), order("c", 0, 2000), order("stray", 300_000, 0))
	in.Region = nil
	p := preparetest.Day(t, in)
	if got := reasons(&p); !maps.Equal(got, map[string]demand.Reason{"stray": demand.BeyondDeadline}) {
		t.Errorf("unserved: %v, want only the stray, as beyond the deadline", got)
	}
	if !p.Region.Contains(preparetest.At(2450, 0)) || p.Region.Contains(preparetest.At(2550, 0)) {
		t.Error("the region does not end 500 m past the last customer")
	}
}

func TestMisplacedOrdersAreThoseInGapsAndOverlaps(t *testing.T) {
	in := preparetest.Input(t, order("1", -3000, 0), order("2", -500, 0), order("3", 1300, 0), order("4", 3000, 0))
	placed := preparetest.Placed(t, in,
		previous.Zone{ID: "A", Area: box(-edge, -edge, 0, edge)},
		previous.Zone{ID: "B", Area: box(-1000, -edge, 1000, edge)},
		previous.Zone{ID: "C", Area: box(2000, -edge, edge, edge)},
	)
	got := placed.Misplaced()
	if len(got) != 2 {
		t.Fatalf("misplaced: %+v, want two", got)
	}
	if m := got[0]; m.Customer != 1 || m.District != "B" || len(m.Holders) != 2 {
		t.Errorf("in the overlap: %+v, want two holders, and the smaller to serve it", m)
	}
	if m := got[1]; m.Customer != 2 || m.District != "B" || len(m.Holders) > 0 || math.Abs(float64(m.Distance)-300) > 1 {
		t.Errorf("in the gap: %+v, want no holder, and B 300 m away", m)
	}
}

func halves() []units.Area {
	return []units.Area{{ID: "west", Area: box(-edge, -edge, 0, edge)}, {ID: "east", Area: box(0, -edge, 3000, edge)}}
}

func TestOrdersKnowTheirAreas(t *testing.T) {
	in := preparetest.Input(t, order("1", 10, 0), order("2", 4000, 0), order("3", -10, 0))
	in.Areas = halves()
	p := preparetest.Day(t, in)
	ids, notes := p.AreasOfOrders()
	if want := []string{"east", "", "west"}; !slices.Equal(ids, want) {
		t.Errorf("areas: %q, want %q", ids, want)
	}
	if len(notes) != 1 || notes[0].Code != "customers_in_no_area" {
		t.Errorf("notes: %v, want one on the customer in no area", notes)
	}
}

func TestImpossibleProblemsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*prepare.Input){
		"there is no depot": func(in *prepare.Input) { in.Depots = nil },
		"2 beyond_deadline": func(in *prepare.Input) { in.Vehicle.Deadline = time.Minute },
		`has no district "B"`: func(in *prepare.Input) {
			in.Previous = &prepare.Previous{Zones: []previous.Zone{{ID: "A", Area: box(0, 0, edge, edge)}}}
			in.Previous.Locked = []string{"B"}
		},
		"2 areas within reach": func(in *prepare.Input) {
			in.Borders, in.Areas, in.Limits.Districts = prepare.Areas, halves(), 3
		},
		"literal strips": func(in *prepare.Input) {
			in.Borders, in.Areas, in.Vehicle.IsLiteral = prepare.Areas, halves(), true
		},
	} {
		in := preparetest.Input(t, order("1", -1000, 0), order("2", 1000, 0))
		spoil(&in)
		placed, err := prepare.Place(t.Context(), in)
		if err == nil {
			_, err = prepare.Day(t.Context(), placed)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
