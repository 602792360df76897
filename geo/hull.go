package geo

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/xy"

	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

const (
	// hullSides is the number of sides of the polygon that stands for the circle of
	// padding. With 48, the padding is at most 0.2% too wide.
	hullSides = 48
	// hullStep is the longest edge of a hull. Drawn straight in longitude and
	// latitude it strays by 10 cm at 78°, well within minPadding.
	hullStep = 1000.0
	// minPadding gives an area to a point or a line.
	minPadding Metres = 1
)

// Hull returns the convex hull of the points, grown by the padding (a metre at
// least) with round corners. The order of the points does not matter.
func Hull(points []LonLat, padding Metres) (*Region, error) {
	if len(points) == 0 {
		return nil, errors.New("a hull needs at least one point")
	}
	if !(padding >= 0 && padding <= equatorRadius) {
		return nil, fmt.Errorf("a hull cannot be padded by %g m", padding)
	}
	if i := slices.IndexFunc(points, func(p LonLat) bool { return !p.Valid() }); i >= 0 {
		return nil, fmt.Errorf("the position %g, %g is not a longitude and a latitude", points[i].Lon, points[i].Lat)
	}
	plane := NewPlane(middle(points))
	flat := make([]XY, len(points))
	parallel.Each(len(points), func(i int) { flat[i] = plane.XY(points[i]) })

	// The polygon circumscribes the circle, so that no padding is lost.
	radius := float64(max(padding, minPadding)) / math.Cos(math.Pi/hullSides)
	var grown []XY
	for _, p := range convexHull(flat) {
		for i := range hullSides {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / hullSides)
			grown = append(grown, XY{p.X + radius*cos, p.Y + radius*sin})
		}
	}
	var ring Ring
	outline := convexHull(grown)
	for i, p := range outline {
		q := outline[(i+1)%len(outline)]
		steps := math.Ceil(math.Hypot(q.X-p.X, q.Y-p.Y) / hullStep)
		for s := 0.0; s < steps; s++ {
			ring = append(ring, plane.LonLat(XY{p.X + (q.X-p.X)*s/steps, p.Y + (q.Y-p.Y)*s/steps}))
		}
	}
	region, err := NewRegion([]Polygon{{append(ring, ring[0])}})
	if err != nil || slices.ContainsFunc(points, func(p LonLat) bool { return !region.Contains(p) }) {
		return nil, errors.New("the points are spread over too much of the Earth to have a hull")
	}
	region.repairs = nil
	return region, nil
}

// middle returns the position under the centre of the points' box in space.
// Unlike a mean, that does not depend on their order.
func middle(points []LonLat) LonLat {
	lo, hi := [3]float64{1, 1, 1}, [3]float64{-1, -1, -1}
	for _, p := range points {
		sinLon, cosLon := math.Sincos(p.Lon * radian)
		sinLat, cosLat := math.Sincos(p.Lat * radian)
		for i, v := range [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat} {
			lo[i], hi[i] = min(lo[i], v), max(hi[i], v)
		}
	}
	x, y, z := lo[0]+hi[0], lo[1]+hi[1], lo[2]+hi[2]
	return LonLat{math.Atan2(y, x) / radian, math.Atan2(z, math.Hypot(x, y)) / radian}
}

// convexHull returns the corners anticlockwise, or the one or two of a point or a
// line. It may cut a corner by a millimetre in 25 km. It reorders the points.
//
// go-geom's orientation test is not exact: on points that are in line but for rounding
// it can lose the end of the row, or panic. So it is given integers up to 2^25, whose
// products are exact.
func convexHull(points []XY) []XY {
	points = hullCandidates(points)
	extent := 1.0
	for _, p := range points {
		extent = max(extent, math.Abs(p.X), math.Abs(p.Y))
	}
	step := extent / (1 << 25)
	// Given over 50 points, go-geom 1.7 drops those inside an octagon that it leaves
	// open between the least x and the least x+y, and loses the corners there.
	// Stretching x makes those two points one. A power of two rounds nothing.
	const stretch = 0x1p100
	// It also puts the points in an unbalanced tree, which is quadratic if they are sorted.
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })

	var coords []float64
	original := map[XY]XY{}
	for _, p := range points {
		rounded := XY{math.Round(p.X/step) * stretch, math.Round(p.Y / step)}
		if _, seen := original[rounded]; !seen {
			original[rounded] = p
			coords = append(coords, rounded.X, rounded.Y)
		}
	}
	hull := xy.ConvexHullFlat(geom.XY, coords).FlatCoords()
	if len(hull) > 4 { // a closed, clockwise ring
		hull = hull[2:]
	}
	var corners []XY
	for c := range slices.Chunk(hull, 2) {
		// To the two ends of a long, exact line go-geom adds a point of its own.
		if p, given := original[XY{c[0], c[1]}]; given {
			corners = append(corners, p)
		}
	}
	slices.Reverse(corners)
	return corners
}

// hullCandidates sorts the points and returns, once each, those that are the highest
// or the lowest so far, from the west or from the east. No other can be a corner.
// That spares go-geom nearly all the work, and hides the points' order from it.
func hullCandidates(points []XY) (candidates []XY) {
	compare := func(p, q XY) int {
		if p.X != q.X {
			return cmp.Compare(p.X, q.X)
		}
		return cmp.Compare(p.Y, q.Y)
	}
	slices.SortFunc(points, compare)
	for range 2 {
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range points {
			if p.Y < low || p.Y > high {
				candidates = append(candidates, p)
				low, high = min(low, p.Y), max(high, p.Y)
			}
		}
		slices.Reverse(points)
	}
	slices.SortFunc(candidates, compare)
	return slices.Compact(candidates)
}
