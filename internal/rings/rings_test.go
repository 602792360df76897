package rings

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
)

const rim = 5000

// fan scatters stops over a range of angles, with a vehicle's work in every twelve.
func fan(rng *rand.Rand, n int, from, to float64) *route.Instance {
	spec := route.Spec{Deadline: 1000 * time.Hour, TypeSpec: route.TypeSpec{Capacity: 12, FixedCost: 1000, CostPerKm: 1}}
	in := &route.Instance{Evaluator: route.NewEvaluator(spec, 1)}
	for range n {
		p := sector.Point{Theta: from + (to-from)*rng.Float64(), Rho: 10 + 4000*rng.Float64()}
		in.Polar = append(in.Polar, p)
		at := travel.Point{X: p.Rho * math.Sin(p.Theta), Y: p.Rho * math.Cos(p.Theta)}
		at.Out, at.Back = geo.Metres(p.Rho), geo.Metres(p.Rho)
		work := route.Work{Load: in.Load(1, route.Amounts{}), Size: 1.0 / 12}
		in.Stops = append(in.Stops, route.Stop{Point: at, Work: work})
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

// The stops of one half of the fan turn out to be twice the work that their sizes say.
func TestResizeCutsUntilTheDistrictsAreEven(t *testing.T) {
	in := fan(rand.New(rand.NewPCG(2, 2)), 1200, 0.1, 6)
	sizes, pattern := in.Sizes(), NewPattern(in, 10, false)
	var misses []float64
	best, err := Resize(sizes, Cuts{Rough: 1, Usual: 2, Most: 8}, func(int, *Draft[float64]) (d Draft[float64], _ error) {
		for _, district := range pattern.Cut(in.WithSizes(sizes), rim) {
			need := 0.0
			for _, stop := range district.Stops {
				need += 1 + math.Floor(in.Polar[stop].Theta/math.Pi)
			}
			d.Stops, d.Needs = append(d.Stops, district.Stops), append(d.Needs, need)
		}
		d.Plan = slices.Max(d.Needs)/slices.Min(d.Needs) - 1
		d.Score.Miss, d.IsSettled = d.Plan, d.Plan < 0.06
		misses = append(misses, d.Plan)
		return d, nil
	})
	if err != nil || misses[0] < 0.5 || best >= 0.06 || best != misses[len(misses)-1] || len(misses) == 8 {
		t.Errorf("the cuts miss by %.3f, and the best by %.3f, with the error %v", misses, best, err)
	}
}
