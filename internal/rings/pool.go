package rings

import (
	"math"
	"slices"
	"sort"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// index holds an instance's stops in the two orders that cutting needs.
type index struct {
	in        *route.Instance
	outsideIn []int32
	clockwise []int32
	place     []int32 // of each stop in clockwise
	free      []gap   // where a radial may run, clockwise
}

// gap is a range of angles that is clear of every stop, with the number of
// stops that come before it.
type gap struct {
	from, to float64
	before   int
}

func newIndex(in *route.Instance) *index {
	n := len(in.Stops)
	x := &index{in: in, outsideIn: make([]int32, n), place: make([]int32, n)}
	for i := range x.outsideIn {
		x.outsideIn[i] = int32(i)
	}
	x.clockwise = slices.Clone(x.outsideIn)
	parallel.Do(
		func() { slices.SortFunc(x.outsideIn, in.Outermost) },
		func() { slices.SortFunc(x.clockwise, clockwiseOrder(in)) },
	)

	blockedFrom := make([]float64, n+1)
	blockedFrom[n] = sector.Turn
	for k, stop := range slices.Backward(x.clockwise) {
		p := in.Polar[stop]
		x.place[stop] = int32(k)
		blockedFrom[k] = min(blockedFrom[k+1], p.Theta-sector.Clearance/p.Rho)
	}
	x.free = append(x.free, gap{0, max(0, blockedFrom[0]), 0})
	blockedTo := 0.0
	for k, stop := range x.clockwise {
		p := in.Polar[stop]
		blockedTo = max(blockedTo, p.Theta+sector.Clearance/p.Rho)
		if blockedTo < blockedFrom[k+1] || k == n-1 {
			x.free = append(x.free, gap{min(blockedTo, sector.Turn), blockedFrom[k+1], k + 1})
		}
	}
	return x
}

// radial is a place to cut, with the number of stops that come before it.
type radial struct {
	angle  float64
	before int
}

// radialNear returns the place to cut that is nearest the angle. It keeps to the
// middle half of its gap, so that customers are plainly on one side.
func (x *index) radialNear(angle float64) radial {
	g := x.gapNear(angle)
	margin := min((g.to-g.from)/4, maxMargin)
	return radial{min(max(angle, g.from+margin), g.to-margin), g.before}
}

// maxMargin, in radians, is 10 m at 10 km.
const maxMargin = 1e-3

func (x *index) gapNear(angle float64) gap {
	k := sort.Search(len(x.free)-1, func(k int) bool { return x.free[k].to >= angle })
	if k > 0 && angle-x.free[k-1].to < x.free[k].from-angle {
		k--
	}
	return x.free[k]
}

// pool is the stops that no district has taken yet. It is a tournament tree over
// their clockwise order, which yields the outermost of any range of angles.
type pool struct {
	*index
	// tree[1] is the root and the leaves start at len(clockwise). A node holds
	// the best place in outsideIn below it.
	tree []int32
	// head is the place in outsideIn before which all stops are taken.
	head int
}

const taken = math.MaxInt32

func newPool(x *index) *pool {
	n := len(x.clockwise)
	p := &pool{index: x, tree: make([]int32, 2*n)}
	for rank, stop := range x.outsideIn {
		p.tree[n+int(x.place[stop])] = int32(rank)
	}
	for i := n - 1; i > 0; i-- {
		p.tree[i] = min(p.tree[2*i], p.tree[2*i+1])
	}
	return p
}

func (p *pool) leaf(stop int32) int { return len(p.clockwise) + int(p.place[stop]) }

func (p *pool) take(stop int32) {
	i := p.leaf(stop)
	rank := p.tree[i]
	p.tree[i] = taken
	for i /= 2; i > 0 && p.tree[i] == rank; i /= 2 {
		p.tree[i] = min(p.tree[2*i], p.tree[2*i+1])
	}
}

// all yields the stops left, from the outside in.
func (p *pool) all(yield func(int32) bool) {
	for p.head < len(p.outsideIn) && p.tree[p.leaf(p.outsideIn[p.head])] == taken {
		p.head++
	}
	for _, stop := range p.outsideIn[p.head:] {
		if p.tree[p.leaf(stop)] != taken && !yield(stop) {
			return
		}
	}
}

// between yields the stops left between two radials, from the outside in.
func (p *pool) between(from, to radial) func(yield func(int32) bool) {
	return func(yield func(int32) bool) {
		n := len(p.clockwise)
		// Subtrees still to be read, the one with the outermost stop last.
		var space [128]int32
		open := space[:0]
		push := func(node int) {
			if rank := p.tree[node]; rank != taken {
				open = append(open, int32(node))
				i := len(open) - 1
				for ; i > 0 && p.tree[open[i-1]] < rank; i-- {
					open[i] = open[i-1]
				}
				open[i] = int32(node)
			}
		}
		for lo, hi := n+from.before, n+to.before; lo < hi; lo, hi = (lo+1)/2, hi/2 {
			if lo%2 == 1 {
				push(lo)
			}
			if hi%2 == 1 {
				push(hi - 1)
			}
		}
		for len(open) > 0 {
			node := int(open[len(open)-1])
			open = open[:len(open)-1]
			for node < n {
				node *= 2
				if p.tree[node+1] < p.tree[node] {
					node++
				}
				push(node ^ 1)
			}
			if !yield(p.clockwise[node-n]) {
				return
			}
		}
	}
}
