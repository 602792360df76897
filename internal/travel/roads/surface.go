package roads

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
	"github.com/geodistrict/geodistrict/internal/osm"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
)

const (
	// The grid has this many cells along the longer side of the land near
	// roads, unless they would be finer than a house's plot.
	gridCells  = 600
	finestCell = 30 // metres
	// Land takes the time of its nearest road up to twice the snapping limit from
	// it, and at least this far, so that a park or a field makes no hole.
	leastReach = geo.Kilometre
)

// surface is the time from the nearest depot as a surface of triangles. Its
// vertices are a grid and the stops, so a contour has every stop on its true side.
type surface struct {
	*delaunay.Triangulation
	samples []sample
	// A point at (x, y) is at origin + (x/east, y/north).
	origin      geo.LonLat
	east, north float64
}

type sample struct {
	seconds float64
	// remoteness is the distance to a road over the furthest that counts, so 1 at most inside a contour.
	remoteness float64
}

// offRoad is outside every contour.
var offRoad = sample{math.Inf(1), 2}

func (t *Travel) newSurface() *surface {
	reach := max(2*t.limit, leastReach)
	box := osm.Box{Bound: t.net.segments.Bound()}.Padded(reach)
	s := &surface{origin: geo.FromPoint(box.Min)}
	s.east, s.north = osm.MetresPerDegree(box.Center().Lat())
	g := newGrid(s.xy(geo.FromPoint(box.Max)))

	// Two cells past the reach are sampled too, so that the rim is as smooth as the rest.
	radius := reach + geo.Metres(2*g.cell)
	secondsTo := t.timesFromDepots()
	parallel.Each(len(g.samples), func(i int) {
		if p, distance := t.net.segments.nearest(s.lonLat(g.point(i)), radius, t.usable); distance < anywhere {
			g.samples[i] = sample{secondsTo(p), float64(distance / reach)}
		}
	})
	// The median takes out specks but leaves the step at a river. The mean rounds off the grid's stairs.
	g.smooth(median)
	g.smooth(mean)

	var points []geo.XY
	for stop, p := range t.places[:t.stops] {
		if p.offset > t.limit {
			continue
		}
		least := math.Inf(1)
		for _, depot := range t.depots {
			least = min(least, seconds(depot.out.costs[stop]))
		}
		points = append(points, s.xy(t.net.streets.Box.Unwrap(p.position)))
		s.samples = append(s.samples, sample{least, float64(p.offset / reach)})
	}
	for i, sample := range g.samples {
		// The grid's rim is outside every contour, so that each contour closes.
		if x, y := i%g.columns, i/g.columns; x == 0 || y == 0 || x == g.columns-1 || y == g.rows-1 {
			sample.remoteness = max(sample.remoteness, math.Nextafter(1, 2))
		}
		points = append(points, g.point(i))
		s.samples = append(s.samples, sample)
	}
	s.Triangulation = delaunay.New(points, 0)
	s.samples = append(s.samples, offRoad, offRoad, offRoad) // the triangulation's outer corners
	return s
}

func (s *surface) xy(p geo.LonLat) geo.XY {
	return geo.XY{X: (p.Lon - s.origin.Lon) * s.east, Y: (p.Lat - s.origin.Lat) * s.north}
}

func (s *surface) lonLat(p geo.XY) geo.LonLat {
	return geo.LonLat{Lon: s.origin.Lon + p.X/s.east, Lat: min(s.origin.Lat+p.Y/s.north, 90)}
}

// timesFromDepots returns the seconds to any road point from the nearest depot.
func (t *Travel) timesFromDepots() func(roadPoint) float64 {
	n := t.net
	// Entries do not compare between depots, so each has its own search.
	times := slices.Repeat([]float64{math.Inf(1)}, int(n.graph.Vertices()))
	search := newPathSearch(n.graph.Vertices())
	for d := range t.depots {
		search.run(n.graph, t.exits.From(t.stops+int32(d)), hubs.Unreached)
		for v := range n.graph.Vertices() {
			times[v] = min(times[v], seconds(search.Cost(v)))
		}
	}
	return func(p roadPoint) float64 {
		least := math.Inf(1)
		for _, e := range n.drivableEdges(p.link) {
			for _, passage := range n.passages(e) {
				least = min(least, times[passage.tail]+seconds(n.costUpTo(e, n.distanceAlong(e, p))))
			}
		}
		for _, depot := range t.places[t.stops:] {
			if depot.link == p.link {
				direct, _ := n.alongLink(depot.roadPoint, p)
				least = min(least, seconds(direct))
			}
		}
		return least
	}
}

// grid is a rectangle of samples, row by row from the south-west.
type grid struct {
	columns, rows int
	cell          float64 // metres
	samples       []sample
}

// newGrid returns a grid from the origin to a corner, all off the roads.
func newGrid(corner geo.XY) *grid {
	cell := max(max(corner.X, corner.Y)/gridCells, finestCell)
	columns, rows := int(corner.X/cell)+2, int(corner.Y/cell)+2
	return &grid{columns, rows, cell, slices.Repeat([]sample{offRoad}, columns*rows)}
}

func (g *grid) point(i int) geo.XY {
	return geo.XY{X: float64(i%g.columns) * g.cell, Y: float64(i/g.columns) * g.cell}
}

// smooth replaces each time by an average of the 3 × 3 around it, without those off the roads.
func (g *grid) smooth(average func(times []float64) float64) {
	before := slices.Clone(g.samples)
	parallel.For(g.rows, func(y int) {
		var times []float64
		for x := range g.columns {
			if before[y*g.columns+x] == offRoad {
				continue
			}
			times = times[:0]
			for row := max(y-1, 0); row < min(y+2, g.rows); row++ {
				for column := max(x-1, 0); column < min(x+2, g.columns); column++ {
					if s := before[row*g.columns+column]; s != offRoad {
						times = append(times, s.seconds)
					}
				}
			}
			g.samples[y*g.columns+x].seconds = average(times)
		}
	})
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}
