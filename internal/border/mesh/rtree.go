package mesh

import (
	"math"
	"math/bits"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
)

// window is the part of a box within a slanted band, which fits a long
// diagonal border far better than the box alone.
type window struct {
	box
	across   point // the band's unit normal
	from, to float64
}

// windowOf returns a window that holds all within pad of the points.
func windowOf(pad float64, points ...point) window {
	var longest point
	w := window{box: emptyBox, from: math.Inf(1), to: math.Inf(-1)}
	for _, p := range points {
		if d := p.sub(points[0]); d.dot(d) > longest.dot(longest) {
			longest = d
		}
		w.box = w.with(p)
	}
	w.across = longest.unit().left()
	for _, p := range points {
		w.from = min(w.from, p.dot(w.across))
		w.to = max(w.to, p.dot(w.across))
	}
	pad += 1e-6 // metres: more than the rounding of any product above
	return window{w.padded(pad), w.across, w.from - pad, w.to + pad}
}

func (w *window) holds(p point) bool {
	return w.lo.X <= p.X && p.X <= w.hi.X && w.lo.Y <= p.Y && p.Y <= w.hi.Y &&
		w.from <= p.dot(w.across) && p.dot(w.across) <= w.to
}

// inBand reports whether b meets the window's band.
func (w *window) inBand(b *box32) bool {
	x0, y0, x1, y1 := float64(b[0]), float64(b[1]), float64(b[2]), float64(b[3])
	middle := (x0+x1)*w.across.X + (y0+y1)*w.across.Y
	spread := (x1-x0)*math.Abs(w.across.X) + (y1-y0)*math.Abs(w.across.Y)
	return math.Abs(middle-w.from-w.to) <= spread+w.to-w.from
}

// box32 is a box in half the memory: west, south, east and north, rounded outward.
type box32 [4]float32

var emptyBox32 = box32{math.MaxFloat32, math.MaxFloat32, -math.MaxFloat32, -math.MaxFloat32}

func box32Of(b box) box32 {
	const ulp = 0x1p-23
	below := func(x float64) float32 { return float32(x - math.Abs(x)*ulp) }
	return box32{below(b.lo.X), below(b.lo.Y), -below(-b.hi.X), -below(-b.hi.Y)}
}

func (c box32) union(d box32) box32 {
	return box32{min(c[0], d[0]), min(c[1], d[1]), max(c[2], d[2]), max(c[3], d[3])}
}

// meets is 1 or 0. It has no branches, because these would mostly mispredict.
func (c *box32) meets(d *box32) uint {
	return bit(c[0] <= d[2]) & bit(d[0] <= c[2]) & bit(c[1] <= d[3]) & bit(d[1] <= c[3])
}

func bit(set bool) uint {
	if set {
		return 1
	}
	return 0
}

// fanOut makes a group of boxes one cache line.
const fanOut = 4

// rtree is a packed Hilbert R-tree (Kamel and Faloutsos 1993) of items that
// are known by their place in a slice.
type rtree struct {
	// levels holds the items' boxes in groups, then those of the groups, and so
	// on up to a single group.
	levels [][][fanOut]box32
}

// newRTree puts items in the order of the tree, and indexes them there.
func newRTree[Item any](items []Item, boxOf func(Item) box) rtree {
	centres := make([]geo.XY, len(items))
	for i, item := range items {
		b := boxOf(item)
		centres[i] = geo.XY(b.lo.add(b.hi))
	}
	delaunay.Permute(items, delaunay.HilbertOrder(centres))
	var x rtree
	for n := len(items); len(x.levels) == 0 || n > 1; {
		n = max(1, (n+fanOut-1)/fanOut)
		x.levels = append(x.levels, slices.Repeat([][fanOut]box32{{emptyBox32, emptyBox32, emptyBox32, emptyBox32}}, n))
	}
	for k, item := range items {
		x.grow(int32(k), boxOf(item))
	}
	return x
}

// search appends the items whose boxes meet w.
func (x rtree) search(w *window, found []int32) []int32 { return x.searchUpTo(w, found, math.MaxInt) }

// boundedWindow returns the window around the points with the given padding, or with
// less if it would meet more than limit items, and what [rtree.searchUpTo] finds in
// it. That bounds the work where long borders run past many items.
func (x rtree) boundedWindow(pad float64, points []point, limit int, buf []int32) (w window, _ []int32) {
	for range 5 {
		w = windowOf(pad, points...)
		buf = x.searchUpTo(&w, buf[:0], limit)
		if len(buf) < limit {
			break
		}
		pad /= 6
	}
	return w, buf
}

// searchUpTo is search that may stop once found is as long as the limit.
func (x rtree) searchUpTo(w *window, found []int32, limit int) []int32 {
	type group struct{ level, k int32 }
	var stack [16 * fanOut]group
	stack[0] = group{int32(len(x.levels) - 1), 0}
	bounds := box32Of(w.box)
	for n := 1; n > 0 && len(found) < limit; {
		n--
		g := stack[n]
		boxes := &x.levels[g.level][g.k]
		hits := bounds.meets(&boxes[0]) | bounds.meets(&boxes[1])<<1 |
			bounds.meets(&boxes[2])<<2 | bounds.meets(&boxes[3])<<3
		for ; hits != 0; hits &= hits - 1 {
			switch k := int32(bits.TrailingZeros(hits)); {
			case !w.inBand(&boxes[k]):
			case g.level == 0:
				found = append(found, g.k*fanOut+k)
			default:
				stack[n] = group{g.level - 1, g.k*fanOut + k}
				n++
			}
		}
	}
	return found
}

// grow widens an item's box to hold b.
func (x rtree) grow(item int32, b box) {
	wanted := box32Of(b)
	for _, level := range x.levels {
		c := &level[item/fanOut][item%fanOut]
		if c.union(wanted) == *c {
			return
		}
		*c = c.union(wanted)
		item /= fanOut
	}
}
