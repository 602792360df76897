package geo

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

const (
	// hullSides is the number of sides in a full circle of a hull's corners.
	hullSides = 48
	// hullStep is the longest edge of a hull. Drawn straight in longitude and
	// latitude it strays by 10 cm at 78°, well within minPadding.
	hullStep = 1000.0
	// minPadding gives an area to a point or a line.
	minPadding Metres = 1
)

// Hull returns the convex hull of the points, grown by the padding (a metre at
// least) with round corners. The order of the points is of no account.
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
	plane, flat := NewPlane(middle(points)), make([]XY, len(points))
	parallel.Each(len(points), func(i int) { flat[i] = plane.XY(points[i]) })

	// The corners go round the circle, so that the sides clear it.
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

// convexHull returns the corners anticlockwise, by Andrew's monotone chain. It
// reorders the points.
func convexHull(points []XY) (hull []XY) {
	slices.SortFunc(points, func(p, q XY) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) })
	if points = slices.Compact(points); len(points) == 1 {
		return points
	}
	for range 2 {
		start := len(hull)
		for _, p := range points {
			for n := len(hull); n >= start+2; n-- {
				if a, b := hull[n-2], hull[n-1]; (b.X-a.X)*(p.Y-a.Y) > (b.Y-a.Y)*(p.X-a.X) {
					break
				}
				hull = hull[:n-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1] // it starts the other chain
		slices.Reverse(points)
	}
	return hull
}
