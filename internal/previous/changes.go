package previous

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
)

// Changes is how a plan differs from the previous one.
type Changes struct {
	// Kept and Moved count the customers who are in the same district, and in another.
	Kept, Moved int
	// New and Retired are ids of districts, in order.
	New, Retired []string
	Land         []LandChange
}

// LandChange is the land that went from one district to another. An id is empty for none.
type LandChange struct {
	From, To string
	Area     geo.MultiPolygon
}

// Changes has all but the customers that were kept and moved, which a day and a design count differently.
func (z *Zoning) Changes(drawn Drawn) *Changes {
	c := &Changes{Retired: z.IDs(z.Retired(drawn.Districts))}
	for k, d := range drawn.Districts {
		if d.Zone == territory.NoZone {
			c.New = append(c.New, drawn.Names.IDs[k])
		}
	}
	// Land that nobody holds has the index -1.
	ids := slices.Concat([]string{""}, drawn.Names.IDs, c.Retired)
	for _, change := range tiling.Changes(z.Earlier(drawn.Districts).Areas, drawn.Areas) {
		c.Land = append(c.Land, LandChange{ids[change.From+1], ids[change.To+1], change.Area})
	}
	slices.Sort(c.New)
	slices.Sort(c.Retired)
	slices.SortFunc(c.Land, func(a, b LandChange) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
	return c
}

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
