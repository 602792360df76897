package density

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
)

// square has its south-west corner at x, y and sides of 2^level.
type square struct {
	x, y  uint32
	level uint8
}

func (s square) side() uint32 { return 1 << s.level }

// distance2 is the square of the distance to p.
func (s square) distance2(p geo.XY) float64 {
	dx := max(0, float64(s.x)-p.X, p.X-float64(s.x+s.side()))
	dy := max(0, float64(s.y)-p.Y, p.Y-float64(s.y+s.side()))
	return dx*dx + dy*dy
}

// node is a square of the tree. A leaf with land is a cell.
type node struct {
	square
	// children is the first of four: south-west, south-east, north-west and
	// north-east. It is 0 in a leaf.
	children int32
	// dense marks a node that was split for its points, not just for its size.
	dense         bool
	land, density float64 // in km² and per km²
}

// childToward returns the child on p's side of the node's centre.
func (n *node) childToward(p geo.XY) int32 {
	child, half := n.children, n.side()/2
	if p.X >= float64(n.x+half) {
		child++
	}
	if p.Y >= float64(n.y+half) {
		child += 2
	}
	return child
}

// tree is a quadtree. The root comes first, and children after their parent.
type tree struct{ nodes []node }

// leafAt returns the cell that holds p, or else the nearest one.
func (t *tree) leafAt(p geo.XY) int32 {
	i := int32(0)
	for t.nodes[i].children != 0 {
		i = t.nodes[i].childToward(p)
	}
	if t.nodes[i].land > 0 {
		return i
	}
	nearest, least := int32(0), math.Inf(1)
	var search func(i int32)
	search = func(i int32) {
		n := &t.nodes[i]
		switch d := n.distance2(p); {
		case n.land == 0 || !(d < least):
		case n.children == 0:
			nearest, least = i, d
		default:
			first := n.childToward(p) - n.children
			for k := range int32(4) {
				search(n.children + (first ^ k))
			}
		}
	}
	search(0)
	return nearest
}

type builder struct {
	tree
	*frame
	occupied  occupancy
	threshold int // the occupied cells around a square above which it is split
	cellsLeft int // the cells that may still be made
}

// build makes the tree and reports whether there was room for it.
func (b *builder) build(land outline) bool {
	b.nodes = []node{{square: square{level: b.root}}}
	b.grow(0, land)
	return b.cellsLeft >= 0
}

// minLandShare is the share of a square below which an area is the rounding error
// of the rings that run along its sides: about fifty times that of one product.
const minLandShare = 1e-14

// grow splits node i while it is large or dense, given the land in its square.
func (b *builder) grow(i int32, land outline) {
	s := b.nodes[i].square
	area, y := land.measure(geo.XY{X: float64(s.x), Y: float64(s.y)})
	if area <= minLandShare*float64(s.side())*float64(s.side()) || b.cellsLeft < 0 {
		return
	}
	large, dense := s.level > b.coarsest, false
	if s.level > 0 {
		cells, points := b.occupied.aroundSquare(s)
		dense = cells > b.threshold || large && points > b.threshold
	}
	if !large && !dense {
		b.nodes[i].land = area * b.km2(y)
		b.cellsLeft--
		return
	}

	first, half := int32(len(b.nodes)), s.side()/2
	b.nodes[i].children, b.nodes[i].dense = first, dense
	for k := range uint32(4) {
		b.nodes = append(b.nodes, node{square: square{s.x + k%2*half, s.y + k/2*half, s.level - 1}})
	}
	var parts [4]outline
	south, north := land.cut(alongY, float64(s.y+half))
	parts[0], parts[1] = south.cut(alongX, float64(s.x+half))
	parts[2], parts[3] = north.cut(alongX, float64(s.x+half))
	for k, part := range parts {
		b.grow(first+int32(k), part)
		b.nodes[i].land += b.nodes[first+int32(k)].land
	}
}
