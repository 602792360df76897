package solve

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Given routes the stops in given zones, and moves no border.
func Given(z *previous.Zoning) Method {
	return func(s solver) (territory.Partition, []stage, error) {
		s.Progress("routing districts", 0)
		p, err := s.construct(func(d *territory.Division) error {
			placeInZones(d, z)
			s.routeZones(d, z)
			d.HasCrews = len(d.Instance.Waves(d.Instance.All())) > 1
			return nil
		})
		p.IsFree = true
		return p, nil, err
	}
}

// placeInZones lists a division's zones, and each stop's.
func placeInZones(d *territory.Division, z *previous.Zoning) {
	d.StartZone = make([]int32, len(d.Locations))
	for zone, depot := range z.Depots {
		if depot == d.Depot.Index {
			d.Zones = append(d.Zones, int32(zone))
		}
	}
	for i := range d.Locations {
		d.StartZone[i] = z.Of[d.Locations[i].Place]
		d.Pinned = append(d.Pinned, z.IsPinned(d.Locations[i].Place))
	}
	if !slices.Contains(d.Pinned, true) {
		d.Pinned = nil
	}
}

// routeZones gives each of a division's zones one duty through the stops that start in it.
// A stored route that has its old stops and still fits stays as it is. It reports whether all did.
func (s solver) routeZones(d *territory.Division, z *previous.Zoning) (isUnchanged bool) {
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
		stored, others := z.StoredDuties(d.Territory, d.Zones[k], members[k])
		for _, duty := range stored {
			districts[k].Stops = append(districts[k].Stops, duty.Stops...)
		}
		in.Update(&districts[k].Duty)
		newStops[k] = others
		isChanged[k] = len(others) > 0 || len(stored) > 1 || len(districts[k].Stops) < z.LongestRoute(d.Zones[k])
	})
	in.Schedule(rings.Duties(districts), route.KeepLimits)
	in.InParallel(n, func(r *route.Router, k int) {
		isChanged[k] = isChanged[k] || !in.Fits(&districts[k].Totals)
		if isChanged[k] {
			r.Amend(&districts[k].Duty, newStops[k])
			r.Finalise(&districts[k].Duty, s.kicks())
		}
	})
	in.Schedule(rings.Duties(districts), route.KeepLimits)
	d.Districts = districts
	return !slices.Contains(isChanged, true)
}
