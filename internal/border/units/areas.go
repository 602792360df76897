package units

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Area is a base area as it was published. It has the fields of layout.BaseArea.
type Area struct {
	ID   string
	Area geo.MultiPolygon
}

// Areas is a map with a unit for each base area, in the order of their ids.
type Areas struct {
	*Map
	IDs []string
	// Notes say what was mended.
	Notes []warning.Warning
}

// leastBorder is the metres that join two areas. Four that meet untidily at a corner give the opposite
// ones up to half of it.
const leastBorder = 5

// FromAreas makes units of base areas, however untidy. Features with one id are one area. Land in
// several areas goes to the smallest, land in none to the nearest, and what is outside the region
// is cut off. Its errors are faults of the input.
func FromAreas(land *tiling.Land, areas []Area) (*Areas, error) {
	a := &Areas{}
	polygons := a.gather(areas)
	faces, err := land.Overlay(polygons, nil)
	if err != nil {
		return nil, refusal.Of("areas", "%v", err)
	}
	sizes := a.measure(polygons)
	owner := smallestHolders(faces, sizes)
	if slices.Max(owner) == None {
		return nil, refusal.Of("areas", "none of them overlaps the region; check their crs")
	}
	a.noteMisfits(faces)
	if lines := acrossGaps(faces, owner); len(lines) > 0 {
		faces, err = land.Overlay(polygons, lines)
		if err != nil {
			return nil, refusal.Of("areas", "%v", err)
		}
		owner = smallestHolders(faces, sizes)
	}
	if err := faces.Fill(owner, len(polygons)); err != nil {
		return nil, err
	}
	a.Map = New(faces, owner, len(polygons), leastBorder, func(overlay.Edge) Line { return Line{Weight: 1} })
	a.noteAreas("areas_without_land", "have no land of their own in the region, and get no district",
		func(u int) bool { return !a.Units[u].HasLand() })
	return a, nil
}

// Holds reports whether an anchor is in a base area as it was published.
func (a *Areas) Holds(anchor geo.LonLat) bool { return len(a.faces.Areas(a.faces.LandAt(anchor))) > 0 }

// gather sorts the areas, and joins those with one id.
func (a *Areas) gather(areas []Area) (polygons []geo.MultiPolygon) {
	isRepeated := map[int]bool{}
	for _, area := range slices.SortedStableFunc(slices.Values(areas), compareIDs) {
		if last := len(a.IDs) - 1; last >= 0 && a.IDs[last] == area.ID {
			polygons[last] = slices.Concat(polygons[last], area.Area)
			isRepeated[last] = true
			continue
		}
		a.IDs = append(a.IDs, area.ID)
		polygons = append(polygons, area.Area)
	}
	a.noteAreas("joined_areas", "have several features, which are taken as one area",
		func(u int) bool { return isRepeated[u] })
	return polygons
}

func compareIDs(a, b Area) int { return strings.Compare(a.ID, b.ID) }

// measure returns the areas' sizes, and notes those with an invalid polygon.
func (a *Areas) measure(areas []geo.MultiPolygon) []geo.Km2 {
	sizes, isInvalid := make([]geo.Km2, len(areas)), make([]bool, len(areas))
	parallel.Each(len(areas), func(u int) {
		area := areas[u]
		isInvalid[u] = slices.ContainsFunc(area, isInvalidPolygon)
		if isInvalid[u] {
			area = tiling.Repair(area)
		}
		sizes[u] = area.Area()
	})
	a.noteAreas("invalid_areas", "have invalid rings, which were repaired", func(u int) bool { return isInvalid[u] })
	return sizes
}

func isInvalidPolygon(p geo.Polygon) bool { return overlay.Check(geo.MultiPolygon{p}) != nil }

// noteAreas says which areas something holds for, if there are any.
func (a *Areas) noteAreas(code warning.Code, what string, holds func(unit int) bool) {
	const mostNamed = 3
	var names []string
	for u, id := range a.IDs {
		if holds(u) {
			names = append(names, fmt.Sprintf("%q", id))
		}
	}
	count := len(names)
	if count > mostNamed {
		names = append(names[:mostNamed], "...")
	}
	if count > 0 {
		a.Notes = append(a.Notes, warning.New(code, "areas: %d of %d %s (%s)",
			count, len(a.IDs), what, strings.Join(names, ", ")))
	}
}

