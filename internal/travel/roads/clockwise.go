package roads

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// Clockwise sorts stops into the order in which a walk around the depot's tree
// of fastest paths meets them, clockwise from north. The walk passes a street's
// left side on the way out and its right side on the way back. The depot is
// given by its place, so the first is n.
func (t *Travel) Clockwise(depot int32, stops []int32) {
	rank := t.depots[depot-t.stops].rank()
	slices.SortFunc(stops, func(a, b int32) int { return cmp.Compare(rank[a], rank[b]) })
}

// firstArrivals returns the step by which a search first reached each junction. Those steps form a
// tree that never crosses itself, as the paths do where going straight on saves a turn.
func (n *Network) firstArrivals(search *pathSearch) []step {
	m := n.streets
	arrivals := slices.Repeat([]step{{none, noEdge}}, int(m.Junctions))
	least := slices.Repeat([]cost{hubs.Unreached}, int(m.Junctions))
	for v, s := range search.steps {
		if s.edge != noEdge && search.Cost(int32(v)) < least[m.End(s.edge)] {
			least[m.End(s.edge)] = search.Cost(int32(v))
			arrivals[m.End(s.edge)] = s
		}
	}
	return arrivals
}

// treeWalk is a depth-first walk around a tree, which counts a tick on going out
// along an edge and on coming back. It also enters each street that leaves the
// tree, since stops are reached on those too.
type treeWalk struct {
	*streets.Map
	arrivals []step
	// passes has the two ticks of each edge.
	// The edges that leave the depot's road point are kept apart, in first.
	passes [][2]int32
	first  [2][2]int32
	tick   int32
	// root is the depot's junction, or none.
	root int32
}

func (w *treeWalk) passesOf(e streets.Edge, isFirst bool) *[2]int32 {
	if isFirst {
		return &w.first[e&1]
	}
	return &w.passes[e]
}

// branch is an edge that leaves a junction or, if isFirst, the depot's road point.
type branch struct {
	edge    streets.Edge
	isFirst bool
	// angle is clockwise from the way back.
	angle float64
}

func (w *treeWalk) appendBranches(branches []branch, junction int32) []branch {
	for _, e := range w.Leaving(junction) {
		if w.Millis(e) > 0 {
			branches = append(branches, branch{edge: e, angle: w.Bearing(e)})
		}
	}
	return branches
}

// visit walks around the branches, clockwise from a bearing.
func (w *treeWalk) visit(branches []branch, back float64) {
	for i := range branches {
		branches[i].angle = math.Mod(branches[i].angle-back+4*math.Pi, 2*math.Pi)
	}
	slices.SortStableFunc(branches, func(a, b branch) int { return cmp.Compare(a.angle, b.angle) })
	for _, b := range branches {
		w.tick++
		w.passesOf(b.edge, b.isFirst)[0] = w.tick
		junction := w.End(b.edge)
		if s := w.arrivals[junction]; s.edge == b.edge && (s.from == none) == b.isFirst && junction != w.root {
			// The next level uses the spare room of the same slice.
			w.visit(w.appendBranches(branches[len(branches):], junction), w.Bearing(b.edge.Reverse()))
		}
		w.tick++
		w.passesOf(b.edge, b.isFirst)[1] = w.tick
	}
}

func (t *Travel) rankClockwise(depot int32, arrivals []step) []int32 {
	n, at := t.net, &t.places[depot]
	out := &t.depots[depot-t.stops].out
	w := treeWalk{Map: n.streets, arrivals: arrivals, passes: make([][2]int32, n.edges()), root: at.junction}
	roots := make([]branch, 0, 1024)
	if at.junction != none {
		roots = w.appendBranches(roots, at.junction)
	} else {
		for _, e := range n.drivableEdges(at.link) {
			roots = append(roots, branch{e, true, n.bearingAt(e, at.roadPoint)})
		}
	}
	w.visit(roots, 0)

	type key struct {
		tick  int32
		along int64
		stop  int32
	}
	keys := make([]key, t.stops)
	for stop, p := range t.places[:t.stops] {
		s := out.last[stop]
		// A stop on a junction comes after the street that leads there.
		along, right := int64(math.MaxUint32), false
		if s.edge != noEdge {
			along = int64(n.distanceAlong(s.edge, p.roadPoint))
			toDoor := streets.Bearing(p.at, n.streets.Box.Unwrap(p.position))
			right = math.Sin(toDoor-n.bearingAt(s.edge, p.roadPoint)) > 0
		}
		for s.edge == noEdge && s.from != none {
			s = out.steps[s.from]
		}
		switch {
		case s.edge == noEdge: // at the depot
			keys[stop] = key{stop: int32(stop)}
		case right:
			keys[stop] = key{w.passesOf(s.edge, s.from == none)[1], -along, int32(stop)}
		default:
			keys[stop] = key{w.passesOf(s.edge, s.from == none)[0], along, int32(stop)}
		}
	}
	slices.SortFunc(keys, func(a, b key) int {
		return cmp.Or(cmp.Compare(a.tick, b.tick), cmp.Compare(a.along, b.along), cmp.Compare(a.stop, b.stop))
	})
	rank := make([]int32, t.stops)
	for i, k := range keys {
		rank[k.stop] = int32(i)
	}
	return rank
}

// bearingAt returns the direction of an edge where it passes a road point.
func (n *Network) bearingAt(e streets.Edge, p roadPoint) float64 {
	a, b := n.streets.Points[p.point], n.streets.Points[p.point+1]
	if e.Backward() {
		a, b = b, a
	}
	return streets.Bearing(a, b)
}
