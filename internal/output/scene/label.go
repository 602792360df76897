package scene

import (
	"image"
	"math"
	"slices"
)

// labelRows is how many level lines are tried. More would move a label by less
// than its own height.
const labelRows = 11

// labelSpot returns a spot far from every edge, and how far: the best middle of
// the longest chord on each of a few level lines. A centroid would often miss a
// curved or broken district.
func labelSpot(rings [][]image.Point) (spot image.Point, room int) {
	var box image.Rectangle // of the largest piece
	for _, ring := range rings {
		if b := Bounds(ring); b.Dx()*b.Dy() > box.Dx()*box.Dy() {
			box, spot = b, ring[0]
		}
	}
	var crossings []float64
	for row := range labelRows {
		offset := (row + 1) / 2 * (1 - 2*(row%2)) // 0, -1, 1, -2...: the middle wins a tie
		y := box.Min.Y + box.Dy()/2 + box.Dy()*offset/(labelRows+1)
		crossings = crossings[:0]
		edges(rings, func(a, b image.Point) {
			if (a.Y > y) != (b.Y > y) {
				crossings = append(crossings, float64(a.X)+float64(y-a.Y)*float64(b.X-a.X)/float64(b.Y-a.Y))
			}
		})
		slices.Sort(crossings)
		var middle, longest float64
		for i := 0; i+1 < len(crossings); i += 2 {
			if length := crossings[i+1] - crossings[i]; length > longest {
				middle, longest = crossings[i]+length/2, length
			}
		}
		if longest/2 <= float64(room) {
			continue
		}
		p := image.Pt(int(math.Round(middle)), y)
		if r := clearance(rings, p); r > room {
			spot, room = p, r
		}
	}
	return spot, room
}

func clearance(rings [][]image.Point, p image.Point) int {
	least := math.Inf(1)
	edges(rings, func(a, b image.Point) {
		x, y, dx, dy := float64(p.X-a.X), float64(p.Y-a.Y), float64(b.X-a.X), float64(b.Y-a.Y)
		t := max(0, min(1, (x*dx+y*dy)/max(1, dx*dx+dy*dy)))
		x, y = x-t*dx, y-t*dy
		least = min(least, x*x+y*y)
	})
	return int(math.Sqrt(least))
}

func edges(rings [][]image.Point, visit func(a, b image.Point)) {
	for _, ring := range rings {
		a := ring[len(ring)-1]
		for _, b := range ring {
			visit(a, b)
			a = b
		}
	}
}
