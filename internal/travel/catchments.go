package travel

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Catchments divides the locations among the depots. The cost of a stop rises with
// its distance (Equation 16), so each goes to the nearest, unless the depots have handicaps.
type Catchments struct {
	// Depot is the index of each place's depot, in the order that they were given.
	Depot []int32
	// Handicaps is empty, or has for each depot what is added to its [Catchments.Remoteness].
	Handicaps []float64

	// Where there are centres, the catchments are their Voronoi cells in the plane. Handicaps
	// make those a power diagram, whose borders are still straight.
	plane   geo.Plane
	centres []geo.XY
}

// The centres are moved by nudge metres, up to nudgeTries times, to get the borders
// between catchments clear of every anchor. At a million anchors most nudges succeed.
const nudge, nudgeTries = 0.02, 20

func (t *straightLines) Catchments(_ []int32, anchors []geo.LonLat) Catchments {
	if len(t.depots) == 1 {
		return Catchments{Depot: make([]int32, len(anchors))}
	}
	return cells(t.depots, anchors, make([]float64, len(t.depots)))
}

// Remoteness is what a place's depot has least of, once its handicap is added: the square of the
// distance, or on roads of the time.
func (c Catchments) Remoteness(t Travel, depot Depot, place int32, anchor geo.LonLat) float64 {
	if c.centres == nil {
		return math.Pow(t.Seconds(depot.Place, place), 2)
	}
	at, centre := c.plane.XY(anchor), c.centres[depot.Index]
	return math.Pow(math.Hypot(at.X-centre.X, at.Y-centre.Y), 2)
}

// WithHandicaps shares the same places again, with a handicap for each depot.
func (c Catchments) WithHandicaps(t Travel, places []int32, anchors []geo.LonLat, handicaps []float64) Catchments {
	if c.centres != nil {
		return cells(t.Depots(), anchors, handicaps)
	}
	shared := Catchments{Depot: make([]int32, len(places)), Handicaps: handicaps}
	parallel.Each(len(places), func(i int) {
		least := math.Inf(1)
		for k, depot := range t.Depots() {
			if remoteness := c.Remoteness(t, depot, places[i], anchors[i]) + handicaps[k]; remoteness < least {
				shared.Depot[i], least = depot.Index, remoteness
			}
		}
	})
	return shared
}

func cells(depots []Depot, anchors []geo.LonLat, handicaps []float64) Catchments {
	c := Catchments{Depot: make([]int32, len(anchors)), Handicaps: handicaps}
	c.plane = geo.NewPlane(depots[0].At)
	c.centres = make([]geo.XY, len(depots))
	points := make([]geo.XY, len(anchors))
	parallel.Each(len(points), func(i int) { points[i] = c.plane.XY(anchors[i]) })
	for try := 1; try <= nudgeTries; try++ {
		for k, d := range depots {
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
	middle := c.crossing(own, other)
	return ((at.X-middle.X)*(a.X-b.X) + (at.Y-middle.Y)*(a.Y-b.Y)) / math.Hypot(a.X-b.X, a.Y-b.Y)
}

// crossing is where the border of two depots crosses the line through them.
func (c Catchments) crossing(own, other int32) geo.XY {
	a, b := c.centres[own], c.centres[other]
	dx, dy := a.X-b.X, a.Y-b.Y
	shift := (c.Handicaps[own] - c.Handicaps[other]) / (2 * (dx*dx + dy*dy))
	return geo.XY{X: (a.X+b.X)/2 + shift*dx, Y: (a.Y+b.Y)/2 + shift*dy}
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
		for j, b := range c.centres[:i] {
			middle := c.crossing(int32(i), int32(j))
			scale := metres / math.Hypot(a.X-b.X, a.Y-b.Y)
			bisector := func(t float64) geo.XY {
				t = (2*t - 1) * scale
				return geo.XY{X: middle.X + t*(a.Y-b.Y), Y: middle.Y - t*(a.X-b.X)}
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
