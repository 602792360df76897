package nearby

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

// Tree is an [Index] of points on a plane.
type Tree struct {
	points []geo.XY
	index  Index
}

func boundOf(points ...geo.XY) orb.Bound {
	low, high := points[0], points[0]
	for _, p := range points[1:] {
		low = geo.XY{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = geo.XY{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return orb.Bound{Min: orb.Point{low.X, low.Y}, Max: orb.Point{high.X, high.Y}}
}

// NewTree indexes the points, which it keeps.
func NewTree(points []geo.XY) *Tree {
	return &Tree{points, NewIndex(len(points), func(first, end int) orb.Bound { return boundOf(points[first:end]...) })}
}

// Nearest returns the distances from point i to the nearest two others. One that
// does not exist is at +Inf.
func (t *Tree) Nearest(i int) (first, second float64) {
	p := t.points[i]
	// The limit is the squared distance to the second nearest so far.
	q := Query{Around: boundOf(p), Scale: [2]float64{1, 1}, Limit2: math.Inf(1)}
	nearest2 := math.Inf(1)
	visit := func(from, end int) {
		for j := from; j < end; j++ {
			dx, dy := p.X-t.points[j].X, p.Y-t.points[j].Y
			if d := dx*dx + dy*dy; d < q.Limit2 && j != i {
				q.Limit2 = max(nearest2, d)
				nearest2 = min(nearest2, d)
			}
		}
	}
	// Search outward from the point's own leaf, so that the limit is tight from the start.
	node := len(t.index.bounds)/2 + i/leafSize
	t.index.search(node, &q, visit)
	for ; node > 1; node /= 2 {
		if sibling := node ^ 1; q.distance2(&t.index.bounds[sibling]) < q.Limit2 {
			t.index.search(sibling, &q, visit)
		}
	}
	return math.Sqrt(nearest2), math.Sqrt(q.Limit2)
}

// AnyNear reports whether a point lies within a distance of the segment from a to b.
func (t *Tree) AnyNear(a, b geo.XY, distance float64) bool {
	q := Query{Around: boundOf(a, b), Scale: [2]float64{1, 1}, Limit2: distance * distance}
	t.index.Search(&q, func(first, end int) {
		if slices.ContainsFunc(t.points[first:end], func(p geo.XY) bool { return ToSegment(p, a, b) < distance }) {
			q.Limit2 = 0 // which ends the search
		}
	})
	return q.Limit2 == 0
}

// ToSegment is the distance from p to the segment from a to b.
func ToSegment(p, a, b geo.XY) float64 {
	x, y := p.X-a.X, p.Y-a.Y
	dx, dy := b.X-a.X, b.Y-a.Y
	if dot := x*dx + y*dy; dot > 0 {
		share := min(1, dot/(dx*dx+dy*dy))
		x, y = x-share*dx, y-share*dy
	}
	return math.Sqrt(x*x + y*y)
}
