package tiling

import (
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// addAreas labels the areas from first up.
func addAreas(b *overlay.Builder, first int32, areas []geo.MultiPolygon) {
	for i, area := range areas {
		overlay.AddArea(b, first+int32(i), area)
	}
}

// arrange overlays the areas, each labelled with its index.
func arrange(areas []geo.MultiPolygon) *overlay.Arrangement {
	b := new(overlay.Builder)
	addAreas(b, 0, areas)
	return b.Build()
}

// Vet returns an error if the edges of the areas cross so often that working
// on them would exhaust the memory. Call it first on areas from a file.
func Vet(areas []geo.MultiPolygon) error {
	b := new(overlay.Builder)
	addAreas(b, 0, areas)
	_, err := b.BuildUnlessTangled()
	return err
}

// Repair returns a valid copy of an area. No border moves by more than the
// rounding to nine decimals.
func Repair(area geo.MultiPolygon) geo.MultiPolygon {
	a := arrange([]geo.MultiPolygon{area})
	return overlay.Union[geo.MultiPolygon](a, func(f int32) bool { return len(a.Cover(f)) > 0 })
}

// maxGapWidth is the width, in metres, of a gap too thin to see on a map.
// Rounding neighbours to five decimals leaves up to this much.
const maxGapWidth = 1.0

// Neighbours lists for each area, in rising order, those that share an edge
// with it, overlap it, or lie across a gap of under a metre.
func Neighbours(areas []geo.MultiPolygon) [][]int32 {
	a := arrange(areas)
	lists := neighbours(a, len(areas), a.Cover)
	for f := range a.Faces() {
		if len(a.Cover(f)) > 0 {
			continue
		}
		for _, e := range a.Boundary(f) {
			near := a.Cover(a.Face(e.Twin()))
			far := a.Cover(a.Locate(leftOf(a, e, maxGapWidth)))
			lists.join(near, far)
			lists.join(far, near)
		}
	}
	return lists
}

// adjacency lists the neighbours of each area in rising order.
type adjacency [][]int32

// join makes all of others neighbours of each of the areas.
func (lists adjacency) join(areas, others []int32) {
	for _, i := range areas {
		for _, j := range others {
			if at, known := slices.BinarySearch(lists[i], j); !known && i != j {
				lists[i] = slices.Insert(lists[i], at, j)
			}
		}
	}
}

// neighbours returns for each of n areas those that hold a face with it, or one
// beside one of its own.
func neighbours(a *overlay.Arrangement, n int, holders func(face int32) []int32) adjacency {
	lists := make(adjacency, n)
	for f := range a.Faces() {
		here := holders(f)
		lists.join(here, here)
		for _, e := range a.Boundary(f) {
			lists.join(here, holders(a.Face(e.Twin())))
		}
	}
	for _, seam := range a.Seams() {
		west, east := holders(a.Face(seam[0])), holders(a.Face(seam[1]))
		lists.join(west, east)
		lists.join(east, west)
	}
	return lists
}
