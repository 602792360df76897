package prepare

import (
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Assigned is a base area with its district. It has the fields of layout.AssignedArea.
type Assigned struct {
	ID, District string
	Area         geo.MultiPolygon
}

// assign lists the areas, given the ids of the districts and the index of each area's.
func assign(areas *units.Areas, owners []int32, ids []string) []Assigned {
	assigned := make([]Assigned, len(areas.IDs))
	for u, land := range areas.Polygons() {
		assigned[u] = Assigned{ID: areas.IDs[u], Area: land}
		if owners[u] != units.None {
			assigned[u].District = ids[owners[u]]
		}
	}
	return assigned
}

// AreasOfOrders returns the id of each served order's area, which is empty for one in none. A note says
// how many those are. Without areas it returns nothing.
func (p *Problem) AreasOfOrders() (ids []string, notes []warning.Warning) {
	areas, day := p.BaseAreas, p.Day
	if areas == nil {
		return nil, nil
	}
	ids = make([]string, len(day.Orders))
	parallel.Each(len(day.Locations), func(i int) {
		l := &day.Locations[i]
		if !areas.Holds(l.Anchor) {
			return
		}
		for order := range l.AllOrders() {
			ids[order] = areas.IDs[areas.At(l.Anchor)]
		}
	})
	var strays []string
	for i := range day.Locations {
		for order := range day.Locations[i].AllOrders() {
			if ids[order] == "" {
				strays = append(strays, fmt.Sprintf("%q", day.Orders[order].ID))
			}
		}
	}
	what := fmt.Sprintf("customers in no area are served all the same, and have no area_id (%d)", len(strays))
	return ids, border.NoteOn("customers_in_no_area", strays, func(int) bool { return true }, what)
}

// unitNotes name the districts that have too few or too many units, and those with several vehicles.
func (p *Problem) unitNotes(districts []territory.District, ids []string, vehicles func(int) int) []warning.Warning {
	isMisfit := func(k int) bool { return districts[k].Division != nil && !p.units.Allows(len(districts[k].Areas)) }
	isShared := func(k int) bool { return vehicles(k) > 1 }
	return slices.Concat(
		border.NoteOn("areas_per_district_not_met", ids, isMisfit,
			"areas_per_district could not be met, given the limits and the neighbours, in"),
		border.NoteOn("extra_vehicles", ids, isShared,
			"whole "+p.units.Noun+" are too much for one vehicle, so there are more in"))
}

// Apart is some of a zone's areas that are cut off from the rest.
type Apart struct {
	Zone   int32
	IDs    []string
	Inside geo.LonLat
	Area   geo.MultiPolygon
}

// CutOff lists the pieces of each zone but that with most areas. An island is joined to its nearest neighbour.
func (p *Problem) CutOff() (cutOff []Apart) {
	areas := p.BaseAreas
	zones := zonesOf(areas.Map, &p.Zoning)
	g := areas.Among(func(unit int32) bool { return zones[unit] != territory.NoZone })
	owner := make([]int32, len(g.Members))
	for i, unit := range g.Members {
		owner[i] = zones[unit]
	}
	polygons, isSeen := areas.Polygons(), map[int32]bool{}
	for _, piece := range g.Pieces(owner) {
		apart := Apart{Zone: owner[piece[0]], Inside: areas.Units[g.Members[piece[0]]].Inside}
		for _, i := range piece {
			apart.IDs = append(apart.IDs, areas.IDs[g.Members[i]])
			apart.Area = append(apart.Area, polygons[g.Members[i]]...)
		}
		if isSeen[apart.Zone] {
			cutOff = append(cutOff, apart)
		}
		isSeen[apart.Zone] = true
	}
	return cutOff
}
