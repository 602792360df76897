package density

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// occupancy lists the smallest cells that hold a point, in Z (Morton) order, where
// every square of the tree is one run.
type occupancy struct {
	keys []uint64
	// before counts the points in the cells before each one, and then in all.
	before []int32
}

func (f *frame) occupancyOf(points []geo.LonLat) occupancy {
	last := math.Ldexp(1, int(f.root)) - 1
	keys := make([]uint64, len(points))
	parallel.Each(len(points), func(i int) {
		at := f.xy(points[i])
		keys[i] = interleave(uint32(min(max(at.X, 0), last)), uint32(min(max(at.Y, 0), last)))
	})
	slices.Sort(keys)
	before := make([]int32, 0, len(keys)+1)
	for i, key := range keys {
		if i == 0 || key != keys[i-1] {
			before = append(before, int32(i))
		}
	}
	return occupancy{slices.Compact(keys), append(before, int32(len(points)))}
}

// in counts the occupied cells and the points in a square.
func (s occupancy) in(sq square) (cells, points int) {
	first := interleave(sq.x, sq.y)
	from, _ := slices.BinarySearch(s.keys, first)
	n, _ := slices.BinarySearch(s.keys[from:], first+1<<(2*sq.level))
	return n, int(s.before[from+n] - s.before[from])
}

// aroundSquare counts the occupied cells and the points in a square and its eight
// neighbours, so that cells shrink on the way to a town. A square that holds
// over a quarter of them counts for more, so that a lone village shows.
func (s occupancy) aroundSquare(sq square) (cells, points int) {
	side := sq.side()
	for y := sq.y - min(sq.y, side); y <= sq.y+side; y += side {
		for x := sq.x - min(sq.x, side); x <= sq.x+side; x += side {
			n, rows := s.in(square{x, y, sq.level})
			cells += n
			points += rows
		}
	}
	n, rows := s.in(sq)
	return max(cells, 4*n), max(points, 4*rows)
}

var interleaveMasks = [...]uint64{
	0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
	0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff,
}

// interleave interleaves the bits of x and y.
func interleave(x, y uint32) uint64 {
	a, b := uint64(x), uint64(y)
	for i := 4; i >= 0; i-- {
		a = (a | a<<(1<<i)) & interleaveMasks[i]
		b = (b | b<<(1<<i)) & interleaveMasks[i]
	}
	return a | b<<1
}

func deinterleave(key uint64) (x, y uint32) {
	a, b := key&interleaveMasks[0], key>>1&interleaveMasks[0]
	for i, mask := range interleaveMasks[1:] {
		a, b = (a|a>>(1<<i))&mask, (b|b>>(1<<i))&mask
	}
	return uint32(a), uint32(b)
}
