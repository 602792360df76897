package approx

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
)

const km = geo.Kilometre

// paper is the paper's example in kilometres: Uτ₀ = 15 and C₀/C_d = 10.
func paper(us float64) Model {
	return Model{
		Deadline: time.Hour, StopTime: time.Duration(us * 4 * float64(time.Minute)),
		Speed: 15 * geo.KmPerHour, Detour: 1, FixedCost: 10, CostPerKm: 1,
	}
}

func TestDistrictAgreesWithTheRoundedEquations(t *testing.T) {
	for _, c := range []struct {
		rho             float64
		strategy        Strategy
		phi, psi, width float64
	}{{2, Dual, 0.576, 0.753, 2.83}, {7, Single, 0.937, 0.574, 1.38}} {
		d := paper(1).District(geo.Metres(c.rho)*km, 4)
		if d.Strategy != c.strategy {
			t.Errorf("at %g km the strategy is %s, want %s", c.rho, d.Strategy, c.strategy)
		}
		alpha := 1 + c.psi/2
		near(t, "g (9)", d.G, (10+2*c.rho)/(15-c.rho), 1e-9)
		near(t, "ĉ (16)", d.CostPerStop, alpha*d.G+c.phi/2, 0.005)
		near(t, "N (19)", d.Stops, (15-c.rho)/alpha, 0.02)
		near(t, "ℓ (21)", d.Width.Km(), c.width/2, 0.02)
		near(t, "A (20)", d.Width.Km()*d.Length.Km(), d.Stops/4, 1e-9)
	}
}

// Property 1, as far as the formulas state it: Length is the side toward the
// depot, and it is the longer wherever a vehicle makes more than χ stops.
func TestDistrictsAreElongatedTowardTheDepot(t *testing.T) {
	for rho := 0 * km; rho <= 13*km; rho += km {
		d := paper(0).District(rho, 4)
		near(t, "β (23)", float64(d.Width/d.Length), d.Chi/d.Stops, 1e-9)
		if d.Length < 2*d.Width {
			t.Errorf("at %g km got %+v, want it twice as long as wide", rho.Km(), d)
		}
	}
}

// Properties 2 and 3.
func TestDualStripsServeTheNearDistricts(t *testing.T) {
	for fixed, critical := range map[float64]geo.Metres{0: 7.5 * km, 10: 5 * km, 31: 0} {
		m := paper(1)
		m.FixedCost = fixed
		near(t, "ρ_c", m.CriticalDistance(), critical, 1e-6)
		for rho := geo.Metres(1); rho < 15*km; rho += 50 {
			if s := m.District(rho, 4).Strategy; (s == Dual) != (rho < critical) {
				t.Errorf("C₀ = %g: got %s at %g m, want dual only within %g m", fixed, s, rho, critical)
			}
		}
	}
}

// Properties 4, 5 and 7, which hold on each side of the critical distance.
func TestDistrictsShrinkAndGrowDearerAtOneWidth(t *testing.T) {
	m, width := paper(0), map[Strategy]geo.Metres{Dual: 1400, Single: 700}
	const step = 100
	for rho := geo.Metres(50); rho < 14*km; rho += step {
		a, b, c := m.District(rho, 4), m.District(rho+step, 4), m.District(rho+2*step, 4)
		near(t, "width", a.Width, width[a.Strategy], 0.07*width[a.Strategy])
		if b.CostPerStop <= a.CostPerStop {
			t.Errorf("at %g m the cost goes from %g to %g, want a rise", rho, a.CostPerStop, b.CostPerStop)
		}
		if a.Strategy != c.Strategy {
			continue
		}
		if b.Stops >= a.Stops || b.Length >= a.Length || b.Width*b.Length >= a.Width*a.Length {
			t.Errorf("at %g m %+v does not shrink to %+v", rho, a, b)
		}
		if c.CostPerStop-b.CostPerStop <= b.CostPerStop-a.CostPerStop {
			t.Errorf("at %g m the costs are %g, %g and %g, want them convex", rho, a.CostPerStop, b.CostPerStop, c.CostPerStop)
		}
	}
}

