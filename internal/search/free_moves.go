package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// freeMover moves stops between the districts of one group at a time. The move is ruin and
// recreate on strings of stops, after Christiaens and Vanden Berghe's slack induction by
// string removals (2020). It edits the routes in place, and undoes that if it is rejected.
type freeMover struct {
	*free
	walker
	group  *group
	router *route.Router
	// seeds are the stops at which moves start.
	seeds []int32

	// The move at hand: the stops taken out, and how things were.
	removed   []removal
	gaps      []gap
	oldLinks  []savedLink
	oldRoutes []savedRoute
	// borderChange is the change in the length of borders.
	borderChange geo.Metres
	// excessLeft is how far past their limits the move may still take routes.
	excessLeft float64

	// mayUpsize lets it give a full route a larger type.
	mayUpsize bool

	waiting []removal
	offers  []offer
	// offerAt is where each district's offer is, if it has one.
	offerAt []int32
	counts  []fragmentCount
}

type savedLink struct {
	stop int32
	route.Link
}

type savedRoute struct {
	district int32
	linkedRoute
}

func (f *free) newMover() *freeMover {
	return &freeMover{
		free: f, walker: walker{of: &f.assignment}, router: route.NewRouter(f.in), offerAt: make([]int32, len(f.routes)),
	}
}

func (f *free) newAnnealer() func(*group) { return f.newMover().anneal }

func (m *freeMover) anneal(g *group) {
	m.group = g
	m.walker = walker{of: &m.assignment, groupID: g.id, queue: m.queue}
	m.seeds = m.seeds[:0]
	for _, k := range g.focus {
		stops := m.districts[k].Stops
		m.seeds = append(m.seeds, stops...)
		// A district in pieces gets three times its share of moves.
		if m.weighFragments(m.land(k), m.fragments[m.land(k)]) >= 1 {
			m.seeds = append(append(m.seeds, stops...), stops...)
		}
	}
	all := slices.Concat(g.districts, g.idle)
	for _, k := range all {
		m.appraise(k)
	}
	for m.steps < g.steps {
		m.try(m.seeds[g.rng.IntN(len(m.seeds))])
	}
	for _, k := range all {
		m.polish(k)
	}
}

// polish brings district k up to date from its list. Reversing a long string is beyond
// ruin and recreate, so the router has a turn here, at a sample of the stops.
func (m *freeMover) polish(k int32) {
	r := &m.routes[k]
	m.router.From(r.Depot)
	m.router.Reset(r.Type, m.timeWeight(), r.Release)
	for stop := range m.stopsOf(k) {
		isSampled := m.group.rng.IntN(max(4, int(r.Len)/40)) == 0
		m.router.Append(stop, isSampled)
	}
	if r.Len > 1 {
		m.router.Polish(0)
	}
	m.router.Store(&m.districts[k].Duty)
	m.link(k)
	if m.LandOf != nil {
		m.districts[k].Home = m.HomeFor(r.Depot, m.districts[k].Stops...)
	}
}

// try draws one move around a stop, and makes it if it is accepted. It returns the change
// in the objective.
func (m *freeMover) try(seed int32) (change float64) {
	r := &m.routes[m.member[seed].district]
	leg := typicalLeg(r.Drive, m.nodes.At[r.First].Leg, int(r.Len))
	threshold := m.group.threshold(leg)
	m.removed, m.oldLinks, m.oldRoutes = m.removed[:0], m.oldLinks[:0], m.oldRoutes[:0]
	m.borderChange = 0
	var isRouted bool
	if m.group.rng.Float64() < tuning.TailShare {
		isRouted = m.exchangeTails(seed, threshold)
	} else {
		m.ruin(seed)
		m.varyTypes()
		isRouted = m.recreate(threshold)
	}
	if isRouted {
		m.downsize()
		change, isAccepted := m.judge(threshold)
		if isAccepted {
			m.takeVehicles()
			return change
		}
	}
	m.undo()
	return 0
}

func (m *freeMover) undo() {
	for _, old := range slices.Backward(m.oldLinks) {
		m.nodes.At[old.stop].Link = old.Link
	}
	for _, r := range m.removed {
		m.member[r.unit].district = r.from
		m.nodes.From(m.routes[r.from].Depot, r.unit)
	}
	for i := range m.oldRoutes {
		m.routes[m.oldRoutes[i].district] = m.oldRoutes[i].linkedRoute
		m.steps += m.nodes.Time(&m.routes[m.oldRoutes[i].district].List)
	}
}

