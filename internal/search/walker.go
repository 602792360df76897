package search

import (
	"iter"
	"slices"
)

// walker finds the connected pieces of districts. It touches the units of one group only.
type walker struct {
	of      *assignment
	groupID int32
	// mark is what the current walk leaves on the units that it reaches.
	mark  uint32
	queue []int32
	// steps are counted as a router counts its own.
	steps int
}

// newWalker returns a walker over all units, for use between rounds.
func (a *assignment) newWalker() *walker {
	clear(a.marks)
	for i := range a.member {
		a.member[i].group = 0
	}
	return &walker{of: a}
}

// districtOf returns the district of a unit, or unrouted if it is in none of this group.
func (w *walker) districtOf(unit int32) int32 {
	if m := &w.of.member[unit]; m.group == w.groupID {
		return m.district
	}
	return unrouted
}

func (w *walker) landOf(unit int32) int32 { return w.of.land(w.districtOf(unit)) }

// flood marks the piece that holds a unit, and leaves it in the queue. It ends early once it
// has met so many units with the wanted mark, and returns how many it has not met.
func (w *walker) flood(from int32, wanted uint32, unmet int) int {
	land := w.landOf(from)
	w.queue = w.queue[:0]
	reach := func(unit int32) {
		if w.of.marks[unit] == wanted {
			unmet--
		}
		w.of.marks[unit] = w.mark
		w.queue = append(w.queue, unit)
	}
	reach(from)
	for i := 0; i < len(w.queue) && unmet != 0; i++ {
		for _, l := range w.of.graph.of(w.queue[i]) {
			if l.Joins && w.landOf(l.To) == land && w.of.marks[l.To] != w.mark {
				reach(l.To)
			}
		}
		w.steps += 20
	}
	return unmet
}

// pieces yields each connected piece of a district's units, in space that the next one reuses.
func (w *walker) pieces(units iter.Seq[int32]) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		w.mark++
		for unit := range units {
			if w.of.marks[unit] == w.mark {
				continue
			}
			w.flood(unit, w.mark, -1)
			if !yield(w.queue) {
				return
			}
		}
	}
}

func (w *walker) countFragments(units iter.Seq[int32]) (fragments int32) {
	masses := make([]int32, 0, 8)
	for piece := range w.pieces(units) {
		if mass := w.of.graph.mass[piece[0]]; slices.Contains(masses, mass) {
			fragments++
		} else {
			masses = append(masses, mass)
		}
	}
	return fragments
}

// fragmentStops lists the stops of a district outside its largest piece on each land mass.
func (w *walker) fragmentStops(units iter.Seq[int32]) (stops []int32) {
	var pieces [][]int32
	for piece := range w.pieces(units) {
		pieces = append(pieces, slices.Clone(piece))
	}
	slices.SortStableFunc(pieces, func(a, b []int32) int { return len(b) - len(a) })
	var masses []int32
	for _, piece := range pieces {
		mass := w.of.graph.mass[piece[0]]
		if slices.Contains(masses, mass) {
			stops = append(stops, piece...)
		}
		masses = append(masses, mass)
	}
	return stops
}
