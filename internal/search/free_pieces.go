package search

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// walker finds the connected pieces of districts. It touches the stops of one group only.
type walker struct {
	*free
	groupID int32
	// mark is what the current walk leaves on the stops that it reaches.
	mark  uint32
	queue []int32
	// work is counted as a router counts its own.
	work int
}

// newWalker returns a walker over all stops, for use between rounds.
func (f *free) newWalker() *walker {
	clear(f.marks)
	for i := range f.member {
		f.member[i].group = 0
	}
	return &walker{free: f}
}

// districtOf returns the district of a stop, or unrouted if it is on no route of this group.
func (w *walker) districtOf(stop int32) int32 {
	if m := &w.member[stop]; m.group == w.groupID {
		return m.district
	}
	return unrouted
}

// flood marks the piece that holds a stop, and leaves it in the queue. It ends early once it
// has met so many stops with the wanted mark, and returns how many it has not met.
func (w *walker) flood(from int32, wanted uint32, unmet int) int {
	k := w.member[from].district
	w.queue = w.queue[:0]
	reach := func(stop int32) {
		if w.marks[stop] == wanted {
			unmet--
		}
		w.marks[stop] = w.mark
		w.queue = append(w.queue, stop)
	}
	reach(from)
	for i := 0; i < len(w.queue) && unmet != 0; i++ {
		for _, l := range w.graph.of(w.queue[i]) {
			if l.Joins && w.districtOf(l.To) == k && w.marks[l.To] != w.mark {
				reach(l.To)
			}
		}
		w.work += 20
	}
	return unmet
}

// pieces yields each connected piece of district k, in space that the next one reuses.
func (w *walker) pieces(k int32) func(yield func([]int32) bool) {
	return func(yield func([]int32) bool) {
		w.mark++
		for stop := w.routes[k].First; stop != route.Depot; stop = w.nodes.At[stop].Next {
			if w.marks[stop] == w.mark {
				continue
			}
			w.flood(stop, w.mark, -1)
			if !yield(w.queue) {
				return
			}
		}
	}
}

func (w *walker) countFragments(k int32) (fragments int32) {
	masses := make([]int32, 0, 8)
	for piece := range w.pieces(k) {
		if mass := w.graph.mass[piece[0]]; slices.Contains(masses, mass) {
			fragments++
		} else {
			masses = append(masses, mass)
		}
	}
	return fragments
}

// fragmentStops lists the stops of district k outside its largest piece on each land mass.
func (w *walker) fragmentStops(k int32) (stops []int32) {
	var pieces [][]int32
	for piece := range w.pieces(k) {
		pieces = append(pieces, slices.Clone(piece))
	}
	slices.SortStableFunc(pieces, func(a, b []int32) int { return len(b) - len(a) })
	var masses []int32
	for _, piece := range pieces {
		mass := w.graph.mass[piece[0]]
		if slices.Contains(masses, mass) {
			stops = append(stops, piece...)
		}
		masses = append(masses, mass)
	}
	return stops
}

// FragmentedShare is the share of the districts that are in pieces.
func (s FreeSearch) FragmentedShare() (share float64) {
	live := s.live()
	for _, k := range live {
		share += float64(min(s.free.routes[k].fragments, 1)) / float64(len(live))
	}
	return share
}

// GiveAwayFragments makes the wanted districts whole: each stop of a fragment goes to the
// district beside it with which it shares most border, whether that has room or not. A
// fragment that touches no other district's main piece stays. From then on, no move may
// split a district.
func (s FreeSearch) GiveAwayFragments(isWanted func(district int) bool) {
	f := s.free
	var waiting []int32
	w := f.newWalker()
	for k := range f.districts {
		if isWanted(k) {
			waiting = append(waiting, w.fragmentStops(int32(k))...)
		}
	}
	f.giveAway(waiting)
	f.isWhole = true
	if f.baseline != nil {
		f.inheritFragments()
	}
}

