package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/parcel"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// BaseArea is a postcode, a census tract or the like. Those with one ID are one area. They may be
// invalid, overlap, leave gaps and overhang the region.
type BaseArea struct {
	ID   string
	Area geo.MultiPolygon
}

// AssignedArea is a base area with its district.
type AssignedArea struct {
	// District is empty for an area that is wholly outside the region or out of reach.
	ID, District string
	// Area is its land as mended, so that the areas tile the region.
	Area geo.MultiPolygon
}

// Shape describes a district's land.
type Shape struct {
	// Pieces counts the separate pieces that have a customer.
	Pieces int
	// Streets, with [Streets] borders, names those that bound it, clockwise.
	Streets []string
}

func (p *Problem) hasUnits() bool { return p.Borders == Areas || p.Borders == Streets }

func (p *Problem) areaPolygons() (polygons []geo.Polygon) {
	for _, a := range p.Areas {
		polygons = append(polygons, a.Area...)
	}
	return polygons
}

// baseAreas mends the problem's areas, if it has any.
func (p *Problem) baseAreas(land *tiling.Land) (*units.Areas, error) {
	if len(p.Areas) == 0 {
		return nil, nil
	}
	p.report("mending the areas", 0)
	var areas []units.Area
	for _, a := range p.Areas {
		areas = append(areas, units.Area(a))
	}
	return units.FromAreas(land, areas)
}

func (p *prepared) parcelInput(fleet demand.Fleet, depots []int32) parcel.Input {
	in := parcel.Input{
		Land: p.land, Day: p.day, Fleet: fleet, Days: max(p.days, 1), Count: p.problem.DistrictCount,
		Depots: depots, Zoning: &p.zoning, Areas: p.areas, Fewest: p.problem.MinAreas, Most: p.problem.MaxAreas,
	}
	if p.problem.Borders == Streets {
		p.problem.report("finding street blocks", 0)
		in.Streets, in.KeepsZones = p.problem.Roads.streets, p.memory.Borders == string(Streets)
	}
	return in
}

// landOutcome is what plans and designs alike say of their districts' land.
type landOutcome struct {
	shapes []Shape
	areas  []AssignedArea
	notes  []string
}

func (p *prepared) describeLand(
	districts []territory.District, ids []string, tiles tiling.Tiling, vehicles func(district int) int,
) (o landOutcome) {
	for k, pieces := range border.Pieces(districts, tiles.Districts) {
		o.shapes = append(o.shapes, Shape{Pieces: pieces})
		if p.parcels.Blocks != nil {
			o.shapes[k].Streets = p.parcels.Blocks.Bounds(tiles.Districts[k])
		}
	}
	if !p.isGiven {
		isSplit := func(k int) bool { return o.shapes[k].Pieces > 1 }
		o.notes = border.NoteOn(ids, isSplit, "some districts have customers in separate pieces of land")
	}
	if p.parcels.Units != nil {
		o.notes = append(o.notes, p.parcels.Notes(districts, ids, vehicles)...)
	}
	if p.problem.Borders != Areas {
		return o
	}
	o.notes = slices.Concat(p.areas.Notes, o.notes)
	owners, ownerIDs := parcel.Zones(p.areas.Map, &p.zoning), p.zoning.AllIDs()
	if !p.isGiven {
		owners, ownerIDs = p.parcels.Owners(districts), ids
	}
	for _, a := range parcel.Assign(p.areas, owners, ownerIDs) {
		o.areas = append(o.areas, AssignedArea(a))
	}
	return o
}

// pieceFaults has a fault for each set of areas that is cut off from the rest of its zone.
func (p *prepared) pieceFaults() (faults []Fault) {
	if p.problem.Borders != Areas {
		return nil
	}
	for _, apart := range parcel.CutOff(p.areas, &p.zoning) {
		id := p.zoning.Zones[apart.Zone].ID
		faults = append(faults, Fault{
			Kind: DistrictInPieces, Districts: []string{id}, At: apart.Inside, Area: tiling.Repair(apart.Area),
			Detail: fmt.Sprintf("%s is in pieces; these areas are apart from the rest: %s", id, strings.Join(apart.IDs, ", ")),
		})
	}
	return faults
}