// leastMisfit is the land, in km², that is worth a note. Rounding alone leaves less.
const leastMisfit = 1e-6

// noteMisfits says how much land is in several areas, in none, or outside the region.
func (a *Areas) noteMisfits(faces tiling.Faces) {
	const overlap, gap, overhang = 0, 1, 2
	remedies := []string{
		overlap:  "is in several areas, and goes to the smallest of them",
		gap:      "of the region is in no area, and goes to the nearest",
		overhang: "is outside the region, and is cut off",
	}
	labels := faces.NoLabels()
	for f := range faces.Faces() {
		switch holders := len(faces.Areas(f)); {
		case faces.IsLand(f) && holders > 1:
			labels[f] = overlap
		case faces.IsLand(f) && holders == 0:
			labels[f] = gap
		case !faces.IsLand(f) && holders > 0:
			labels[f] = overhang
		}
	}
	for kind, area := range overlay.Dissolve[geo.MultiPolygon](faces.Arrangement, labels, len(remedies)) {
		if area.Area() < leastMisfit {
			continue
		}
		largest := slices.MaxFunc(area, func(p, q geo.Polygon) int {
			return cmp.Compare(geo.MultiPolygon{p}.Area(), geo.MultiPolygon{q}.Area())
		})
		a.Notes = append(a.Notes, warning.New("areas_do_not_tile", "areas: %s %s (pieces: %d, the largest at %s)",
			tiling.InSquareUnits(area.Area()), remedies[kind], len(area), overlay.Format(largest[0][0])))
	}
}

// smallestHolders returns the smallest area that covers each face of land. A sliver that is apart
// from the rest of its area has none.
func smallestHolders(faces tiling.Faces, sizes []geo.Km2) []int32 {
	owner := faces.NoLabels()
	for f := range faces.Faces() {
		if holders := faces.Areas(f); len(holders) > 0 && faces.IsLand(f) {
			owner[f] = slices.MinFunc(holders, func(a, b int32) int { return cmp.Compare(sizes[a], sizes[b]) })
		}
	}
	isWide := func(f int32) bool { return faces.MeanWidth(f) > sliverWidth }
	for _, piece := range faces.Pieces(owner) {
		if slices.ContainsFunc(piece, isWide) {
			continue
		}
		for _, f := range piece {
			owner[f] = None
		}
	}
	return owner
}

// Points along the sides of gaps stand for the areas there. They are gapSpacing metres apart, which
// is about a house, or further if there would be over mostGapPoints.
const gapSpacing, mostGapPoints = 20, 200_000

// acrossGaps returns lines that share the land in no area among the nearest areas. Whole, a long gap
// would give one area an arm along all the others.
func acrossGaps(faces tiling.Faces, owner []int32) []geo.Line {
	var (
		gaps   []int32
		sides  []overlay.Edge
		metres float64
	)
	for f := range faces.Faces() {
		if owner[f] != None || !faces.IsLand(f) || countAround(faces, owner, f) < 3 {
			continue
		}
		gaps = append(gaps, f)
		for _, e := range faces.Boundary(f) {
			if owner[faces.Face(e.Twin())] != None {
				sides = append(sides, e)
				metres += faces.Length(e)
			}
		}
	}
	var sites []tiling.Site
	for _, e := range sides {
		for _, at := range pointsAlong(faces, e, math.Max(gapSpacing, metres/mostGapPoints)) {
			sites = append(sites, tiling.Site{At: at, Owner: owner[faces.Face(e.Twin())]})
		}
	}
	return Between(sites, faces, gaps)
}

// countAround is the number of owners beside a face, with none counting as one.
func countAround(faces tiling.Faces, owner []int32, face int32) int {
	around := map[int32]bool{}
	for _, e := range faces.Boundary(face) {
		around[owner[faces.Face(e.Twin())]] = true
	}
	return len(around)
}
