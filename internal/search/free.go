package search

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// FreeSearch moves stops across free borders. Its penalty is on the length of the borders,
// and on fragments: the pieces of a district beyond one on each land mass.
type FreeSearch struct {
	*Search
	free *free
}

// Free returns a search in which the districts lose their shapes. The baseline may be nil.
func Free(in *route.Instance, districts []rings.District, graph *Graph, baseline *Baseline) FreeSearch {
	s := newSearch(in, districts, baseline, freeCooling)
	n := len(in.Stops)
	f := &free{
		state:  &s.state,
		graph:  graph,
		nodes:  route.Nodes{Legs: in.Legs, At: make([]route.Node, n)},
		member: make([]membership, n),
		marks:  make([]uint32, n),
	}
	s.moves = f
	for i := range f.nodes.At {
		f.nodes.At[i].Point = in.Stops[i].Point
		if in.HasWindows() {
			f.nodes.Spans = append(f.nodes.Spans, route.NodeSpans{Own: in.Stops[i].Span()})
		}
	}
	for k := range f.districts {
		f.districts[k].Shape = nil
	}
	f.reload()
	f.resetPrices()
	f.borderPrice = borderWeight * (in.DriveCost() + f.timePrice())
	if baseline != nil && baseline.cost == nil {
		f.graph = graph.withCompactnessPenalty(in, f.compactnessPenalty())
		f.inheritFragments()
	}
	return FreeSearch{s, f}
}

// WeighBorders makes the length of the borders count so many times as much, for rounder districts.
func (s FreeSearch) WeighBorders(times float64) { s.free.borderPrice *= times }

type free struct {
	*state
	graph *Graph

	// During a round the routes are lists, whose nodes are numbered as the stops are.
	nodes  route.Nodes
	routes []linkedRoute
	member []membership
	// marks says which stops a group's current walk has reached.
	marks []uint32

	fragmentPrice, borderPrice float64
	// isWhole is set once fragments have been given away.
	isWhole bool
	// inherited is each district's fragments at the start, if there is a baseline.
	inherited []int32
	// border is the length of all borders as the round starts.
	border float64
}

type linkedRoute struct {
	route.List
	fragments int32
}

type membership struct {
	// district is unrouted while a move has the stop out.
	district int32
	// group is fixed for a round, so any goroutine may read it. The district and the node
	// belong to that group.
	group int32
}

const unrouted = -1

// compactnessPenalty is the seconds of border that a link across one counts for. Against
// the reassignment cost a border's own length counts for nothing, so without this borders
// would grow more ragged each night.
func (f *free) compactnessPenalty() float64 {
	weight := leastCompactness
	if fresh := f.baseline.Fresh.Raggedness; fresh > 0 {
		decay := f.graph.Raggedness(f.in, f.districts)/fresh - 1
		weight = min(max(weight, decay/raggednessDecay), mostCompactness)
	}
	oneStop := reassignmentWeight * f.in.TotalCost(rings.Routes(f.districts)) / float64(len(f.in.Stops))
	return weight * oneStop / f.borderPrice
}

func (f *free) inheritFragments() {
	f.inherited = make([]int32, len(f.routes))
	for k, r := range f.routes {
		f.inherited[k] = r.fragments
	}
}

// link makes district k's list from its stops.
func (f *free) link(k int32) {
	d, list := &f.districts[k], &f.routes[k].List
	*list = route.NewList(0)
	for _, stop := range d.Stops {
		f.nodes.Append(list, stop, &f.in.Stops[stop])
		f.member[stop].district = k
	}
	list.Totals = d.Totals
	f.time(k)
}

// time brings district k's lateness up to date if there are windows, and returns the work.
func (f *free) time(k int32) (work int) {
	if !f.in.HasWindows() {
		return 0
	}
	f.nodes.Time(&f.in.Vehicle, &f.routes[k].List)
	return route.TimingWork * int(f.routes[k].Len)
}

func (f *free) reload() {
	f.routes = make([]linkedRoute, len(f.districts))
	for k := range f.districts {
		f.link(int32(k))
	}
	w := f.newWalker()
	for k := range f.routes {
		f.routes[k].fragments = w.countFragments(int32(k))
	}
}

func (f *free) measure() [][]int32 {
	neighbours := make([][]int32, len(f.districts))
	borders := make([]float64, len(f.districts))
	parallel.Each(len(f.districts), func(k int) {
		for _, stop := range f.districts[k].Stops {
			for _, l := range f.graph.of(stop) {
				other := f.member[l.To].district
				if other == int32(k) {
					continue
				}
				borders[k] += float64(l.Border) / 2
				if !slices.Contains(neighbours[k], other) {
					neighbours[k] = append(neighbours[k], other)
				}
			}
		}
	})
	f.border = 0
	for _, b := range borders {
		f.border += b
	}
	return neighbours
}

func (f *free) startRound() {
	for k, d := range f.districts {
		f.routes[k].Release, f.routes[k].Type = d.Release, d.Type
		for _, stop := range d.Stops {
			f.member[stop].group = f.groupOf[k]
		}
	}
	clear(f.marks)
	f.fragmentPrice = f.fragmentPriceAt(f.elapsed)
}

// fragmentPriceAt rises through a fresh plan's first search, so that districts can reshape
// early. After that, nothing repays a fragment.
func (f *free) fragmentPriceAt(elapsed float64) float64 {
	if f.goal == leastHandover {
		return 0
	}
	if f.baseline != nil || f.isWhole {
		return f.vehicle * fragmentBan
	}
	return f.vehicle * firstFragmentPrice * math.Pow(lastFragmentPrice/firstFragmentPrice, elapsed)
}

// weighFragments counts those that district k inherited for less.
func (f *free) weighFragments(k, fragments int32) float64 {
	if int(k) >= len(f.inherited) {
		return float64(fragments)
	}
	old := min(fragments, f.inherited[k])
	return float64(fragments-old) + inheritedFragment*float64(old)
}

func (f *free) penalty() float64 {
	fragments := 0.0
	for k, r := range f.routes {
		fragments += f.weighFragments(int32(k), r.fragments)
	}
	return f.fragmentPriceAt(1)*fragments + f.borderPrice*f.border
}
