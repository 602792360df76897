package approx

import (
	"math"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
)

func rings(t *testing.T, m Model, radius geo.Metres, delta geo.PerKm2) []Ring {
	t.Helper()
	rings, err := m.Rings(radius, delta)
	if err != nil {
		t.Fatal(err)
	}
	return rings
}

// The paper rounds each radius before the next step, so each row is matched
// from its printed r₁.
func TestTable2AsPrinted(t *testing.T) {
	for _, row := range []struct {
		us, outer, inner, stops, area, districts float64
		strategy                                 Strategy
	}{
		{0, 13, 6.2, 18.9, 4.7, 87.2, Single},
		{0, 6.2, 0.8, 30.6, 7.6, 15.5, Dual},
		{1, 13, 12.3, 1.8, 0.5, 115.5, Single},
		{1, 12.3, 11.4, 2.4, 0.6, 108.1, Single},
		{1, 11.4, 10.2, 3.3, 0.8, 98.5, Single},
		{1, 10.2, 8.6, 4.3, 1.1, 85.8, Single},
		{1, 8.6, 6.5, 5.8, 1.4, 68.8, Single},
		{1, 6.5, 3.7, 7.7, 1.9, 46.5, Single},
		{1, 3.7, 2.1, 8.8, 2.2, 13.0, Dual},
		{1, 2.1, 0.3, 10.0, 2.5, 5.4, Dual},
	} {
		r := rings(t, paper(row.us), geo.Metres(row.outer)*km, 4)[0]
		near(t, "r₀", r.Inner.Km(), row.inner, 0.06)
		near(t, "N", r.Stops, row.stops, 0.1) // the paper also rounds ρ and α
		near(t, "A", float64(r.Area), row.area, 0.06)
		near(t, "m", r.Districts, row.districts, 0.06+0.005*row.districts)
		if r.Strategy != row.strategy {
			t.Errorf("%+v: got %s strips, want %s", row, r.Strategy, row.strategy)
		}
	}
}

func TestTable2Unrounded(t *testing.T) {
	for us, inner := range [][]float64{
		{6.15, 0.73, 0},
		{12.34, 11.47, 10.32, 8.79, 6.75, 4.05, 2.55, 0.84, 0},
	} {
		got := rings(t, paper(float64(us)), 13*km, 4)
		if len(got) != len(inner) {
			t.Fatalf("US = %d: %d rows, want %d", us, len(got), len(inner))
		}
		for i, r := range got {
			near(t, "r₀", r.Inner.Km(), inner[i], 0.005)
			if r.Core != (i == len(got)-1) {
				t.Errorf("US = %d, row %d: Core is %v, want it only in the last row", us, i, r.Core)
			}
		}
	}
	got := rings(t, paper(0), 13*km, 4)
	near(t, "N", got[0].Stops, 18.9, 0.05)
	near(t, "N", got[1].Stops, 30.7, 0.05)
	near(t, "m", got[0].Districts, 87.2, 0.05)
	near(t, "m", got[1].Districts, 15.3, 0.05)
	near(t, "1.4kUτ₀", paper(0).FirstRing(4).Km(), 7.98, 0.005)
	near(t, "1.4kUτ₀", paper(1).FirstRing(4).Km(), 2.5, 0.05)
}

func TestRingsCoverTheDiscWithinReach(t *testing.T) {
	for bits := range 16 {
		m := paper(float64(bits & 1))
		m.FixedCost *= float64(bits >> 1 & 1)
		m.CostPerKm *= float64(bits >> 2 & 1)
		m.MaxStops = 6 * float64(bits>>3)
		for _, radius := range []geo.Metres{1, 2 * km, 13 * km, 15 * km, 100 * km} {
			for _, delta := range []geo.PerKm2{0.001, 4, 5000} {
				edge := min(radius, m.Reach())
				customers := math.Pi * edge.Km() * edge.Km() * float64(delta)
				served := 0.0
				for _, r := range rings(t, m, radius, delta) {
					if r.Outer != edge || r.Inner >= r.Outer || r.Stops < 1 || !(r.Cost >= 0) ||
						m.MaxStops > 0 && r.Stops > m.MaxStops {
						t.Fatalf("%+v, radius %g, density %g: got %+v, want a feasible ring from %g m", m, radius, delta, r, edge)
					}
					edge = r.Inner
					served += r.Districts * r.Stops
				}
				near(t, "innermost radius", edge, 0, 0)
				near(t, "customers", served, customers, 1e-9*customers)
			}
		}
	}
}

func TestRingsRefuseWhatIsNoDisc(t *testing.T) {
	for _, c := range []struct {
		m      Model
		radius geo.Metres
		delta  geo.PerKm2
		want   string
	}{
		{paper(1), 0, 4, "radius"},
		{paper(1), km, geo.PerKm2(math.NaN()), "density"},
		{paper(16), km, 4, "deadline"},
		{paper(1), km, 1e17, "100000 rings"},
	} {
		if _, err := c.m.Rings(c.radius, c.delta); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error that names %q", err, c.want)
		}
	}
}
