package prepare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/blocks"
	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// streetCompactness favours short borders along streets, where each turn is one more for a driver to learn.
// Half: districts have arms a block wide. Double: vehicles leave emptier.
const streetCompactness = 5

// makeUnits makes the areas or blocks, given the depot that each location of so many days would have by
// itself. It returns the depot that then serves each.
func (p *Problem) makeUnits(fleet demand.Fleet, depots []int32, days int) (_ []int32, err error) {
	u := &territory.Units{Noun: "areas", Fewest: max(p.MinAreas, 1), Most: cmp.Or(p.MaxAreas, math.MaxInt32)}
	p.units = u
	if p.Borders == Areas {
		u.Map, u.Compactness = p.BaseAreas.Map, 1
	} else {
		p.Progress("finding street blocks", 0)
		p.blocks, err = p.Roads.streets.New(p.Land, p.sites(fleet, depots, days))
		if err != nil {
			return nil, refusal.Of("roads", "%v", err)
		}
		u.Noun, u.Map, u.Compactness, u.AvoidsArms = "blocks", p.blocks.Map, streetCompactness, true
	}
	u.Place(p.Day.Locations)
	u.Zone = zonesOf(u.Map, &p.Zoning)
	for _, l := range p.Day.Locations {
		if unit := u.Of[l.Place]; len(p.Zoning.Zones) > 0 && u.Zone[unit] == territory.NoZone {
			u.Zone[unit] = p.Zoning.Of[l.Place]
		}
	}
	return u.Share(p.Day, depots, fleet, func(unit int32) (depot int32, isFixed bool) {
		if zone := u.Zone[unit]; zone != territory.NoZone {
			return p.Zoning.Depots[zone], p.Zoning.Locked[zone]
		}
		return units.None, false
	}), nil
}

// hop is the quicker of the legs from a location to those on either side of it along the Hilbert curve.
// It stands for the driving and walking that the location adds to a route.
func (p *Problem) hop(i int) float64 {
	locations, seconds := p.Day.Locations, math.Inf(1)
	for _, j := range [2]int{i - 1, i + 1} {
		if j >= 0 && j < len(locations) {
			seconds = min(seconds, p.Travel.Seconds(locations[i].Place, locations[j].Place))
		}
	}
	return seconds
}

// sites gives each location its share of a vehicle or, if that is more, of one of the set number of districts.
func (p *Problem) sites(fleet demand.Fleet, depots []int32, days int) []blocks.Site {
	work := demand.Work{Day: p.Day, Fleet: fleet}
	travel, sites := p.Travel, make([]blocks.Site, len(p.Day.Locations))
	parallel.Each(len(sites), func(i int) {
		l := p.Day.Locations[i]
		l.Out = travel.Seconds(travel.Depots()[depots[i]].Place, l.Place)
		sites[i].At = l.Anchor
		hop := fleet.Vehicle.Metres(min(p.hop(i), l.Out) / float64(len(l.Orders)))
		for n := range l.Orders {
			size := fleet.Vehicle.Size(route.AnyType, new(work.Stop(&l, l.Orders[n:n+1])), hop) / float64(days)
			sites[i].Size += max(size, float64(p.Limits.Districts)/float64(len(p.Day.Orders)))
		}
		// A block stays divided between earlier districts of blocks.
		if p.HasSameBorders() {
			sites[i].Zone = p.Zoning.Of[l.Place]
		}
	})
	return sites
}

// zonesOf returns the zone that holds each unit, or [territory.NoZone].
func zonesOf(m *units.Map, z *previous.Zoning) []int32 {
	zones := slices.Repeat([]int32{territory.NoZone}, len(m.Units))
	for u := range m.Units {
		if len(z.Zones) == 0 || !m.Units[u].HasLand() {
			continue
		}
		if holders := z.Locator.Holders(m.Units[u].Inside); len(holders) > 0 {
			zones[u] = holders[0]
		}
	}
	return zones
}

// settleUnits keeps from the searches the units that are wholly out of reach, and those of locked zones
// without work. It fails if the rest cannot make so many districts of the allowed size.
func (p *Problem) settleUnits() error {
	u, z, count := p.units, &p.Zoning, p.Limits.Districts
	hasWork := map[int32]bool{}
	for _, l := range p.Work.Locations {
		hasWork[u.Zone[u.Of[l.Place]]] = true
	}
	isInReach := u.Within(p.Reach())
	u.Withhold(p.Work, func(unit int32) bool {
		if zone := u.Zone[unit]; z.IsLocked(zone) {
			return hasWork[zone]
		}
		return isInReach[unit]
	})
	shared := len(slices.DeleteFunc(slices.Clone(u.Depot), func(depot int32) bool { return depot == units.None }))
	if count > 0 && len(z.Zones) == 0 && (shared < count*u.Fewest || (shared+count-1)/count > u.Most) {
		return fmt.Errorf("there are %d %s within reach, which is %.1f for each of the %d districts; "+
			"change district_count, or allow that in areas_per_district", shared, u.Noun, float64(shared)/float64(count), count)
	}
	return nil
}
