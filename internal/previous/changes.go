package previous

import (
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// Retired lists the zones from which none of the districts comes.
func (z *Zoning) Retired(districts []territory.District) (retired []int32) {
	isKept := make([]bool, len(z.Zones))
	for _, d := range districts {
		if d.Zone != territory.NoZone {
			isKept[d.Zone] = true
		}
	}
	for zone := range int32(len(z.Zones)) {
		if !isKept[zone] {
			retired = append(retired, zone)
		}
	}
	return retired
}

// Earlier returns the land that each district held before, and then that of the retired zones.
func (z *Zoning) Earlier(districts []territory.District) (e tiling.Earlier) {
	if len(z.Zones) == 0 {
		return e
	}
	add := func(zone int32) {
		var area geo.MultiPolygon
		if zone != territory.NoZone {
			area = z.Zones[zone].Area
		}
		e.Areas = append(e.Areas, area)
		e.Locked = append(e.Locked, z.IsLocked(zone))
	}
	for _, d := range districts {
		add(d.Zone)
	}
	for _, zone := range z.Retired(districts) {
		add(zone)
	}
	return e
}

// Kept counts the orders at locations that the zones' routes served: those in the same
// district as before, and those in another.
func (z *Zoning) Kept(districts []territory.District) (kept, moved int) {
	for _, d := range districts {
		for _, stop := range d.Stops {
			l := &d.Division.Locations[stop]
			before, isKnown := z.ZoneBefore(l)
			for range l.AllOrders() {
				if isKnown && before == d.Zone {
					kept++
				} else if isKnown {
					moved++
				}
			}
		}
	}
	return kept, moved
}

// Colours gives each district a colour that no neighbour has: its zone's, if it can.
func (z *Zoning) Colours(districts []territory.District, neighbours [][]int32) []int {
	before := make([]border.Paint, len(districts))
	for k, d := range districts {
		before[k] = border.Paint{Colour: -1, IsLocked: z.IsLocked(d.Zone)}
		if d.Zone != territory.NoZone {
			before[k].Colour = z.Zones[d.Zone].Colour
		}
	}
	return border.Colour(before, neighbours)
}
