package rings

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
)

const rim = 5000

// fan scatters spots over a range of angles, with a vehicle's work in every twelve.
func fan(rng *rand.Rand, n int, from, to float64) *route.Instance {
	in := &route.Instance{Deadline: math.Inf(1), Capacity: 12, FixedCost: 1000, DriveCost: 1}
	for range n {
		p := sector.Point{Theta: from + (to-from)*rng.Float64(), Rho: 10 + 4000*rng.Float64()}
		in.Polar = append(in.Polar, p)
		in.Spots = append(in.Spots, route.Spot{X: p.Rho * math.Sin(p.Theta), Y: p.Rho * math.Cos(p.Theta), Out: p.Rho, Back: p.Rho, Load: 1, Size: 1.0 / 12})
		in.Ideal = append(in.Ideal, route.Ideal{Width: 400, Depth: 1200, Slenderest: 6, Price: float32(1000+2*p.Rho) / 12})
	}
	return in
}

func TestDistrictsTileTheDiscAndHoldTheirSpots(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		from := 6 * rng.Float64()
		in := fan(rng, 1+rng.IntN(400), from, from+(6.28-from)*rng.Float64())
		districts, err := NewIndex(in, rim).Cut(t.Context(), 2+rng.IntN(5), func(float64) {})
		if err != nil {
			t.Fatal(err)
		}
		placed := map[int32]bool{}
		for _, d := range districts {
			for _, s := range d.Stops {
				if placed[s] || !d.Shape.Holds(in.Polar[s]) || !in.Fits(&d.Sums) {
					t.Fatalf("spot %d at %v is placed twice or outside %v, or %+v does not fit", s, in.Polar[s], d.Shape, d.Sums)
				}
				placed[s] = true
			}
		}
		if least := (len(in.Spots) + 11) / 12; len(placed) != len(in.Spots) || len(districts) > least*5/4+2 {
			t.Errorf("%d of %d spots are in %d districts, where %d could do", len(placed), len(in.Spots), len(districts), least)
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
