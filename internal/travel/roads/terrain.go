package roads

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
)

const (
	// The lattice has this many cells along the longer side of the land near
	// roads, unless they would be finer than a house's plot.
	latticeCells = 600
	finestCell   = 30 // metres
	// Land takes the time of its nearest road up to twice the snapping limit from
	// it, and at least this far, so that a park or a field makes no hole.
	leastReach = geo.Kilometre
)

// terrain is the time from the nearest depot as a surface of triangles. Its
// vertices are a lattice and the spots, so a contour has every spot on its true side.
type terrain struct {
	*delaunay.Triangulation
	samples []sample
	// A point at (x, y) is at origin + (x/east, y/north).
	origin      geo.LonLat
	east, north float64
}

type sample struct {
	seconds float64
	// remote is the distance to a road over the furthest that counts.
	remote float64
}

// wilderness is outside every contour.
var wilderness = sample{math.Inf(1), 2}

// lattice is a rectangle of samples, row by row from the south-west.
type lattice struct {
	columns, rows int
	cell          float64
	samples       []sample
}

func (t *Travel) newTerrain() *terrain {
	reach := max(2*t.limit, leastReach)
	box := t.net.kerbs.boxes[1].Padded(reach)
	g := &terrain{origin: geo.LonLat{Lon: box.West, Lat: box.South}}
	g.east, g.north = box.Degree()
	width, height := (box.East-box.West)*g.east, (box.North-box.South)*g.north
	l := lattice{cell: max(max(width, height)/latticeCells, finestCell)}
	l.columns, l.rows = int(width/l.cell)+2, int(height/l.cell)+2
	l.samples = make([]sample, l.columns*l.rows)
	point := func(i int) geo.XY { return geo.XY{X: float64(i%l.columns) * l.cell, Y: float64(i/l.columns) * l.cell} }

	// The band past the reach is sampled too, so that the rim is as smooth as the rest.
	timeAt, sampled := t.timer(), reach+geo.Metres(2*l.cell)
	parallel.Each(len(l.samples), func(i int) {
		l.samples[i] = wilderness
		if k, distance, ok := t.net.kerbs.nearest(g.lonLat(point(i)), sampled, t.usable); ok {
			l.samples[i] = sample{seconds(timeAt(k)), float64(distance / reach)}
		}
	})
	l.smooth()

	var points []geo.XY
	for spot, p := range t.places[:t.spots] {
		if door := t.net.streets.Box.Unwrap(p.door); p.offset <= t.limit {
			least := hubs.Unreached
			for d := range t.depots {
				least = min(least, t.depots[d].out.costs[spot])
			}
			points = append(points, geo.XY{X: (door.Lon - box.West) * g.east, Y: (door.Lat - box.South) * g.north})
			g.samples = append(g.samples, sample{seconds(least), float64(p.offset / reach)})
		}
	}
	for i, s := range l.samples {
		if x, y := i%l.columns, i/l.columns; x == 0 || y == 0 || x == l.columns-1 || y == l.rows-1 {
			s.remote = max(s.remote, math.Nextafter(1, 2))
		}
		points, g.samples = append(points, point(i)), append(g.samples, s)
	}
	g.Triangulation = delaunay.New(points, 0)
	g.samples = append(g.samples, wilderness, wilderness, wilderness) // the frame
	return g
}

func (g *terrain) lonLat(p geo.XY) geo.LonLat {
	return geo.LonLat{Lon: g.origin.Lon + p.X/g.east, Lat: min(g.origin.Lat+p.Y/g.north, 90)}
}

// timer returns the cost of reaching any kerb from the nearest depot.
func (t *Travel) timer() func(kerb) cost {
	n := t.net
	var sources []hubs.Arc
	for d := range t.depots {
		sources = append(sources, t.exits.From(t.spots+int32(d))...)
	}
	tr := newTracer(n.graph.Vertices())
	tr.run(n.graph, sources, hubs.Unreached)
	return func(k kerb) cost {
		least := hubs.Unreached
		for _, d := range n.open(k.link) {
			least = min(least, tr.Cost(n.tail[d])+n.upTo(d, n.into(d, k)))
		}
		for _, depot := range t.places[t.spots:] {
			if depot.link == k.link {
				direct, _ := n.between(depot.kerb, k)
				least = min(least, direct)
			}
		}
		return least
	}
}

// smooth takes out specks with a median, which leaves the step at a river where
// it is, and then rounds off the lattice's stairs with a mean.
func (l *lattice) smooth() {
	median := func(times []float64) float64 { slices.Sort(times); return times[len(times)/2] }
	mean := func(times []float64) (sum float64) {
		for _, t := range times {
			sum += t
		}
		return sum / float64(len(times))
	}
	for _, filter := range []func([]float64) float64{median, mean} {
		before := slices.Clone(l.samples)
		parallel.For(l.rows, func(y int) {
			var times []float64
			for x := range l.columns {
				if before[y*l.columns+x] == wilderness {
					continue
				}
				times = times[:0]
				for row := max(y-1, 0); row < min(y+2, l.rows); row++ {
					for _, s := range before[row*l.columns:][max(x-1, 0):min(x+2, l.columns)] {
						if s != wilderness {
							times = append(times, s.seconds)
						}
					}
				}
				l.samples[y*l.columns+x].seconds = filter(times)
			}
		})
	}
}
