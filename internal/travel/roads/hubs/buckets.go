package hubs

import (
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"
)

// nearestRows is the oracle for a graph without a hierarchy. A query searches from
// its origin, which keeps a row with the costs of the nearest places. So one search
// answers hundreds of queries. A place beyond the row takes an A* search, with
// bounds from landmarks (Goldberg and Harrelson 2005).
type nearestRows struct {
	// graph has the places as further vertices, from firstPlace on, that no arc leaves.
	graph, exits *Graph
	firstPlace   int32
	rows         []atomic.Pointer[row]
	// size is the most places in a row.
	size      int
	landmarks []landmarkCosts
	searches  sync.Pool
}

// row never changes once it is stored.
type row struct {
	places []int32 // as vertices, in rising order
	costs  []Cost
	// radius is the cost below which no place is missing.
	radius Cost
	// full is set when it will grow no more.
	full bool
}

// landmarkCosts is a vertex's cost from each landmark. Six are enough to take in a
// town's four corners.
type landmarkCosts [6]Cost

// lowerBound returns a bound on the cost from a to b, by the triangle inequality.
func (a *landmarkCosts) lowerBound(b *landmarkCosts) (bound Cost) {
	for i := range a {
		if b[i] < Unreached {
			bound = max(bound, b[i]-min(a[i], b[i]))
		}
	}
	return bound
}

func newNearestRows(g, exits, entries *Graph, size int) *nearestRows {
	n := &nearestRows{exits: exits, firstPlace: g.Vertices(), size: size}
	n.rows = make([]atomic.Pointer[row], exits.Vertices())
	n.graph = NewGraph(g.Vertices()+entries.Vertices(), func(add func(int32, Arc)) {
		for v := range g.Vertices() {
			for _, a := range g.From(v) {
				add(v, a)
			}
		}
		for p := range entries.Vertices() {
			for _, a := range entries.From(p) {
				add(a.To, Arc{Cost: a.Cost, To: n.firstPlace + p})
			}
		}
	})
	// Wider buckets have more vertices scanned twice, and narrower are mostly empty.
	shift := uint(bits.Len64(uint64(g.medianCost() / 2)))
	n.searches.New = func() any {
		cost := slices.Repeat([]Cost{Unreached}, int(n.graph.Vertices()))
		return &bucketSearch{nearestRows: n, cost: cost, shift: shift}
	}
	for p := range n.rows {
		n.rows[p].Store(&row{})
	}
	n.placeLandmarks()
	return n
}

// medianCost is that of a sample of the arcs that have a cost. A few may dwarf the rest.
func (g *Graph) medianCost() Cost {
	const sampleSize = 1000
	costs := []Cost{0}
	for i := 0; i < len(g.arcs); i += 1 + len(g.arcs)/sampleSize {
		if g.arcs[i].Cost > 0 {
			costs = append(costs, g.arcs[i].Cost)
		}
	}
	slices.Sort(costs)
	return costs[len(costs)/2]
}

// placeLandmarks puts each at the place that is furthest from those before.
func (n *nearestRows) placeLandmarks() {
	// It is not put back, since its buckets grow to hold the whole graph.
	s := n.searches.Get().(*bucketSearch)
	n.landmarks = make([]landmarkCosts, n.graph.Vertices())
	furthest := int32(0)
	for i := range len(landmarkCosts{}) {
		s.run(furthest, nil, func() bool { return true })
		var most Cost
		for v := range n.graph.Vertices() {
			n.landmarks[v][i] = s.cost[v]
			nearest := slices.Min(n.landmarks[v][:i+1])
			if v >= n.firstPlace && nearest > most && nearest < Unreached {
				furthest, most = v-n.firstPlace, nearest
			}
		}
	}
}

func (n *nearestRows) Between(from, to int32, bound, limit Cost) Cost {
	known := n.rows[from].Load()
	target := n.firstPlace + to
	if i, ok := slices.BinarySearch(known.places, target); ok {
		return min(known.costs[i], bound)
	}
	if bound <= known.radius {
		return bound
	}
	if limit < known.radius {
		return Unreached
	}
	s := n.searches.Get().(*bucketSearch)
	if !known.full {
		n.rows[from].Store(s.grow(from, known))
		n.searches.Put(s)
		return n.Between(from, to, bound, limit)
	}
	defer n.searches.Put(s)
	s.run(from, &n.landmarks[target], func() bool { return s.settledBelow() <= min(s.cost[target], bound) })
	return min(s.cost[target], bound)
}

