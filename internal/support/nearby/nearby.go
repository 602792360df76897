// Package nearby orders points along a Hilbert curve and searches points that
// are in that order.
package nearby

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
)

// HilbertKey is the place of cell (x, y) along a Hilbert curve.
func HilbertKey(x, y uint32) (key uint64) {
	for bit := 31; bit >= 0; bit-- {
		right, up := x>>bit&1, y>>bit&1
		key = key<<2 | uint64(3*right^up)
		// Turn the quadrant to match the whole, with masks because branches would mispredict.
		mirror, swap := -(right &^ up), (x^y)&(up-1)
		x, y = x^mirror^swap, y^mirror^swap
	}
	return key
}

const leafSize = 8

// Tree is a binary tree of boxes over runs of points. It is right for points in
// any order, and quick for points along a curve.
type Tree struct {
	points []geo.XY
	// boxes[1] is the root, and the second half are the leaves.
	boxes []box
}

type box struct{ lo, hi geo.XY }

func (b box) union(c box) box {
	return box{geo.XY{X: min(b.lo.X, c.lo.X), Y: min(b.lo.Y, c.lo.Y)}, geo.XY{X: max(b.hi.X, c.hi.X), Y: max(b.hi.Y, c.hi.Y)}}
}

// gap2 is the square of the distance between two boxes.
func (b box) gap2(c box) (sum float64) {
	for _, d := range [4]float64{b.lo.X - c.hi.X, c.lo.X - b.hi.X, b.lo.Y - c.hi.Y, c.lo.Y - b.hi.Y} {
		if d > 0 {
			sum += d * d
		}
	}
	return sum
}

// NewTree indexes the points, which it keeps.
func NewTree(points []geo.XY) *Tree {
	leaves := 1
	for leaves*leafSize < len(points) {
		leaves *= 2
	}
	t, far := &Tree{points, make([]box, 2*leaves)}, math.Inf(1)
	for node := 2*leaves - 1; node > 0; node-- {
		if node < leaves {
			t.boxes[node] = t.boxes[2*node].union(t.boxes[2*node+1])
			continue
		}
		t.boxes[node] = box{geo.XY{X: far, Y: far}, geo.XY{X: -far, Y: -far}}
		for i, end := t.run(node); i < end; i++ {
			t.boxes[node] = t.boxes[node].union(box{points[i], points[i]})
		}
	}
	return t
}

// run returns the range of points in a leaf.
func (t *Tree) run(leaf int) (from, to int) {
	from = (leaf - len(t.boxes)/2) * leafSize
	return from, min(from+leafSize, len(t.points))
}

// visit calls see for each point below a node whose leaf is nearer the box than
// the root of *limit2, which see may lower.
func (t *Tree) visit(node int, around box, limit2 *float64, see func(i int)) {
	switch {
	case t.boxes[node].gap2(around) >= *limit2:
	case node < len(t.boxes)/2:
		t.visit(2*node, around, limit2, see)
		t.visit(2*node+1, around, limit2, see)
	default:
		for i, end := t.run(node); i < end; i++ {
			see(i)
		}
	}
}

// Nearest returns the distances from point i to the nearest two others. One that
// does not exist is at +Inf.
func (t *Tree) Nearest(i int) (first, second float64) {
	p := t.points[i]
	first, second = math.Inf(1), math.Inf(1)
	see := func(j int) {
		q := t.points[j]
		if d := (p.X-q.X)*(p.X-q.X) + (p.Y-q.Y)*(p.Y-q.Y); d < second && j != i {
			first, second = min(first, d), max(first, d)
		}
	}
	// Outward from its own leaf, so that the limit is tight from the start.
	node := len(t.boxes)/2 + i/leafSize
	for t.visit(node, box{p, p}, &second, see); node > 1; node /= 2 {
		t.visit(node^1, box{p, p}, &second, see)
	}
	return math.Sqrt(first), math.Sqrt(second)
}

// AnyNear reports whether a point lies within a distance of the segment from a to b.
func (t *Tree) AnyNear(a, b geo.XY, distance float64) bool {
	limit2 := distance * distance
	t.visit(1, box{a, a}.union(box{b, b}), &limit2, func(i int) {
		if limit2 > 0 && ToSegment(t.points[i], a, b) < distance {
			limit2 = 0
		}
	})
	return limit2 == 0
}

// ToSegment is the distance from p to the segment from a to b.
func ToSegment(p, a, b geo.XY) float64 {
	x, y, dx, dy := p.X-a.X, p.Y-a.Y, b.X-a.X, b.Y-a.Y
	if along := x*dx + y*dy; along > 0 {
		along = min(1, along/(dx*dx+dy*dy))
		x, y = x-along*dx, y-along*dy
	}
	return math.Sqrt(x*x + y*y)
}
