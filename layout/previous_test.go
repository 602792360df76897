package layout_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

func eachBorders(t *testing.T, test func(t *testing.T, w world, p layout.Problem)) {
	for _, borders := range []layout.Borders{layout.Ring, layout.Fitted} {
		t.Run(string(borders), func(t *testing.T) {
			w := newWorld(europe, 1)
			p := w.town(t)
			p.Borders = borders
			test(t, w, p)
		})
	}
}

func district(plan *layout.Plan, id string) layout.District {
	if i := slices.IndexFunc(plan.Districts, func(d layout.District) bool { return d.ID == id }); i >= 0 {
		return plan.Districts[i]
	}
	return layout.District{}
}

func TestUnchangedInputGivesUnchangedDistrictsAndRoutes(t *testing.T) {
	eachRandomPlan(t, 24, func(t *testing.T, _ world, plan *layout.Plan) {
		again := solve(t, after(plan, plan.Problem))
		if c := again.Changes; c.Moved > 0 || c.Kept != plan.Totals().Stops || len(c.New)+len(c.Retired)+len(c.Land) > 0 {
			t.Errorf(
				"changes: %d moved, %d kept, new %v, retired %v, %d pieces of land",
				c.Moved,
				c.Kept,
				c.New,
				c.Retired,
				len(c.Land),
			)
		}
		if !reflect.DeepEqual(again.Districts, plan.Districts) {
			t.Error("the districts or their routes differ")
		}
	})
}

func TestRandomNightsKeepTheGuarantees(t *testing.T) {
	eachRandomPlan(t, 24, func(t *testing.T, w world, plan *layout.Plan) {
		for range 2 {
			p := after(plan, w.replace(plan.Problem, 0.3*w.Float64(), 6000))
			p.LoadingRate *= 2
			switch w.IntN(6) {
			case 0:
				p.Deadline *= 2
			case 1:
				p.Depots = append(
					slices.Clone(p.Depots),
					layout.Depot{Name: "new " + plan.Districts[0].ID + p.Depots[len(p.Depots)-1].Name, At: w.inDisc(5000)},
				)
			case 2:
				p.Previous.Memory = nil
			case 3:
				p.Previous.Locked = []string{plan.Districts[w.IntN(len(plan.Districts))].ID}
			}
			plan = solve(t, p)
			audit(t, plan)
		}
	})
}

func TestNightsChangeLittleAndNeverReuseAnID(t *testing.T) {
	eachBorders(t, func(t *testing.T, w world, p layout.Problem) {
		p.Effort = 0.1
		plan, retired, added := solve(t, p), map[string]bool{}, 0
		all := p.Customers
		// A quiet night retires districts, and a busy one then needs new ones.
		for night, count := range []int{600, 600, 400, 600} {
			p.Customers = all[:count]
			if night < 2 {
				p = w.replace(p, 0.05, 4900)
				all = p.Customers
			}
			next := solve(t, after(plan, p))
			audit(t, next)
			c := next.Changes
			if night < 2 && (c.Moved*10 > c.Kept+c.Moved || next.Totals().Vehicles > solve(t, p).Totals().Vehicles+1) {
				t.Errorf("night %d: %d moved, %d kept, %d vehicles", night, c.Moved, c.Kept, next.Totals().Vehicles)
			}
			for _, d := range next.Districts {
				if len(d.Area) > 1 {
					t.Errorf("night %d: %s is in %d pieces", night, d.ID, len(d.Area))
				}
			}
			for _, id := range c.New {
				added++
				if retired[id] || district(plan, id).ID != "" {
					t.Errorf("%s is given out again", id)
				}
			}
			for _, id := range c.Retired {
				retired[id] = true
			}
			plan = next
		}
		if len(retired) < 5 || added < 5 {
			t.Errorf("%d districts were retired and %d added", len(retired), added)
		}
	})
}

