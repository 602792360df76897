package border

import (
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Pieces counts, for each district, the separate pieces of its land that have a customer. Polygons that
// meet across a crack or the antimeridian are one piece.
func Pieces(districts []territory.District, areas []geo.MultiPolygon) []int {
	counts := make([]int, len(districts))
	parallel.Each(len(districts), func(k int) {
		d := &districts[k]
		counts[k] = min(len(d.Stops), len(areas[k]))
		if counts[k] < 2 {
			return
		}
		var polygons []geo.MultiPolygon
		for _, polygon := range areas[k] {
			polygons = append(polygons, geo.MultiPolygon{polygon})
		}
		joined := disjoint.New(len(polygons))
		for i, others := range tiling.Neighbours(polygons) {
			for _, j := range others {
				joined.Join(int32(i), j)
			}
		}
		locator, isServed := tiling.NewLocator(polygons), map[int32]bool{}
		for _, stop := range d.Stops {
			if holders := locator.Holders(d.Division.Locations[stop].Anchor); len(holders) > 0 {
				isServed[joined.Find(holders[0])] = true
			}
		}
		counts[k] = max(len(isServed), 1)
	})
	return counts
}

// NoteOn says that something holds for some districts, if there are any, and names the first few.
func NoteOn(code warning.Code, ids []string, holds func(district int) bool, what string) []warning.Warning {
	const mostNamed = 5
	var named []string
	for k, id := range ids {
		if holds(k) {
			named = append(named, id)
		}
	}
	slices.Sort(named)
	if more := len(named) - mostNamed; more > 0 {
		named = append(named[:mostNamed], fmt.Sprintf("and %d more", more))
	}
	if len(named) == 0 {
		return nil
	}
	return []warning.Warning{warning.New(code, "%s: %s", what, strings.Join(named, ", "))}
}
