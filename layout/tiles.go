package layout

import (
	"errors"
	"maps"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
)

// canvas is what a tiling is made from, apart from its borders.
type canvas struct {
	// owners is each spot's plot, and sites the same with its anchor.
	owners  []int32
	sites   []tiling.Site
	plots   int
	reach   geo.MultiPolygon
	earlier tiling.Earlier
}

// drawBorders tiles the region among the plots.
func (p *planner) drawBorders(plots []plot) (tiling.Tiling, error) {
	p.report("drawing borders", 0)
	c := canvas{make([]int32, len(p.spots)), make([]tiling.Site, len(p.spots)), len(plots), p.reach(), p.earlier(plots)}
	for k, pl := range plots {
		for _, s := range pl.Stops {
			c.owners[pl.first+s], c.sites[pl.first+s] = int32(k), tiling.Site{At: pl.spots[s].anchor, Owner: int32(k)}
		}
	}
	tiles, err := p.tile(c)
	isUntouched := !slices.ContainsFunc(p.territories, func(t *territory) bool { return !t.isUntouched })
	// The same land drawn again can gain or lose a vertex, so keep the earlier polygons
	// if they still meet the land out of reach edge for edge.
	if before := c.earlier.Areas; err == nil && isUntouched && len(before) == len(plots) && len(tiling.Changes(before, tiles.Districts)) == 0 &&
		maps.Equal(sharedEdges(before, tiles.OutOfReach), sharedEdges(tiles.Districts, tiles.OutOfReach)) {
		tiles.Districts = before
	}
	return tiles, err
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

func (p *planner) tile(c canvas) (tiling.Tiling, error) {
	if !p.isFreeForm {
		tiles, err := p.land.Recut(c.earlier, p.ringBorders(), c.reach, c.sites, c.plots)
		if _, isConflict := errors.AsType[*tiling.ConflictError](err); !isConflict {
			return tiles, err
		}
		p.note("arcs and radials could not part all customers, so the borders are drawn freely")
		p.isFreeForm = true
	}
	if p.Previous == nil {
		return p.mesh().Fit(c.owners, c.plots, c.reach)
	}
	tiles, err := p.mesh().Refit(c.earlier.Areas, c.owners, c.plots, c.reach)
	if err != nil || !slices.Contains(c.earlier.Locked, true) {
		return tiles, err
	}
	// Calming may have nudged a locked border, so lay the locked districts over the result.
	var lines []geo.Line
	overlaid := tiling.Earlier{Areas: tiles.Districts, Locked: c.earlier.Locked}
	for k, area := range tiles.Districts {
		if overlaid.Locked[k] {
			overlaid.Areas[k] = c.earlier.Areas[k]
			continue
		}
		for _, ring := range slices.Concat(area...) {
			lines = append(lines, geo.Line(ring))
		}
	}
	return p.land.Recut(overlaid, lines, c.reach, c.sites, c.plots)
}
