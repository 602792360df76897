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

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/layout"
)

const (
	radian      = math.Pi / 180
	earthRadius = 6371008.8 // the mean: good to 0.6% for a scale bar
	// maxLatitude keeps Mercator finite.
	maxLatitude = 89.5
	// vertexBudget is about 8 MB of a report. Past it, outlines are thinned.
	vertexBudget = 1_000_000
	// coarseSteps is how many steps cross a thinned outline: each is a few pixels
	// when the district fills the screen.
	coarseSteps = 150
	// leastSpan gives a plan of one spot something to look at, in metres.
	leastSpan = 200
)

// Scene is a plan with its areas projected.
type Scene struct {
	Plan *layout.Plan
	// Districts is indexed like the plan's.
	Districts  []Area
	OutOfReach Area
	// Frame is what to show at first.
	Frame image.Rectangle
	// Thinned says that outlines have lost detail to keep the scene small.
	Thinned bool

	// Radius is that of the depot's parallel, and Equator is the y of the equator.
	Radius, Equator float64
	centreLon       float64
}

// Area is filled by the even-odd rule.
type Area struct {
	// Rings do not repeat their first position.
	Rings [][]image.Point
	// Label is a spot well inside, and Room its distance from the nearest edge.
	Label image.Point
	Room  int
}

// New projects the plan.
func New(plan *layout.Plan) *Scene {
	depot := plan.Problem.Depots[0].At
	s := &Scene{Plan: plan, Districts: make([]Area, len(plan.Districts)), centreLon: depot.Lon}
	s.Radius = earthRadius * math.Cos(min(math.Abs(depot.Lat), maxLatitude)*radian)
	s.Equator = s.northing(depot.Lat)

	vertices := countVertices(plan.OutOfReach)
	for _, d := range plan.Districts {
		vertices += countVertices(d.Area)
	}
	s.Thinned = vertices > vertexBudget
	s.OutOfReach = s.Project(plan.OutOfReach)
	parallel.For(len(s.Districts), func(i int) {
		a := &s.Districts[i]
		a.Rings = s.rings(plan.Districts[i].Area)
		a.Label, a.Room = labelSpot(a.Rings)
	})
	s.Frame = s.frame()
	return s
}

// At projects a position.
func (s *Scene) At(p geo.LonLat) image.Point {
	x, y := s.Radius*wrap(p.Lon-s.centreLon)*radian, s.Equator-s.northing(p.Lat)
	return image.Pt(int(math.Round(x)), int(math.Round(y)))
}

// AppendLine projects positions, leaving out any that repeat the one before.
func (s *Scene) AppendLine(line []image.Point, positions []geo.LonLat) []image.Point {
	for i, p := range positions {
		if at := s.At(p); i == 0 || at != line[len(line)-1] {
			line = append(line, at)
		}
	}
	return line
}

// Project projects an area that needs no label.
func (s *Scene) Project(area geo.MultiPolygon) Area { return Area{Rings: s.rings(area)} }

// Ground returns the true length of a scene's metre at y.
func (s *Scene) Ground(y float64) float64 {
	return earthRadius / s.Radius / math.Cosh((s.Equator-y)/s.Radius)
}

func (s *Scene) northing(lat float64) float64 {
	return s.Radius * math.Atanh(math.Sin(max(-maxLatitude, min(maxLatitude, lat))*radian))
}

func (s *Scene) rings(area geo.MultiPolygon) (rings [][]image.Point) {
	for _, polygon := range area {
		for _, ring := range polygon {
			line := s.AppendLine(make([]image.Point, 0, len(ring)), ring[:len(ring)-1])
			if s.Thinned {
				line = thin(line)
			}
			rings = append(rings, line)
		}
	}
	return rings
}

func thin(ring []image.Point) []image.Point {
	size := Bounds(ring).Size()
	step := max(size.X, size.Y) / coarseSteps
	kept := ring[:1]
	for _, p := range ring[1:] {
		if d := p.Sub(kept[len(kept)-1]); d.X*d.X+d.Y*d.Y > step*step {
			kept = append(kept, p)
		}
	}
	return kept
}

// frame holds the districts and depots, and the land out of reach too unless
// that would dwarf them.
func (s *Scene) frame() image.Rectangle {
	var depots []image.Point
	for _, d := range s.Plan.Problem.Depots {
		depots = append(depots, s.At(d.At))
	}
	frame := Bounds(depots)
	for _, a := range s.Districts {
		frame = frame.Union(Bounds(a.Rings...))
	}
	if whole := frame.Union(Bounds(s.OutOfReach.Rings...)); whole.Dx()+whole.Dy() <= 2*(frame.Dx()+frame.Dy()) {
		frame = whole
	}
	return frame.Inset(-max(0, leastSpan-min(frame.Dx(), frame.Dy())) / 2)
}

// Bounds returns the least rectangle that holds the lines.
func Bounds(lines ...[]image.Point) (r image.Rectangle) {
	for _, line := range lines {
		for _, p := range line {
			r = r.Union(image.Rectangle{Min: p, Max: p.Add(image.Pt(1, 1))})
		}
	}
	return r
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
