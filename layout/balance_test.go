package layout_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/layout"
)

// imbalance is how far the furthest of some times is from their mean, as a share of it.
func imbalance(times []time.Duration) float64 {
	var sum time.Duration
	for _, t := range times {
		sum += t
	}
	mean := sum.Seconds() / float64(len(times))
	return max(slices.Max(times).Seconds()/mean-1, 1-slices.Min(times).Seconds()/mean)
}

func finishes(plan *layout.Plan) (times []time.Duration) {
	for _, d := range plan.Districts {
		times = append(times, d.Totals().Finish)
	}
	return times
}

func TestASetNumberOfDistrictsIsBalanced(t *testing.T) {
	for _, borders := range []layout.Borders{layout.Ring, layout.Fitted} {
		for _, count := range []int{1, 2, 13} {
			t.Run(fmt.Sprint(borders, count), func(t *testing.T) {
				w := newWorld(europe, 1)
				p, h := w.townHistory(t, 12)
				p.Borders, p.DistrictCount = borders, count
				p.Deadline = 0
				d := design(t, p, h, 0.9)
				var means []time.Duration
				for _, s := range d.Districts {
					means = append(means, s.MeanFinish)
				}
				if len(means) != count || imbalance(means) > p.Balance || d.OnTime < 0.9 || d.OnTime > 0.94 {
					t.Errorf("the design's districts finish at %v, and %.2f of them by %v", means, d.OnTime, d.Problem.Deadline)
				}

				p.Customers = w.townDay(400)
				plan := solve(t, p)
				audit(t, plan)
				got := imbalance(finishes(plan))
				if len(plan.Districts) != count || got > p.Balance || math.Abs(got-plan.Imbalance) > 1e-6 {
					t.Errorf("districts finish at %v, which is said to be within %.3f", finishes(plan), plan.Imbalance)
				}
			})
		}
	}
}

func TestALooserBalanceCostsLess(t *testing.T) {
	w := newWorld(europe, 2)
	p := w.town(t)
	p.Customers = w.townDay(400)
	p.Borders, p.DistrictCount = layout.Fitted, 10
	p.Deadline, p.Effort = 0, 0.2
	even := solve(t, p)
	p.Balance = math.Inf(1)
	free := solve(t, p)
	if len(free.Districts) != 10 || free.Totals().Distance > 0.97*even.Totals().Distance {
		t.Errorf("%d districts drive %.0f m with no balance, and %.0f m with one",
			len(free.Districts), free.Totals().Distance, even.Totals().Distance)
	}
}

func TestRandomPlansHaveTheirSetNumberOfDistricts(t *testing.T) {
	eachRandomPlan(t, 10, func(t *testing.T, w world, plan *layout.Plan) {
		p := plan.Problem
		p.DistrictCount = max(len(plan.Districts)*(1+w.IntN(2))/2, len(p.Depots))
		for night := range 2 {
			plan = solve(t, p)
			audit(t, plan)
			isBalanced := imbalance(finishes(plan)) <= p.Balance
			if len(plan.Districts) != p.DistrictCount || isBalanced == hasNote(plan.Notes, "is not met") {
				t.Errorf("night %d: want %d districts; they finish at %v, with the notes %q",
					night, p.DistrictCount, finishes(plan), plan.Notes)
			}
			p = after(plan, w.replace(p, 0.05, 6000))
			p.LoadingRate *= 2
		}
	})
}
