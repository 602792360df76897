// Package border turns districts into polygons that tile the region, and colours them. It
// changes no route.
package border

import (
	"errors"
	"maps"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Input is what borders are drawn from.
type Input struct {
	territory.Partition
	Districts  []territory.District
	Catchments travel.Catchments
	// Reach is the area that vehicles can serve in time; nil is everywhere.
	Reach geo.MultiPolygon
	// Earlier is empty for a fresh plan.
	Earlier tiling.Earlier
}

// Draw tiles the region among the districts. If they are ring districts, it reports whether
// they could be drawn with arcs and radials; their borders are otherwise free.
func Draw(in Input) (tiles tiling.Tiling, hasArcs bool, err error) {
	if in.Units != nil {
		return in.Units.Tile(in.Units.Owners(in.Districts), len(in.Districts)), false, nil
	}
	sites := make([]tiling.Site, len(in.Work.Locations))
	for k, d := range in.Districts {
		for _, stop := range d.Stops {
			sites[d.Division.First+stop] = tiling.Site{At: d.Division.Locations[stop].Anchor, Owner: int32(k)}
		}
	}
	if !in.IsFree {
		tiles, err = in.Land.Recut(in.Earlier, in.ringBorders(), in.Reach, sites, len(in.Districts))
		_, isConflict := errors.AsType[*tiling.ConflictError](err)
		hasArcs = !isConflict
	}
	if !hasArcs {
		tiles, err = in.drawFreely(sites)
	}
	if err == nil && in.isAsBefore(tiles) {
		tiles.Districts = in.Earlier.Areas
	}
	return tiles, hasArcs, err
}

// Given returns districts that were drawn elsewhere as valid polygons. They may overlap and
// leave gaps.
func Given(land *tiling.Land, areas []geo.MultiPolygon, reach geo.MultiPolygon) tiling.Tiling {
	tiles := tiling.Tiling{Districts: make([]geo.MultiPolygon, len(areas))}
	parallel.Each(len(areas), func(k int) { tiles.Districts[k] = tiling.Repair(areas[k]) })
	if reach != nil {
		tiles.OutOfReach = land.Beyond(reach)
	}
	tiles.Neighbours = tiling.Neighbours(tiles.Districts)
	return tiles
}

func (in *Input) drawFreely(sites []tiling.Site) (tiling.Tiling, error) {
	owners := make([]int32, len(sites))
	for i, s := range sites {
		owners[i] = s.Owner
	}
	if in.Earlier.Areas == nil {
		return in.Mesh().Fit(owners, len(in.Districts), in.Reach)
	}
	tiles, err := in.Mesh().Refit(in.Earlier.Areas, owners, len(in.Districts), in.Reach)
	if err != nil || !slices.Contains(in.Earlier.Locked, true) {
		return tiles, err
	}
	// Simplifying may have nudged a locked border, so lay the locked districts over the result.
	var lines []geo.Line
	overlaid := tiling.Earlier{Areas: tiles.Districts, Locked: in.Earlier.Locked}
	for k, area := range tiles.Districts {
		if overlaid.Locked[k] {
			overlaid.Areas[k] = in.Earlier.Areas[k]
			continue
		}
		for _, ring := range slices.Concat(area...) {
			lines = append(lines, geo.Line(ring))
		}
	}
	return in.Land.Recut(overlaid, lines, in.Reach, sites, len(in.Districts))
}

// isAsBefore reports whether the earlier polygons can stand for the tiles, since the same land
// drawn again can gain or lose a vertex. They must still meet the land out of reach edge for edge.
func (in *Input) isAsBefore(tiles tiling.Tiling) bool {
	before := in.Earlier.Areas
	return !slices.ContainsFunc(in.Divisions, func(d *territory.Division) bool { return !d.IsUnchanged }) &&
		len(before) == len(in.Districts) &&
		len(tiling.Changes(before, tiles.Districts)) == 0 &&
		maps.Equal(sharedEdges(before, tiles.OutOfReach), sharedEdges(tiles.Districts, tiles.OutOfReach))
}

type edge struct{ from, to geo.LonLat }

// sharedEdges returns the edges of the districts that the area has too.
func sharedEdges(districts []geo.MultiPolygon, area geo.MultiPolygon) map[edge]bool {
	shared, twins := map[edge]bool{}, map[edge]bool{}
	for _, ring := range slices.Concat(area...) {
		for i := 1; i < len(ring); i++ {
			twins[edge{ring[i], ring[i-1]}] = true
		}
	}
	for _, ring := range slices.Concat(slices.Concat(districts...)...) {
		for i := 1; i < len(ring); i++ {
			if e := (edge{ring[i-1], ring[i]}); twins[e] {
				shared[e] = true
			}
		}
	}
	return shared
}
