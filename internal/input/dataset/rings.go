package dataset

import (
	"cmp"
	"math"
	"slices"
)

// Nest sorts loose rings into polygons. A ring is a hole of the smallest ring
// around it, if that is an outer ring. With wound set, as in a Shapefile, only a
// counter-clockwise ring can be a hole. Outer rings keep their order.
func Nest(rings [][]Point, wound bool) [][][]Point {
	shapes := make([]ringShape, len(rings))
	bySize := make([]int, len(rings))
	for i, ring := range rings {
		shapes[i], bySize[i] = measure(ring), i
	}
	slices.SortStableFunc(bySize, func(a, b int) int {
		return cmp.Compare(math.Abs(shapes[b].area), math.Abs(shapes[a].area))
	})
	holes := make([][][]Point, len(rings))
	isHole := make([]bool, len(rings))
	for k, i := range bySize {
		if wound && shapes[i].area <= 0 {
			continue
		}
		for _, j := range slices.Backward(bySize[:k]) {
			if shapes[j].covers(shapes[i]) && encloses(rings[j], rings[i]) {
				if isHole[i] = !isHole[j]; isHole[i] {
					holes[j] = append(holes[j], rings[i])
				}
				break
			}
		}
	}
	var polygons [][][]Point
	for i, ring := range rings {
		if !isHole[i] {
			polygons = append(polygons, append([][]Point{ring}, holes[i]...))
		}
	}
	return polygons
}

type ringShape struct {
	low, high Point
	area      float64 // doubled; positive when counter-clockwise
}

func measure(ring []Point) ringShape {
	o := ring[0]
	s := ringShape{low: o, high: o}
	for i, p := range ring[1:] {
		s.low = Point{min(s.low.X, p.X), min(s.low.Y, p.Y)}
		s.high = Point{max(s.high.X, p.X), max(s.high.Y, p.Y)}
		s.area += (ring[i].X-o.X)*(p.Y-o.Y) - (p.X-o.X)*(ring[i].Y-o.Y)
	}
	return s
}

func (s ringShape) covers(t ringShape) bool {
	return s.low.X <= t.low.X && s.low.Y <= t.low.Y && s.high.X >= t.high.X && s.high.Y >= t.high.Y
}

// encloses tests the middle of inner's first edge, since a hole may touch its
// outer ring at a vertex.
func encloses(outer, inner []Point) bool {
	p := inner[0]
	if i := slices.IndexFunc(inner, func(q Point) bool { return q != p }); i > 0 {
		p = Point{(p.X + inner[i].X) / 2, (p.Y + inner[i].Y) / 2}
	}
	inside, a := false, outer[len(outer)-1]
	for _, b := range outer {
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
		a = b
	}
	return inside
}