// sortWaiting leaves the stops in random order, or puts first the largest or the farthest, which are hardest to place.
func (m *freeMover) sortWaiting() {
	stops := m.in.Stops
	switch m.group.rng.IntN(5) {
	case 0, 1:
		slices.SortFunc(m.waiting, func(a, b removal) int { return cmp.Compare(stops[b.unit].Size, stops[a.unit].Size) })
	case 2:
		slices.SortFunc(m.waiting, func(a, b removal) int { return cmp.Compare(stops[b.unit].Out, stops[a.unit].Out) })
	}
}

// borderOf is the length of a stop's border with the routed stops of other land than district k's.
func (m *freeMover) borderOf(stop, k int32) (length geo.Metres) {
	if m.borderPrice == 0 {
		return 0
	}
	for _, l := range m.graph.of(stop) {
		if other := m.landOf(l.To); other != unrouted && other != m.land(k) {
			length += l.border()
		}
	}
	return length
}

func (m *freeMover) isSaved(k int32) bool {
	for i := range m.oldRoutes {
		if m.oldRoutes[i].district == k {
			return true
		}
	}
	return false
}

// save records district k's route and some of its links, before they change.
func (m *freeMover) save(k int32, stops ...int32) {
	if !m.isSaved(k) {
		m.oldRoutes = append(m.oldRoutes, savedRoute{k, m.routes[k]})
	}
	for _, stop := range stops {
		if stop != route.Depot {
			m.oldLinks = append(m.oldLinks, savedLink{stop, m.nodes.At[stop].Link})
		}
	}
}

// recreate puts the removed stops back. It reports whether all found room, and gives up once the move cannot
// come in under the threshold.
func (m *freeMover) recreate(threshold float64) bool {
	m.excessLeft = m.addedExcess
	for i := range m.oldRoutes {
		old := &m.oldRoutes[i]
		m.steps += m.appraise(old.district)
		m.excessLeft += old.excess - m.routes[old.district].excess
	}
	m.waiting = m.waiting[:0]
	for i, r := range m.removed {
		m.waiting = slices.Insert(m.waiting, m.group.rng.IntN(i+1), r)
	}
	m.sortWaiting()
	m.openAtTimes()
	least, sizePrice := m.leastChange()
	// A stop may have to wait for a neighbour to bring a district within its reach.
	for waiting := m.waiting; len(waiting) > 0; {
		left := waiting[:0]
		for _, r := range waiting {
			best, change := m.bestOffer(r)
			if best == nil {
				left = append(left, r)
				continue
			}
			least += change - sizePrice*m.in.Stops[r.unit].Size
			if least > threshold {
				return false
			}
			m.insert(r.unit, best)
		}
		if len(left) == len(waiting) {
			return false
		}
		waiting = left
	}
	return true
}

// leastChange is that in the objective if the waiting stops went back at no cost but the lowest price on their
// Size, and left no fragment. It also returns that price.
func (m *freeMover) leastChange() (change, sizePrice float64) {
	if m.group.spare != nil {
		return math.Inf(-1), 0 // a cheaper type may yet repay any insertion
	}
	change, sizePrice = m.borderPrice.of(m.borderChange), math.Inf(1)
	for i := range m.oldRoutes {
		old := &m.oldRoutes[i]
		k, now := old.district, &m.routes[old.district]
		change += now.value - old.value - m.fragmentCost(m.land(k), m.fragments[m.land(k)])
		sizePrice = min(sizePrice, m.sizePrice(k, &now.Totals))
	}
	for _, r := range m.waiting {
		change += sizePrice*m.in.Stops[r.unit].Size - m.handover(r.unit, r.from)
	}
	return change, sizePrice
}

// judge returns the change in the objective, and whether it is under the threshold.
func (m *freeMover) judge(threshold float64) (change float64, isAccepted bool) {
	change = m.borderPrice.of(m.borderChange)
	excess := 0.0
	for i := range m.oldRoutes {
		old := &m.oldRoutes[i]
		now := &m.routes[old.district]
		change += now.value - old.value
		excess += now.excess - old.excess
	}
	// On roads even taking a stop out can make a route longer.
	if excess > m.addedExcess {
		return change, false
	}
	change += m.handovers(m.removed)
	if m.fragmentPrice > 0 {
		fragments := m.recountFragments(threshold - change)
		return change + fragments, fragments < threshold-change
	}
	return change, change < threshold
}
