package density

import (
	"math"
	"slices"
)

const (
	// conductance is the share of a difference in density that crosses a side
	// in one sweep. It is small so that the order of the sides leaves no trace.
	conductance = 0.125
	// A sweep there and back adds 0.4 of a side squared to the kernel's
	// variance. So the bandwidth is 1.3 sides, and a cell that is split only
	// for the map has its steps smoothed over one of the new sides.
	bandwidthSweeps, stepSweeps = 4, 3
	// background is the number of customers spread evenly over all land, which
	// keeps δ above 0 where there are none.
	background = 0.5
)

// smooth sets each cell's density from the counts of points in the leaves.
//
// It starts on the squares that the points call for, whose sizes are the local
// bandwidth, and then halves the larger ones a level at a time down to coarsest.
func (t *tree) smooth(counts []float64, coarsest uint8) {
	for i := range slices.Backward(t.nodes) {
		n := &t.nodes[i]
		if n.children != 0 {
			for _, count := range counts[n.children : n.children+4] {
				counts[i] += count
			}
		}
		if n.land > 0 {
			n.density = counts[i] / n.land
		}
	}
	root := t.nodes[0]
	t.diffuse(t.sides(root.level, true), bandwidthSweeps)
	for level := root.level; level > coarsest; level-- {
		for _, n := range t.nodes {
			if n.level == level && n.children != 0 && !n.dense {
				for k := range int32(4) {
					t.nodes[n.children+k].density = n.density
				}
			}
		}
		t.diffuse(t.sides(level-1, false), stepSweeps)
	}
	share := background / counts[0]
	for i := range t.nodes {
		n := &t.nodes[i]
		n.density += share * (root.density - n.density)
	}
}

// side joins two squares. flow is the land whose customers they exchange.
type side struct {
	a, b int32
	flow float64
}

// diffuse moves customers across each side in turn. Every exchange keeps their
// number, and leaves an even density even.
func (t *tree) diffuse(sides []side, sweeps int) {
	exchange := func(s side) {
		a, b := &t.nodes[s.a], &t.nodes[s.b]
		moved := s.flow * (a.density - b.density)
		a.density -= moved / a.land
		b.density += moved / b.land
	}
	for range sweeps {
		for _, s := range sides {
			exchange(s)
		}
		for _, s := range slices.Backward(sides) {
			exchange(s)
		}
	}
}

// sides lists where squares with land meet, when those above the given level
// and the dense ones are split. Unless all is set, it keeps to the sides of
// squares that have just been made by halving a large one.
func (t *tree) sides(level uint8, all bool) []side {
	w := sideFinder{tree: t, level: level, all: all}
	w.within(0)
	return w.found
}

// sideFinder is the state of [tree.sides].
type sideFinder struct {
	*tree
	level uint8
	all   bool
	found []side
}

func (w *sideFinder) split(n *node) bool { return n.children != 0 && (n.dense || n.level > w.level) }

// within finds the sides inside square i.
func (w *sideFinder) within(i int32) {
	n := &w.nodes[i]
	if !w.split(n) {
		return
	}
	for k := range int32(4) {
		w.within(n.children + k)
	}
	const east, north = 1, 2 // from one child to the next
	w.between(n.children, n.children+east, east, !n.dense)
	w.between(n.children+north, n.children+north+east, east, !n.dense)
	w.between(n.children, n.children+north, north, !n.dense)
	w.between(n.children+east, n.children+east+north, north, !n.dense)
}

// between finds the sides where square i meets square j, which lies one step
// east or north of it. halved says that either came from a square that was
// split for its size alone.
func (w *sideFinder) between(i, j, step int32, halved bool) {
	a, b := &w.nodes[i], &w.nodes[j]
	switch {
	case a.land == 0 || b.land == 0:
	case w.split(a) || w.split(b):
		for _, along := range [2]int32{0, 3 - step} {
			i, j, halved := i, j, halved
			if w.split(a) {
				i, halved = a.children+along+step, halved || !a.dense
			}
			if w.split(b) {
				j, halved = b.children+along, halved || !b.dense
			}
			w.between(i, j, step, halved)
		}
	case w.all || halved:
		// The land of the fuller square, at the size of the smaller.
		small := int(min(a.level, b.level))
		land := max(math.Ldexp(a.land, 2*(small-int(a.level))), math.Ldexp(b.land, 2*(small-int(b.level))))
		// An implicit step, so that a sliver of land settles and never overshoots.
		w.found = append(w.found, side{i, j, 1 / (1/(conductance*land) + 1/a.land + 1/b.land)})
	}
}
