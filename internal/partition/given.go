package partition

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// Given divides a map along the zones' borders, and moves none of them.
func Given(m *territory.Map, z *previous.Zoning, o Options) territory.Partition {
	o.Progress("routing districts", 0)
	c := cutter{Map: m, Options: o}
	p := territory.Partition{Map: m, IsFree: true}
	for _, t := range m.Territories {
		d := newDivision(t, z)
		d.Districts, _ = c.routeZones(d, z)
		p.Divisions = append(p.Divisions, d)
	}
	return p
}

// newDivision lists a territory's zones and each stop's. It has no districts yet.
func newDivision(t *territory.Territory, z *previous.Zoning) *territory.Division {
	d := &territory.Division{Territory: t, StartZone: make([]int32, len(t.Locations))}
	for zone, depot := range z.Depots {
		if depot == t.Depot.Index {
			d.Zones = append(d.Zones, int32(zone))
		}
	}
	for i := range t.Locations {
		d.StartZone[i] = z.Of[t.Locations[i].Place]
	}
	return d
}

// routeZones gives each of a division's zones one route through the stops that start in it.
// A stored route that has its old stops and still fits stays as it is. It reports whether all did.
func (c cutter) routeZones(d *territory.Division, z *previous.Zoning) (_ []rings.District, isUnchanged bool) {
	in, n := d.Instance, len(d.Zones)
	members := make([][]int32, n)
	for stop, zone := range d.StartZone {
		if k, isOwn := slices.BinarySearch(d.Zones, zone); isOwn {
			members[k] = append(members[k], int32(stop))
		}
	}
	districts := make([]rings.District, n)
	isChanged := make([]bool, n)
	newStops := make([][]int32, n)
	parallel.Each(n, func(k int) {
		stored, others := z.StoredRoutes(d.Territory, d.Zones[k], members[k])
		districts[k].Stops = slices.Concat(stored...)
		in.Update(&districts[k].Route)
		newStops[k] = others
		isChanged[k] = len(others) > 0 || len(stored) > 1 || len(districts[k].Stops) < z.LongestRoute(d.Zones[k])
	})
	in.Schedule(rings.Routes(districts))
	newRouter := func() *route.Router { return route.NewRouter(in) }
	parallel.With(n, newRouter, func(r *route.Router, k int) {
		isChanged[k] = isChanged[k] || !in.Fits(&districts[k].Totals)
		if isChanged[k] {
			r.Amend(&districts[k].Route, newStops[k])
			r.Finalise(&districts[k].Route, c.kicks())
		}
	})
	in.Schedule(rings.Routes(districts))
	return districts, !slices.Contains(isChanged, true)
}
