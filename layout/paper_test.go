package layout_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// measured is a district in the paper's terms, in kilometres.
type measured struct {
	rho, length, width, stops, costPerStop float64
	dual                                   float64 // 1 or 0
	east                                   bool
}

func measure(w world, plan *layout.Plan) (districts []measured) {
	for _, d := range plan.Districts {
		near, far := math.Inf(1), 0.0
		for _, at := range slices.Concat(slices.Concat(d.Area...)...) {
			xy := w.XY(at)
			near, far = min(near, math.Hypot(xy.X, xy.Y)/1000), max(far, math.Hypot(xy.X, xy.Y)/1000)
		}
		r := d.Routes[0]
		m := measured{
			rho: (near + far) / 2, length: far - near, width: float64(d.Area.Area()) / (far - near),
			stops: float64(len(r.Stops)), costPerStop: r.Cost / float64(len(r.Stops)), east: w.XY(r.Path[1]).X > 0,
		}
		if r.Strategy == approx.Dual {
			m.dual = 1
		}
		districts = append(districts, m)
	}
	return districts
}

// mean averages the districts whose centres lie between two radii.
func mean(districts []measured, from, to float64) (m measured) {
	within := slices.DeleteFunc(slices.Clone(districts), func(d measured) bool { return d.rho < from || d.rho >= to })
	for _, d := range within {
		n := float64(len(within))
		m.rho += d.rho / n
		m.length += d.length / n
		m.width += d.width / n
		m.stops += d.stops / n
		m.costPerStop += d.costPerStop / n
		m.dual += d.dual / n
	}
	return m
}

// paperDisc is the paper's example, R = 13 km and Uτ₀ = 15 km, with no fixed cost.
func paperDisc(t *testing.T, w world, list []layout.Customer, stop time.Duration) layout.Problem {
	p := layout.NewProblem(list, europe, time.Hour)
	p.Region, p.Effort = region(t, geo.Polygon{w.blob(0, 0, 13000, 0)}), quick
	p.Speed, p.Detour = 15*geo.KmPerHour, 1
	p.StopTime = stop
	p.FixedCost, p.CostPerKm = 0, 1
	return p
}

func TestSevenPropertiesOfANearOptimalPlan(t *testing.T) {
	w := newWorld(europe, 1)
	list := customers(8500, func(int) geo.LonLat { return w.inDisc(12950) })
	plan := func(stop time.Duration) []measured {
		p := paperDisc(t, w, list, stop)
		p.Polish = false
		return measure(w, solve(t, p))
	}
	quickStops, slowStops := plan(time.Minute), plan(2*time.Minute)
	inner, outerDual := mean(quickStops, 1, 4), mean(quickStops, 4, 7)
	innerSingle, outer := mean(quickStops, 8, 10), mean(quickStops, 10, 12)
	slow := mean(slowStops, 8, 10)
	about := func(a, b, tolerance float64) bool { return math.Abs(math.Log(a/b)) < math.Log(tolerance) }
	slope := func(a, b measured) float64 { return (b.costPerStop - a.costPerStop) / (b.rho - a.rho) }
	for want, holds := range map[string]bool{
		"districts that point at the depot":                   inner.length > 2*inner.width && outer.length > 2*outer.width,
		"dual strips near the depot, and single ones far out": inner.dual > 0.99 && outer.dual == 0,
		"the switch between them at half the range, 7.5 km":   outerDual.dual > 0.9 && innerSingle.dual < 0.1,
		"one width for each strategy, and twice as much for dual": about(inner.width, outerDual.width, 1.25) &&
			about(innerSingle.width, outer.width, 1.25) && about(inner.width, 2*outer.width, 1.35),
		"fewer stops and less length further out": inner.stops > outerDual.stops && innerSingle.stops > outer.stops &&
			inner.length > outerDual.length && innerSingle.length > outer.length,
		"slower stops to shorten districts, but not narrow them": slow.stops < 0.75*innerSingle.stops &&
			about(slow.width, innerSingle.width, 1.25) && slow.dual < 0.1,
		"a cost for each stop that rises ever faster with distance": 0 < slope(inner, outerDual) &&
			slope(inner, outerDual) < slope(innerSingle, outer),
	} {
		if !holds {
			t.Errorf("want %s", want)
		}
	}
	if t.Failed() {
		t.Logf("from the inside out:\n%+v\n%+v\n%+v\n%+v\nwith slow stops:\n%+v", inner, outerDual, innerSingle, outer, slow)
	}
}

func TestFourTimesTheDensityHalvesTheWidth(t *testing.T) {
	w := newWorld(europe, 2)
	list := customers(5000, func(i int) geo.LonLat {
		at := w.XY(w.inDisc(12950))
		at.X = math.Abs(at.X)
		if i%5 == 0 {
			at.X = -at.X
		}
		return w.LonLat(at)
	})
	p := paperDisc(t, w, list, 2*time.Minute)
	p.FixedCost = 50
	all := measure(w, solve(t, p))
	dense := mean(slices.DeleteFunc(slices.Clone(all), func(d measured) bool { return !d.east }), 3, 11)
	sparse := mean(slices.DeleteFunc(all, func(d measured) bool { return d.east }), 3, 11)
	if ratio := dense.width / sparse.width; ratio < 0.42 || ratio > 0.6 {
		t.Errorf("districts are %.2f km wide in the dense half and %.2f km in the other", dense.width, sparse.width)
	}
}