func TestOneCustomerLessMovesNoLand(t *testing.T) {
	eachBorders(t, func(t *testing.T, _ world, p layout.Problem) {
		p.Effort = 0.2
		plan := solve(t, p)
		p.Customers = p.Customers[1:]
		next := solve(t, after(plan, p))
		if c := next.Changes; c.Moved > 0 || len(c.Land) > 0 {
			t.Errorf("%d customers and %d pieces of land moved", c.Moved, len(c.Land))
		}
		for _, d := range next.Districts {
			if d.Colour != district(plan, d.ID).Colour {
				t.Errorf("%s changed colour", d.ID)
			}
		}
	})
}

func TestLockedDistrictsKeepTheirLand(t *testing.T) {
	eachBorders(t, func(t *testing.T, w world, p layout.Problem) {
		plan := solve(t, p)
		// One locked district gets twice the customers, and the other none.
		busy, idle := plan.Districts[5], plan.Districts[12]
		land := [2]*geo.Region{region(t, busy.Area...), region(t, idle.Area...)}
		p = w.replace(p, 0.2, 4900)
		p.Customers = slices.DeleteFunc(p.Customers, func(c layout.Customer) bool { return land[1].Contains(c.At) })
		for added := 0; added < 25; {
			if at := w.inDisc(4900); land[0].Contains(at) {
				p.Customers = append(p.Customers, layout.Customer{ID: "extra", At: at})
				added++
			}
		}
		p = after(plan, p)
		p.Previous.Locked = []string{busy.ID, idle.ID}
		next := solve(t, p)
		audit(t, next)
		for _, c := range next.Changes.Land {
			if slices.Contains(p.Previous.Locked, c.From) || slices.Contains(p.Previous.Locked, c.To) {
				t.Errorf("%g km² went from %s to %s", c.Area.Area(), c.From, c.To)
			}
		}
		b, i := district(next, busy.ID), district(next, idle.ID)
		if !b.Overloaded || len(b.Routes) < 2 {
			t.Errorf("the busy district has %d vehicles, overloaded %v; want several, and true", len(b.Routes), b.Overloaded)
		}
		if len(i.Routes) > 0 || math.Abs(float64(i.Area.Area()/idle.Area.Area())-1) > 1e-4 {
			t.Errorf(
				"the idle district has %d vehicles and %v km², want 0 and %v",
				len(i.Routes),
				i.Area.Area(),
				idle.Area.Area(),
			)
		}
	})
}

func TestALockedDistrictOutlivesTheHull(t *testing.T) {
	w := newWorld(europe, 1)
	p := w.town(t)
	p.Region = nil
	plan := solve(t, p)
	outer := plan.Districts[len(plan.Districts)-1]
	p.Customers = slices.DeleteFunc(p.Customers, func(c layout.Customer) bool { return geo.Distance(c.At, europe) > 3000 })
	p = after(plan, p)
	p.Previous.Locked = []string{outer.ID}
	if got := district(solve(t, p), outer.ID); math.Abs(float64(got.Area.Area()/outer.Area.Area())-1) > 1e-4 ||
		got.Colour != outer.Colour {
		t.Errorf(
			"%s had %v km² and colour %d, and has %v and %d",
			outer.ID,
			outer.Area.Area(),
			outer.Colour,
			got.Area.Area(),
			got.Colour,
		)
	}
}

func TestAFittedDistrictInPiecesIsMadeWhole(t *testing.T) {
	p := newWorld(europe, 1).town(t)
	p.Borders = layout.Fitted
	p = after(solve(t, p), p)
	// The first district takes over the last, which is far from it.
	zones := p.Previous.Zones
	zones[0].Area = slices.Concat(zones[0].Area, zones[len(zones)-1].Area)
	p.Previous.Zones, p.Deadline = zones[:len(zones)-1], 2*p.Deadline
	plan := solve(t, p)
	audit(t, plan)
	for _, d := range plan.Districts {
		if len(d.Area) > 1 {
			t.Errorf("%s is in %d pieces", d.ID, len(d.Area))
		}
	}
}
