package roads

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// depot holds the fastest paths out of a depot and home to it.
type depot struct {
	out, home tree
	// rank is each spot's position in the clockwise order.
	rank func() []int32
}

// tree is the fastest paths between a depot and everywhere.
type tree struct {
	// steps is for each vertex.
	steps []step
	// costs and last are for each place.
	costs []cost
	last  []step
}

func (t *Travel) newDepot(place int32) depot {
	tr := t.tracers.Get().(*tracer)
	defer t.tracers.Put(tr)
	grow := func(g, sources, targets *hubs.Graph, direct func(other int32) (cost, streets.Dart)) tree {
		for v := range tr.steps {
			tr.steps[v] = step{nowhere, noDart}
		}
		tr.run(g, sources.From(place), hubs.Unreached)
		paths := tree{slices.Clone(tr.steps), make([]cost, len(t.places)), make([]step, len(t.places))}
		for p := range int32(len(t.places)) {
			c, dart := direct(p)
			paths.costs[p], paths.last[p] = tr.finish(targets.From(p), c, dart)
		}
		return paths
	}
	return depot{
		out:  grow(t.net.graph, t.exits, t.entries, func(p int32) (cost, streets.Dart) { return t.direct(place, p) }),
		home: grow(t.net.reversed, t.entries, t.exits, func(p int32) (cost, streets.Dart) { return t.direct(p, place) }),
		rank: sync.OnceValue(func() []int32 { return t.rankClockwise(place) }),
	}
}

// Clockwise sorts spots into the order in which a walk around the depot's tree
// of fastest paths meets them, clockwise from north. The walk passes a street's
// left side on the way out and its right side on the way back. The depot is
// given by its place, so the first is n.
func (t *Travel) Clockwise(depot int32, spots []int32) {
	rank := t.depots[depot-t.spots].rank()
	slices.SortFunc(spots, func(a, b int32) int { return cmp.Compare(rank[a], rank[b]) })
}

// tour is the walk around a tree. It also looks into each street that leaves
// the tree, since spots are reached on those too.
type tour struct {
	*Network
	steps []step
	// passes says when the walk went out along a dart and when it came back.
	// The darts that leave the depot's kerb are kept apart, in first.
	passes [][2]int32
	first  [2][2]int32
	clock  int32
}

func (w *tour) passesOf(s step) *[2]int32 {
	if s.from == nowhere {
		return &w.first[s.dart&1]
	}
	return &w.passes[s.dart]
}

// branch is a dart that leaves a junction.
type branch struct {
	step
	// angle is clockwise from the way back.
	angle float64
}

// gather appends the darts among arcs, and those behind the free arcs of the tree.
func (w *tour) gather(branches []branch, from int32, arcs []hubs.Arc) []branch {
	for i, a := range arcs {
		s := step{from, streets.Dart(a.Tag)}
		if s.dart != noDart {
			branches = append(branches, branch{s, w.streets.Bearing(s.dart)})
		} else if w.steps[a.To] == s && !slices.Contains(arcs[:i], a) {
			branches = w.gather(branches, a.To, w.graph.From(a.To))
		}
	}
	return branches
}

// visit walks around the branches, clockwise from a bearing.
func (w *tour) visit(branches []branch, back float64) {
	for i := range branches {
		branches[i].angle = math.Mod(branches[i].angle-back+4*math.Pi, 2*math.Pi)
	}
	slices.SortStableFunc(branches, func(a, b branch) int { return cmp.Compare(a.angle, b.angle) })
	for _, b := range branches {
		w.clock++
		w.passesOf(b.step)[0] = w.clock
		if v := w.head[b.dart]; w.steps[v] == b.step {
			w.visit(w.gather(branches[len(branches):], v, w.graph.From(v)), w.streets.Bearing(b.dart.Reverse()))
		}
		w.clock++
		w.passesOf(b.step)[1] = w.clock
	}
}

func (t *Travel) rankClockwise(depot int32) []int32 {
	n, out := t.net, &t.depots[depot-t.spots].out
	w := tour{Network: n, steps: out.steps, passes: make([][2]int32, n.darts())}
	roots := w.gather(make([]branch, 0, 1024), nowhere, t.exits.From(depot))
	for i, b := range roots {
		if b.from == nowhere {
			roots[i].angle = n.bearingAt(b.dart, t.places[depot].kerb)
		}
	}
	w.visit(roots, 0)

	type key struct {
		clock int32
		along int64
		spot  int32
	}
	keys := make([]key, t.spots)
	for spot, p := range t.places[:t.spots] {
		keys[spot].spot = int32(spot)
		s := out.last[spot]
		// A spot on a junction comes after the street that leads there.
		along, right := int64(math.MaxUint32), false
		if s.dart != noDart {
			along = int64(n.into(s.dart, p.kerb))
			right = math.Sin(streets.Bearing(p.at, n.streets.Box.Unwrap(p.door))-n.bearingAt(s.dart, p.kerb)) > 0
		}
		for s.dart == noDart && s.from != nowhere {
			s = out.steps[s.from]
		}
		switch {
		case s.dart == noDart: // at the depot
		case right:
			keys[spot].clock, keys[spot].along = w.passesOf(s)[1], -along
		default:
			keys[spot].clock, keys[spot].along = w.passesOf(s)[0], along
		}
	}
	slices.SortFunc(keys, func(a, b key) int {
		return cmp.Or(cmp.Compare(a.clock, b.clock), cmp.Compare(a.along, b.along), cmp.Compare(a.spot, b.spot))
	})
	rank := make([]int32, t.spots)
	for i, k := range keys {
		rank[k.spot] = int32(i)
	}
	return rank
}

// bearingAt returns the direction of a dart where it passes a kerb.
func (n *Network) bearingAt(d streets.Dart, k kerb) float64 {
	a, b := n.streets.Points[k.point], n.streets.Points[k.point+1]
	if d.Backward() {
		a, b = b, a
	}
	return streets.Bearing(a, b)
}
