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

func (f *free) fragmentCost(land, fragments int32) float64 {
	return f.fragmentPrice * f.weighFragments(land, fragments)
}

type fragmentCount struct{ land, fragments int32 }

// recountFragments returns the change that a move makes to their price, and books the new counts if that
// is under a threshold. Counting is the dear part of a move, so it goes on only while there is hope.
func (m *freeMover) recountFragments(threshold float64) (change float64) {
	m.counts = m.counts[:0]
	for i := range m.oldRoutes {
		land := m.land(m.oldRoutes[i].district)
		if c := (fragmentCount{land, m.fragments[land]}); !slices.Contains(m.counts, c) {
			m.counts = append(m.counts, c)
			change -= m.fragmentCost(land, c.fragments)
		}
	}
	for i := 0; i < len(m.counts) && change < threshold; i++ {
		c := &m.counts[i]
		c.fragments = m.fragmentsNow(c.land)
		change += m.fragmentCost(c.land, c.fragments)
	}
	for i := 0; i < len(m.counts) && change < threshold; i++ {
		m.fragments[m.counts[i].land] = m.counts[i].fragments
	}
	return change
}

// fragmentsNow counts those of a district's land after the move. Land that was whole still is if the stops
// around the change reach each other and one that was there before, which a short walk shows.
func (m *freeMover) fragmentsNow(land int32) int32 {
	hasCrossed := func(r removal) bool { return (m.landOf(r.unit) == land) != (m.land(r.from) == land) }
	if !slices.ContainsFunc(m.removed, hasCrossed) {
		return m.fragments[land]
	}
	m.mark++
	wanted := 0
	for _, r := range m.removed {
		if m.land(r.from) != land && hasCrossed(r) {
			m.marks[r.unit] = m.mark
			wanted++
		}
	}
	start := route.Depot
	for _, r := range m.removed {
		if !hasCrossed(r) {
			continue
		}
		for _, l := range m.graph.of(r.unit) {
			if l.Joins && m.landOf(l.To) == land && m.marks[l.To] != m.mark {
				m.marks[l.To] = m.mark
				wanted++
				start = l.To
			}
		}
	}
	m.mark++
	if m.fragments[land] == 0 && start != route.Depot && m.flood(start, m.mark-1, wanted) == 0 {
		return 0
	}
	return m.countFragments(m.stopsOf(m.crews[land]...))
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
