package mesh

import (
	"math"
	"slices"
)

// coastline is the edge of the land that districts tile. All beyond it counts as
// water, even land that is out of reach.
type coastline struct {
	edges  []segment
	tree   rtree
	bounds box
}

func newCoastline(edges []segment) *coastline {
	s := &coastline{edges, newRTree(edges, segment.box), emptyBox}
	for _, e := range edges {
		s.bounds = s.bounds.with(e.a)
	}
	return s
}

// near reports whether the coastline may enter w.
func (s *coastline) near(w window) bool {
	var buf [fanOut]int32
	return len(s.tree.searchUpTo(&w, buf[:0], 1)) > 0
}

// eachCrossing visits the edges that the path crosses, and says how far along it.
func (s *coastline) eachCrossing(path segment, visit func(t float64, edge segment)) {
	var buf [64]int32
	w := windowOf(0, path.a, path.b)
	for _, k := range s.tree.search(&w, buf[:0]) {
		if t, ok := path.crossing(s.edges[k]); ok {
			visit(t, s.edges[k])
		}
	}
}

func (s *coastline) count(path segment) (n int) {
	s.eachCrossing(path, func(float64, segment) { n++ })
	return n
}

// misses reports whether the path crosses no edge.
func (s *coastline) misses(path ...point) bool {
	for k := 1; k < len(path); k++ {
		if s.count(segment{path[k-1], path[k]}) > 0 {
			return false
		}
	}
	return true
}

// separates reports whether just one of a and b is on land.
func (s *coastline) separates(a, b point) bool { return s.count(segment{a, b})%2 == 1 }

// inWater reports whether p is off the land.
func (s *coastline) inWater(p point) bool {
	return !s.separates(p, point{max(p.X, s.bounds.hi.X) + 1, p.Y})
}

// landIntervals appends the start and end of each part of the path that is on land,
// as shares of its length. It also returns the sine of the least angle at
// which the path meets the coastline.
func (s *coastline) landIntervals(path segment, startsInWater bool, intervals []float64) ([]float64, float64) {
	sine := 1.0
	if !startsInWater {
		intervals = append(intervals, 0)
	}
	s.eachCrossing(path, func(t float64, edge segment) {
		intervals = append(intervals, t)
		sine = min(sine, math.Abs(path.along().unit().cross(edge.along().unit())))
	})
	slices.Sort(intervals)
	if len(intervals)%2 == 1 {
		intervals = append(intervals, 1)
	}
	return intervals, sine
}

// totalLength adds up intervals.
func totalLength(intervals []float64) (sum float64) {
	for k := 0; k < len(intervals); k += 2 {
		sum += intervals[k+1] - intervals[k]
	}
	return sum
}
