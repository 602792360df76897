package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// side is the stops along one edge of the test town, and spacing the metres between them.
const side, spacing = 24, 200.0

// town has stops scattered about the points of a square grid, with the depot at the centre.
// Vehicles drive a metre a second.
func town(seed uint64) *route.Instance {
	rng := rand.New(rand.NewPCG(seed, 1))
	spec := route.Spec{Deadline: 3 * time.Hour, TypeSpec: route.TypeSpec{Capacity: 90, FixedCost: 5, CostPerKm: 1}}
	in := &route.Instance{Evaluator: route.NewEvaluator(spec, 1)}
	for i := range int32(side * side) {
		at := geo.XY{
			X: (float64(i%side-side/2) + rng.Float64()) * spacing,
			Y: (float64(i/side-side/2) + rng.Float64()) * spacing,
		}
		out := geo.Metres(math.Hypot(at.X, at.Y))
		stop := route.Stop{Point: travel.Point{X: at.X, Y: at.Y, Out: out, Back: out, Place: i}}
		stop.Service = 150
		stop.Load = in.Load(float64(1+rng.IntN(5)), route.Amounts{})
		stop.Size = in.Size(route.AnyType, &stop, spacing)
		in.Stops = append(in.Stops, stop)
		in.Polar = append(in.Polar, sector.Frame{}.Polar(at))
		price := float32(in.Cost(stop.Alone()) * stop.Size)
		in.Ideal = append(in.Ideal, route.Ideal{Width: 600, Depth: 1800, Slenderest: 5, Price: price})
	}
	return in
}

// withOneWayStreets makes legs differ by direction.
func withOneWayStreets(in *route.Instance) *route.Instance {
	in.Legs.Lookup = func(from, to int32, _ geo.Metres) geo.Metres {
		return in.Apart(from, to) * (1 + geo.Metres((3*from+to)%4)/10)
	}
	return in
}

// withLimits gives the town a shift, windows on half of its stops, or two types with a second capacity.
func withLimits(in *route.Instance, shift, windows, types bool) *route.Instance {
	spec := in.Spec()
	spec.HasWindows = windows
	if shift {
		spec.Shift = 200 * time.Minute
	}
	if types {
		spec.Types = []route.TypeSpec{
			{Count: 12, Capacity: 90, Capacities: route.Amounts{50}, FixedCost: 5, CostPerKm: 1},
			{Count: 60, Capacity: 40, Capacities: route.Amounts{30}, FixedCost: 3, CostPerKm: 0.6},
		}
	}
	in.Evaluator = route.NewEvaluator(spec, 1)
	for i := range in.Stops {
		s := &in.Stops[i]
		s.Load[1] = in.Load(0, route.Amounts{float64(i % 5)})[1]
		if windows && i%2 == 0 {
			opens := float64(i%3) * 2500
			s.Window = &route.Span{Seconds: s.Service, Earliest: opens, Latest: opens + 4500}
		}
	}
	return in
}

// grid links each stop of the town to the four around it.
func grid(in *route.Instance) *Graph {
	return NewGraph(in, func(stop int32, links []Link) ([]Link, int32) {
		for _, to := range []int32{stop - 1, stop + 1, stop - side, stop + side} {
			if to >= 0 && to < side*side && (to/side == stop/side || to%side == stop%side) {
				links = append(links, Link{To: to, Border: spacing, Joins: true})
			}
		}
		return links, 0
	})
}

