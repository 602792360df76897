package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// withWindows gives stops a minute's work each, and half of them a window.
func withWindows(rng *rand.Rand, in *Instance) {
	spec := Spec{Deadline: Duration(900), Shift: Duration(750), HasWindows: true, CostPerKm: 1}
	in.Vehicle = NewVehicle(spec, 1000)
	for i := range in.Stops {
		in.Stops[i].Service = 60
		if rng.IntN(2) == 0 {
			opens := 700 * rng.Float64()
			in.Stops[i].Extra = &Extra{Span: Span{Seconds: 60, Earliest: opens, Latest: opens + 300*rng.Float64()}}
		}
	}
}

// canDrive tries every whole second of departure, with so much leeway on each limit.
func canDrive(in *Instance, stops []int32, leeway float64) bool {
	for depart := range 900 {
		clock, isInTime := float64(depart)+in.Stops[stops[0]].Out, true
		for i, stop := range stops {
			if i > 0 {
				clock += in.Leg(stops[i-1], stop)
			}
			clock = max(clock, in.Stops[stop].Span().Earliest)
			isInTime = isInTime && clock <= in.Stops[stop].Span().Latest+leeway
			clock += in.Stops[stop].Service
		}
		away := clock + in.Stops[stops[len(stops)-1]].Back - float64(depart)
		if isInTime && clock <= 900+leeway && away <= 750+leeway {
			return true
		}
	}
	return false
}

func TestARouteFitsExactlyIfSomeDepartureMeetsItsWindows(t *testing.T) {
	rng, fitting := rand.New(rand.NewPCG(5, 5)), 0
	for range 400 {
		in, stops := rectangle(rng, 1+rng.IntN(6), 50, 40, 40)
		withWindows(rng, in)
		totals := in.Total(stops)
		fits := in.Fits(&totals)
		if fits && !canDrive(in, stops, 1) || !fits && canDrive(in, stops, 0) || fits != (in.Need(&totals, 30) <= 1) {
			t.Fatalf("%+v fits: %v, and needs %v vehicles", totals, fits, in.Need(&totals, 30))
		}
		if fits {
			fitting++
		}
	}
	if fitting < 100 || fitting > 300 {
		t.Errorf("%d of 400 routes fit, so the test shows little", fitting)
	}
}

func TestPolishBooksItsRealLatenessAndNeverAddsAny(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 200 {
		in, stops := rectangle(rng, 2+rng.IntN(8), 50, 40, 40)
		withWindows(rng, in)
		r := NewRouter(in)
		r.Reset(0, 0)
		for _, stop := range stops {
			r.Insert(stop)
		}
		before := r.Late
		r.Polish(10)
		after := in.Total(r.earliest(r.Len, nil))
		if math.Abs(after.Late-r.Late)+math.Abs(after.Drive-r.Drive) > 1e-6 || before == 0 && after.Late > 0 {
			t.Fatalf("a route %v s late became %+v, booked as %+v", before, after, r.Totals)
		}
	}
}

func TestTypesGoWhereTheySaveMost(t *testing.T) {
	const bike, van Type = 1, 2
	v := NewVehicle(Spec{Deadline: Duration(1000), Types: []TypeSpec{
		{Count: 1, Capacity: 10, FixedCost: 10, CostPerKm: 1},
		{Count: 2, Capacity: 30, FixedCost: 20, CostPerKm: 2},
	}}, 1000)
	for _, c := range []struct {
		name      string
		demands   []float64
		priority  Priority
		want      []Type
		shortfall float64
	}{
		{"the longest route gets the cheap one", []float64{5, 5, 5}, KeepCapacities, []Type{van, van, bike}, 0},
		{"unless it is too heavy", []float64{5, 5, 20}, KeepCapacities, []Type{van, bike, van}, 0},
		{"a van too many", []float64{20, 12, 20}, KeepCapacities, []Type{van, van, van}, 1},
		{"or the least overload", []float64{20, 12, 20}, KeepCounts, []Type{van, bike, van}, 0},
	} {
		var routes []*Totals
		for i, demand := range c.demands {
			routes = append(routes, &Totals{Drive: float64(100 * i), Load: v.Load(demand)})
		}
		v.ChooseTypes(routes, c.priority)
		got := []Type{routes[0].Type, routes[1].Type, routes[2].Type}
		if !slices.Equal(got, c.want) || v.Shortfall(routes) != c.shortfall {
			t.Errorf("%s: got %v, short by %v; want %v", c.name, got, v.Shortfall(routes), c.want)
		}
	}
}
