// Package nearby finds what is near a place, among points or anything else with
// a bounding box. Its answers are exact for items in any order, and quick for
// items in the order of a Hilbert curve.
package nearby

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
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

// leafSize is the items in a leaf. Fewer take more memory, and more take longer to scan.
const leafSize = 16

// Index is a packed R-tree: a complete binary tree of bounding boxes, whose leaves
// hold consecutive items. It is safe for concurrent use.
type Index struct {
	items int
	// bounds[1] is the root, the children of i are 2i and 2i+1, and the second half are the leaves.
	bounds []orb.Bound
}

// NewIndex indexes the items from 0 to n-1, given the box around those from first up to end.
func NewIndex(n int, bound func(first, end int) orb.Bound) Index {
	leaves := 1
	for leaves*leafSize < n {
		leaves *= 2
	}
	// A box without items is inside out, and so infinitely far from everything.
	inf := math.Inf(1)
	bounds := slices.Repeat([]orb.Bound{{Min: orb.Point{inf, inf}, Max: orb.Point{-inf, -inf}}}, 2*leaves)
	for first := 0; first < n; first += leafSize {
		bounds[leaves+first/leafSize] = bound(first, min(first+leafSize, n))
	}
	for node := leaves - 1; node > 0; node-- {
		for axis := range 2 { // orb's Union is many times slower
			bounds[node].Min[axis] = min(bounds[2*node].Min[axis], bounds[2*node+1].Min[axis])
			bounds[node].Max[axis] = max(bounds[2*node].Max[axis], bounds[2*node+1].Max[axis])
		}
	}
	return Index{n, bounds}
}

// Bound returns the box around all items.
func (x *Index) Bound() orb.Bound { return x.bounds[1] }

// Query asks for the items near a box.
type Query struct {
	Around orb.Bound
	// Scale is the length of one unit of each coordinate, such as the metres in a degree.
	Scale [2]float64
	// Limit2 is the squared distance from which items are not wanted. It may be lowered during a search.
	Limit2 float64
}

// distance2 returns the squared distance to a box.
func (q *Query) distance2(b *orb.Bound) float64 {
	dx := gap(q.Around.Min[0]-b.Max[0], b.Min[0]-q.Around.Max[0]) * q.Scale[0]
	dy := gap(q.Around.Min[1]-b.Max[1], b.Min[1]-q.Around.Max[1]) * q.Scale[1]
	return dx*dx + dy*dy
}

// gap is max(a, b, 0) where at most one is positive, without the cost of max's care for NaN.
func gap(a, b float64) float64 {
	if a > 0 {
		return a
	}
	if b > 0 {
		return b
	}
	return 0
}

// Search calls visit with the items, from first up to end, of each leaf whose box
// is within the query's limit. Of two branches it takes the nearer first.
func (x *Index) Search(q *Query, visit func(first, end int)) { x.search(1, q, visit) }

func (x *Index) search(node int, q *Query, visit func(first, end int)) {
	if leaves := len(x.bounds) / 2; node >= leaves {
		first := (node - leaves) * leafSize
		visit(first, min(first+leafSize, x.items))
		return
	}
	near, far := 2*node, 2*node+1
	toNear, toFar := q.distance2(&x.bounds[near]), q.distance2(&x.bounds[far])
	if toFar < toNear {
		near, far = far, near
		toNear, toFar = toFar, toNear
	}
	if toNear < q.Limit2 {
		x.search(near, q, visit)
	}
	if toFar < q.Limit2 {
		x.search(far, q, visit)
	}
}
