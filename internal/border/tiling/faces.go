package tiling

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// Faces is the land with some areas and lines laid over it.
type Faces struct{ *overlay.Arrangement }

// Overlay lays areas and lines over the land. Its error is that of [Vet].
func (l *Land) Overlay(areas []geo.MultiPolygon, lines []geo.Line) (Faces, error) {
	b := l.builder()
	addAreas(b, landLabel+1, areas)
	overlay.AddLines(b, lines)
	a, err := b.BuildUnlessTangled()
	return Faces{a}, err
}

// IsLand reports whether a face is in the region.
func (f Faces) IsLand(face int32) bool { return isLand(f.Arrangement, face) }

// Areas returns the indices of the areas that cover a face, in rising order.
func (f Faces) Areas(face int32) (areas []int32) {
	for _, label := range f.Cover(face) {
		if label != landLabel {
			areas = append(areas, label-landLabel-1)
		}
	}
	return areas
}

// LandAt returns the face that holds an anchor.
func (f Faces) LandAt(anchor geo.LonLat) int32 {
	face := f.Locate(anchor)
	if f.IsLand(face) {
		return face
	}
	foot, _ := f.NearestWhere(anchor, math.Inf(1), func(e overlay.Edge) bool {
		return f.IsLand(f.Face(landward(f.Arrangement, e)))
	})
	return f.Face(landward(f.Arrangement, foot.Edge))
}

// Left returns the point so many metres to the left of the middle of an edge.
func (f Faces) Left(e overlay.Edge, metres float64) geo.LonLat {
	return leftOf(f.Arrangement, e, metres)
}

// Fill gives each face of land whose owner is [overlay.None] to one of so many owners: one beside
// it or, on an island, the nearest. There must be a face with an owner.
func (f Faces) Fill(owner []int32, owners int) error {
	rest := assignment{Arrangement: f.Arrangement, owner: owner, outOfReach: int32(owners), unassigned: int32(owners + 1)}
	for face := range f.Faces() {
		if owner[face] == overlay.None && f.IsLand(face) {
			owner[face] = rest.unassigned
		}
	}
	rest.growDistricts()
	var shores []Site
	for face, k := range owner {
		for _, e := range f.Boundary(int32(face)) {
			if k != overlay.None && k != rest.unassigned && !f.IsLand(f.Face(e.Twin())) {
				corner, _ := f.Ends(e)
				shores = append(shores, Site{corner, k})
			}
		}
	}
	return rest.assignIslands(shores)
}
