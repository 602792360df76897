package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// vehicle has a deadline in seconds, and drives a metre a second at a cost of 1.
func vehicle(deadline, capacity float64) Evaluator {
	return NewEvaluator(Spec{Deadline: Duration(deadline), TypeSpec: TypeSpec{Capacity: capacity, CostPerKm: 1000}}, 1)
}

// rectangle scatters n stops over a district whose centre lies rho north of the
// depot, and returns them from the outside in.
func rectangle(rng *rand.Rand, n int, rho, width, length float64) (*Instance, []int32) {
	in := &Instance{Evaluator: vehicle(1e9, 0), Ideal: make([]Ideal, n)}
	var sorted []int32
	for i := range int32(n) {
		x, y := (rng.Float64()-0.5)*width, rho+(rng.Float64()-0.5)*length
		out := math.Hypot(x, y)
		at := travel.Point{X: x, Y: y, Out: geo.Metres(out), Back: geo.Metres(out), Place: i}
		in.Stops = append(in.Stops, Stop{Point: at})
		in.Polar = append(in.Polar, sector.Point{Theta: math.Pi/2 + math.Atan2(x, y), Rho: out})
		sorted = append(sorted, i)
	}
	slices.SortFunc(sorted, in.Outermost)
	return in, sorted
}

func TestLiteralStripsAgreeWithEquations1AndA4(t *testing.T) {
	const stops, rho, trials = 200, 5000.0, 200 // at a density of 1
	for strategy, chi := range map[approx.Strategy]float64{approx.Dual: 8, approx.Single: 1.9} {
		rng, length, mean := rand.New(rand.NewPCG(1, 1)), stops/math.Sqrt(chi), 0.0
		for range trials {
			in, sorted := rectangle(rng, stops, rho, math.Sqrt(chi), length)
			sums := in.Total(AnyType, in.Strips(sorted, strategy == approx.Dual, nil))
			mean += float64(sums.Drive+sums.Back) / trials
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
		sums := in.Total(AnyType, stops)
		return float64(sums.Drive + sums.Back)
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
		in, sorted := rectangle(rng, 1+rng.IntN(7), 10, 8, 8)
		d := Duty{Stops: slices.Clone(sorted), Totals: in.Total(AnyType, sorted)}
		NewRouter(in).Finalise(&d, 5)
		if want := shortest(in, sorted, 0); float64(d.Drive+d.Back) > want+1e-6 {
			t.Errorf("%d stops take %v, and could take %v", len(sorted), d.Drive+d.Back, want)
		}
	}
}

func TestPolishBooksItsRealGainAndStaysOnTime(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 60 {
		in, sorted := rectangle(rng, 2+rng.IntN(80), 50, 5, 40)
		if straight := *in; trial%2 == 0 {
			// Legs differ by direction, as on one-way streets.
			in.Legs.Lookup = func(from, to int32, _ geo.Metres) geo.Metres {
				return straight.Leg(from, to) * (1 + geo.Metres((3*from+to)%4)/10)
			}
		}
		stops := in.Strips(sorted, false, nil)
		before, r := in.Total(AnyType, stops), NewRouter(in)
		in.deadline = in.Finish(&before)
		r.Reset(AnyType, 0, 0)
		for _, s := range stops {
			r.Append(s, true)
		}
		r.Polish(30)
		stops = r.earliest(r.Len, nil)
		after := in.Total(AnyType, stops)
		if math.Abs(float64(after.Drive-r.Drive))+math.Abs(float64(after.Back-r.Back)) > 1e-9 {
			t.Fatalf("booked %+v, but the route is %+v", r.Totals, after)
		}
		slices.Sort(stops)
		if !in.Fits(&after) || in.Cost(&after) > in.Cost(&before) || len(slices.Compact(stops)) != len(sorted) {
			t.Fatalf("%+v became %+v", before, after)
		}
	}
}

func TestFillTakesTheOutermostThatFitAndEndsWhereItMay(t *testing.T) {
	in, sorted := rectangle(rand.New(rand.NewPCG(4, 4)), 200, 50, 5, 40)
	in.deadline = 110
	for _, in.spec.IsLiteral = range []bool{true, false} {
		for _, care := range []Care{Inserted, Polished} {
			stops := NewRouter(in).Fill(sorted, func(count int) bool { return count%7 == 0 }, care, nil).Stops
			sums := in.Total(AnyType, stops)
			slices.SortFunc(stops, in.Outermost)
			if !in.Fits(&sums) || len(stops) < 14 || len(stops)%7 > 0 || !slices.Equal(stops, sorted[:len(stops)]) {
				t.Errorf("literal %v, care %d: %d stops finish at %v", in.spec.IsLiteral, care, len(stops), in.Finish(&sums))
			}
		}
	}
}

func TestScheduleLoadsTheLongestDeliveryFirst(t *testing.T) {
	worstCase := &Instance{Evaluator: vehicle(100, 0), Stops: make([]Stop, 2)}
	worstCase.Stops[0].Out, worstCase.Stops[1].Out = 10, 80
	in := worstCase.Queued([]float64{30, 20}, []Job{{Amount: 5, Delivery: 50}})
	near, far := &Duty{Stops: []int32{0}}, &Duty{Stops: []int32{1}}
	in.Update(near)
	in.Update(far)
	routes := []*Totals{&near.Totals, &far.Totals}
	isOnTime := in.Schedule(routes, KeepLimits)
	if !isOnTime || in.Finish(routes[0]) != 20+5+30+10 || in.Finish(routes[1]) != 20+80 {
		t.Errorf("on time %v, finishing at %v and %v; want 65 and 100", isOnTime, in.Finish(routes[0]), in.Finish(routes[1]))
	}
	in.deadline = 74
	if in.Schedule(routes, KeepLimits) {
		t.Error("the shuttle finishes at 75, and is said to be on time")
	}
}

func TestTheEvaluatorJudgesEachLimit(t *testing.T) {
	e := vehicle(100, 10)
	for _, c := range []struct {
		name                     string
		seconds, demand          float64
		use, excess, roomAtTenth float64
	}{
		{"half full of time", 50, 2, 0.5, 0, 60},
		{"full of load", 50, 10, 1, 0, 60},
		{"late", 105, 2, 1.05, 0.05, 5},
		{"a little overloaded", 50, 10.5, 1.05, 0.05, 55},
		{"late and overloaded", 120, 13, 1.3, 0.5, -1},
	} {
		totals := &Totals{Drive: geo.Metres(c.seconds - 30), Back: 500}
		for range 2 {
			totals.Join(&Work{Release: 10, Service: 10, Load: e.Load(c.demand/2, Amounts{})})
		}
		room, _ := e.Room(totals, 0.1)
		got := []float64{e.Use(totals), e.Excess(totals), float64(room)}
		want := []float64{c.use, c.excess, c.roomAtTenth}
		isNear := func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }
		if !slices.EqualFunc(got, want, isNear) || e.Fits(totals) != (c.excess == 0) {
			t.Errorf("%s: use, excess and room are %v, want %v; it fits: %v", c.name, got, want, e.Fits(totals))
		}
	}
}