// giveAway moves stops to the districts beside them, and mends the routes.
func (f *free) giveAway(stops []int32) {
	added := f.reassign(slices.DeleteFunc(stops, f.baseline.isPinned))
	newRouter := func() *route.Router { return route.NewRouter(f.in) }
	parallel.With(len(f.districts), newRouter, func(r *route.Router, k int) {
		d := &f.districts[k]
		before := len(d.Stops)
		d.Stops = slices.DeleteFunc(d.Stops, func(stop int32) bool { return f.member[stop].district != int32(k) })
		if len(d.Stops) < before || len(added[k]) > 0 {
			r.Amend(&d.Route, added[k])
		}
	})
	f.reload()
}

// reassign gives the waiting stops to districts beside them, from the edges of the
// fragments inward, and returns those that each district gains.
func (f *free) reassign(waiting []int32) (added [][]int32) {
	added = make([][]int32, len(f.districts))
	isWaiting := make([]bool, len(f.member))
	for _, stop := range waiting {
		isWaiting[stop] = true
	}
	for before := 0; len(waiting) != before; {
		before = len(waiting)
		for _, stop := range waiting {
			best := Link{Border: -1}
			for _, l := range f.graph.of(stop) {
				if l.Joins && !isWaiting[l.To] && !f.baseline.isLocked(f.member[l.To].district) && l.Border > best.Border {
					best = l
				}
			}
			isWaiting[stop] = !best.Joins
			if k := f.member[best.To].district; best.Joins && k != f.member[stop].district {
				f.member[stop].district = k
				added[k] = append(added[k], stop)
			}
		}
		waiting = slices.DeleteFunc(waiting, func(stop int32) bool { return !isWaiting[stop] })
	}
	return added
}

// halve grows two parts from the district's ends, the lighter part first, so that each is
// in one piece.
func (f *free) halve(k int32) (kept, added rings.District, ok bool) {
	return f.halveFrom(k, f.districts[k].Stops)
}

// halveFrom is halve, with the two ends chosen among the seeds.
func (f *free) halveFrom(k int32, seeds []int32) (kept, added rings.District, ok bool) {
	if len(seeds) < 2 {
		return kept, added, false
	}
	farthest := func(from int32) int32 {
		others := slices.DeleteFunc(slices.Clone(seeds), func(s int32) bool { return s == from })
		return slices.MaxFunc(others, func(a, b int32) int { return cmp.Compare(f.in.Apart(from, a), f.in.Apart(from, b)) })
	}
	first := farthest(seeds[0])
	ends := [2]int32{first, farthest(first)}

	var (
		queues [2][]int32
		sizes  [2]float64
		halves [2]rings.District
	)
	sideOf := map[int32]int{}
	claim := func(stop int32, side int) {
		if _, isClaimed := sideOf[stop]; !isClaimed && f.member[stop].district == k {
			sideOf[stop] = side
			queues[side] = append(queues[side], stop)
			sizes[side] += f.in.Stops[stop].Size
		}
	}
	claim(ends[0], 0)
	claim(ends[1], 1)
	for _, stop := range f.districts[k].Stops {
		for len(queues[0])+len(queues[1]) > 0 {
			side := 0
			if len(queues[0]) == 0 || len(queues[1]) > 0 && sizes[1] < sizes[0] {
				side = 1
			}
			next := queues[side][0]
			queues[side] = queues[side][1:]
			for _, l := range f.graph.of(next) {
				if l.Joins {
					claim(l.To, side)
				}
			}
		}
		// A piece that neither part reached goes to the nearer end.
		if f.in.Apart(stop, ends[0]) < f.in.Apart(stop, ends[1]) {
			claim(stop, 0)
		} else {
			claim(stop, 1)
		}
		half := &halves[sideOf[stop]]
		half.Stops = append(half.Stops, stop)
	}
	return halves[0], halves[1], true
}
