package search

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// walker finds the pieces of districts. It touches the spots of one group only.
type walker struct {
	*fitted
	group int32
	mark  uint32
	queue []int32
	// work counts the links followed.
	work int
}

// newWalker returns a walker over all spots, for use between rounds.
func (f *fitted) newWalker() *walker {
	clear(f.marks)
	for i := range f.nodes {
		f.nodes[i].group = 0
	}
	return &walker{fitted: f}
}

// ownerOf returns the district of a spot, or depot if it is on no route of this group.
func (w *walker) ownerOf(spot int32) int32 {
	if n := &w.nodes[spot]; n.group == w.group {
		return n.owner
	}
	return depot
}

// flood marks the piece that holds a spot. It stops once it has met so many
// spots with the wanted mark, and reports whether it did.
func (w *walker) flood(from int32, wanted uint32, count int) bool {
	k := w.nodes[from].owner
	w.queue = w.queue[:0]
	reach := func(spot int32) {
		if w.marks[spot] == wanted {
			count--
		}
		w.marks[spot], w.queue = w.mark, append(w.queue, spot)
	}
	reach(from)
	for i := 0; i < len(w.queue) && count != 0; i++ {
		for _, l := range w.mesh.of(w.queue[i]) {
			if l.Land && w.ownerOf(l.To) == k && w.marks[l.To] != w.mark {
				reach(l.To)
			}
		}
		w.work += 20
	}
	return count == 0
}

// strays counts the pieces of district k beyond one on each land mass.
func (w *walker) strays(k int32) (strays int32) {
	w.mark++
	masses := make([]int32, 0, 8)
	for spot := w.tours[k].first; spot != depot; spot = w.nodes[spot].next {
		if w.marks[spot] == w.mark {
			continue
		}
		w.flood(spot, w.mark, -1)
		if slices.Contains(masses, w.mesh.Mass[spot]) {
			strays++
		} else {
			masses = append(masses, w.mesh.Mass[spot])
		}
	}
	return strays
}

// halve grows two parts from the district's ends, the lighter part first, so that
// each is in one piece.
func (f *fitted) halve(k int32) (kept, added route.District, ok bool) {
	stops := f.districts[k].Stops
	if len(stops) < 2 {
		return kept, added, false
	}
	apart := f.in.Apart
	farthest := func(from int32) int32 {
		others := slices.DeleteFunc(slices.Clone(stops), func(s int32) bool { return s == from })
		return slices.MaxFunc(others, func(a, b int32) int { return cmp.Compare(apart(from, a), apart(from, b)) })
	}
	first := farthest(stops[0])
	ends := [2]int32{first, farthest(first)}

	side := map[int32]int{}
	var (
		queues [2][]int32
		sizes  [2]float64
	)
	claim := func(spot int32, s int) {
		if _, claimed := side[spot]; !claimed && f.nodes[spot].owner == k {
			side[spot], queues[s], sizes[s] = s, append(queues[s], spot), sizes[s]+f.in.Spots[spot].Size
		}
	}
	claim(ends[0], 0)
	claim(ends[1], 1)
	for _, seed := range stops {
		for len(queues[0])+len(queues[1]) > 0 {
			s := 0
			if len(queues[0]) == 0 || len(queues[1]) > 0 && sizes[1] < sizes[0] {
				s = 1
			}
			spot := queues[s][0]
			queues[s] = queues[s][1:]
			for _, l := range f.mesh.of(spot) {
				if l.Land {
					claim(l.To, s)
				}
			}
		}
		// A piece that neither part reached goes to the nearer end.
		if apart(seed, ends[0]) < apart(seed, ends[1]) {
			claim(seed, 0)
		} else {
			claim(seed, 1)
		}
		if side[seed] == 0 {
			kept.Stops = append(kept.Stops, seed)
		} else {
			added.Stops = append(added.Stops, seed)
		}
	}
	return kept, added, true
}

// GiveAwayStrays makes the wanted districts of a fitted search whole: all but the
// largest piece on each land mass goes to a district beside it, whether that has room
// or not. A piece that touches no other district's main part stays. It returns the
// share of the districts that were in pieces.
func (s *Search) GiveAwayStrays(wanted func(district int) bool) (split float64) {
	f := s.moves.(*fitted)
	f.isWhole = true
	live := f.live()
	for _, k := range live {
		split += float64(min(f.tours[k].strays, 1)) / float64(len(live))
	}
	stray := make([]bool, len(f.nodes))
	var waiting []int32
	w := f.newWalker()
	for k, d := range f.districts {
		if !wanted(k) {
			continue
		}
		w.mark++
		var pieces [][]int32
		for _, spot := range d.Stops {
			if f.marks[spot] != w.mark {
				w.flood(spot, w.mark, -1)
				pieces = append(pieces, slices.Clone(w.queue))
			}
		}
		slices.SortStableFunc(pieces, func(a, b []int32) int { return len(b) - len(a) })
		for i, piece := range pieces {
			if slices.ContainsFunc(pieces[:i], func(larger []int32) bool { return f.mesh.Mass[larger[0]] == f.mesh.Mass[piece[0]] }) {
				waiting = append(waiting, piece...)
			}
		}
	}
	for _, spot := range waiting {
		stray[spot] = true
	}

	added := make([][]int32, len(f.districts))
	for before := 0; len(waiting) != before; {
		before = len(waiting)
		waiting = slices.DeleteFunc(waiting, func(spot int32) bool {
			best := Link{Border: -1}
			for _, l := range f.mesh.of(spot) {
				if l.Land && !stray[l.To] && !f.isLocked(f.nodes[l.To].owner) && l.Border > best.Border {
					best = l
				}
			}
			if k := f.nodes[best.To].owner; best.Land && k != f.nodes[spot].owner {
				f.nodes[spot].owner, added[k] = k, append(added[k], spot)
			}
			stray[spot] = !best.Land
			return best.Land
		})
	}
	parallel.With(len(f.districts), func() *route.Router { return route.NewRouter(f.in) }, func(r *route.Router, k int) {
		d, stops := &f.districts[k], len(f.districts[k].Stops)
		d.Stops = slices.DeleteFunc(d.Stops, func(spot int32) bool { return f.nodes[spot].owner != int32(k) })
		if len(d.Stops) < stops || len(added[k]) > 0 {
			r.Amend(d, added[k])
		}
	})
	f.reload()
	for k := range f.inherited {
		f.inherited[k] = f.tours[k].strays
	}
	return split
}
