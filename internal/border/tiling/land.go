package tiling

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

// Land is a region made ready for cutting. It is safe for concurrent use.
type Land struct {
	region *geo.Region
	// coast has land on just one side of each edge.
	coast *overlay.Arrangement
	// mass is the land mass of each face, or overlay.None for water.
	mass []int32
}

// landLabel is the region's label in an arrangement. It is the lowest.
const landLabel = 0

// NewLand indexes the region's coast.
func NewLand(region *geo.Region) *Land {
	l := &Land{region: region}
	l.coast = l.builder().Build()
	joined := disjoint.New(int(l.coast.Faces()))
	for _, seam := range l.coast.Seams() {
		joined.Join(l.coast.Face(seam[0]), l.coast.Face(seam[1]))
	}
	l.mass = l.coast.NoLabels()
	masses := int32(0)
	for f := range l.coast.Faces() {
		if first := joined.Find(f); first != f {
			l.mass[f] = l.mass[first]
		} else if isLand(l.coast, f) {
			l.mass[f] = masses
			masses++
		}
	}
	return l
}

// builder returns a builder that holds the region.
func (l *Land) builder() *overlay.Builder {
	b := new(overlay.Builder)
	overlay.AddArea(b, landLabel, l.region.Polygons())
	return b
}

func isLand(a *overlay.Arrangement, face int32) bool {
	cover := a.Cover(face)
	return len(cover) > 0 && cover[0] == landLabel
}

// landward returns the direction of e that has land on its left, if either has.
func landward(a *overlay.Arrangement, e overlay.Edge) overlay.Edge {
	if isLand(a, a.Face(e)) {
		return e
	}
	return e.Twin()
}

// Mass returns the number of the land mass that an anchor is on, counting from
// 0. The antimeridian does not divide one. For a position in the water it
// returns the nearest.
func (l *Land) Mass(anchor geo.LonLat) int32 {
	if mass := l.mass[l.coast.Locate(anchor)]; mass != overlay.None {
		return mass
	}
	foot, _ := l.coast.Nearest(anchor, math.Inf(1))
	return l.mass[l.coast.Face(landward(l.coast, foot.Edge))]
}

func (l *Land) onLand(p geo.LonLat) bool { return l.mass[l.coast.Locate(p)] != overlay.None }

// Clip returns the part of an area that is on land.
func (l *Land) Clip(area geo.MultiPolygon) geo.MultiPolygon {
	return l.covered(area, []int32{landLabel, landLabel + 1})
}

// Beyond returns the land outside reach. As in [Land.Cut], a nil reach is
// everywhere.
func (l *Land) Beyond(reach geo.MultiPolygon) geo.MultiPolygon {
	if reach == nil {
		return nil
	}
	return l.covered(reach, []int32{landLabel})
}

// covered lays an area over the land and returns the part with the given cover.
func (l *Land) covered(area geo.MultiPolygon, cover []int32) geo.MultiPolygon {
	b := l.builder()
	overlay.AddArea(b, landLabel+1, area)
	a := b.Build()
	return overlay.Union[geo.MultiPolygon](a, func(f int32) bool { return slices.Equal(a.Cover(f), cover) })
}
