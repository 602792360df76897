package travel

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Catchments divides the locations among the depots. The cost of a stop rises with
// its distance (Equation 16), so each goes to the nearest.
type Catchments struct {
	// Depot is the index of each place's depot, in the order that they were given.
	Depot []int32

	// Where there are centres, the catchments are their Voronoi cells in the plane.
	plane   geo.Plane
	centres []geo.XY
}

// The centres are moved by nudge metres, up to nudgeTries times, to get the borders
// between catchments clear of every anchor. At a million anchors most nudges succeed.
const nudge, nudgeTries = 0.02, 20

func (t *straightLines) Catchments(_ []int32, anchors []geo.LonLat) Catchments {
	c := Catchments{Depot: make([]int32, len(anchors))}
	if len(t.depots) == 1 {
		return c
	}
	c.plane = geo.NewPlane(t.depots[0].At)
	c.centres = make([]geo.XY, len(t.depots))
	points := make([]geo.XY, len(anchors))
	parallel.Each(len(points), func(i int) { points[i] = c.plane.XY(anchors[i]) })
	for try := 1; try <= nudgeTries; try++ {
		for k, d := range t.depots {
			sin, cos := math.Sincos(float64(try * (k + 1)))
			at := c.plane.XY(d.At)
			c.centres[k] = geo.XY{X: at.X + cos*nudge, Y: at.Y + sin*nudge}
		}
		clearance := math.Inf(1)
		for i, at := range points {
			depot, inside := c.holder(at)
			c.Depot[i] = depot
			clearance = min(clearance, inside)
		}
		if clearance > sector.Clearance {
			break
		}
	}
	return c
}

// holder returns the depot whose catchment holds a point, and how far inside it is.
func (c Catchments) holder(at geo.XY) (depot int32, inside float64) {
	for k := range int32(len(c.centres)) {
		if k != depot && c.side(depot, k, at) < 0 {
			depot = k
		}
	}
	inside = math.Inf(1)
	for k := range int32(len(c.centres)) {
		if k != depot {
			inside = min(inside, c.side(depot, k, at))
		}
	}
	return depot, inside
}

// side is how far a point lies on one depot's side of its border with another.
func (c Catchments) side(own, other int32, at geo.XY) float64 {
	a, b := c.centres[own], c.centres[other]
	return ((at.X-(a.X+b.X)/2)*(a.X-b.X) + (at.Y-(a.Y+b.Y)/2)*(a.Y-b.Y)) / math.Hypot(a.X-b.X, a.Y-b.Y)
}

// overshoot, in metres, carries a clipped line safely across the border that ends it.
const overshoot = 3

// clip returns the part of the segment from a to b, as fractions of it, that
// lies in a depot's catchment. It is empty if from >= to.
func (c Catchments) clip(depot int32, a, b geo.XY) (from, to float64) {
	from, to = 0, 1
	for other := range int32(len(c.centres)) {
		if other == depot {
			continue
		}
		insideA := c.side(depot, other, a) + overshoot
		insideB := c.side(depot, other, b) + overshoot
		switch {
		case insideA < 0 && insideB < 0:
			return 1, 0
		case insideA < 0:
			from = max(from, insideA/(insideA-insideB))
		case insideB < 0:
			to = min(to, insideA/(insideA-insideB))
		}
	}
	return from, to
}

// Curve is a line on the ground, as a function of a number between From and To.
type Curve struct {
	From, To float64
	At       func(t float64) geo.LonLat
}

// Borders returns the borders between catchments, out to so many metres from the depots.
func (c Catchments) Borders(metres float64) (curves []Curve) {
	for i, a := range c.centres {
		for _, b := range c.centres[:i] {
			scale := metres / math.Hypot(a.X-b.X, a.Y-b.Y)
			bisector := func(t float64) geo.XY {
				t = (2*t - 1) * scale
				return geo.XY{X: (a.X+b.X)/2 + t*(a.Y-b.Y), Y: (a.Y+b.Y)/2 - t*(a.X-b.X)}
			}
			from, to := c.clip(int32(i), bisector(0), bisector(1))
			if from < to {
				curves = append(curves, Curve{from, to, func(t float64) geo.LonLat { return c.plane.LonLat(bisector(t)) }})
			}
		}
	}
	return curves
}

// Clip returns the parts of a line in a depot's catchment.
func (c Catchments) Clip(depot Depot, line geo.Line) (parts []geo.Line) {
	if len(c.centres) == 0 {
		return []geo.Line{line}
	}
	end := c.plane.XY(line[0])
	for i := range len(line) - 1 {
		start := end
		end = c.plane.XY(line[i+1])
		from, to := c.clip(depot.Index, start, end)
		if from < to {
			parts = append(parts, geo.Line{between(line[i], line[i+1], from), between(line[i], line[i+1], to)})
		}
	}
	return parts
}

// between returns the point at a fraction of an edge, and its ends exactly.
func between(a, b geo.LonLat, t float64) geo.LonLat {
	if t == 1 {
		return b
	}
	east := math.Remainder(b.Lon-a.Lon, 360)
	return geo.LonLat{Lon: math.Remainder(a.Lon+t*east, 360), Lat: a.Lat + t*(b.Lat-a.Lat)}
}
