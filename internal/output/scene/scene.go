// Package scene lays a plan out flat for drawing, and holds the colours that
// all its maps share. Nothing here is exact enough for the data layers.
//
// Positions are whole metres to the right of and below the first depot, in the
// Mercator projection scaled to be true there. The map thus has the shape that
// it has in QGIS, and the antimeridian does not part it.
package scene

import (
	"image"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"
	"github.com/paulmach/orb/simplify"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/layout"
)

const (
	radian      = math.Pi / 180
	earthRadius = 6371008.8 // the mean: good to 0.6% for a scale bar
	// maxLatitude keeps Mercator finite. orb's projection would flatten all beyond 85°.
	maxLatitude = 89.5
	// vertexBudget is about 8 MB of a report. Past it, outlines are simplified.
	vertexBudget = 1_000_000
	// coarseSteps is how many steps cross a simplified outline: each is a few pixels
	// when the district fills the screen.
	coarseSteps = 150
	// minSpan is the least width and height of the frame in metres, for a plan of one point.
	minSpan = 200
)

// Scene is a plan with its areas projected.
type Scene struct {
	Plan *layout.Plan
	// Districts is indexed like the plan's.
	Districts  []Area
	OutOfReach orb.MultiLineString
	// Base is nil until [Scene.ReadBase].
	Base *Base
	// Frame is what to show at first.
	Frame image.Rectangle
	// Simplified says that outlines have lost detail to keep the scene small.
	Simplified bool

	// Radius is that of the depot's parallel, and Equator is the y of the equator.
	Radius, Equator float64
	// Meridian is the longitude at which x is 0.
	Meridian float64
}

// Area is a district, filled by the even-odd rule.
type Area struct {
	// Rings do not repeat their first position.
	Rings orb.MultiLineString
	// Label is a point well inside, and Clearance its distance from the nearest edge.
	Label     orb.Point
	Clearance int
}

// New projects the plan.
func New(plan *layout.Plan) *Scene {
	depot := plan.Problem.Depots[0].At
	s := &Scene{Plan: plan, Districts: make([]Area, len(plan.Districts)), Meridian: depot.Lon}
	s.Radius = earthRadius * math.Cos(min(math.Abs(depot.Lat), maxLatitude)*radian)
	s.Equator = s.northing(depot.Lat)

	vertices := countVertices(plan.OutOfReach)
	for _, d := range plan.Districts {
		vertices += countVertices(d.Area)
	}
	s.Simplified = vertices > vertexBudget
	s.OutOfReach = s.Rings(plan.OutOfReach)
	parallel.For(len(s.Districts), func(i int) {
		a := &s.Districts[i]
		a.Rings = s.Rings(plan.Districts[i].Area)
		a.Label, a.Clearance = labelPoint(a.Rings)
	})
	s.Frame = s.frame()
	return s
}

// At projects a position.
func (s *Scene) At(p geo.LonLat) orb.Point { return s.project(p.Orb()) }

func (s *Scene) project(p orb.Point) orb.Point {
	x := s.Radius * wrap(p.Lon()-s.Meridian) * radian
	y := s.Equator - s.northing(p.Lat())
	return orb.Point{math.Round(x), math.Round(y)}
}

// Line projects a line, leaving out any position that repeats the one before.
func (s *Scene) Line(line geo.Line) orb.LineString {
	return slices.Compact(project.LineString(line.Orb(), s.project))
}

// Rings projects an area. Its rings do not repeat their first position.
func (s *Scene) Rings(area geo.MultiPolygon) (rings orb.MultiLineString) {
	for _, polygon := range area {
		for _, ring := range polygon {
			line := s.Line(geo.Line(ring[:len(ring)-1]))
			if s.Simplified {
				line = simplifyRing(line)
			}
			rings = append(rings, line)
		}
	}
	return rings
}

// Route is a projected route: the leg from the depot, the line from the first stop
// to the last, and the leg back.
type Route struct{ Out, Deliveries, Home orb.LineString }

// Route projects a route.
func (s *Scene) Route(r *layout.Route) Route {
	first, last := FirstStop(r, s.Plan.Problem.Customers), LastStop(r, s.Plan.Problem.Customers)
	return Route{s.Line(r.Path[:first+1]), s.Line(r.Path[first : last+1]), s.Line(r.Path[last:])}
}

// Ground returns the true length of a scene's metre at y.
func (s *Scene) Ground(y float64) float64 {
	return earthRadius / s.Radius / math.Cosh((s.Equator-y)/s.Radius)
}

func (s *Scene) northing(lat float64) float64 {
	return s.Radius * math.Atanh(math.Sin(max(-maxLatitude, min(maxLatitude, lat))*radian))
}

func simplifyRing(ring orb.LineString) orb.LineString {
	size := rectangle(ring.Bound()).Size()
	step := max(size.X, size.Y) / coarseSteps
	return simplify.Radial(planar.DistanceSquared, float64(step*step)).LineString(ring)
}

// frame holds the districts and depots, and the land out of reach too unless
// that would dwarf them.
func (s *Scene) frame() image.Rectangle {
	var bound orb.Bound // the first depot is at the origin
	for _, d := range s.Plan.Problem.Depots {
		bound = bound.Extend(s.At(d.At))
	}
	for _, a := range s.Districts {
		bound = bound.Union(a.Rings.Bound())
	}
	frame := rectangle(bound)
	whole := rectangle(bound.Union(s.OutOfReach.Bound()))
	if whole.Dx()+whole.Dy() <= 2*(frame.Dx()+frame.Dy()) {
		frame = whole
	}
	return frame.Inset(-max(0, minSpan-min(frame.Dx(), frame.Dy())) / 2)
}

// rectangle returns the whole metres of a bound, its last row and column included.
func rectangle(b orb.Bound) image.Rectangle {
	return image.Rect(int(b.Min.X()), int(b.Min.Y()), int(b.Max.X())+1, int(b.Max.Y())+1)
}

func countVertices(area geo.MultiPolygon) (n int) {
	for _, polygon := range area {
		for _, ring := range polygon {
			n += len(ring)
		}
	}
	return n
}

// wrap brings a difference of longitudes into [-180, 180].
func wrap(degrees float64) float64 { return degrees - 360*math.Round(degrees/360) }