// grow returns a place's next larger row. Many places are only ever asked about
// their nearest, so it takes two steps to the full size.
func (s *bucketSearch) grow(from int32, known *row) *row {
	wanted := s.size
	if len(known.places) == 0 {
		wanted = s.size / 4
	}
	s.run(from, nil, func() bool { return len(s.reached) < wanted })
	nearest := s.reached[:min(len(s.reached), s.size)]
	slices.Sort(nearest)
	full := len(nearest) == s.size || len(nearest) < wanted
	r := &row{slices.Clone(nearest), make([]Cost, len(nearest)), s.settledBelow(), full}
	for _, p := range s.reached[len(nearest):] {
		r.radius = min(r.radius, s.cost[p])
	}
	for i, p := range nearest {
		r.costs[i] = s.cost[p]
	}
	return r
}

// bucketSearch is a search with buckets in place of a heap (Δ-stepping, Meyer and
// Sanders 2003), which is several times quicker.
type bucketSearch struct {
	*nearestRows
	cost []Cost
	// goal, unless nil, is the target of an A* search.
	goal *landmarkCosts
	// A vertex's key is its cost plus a lower bound on the rest of the way, and its bucket is
	// first + (key-base)>>shift. Buckets before next are done; from used on, empty.
	buckets           [][]Arc
	first, next, used int
	base              Cost
	shift             uint
	// later has the vertices whose keys are more than a window of buckets above base.
	later []Arc
	// reached has the places in the buckets that are done.
	reached []int32
}

// run searches from a place, bucket by bucket, for as long as more is wanted.
func (s *bucketSearch) run(from int32, goal *landmarkCosts, more func() bool) {
	for b, bucket := range s.buckets[:s.used] {
		for _, a := range bucket {
			s.cost[a.To] = Unreached
		}
		s.buckets[b] = bucket[:0]
	}
	for _, a := range s.later {
		s.cost[a.To] = Unreached
	}
	s.later = s.later[:0]
	s.first, s.base = 0, 0
	s.next, s.used = 0, 0
	s.reached = s.reached[:0]
	s.goal = goal
	s.relax(0, s.exits.From(from))
	for ; s.anyLeft() && more(); s.next++ {
		// Short arcs add to the bucket meanwhile.
		for i := 0; i < len(s.buckets[s.next]); i++ {
			if a := s.buckets[s.next][i]; a.Cost == s.cost[a.To] {
				s.relax(a.Cost, s.graph.From(a.To))
			}
		}
		for _, a := range s.buckets[s.next] {
			if a.To >= s.firstPlace && a.Cost == s.cost[a.To] {
				s.reached = append(s.reached, a.To)
			}
		}
	}
}

// settledBelow returns the key below which all costs are final.
func (s *bucketSearch) settledBelow() Cost { return s.base + Cost(s.next-s.first)<<s.shift }

// window is how many buckets follow one base. It spans hours, so only an arc that costs
// far more than any drive leads beyond it.
const window = 1 << 12

// anyLeft reports whether a vertex is still queued. It moves the window on if that is done.
func (s *bucketSearch) anyLeft() bool {
	if s.next < s.used {
		return true
	}
	waiting := slices.DeleteFunc(s.later, func(a Arc) bool { return a.Cost != s.cost[a.To] })
	s.later = waiting[:0]
	s.first, s.base = s.next, Unreached
	for _, a := range waiting {
		s.base = min(s.base, s.key(a))
	}
	for _, a := range waiting {
		s.queue(a)
	}
	return len(waiting) > 0
}

func (s *bucketSearch) key(a Arc) Cost {
	if s.goal == nil {
		return a.Cost
	}
	return a.Cost + s.landmarks[a.To].lowerBound(s.goal)
}

func (s *bucketSearch) relax(cost Cost, arcs []Arc) {
	for _, a := range arcs {
		c := cost + a.Cost
		if c < s.cost[a.To] {
			s.cost[a.To] = c
			s.queue(Arc{Cost: c, To: a.To})
		}
	}
}

func (s *bucketSearch) queue(a Arc) {
	offset := (s.key(a) - s.base) >> (s.shift & 63)
	if offset >= window {
		s.later = append(s.later, a)
		return
	}
	b := s.first + int(offset)
	for b >= len(s.buckets) {
		s.buckets = append(s.buckets, nil)
	}
	s.used = max(s.used, b+1)
	s.buckets[b] = append(s.buckets[b], a)
}
