package layout_test

import (
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

// Each ceiling is up to 1% above what the plan costs, which is more than another
// processor's rounding changes it. Lower a ceiling when the planner improves; never raise one.
func TestGeneratedCasesStayUnderTheirCostCeilings(t *testing.T) {
	for _, c := range []struct {
		name         string
		problem      func(w world) layout.Problem
		ring, fitted float64
	}{
		{"a town, where stops fill the time", func(w world) layout.Problem { return w.town(t) }, 3830, 3830},
		{"a countryside, where driving does", func(w world) layout.Problem {
			p := layout.NewProblem(customers(700, func(int) geo.LonLat { return w.inDisc(20_000) }), europe, 100*time.Minute)
			p.StopTime, p.FixedCost = 30*time.Second, 20
			return p
		}, 1528, 1480},
		{"villages, where loads fill the vans", func(w world) layout.Problem {
			p := layout.NewProblem(customers(800, func(i int) geo.LonLat {
				return w.at(float64(i%4*4000)+600*w.NormFloat64(), float64(i%3*5000)+600*w.NormFloat64())
			}), europe, 8*time.Hour)
			for i := range p.Customers {
				p.Customers[i].Demand = float64(1 + w.IntN(9))
			}
			p.Capacity, p.FixedCost = 150, 10
			return p
		}, 800, 775},
		{"a countryside, where windows do", func(w world) layout.Problem {
			p := layout.NewProblem(customers(300, func(int) geo.LonLat { return w.inDisc(20_000) }), europe, 5*time.Hour)
			for i := 0; i < len(p.Customers); i += 6 {
				p.Customers[i].WindowEnd = new(90 * time.Minute)
				p.Customers[i+1].WindowStart = 210 * time.Minute
			}
			return p
		}, 2148, 2110},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := c.problem(newWorld(europe, 9))
			cost := func(borders layout.Borders) float64 {
				p.Borders, p.Effort = borders, 0.2
				return solve(t, p).Totals().Cost
			}
			ring, fitted := cost(layout.Ring), cost(layout.Fitted)
			if ring > c.ring || fitted > c.fitted {
				t.Errorf("ring costs %.1f and fitted %.1f, want at most %.1f and %.1f", ring, fitted, c.ring, c.fitted)
			}
		})
	}
}

func TestFittedNeverCostsMoreThanRing(t *testing.T) {
	saved := 0
	eachRandomPlan(t, 12, func(t *testing.T, _ world, plan *layout.Plan) {
		p := plan.Problem
		p.Borders = layout.Ring
		ring := solve(t, p).Totals().Cost
		p.Borders = layout.Fitted
		fitted := solve(t, p).Totals().Cost
		if fitted > ring+1e-9 {
			t.Errorf("fitted costs %v and ring %v", fitted, ring)
		}
		if fitted < 0.997*ring {
			saved++
		}
	})
	if saved < 4 {
		t.Errorf("fitted saves 0.3%% on %d plans, want 4 or more", saved)
	}
}
