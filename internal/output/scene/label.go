package scene

import (
	"image"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// labelRows is how many horizontal lines are tried. More would move a label by less
// than its own height.
const labelRows = 11

// labelPoint returns a point far from every edge, and how far: the best middle of
// the longest chord on each of a few horizontal lines. A centroid would often miss
// a district that is curved or in pieces.
func labelPoint(rings orb.MultiLineString) (best orb.Point, clearance int) {
	var box image.Rectangle // of the largest piece
	for _, ring := range rings {
		if b := rectangle(ring.Bound()); b.Dx()*b.Dy() > box.Dx()*box.Dy() {
			box, best = b, ring[0]
		}
	}
	var crossings []float64
	for row := range labelRows {
		offset := (row + 1) / 2 * (1 - 2*(row%2)) // 0, -1, 1, -2...: the middle wins a tie
		y := float64(box.Min.Y + box.Dy()/2 + box.Dy()*offset/(labelRows+1))
		crossings = crossings[:0]
		edges(rings, func(a, b orb.Point) {
			if (a.Y() > y) != (b.Y() > y) {
				crossings = append(crossings, a.X()+(y-a.Y())*(b.X()-a.X())/(b.Y()-a.Y()))
			}
		})
		slices.Sort(crossings)
		var middle, longest float64
		for i := 0; i+1 < len(crossings); i += 2 {
			if length := crossings[i+1] - crossings[i]; length > longest {
				middle, longest = crossings[i]+length/2, length
			}
		}
		if longest/2 <= float64(clearance) {
			continue
		}
		p := orb.Point{math.Round(middle), y}
		squared := math.Inf(1)
		edges(rings, func(a, b orb.Point) { squared = min(squared, planar.DistanceFromSegmentSquared(a, b, p)) })
		if distance := int(math.Sqrt(squared)); distance > clearance {
			best, clearance = p, distance
		}
	}
	return best, clearance
}

func edges(rings orb.MultiLineString, visit func(a, b orb.Point)) {
	for _, ring := range rings {
		a := ring[len(ring)-1]
		for _, b := range ring {
			visit(a, b)
			a = b
		}
	}
}
