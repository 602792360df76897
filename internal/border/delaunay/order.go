package delaunay

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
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
	// Plain integers sort several times faster than pairs, so an index takes the place
	// of its key's lowest bits. The few ties that this makes are settled afterwards.
	keyOf := func(p geo.XY) uint64 {
		return nearby.HilbertKey(uint32((p.X-lo.X)/side*math.MaxUint32), uint32((p.Y-lo.Y)/side*math.MaxUint32))
	}
	indexMask := uint64(1)<<bits.Len(uint(len(points))) - 1
	keys := make([]uint64, len(points))
	parallel.Each(len(keys), func(i int) { keys[i] = keyOf(points[i])&^indexMask | uint64(i) })
	slices.Sort(keys)

	order := make([]int32, len(keys))
	tieStart := 0
	for k, key := range keys {
		order[k] = int32(key & indexMask)
		if k+1 < len(keys) && keys[k+1]^key <= indexMask {
			continue
		}
		slices.SortFunc(order[tieStart:k+1], func(i, j int32) int {
			p, q := points[i], points[j]
			if p == q {
				return cmp.Compare(i, j)
			}
			return cmp.Or(cmp.Compare(keyOf(p), keyOf(q)), cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y))
		})
		tieStart = k + 1
	}
	return order
}

// Permute moves items[order[k]] to place k, without a second slice. It uses up order.
func Permute[Item any](items []Item, order []int32) {
	for start := range order { // follow each cycle
		k := start
		for int(order[k]) != start {
			next := int(order[k])
			items[k], items[next] = items[next], items[k]
			order[k] = int32(k)
			k = next
		}
		order[k] = int32(k)
	}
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
