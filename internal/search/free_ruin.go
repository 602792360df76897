package search

import (
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// ruin starts a move by taking a string of stops out of each of a few routes. It finds them
// breadth first from the seed, through the neighbours of the first three stops.
func (m *freeMover) ruin(seed int32) {
	m.steps += 150
	rng := m.group.rng
	routes := 1 + rng.IntN(tuning.MostRuined)
	if routes == 1 && rng.IntN(2) == 0 {
		routes = 2
	}
	m.queue, m.gaps = append(m.queue[:0], seed), m.gaps[:0]
	for i := 0; i < len(m.queue) && len(m.oldRoutes) < routes; i++ {
		stop := m.queue[i]
		if k := m.member[stop].district; k != unrouted && !m.isSaved(k) {
			m.removeString(stop)
		}
		if i >= 3 {
			continue
		}
		links := m.graph.of(stop)
		start := rng.IntN(min(len(links), tuning.RuinReach) + 1)
		for j := range links {
			if to := links[(start+j)%len(links)].To; m.districtOf(to) != unrouted {
				m.queue = append(m.queue, to)
			}
		}
	}
}

// removeString takes out a string of random length that holds the stop. At times it leaves a few in its middle.
func (m *freeMover) removeString(stop int32) {
	rng := m.group.rng
	length, kept, keptFrom := 1+rng.IntN(tuning.LongestString), 0, 0
	if length > 1 && rng.Float64() < tuning.SplitShare {
		kept, keptFrom = 1+rng.IntN(tuning.LongestString), 1+rng.IntN(length-1)
	}
	for back := rng.IntN(length + kept); back > 0 && m.nodes.Before(stop) != route.Depot; back-- {
		stop = m.nodes.Before(stop)
	}
	for i := 0; i < length+kept && stop != route.Depot; i++ {
		next := m.nodes.At[stop].Next
		if i < keptFrom || i >= keptFrom+kept {
			if n := len(m.gaps); n == 0 || m.gaps[n-1].before != stop {
				m.gaps = append(m.gaps, gap{district: m.member[stop].district, after: m.nodes.Before(stop)})
			}
			m.gaps[len(m.gaps)-1].before = next
			m.remove(stop)
		}
		stop = next
	}
}

// gap is where stops were taken out of a district's route: after one stop, and before another.
type gap struct{ district, after, before int32 }

func (m *freeMover) remove(stop int32) {
	k := m.member[stop].district
	link := m.nodes.At[stop].Link
	m.save(k, link.Prev, stop, link.Next)
	m.nodes.Remove(&m.routes[k].List, stop, &m.in.Stops[stop])
	m.member[stop].district = unrouted
	m.removed = append(m.removed, removal{stop, k})
	m.borderChange -= m.borderOf(stop, k)
	m.steps += 60
}

// exchangeTails cuts the seed's route after it, and a neighbour's route before that neighbour, and crosses
// them over. No few strings could do that to long routes. It reports whether it made the exchange.
func (m *freeMover) exchangeTails(seed int32, threshold float64) bool {
	m.steps += 40
	links := m.graph.of(seed)
	if len(links) == 0 {
		return false
	}
	// Each route keeps its stops up to its cut, and loses those from its tail on.
	neighbour := links[m.group.rng.IntN(len(links))].To
	districts := [2]int32{m.member[seed].district, m.districtOf(neighbour)}
	if districts[1] == unrouted || districts[1] == districts[0] {
		return false
	}
	cuts, tails := [2]int32{seed, m.nodes.Before(neighbour)}, [2]int32{m.nodes.At[seed].Next, neighbour}
	var drive geo.Metres
	for side := range 2 {
		drive += m.nodes.Optimistic(cuts[side], tails[1-side]) - m.nodes.Optimistic(cuts[side], tails[side])
	}
	if m.drivePrice().of(drive) > threshold || !m.mayCarryTails(districts, tails) {
		return false
	}
	for side, stop := range tails {
		m.save(districts[side])
		for stop != route.Depot {
			next := m.nodes.At[stop].Next
			m.remove(stop)
			stop = next
		}
	}
	for _, r := range m.removed {
		k := districts[0] + districts[1] - r.from
		last := m.routes[k].Last
		m.nodes.From(m.routes[k].Depot, r.unit)
		m.place(r.unit, k, last, route.Insertion{In: m.nodes.Leg(last, r.unit)})
	}
	m.steps += m.appraise(districts[0]) + m.appraise(districts[1])
	return true
}

// mayCarryTails reports whether two districts' vehicles have the capacity to exchange their tails.
func (m *freeMover) mayCarryTails(districts, tails [2]int32) bool {
	var work [2]route.Work
	for side, stop := range tails {
		for ; stop != route.Depot; stop = m.nodes.At[stop].Next {
			work[side].Join(&m.in.Stops[stop].Work)
			m.steps += 4
		}
	}
	for side, k := range districts {
		totals := m.routes[k].Totals
		totals.Join(new(work[side].Scaled(-1)))
		totals.Join(&work[1-side])
		if m.in.IsOverloaded(&totals, m.addedExcess+m.routes[k].excess) {
			return false
		}
	}
	return true
}