func cut(t *testing.T, in *route.Instance) []rings.District {
	t.Helper()
	districts, err := rings.Cut(t.Context(), in, side*spacing, 4, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return districts
}

func improve(t *testing.T, s *Search, steps int) []rings.District {
	t.Helper()
	if err := cmp.Or(s.MinimiseFleet(t.Context(), steps), s.Improve(t.Context(), steps)); err != nil {
		t.Fatal(err)
	}
	return s.Districts()
}

// fresh is the goal of a plan that has no earlier one.
var fresh = Goal{Surplus: func(int, float64) int { return 1 }, MostVehicles: 100, SharesSpare: true, Compactness: 1}

// tied also prices each unit that leaves its district.
func tied(districts []rings.District) Goal {
	home := make([]int32, side*side)
	for k, d := range districts {
		districts[k].Home = int32(k)
		for _, unit := range d.Units() {
			home[unit] = int32(k)
		}
	}
	goal := fresh
	goal.IsGentle, goal.Friction, goal.Hops = true, 0.6, 2
	goal.Handover = func(unit, k int32) float64 {
		if home[unit] == k {
			return 0
		}
		return 0.2
	}
	return goal
}

func startWalls(in *route.Instance, districts []rings.District, goal Goal) *Search {
	return Walls(in, districts, goal, nil)
}

func startFree(in *route.Instance, districts []rings.District, goal Goal) *Search {
	return Free(in, districts, grid(in), goal, AtAPrice)
}

// A variant is a state of the search that brings other terms of the objective into play.
var variants = []struct {
	name        string
	in          func() *route.Instance
	elapsed     float64
	hasHomes    bool
	addedExcess float64
}{
	{name: "eliminating routes", in: func() *route.Instance { return town(1) }},
	{name: "balancing", in: func() *route.Instance { return town(2) }, elapsed: 0.9},
	{name: "with homes", in: func() *route.Instance { return town(3) }, hasHomes: true},
	{name: "repairing", in: func() *route.Instance { return town(4) }, addedExcess: tuning.RepairExcess},
	{name: "on one-way streets", in: func() *route.Instance { return withOneWayStreets(town(5)) }},
	{name: "with a shift", in: func() *route.Instance { return withLimits(town(6), true, false, false) }},
	{name: "with windows", in: func() *route.Instance { return withLimits(town(7), false, true, false) }},
	{name: "with types", in: func() *route.Instance { return withLimits(town(8), false, false, true) }},
	{name: "passing every limit", addedExcess: tuning.ForcedExcess,
		in: func() *route.Instance { return withOneWayStreets(withLimits(town(9), true, true, true)) }},
}

// checkPredictions makes moves in one hot group of all the districts, and compares each
// predicted change with the objective worked out afresh from the stops.
func checkPredictions(t *testing.T, start func(*route.Instance, []rings.District, Goal) *Search,
	newMove func(s *Search, g *group) func() float64, objective func(s *Search) float64,
) {
	for _, v := range variants {
		t.Run(v.name, func(t *testing.T) {
			in := v.in()
			districts := cut(t, in)
			goal := fresh
			if v.hasHomes {
				goal = tied(districts)
			}
			s := start(in, districts, goal)
			s.elapsed = v.elapsed
			s.resetPrices()
			if neighbours := s.moves.measure(); v.elapsed < tuning.FleetShare {
				s.priceElimination(1, tuning.EliminationPrice, neighbours)
			} else {
				s.priceImprovement(neighbours)
			}
			s.addedExcess = v.addedExcess
			s.groupOf = make([]int32, len(s.districts))
			groups := []group{{temperature: 2 * s.drivePrice(), rng: rand.New(rand.NewPCG(1, 1))}}
			s.moves.startRound(groups)
			move := newMove(s, &groups[0])

			before, accepted := objective(s), 0
			for range 3000 {
				predicted := move()
				after := objective(s)
				if math.Abs(after-before-predicted) > 1e-6 {
					t.Fatalf("a move predicts a change of %v, and makes one of %v", predicted, after-before)
				}
				if math.Abs(predicted) > 1e-6 {
					accepted++
				}
				before = after
			}
			if accepted < 20 {
				t.Errorf("%d moves changed the objective, want 20 or more", accepted)
			}
		})
	}
}

func TestAWallMovePredictsItsRealGain(t *testing.T) {
	checkPredictions(t, startWalls, func(s *Search, g *group) func() float64 {
		m := s.moves.(*walls).newMover()
		m.group = g
		return func() float64 {
			a := int32(g.rng.IntN(len(m.districts)))
			if len(m.neighbours[a]) == 0 {
				return 0
			}
			return m.try(a, m.neighbours[a][g.rng.IntN(len(m.neighbours[a]))])
		}
	}, func(s *Search) float64 {
		fresh := *s
		fresh.districts = s.Districts()
		for k := range fresh.districts {
			d := &fresh.districts[k]
			s.in.Update(&d.Duty)
			if len(d.Stops) == 0 {
				d.Shape = nil // its land is shared out only between rounds
			}
		}
		fresh.moves = &walls{state: &fresh.state}
		fresh.moves.measure()
		return fresh.objective()
	})
}

func TestAFreeMovePredictsItsRealGain(t *testing.T) {
	checkPredictions(t, startFree, func(s *Search, g *group) func() float64 {
		m := s.moves.(*free).newMover()
		m.group = g
		m.fragmentPrice = m.vehicle * m.Last
		for k := range m.routes {
			m.appraise(int32(k))
		}
		return func() float64 { return m.try(g.rng.Int32N(side * side)) }
	}, func(s *Search) float64 {
		fresh, f := *s, *s.moves.(*free)
		fresh.districts = make([]rings.District, len(s.districts))
		for k := range fresh.districts {
			d := &fresh.districts[k]
			d.Type, d.Home = f.routes[k].Type, s.districts[k].Home
			for stop := f.routes[k].First; stop != route.Depot; stop = f.nodes.At[stop].Next {
				d.Stops = append(d.Stops, stop)
			}
			s.in.Update(&d.Duty)
		}
		f.state = &fresh.state
		f.nodes = route.NewNodes(s.in)
		f.member = slices.Clone(f.member)
		f.marks = slices.Clone(f.marks)
		f.reload()
		f.measure()
		fresh.moves = &f
		return fresh.objective()
	})
}

// checkServed holds districts to serving each stop once, within the limits.
func checkServed(t *testing.T, in *route.Instance, districts []rings.District) {
	t.Helper()
	var served []int32
	for k, d := range districts {
		served = append(served, d.Stops...)
		if totals := in.Total(d.Type, d.Stops); !in.Fits(&totals) {
			t.Errorf("district %d has an excess of %v", k, in.Excess(&totals))
		}
	}
	slices.Sort(served)
	if count := len(served); count != len(in.Stops) || len(slices.Compact(served)) != count {
		t.Errorf("%d visits to %d stops, want one to each", count, len(in.Stops))
	}
}

const testSteps = 1e8

func TestEachSearchSavesCostAndLeavesItsInputAlone(t *testing.T) {
	in := town(6)
	start := cut(t, in)
	given := rings.Copy(start, nil)
	ring := improve(t, startWalls(in, given, fresh), testSteps)
	fitted := improve(t, startFree(in, ring, fresh), 3*testSteps)
	checkServed(t, in, ring)
	checkServed(t, in, fitted)
	cost := func(districts []rings.District) float64 {
		duties := rings.Duties(districts)
		return in.MeanCost(duties) * float64(len(duties))
	}
	if cost(ring) > 0.99*cost(start) || cost(fitted) > 0.99*cost(ring) {
		t.Errorf("costs are %.1f, %.1f and %.1f; want each search to save 1%%", cost(start), cost(ring), cost(fitted))
	}
	isSame := func(a, b rings.District) bool {
		return slices.Equal(a.Stops, b.Stops) && slices.Equal(a.Shape, b.Shape)
	}
	if !slices.EqualFunc(given, start, isSame) {
		t.Error("the search changed the districts that it was given")
	}
}

func TestTheShapePenaltyKeepsRingDistrictsPlain(t *testing.T) {
	in := town(7)
	var steps, districts float64
	for _, d := range improve(t, startWalls(in, cut(t, in), fresh), testSteps) {
		if len(d.Shape) > 0 {
			steps += float64(len(d.Shape) - 1)
			districts++
		}
	}
	if steps/districts > 1.5 {
		t.Errorf("a district has %.1f steps in its arcs, want at most 1.5", steps/districts)
	}
}

func TestTheBorderPenaltiesKeepFreeDistrictsWholeAndCompact(t *testing.T) {
	in := town(8)
	graph := grid(in)
	s := startFree(in, cut(t, in), fresh)
	ragged := graph.Raggedness(in, improve(t, s, 3*testSteps))
	inPieces := float64(graph.InPieces(s.Districts())) / float64(len(s.live()))
	if ragged > 0.23 || inPieces > 0.1 {
		t.Errorf("raggedness is %.3f, and %.2f of the districts are in pieces; want at most 0.23 and 0.1",
			ragged, inPieces)
	}
}

func TestRepairHandsWorkOnBeforeItAddsAVehicle(t *testing.T) {
	for name, start := range map[string]func(*route.Instance, []rings.District, Goal) *Search{
		"walls": startWalls, "free": startFree,
	} {
		t.Run(name, func(t *testing.T) {
			in := town(9)
			districts := cut(t, in)
			// Every stop gets a little quicker, except in one district.
			for i := range in.Stops {
				in.Stops[i].Service *= 0.9
			}
			for _, stop := range districts[3].Stops {
				in.Stops[stop].Service *= 1.5
			}
			s := start(in, districts, tied(districts))
			if s.excess(3) == 0 {
				t.Fatal("the district is not late to begin with")
			}
			if err := s.Repair(t.Context(), 1); err != nil {
				t.Fatal(err)
			}
			checkServed(t, in, s.Districts())
			if len(s.live()) > len(districts) {
				t.Errorf("%d vehicles, want %d", len(s.live()), len(districts))
			}
		})
	}
}

func TestPassingLimitsSavesAVehicleOrSaysHowFarItGot(t *testing.T) {
	in := town(11)
	districts := cut(t, in)
	for routes, canFit := range map[int]bool{len(districts) - 1: true, len(districts) / 2: false} {
		s := startWalls(in, districts, fresh)
		excess, err := s.MinimiseFleetTo(t.Context(), routes, testSteps, 1)
		if err != nil || (excess == 0) != canFit {
			t.Fatalf("on %d of %d routes the excess is %v, with the error %v", routes, len(districts), excess, err)
		}
		if canFit {
			checkServed(t, in, s.Districts())
		}
		if canFit && len(s.live()) > routes {
			t.Errorf("%d routes, want %d", len(s.live()), routes)
		}
	}
}

// A river runs between the two middle columns of the grid, with a bridge at the bottom row.
func TestLinksAcrossABarrierDoNotJoin(t *testing.T) {
	in := town(10)
	isWest := func(stop int32) bool { return stop%side < side/2 }
	in.Legs.Lookup = func(from, to int32, _ geo.Metres) geo.Metres {
		if isWest(from) == isWest(to) {
			return in.Apart(from, to)
		}
		return in.Apart(from, side/2) + in.Apart(side/2, to)
	}
	graph := grid(in)
	for row, wantsJoin := range map[int32]bool{0: true, side - 1: false} {
		bank := row*side + side/2
		l := graph.of(bank)[0]
		if l.To != bank-1 || l.Joins != wantsJoin || l.Border > 0 != wantsJoin {
			t.Errorf("in row %d the link across is %+v; want it to join: %v", row, l, wantsJoin)
		}
	}
}

func TestTheNearestStopsAreLinked(t *testing.T) {
	in := town(12)
	graph := grid(in).Nearest(in)
	for _, stop := range []int32{0, side*side/2 + side/2} {
		others := make([]int32, side*side)
		for i := range others {
			others[i] = int32(i)
		}
		slices.SortFunc(others, func(a, b int32) int { return cmp.Compare(in.Apart(stop, a), in.Apart(stop, b)) })
		for _, want := range others[1:4] {
			if !slices.Contains(graph.of(stop), Link{To: want, Joins: true}) {
				t.Errorf("stop %d has the links %v, and none to %d", stop, graph.of(stop), want)
			}
		}
	}
}

func TestSmoothingTakesInALoneStopAndKeepsAStraightBorder(t *testing.T) {
	halves := make([]int32, side*side)
	for stop := range halves {
		halves[stop] = int32(stop % side / (side / 2))
	}
	own := slices.Clone(halves)
	own[3*side+3] = 1
	if got := grid(town(1)).Smooth(own); !slices.Equal(got, halves) {
		t.Errorf("the land is %v", got)
	}
}
