package dataset

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// Parts is a geometry sorted by dimension.
type Parts struct {
	Points   orb.MultiPoint
	Lines    []orb.LineString
	Polygons orb.MultiPolygon
}

// Split flattens a geometry, which may be nil, and leaves out its empty lines,
// rings and polygons. The parts share its coordinates.
func Split(g orb.Geometry) (p Parts) {
	p.add(g)
	return p
}

func (p *Parts) add(g orb.Geometry) {
	switch g := g.(type) {
	case orb.Point:
		p.Points = append(p.Points, g)
	case orb.MultiPoint:
		p.Points = append(p.Points, g...)
	case orb.LineString:
		if len(g) > 0 {
			p.Lines = append(p.Lines, g)
		}
	case orb.Polygon:
		rings := slices.DeleteFunc(slices.Clone(g), func(r orb.Ring) bool { return len(r) == 0 })
		if len(rings) > 0 {
			p.Polygons = append(p.Polygons, rings)
		}
	case orb.MultiLineString:
		addAll(p, g)
	case orb.MultiPolygon:
		addAll(p, g)
	case orb.Collection:
		addAll(p, g)
	}
}

func addAll[G orb.Geometry](p *Parts, members []G) {
	for _, g := range members {
		p.add(g)
	}
}

// Kind returns what the parts are: 0 if there are none.
func (p Parts) Kind() (k Kind) {
	if len(p.Points) > 0 {
		k |= Points
	}
	if len(p.Lines) > 0 {
		k |= Lines
	}
	if len(p.Polygons) > 0 {
		k |= Polygons
	}
	return k
}

// Finite reports whether neither coordinate is NaN or infinite.
func Finite(p orb.Point) bool {
	return math.Abs(p.X()) <= math.MaxFloat64 && math.Abs(p.Y()) <= math.MaxFloat64
}

// ParseCoordinate reads a coordinate in a format that has only decimal points.
func ParseCoordinate(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !Finite(orb.Point{v}) {
		// The copy lets a caller keep text on its stack.
		return 0, fmt.Errorf("the coordinate %s is not a finite number", Quote(strings.Clone(text)))
	}
	return v, nil
}

// NestRings sorts loose rings, none of them empty, into polygons. A ring is a
// hole of the smallest ring around it, if that is an outer ring. With oriented
// set, as in a Shapefile, only a counter-clockwise ring can be a hole. Outer
// rings keep their order.
func NestRings(rings []orb.Ring, oriented bool) (polygons orb.MultiPolygon) {
	bounds := make([]orb.Bound, len(rings))
	areas := make([]float64, len(rings))
	largestFirst := make([]int, len(rings))
	for i, ring := range rings {
		bounds[i] = ring.Bound()
		areas[i] = math.Abs(planar.Area(ring))
		largestFirst[i] = i
	}
	slices.SortStableFunc(largestFirst, func(a, b int) int { return cmp.Compare(areas[b], areas[a]) })
	holes := make([][]orb.Ring, len(rings))
	isHole := make([]bool, len(rings))
	for rank, inner := range largestFirst {
		if oriented && rings[inner].Orientation() != orb.CCW {
			continue
		}
		for _, outer := range slices.Backward(largestFirst[:rank]) {
			inBounds := bounds[outer].Contains(bounds[inner].Min) && bounds[outer].Contains(bounds[inner].Max)
			if !inBounds || !encloses(rings[outer], rings[inner]) {
				continue
			}
			if !isHole[outer] {
				isHole[inner] = true
				holes[outer] = append(holes[outer], rings[inner])
			}
			break
		}
	}
	for i, ring := range rings {
		if !isHole[i] {
			polygons = append(polygons, append(orb.Polygon{ring}, holes[i]...))
		}
	}
	return polygons
}

// encloses tests the middle of inner's first edge, since a hole may touch its
// outer ring at a vertex. planar.RingContains would not do: it counts the whole
// boundary as inside, and so takes more neighbours that share an edge for holes.
func encloses(outer, inner orb.Ring) (inside bool) {
	p := inner[0]
	if i := slices.IndexFunc(inner, func(q orb.Point) bool { return q != p }); i > 0 {
		p = orb.Point{(p.X() + inner[i].X()) / 2, (p.Y() + inner[i].Y()) / 2}
	}
	a := outer[len(outer)-1]
	for _, b := range outer {
		if (a.Y() > p.Y()) != (b.Y() > p.Y()) && p.X() < a.X()+(p.Y()-a.Y())/(b.Y()-a.Y())*(b.X()-a.X()) {
			inside = !inside
		}
		a = b
	}
	return inside
}
