package search

import (
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// cheapestType returns the type for district k's route with some totals: its own, or one that is not in use.
// It is AnyType if none has the capacity.
func (m *freeMover) cheapestType(k int32, t *route.Totals) route.Type {
	return m.in.CheapestType(t, func(vehicle route.Type) bool {
		r := &m.routes[k]
		return r.Len > 0 && r.Type == vehicle || m.spareNow(vehicle) >= 1
	})
}

// spareNow is the group's unused vehicles of a type, after what the move has taken and given back.
func (m *freeMover) spareNow(vehicle route.Type) float64 {
	spare := m.group.spare[vehicle-1]
	for i := range m.oldRoutes {
		old := &m.oldRoutes[i]
		if old.Len > 0 && old.Type == vehicle {
			spare++
		}
		if now := &m.routes[old.district]; now.Len > 0 && now.Type == vehicle {
			spare--
		}
	}
	return spare
}

// downsize gives each route that the move changed the cheapest type that is at hand.
func (m *freeMover) downsize() {
	for i := 0; i < len(m.oldRoutes) && m.group.spare != nil; i++ {
		k := m.oldRoutes[i].district
		r := &m.routes[k]
		if vehicle := m.cheapestType(k, &r.Totals); r.Len > 0 && vehicle != route.AnyType && vehicle != r.Type {
			r.Type = vehicle
			m.steps += m.appraise(k)
		}
	}
}

// takeVehicles books the types of a move that is accepted.
func (m *freeMover) takeVehicles() {
	for k := range m.group.spare {
		m.group.spare[k] = m.spareNow(route.Type(k + 1))
	}
}

// varyTypes lets some moves try larger types, and has others start from the smallest that hold what is left.
// If all could upsize, routes would only ever merge.
func (m *freeMover) varyTypes() {
	if m.group.spare == nil {
		return
	}
	draw := m.group.rng.Float64()
	m.mayUpsize = draw < tuning.RetypeShare
	if draw > 1-tuning.RetypeShare {
		m.downsize()
	}
}
