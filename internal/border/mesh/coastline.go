package mesh

import (
	"math"
	"slices"
)

// shore is the edge of the land that districts tile. All beyond it is wet.
type shore struct {
	edges  []segment
	index  index
	bounds box
}

func newShore(edges []segment) *shore {
	s := &shore{edges, newIndex(edges, segment.box), emptyBox}
	for _, e := range edges {
		s.bounds = s.bounds.with(e.a)
	}
	return s
}

// near reports whether the shore may enter w.
func (s *shore) near(w window) bool {
	var room [fanOut]int32
	return len(s.index.some(&w, room[:0], 1)) > 0
}

// eachCrossing visits the edges that the path crosses, and says how far along it.
func (s *shore) eachCrossing(path segment, visit func(t float64, edge segment)) {
	var room [64]int32
	w := windowOf(0, path.a, path.b)
	for _, k := range s.index.search(&w, room[:0]) {
		if t, ok := path.crossing(s.edges[k]); ok {
			visit(t, s.edges[k])
		}
	}
}

func (s *shore) count(path segment) (n int) {
	s.eachCrossing(path, func(float64, segment) { n++ })
	return n
}

// clear reports whether the path stays on land or stays off it.
func (s *shore) clear(path ...point) bool {
	for k := 1; k < len(path); k++ {
		if s.count(segment{path[k-1], path[k]}) > 0 {
			return false
		}
	}
	return true
}

// flips reports whether just one of a and b is on land.
func (s *shore) flips(a, b point) bool { return s.count(segment{a, b})%2 == 1 }

// wet reports whether p is off the land.
func (s *shore) wet(p point) bool {
	return !s.flips(p, point{max(p.X, s.bounds.hi.X) + 1, p.Y})
}

// dry appends the start and end of each stretch of the path that is on land.
// It also returns the sine of the least angle at which the path meets the shore.
func (s *shore) dry(path segment, startsWet bool, stretches []float64) (_ []float64, sine float64) {
	if sine = 1; !startsWet {
		stretches = append(stretches, 0)
	}
	s.eachCrossing(path, func(t float64, edge segment) {
		stretches, sine = append(stretches, t), min(sine, math.Abs(path.along().unit().cross(edge.along().unit())))
	})
	if slices.Sort(stretches); len(stretches)%2 == 1 {
		stretches = append(stretches, 1)
	}
	return stretches, sine
}

// share adds up stretches.
func share(stretches []float64) (sum float64) {
	for k := 0; k < len(stretches); k += 2 {
		sum += stretches[k+1] - stretches[k]
	}
	return sum
}
