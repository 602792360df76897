package search

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// offer is the best place for a stop in one district.
type offer struct {
	district int32
	// vehicle is the type that the route would then have.
	vehicle route.Type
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
// looks beside the stop's neighbours and at both ends of their routes. It may open a route.
// It also returns the change in the objective.
func (m *freeMover) bestOffer(r removal) (best *offer, change float64) {
	m.steps += 100
	m.offers = m.offers[:0]
	if m.routes[r.from].Len == 0 {
		m.offerOf(r.from, r.unit)
	}
	if idle := m.group.idle; len(idle) > 0 {
		m.offerOf(idle[m.group.rng.IntN(len(idle))], r.unit)
	}
	var border geo.Metres
	// With windows most neighbours have no place beside them, and without borders they then count for nothing.
	skipsLate := m.nodes.HasWindows() && m.borderPrice == 0 && m.excessLeft == 0
	for _, l := range m.graph.of(r.unit) {
		k := m.districtOf(l.To)
		if k == unrouted || skipsLate && m.isLateBeside(k, r.unit, l.To) {
			continue
		}
		border += l.border()
		o := m.offerOf(k, r.unit)
		o.shared += l.border()
		if o.room < 0 {
			continue
		}
		m.consider(o, r.unit, l.To)
		if prev := m.nodes.At[l.To].Prev; prev != route.Depot {
			m.consider(o, r.unit, prev)
		}
	}

	if m.SharesLand {
		m.offerToCrews(r.unit, border)
	}
	m.considerGaps(r.unit)
	if g := m.group; m.mayUpsize && m.borderPrice == 0 {
		// The only type that can take the stop may be on no route near it.
		m.offerOf(g.districts[g.rng.IntN(len(g.districts))], r.unit)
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
		if m.SharesLand || math.IsInf(o.cost, 1) && o.isBarred && m.borderPrice > 0 {
			// Its window may call for a place far from its neighbours on the map.
			for after := range m.stopsOf(o.district) {
				m.consider(o, r.unit, after)
			}
		}
		if math.IsInf(o.cost, 1) {
			continue
		}
		totals := m.nodes.With(list, r.unit, o.after, &m.in.Stops[r.unit], o.Insertion)
		totals.Type = o.vehicle
		change = m.value(o.district, &totals) - m.routes[o.district].value - m.borderPrice.of(o.shared)
		if !m.isOpening(o.district) || !m.isOfDepot(m.LandOf[r.unit], list.Depot) {
			change += m.handover(r.unit, o.district)
		}
		if change < least {
			best, least = o, change
		}
	}
	return best, least + m.borderPrice.of(border)
}

// isLateBeside reports whether a stop would surely be late on either side of a neighbour, in a route that is on time.
func (m *freeMover) isLateBeside(k, stop, neighbour int32) bool {
	m.steps += 12
	r, apart := &m.routes[k], m.nodes.Optimistic(neighbour, stop)
	return r.excess == 0 && m.nodes.IsSurelyLate(&r.List, stop, neighbour, apart, 0) &&
		m.nodes.IsSurelyLate(&r.List, stop, m.nodes.Before(neighbour), 0, apart)
}

// offerToCrews brings in every vehicle of the land that a stop borders, along so much border in all.
func (m *freeMover) offerToCrews(stop int32, border geo.Metres) {
	for i := range len(m.offers) {
		for _, k := range m.crews[m.land(m.offers[i].district)] {
			if m.routes[k].Len > 0 {
				m.offerOf(k, stop).shared = border - m.borderOf(stop, k)
			}
		}
	}
}

// considerGaps tries both ends of each gap that the move has left, since no neighbour may lie beside it.
// Where there are borders, the stop must still border the district.
func (m *freeMover) considerGaps(stop int32) {
	for _, gap := range m.gaps {
		if m.borderPrice > 0 && !m.hasOffer(gap.district) {
			continue
		}
		if o := m.offerOf(gap.district, stop); o.room >= 0 {
			m.consider(o, stop, gap.after)
			if last := m.nodes.Before(gap.before); last != gap.after && last != route.Depot {
				m.consider(o, stop, last)
			}
		}
	}
}

func (m *freeMover) hasOffer(k int32) bool {
	i := int(m.offerAt[k])
	return i < len(m.offers) && m.offers[i].district == k
}

// offerOf returns district k's offer, starting one if need be.
func (m *freeMover) offerOf(k, stop int32) *offer {
	if m.hasOffer(k) {
		return &m.offers[m.offerAt[k]]
	}
	m.offerAt[k] = int32(len(m.offers))
	totals := m.routes[k].Totals
	allowed := m.excessLeft + m.routes[k].excess
	totals.Join(&m.in.Stops[stop].Work)
	if m.group.spare != nil && (m.routes[k].Len == 0 || m.mayUpsize && m.in.IsOverloaded(&totals, 0)) {
		m.steps += 20
		if vehicle := m.cheapestType(k, &totals); vehicle != route.AnyType {
			totals.Type = vehicle
		} else if m.routes[k].Len == 0 {
			allowed = -1 // there is no vehicle for it
		}
	}
	room, isExact := m.in.Room(&totals, allowed)
	m.steps += 10
	m.offers = append(m.offers, offer{
		district: k, vehicle: totals.Type, allowed: allowed, room: room, isRoomExact: isExact, cost: math.Inf(1),
	})
	return &m.offers[len(m.offers)-1]
}

// consider improves the offer with the place after a stop or the depot, if that is better.
func (m *freeMover) consider(o *offer, stop, after int32) {
	m.steps += 15
	list := &m.routes[o.district].List
	mustBeInTime := !o.isRoomExact && o.allowed == 0
	if mustBeInTime && m.nodes.IsSurelyLate(list, stop, after, 0, 0) {
		o.isBarred = true
		return
	}
	m.nodes.From(list.Depot, stop)
	i := m.nodes.Guess(list, stop, after)
	// The most driving that would still make this the best place.
	most := min(o.room, geo.Metres((o.cost-m.driveCost().of(i.Back))/float64(m.drivePrice())))
	if i.Drive() > most {
		return
	}
	i = m.nodes.Confirm(list, stop, after, i, most)
	if i.Drive() > most || m.group.rng.IntN(tuning.Blink) == 0 {
		return
	}
	cost := m.drivePrice().of(i.Drive()) + m.driveCost().of(i.Back)
	if !o.isRoomExact {
		if mustBeInTime && m.nodes.IsSurelyLate(list, stop, after, i.In, i.Out) {
			o.isBarred = true
			return
		}
		m.steps += 50
		totals := m.nodes.With(list, stop, after, &m.in.Stops[stop], i)
		totals.Type = o.vehicle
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

// isOpening reports whether route k would be a new one that takes the home of its first stop.
func (m *freeMover) isOpening(k int32) bool {
	return m.LandOf != nil && m.routes[k].Len == 0 && !m.isSaved(k)
}

// insert takes an offer.
func (m *freeMover) insert(stop int32, o *offer) {
	r := &m.routes[o.district]
	if m.isOpening(o.district) {
		m.districts[o.district].Home = NoHome
		if m.isOfDepot(m.LandOf[stop], r.Depot) {
			m.districts[o.district].Home = m.LandOf[stop]
		}
	}
	m.nodes.From(r.Depot, stop)
	m.place(stop, o.district, o.after, o.Insertion)
	r.Type = o.vehicle
	m.excessLeft += r.excess
	m.steps += m.appraise(o.district)
	m.excessLeft = max(0, m.excessLeft-r.excess)
}

// place puts a stop in route k, which must then be appraised.
func (m *freeMover) place(stop, k, after int32, i route.Insertion) {
	list := &m.routes[k].List
	m.save(k, after, m.nodes.After(list, after))
	m.nodes.Insert(list, stop, after, &m.in.Stops[stop], i)
	m.member[stop].district = k
	m.borderChange += m.borderOf(stop, k)
	m.steps += 60
}

// openAtTimes may give the first waiting stop a route of its own, for the others to join. No one stop repays that.
func (m *freeMover) openAtTimes() {
	g := m.group
	if len(g.idle) == 0 || g.rng.Float64() >= tuning.OpeningShare {
		return
	}
	m.offers = m.offers[:0]
	k, stop := g.idle[g.rng.IntN(len(g.idle))], m.waiting[0].unit
	if o := m.offerOf(k, stop); m.routes[k].Len == 0 && o.room >= 0 {
		m.consider(o, stop, route.Depot)
		if !math.IsInf(o.cost, 1) {
			m.insert(stop, o)
			m.waiting = slices.Delete(m.waiting, 0, 1)
		}
	}
}
