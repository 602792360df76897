package tiling

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// Change is the land that went from one district to another. From or To is -1
// where no district held or holds it.
type Change struct {
	From, To int32
	Area     geo.MultiPolygon
}

// Changes returns the land that changed hands, in order of From and then To. A
// district has the same index before and after. Where districts overlap, the
// first holds the land. Slivers of a few centimetres are no change.
func Changes(before, after []geo.MultiPolygon) (changes []Change) {
	b, split := new(overlay.Builder), int32(len(before))
	addAreas(b, 0, before)
	addAreas(b, split, after)
	a := b.Build()
	components := findComponents(a, func(f int32) ([2]int32, bool) {
		cover, from, to := a.Cover(f), int32(overlay.None), int32(overlay.None)
		n, _ := slices.BinarySearch(cover, split)
		if n > 0 {
			from = cover[0]
		}
		if n < len(cover) {
			to = cover[n] - split
		}
		if from == to {
			return [2]int32{}, false
		}
		// Face by face, so that no sliver trails from a real change.
		_, isWide := interiorPoint(a, []int32{f})
		return [2]int32{from, to}, isWide
	})
	slices.SortFunc(components, func(p, q component[[2]int32]) int {
		return cmp.Or(cmp.Compare(p.kind[0], q.kind[0]), cmp.Compare(p.kind[1], q.kind[1]))
	})
	labels := a.NoLabels()
	for i, p := range components {
		if i == 0 || p.kind != components[i-1].kind {
			changes = append(changes, Change{From: p.kind[0], To: p.kind[1]})
		}
		for _, f := range p.faces {
			labels[f] = int32(len(changes) - 1)
		}
	}
	for i, area := range overlay.Dissolve[geo.MultiPolygon](a, labels, len(changes)) {
		changes[i].Area = area
	}
	return changes
}