// Property 6.
func TestLongerStopsOnlyShortenADistrict(t *testing.T) {
	for rho := 0 * km; rho <= 13*km; rho += km {
		quick, slow := paper(0).District(rho, 4), paper(1).District(rho, 4)
		if slow.Length >= quick.Length || slow.Width != quick.Width || slow.Strategy != quick.Strategy {
			t.Errorf("at %g km: %+v became %+v, want it only shorter", rho.Km(), quick, slow)
		}
	}
}

func TestFourTimesTheDensityHalvesTheWidth(t *testing.T) {
	near(t, "width", paper(1).District(3*km, 16).Width, paper(1).District(3*km, 4).Width/2, 1e-9)
}

func TestADetourIsASlowerAndDearerVehicle(t *testing.T) {
	m := paper(1)
	m.Detour = 2
	m.Speed *= 2
	m.CostPerKm /= 2
	if got, want := m.District(7*km, 4), paper(1).District(7*km, 4); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	near(t, "reach", m.Reach(), 14*km, 1e-6)
}

func TestCapacityFavoursDualStrips(t *testing.T) {
	m, last := paper(0), paper(0).District(9*km, 4)
	for m.MaxStops = 25; m.MaxStops > 5; m.MaxStops -= 0.01 {
		d := m.District(9*km, 4)
		if d.Stops > m.MaxStops || d.G > last.G || d.CostPerStop < last.CostPerStop-1e-6 ||
			last.Strategy == Dual && d.Strategy == Single {
			t.Fatalf("at %g stops %+v became %+v, want a full, dearer one that stays dual", m.MaxStops, last, d)
		}
		last = d
	}
	if last.Strategy != Dual || last.G != 0 || last.Chi != Dual.BestChi(0) {
		t.Errorf("where capacity alone binds got %+v, want dual strips with G = 0", last)
	}
}

func TestNoOtherWidthOrStrategyIsCheaper(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		us, rho := rng.Float64()*0.3, 1+11*rng.Float64()
		m := paper(us)
		m.FixedCost, m.MaxStops = 40*rng.Float64(), (15-rho)/(us+0.25+0.2*rng.Float64())
		best := math.Inf(1)
		for _, s := range []Strategy{Single, Dual} {
			for chi := 1.0; chi < 12; chi *= 1.002 {
				stops := min(m.MaxStops, (15-rho)/(us+s.Psi(chi)/2))
				best = min(best, (m.FixedCost+2*rho)/stops+s.Phi(chi)/2)
			}
		}
		near(t, "ĉ", m.District(geo.Metres(rho)*km, 4).CostPerStop, best, 2e-4*best)
	}
}

func TestExtremesGiveSaneDistricts(t *testing.T) {
	for bits := range 64 {
		m := paper(float64(bits & 1))
		m.FixedCost *= float64(bits >> 1 & 1)
		m.CostPerKm *= float64(bits >> 2 & 1)
		m.Detour *= float64(bits >> 3 & 1)
		m.MaxStops = []float64{0, 0.2, 7, math.Inf(1)}[bits>>4]
		for _, rho := range []geo.Metres{0, 1e-9, 7 * km, 14 * km, 15 * km, 16 * km, 2e4 * km} {
			for _, delta := range []geo.PerKm2{0, 1e-300, 1e-3, 4, 1e9, geo.PerKm2(math.Inf(1))} {
				d := m.District(rho, delta)
				sum := d.G + d.Chi + d.Stops + float64(d.Width+d.Length) + d.CostPerStop
				trip := m.FixedCost + 2*rho.Km()*m.CostPerKm
				if !(sum < math.Inf(1)) || d.G < 0 || d.Stops < 1 || d.Width <= 0 || d.Length <= 0 ||
					d.CostPerStop < 0 || d.CostPerStop > trip*(1+1e-12) || rho >= 15*km && d.Stops != 1 {
					t.Errorf("%+v at %g m and %g per km²: got %+v, want finite values in range", m, rho, delta, d)
				}
			}
		}
	}
}

func BenchmarkDistrict(b *testing.B) {
	m := paper(0)
	m.MaxStops = 20
	for i := 0; b.Loop(); i++ {
		m.District(geo.Metres(i%13_000), 4)
	}
}
