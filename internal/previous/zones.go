// Package previous holds what a plan inherits: districts that were drawn earlier or
// elsewhere, the saved state of the plan before, the ids that it issued, and what changed.
package previous

import (
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Zone is a given district. It has the fields of layout.Zone, which describes them.
type Zone struct {
	ID           string
	Area         geo.MultiPolygon
	Depot        string
	Ring, Colour int
	Vehicles     int
	Routes       []geo.Line
}

// Tidy makes the zones' ids fit to write, joins those that share one, and puts them in
// order. The notes say what was joined.
func Tidy(zones []Zone) (tidy []Zone, notes []warning.Warning) {
	zones = slices.Clone(zones)
	taken := map[string]bool{}
	for _, z := range zones {
		taken[z.ID] = true
	}
	for i := range zones {
		// GDAL reads 12-03-04 as a date.
		if id := &zones[i].ID; !startsWithLetter(*id) {
			*id = "D" + *id
			for taken[*id] {
				*id = "D" + *id
			}
		}
	}
	slices.SortStableFunc(zones, func(a, b Zone) int { return demand.CompareIDs(a.ID, b.ID) })
	for i, z := range zones {
		if i == 0 || z.ID != zones[i-1].ID {
			tidy = append(tidy, z)
			continue
		}
		last := &tidy[len(tidy)-1]
		last.Area = slices.Concat(last.Area, z.Area)
		last.Routes = slices.Concat(last.Routes, z.Routes)
		notes = append(notes, warning.New("joined_districts", "the features with the id %q are taken as one district", z.ID))
	}
	return tidy, slices.Compact(notes)
}

func startsWithLetter(id string) bool {
	first, _ := utf8.DecodeRuneInString(id)
	return unicode.IsLetter(first)
}

// Zoning is a day's locations placed in zones. The zero value has none, as for a fresh plan.
type Zoning struct {
	Zones []Zone
	// Locked says which zones' borders may not move.
	Locked  []bool
	Locator *tiling.Locator
	// Of is the zone of each place.
	Of []int32
	// Depots is the index of each zone's depot, or -1 if it has neither a known one nor a
	// location. [Zoning.WithDepots] sets it.
	Depots []int32

	// visits is the earlier stop at each location.
	visits map[demand.Key]visit
	// pinned is nil, or has an entry for each place.
	pinned []bool
}

// visit is a place on an earlier route.
type visit struct{ zone, route, sequence int32 }

// IsLocked reports whether a zone, which may be none, has a border that may not move.
func (z *Zoning) IsLocked(zone int32) bool { return zone != territory.NoZone && z.Locked[zone] }

// DepotOf returns the index of a district's depot.
func (z *Zoning) DepotOf(d territory.District) int32 {
	if d.Division != nil {
		return d.Division.Depot.Index
	}
	return max(0, z.Depots[d.Zone])
}

// Areas lists the zones' land.
func (z *Zoning) Areas() (areas []geo.MultiPolygon) {
	for _, zone := range z.Zones {
		areas = append(areas, zone.Area)
	}
	return areas
}

// AllIDs lists the zones' ids.
func (z *Zoning) AllIDs() (ids []string) {
	for _, zone := range z.Zones {
		ids = append(ids, zone.ID)
	}
	return ids
}

// IDs names zones.
func (z *Zoning) IDs(zones []int32) (ids []string) {
	for _, zone := range zones {
		ids = append(ids, z.Zones[zone].ID)
	}
	return ids
}

// Place gives each location a zone. In a gap that is the nearest. In an overlap it is the
// one that served the location before, or else the smallest.
func Place(locations []demand.Location, zones []Zone, locked []bool) (Zoning, error) {
	z := Zoning{Zones: zones, Locked: locked, visits: visitsOf(zones)}
	if err := tiling.Vet(z.Areas()); err != nil {
		return z, refusal.Of("districts", "%v", err)
	}
	z.Locator = tiling.NewLocator(z.Areas())
	if nearest, _ := z.Locator.Nearest(locations[0].Anchor); nearest == territory.NoZone {
		return z, refusal.Of("districts", "there is none with any area")
	}
	sizes := make([]geo.Km2, len(zones))
	for i, zone := range zones {
		sizes[i] = zone.Area.Area()
	}
	z.Of = make([]int32, locations[len(locations)-1].Place+1)
	parallel.Each(len(locations), func(i int) {
		l := &locations[i]
		holders := z.Locator.Holders(l.Anchor)
		before, isKnown := z.ZoneBefore(l)
		switch {
		case len(holders) == 0:
			z.Of[l.Place], _ = z.Locator.Nearest(l.Anchor)
		case isKnown && slices.Contains(holders, before):
			z.Of[l.Place] = before
		default:
			z.Of[l.Place] = slices.MinFunc(holders, func(a, b int32) int { return cmp.Compare(sizes[a], sizes[b]) })
		}
	})
	return z, nil
}

func visitsOf(zones []Zone) map[demand.Key]visit {
	visits := map[demand.Key]visit{}
	for z, zone := range zones {
		// The longest route last, so that it wins a crowded location from the shuttles.
		order := indices(len(zone.Routes))
		slices.SortStableFunc(order, func(a, b int) int { return countStops(zone.Routes[a]) - countStops(zone.Routes[b]) })
		for _, r := range order {
			for sequence, at := range zone.Routes[r] {
				visits[demand.KeyOf(at)] = visit{int32(z), int32(r), int32(sequence)}
			}
		}
	}
	return visits
}

func indices(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func countStops(route geo.Line) int { return len(slices.Compact(slices.Clone(route))) }

// LongestRoute is the most stops that one of a zone's earlier routes had.
func (z *Zoning) LongestRoute(zone int32) (stops int) {
	for _, route := range z.Zones[zone].Routes {
		stops = max(stops, countStops(route))
	}
	return stops
}

// ZoneBefore returns the zone whose routes served a location, if any did.
func (z *Zoning) ZoneBefore(l *demand.Location) (zone int32, ok bool) {
	v, ok := z.visits[demand.KeyOf(l.At)]
	return v.zone, ok
}

// WithoutGaps returns the zoning in which a location that no zone holds has none.
func (z Zoning) WithoutGaps(locations []demand.Location) Zoning {
	z.Of = slices.Clone(z.Of)
	for _, l := range locations {
		if len(z.Locator.Holders(l.Anchor)) == 0 && !z.IsPinned(l.Place) {
			z.Of[l.Place] = territory.NoZone
		}
	}
	return z
}

// WithDepots finds each zone's depot, given each location's nearest. It also returns the
// depot that serves each location, which in a locked zone or with a pin is the zone's.
func (z Zoning) WithDepots(locations []demand.Location, nearest []int32, depots []travel.Depot) (Zoning, []int32) {
	if len(z.Zones) == 0 {
		return z, nearest
	}
	votes := make([]int, len(z.Zones)*len(depots))
	for i, l := range locations {
		votes[int(z.Of[l.Place])*len(depots)+int(nearest[i])]++
	}
	z.Depots = make([]int32, len(z.Zones))
	for i, zone := range z.Zones {
		depot := slices.IndexFunc(depots, func(d travel.Depot) bool { return d.Name == zone.Depot || len(depots) == 1 })
		own := votes[i*len(depots) : (i+1)*len(depots)]
		if most := slices.Max(own); most > 0 && (depot < 0 || own[depot] == 0 && !z.Locked[i]) {
			depot = slices.Index(own, most)
		}
		z.Depots[i] = int32(depot)
	}
	serving := slices.Clone(nearest)
	for i, l := range locations {
		if zone := z.Of[l.Place]; z.Locked[zone] || z.IsPinned(l.Place) {
			serving[i] = z.Depots[zone]
		}
	}
	return z, serving
}

// StoredDuties returns the earlier duties of a zone through those of a territory's stops
// that they visited, and the other stops.
func (z *Zoning) StoredDuties(
	t *territory.Territory, zone int32, stops []int32,
) (duties []route.Duty, others []int32) {
	type revisit struct {
		visit
		stop int32
	}
	var known []revisit
	for _, stop := range stops {
		if v, ok := z.visits[demand.KeyOf(t.Locations[stop].At)]; ok && v.zone == zone {
			known = append(known, revisit{v, stop})
		} else {
			others = append(others, stop)
		}
	}
	slices.SortFunc(known, func(a, b revisit) int { return int(cmp.Or(a.route-b.route, a.sequence-b.sequence)) })
	for i, v := range known {
		if i == 0 || v.route != known[i-1].route {
			duties = append(duties, route.Duty{})
		}
		last := &duties[len(duties)-1]
		last.Stops = append(last.Stops, v.stop)
	}
	for i := range duties {
		t.Instance.Update(&duties[i])
	}
	return duties, others
}
