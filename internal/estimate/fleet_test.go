package estimate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout/approx"
)

var (
	plane = geo.NewPlane(geo.LonLat{Lon: -30, Lat: 45})
	// paper is the paper's example in kilometres: Uτ₀ = 15 and C₀/C_d = 10.
	paper = approx.Model{Deadline: time.Hour, Speed: 15 * geo.KmPerHour, Detour: 1, FixedCost: 10, CostPerKm: 1}
)

// stopAt is some kilometres east and north of the depot.
func stopAt(x, y float64, stopTime time.Duration) Stop {
	at := plane.LonLat(geo.XY{X: 1000 * x, Y: 1000 * y})
	return Stop{At: at, Rho: geo.Metres(1000 * math.Hypot(x, y)), Demand: 1, StopTime: stopTime}
}

// disc scatters n stops within 13 km of the depot.
func disc(n int, stopTime time.Duration) (stops []Stop) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range n {
		r := 13 * math.Sqrt(rng.Float64())
		y, x := math.Sincos(2 * math.Pi * rng.Float64())
		stops = append(stops, stopAt(r*x, r*y, stopTime))
	}
	return stops
}

func gridOf(t testing.TB, stops []Stop) *density.Grid {
	t.Helper()
	region, err := geo.Hull([]geo.LonLat{plane.LonLat(geo.XY{})}, 13*geo.Kilometre)
	if err != nil {
		t.Fatal(err)
	}
	points := make([]geo.LonLat, len(stops))
	for i, s := range stops {
		points[i] = s.At
	}
	grid, err := density.New(points, region, 0)
	if err != nil {
		t.Fatal(err)
	}
	return grid
}

func fleet(m approx.Model, capacity float64, stops []Stop, grid *density.Grid) (vehicles, cost float64) {
	t := NewTally(0)
	t.Add(m, capacity, stops, grid, straightLines)
	return t.Vehicles, t.Cost
}

func expect(t *testing.T, m approx.Model, capacity float64, stops []Stop, wantVehicles, wantCost, share float64) {
	t.Helper()
	vehicles, cost := fleet(m, capacity, stops, gridOf(t, stops))
	if !(math.Abs(vehicles-wantVehicles) <= share*wantVehicles && math.Abs(cost-wantCost) <= share*wantCost) {
		t.Errorf("%g vehicles cost %.1f, want %.1f and %.1f ± %g%%", vehicles, cost, wantVehicles, wantCost, 100*share)
	}
}

func TestRandomCustomersOnADiscAgreeWithTable2(t *testing.T) {
	for _, m := range []approx.Model{{StopTime: 4 * time.Minute}, {MaxStops: 8}} {
		m.Deadline = paper.Deadline
		m.Speed = paper.Speed
		m.FixedCost = paper.FixedCost
		m.CostPerKm = paper.CostPerKm
		rings, err := m.Rings(13*geo.Kilometre, 4)
		if err != nil {
			t.Fatal(err)
		}
		var vehicles, cost float64
		for _, r := range rings {
			vehicles += r.Districts
			cost += r.Cost
		}
		expect(t, m, m.MaxStops, disc(2124, m.StopTime), vehicles, cost, 0.05)
	}
}

// Table 2 has 87.2 and 15.5 vehicles for US = 0, with 5.42 km and 11.56 km left at
// their centres. A hop of 0.5 km less ψ/2 of it is spare in each.
func TestBriefStopsGainMostOfAHop(t *testing.T) {
	outer, inner := 87.2*5.42/(5.42+0.356), 15.5*11.56/(11.56+0.312)
	expect(t, paper, 0, disc(2124, 0), outer+inner, 3713-(87.2-outer)*29.2-(15.5-inner)*16.9-0.5*(outer+inner), 0.015)
}

func TestAnyCustomersGetAFleetThatCouldServeThem(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		m, capacity := paper, float64(rng.IntN(3)*10)
		m.FixedCost, m.CostPerKm = float64(rng.IntN(2)*50), float64(rng.IntN(2))
		var stops []Stop
		var demand, hours, alone float64
		spread := math.Pow(10, -4*rng.Float64())
		for range 1 + rng.IntN(150) {
			s := stopAt(9-18*spread*rng.Float64(), 9*spread*rng.Float64(), time.Duration(rng.IntN(3))*4*time.Minute)
			s.Demand = float64(rng.IntN(11))
			for range 1 + rng.IntN(20)/19*30 {
				stops = append(stops, s)
				demand += s.Demand
				hours += s.StopTime.Hours()
				alone += m.FixedCost + 2*s.Rho.Km()*m.CostPerKm
			}
		}
		vehicles, cost := fleet(m, capacity, stops, gridOf(t, stops))
		if vehicles < max(1, hours) || capacity > 0 && vehicles < demand/capacity || vehicles > float64(len(stops)) ||
			!(cost >= vehicles*m.FixedCost*(1-1e-9) && cost <= 1.1*alone) {
			t.Errorf("%+v, capacity %g, %d stops: %g vehicles cost %g, want enough, at no more than a trip each",
				m, capacity, len(stops), vehicles, cost)
		}
	}
}

