package search

import (
	"math"

	"github.com/geodistrict/geodistrict/internal/route"
)

// offer is the best place for a stop in one district.
type offer struct {
	district int32
	// shared is the length of the stop's border with the district.
	shared float64
	// allowed is the most excess that the route may have, and room the driving that it can add.
	allowed, room float64
	// late is the route's [route.Totals.Late] with the stop.
	late float64
	// after is the stop that it would follow.
	after int32
	route.Insertion
	// cost is the price of the insertion's driving, and of its excess under time rules; +Inf until there is one.
	cost float64
}

// bestOffer finds the cheapest place for a stop in a district that it borders, or nil. It
// looks beside the stop's neighbours and at both ends of their routes. It also returns the
// length of the stop's border with all routed stops.
func (m *freeMover) bestOffer(r removal) (best *offer, around float64) {
	m.work += 100
	m.offers = m.offers[:0]
	if m.routes[r.from].Len == 0 {
		m.offerOf(r.from, r.stop)
	}
	for _, l := range m.graph.of(r.stop) {
		k := m.districtOf(l.To)
		if k == unrouted {
			continue
		}
		o := m.offerOf(k, r.stop)
		o.shared += float64(l.Border)
		around += float64(l.Border)
		if o.room < 0 {
			continue
		}
		m.consider(o, r.stop, l.To)
		if prev := m.nodes.At[l.To].Prev; prev != route.Depot {
			m.consider(o, r.stop, prev)
		}
	}

	least := math.Inf(1)
	for i := range m.offers {
		o := &m.offers[i]
		list := &m.routes[o.district].List
		if o.room < 0 {
			continue
		}
		m.consider(o, r.stop, route.Depot)
		m.consider(o, r.stop, list.Last)
		if math.IsInf(o.cost, 1) && m.in.HasWindows() {
			// Its window may call for a place far from its neighbours.
			for after := list.First; after != route.Depot; after = m.nodes.At[after].Next {
				m.consider(o, r.stop, after)
			}
		}
		if math.IsInf(o.cost, 1) {
			continue
		}
		totals := list.Totals
		totals.Add(&m.in.Stops[r.stop])
		totals.Drive += o.Drive()
		totals.Back += o.Back
		totals.Late = o.late
		change := m.value(o.district, &totals) - m.listValue(o.district, list) - m.borderPrice*o.shared
		change += m.reassignmentCost(r.stop, o.district)
		if change < least {
			best, least = o, change
		}
	}
	return best, around
}

// offerOf returns district k's offer, starting one if need be.
func (m *freeMover) offerOf(k, stop int32) *offer {
	for i := range m.offers {
		if m.offers[i].district == k {
			return &m.offers[i]
		}
	}
	totals := m.routes[k].Totals
	allowed := m.excessLeft + m.in.Excess(&totals)
	totals.Add(&m.in.Stops[stop])
	m.offers = append(m.offers, offer{district: k, allowed: allowed, room: m.in.Room(&totals, allowed), cost: math.Inf(1)})
	return &m.offers[len(m.offers)-1]
}

// consider improves the offer with the place after a stop or the depot, if that is better.
func (m *freeMover) consider(o *offer, stop, after int32) {
	m.work += 15
	list := &m.routes[o.district].List
	i := m.nodes.Guess(list, stop, after)
	// The most driving that would still make this the best place.
	most := min(o.room, (o.cost-m.in.DriveCost()*i.Back)/m.drivePrice())
	if detour(i) > most {
		return
	}
	i = m.nodes.Confirm(list, stop, after, i, most)
	if detour(i) > most || m.group.rng.Uint32N(blink) == 0 {
		return
	}
	cost := m.drivePrice()*detour(i) + m.in.DriveCost()*i.Back
	if m.in.HasTimeRules() {
		totals := m.totalsWith(list, stop, after, i)
		excess := m.in.Excess(&totals)
		cost += m.excessPenalty(o.district, excess)
		if excess > o.allowed || cost > o.cost {
			return
		}
		o.late = totals.Late
	}
	o.after, o.Insertion = after, i
	o.cost = cost
}

// totalsWith returns a list's totals after a confirmed insertion.
func (m *freeMover) totalsWith(list *route.List, stop, after int32, i route.Insertion) route.Totals {
	m.work += 25
	totals := list.Totals
	totals.Add(&m.in.Stops[stop])
	totals.Drive += i.Drive()
	totals.Back += i.Back
	if m.in.HasWindows() {
		totals.Late = m.nodes.LateWith(&m.in.Vehicle, list, stop, after, &m.in.Stops[stop], i)
	}
	return totals
}

// detour is [route.Insertion.Drive] summed in another order. Rounding settles the ties
// between equal places, so changing the order would change every fitted plan.
func detour(i route.Insertion) float64 { return i.In + (i.Out - i.Replaced) }

// insert takes an offer.
func (m *freeMover) insert(stop int32, o *offer, around float64) {
	list := &m.routes[o.district].List
	m.save(o.district, o.after, m.nodes.After(list, o.after))
	m.excessLeft += m.in.Excess(&list.Totals)
	m.nodes.Insert(list, stop, o.after, &m.in.Stops[stop], o.Insertion)
	m.work += m.time(o.district)
	m.excessLeft = max(0, m.excessLeft-m.in.Excess(&list.Totals))
	m.member[stop].district = o.district
	m.borderChange += around - o.shared
	m.work += 60
}
