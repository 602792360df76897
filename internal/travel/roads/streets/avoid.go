package streets

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
)

// outline finds where lines cross an area's border.
type outline struct {
	nearby.Index
	edges [][2]geo.LonLat
}

func newOutline(area *geo.Region, box osm.Box) *outline {
	o := &outline{}
	for _, ring := range slices.Concat(area.Polygons()...) {
		for i := range ring[1:] {
			a, b := box.Unwrap(ring[i]), ring[i+1]
			b.Lon += a.Lon - ring[i].Lon
			o.edges = append(o.edges, [2]geo.LonLat{a, b})
		}
	}
	o.Index = nearby.NewIndex(len(o.edges), func(first, end int) orb.Bound {
		bound := o.edges[first][0].Orb().Bound()
		for _, edge := range o.edges[first:end] {
			bound = bound.Extend(edge[0].Orb()).Extend(edge[1].Orb())
		}
		return bound
	})
	return o
}

// crossings returns the shares of the way from a to b at which the border is crossed, in order.
func (o *outline) crossings(a, b geo.LonLat) (shares []float64) {
	cross := func(from, to, at geo.LonLat) float64 {
		return (to.Lon-from.Lon)*(at.Lat-from.Lat) - (to.Lat-from.Lat)*(at.Lon-from.Lon)
	}
	scale := [2]float64{osm.PerDegree, osm.PerDegree}
	q := nearby.Query{Around: a.Orb().Bound().Extend(b.Orb()), Scale: scale, Limit2: 1}
	o.Search(&q, func(first, end int) {
		for _, edge := range o.edges[first:end] {
			sideA, sideB := cross(edge[0], edge[1], a), cross(edge[0], edge[1], b)
			if sideA*sideB < 0 && cross(a, b, edge[0])*cross(a, b, edge[1]) <= 0 {
				shares = append(shares, sideA/(sideA-sideB))
			}
		}
	})
	slices.Sort(shares)
	return slices.Compact(shares)
}

// avoid closes the parts of the ways that lie in an area. They are cut at its border.
func (e *extract) avoid(area *geo.Region) {
	border := newOutline(area, e.box)
	for w := range e.ways {
		way := &e.ways[w]
		var outside [][]int32
		for _, run := range way.runs {
			run = e.withCrossings(run, border)
			isInside := func(i int) bool {
				return area.Contains(onEarth(between(e.position(run[i]), e.position(run[i+1]), 0.5)))
			}
			for start, end := 0, 1; end < len(run); end++ {
				if end < len(run)-1 && isInside(end) == isInside(start) {
					continue
				}
				if piece := run[start : end+1]; isInside(start) {
					e.close(piece, Closure{Cause: way.title() + ", which lies in an area to avoid", IsAvoided: true})
					way.ferryTime = 0 // it is for the whole way
				} else {
					outside = append(outside, piece)
				}
				start = end
			}
		}
		way.runs = outside
	}
}

// withCrossings returns a run with a new node wherever it crosses a border.
func (e *extract) withCrossings(run []int32, border *outline) []int32 {
	longer := run[:1:1]
	for i, n := range run[1:] {
		a, b := e.position(run[i]), e.position(n)
		for _, share := range border.crossings(a, b) {
			longer = append(longer, e.nodes.Add(onEarth(between(a, b, share))))
		}
		longer = append(longer, n)
	}
	return longer
}

func between(a, b geo.LonLat, share float64) geo.LonLat {
	return geo.LonLat{Lon: a.Lon + share*(b.Lon-a.Lon), Lat: a.Lat + share*(b.Lat-a.Lat)}
}

func onEarth(p geo.LonLat) geo.LonLat { return geo.LonLat{Lon: math.Remainder(p.Lon, 360), Lat: p.Lat} }
