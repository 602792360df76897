package territory

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// mapOf runs the stages that lead to a map, for a depot at the centre of the plane.
func mapOf(t *testing.T, plane geo.Plane, orders []demand.Order) *Map {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	pace := travel.Pace{Speed: 30 * geo.KmPerHour, Detour: 1.3}
	spec := route.Spec{Deadline: 2 * time.Hour, TypeSpec: route.TypeSpec{FixedCost: 100, CostPerKm: 1}}
	vehicle := route.NewEvaluator(spec, pace.Speed)
	day, err := demand.Locate(orders)
	must(err)
	region, err := geo.Hull(day.Positions(), 10)
	must(err)
	land := tiling.NewLand(region)
	day, err = demand.OnLand(day, land, 0, &vehicle)
	must(err)
	depots := []travel.Depot{{At: plane.LonLat(geo.XY{})}}
	straight, err := travel.New(t.Context(), day.Positions(), depots, travel.Options{Pace: pace})
	must(err)
	work, err := demand.Assign(day, make([]int32, len(day.Locations)), demand.Fleet{Travel: straight, Vehicle: &vehicle})
	must(err)
	grid, err := work.Density(region, 0)
	must(err)
	m, err := NewMap(Input{Work: work, Ground: Ground{Region: region, Land: land}, Density: grid})
	must(err)
	return m
}

// Equation 21: a district's width goes as δ^-½.
func TestFourTimesTheDensityHalvesTheIdealWidth(t *testing.T) {
	rng, plane := rand.New(rand.NewPCG(1, 1)), geo.NewPlane(geo.LonLat{Lon: 5, Lat: 50})
	orders := make([]demand.Order, 5000)
	for i := range orders {
		at := geo.XY{X: 8000 * rng.Float64(), Y: 16_000*rng.Float64() - 8000}
		if i%5 == 0 {
			at.X = -at.X
		}
		orders[i] = demand.Order{At: plane.LonLat(at), StopTime: 180, Particulars: demand.Ordinary}
	}
	in := mapOf(t, plane, orders).Territories[0].Instance
	meanWidth := func(fromX, toX float64) float64 {
		var sum, count float64
		for i, p := range in.Polar {
			if x := in.Stops[i].X / float64(in.Stops[i].Out) * p.Rho; x > fromX && x < toX {
				sum += float64(in.Ideal[i].Width)
				count++
			}
		}
		return sum / count
	}
	if dense, sparse := meanWidth(2000, 7000), meanWidth(-7000, -2000); math.Abs(dense/sparse-0.5) > 0.05 {
		t.Errorf("the ideal is %.0f m wide in the dense half and %.0f m in the other, want half", dense, sparse)
	}
}
