package search

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
)

// InPieces counts the districts that have a fragment.
func (g *Graph) InPieces(districts []rings.District) (count int) {
	a := newAssignment(&state{districts: districts}, g)
	for k := range districts {
		a.assign(int32(k))
	}
	w := a.newWalker()
	for _, d := range districts {
		count += int(min(w.countFragments(slices.Values(d.Stops)), 1))
	}
	return count
}

// giveAwayFragments gives each stop of a fragment to the district beside it with which it shares most
// border, and mends the routes. A fragment that touches no other district's main piece stays.
func (f *free) giveAwayFragments() {
	var waiting []int32
	w := f.newWalker()
	for k := range f.districts {
		if f.GiveAway(k) {
			waiting = append(waiting, w.fragmentStops(f.stopsOf(int32(k)))...)
		}
	}
	added := f.reassign(slices.DeleteFunc(waiting, f.isPinned))
	f.in.InParallel(len(f.districts), func(r *route.Router, k int) {
		d := &f.districts[k]
		before := len(d.Stops)
		d.Stops = slices.DeleteFunc(d.Stops, func(stop int32) bool { return f.member[stop].district != int32(k) })
		if len(d.Stops) < before || len(added[k]) > 0 {
			r.Amend(&d.Duty, added[k])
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
				if l.Joins && !isWaiting[l.To] && !f.isLocked(f.member[l.To].district) && l.Border > best.Border {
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
