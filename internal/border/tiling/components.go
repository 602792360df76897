package tiling

import (
	"math/cmplx"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// sliverWidth is the width, in metres, up to which land may come from
// rounding: of coordinates to seven decimals, or of an arc to its chords.
const sliverWidth = 0.05

// component is a connected piece of one kind of face.
type component[Kind comparable] struct {
	kind   Kind
	faces  []int32
	inside geo.LonLat
}

// findComponents returns the components that are somewhere wider than a sliver.
// Faces that kindOf refuses are in none.
func findComponents[Kind comparable](
	a *overlay.Arrangement, kindOf func(face int32) (Kind, bool),
) (components []component[Kind]) {
	var (
		kinds   []Kind
		numbers = map[Kind]int32{}
		labels  = a.NoLabels()
	)
	for f := range a.Faces() {
		kind, ok := kindOf(f)
		if !ok {
			continue
		}
		if _, known := numbers[kind]; !known {
			numbers[kind] = int32(len(kinds))
			kinds = append(kinds, kind)
		}
		labels[f] = numbers[kind]
	}
	for _, faces := range a.Pieces(labels) {
		if inside, ok := interiorPoint(a, faces); ok {
			components = append(components, component[Kind]{kinds[labels[faces[0]]], faces, inside})
		}
	}
	return components
}

// interiorPoint returns a point far from the edges of one of the faces, unless all
// are slivers. It looks inward from the middle of each edge; a mean width
// would lose a real fault at the end of a long sliver.
func interiorPoint(a *overlay.Arrangement, faces []int32) (inside geo.LonLat, found bool) {
	depth := sliverWidth / 2
	for _, f := range faces {
		for _, e := range a.Boundary(f) {
			for ; ; depth *= 2 {
				p := leftOf(a, e, depth)
				if a.Locate(p) != f {
					break
				}
				// 0.7 is just under sin 45°, so a point passes in a right-angled corner.
				if _, tooNear := a.Nearest(p, 0.7*depth); tooNear {
					break
				}
				inside, found = p, true
			}
		}
	}
	return inside, found
}

// leftOf returns the point so many metres to the left of the middle of e.
func leftOf(a *overlay.Arrangement, e overlay.Edge, metres float64) geo.LonLat {
	from, to := a.Ends(e)
	middle := geo.LonLat{Lon: (from.Lon + to.Lon) / 2, Lat: (from.Lat + to.Lat) / 2}
	along := offset(from, to, middle.Lat)
	return translate(middle, along*complex(0, metres/cmplx.Abs(along)))
}
