package search

import (
	"iter"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// Pieces says what a search does about fragments: the pieces of a district beyond one on each land mass.
type Pieces struct {
	// First and Last are the price of one as the search starts and ends, in vehicles.
	First, Last float64
	// GiveAway, unless nil, picks the districts whose fragments first go to their neighbours, room or not.
	GiveAway func(district int) bool
	// AreInherited makes those that are left count for next to nothing, since their polygons join them already.
	AreInherited bool
}

// Districts may come apart at a rising price, so that they can reshape early, or only for more than a
// vehicle would save.
var (
	AtAPrice = Pieces{First: tuning.FirstFragmentPrice, Last: tuning.LastFragmentPrice}
	NoMore   = Pieces{First: 2, Last: 2}
)

// Free returns a search that moves stops across free borders, in which the districts lose their shapes.
// Its penalty is on the length of the borders, and on fragments.
func Free(in *route.Instance, districts []rings.District, graph *Graph, goal Goal, pieces Pieces) *Search {
	s := newSearch(in, districts, goal, freeCooling)
	if pieces.Last == 0 {
		s.cooling = crossingCooling
	}
	f := &free{assignment: newAssignment(&s.state, graph), Pieces: pieces, nodes: route.NewNodes(in)}
	s.moves = f
	for k := range f.districts {
		f.districts[k].Shape = nil
	}
	f.reload()
	f.priceBorders(tuning.BorderWeight * goal.Compactness)
	if goal.Raggedness > 0 {
		f.graph = graph.withLongerBorders(in, goal.Raggedness/float64(f.borderPrice))
	}
	if pieces.GiveAway != nil {
		f.giveAwayFragments()
	}
	if pieces.AreInherited {
		f.inherited = slices.Clone(f.fragments)
	}
	return s
}

type free struct {
	assignment
	Pieces
	// During a round the routes are lists, whose nodes are numbered as the stops are.
	nodes  route.Nodes
	routes []linkedRoute

	// crews has the routes of each district's land, and fragments its count of those.
	crews     [][]int32
	fragments []int32
	// inherited is empty, or has the fragments at the start.
	inherited     []int32
	fragmentPrice float64
}

type linkedRoute struct {
	route.List
	// value and excess are those of the list as it stands.
	value, excess float64
}

// link makes district k's list from its stops.
func (f *free) link(k int32) {
	d, list := &f.districts[k], &f.routes[k].List
	*list = route.NewList(d.Type, 0)
	for _, stop := range d.Stops {
		f.nodes.From(d.Depot, stop)
		f.nodes.Append(list, stop, &f.in.Stops[stop])
	}
	f.assign(k)
	list.Totals = d.Totals
	f.nodes.Time(list)
}

func (f *free) reload() {
	f.routes = make([]linkedRoute, len(f.districts))
	lands := len(f.districts)
	for _, d := range f.districts {
		lands = max(lands, int(d.Home)+1)
	}
	f.crews, f.fragments = make([][]int32, lands), make([]int32, lands)
	for k := range int32(len(f.districts)) {
		f.link(k)
		if land := f.land(k); land != NoHome {
			f.crews[land] = append(f.crews[land], k)
		}
	}
	w := f.newWalker()
	for land := 0; land < len(f.crews) && f.Last > 0; land++ {
		f.fragments[land] = w.countFragments(f.stopsOf(f.crews[land]...))
	}
}

// stopsOf yields those on some districts' lists.
func (f *free) stopsOf(districts ...int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, k := range districts {
			for stop := f.routes[k].First; stop != route.Depot; stop = f.nodes.At[stop].Next {
				if !yield(stop) {
					return
				}
			}
		}
	}
}

func (f *free) startRound(groups []group) {
	f.enterGroups()
	for k, d := range f.districts {
		f.routes[k].Release, f.routes[k].Type = d.Release, d.Type
	}
	f.fragmentPrice = f.vehicle * math.Pow(f.First, 1-f.elapsed) * math.Pow(f.Last, f.elapsed)
	if len(groups) > 0 {
		f.dealIdle(groups)
		f.dealSpare(groups)
	}
}

// dealIdle gives each group a few routes that it may open, as far as the fleet and the depots allow.
func (f *free) dealIdle(groups []group) {
	const perGroup = 2
	atDepot := f.in.Idle(f.duties())
	wanted := int(min(f.MostVehicles-float64(len(f.live())), float64(perGroup*len(groups)*max(len(atDepot), 1))))
	first := groups[0].rng.IntN(len(f.districts))
	for i, had := 0, len(f.districts); wanted > 0; i++ {
		k := (first + i) % had
		if i >= had {
			k = f.addRoute()
		}
		if f.routes[k].Len > 0 || f.isLocked(int32(k)) {
			continue
		}
		wanted--
		if atDepot != nil {
			depot := (first + wanted/len(groups)) % len(atDepot)
			if atDepot[depot]--; atDepot[depot] < 0 {
				continue
			}
			f.routes[k].Depot = int32(depot)
		}
		f.district[k] = districtPrices{shape: 1, infeasibility: 1, fullSize: 1}
		g := &groups[wanted%len(groups)]
		g.idle = append(g.idle, int32(k))
	}
}

// addRoute adds a district with no stop, and returns its place.
func (f *free) addRoute() int {
	k := len(f.districts)
	f.districts = append(f.districts, rings.District{Home: NoHome})
	f.routes = append(f.routes, linkedRoute{List: route.NewList(route.AnyType, 0)})
	f.district = append(f.district, districtPrices{})
	f.crews, f.fragments = append(f.crews, []int32{int32(k)}), append(f.fragments, 0)
	return k
}

// dealSpare shares the unused vehicles of each type among the groups.
func (f *free) dealSpare(groups []group) {
	if !f.in.HasTypes() {
		return
	}
	spare := f.in.Counts()
	for _, t := range f.duties() {
		spare[t.Type-1]--
	}
	for i := range groups {
		for k, count := range spare {
			share := math.Ceil(max(count, 0) / float64(len(groups)-i))
			groups[i].spare = append(groups[i].spare, share)
			if !math.IsInf(share, 1) {
				spare[k] -= share
			}
		}
	}
}

// weighFragments counts those that district k inherited for less.
func (f *free) weighFragments(k, fragments int32) float64 {
	if int(k) >= len(f.inherited) {
		return float64(fragments)
	}
	const inheritedWeight = 0.005
	old := min(fragments, f.inherited[k])
	return float64(fragments-old) + inheritedWeight*float64(old)
}

func (f *free) penalty() float64 {
	fragments := 0.0
	for land, count := range f.fragments {
		fragments += f.weighFragments(int32(land), count)
	}
	return f.vehicle*f.Last*fragments + f.borderPrice.of(f.border)
}

func (f *free) halve(k int32) (kept, added rings.District, ok bool) {
	halves, ok := f.halves(k, f.districts[k].Stops, f.in.Apart, func(stop int32) float64 { return f.in.Stops[stop].Size })
	kept.Stops, added.Stops = halves[0], halves[1]
	return kept, added, ok
}

// appraise brings district k's lateness, value and excess up to date with its list. It returns the steps.
func (f *free) appraise(k int32) (steps int) {
	r := &f.routes[k]
	steps = f.nodes.Time(&r.List)
	r.value, r.excess = f.emptied, 0
	if r.Len > 0 {
		r.value, r.excess = f.value(k, &r.Totals), f.in.Excess(&r.Totals)
	}
	return steps
}
