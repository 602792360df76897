package overlay

import "math/bits"

// segment holds the numbers of two vertices.
type segment [2]int32

// quadtree lists in each leaf the segments that pass within its margin of it.
// Going by the segment and not by its bounding box keeps a few long diagonals
// from slowing down a detailed coast.
type quadtree struct {
	vertices []point
	segments []segment
	margin   int64
	root     cell
	nodes    []node
	listed   []int32
}

// node is a leaf's stretch of quadtree.listed or, with a count of inner, the
// place of four children in quadtree.nodes.
type node struct{ first, count int32 }

const (
	inner = -1
	// leafSize balances the depth of the tree against the pairs in a leaf.
	leafSize = 16
	// A tree lists a segment maxCopies times on average, or has up to maxListed
	// entries if that is more. Maps need two copies; random edges would need n.
	maxCopies, maxListed = 32, 4 << 20
)

// cell is a node and its square, which excludes its east and north sides.
type cell struct {
	node   int32
	corner point
	size   int64
}

func (c cell) holds(p point) bool {
	return uint64(p.x-c.corner.x) < uint64(c.size) && uint64(p.y-c.corner.y) < uint64(c.size)
}

func (c cell) centre() point { return point{c.corner.x + c.size/2, c.corner.y + c.size/2} }

// quarter returns the south-west, south-east, north-west or north-east child.
func (c cell) quarter(first int32, i int64) cell {
	half := c.size >> 1
	return cell{first + int32(i), point{c.corner.x + i&1*half, c.corner.y + i>>1*half}, half}
}

func newQuadtree(vertices []point, segments []segment, margin int64) *quadtree {
	t := &quadtree{vertices: vertices, segments: segments, margin: margin, nodes: make([]node, 1, 1+len(segments)/3)}
	if len(segments) == 0 {
		return t
	}
	t.listed = make([]int32, 0, len(segments)*3/2)
	all := make([]int32, len(segments))
	lo, hi := t.ends(0)
	for i := range all {
		all[i] = int32(i)
		b := boxOf(t.ends(int32(i)))
		lo, hi = boxOf(lo, b.lo).lo, boxOf(hi, b.hi).hi
	}
	t.root.corner = lo.minus(point{margin, margin})
	t.root.size = 1 << bits.Len64(uint64(max(hi.x-lo.x, hi.y-lo.y)+2*margin))
	copies := max(maxCopies, maxListed/float64(len(all)))
	t.build(t.root, all, copies, make([][4][]int32, bits.Len64(uint64(t.root.size))))
	return t
}

func (t *quadtree) ends(s int32) (a, b point) {
	return t.vertices[t.segments[s][0]], t.vertices[t.segments[s][1]]
}

// build makes the tree under c, listing a segment at most copies times on
// average. Each level has its own lists in scratch.
func (t *quadtree) build(c cell, segments []int32, copies float64, scratch [][4][]int32) {
	// In a cell only a few margins wide, the quarters would all list the same segments.
	if len(segments) > leafSize && c.size > 8*t.margin {
		parts := &scratch[0]
		t.partition(c, segments, parts)
		copies *= float64(len(segments)) / float64(max(1, len(parts[0])+len(parts[1])+len(parts[2])+len(parts[3])))
		// Splitting a bundle of long parallel segments would go on without end.
		fullest := max(len(parts[0]), len(parts[1]), len(parts[2]), len(parts[3]))
		if copies >= 1 && (4*fullest <= 3*len(segments) || t.holdsTwoVertices(c, segments)) {
			first := int32(len(t.nodes))
			t.nodes[c.node] = node{first, inner}
			t.nodes = append(t.nodes, make([]node, 4)...)
			for i := range int64(4) {
				t.build(c.quarter(first, i), parts[i], copies, scratch[1:])
			}
			return
		}
	}
	t.nodes[c.node] = node{int32(len(t.listed)), int32(len(segments))}
	t.listed = append(t.listed, segments...)
}

// partition sorts segments into the quarters of c.
func (t *quadtree) partition(c cell, segments []int32, parts *[4][]int32) {
	for i := range parts {
		parts[i] = parts[i][:0]
	}
	mid := c.centre()
	for _, s := range segments {
		a, b := t.ends(s)
		span := boxOf(a, b)
		// Each is 0 for the west or south half, and 1 for the other.
		x0, x1 := 1+(span.lo.x-t.margin-mid.x-1)>>63, 1+(span.hi.x+t.margin-mid.x)>>63
		y0, y1 := 1+(span.lo.y-t.margin-mid.y-1)>>63, 1+(span.hi.y+t.margin-mid.y)>>63
		if x0 == x1 && y0 == y1 {
			parts[x0+2*y0] = append(parts[x0+2*y0], s)
			continue
		}
		for i := range int64(4) {
			if t.reaches(a, b, c.quarter(0, i)) {
				parts[i] = append(parts[i], s)
			}
		}
	}
}

func (t *quadtree) reaches(a, b point, c cell) bool {
	return passesNear(a, b, c.centre(), c.size/2+t.margin)
}

func (t *quadtree) holdsTwoVertices(c cell, segments []int32) bool {
	var first *point
	for _, s := range segments {
		for _, v := range t.segments[s] {
			switch p := &t.vertices[v]; {
			case !c.holds(*p):
			case first == nil:
				first = p
			case *first != *p:
				return true
			}
		}
	}
	return false
}

func (t *quadtree) list(n int32) []int32 {
	return t.listed[t.nodes[n].first:][:t.nodes[n].count]
}

// leaf returns the leaf that holds p, which is in the root.
func (t *quadtree) leaf(p point) cell {
	offset, level, n := p.minus(t.root.corner), bits.TrailingZeros64(uint64(t.root.size)), int32(0)
	for t.nodes[n].count == inner {
		level--
		n = t.nodes[n].first + int32(offset.x>>(level&63)&1|offset.y>>(level&63)&1<<1)
	}
	size := int64(1) << level
	return cell{n, point{p.x - offset.x&(size-1), p.y - offset.y&(size-1)}, size}
}

// around returns segments, among them all that pass within the margin of p.
func (t *quadtree) around(p point) []int32 {
	if !t.root.holds(p) {
		return nil
	}
	return t.list(t.leaf(p).node)
}

// leaves visits the leaves under c, each after those to its west.
func (t *quadtree) leaves(c cell, visit func(cell)) {
	n := t.nodes[c.node]
	if n.count != inner {
		visit(c)
		return
	}
	for i := range int64(4) {
		t.leaves(c.quarter(n.first, i), visit)
	}
}

// touches reports whether ab touches a segment under c that passes the filter.
func (t *quadtree) touches(c cell, a, b point, filter func(s int32) bool) bool {
	n := t.nodes[c.node]
	if n.count == 0 || !t.reaches(a, b, c) {
		return false
	}
	if n.count == inner {
		for i := range int64(4) {
			if t.touches(c.quarter(n.first, i), a, b, filter) {
				return true
			}
		}
		return false
	}
	for _, s := range t.list(c.node) {
		if p, q := t.ends(s); touch(a, b, p, q) && filter(s) {
			return true
		}
	}
	return false
}

// enclosing returns the smallest cell that holds both a and b, or else the root.
func (t *quadtree) enclosing(a, b point) cell {
	c := t.root
	for t.nodes[c.node].count == inner {
		mid := c.centre()
		child := c.quarter(t.nodes[c.node].first, 1+(a.x-mid.x)>>63+2*(1+(a.y-mid.y)>>63))
		if !child.holds(a) || !child.holds(b) {
			break
		}
		c = child
	}
	return c
}
