package search

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
)

// offer is the best place for a stop in one district.
type offer struct {
	district int32
	// shared is the length of the stop's border with the district.
	shared geo.Metres
	// allowed is the most excess that the duty may have, and room the driving that it can add.
	allowed     float64
	room        geo.Metres
	isRoomExact bool
	// isBarred says that a place with room was refused for where it is in the day.
	isBarred bool

	// after is the stop that it would follow.
	after int32
	route.Insertion
	// cost is the price of the insertion's driving, and of any excess that depends on its place. It is
	// +Inf until there is one.
	cost float64
}

// bestOffer finds the cheapest place for a stop in a district that it borders, or nil. It
// looks beside the stop's neighbours and at both ends of their routes. It also returns the
// length of the stop's border with all routed stops.
func (m *freeMover) bestOffer(r removal) (best *offer, around geo.Metres) {
	m.steps += 100
	m.offers = m.offers[:0]
	if m.routes[r.from].Len == 0 {
		m.offerOf(r.from, r.unit)
	}
	for _, l := range m.graph.of(r.unit) {
		k := m.districtOf(l.To)
		if k == unrouted {
			continue
		}
		o := m.offerOf(k, r.unit)
		o.shared += l.border()
		around += l.border()
		if o.room < 0 {
			continue
		}
		m.consider(o, r.unit, l.To)
		if prev := m.nodes.At[l.To].Prev; prev != route.Depot {
			m.consider(o, r.unit, prev)
		}
	}

	least := math.Inf(1)
	for i := range m.offers {
		o := &m.offers[i]
		list := &m.routes[o.district].List
		if o.room < 0 {
			continue
		}
		m.consider(o, r.unit, route.Depot)
		m.consider(o, r.unit, list.Last)
		if math.IsInf(o.cost, 1) && o.isBarred {
			// Its window may call for a place far from its neighbours.
			for after := range m.stopsOf(o.district) {
				m.consider(o, r.unit, after)
			}
		}
		if math.IsInf(o.cost, 1) {
			continue
		}
		totals := m.nodes.With(list, r.unit, o.after, &m.in.Stops[r.unit], o.Insertion)
		change := m.value(o.district, &totals) - m.listValue(o.district, list) - m.borderPrice.of(o.shared)
		change += m.handover(r.unit, o.district)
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
	totals.Join(&m.in.Stops[stop].Work)
	room, isExact := m.in.Room(&totals, allowed)
	m.offers = append(m.offers, offer{district: k, allowed: allowed, room: room, isRoomExact: isExact, cost: math.Inf(1)})
	return &m.offers[len(m.offers)-1]
}

// consider improves the offer with the place after a stop or the depot, if that is better.
func (m *freeMover) consider(o *offer, stop, after int32) {
	m.steps += 15
	list := &m.routes[o.district].List
	i := m.nodes.Guess(list, stop, after)
	// The most driving that would still make this the best place.
	most := min(o.room, geo.Metres((o.cost-m.driveCost().of(i.Back))/float64(m.drivePrice())))
	if i.Drive() > most {
		return
	}
	i = m.nodes.Confirm(list, stop, after, i, most)
	if i.Drive() > most || m.group.rng.Uint32N(blink) == 0 {
		return
	}
	cost := m.drivePrice().of(i.Drive()) + m.driveCost().of(i.Back)
	if !o.isRoomExact {
		m.steps += 25
		totals := m.nodes.With(list, stop, after, &m.in.Stops[stop], i)
		excess := m.in.Excess(&totals)
		cost += m.excessPenalty(o.district, excess)
		o.isBarred = o.isBarred || excess > o.allowed && totals.Late > 0
		if excess > o.allowed || cost > o.cost {
			return
		}
	}
	o.after, o.Insertion = after, i
	o.cost = cost
}

// insert takes an offer.
func (m *freeMover) insert(stop int32, o *offer, around geo.Metres) {
	list := &m.routes[o.district].List
	m.save(o.district, o.after, m.nodes.After(list, o.after))
	m.excessLeft += m.in.Excess(&list.Totals)
	m.nodes.Insert(list, stop, o.after, &m.in.Stops[stop], o.Insertion)
	m.steps += m.nodes.Time(list)
	m.excessLeft = max(0, m.excessLeft-m.in.Excess(&list.Totals))
	m.member[stop].district = o.district
	m.borderChange += around - o.shared
	m.steps += 60
}
