package tiling

import (
	"math/cmplx"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// hairline is the width, in metres, up to which land may be the work of
// rounding: of coordinates to seven decimals, or of an arc to its chords.
const hairline = 0.05

// patch is a connected piece of one kind of face.
type patch[Kind comparable] struct {
	kind   Kind
	faces  []int32
	inside geo.LonLat
}

// findPatches returns the patches that are somewhere wider than a hairline.
// Faces that kindOf refuses are in none.
func findPatches[Kind comparable](a *overlay.Arrangement, kindOf func(face int32) (Kind, bool)) (patches []patch[Kind]) {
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
			numbers[kind], kinds = int32(len(kinds)), append(kinds, kind)
		}
		labels[f] = numbers[kind]
	}
	for _, faces := range a.Pieces(labels) {
		if inside, ok := wellInside(a, faces); ok {
			patches = append(patches, patch[Kind]{kinds[labels[faces[0]]], faces, inside})
		}
	}
	return patches
}

// wellInside returns a point far from the edges of one of the faces, unless all
// are hairlines. It looks inward from the middle of each edge; a mean width
// would lose a real fault at the end of a long hairline.
func wellInside(a *overlay.Arrangement, faces []int32) (inside geo.LonLat, found bool) {
	depth := hairline / 2
	for _, f := range faces {
		for _, e := range a.Boundary(f) {
			for ; ; depth *= 2 {
				p := leftOf(a, e, depth)
				if a.Locate(p) != f {
					break
				}
				if _, cramped := a.Nearest(p, 0.7*depth); cramped {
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
	return moved(middle, along*complex(0, metres/cmplx.Abs(along)))
}
