package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// rectangle scatters n spots over a district whose centre lies rho north of the
// depot, and returns them from the outside in.
func rectangle(rng *rand.Rand, n int, rho, width, length float64) (*Instance, []int32) {
	in := &Instance{Deadline: math.Inf(1), Capacity: math.Inf(1), DriveCost: 1, Ideal: make([]Ideal, n)}
	var spots []int32
	for i := range int32(n) {
		x, y := (rng.Float64()-0.5)*width, rho+(rng.Float64()-0.5)*length
		out := math.Hypot(x, y)
		in.Spots = append(in.Spots, Spot{X: x, Y: y, Out: out, Back: out, Load: 1})
		in.Polar, spots = append(in.Polar, sector.Point{Theta: math.Pi/2 + math.Atan2(x, y), Rho: out}), append(spots, i)
	}
	slices.SortFunc(spots, in.Outermost)
	return in, spots
}

func TestLiteralStripsAgreeWithEquations1AndA4(t *testing.T) {
	const stops, rho, trials = 200, 5000.0, 200 // at a density of 1
	for strategy, chi := range map[approx.Strategy]float64{approx.Dual: 8, approx.Single: 1.9} {
		rng, length, mean := rand.New(rand.NewPCG(1, 1)), stops/math.Sqrt(chi), 0.0
		for range trials {
			in, spots := rectangle(rng, stops, rho, math.Sqrt(chi), length)
			sums := in.Sum(in.Strips(spots, strategy == approx.Dual, nil))
			mean += (sums.Drive + sums.Back) / trials
		}
		// The drive to the district's near edge and back would hide any error, so it is
		// left out. The paper's mean leg (Equation A1) is itself about 2% short.
		haul := 2*rho - length
		if got, want := mean-haul, 2*rho+stops*strategy.Phi(chi)-haul; math.Abs(got/want-1) > 0.025 {
			t.Errorf("%s strips drive %.1f in the district, and the paper says %.1f", strategy, got, want)
		}
	}
}

func shortest(in *Instance, stops []int32, fixed int) float64 {
	if fixed == len(stops) {
		sums := in.Sum(stops)
		return sums.Drive + sums.Back
	}
	best := math.Inf(1)
	for i := fixed; i < len(stops); i++ {
		stops[fixed], stops[i] = stops[i], stops[fixed]
		best = min(best, shortest(in, stops, fixed+1))
		stops[fixed], stops[i] = stops[i], stops[fixed]
	}
	return best
}

func TestFinaliseFindsTheShortestOfSmallRoutes(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 50 {
		in, spots := rectangle(rng, 1+rng.IntN(7), 10, 8, 8)
		d := District{Stops: slices.Clone(spots), Sums: in.Sum(spots)}
		NewRouter(in).Finalise(&d, 5)
		if want := shortest(in, spots, 0); d.Drive+d.Back > want+1e-6 {
			t.Errorf("%d stops take %v, and could take %v", len(spots), d.Drive+d.Back, want)
		}
	}
}

func TestPolishBooksItsRealGainAndStaysOnTime(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 60 {
		in, spots := rectangle(rng, 2+rng.IntN(80), 50, 5, 40)
		if straight := *in; trial%2 == 0 {
			in.Roads = func(from, to int32) float64 { return straight.Leg(from, to) * (1 + float64((3*from+to)%4)/10) }
		}
		stops := in.Strips(spots, false, nil)
		before, r := in.Sum(stops), NewRouter(in)
		in.Deadline = before.Finish()
		r.Reset(0, 0)
		for _, s := range stops {
			r.Append(s, true)
		}
		r.Polish(30)
		stops = r.Stops(nil)
		after := in.Sum(stops)
		if math.Abs(after.Drive-r.Drive)+math.Abs(after.Back-r.Back) > 1e-9 {
			t.Fatalf("booked %+v, but the route is %+v", r.Sums, after)
		}
		if slices.Sort(stops); !in.Fits(&after) || in.Cost(&after) > in.Cost(&before) || len(slices.Compact(stops)) != len(spots) {
			t.Fatalf("%+v became %+v", before, after)
		}
	}
}

func TestFillTakesTheOutermostThatFitAndEndsWhereItMay(t *testing.T) {
	in, spots := rectangle(rand.New(rand.NewPCG(4, 4)), 200, 50, 5, 40)
	in.Deadline = 110
	for _, in.Literal = range []bool{true, false} {
		for _, care := range []Care{Inserted, Polished} {
			stops := NewRouter(in).Fill(spots, func(count int) bool { return count%7 == 0 }, care, nil)
			sums := in.Sum(stops)
			slices.SortFunc(stops, in.Outermost)
			if !in.Fits(&sums) || len(stops) < 14 || len(stops)%7 > 0 || !slices.Equal(stops, spots[:len(stops)]) {
				t.Errorf("literal %v, care %d: %d stops finish at %v", in.Literal, care, len(stops), sums.Finish())
			}
		}
	}
}

func TestScheduleLoadsTheLongestDeliveryFirst(t *testing.T) {
	cautious := &Instance{Deadline: 100, Capacity: math.Inf(1), Spots: []Spot{{Out: 10}, {Out: 80}}}
	in := cautious.Scheduled(&Production{Making: []float64{30, 20}, Shuttles: []Job{{Making: 5, Delivery: 50}}})
	districts := []District{{Stops: []int32{0}}, {Stops: []int32{1}}}
	in.Resum(&districts[0])
	in.Resum(&districts[1])
	if ok := in.Schedule(districts); !ok || districts[0].Finish() != 20+5+30+10 || districts[1].Finish() != 20+80 {
		t.Errorf("on time %v, finishing at %v and %v", ok, districts[0].Finish(), districts[1].Finish())
	}
	if in.Deadline = 74; in.Schedule(districts) {
		t.Error("the shuttle finishes at 75, and is said to be on time")
	}
}