func TestOneLocationCostsOnlyTheTrips(t *testing.T) {
	one := []Stop{stopAt(3, 4, time.Minute)}
	const exact = 1e-5 // approx keeps δ finite
	expect(t, paper, 0, one, 1, 20, exact)
	expect(t, paper, 0, []Stop{stopAt(0, 0, 0)}, 1, 10, exact)
	expect(t, paper, 0, []Stop{stopAt(14.75, 0, time.Minute)}, 1, 39.5, exact)
	// The drive leaves 40 minutes.
	expect(t, paper, 0, slices.Repeat(one, 500), 13, 260, exact)
	expect(t, paper, 25, slices.Repeat(one, 500), 20, 400, exact)
}

func TestFurtherCustomersAtADoorAddNoDriving(t *testing.T) {
	stops := disc(2124, 0)
	vehicles, cost := fleet(paper, 0, stops, gridOf(t, stops))
	expect(t, paper, 0, slices.Repeat(stops, 9), vehicles, cost, 0.03)
}

func TestOneVehicleDrivesAboutTheShortestTour(t *testing.T) {
	m := paper
	m.Deadline, m.FixedCost = 1000*time.Hour, 0
	expect(t, m, 0, disc(2124, 0), 1, 0.7124*math.Sqrt(2124*math.Pi*13*13), 0.03)
}

func TestCustomersAlongAStreetAreOneHopApart(t *testing.T) {
	var stops []Stop
	for i := range 1000 {
		stops = append(stops, stopAt(float64(i)/100-5, 10, 0))
	}
	var tour float64
	for _, s := range locationsOf(stops, gridOf(t, stops), straightLines, 100*geo.Kilometre) {
		tour += shortestTour * s.spacing.Km()
	}
	if math.Abs(tour/10-1) > 0.03 {
		t.Errorf("a street of 10 km takes %g km, want 10", tour)
	}
}

func TestDemandFillsVehicles(t *testing.T) {
	m, stops := paper, disc(2000, 0)
	m.Deadline, m.CostPerKm = 24*time.Hour, 0
	for i := range stops {
		stops[i].Demand = float64(i % 5)
	}
	expect(t, m, 40, stops, 103, 1030, 1e-9) // 4,000 in loads of 39 on average
	for i := range stops {
		stops[i].Demand = 15
	}
	expect(t, m, 40, stops, 1000, 10_000, 1e-9)
	for i := range stops {
		stops[i].Demand = 0
	}
	expect(t, m, 40, stops, 3, 30, 1e-9) // 760 km at 350 km each
}

func TestOrderDoesNotMatter(t *testing.T) {
	stops := slices.Repeat(disc(700, 0), 3)
	for i := range stops {
		stops[i].Demand, stops[i].StopTime = float64(i%11)/7, time.Duration(i%13)*time.Second/3
	}
	grid := gridOf(t, stops)
	vehicles, cost := fleet(paper, 20, stops, grid)
	slices.Reverse(stops)
	expect(t, paper, 20, stops, vehicles, cost, 0)
}

func TestNobodyNeedsNothing(t *testing.T) {
	if vehicles, cost := fleet(paper, 0, nil, nil); vehicles != 0 || cost != 0 {
		t.Errorf("%g vehicles cost %g, want 0 and 0", vehicles, cost)
	}
}

func BenchmarkFleet(b *testing.B) {
	for name, n := range map[string]int{"13,000": 13_000, "1,000,000": 1_000_000} {
		b.Run(name, func(b *testing.B) {
			stops := disc(n, 10*time.Second)
			grid := gridOf(b, stops)
			for b.Loop() {
				fleet(paper, 0, stops, grid)
			}
		})
	}
}

