package stored

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// Zones makes a zone of each feature, with its id from the attribute named. The
// other attributes of our own districts layer are taken where they are there.
func Zones(areas *input.Areas, idField string) (zones []layout.Zone, warnings []warning.Warning, err error) {
	ids, err := areas.Attribute(idField)
	if err != nil {
		return nil, nil, err
	}
	optional := func(name string) []string {
		if values, err := areas.Attribute(name); err == nil {
			return values
		}
		return make([]string, len(ids))
	}
	depots, rings, colours, vehicles := optional("depot"), optional("ring"), optional("colour"), optional("vehicles")

	var unnamed, uncounted []int
	zones = make([]layout.Zone, len(ids))
	for i, f := range areas.Features {
		z := layout.Zone{
			ID: strings.TrimSpace(ids[i]), Area: f.Polygons, Depot: depots[i],
			Ring: max(0, parseCount(rings[i])), Colour: parseCount(colours[i]), Vehicles: max(0, parseCount(vehicles[i])),
		}
		if z.ID == "" { // as for a polygon that was just drawn
			z.ID = fmt.Sprint("unnamed-", f.Number)
			unnamed = append(unnamed, i)
		}
		if vehicles[i] != "" && parseCount(vehicles[i]) < 0 {
			uncounted = append(uncounted, i)
		}
		zones[i] = z
	}
	if len(unnamed) > 0 {
		warnings = append(warnings, warning.New("district_unnamed",
			"%s is empty for %d of the districts; each is called after its place in the file, as in %s",
			idField, len(unnamed), zones[unnamed[0]].ID))
	}
	if len(uncounted) > 0 {
		warnings = append(warnings, warning.New("vehicles_unreadable",
			"vehicles is not a whole number for %d of the districts, such as %q for %q; it counts as 1",
			len(uncounted), vehicles[uncounted[0]], zones[uncounted[0]].ID))
	}
	return zones, warnings, nil
}

// parseCount reads a count, also one that a GIS saved as 2.0. Anything else is -1.
func parseCount(text string) int {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || x != math.Trunc(x) || x < 0 || x > math.MaxInt32 {
		return -1
	}
	return int(x)
}

// AddRoutes gives the zones the routes in a stops layer. A route goes to the zone
// with its district's id; named reports whether any did. Where an edit has left no
// such zone, or several, it goes to the one that holds most of it.
func AddRoutes(zones []layout.Zone, stopsPath string) (named bool, err error) {
	routes, err := readRoutes(stopsPath)
	if err != nil {
		return false, err
	}
	byID := map[string][]int{}
	for z, zone := range zones {
		byID[zone.ID] = append(byID[zone.ID], z)
	}
	var unmatched []geo.Line
	for _, r := range routes {
		if own := byID[r.district]; len(own) == 1 {
			zones[own[0]].Routes = append(zones[own[0]].Routes, r.stops)
			named = true
		} else {
			unmatched = append(unmatched, r.stops)
		}
	}
	if len(unmatched) > 0 {
		assignByPosition(zones, unmatched)
	}
	return named, nil
}

// assignByPosition gives each route to the zone that holds most of its stops.
func assignByPosition(zones []layout.Zone, routes []geo.Line) {
	areas := make([]geo.MultiPolygon, len(zones))
	for z := range zones {
		areas[z] = zones[z].Area
	}
	if tiling.Vet(areas) != nil {
		return // the planner refuses these, and says why
	}
	locator := tiling.NewLocator(areas)
	for _, stops := range routes {
		held, best := map[int32]int{}, int32(-1)
		for _, at := range stops {
			for _, z := range locator.Holders(at) {
				held[z]++
				if held[z] > held[best] {
					best = z
				}
			}
		}
		if best >= 0 {
			zones[best].Routes = append(zones[best].Routes, stops)
		}
	}
}
