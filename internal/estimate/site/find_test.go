package site

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
)

var plane = geo.NewPlane(geo.LonLat{Lon: 6, Lat: 50})

func kmEast(x float64) geo.LonLat { return plane.LonLat(geo.XY{X: 1000 * x}) }

// twoTowns has 25 customers around each of two points, 20 km apart.
func twoTowns(t *testing.T) Input {
	t.Helper()
	var orders []demand.Order
	for i := range 50 {
		at := plane.LonLat(geo.XY{X: float64(i/25*20_000 + (i%5-2)*100), Y: float64((i%25/5 - 2) * 100)})
		orders = append(orders, demand.Order{ID: fmt.Sprint(i), At: at, Demand: 1, Particulars: demand.Ordinary})
	}
	region, err := geo.Hull([]geo.LonLat{kmEast(0), kmEast(20)}, geo.Kilometre)
	if err != nil {
		t.Fatal(err)
	}
	pace := travel.Pace{Speed: 30 * geo.KmPerHour, Detour: 1}
	spec := route.Spec{Deadline: 2 * time.Hour, TypeSpec: route.TypeSpec{FixedCost: 100, CostPerKm: 1}}
	vehicle := route.NewEvaluator(spec, pace.Speed)
	day, err := demand.Locate(orders)
	if err == nil {
		day, err = demand.OnLand(day, tiling.NewLand(region), 0, &vehicle)
	}
	if err != nil {
		t.Fatal(err)
	}
	o := travel.Options{Pace: pace, Progress: func(string, float64) {}}
	return Input{Day: day, Region: region, Vehicle: &vehicle, Travel: o}
}

func TestNewDepotsGoWhereTheCustomersAre(t *testing.T) {
	for name, c := range map[string]struct {
		kept []geo.LonLat
		add  int
		gap  geo.Metres
		want []geo.LonLat
	}{
		"one in each town":            {nil, 2, 0, []geo.LonLat{kmEast(0), kmEast(20)}},
		"in the town that has none":   {[]geo.LonLat{kmEast(0)}, 1, 0, []geo.LonLat{kmEast(20)}},
		"no nearer than the gap":      {[]geo.LonLat{kmEast(20.9)}, 1, 21500, []geo.LonLat{kmEast(-0.7)}},
		"nowhere, if the gap is wide": {[]geo.LonLat{kmEast(0)}, 1, 30 * geo.Kilometre, nil},
	} {
		in := twoTowns(t)
		in.Kept, in.Add, in.Gap = c.kept, c.add, c.gap
		sites, best, err := Find(t.Context(), in)
		if err != nil || len(sites) == 0 || len(best) != len(c.want) {
			t.Fatalf("%s: %d sites, the best %v, error %v", name, len(sites), best, err)
		}
		for _, want := range c.want {
			isNear := func(at geo.LonLat) bool { return geo.Distance(at, want) < 250 }
			if got := best[len(best)-1]; !slices.ContainsFunc(got, isNear) {
				t.Errorf("%s: none of %v is near %v", name, got, want)
			}
		}
	}
}

func TestAFurtherSiteCostsMore(t *testing.T) {
	in := twoTowns(t)
	in.Kept, in.Add = []geo.LonLat{kmEast(0)}, 1
	sites, _, err := Find(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	var costs []float64
	for _, x := range []float64{20, 15, 10, 5} {
		costs = append(costs, nearest(sites, kmEast(x)).Cost)
	}
	if !slices.IsSorted(costs) || costs[0] == costs[3] {
		t.Errorf("from the far town toward the depot, the costs are %v", costs)
	}
}
