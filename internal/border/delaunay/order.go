package delaunay

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
)

// HilbertOrder returns the indices of points along a Hilbert curve, so that
// points near in the order are near in the plane. Equal points follow each other.
func HilbertOrder(points []geo.XY) []int32 {
	lo, side := geo.XY{X: math.Inf(1), Y: math.Inf(1)}, math.SmallestNonzeroFloat64
	for _, p := range points {
		lo = geo.XY{X: min(lo.X, p.X), Y: min(lo.Y, p.Y)}
	}
	for _, p := range points {
		side = max(side, p.X-lo.X, p.Y-lo.Y)
	}
	type keyed struct {
		key   uint64
		index int32
	}
	keys := make([]keyed, len(points))
	for i, p := range points {
		x, y := (p.X-lo.X)/side*math.MaxUint32, (p.Y-lo.Y)/side*math.MaxUint32
		keys[i] = keyed{nearby.HilbertKey(uint32(x), uint32(y)), int32(i)}
	}
	slices.SortFunc(keys, func(a, b keyed) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		p, q := points[a.index], points[b.index]
		return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y), cmp.Compare(a.index, b.index))
	})
	order := make([]int32, len(keys))
	for i, k := range keys {
		order[i] = k.index
	}
	return order
}

// duplicate is a point at the same position as an earlier one.
type duplicate struct{ repeat, first int32 }

// insertionOrder deals the distinct points into rounds of growing size, each
// in Hilbert order: random enough to bound the flips, and local enough to keep
// the walks short.
func insertionOrder(points []geo.XY) (order []int32, repeats []duplicate) {
	const growthBits = 3 // each round is eight times the one before
	var rounds [64/growthBits + 1][]int32
	random := rand.NewPCG(1, 1)
	first := int32(None)
	for _, i := range HilbertOrder(points) {
		if first != None && points[i] == points[first] {
			repeats = append(repeats, duplicate{i, first})
			continue
		}
		first = i
		round := bits.LeadingZeros64(random.Uint64()) / growthBits
		rounds[round] = append(rounds[round], i)
	}
	slices.Reverse(rounds[:])
	return slices.Concat(rounds[:]...), repeats
}
