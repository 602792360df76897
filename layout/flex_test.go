package layout_test

import (
	"math"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/layout"
)

// flex routes a day, and holds the plan to the limits and to what it says of its handovers.
func flex(t *testing.T, p layout.Problem, zones []layout.Zone, price *float64) *layout.Plan {
	t.Helper()
	plan, err := layout.RouteFlex(t.Context(), p, zones, price)
	if err != nil {
		t.Fatal(err)
	}
	auditCustomers(t, plan, nil)
	auditRoutes(t, plan, straightLeg(p))
	fixed, err := layout.RouteZones(t.Context(), p, zones)
	if err != nil {
		t.Fatal(err)
	}
	liesIn := map[int]int{}
	var areas []geo.MultiPolygon
	for k, d := range fixed.Districts {
		areas = append(areas, d.Area)
		for _, r := range d.Routes {
			for _, s := range r.Stops {
				liesIn[s.Customer] = k
			}
		}
	}
	neighbours, handed := tiling.Neighbours(areas), 0
	for k, d := range plan.Districts {
		for _, r := range d.Routes {
			for _, s := range r.Stops {
				home := liesIn[s.Customer]
				if home == k {
					continue
				}
				handed++
				handover := layout.Handover{Customer: s.Customer, District: fixed.Districts[home].ID}
				if !slices.Contains(plan.Flex.Handovers, handover) {
					t.Errorf("%s serves a stop in %s, which is not listed", r.ID, fixed.Districts[home].ID)
				}
				// An extra vehicle may go anywhere.
				if len(d.Routes) == 1 && !slices.Contains(neighbours[home], int32(k)) {
					t.Errorf("%s serves a stop in %s, which is no neighbour", r.ID, fixed.Districts[home].ID)
				}
			}
		}
	}
	if handed != len(plan.Flex.Handovers) || plan.Flex.AtHome > 1-float64(handed)/float64(plan.Totals().Stops)+1e-9 {
		t.Errorf("%d stops are handed over; %d are listed, and %.3f said to be at home",
			handed, len(plan.Flex.Handovers), plan.Flex.AtHome)
	}
	return plan
}

func TestRandomFlexedDaysKeepTheLimits(t *testing.T) {
	eachRandomPlan(t, 16, func(t *testing.T, w world, plan *layout.Plan) {
		p := w.replace(plan.Problem, 0.5, 6000)
		p.Polish, p.LoadingRate = true, 3*p.LoadingRate
		flex(t, p, zonesOf(plan), nil)
	})
}

func TestFlexSendsAndSavesVehiclesOnlyWhenThatPays(t *testing.T) {
	w := newWorld(europe, 1)
	p, h := w.townHistory(t, 30)
	zones := standingZones(design(t, p, h, 0.75))
	vehicles := func(plan *layout.Plan) int { return plan.Totals().Vehicles - len(zones) }

	p.Customers = w.townDay(310)
	fixed, err := layout.RouteZones(t.Context(), p, zones)
	if err != nil {
		t.Fatal(err)
	}
	usual := flex(t, p, zones, nil)
	if vehicles(fixed) < 1 || vehicles(usual) > 0 || usual.Flex.AtHome < 0.9 {
		t.Errorf("fixed borders take %d extra vehicles, and flex %d with %.2f at home; want some, none and 0.9",
			vehicles(fixed), vehicles(usual), usual.Flex.AtHome)
	}
	if free := flex(t, p, zones, new(0.0)); free.Totals().Cost >= usual.Totals().Cost {
		t.Errorf("free handovers cost %.0f, and priced ones %.0f", free.Totals().Cost, usual.Totals().Cost)
	}

	p.Customers = w.townDay(150)
	quiet, dear := flex(t, p, zones, nil), flex(t, p, zones, new(1000.0))
	if vehicles(quiet) > -2 || vehicles(dear) != 0 || math.Abs(dear.Flex.AtHome-1) > 1e-9 {
		t.Errorf("on a quiet day %d vehicles stay at home, and %d if handing over is dear; want some and none",
			-vehicles(quiet), -vehicles(dear))
	}

	p.Customers = w.townDay(450)
	if busy := flex(t, p, zones, nil); vehicles(busy) < 1 || vehicles(busy) > 5 {
		t.Errorf("a day with half as much again takes %d extra vehicles, want 1 to 5", vehicles(busy))
	}
}
