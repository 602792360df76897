package prepare

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Shape describes a district's land: its pieces that have a customer, and the streets that bound it.
type Shape struct {
	Pieces  int
	Streets []string
}

// Description is what plans and designs alike say of their districts' land.
type Description struct {
	// Shapes and Colours have an entry for each district.
	Shapes  []Shape
	Colours []int
	// Areas is empty unless the borders are those of base areas.
	Areas    []Assigned
	Warnings []warning.Warning
}

// Describe takes the districts with their ids, their land and their numbers of vehicles.
func (p *Problem) Describe(
	districts []territory.District, ids []string, tiles tiling.Tiling, vehicles func(district int) int,
) Description {
	d := Description{Colours: p.Zoning.Colours(districts, tiles.Neighbours)}
	for k, pieces := range border.Pieces(districts, tiles.Districts) {
		d.Shapes = append(d.Shapes, Shape{Pieces: pieces})
		if p.blocks != nil {
			d.Shapes[k].Streets = p.blocks.Bounds(tiles.Districts[k])
		}
	}
	if !p.IsGiven {
		isSplit := func(k int) bool { return d.Shapes[k].Pieces > 1 }
		d.Warnings = border.NoteOn("districts_in_pieces", ids, isSplit,
			"some districts have customers in separate pieces of land")
	}
	if p.units != nil {
		d.Warnings = append(d.Warnings, p.unitNotes(districts, ids, vehicles)...)
	}
	if p.Borders != Areas {
		return d
	}
	d.Warnings = slices.Concat(p.BaseAreas.Notes, d.Warnings)
	if p.IsGiven {
		d.Areas = assign(p.BaseAreas, zonesOf(p.BaseAreas.Map, &p.Zoning), p.Zoning.AllIDs())
	} else {
		d.Areas = assign(p.BaseAreas, p.units.Owners(districts), ids)
	}
	return d
}
