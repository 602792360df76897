package hubs

import "slices"

// Search is the state of Dijkstra's algorithm. It is reused from one search to
// the next at a cost in proportion to what the last one reached.
type Search struct {
	cost    []Cost
	touched []int32
	// queue is a binary heap. A vertex that gets cheaper is queued again. It is
	// written out because container/heap would allocate for each entry.
	queue []Arc
}

// NewSearch returns a search that has reached nothing.
func NewSearch(vertices int32) *Search {
	return &Search{cost: slices.Repeat([]Cost{Unreached}, int(vertices))}
}

// Start forgets the last search and reaches the ends of some arcs.
func (s *Search) Start(sources ...Arc) {
	for _, v := range s.touched {
		s.cost[v] = Unreached
	}
	s.touched = s.touched[:0]
	s.queue = s.queue[:0]
	for _, a := range sources {
		s.Reach(a.To, a.Cost)
	}
}

// Cost returns the least cost so far at which v was reached.
func (s *Search) Cost(v int32) Cost { return s.cost[v] }

// Reach offers v at a cost, and reports whether that is its least so far.
func (s *Search) Reach(v int32, cost Cost) bool {
	if cost >= s.cost[v] {
		return false
	}
	s.push(v, cost)
	return true
}

func (s *Search) push(v int32, cost Cost) {
	if s.cost[v] == Unreached {
		s.touched = append(s.touched, v)
	}
	s.cost[v] = cost
	s.queue = append(s.queue, Arc{})
	q, i := s.queue, len(s.queue)-1
	for ; i > 0 && q[(i-1)/2].Cost > cost; i = (i - 1) / 2 {
		q[i] = q[(i-1)/2]
	}
	q[i] = Arc{Cost: cost, To: v}
}

// Next settles the cheapest vertex that is left. When there is none, the cost
// is Unreached.
func (s *Search) Next() (v int32, cost Cost) {
	for len(s.queue) > 0 {
		q, n := s.queue, len(s.queue)-1
		top, last := q[0], q[n]
		hole := 0
		for child := 1; child < n; child = 2*hole + 1 {
			var right int // added afterwards, so that no branch is compiled
			if q[child+1].Cost < q[child].Cost {
				right = 1
			}
			child += right
			if q[child].Cost >= last.Cost {
				break
			}
			q[hole] = q[child]
			hole = child
		}
		q[hole] = last
		s.queue = q[:n]
		if top.Cost == s.cost[top.To] {
			return top.To, top.Cost
		}
	}
	return -1, Unreached
}
