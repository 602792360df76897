package layout_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/layout"
)

// inSlots gives each order one of some two-hour slots, by the hours at which they open.
func (w world) inSlots(orders []layout.Customer, hours ...int) []layout.Customer {
	for i := range orders {
		opens := time.Duration(hours[w.IntN(len(hours))]) * time.Hour
		orders[i].WindowStart, orders[i].WindowEnd = opens, new(opens+2*time.Hour)
	}
	return orders
}

// twoWaves has morning and evening slots, which a shift can only just join.
func (w world) twoWaves(t *testing.T, orders float64) layout.Problem {
	p := w.town(t)
	p.Customers = w.inSlots(w.townDay(orders), 1, 10)
	p.Deadline, p.Shift = 13*time.Hour, 8*time.Hour
	return p
}

func longestWait(plan *layout.Plan) (longest time.Duration) {
	for _, d := range plan.Districts {
		for _, r := range d.Routes {
			for _, s := range r.Stops {
				longest = max(longest, s.Wait)
			}
		}
	}
	return longest
}

func TestADistrictHasEarlyAndLateVehicles(t *testing.T) {
	for _, borders := range []layout.Borders{layout.Ring, layout.Fitted} {
		t.Run(string(borders), func(t *testing.T) {
			w := newWorld(europe, 2)
			p := w.twoWaves(t, 240)
			p.Borders, p.Effort = borders, 0.05
			plan := solve(t, p)
			audit(t, plan)
			// A van makes some 28 stops in a slot.
			if n := plan.Totals().Vehicles; n > 12 || 2*len(plan.Districts) > n || len(plan.Districts) < 2 || plan.Notes != nil {
				t.Errorf("%d vehicles in %d districts; notes %v", n, len(plan.Districts), plan.Notes)
			}
			if wait := longestWait(plan); wait > 2*time.Hour {
				t.Errorf("a vehicle waits for %v", wait)
			}

			if byID(solve(t, after(plan, p))) != byID(plan) {
				t.Error("unchanged input gives another plan the next night")
			}
			p.Customers = w.inSlots(w.townDay(200), 1, 10)
			night := solve(t, after(plan, p))
			audit(t, night)
			routed, err := layout.RouteZones(t.Context(), p, zonesOf(plan))
			must(t, err)
			audit(t, routed)
			for _, later := range []*layout.Plan{night, routed} {
				if n := later.Totals().Vehicles; n > 12 || len(later.Districts) != len(plan.Districts) {
					t.Errorf("a quieter day has %d vehicles in %d districts", n, len(later.Districts))
				}
			}
		})
	}
}

func TestRandomPlansWithSlotsKeepTheGuarantees(t *testing.T) {
	for seed := range uint64(10) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			p, w := randomProblem(t, seed)
			p.Polish, p.LoadingRate, p.Effort = true, 0, quick/2
			p.Deadline, p.Shift = 14*time.Hour, time.Duration(4+w.IntN(5))*time.Hour
			w.inSlots(p.Customers[:len(p.Customers)*(1+w.IntN(3))/3], 1, 3, 5, 7, 9, 11)
			plan := solve(t, p)
			audit(t, plan)
			audit(t, solve(t, after(plan, w.replace(p, 0.1, 4000))))
			p.SoftBorders, p.Effort = true, quick/10
			auditSoft(t, solve(t, p))
		})
	}
}

func TestADesignHasEarlyAndLateVehicles(t *testing.T) {
	w := newWorld(europe, 5)
	p := w.twoWaves(t, 1)
	day := func() []layout.Customer { return w.inSlots(w.townDay(150), 1, 10) }
	var h layout.History
	p.Customers, h = days(24, func(int) []layout.Customer { return day() })
	d := design(t, p, h, 0.9)
	isOdd := func(s layout.StandingDistrict) bool { return s.Vehicles != 2 }
	if len(d.Districts) > 5 || slices.ContainsFunc(d.Districts, isOdd) {
		t.Errorf("%d districts, want at most 5, of two vehicles each: %v", len(d.Districts), standingZones(d)[0].Vehicles)
	}
	if mean, _ := laterOnTime(t, d, day); mean < 0.87 || d.OnTime < 0.9 {
		t.Errorf("forecast %.3f, and %.3f on new days", d.OnTime, mean)
	}
}
