package hubs

import (
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"
)

// floods is the oracle for a graph without a hierarchy. A question floods the
// graph from its origin, and the origin keeps the costs of the nearest places
// that the flood met. So one search answers hundreds of questions. For a place
// beyond those, landmarks steer the flood (Goldberg and Harrelson 2005).
type floods struct {
	// graph has the places as further vertices, from firstPlace on, that no arc leaves.
	graph, exits *Graph
	firstPlace   int32
	rows         []atomic.Pointer[row]
	// size is the most places in a row.
	size      int
	landmarks []fix
	scratch   sync.Pool
}

// row never changes once it is stored.
type row struct {
	places []int32 // as vertices, in rising order
	costs  []Cost
	// whole is set when it will grow no more.
	whole bool
}

// fix is a vertex's cost from each landmark. Six are enough to take in a town's
// four corners.
type fix [6]Cost

// atLeast returns a bound on the cost from a to b, by the triangle inequality.
func (a *fix) atLeast(b *fix) (bound Cost) {
	for i := range a {
		if b[i] < Unreached {
			bound = max(bound, b[i]-min(a[i], b[i]))
		}
	}
	return bound
}

func newFloods(g, exits, entries *Graph, size int) *floods {
	f := &floods{exits: exits, firstPlace: g.Vertices(), rows: make([]atomic.Pointer[row], exits.Vertices()), size: size}
	f.graph = NewGraph(g.Vertices()+entries.Vertices(), func(add func(int32, Arc)) {
		for v := range g.Vertices() {
			for _, a := range g.From(v) {
				add(v, a)
			}
		}
		for p := range entries.Vertices() {
			for _, a := range entries.From(p) {
				add(a.To, Arc{Cost: a.Cost, To: f.firstPlace + p})
			}
		}
	})
	var mean Cost
	for _, a := range g.arcs {
		mean += a.Cost / Cost(len(g.arcs))
	}
	// Wider buckets have more vertices scanned twice, and narrower are mostly empty.
	shift := uint(bits.Len64(uint64(mean / 2)))
	f.scratch.New = func() any {
		return &flood{floods: f, cost: slices.Repeat([]Cost{Unreached}, int(f.graph.Vertices())), shift: shift}
	}
	for p := range f.rows {
		f.rows[p].Store(&row{})
	}
	f.placeLandmarks()
	return f
}

// placeLandmarks puts each at the place that is furthest from those before.
func (f *floods) placeLandmarks() {
	w := f.scratch.Get().(*flood)
	defer f.scratch.Put(w)
	f.landmarks = make([]fix, f.graph.Vertices())
	furthest := int32(0)
	for i := range len(fix{}) {
		w.run(furthest, nil, func() bool { return true })
		var most Cost
		for v := range f.graph.Vertices() {
			f.landmarks[v][i] = w.cost[v]
			if nearest := slices.Min(f.landmarks[v][:i+1]); v >= f.firstPlace && nearest > most && nearest < Unreached {
				furthest, most = v-f.firstPlace, nearest
			}
		}
	}
}

func (f *floods) Between(from, to int32, bound Cost) Cost {
	known, target := f.rows[from].Load(), f.firstPlace+to
	if i, ok := slices.BinarySearch(known.places, target); ok {
		return min(known.costs[i], bound)
	}
	w := f.scratch.Get().(*flood)
	if !known.whole {
		f.rows[from].Store(w.grow(from, known))
		f.scratch.Put(w)
		return f.Between(from, to, bound)
	}
	defer f.scratch.Put(w)
	w.run(from, &f.landmarks[target], func() bool { return w.level() <= min(w.cost[target], bound) })
	return min(w.cost[target], bound)
}

// grow returns a place's next larger row. Many places are only ever asked about
// their nearest, so it takes two steps to the full size.
func (w *flood) grow(from int32, known *row) *row {
	wanted := w.size
	if len(known.places) == 0 {
		wanted = w.size / 4
	}
	w.run(from, nil, func() bool { return len(w.met) < wanted })
	nearest := w.met[:min(len(w.met), w.size)]
	slices.Sort(nearest)
	r := &row{slices.Clone(nearest), make([]Cost, len(nearest)), len(nearest) == w.size || len(nearest) < wanted}
	for i, p := range nearest {
		r.costs[i] = w.cost[p]
	}
	return r
}

// flood is a search with buckets in place of a heap (Meyer and Sanders 2003),
// which is several times quicker.
type flood struct {
	*floods
	cost []Cost
	// goal, unless nil, is where the flood is steered.
	goal *fix
	// A vertex's key is its cost and at least what is left to the goal, and its
	// bucket is key>>shift. Buckets before next are done; from used on, empty.
	buckets    [][]Arc
	next, used int
	shift      uint
	// met has the places in the buckets that are done.
	met []int32
}

// run floods from a place, bucket by bucket, for as long as more is wanted.
func (w *flood) run(from int32, goal *fix, more func() bool) {
	for b, bucket := range w.buckets[:w.used] {
		for _, a := range bucket {
			w.cost[a.To] = Unreached
		}
		w.buckets[b] = bucket[:0]
	}
	w.next, w.used, w.met, w.goal = 0, 0, w.met[:0], goal
	w.relax(0, w.exits.From(from))
	for ; w.next < w.used && more(); w.next++ {
		// Short arcs add to the bucket meanwhile.
		for i := 0; i < len(w.buckets[w.next]); i++ {
			if a := w.buckets[w.next][i]; a.Cost == w.cost[a.To] {
				w.relax(a.Cost, w.graph.From(a.To))
			}
		}
		for _, a := range w.buckets[w.next] {
			if a.To >= w.firstPlace && a.Cost == w.cost[a.To] {
				w.met = append(w.met, a.To)
			}
		}
	}
}

// level returns the key below which all costs are final.
func (w *flood) level() Cost { return Cost(w.next) << w.shift }

func (w *flood) relax(cost Cost, arcs []Arc) {
	for _, a := range arcs {
		c := cost + a.Cost
		if c >= w.cost[a.To] {
			continue
		}
		key := c
		if w.goal != nil {
			key += w.landmarks[a.To].atLeast(w.goal)
		}
		b := int(key >> (w.shift & 63))
		for b >= len(w.buckets) {
			w.buckets = append(w.buckets, nil)
		}
		w.cost[a.To], w.used = c, max(w.used, b+1)
		w.buckets[b] = append(w.buckets[b], Arc{Cost: c, To: a.To})
	}
}
