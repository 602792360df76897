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

// treeWalk is a depth-first walk around a tree, which counts a tick on going out
// along an edge and on coming back. It also enters each street that leaves the
// tree, since stops are reached on those too.
type treeWalk struct {
	*Network
	steps []step
	// passes has the two ticks of each edge.
	// Copies, and the edges that leave the depot's road point, are kept apart in others.
	passes [][2]int32
	others map[step]*[2]int32
	tick   int32
}

func (w *treeWalk) passesOf(s step) *[2]int32 {
	if s.from == w.tail[s.edge] {
		return &w.passes[s.edge]
	}
	if w.others[s] == nil {
		w.others[s] = new([2]int32)
	}
	return w.others[s]
}

// branch is an edge that leaves a junction.
type branch struct {
	step
	to int32
	// angle is clockwise from the way back.
	angle float64
}

// appendBranches appends the edges among arcs, and those behind the turns of the tree.
func (w *treeWalk) appendBranches(branches []branch, from int32, arcs []hubs.Arc) []branch {
	for i, a := range arcs {
		s := step{from, streets.Edge(a.Tag)}
		if s.edge != noEdge {
			branches = append(branches, branch{s, a.To, w.streets.Bearing(s.edge)})
		} else if w.steps[a.To] == s && !slices.Contains(arcs[:i], a) {
			branches = w.appendBranches(branches, a.To, w.graph.From(a.To))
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
		w.passesOf(b.step)[0] = w.tick
		if w.steps[b.to] == b.step {
			// The next level uses the spare room of the same slice.
			onward := w.appendBranches(branches[len(branches):], b.to, w.graph.From(b.to))
			w.visit(onward, w.streets.Bearing(b.edge.Reverse()))
		}
		w.tick++
		w.passesOf(b.step)[1] = w.tick
	}
}

func (t *Travel) rankClockwise(depot int32) []int32 {
	n := t.net
	out := &t.depots[depot-t.stops].out
	w := treeWalk{Network: n, steps: out.steps, passes: make([][2]int32, n.edges()), others: map[step]*[2]int32{}}
	roots := w.appendBranches(make([]branch, 0, 1024), none, t.exits.From(depot))
	for i, b := range roots {
		if b.from == none {
			roots[i].angle = n.bearingAt(b.edge, t.places[depot].roadPoint)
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
			keys[stop] = key{w.passesOf(s)[1], -along, int32(stop)}
		default:
			keys[stop] = key{w.passesOf(s)[0], along, int32(stop)}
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
