package rings

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
)

const rim = 5000

// fan scatters stops over a range of angles, with a vehicle's work in every twelve.
func fan(rng *rand.Rand, n int, from, to float64) *route.Instance {
	spec := route.Spec{Deadline: 1000 * time.Hour, Capacity: 12, FixedCost: 1000, CostPerKm: 1}
	in := &route.Instance{Vehicle: route.NewVehicle(spec, 1000)}
	for range n {
		p := sector.Point{Theta: from + (to-from)*rng.Float64(), Rho: 10 + 4000*rng.Float64()}
		in.Polar = append(in.Polar, p)
		at := travel.Point{X: p.Rho * math.Sin(p.Theta), Y: p.Rho * math.Cos(p.Theta), Out: p.Rho, Back: p.Rho}
		in.Stops = append(in.Stops, route.Stop{Point: at, Load: in.Load(1), Size: 1.0 / 12})
		in.Ideal = append(in.Ideal, route.Ideal{Width: 400, Depth: 1200, Slenderest: 6, Price: float32(1000+2*p.Rho) / 12})
	}
	return in
}

func TestDistrictsTileTheDiscAndHoldTheirStops(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		from := 6 * rng.Float64()
		in := fan(rng, 1+rng.IntN(400), from, from+(6.28-from)*rng.Float64())
		districts, err := Cut(t.Context(), in, rim, 2+rng.IntN(5), func(float64) {})
		if err != nil {
			t.Fatal(err)
		}
		placed := map[int32]bool{}
		for _, d := range districts {
			for _, s := range d.Stops {
				if placed[s] || !d.Shape.Holds(in.Polar[s]) || !in.Fits(&d.Totals) {
					t.Fatalf("stop %d at %v is placed twice or outside %v, or %+v does not fit", s, in.Polar[s], d.Shape, d.Totals)
				}
				placed[s] = true
			}
		}
		if least := (len(in.Stops) + 11) / 12; len(placed) != len(in.Stops) || len(districts) > least*5/4+2 {
			t.Errorf("%d of %d stops are in %d districts, where %d could do", len(placed), len(in.Stops), len(districts), least)
		}
		for range 500 {
			p, holders := sector.Point{Theta: sector.Turn * rng.Float64(), Rho: rim * rng.Float64()}, 0
			for _, d := range districts {
				if d.Shape.Holds(p) {
					holders++
				}
			}
			if holders != 1 {
				t.Fatalf("%d districts hold %v", holders, p)
			}
		}
	}
}
