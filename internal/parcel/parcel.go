// Package parcel prepares a problem whose districts are whole base areas or street blocks: it makes the
// units, and gives each a depot. It also says what became of them.
package parcel

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/blocks"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// Input is what units are made from.
type Input struct {
	Land  *tiling.Land
	Day   demand.Day
	Fleet demand.Fleet
	// Days is how many the orders are of, and Count the number of districts or 0.
	Days, Count int
	// Depots is the one that each location would have by itself.
	Depots []int32
	Zoning *previous.Zoning

	// Areas are the units, unless Streets is set. A district should have from Fewest to Most; 0 is no limit.
	Areas        *units.Areas
	Fewest, Most int
	Streets      *blocks.Streets
	// KeepsZones says that the zones are of street blocks too, so that a block stays divided between them.
	KeepsZones bool
}

// Parcels is the land in units.
type Parcels struct {
	*territory.Units
	// Blocks is nil for base areas.
	Blocks *blocks.Blocks
}

// streetCompactness favours short borders along streets, where each turn is one more for a driver to learn.
// Half: districts have arms a block wide. Double: vehicles leave emptier.
const streetCompactness = 5

// New makes the units, and returns the depot that then serves each location. Its errors are faults of the input.
func New(in Input) (p Parcels, depots []int32, err error) {
	p.Units = &territory.Units{Noun: "areas", Fewest: max(in.Fewest, 1), Most: cmp.Or(in.Most, math.MaxInt32)}
	if in.Streets == nil {
		p.Map, p.Compactness = in.Areas.Map, 1
	} else {
		p.Blocks, err = in.Streets.New(in.Land, in.sites())
		if err != nil {
			return p, nil, refusal.Of("roads", "%v", err)
		}
		p.Noun = "blocks"
		p.Map, p.Compactness = p.Blocks.Map, streetCompactness
	}
	p.Place(in.Day.Locations)
	p.Zone = Zones(p.Map, in.Zoning)
	for _, l := range in.Day.Locations {
		if unit := p.Of[l.Place]; len(in.Zoning.Zones) > 0 && p.Zone[unit] == territory.NoZone {
			p.Zone[unit] = in.Zoning.Of[l.Place]
		}
	}
	depots = p.Share(in.Day, in.Depots, in.Fleet, func(unit int32) (depot int32, isFixed bool) {
		if zone := p.Zone[unit]; zone != territory.NoZone {
			return in.Zoning.Depots[zone], in.Zoning.Locked[zone]
		}
		return units.None, false
	})
	return p, depots, nil
}

// hop is the quicker of the legs from a location to those on either side of it along the Hilbert curve.
// It stands for the driving and walking that the location adds to a route.
func (in *Input) hop(i int) float64 {
	locations, seconds := in.Day.Locations, math.Inf(1)
	for _, j := range [2]int{i - 1, i + 1} {
		if j >= 0 && j < len(locations) {
			seconds = min(seconds, in.Fleet.Travel.Seconds(locations[i].Place, locations[j].Place))
		}
	}
	return seconds
}

// sites gives each location its share of a vehicle or, if that is more, of one of the set number of districts.
func (in *Input) sites() []blocks.Site {
	work := demand.Work{Day: in.Day, Fleet: in.Fleet}
	travel, sites := in.Fleet.Travel, make([]blocks.Site, len(in.Day.Locations))
	parallel.Each(len(sites), func(i int) {
		l := in.Day.Locations[i]
		l.Out = travel.Seconds(travel.Depots()[in.Depots[i]].Place, l.Place)
		sites[i].At = l.Anchor
		hop := min(in.hop(i), l.Out) / float64(len(l.Orders))
		for n := range l.Orders {
			size := in.Fleet.Vehicle.Size(new(work.Stop(&l, l.Orders[n:n+1])), hop) / float64(in.Days)
			sites[i].Size += max(size, float64(in.Count)/float64(len(in.Day.Orders)))
		}
		if in.KeepsZones {
			sites[i].Zone = in.Zoning.Of[l.Place]
		}
	})
	return sites
}

// Zones returns the zone that holds each unit, or [territory.NoZone].
func Zones(m *units.Map, z *previous.Zoning) []int32 {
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

// Settle keeps from the searches the units that are wholly out of reach, and those of locked zones
// without work. It fails if the rest cannot make so many districts of the allowed size.
func (p Parcels) Settle(w *demand.Work, reach geo.MultiPolygon, z *previous.Zoning, count int) error {
	hasWork := map[int32]bool{}
	for _, l := range w.Locations {
		hasWork[p.Zone[p.Of[l.Place]]] = true
	}
	isInReach := p.Within(reach)
	p.Withhold(w, func(unit int32) bool {
		if zone := p.Zone[unit]; z.IsLocked(zone) {
			return hasWork[zone]
		}
		return isInReach[unit]
	})
	shared := len(slices.DeleteFunc(slices.Clone(p.Depot), func(depot int32) bool { return depot == units.None }))
	if count > 0 && len(z.Zones) == 0 && (shared < count*p.Fewest || (shared+count-1)/count > p.Most) {
		return fmt.Errorf("there are %d %s within reach, which is %.1f for each of the %d districts; "+
			"change district_count, or allow that in areas_per_district", shared, p.Noun, float64(shared)/float64(count), count)
	}
	return nil
}
