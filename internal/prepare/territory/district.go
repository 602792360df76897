package territory

import (
	"cmp"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Division is a territory cut into districts, each with one duty through all its stops.
type Division struct {
	*Territory
	// Districts may have no stops. The first of them come from the given Zones, in order.
	Districts []rings.District
	Zones     []int32
	// Duties, unless nil, take the place of the districts' own, which then say only where their stops lie.
	// Each has a district for its Home.
	Duties []rings.District
	// Pooled, unless nil, is the territory of all depots as this one serves it. The duties' stops are then its.
	Pooled *Territory
	// HandoverCost is then the price of an order that another district's vehicle serves, and OrderCost is
	// what one costs on a full vehicle.
	HandoverCost, OrderCost float64
	// HasCrews says that a district may have early and late vehicles, since no one shift spans the windows.
	HasCrews bool
	// StartZone is the given zone that each stop started in, if there are any.
	StartZone []int32
	// Pinned is nil, or marks the stops that must stay in their zones.
	Pinned []bool
	// IsUnchanged says that the districts and routes are the previous plan's.
	IsUnchanged bool
	// IsNearMiss says that a search nearly saved a vehicle over them.
	IsNearMiss bool
}

// Vehicles returns the duties that are driven.
func (d *Division) Vehicles() []rings.District {
	if d.Duties != nil {
		return d.Duties
	}
	return d.Districts
}

// Driven is the territory whose stops the duties serve.
func (d *Division) Driven() *Territory { return cmp.Or(d.Pooled, d.Territory) }

// OwnStops returns those of a duty's stops that lie in the division, as it numbers them.
func (d *Division) OwnStops(duty []int32) (own []int32) {
	for _, stop := range duty {
		if stop += d.Driven().First - d.First; stop >= 0 && int(stop) < len(d.Locations) {
			own = append(own, stop)
		}
	}
	return own
}

// LandOf returns the district that each stop lies in.
func (d *Division) LandOf() []int32 {
	land := make([]int32, len(d.Locations))
	for k, district := range d.Districts {
		for _, stop := range district.Stops {
			land[stop] = int32(k)
		}
	}
	return land
}

// ZoneOf returns the given zone that district k comes from, or NoZone.
func (d *Division) ZoneOf(k int) int32 {
	if k < len(d.Zones) {
		return d.Zones[k]
	}
	return NoZone
}

// Partition is the whole map cut into districts.
type Partition struct {
	*Map
	// Divisions has one for each territory.
	Divisions []*Division
	// IsFree says that the districts have no arcs and radials to draw.
	IsFree bool
	// Notes tell the user of anything that was not done as asked.
	Notes []warning.Warning
}

// Vehicles counts those of all divisions, apart from shuttles.
func (p Partition) Vehicles() (count int) {
	for _, d := range p.Divisions {
		count += len(rings.Duties(d.Vehicles()))
	}
	return count
}

// NoZone stands for the given zone of a district that is new.
const NoZone = -1

// District is a district of the plan: land, with its vehicles.
type District struct {
	// Division is nil for a given zone that is kept though it has no customer.
	Division *Division
	// Zone is the given district that it comes from, or NoZone.
	Zone int32
	// Shape and Areas are as in [rings.District].
	Shape sector.Shape
	Areas []int32
	// Duties has one for each of its vehicles, apart from shuttles. Stops is those that lie in it.
	Duties []route.Duty
	Stops  []int32
}
