package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
)

// withWindows gives stops a minute's work each, and half of them a window.
func withWindows(rng *rand.Rand, in *Instance) {
	spec := Spec{Deadline: Duration(900), Shift: Duration(750), HasWindows: true}
	in.Evaluator = NewEvaluator(spec, 1)
	for i := range in.Stops {
		in.Stops[i].Service = 60
		if rng.IntN(2) == 0 {
			opens := 700 * rng.Float64()
			in.Stops[i].Window = &Span{Seconds: 60, Earliest: opens, Latest: opens + 300*rng.Float64()}
		}
	}
}

// canDrive tries every whole second of departure, with so much leeway on each limit.
func canDrive(in *Instance, stops []int32, leeway float64) bool {
	for depart := range 900 {
		clock, isInTime := float64(depart)+float64(in.Stops[stops[0]].Out), true
		for i, stop := range stops {
			if i > 0 {
				clock += float64(in.Leg(stops[i-1], stop))
			}
			clock = max(clock, in.Stops[stop].Span().Earliest)
			isInTime = isInTime && clock <= in.Stops[stop].Span().Latest+leeway
			clock += in.Stops[stop].Service
		}
		away := clock + float64(in.Stops[stops[len(stops)-1]].Back) - float64(depart)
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
		totals := in.Total(AnyType, stops)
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
		r.Reset(AnyType, 0, 0)
		for _, stop := range stops {
			r.Insert(stop)
		}
		before := r.Late
		r.Polish(10)
		after := in.Total(AnyType, r.earliest(r.Len, nil))
		if math.Abs(after.Late-r.Late)+math.Abs(float64(after.Drive-r.Drive)) > 1e-6 || before == 0 && after.Late > 0 {
			t.Fatalf("a route %v s late became %+v, booked as %+v", before, after, r.Totals)
		}
	}
}

func TestTypesGoWhereTheySaveMost(t *testing.T) {
	const bike, van Type = 1, 2
	e := NewEvaluator(Spec{Deadline: Duration(1000), Types: []TypeSpec{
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
		{"the longest route gets the cheap one", []float64{5, 5, 5}, KeepLimits, []Type{van, van, bike}, 0},
		{"unless it is too heavy", []float64{5, 5, 20}, KeepLimits, []Type{van, bike, van}, 0},
		{"a van too many", []float64{20, 12, 20}, KeepLimits, []Type{van, van, van}, 1},
		{"or the least overload", []float64{20, 12, 20}, KeepCounts, []Type{van, bike, van}, 0},
	} {
		var routes []*Totals
		for i, demand := range c.demands {
			routes = append(routes, &Totals{Drive: geo.Metres(100_000 * i), Work: Work{Load: e.Load(demand, Amounts{})}})
		}
		e.ChooseTypes(routes, c.priority)
		got := []Type{routes[0].Type, routes[1].Type, routes[2].Type}
		if !slices.Equal(got, c.want) || e.Shortfall(routes) != c.shortfall {
			t.Errorf("%s: got %v, short by %v; want %v", c.name, got, e.Shortfall(routes), c.want)
		}
	}
}

func TestTypesDifferInSpeed(t *testing.T) {
	const bike, van Type = 1, 2
	spec := Spec{Deadline: Duration(1000), HasWindows: true, Types: []TypeSpec{
		{FixedCost: 10, CostPerKm: 1, Speed: 4},
		{FixedCost: 20, CostPerKm: 1},
	}}
	in := &Instance{Evaluator: NewEvaluator(spec, 10), Stops: make([]Stop, 3)}
	in.Stops[0].Out, in.Stops[1].Out, in.Stops[2].Out = 2000, 6000, 2000
	in.Stops[2].Window = &Span{Latest: 300}
	for stop, want := range []struct{ finishByBike, lateByBike float64 }{{500, 0}, {1500, 500}, {500, 200}} {
		byBike, byVan := in.Total(bike, []int32{int32(stop)}), in.Total(van, []int32{int32(stop)})
		if in.Finish(&byBike) != want.finishByBike || byBike.Late != want.lateByBike || !in.Fits(&byVan) {
			t.Errorf("stop %d by bike is %+v, and by van %+v; want %+v", stop, byBike, byVan, want)
		}
		if saving := in.Cost(&byVan) - in.Cost(&byBike); math.Abs(saving-10) > 1e-9 {
			t.Errorf("the bike saves %v on the same distance, want its fixed cost's 10", saving)
		}
	}
	near, far := in.Stops[0].Alone(), in.Stops[1].Alone()
	if in.ChooseTypes([]*Totals{near, far}, KeepLimits); near.Type != bike || far.Type != van {
		t.Errorf("the types are %v and %v, want the bike near the depot only", near.Type, far.Type)
	}
}

func TestWorkJoinsAndComesApart(t *testing.T) {
	a := Work{Service: 1, Release: 9, Making: 2, Size: 3, Load: Load{4, 5, 6, 7}}
	both := a.Scaled(2)
	both.Release = 1
	if both.Join(&a); both != a.Scaled(3) || both != (Work{3, 9, 6, 9, Load{12, 15, 18, 21}}) {
		t.Errorf("three times %+v is %+v", a, both)
	}
	if both.add(-2, &a); both != a {
		t.Errorf("%+v is left, want %+v", both, a)
	}
}
