package layout_test

import (
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

func forecast(t *testing.T, p layout.Problem) layout.Outlook {
	t.Helper()
	outlook, err := layout.Forecast(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return outlook
}

func findSites(t *testing.T, p layout.Problem, add int) ([]layout.Site, [][]geo.LonLat) {
	t.Helper()
	sites, best, err := layout.FindSites(t.Context(), p, add)
	if err != nil {
		t.Fatal(err)
	}
	return sites, best
}

func TestAForecastIsThePlansEstimate(t *testing.T) {
	for seed := range uint64(12) {
		p, _ := randomProblem(t, seed)
		p.Effort = 0
		plan, err := layout.Solve(t.Context(), p)
		outlook, other := layout.Forecast(t.Context(), p)
		if !reflect.DeepEqual(err, other) {
			t.Fatalf("seed %d: the plan gives %v, and the forecast %v", seed, err, other)
		}
		if err == nil && (outlook.Estimate != plan.Estimate || len(outlook.Unserved) != len(plan.Unserved)) {
			t.Errorf(
				"seed %d: %+v less %d, want %+v less %d",
				seed,
				outlook.Estimate,
				len(outlook.Unserved),
				plan.Estimate,
				len(plan.Unserved),
			)
		}
	}
}

// uniformDisc has a radius of 13 km and no depot.
func uniformDisc(w world) layout.Problem {
	p := layout.NewProblem(customers(2000, func(int) geo.LonLat { return w.inDisc(13_000) }), w.at(0, 0), 2*time.Hour)
	p.Depots = nil
	return p
}

func TestAForecastAllowsForProduction(t *testing.T) {
	w := newWorld(geo.LonLat{Lon: 20, Lat: 50}, 1)
	p := uniformDisc(w)
	p.Depots, p.Effort = []layout.Depot{{Name: "works", At: w.at(0, 0)}}, 0.1
	ready := forecast(t, p).Vehicles
	p.LoadingRate = 1600
	got, want := forecast(t, p).Vehicles, float64(solve(t, p).Totals().Vehicles)
	if math.Abs(got/want-1) > 0.08 || got < 1.5*ready {
		t.Errorf("%g vehicles, where the plan has %g, and %g would do if all were ready", got, want, ready)
	}
}

func TestTheBestSiteOnADiscIsItsCentre(t *testing.T) {
	for _, centre := range []geo.LonLat{{Lon: 180, Lat: -17}, {Lon: 15, Lat: 78}} {
		sites, best := findSites(t, uniformDisc(newWorld(centre, 2)), 1)
		// The customers' own median strays by 13 km/√2000, about 300 m.
		if away := geo.Distance(best[0][0], centre); away > 700 {
			t.Errorf("the best site is %.0f m from %v", away, centre)
		}
		least := sites[slices.IndexFunc(sites, func(s layout.Site) bool { return s.At == best[0][0] })]
		for _, s := range sites {
			if s.Cost < least.Cost || math.Abs(float64(s.Cell.Area()/least.Cell.Area())-1) > 0.01 {
				t.Fatalf("%+v stands beside the best, %+v", s, least)
			}
		}
	}
}

func TestSitesPayForWhomTheyCannotReach(t *testing.T) {
	w := newWorld(geo.LonLat{Lon: 20, Lat: 50}, 3)
	p := uniformDisc(w)
	p.Deadline = 40 * time.Minute // 14 km
	sites, best := findSites(t, p, 1)
	for _, s := range sites {
		away := geo.Distance(s.At, w.at(0, 0))
		if s.At == best[0][0] && (s.Beyond > 0 || away > 700) ||
			away > 10_000 && (s.Beyond < 600 || s.Cost < float64(s.Beyond)*p.FixedCost) {
			t.Fatalf("%.0f m from the centre, %d are beyond reach at a cost of %.0f", away, s.Beyond, s.Cost)
		}
	}
}

// Three towns lie in a row. Adding one depot at a time would put the first in the
// middle town and leave it there.
func TestDepotsGoToTheTownsThatHaveNone(t *testing.T) {
	w := newWorld(geo.LonLat{Lon: 20, Lat: 50}, 4)
	towns := append(slices.Repeat([]float64{-20_000, 20_000}, 4), 0)
	p := layout.NewProblem(customers(180, func(i int) geo.LonLat {
		at := w.XY(w.inDisc(1000))
		return w.at(at.X+towns[i%len(towns)], at.Y)
	}), w.at(-20_000, 0), 3*time.Hour)
	townsOf := func(positions []geo.LonLat) (xs []float64) {
		for _, at := range positions {
			xs = append(xs, 2000*math.Round(w.XY(at).X/2000))
		}
		return slices.Sorted(slices.Values(xs))
	}
	if _, best := findSites(t, p, 2); !slices.Equal(townsOf(best[0]), towns[3:4]) ||
		!slices.Equal(townsOf(best[1]), []float64{0, 20_000}) {
		t.Errorf("beside a depot in the west, the sites are at %v and then %v", townsOf(best[0]), townsOf(best[1]))
	}
	p.Depots = nil
	_, best := findSites(t, p, 2)
	if !slices.Equal(townsOf(best[1]), towns[:2]) {
		t.Errorf("two depots are at %v", townsOf(best[1]))
	}
	slices.Reverse(p.Customers)
	if _, again := findSites(t, p, 2); !reflect.DeepEqual(best, again) {
		t.Errorf("the order of the rows moves the sites from %v to %v", best, again)
	}
}