func TestRandomLocationsAreAsFarApartAsTheirDensitySays(t *testing.T) {
	stops := disc(50_000, 0)
	var mean float64
	for _, s := range locationsOf(stops, gridOf(t, stops), straightLines, 100*geo.Kilometre) {
		mean += s.spacing.Km() / float64(len(stops))
	}
	if want := math.Sqrt(math.Pi * 13 * 13 / 50_000); math.Abs(mean/want-1) > 0.01 {
		t.Errorf("the spacing is %g km, want %g", mean, want)
	}
}

func TestRingsShareOutTheFleet(t *testing.T) {
	stops, tally := disc(2124, 4*time.Minute), NewTally(13*geo.Kilometre)
	tally.Add(paper, 0, stops, gridOf(t, stops), straightLines)
	var customers, vehicles float64
	var land geo.Km2
	rings := tally.Rings()
	for i, r := range rings {
		customers += r.Stops * r.Districts
		vehicles += r.Districts
		land += r.Area * geo.Km2(r.Districts)
		if i > 0 && (r.Outer != rings[i-1].Inner || r.Stops < rings[i-1].Stops && r.Strategy == rings[i-1].Strategy) {
			t.Errorf("%+v follows %+v, want adjacent rings with more stops inward", r, rings[i-1])
		}
	}
	if math.Abs(customers-2124) > 1e-6 || math.Ceil(vehicles) != tally.Vehicles ||
		math.Abs(float64(land)/(math.Pi*13*13)-1) > 0.03 {
		t.Errorf("got %g customers, %g km² and %g vehicles, want 2124, 531 and %g", customers, land, vehicles, tally.Vehicles)
	}
	if rings[0].Strategy != approx.Single || rings[len(rings)-1].Strategy != approx.Dual {
		t.Errorf("the strategies run from %s to %s, want single to dual", rings[0].Strategy, rings[len(rings)-1].Strategy)
	}
}

// With 40 minutes left after the drive, the kth of 500 is made at 0.04k minutes and
// takes 1. Filling each vehicle in turn takes 18 of them, where 13 would do.
func TestLateGoodsLeaveLessTime(t *testing.T) {
	one := stopAt(3, 4, time.Minute)
	one.Making = 2400 * time.Millisecond
	expect(t, paper, 0, slices.Repeat([]Stop{one}, 500), 18, 360, 0.06)
}

// If the nearest were made first, the remotest would have no time left.
func TestTheRemotestAreMadeFirst(t *testing.T) {
	near, far := stopAt(0, 1, time.Minute), stopAt(0, 12, time.Minute)
	near.Making, far.Making = 6*time.Second, time.Second
	stops := append(slices.Repeat([]Stop{near}, 300), slices.Repeat([]Stop{far}, 30)...)
	if vehicles, _ := fleet(paper, 0, stops, gridOf(t, stops)); vehicles < 11 || vehicles > 14 {
		t.Errorf("%g vehicles, want 3 for the far spot and 9 or so for the near", vehicles)
	}
}

func TestSlowSideStreetsLengthenTheHops(t *testing.T) {
	stops := disc(2124, 0)
	thrice := func([]int32, []geo.XY) (_, _ float64) { return 3, 2 }
	straight := locationsOf(stops, gridOf(t, stops), straightLines, paper.Reach())
	for i, s := range locationsOf(stops, gridOf(t, stops), thrice, paper.Reach()) {
		if ratio := float64(s.spacing / straight[i].spacing); math.Abs(ratio-3) > 0.01 {
			t.Fatalf("a hop is %g times as long, want 3", ratio)
		}
	}
}

func TestClustersHoldEveryoneOnceAndCostAboutAsMuch(t *testing.T) {
	stops := disc(2124, 4*time.Minute)
	for i := range stops {
		stops[i].Place = int32(i)
	}
	grid := gridOf(t, stops)
	clusters := Clusters(paper, 0, stops, grid, straightLines, 300)
	customers, total := 0, 0.0
	for _, c := range clusters {
		cost, isServed := c.Cost(stops[c.Place].Rho)
		customers += c.Customers
		total += cost
		dearer, beyond := c.Cost(15 * geo.Kilometre)
		if !isServed || beyond || dearer != 40*float64(c.Customers) || dearer <= cost {
			t.Fatalf("%d customers cost %g, and beyond reach %g; want 40 each there, and less here", c.Customers, cost, dearer)
		}
	}
	_, want := fleet(paper, 0, stops, grid)
	if len(clusters) != 300 || customers != len(stops) || math.Abs(total/want-1) > 0.05 {
		t.Errorf("%d clusters of %d customers cost %g, want %g", len(clusters), customers, total, want)
	}
}

func straightLines([]int32, []geo.XY) (_, _ float64) { return 1, 1 }
