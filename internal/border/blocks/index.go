package blocks

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
)

// index finds the way that is nearest to a position. It measures on a map in rough metres, on which
// edges that are straight in longitude and latitude stay straight.
type index struct {
	origin   geo.LonLat
	segments []segment
	tree     nearby.Index
}

type segment struct {
	from, to geo.XY
	way      *way
}

// newIndex indexes the ways that are wanted.
func newIndex(ways []way, isWanted func(*way) bool) *index {
	x := &index{}
	var starts []geo.XY
	for i := range ways {
		w := &ways[i]
		x.origin = ways[0].line[0]
		for j := 1; j < len(w.line) && isWanted(w); j++ {
			x.segments = append(x.segments, segment{x.xy(w.line[j-1]), x.xy(w.line[j]), w})
			starts = append(starts, x.xy(w.line[j-1]))
		}
	}
	if len(starts) == 0 {
		return x
	}
	delaunay.Permute(x.segments, delaunay.HilbertOrder(starts))
	x.tree = nearby.NewIndex(len(x.segments), func(first, end int) orb.Bound {
		box := orb.Point{x.segments[first].to.X, x.segments[first].to.Y}.Bound()
		for _, s := range x.segments[first:end] {
			box = box.Extend(orb.Point{s.from.X, s.from.Y}).Extend(orb.Point{s.to.X, s.to.Y})
		}
		return box
	})
	return x
}

func (x *index) xy(p geo.LonLat) geo.XY {
	east := math.Remainder(p.Lon-x.origin.Lon, 360) * overlay.LonScale(x.origin.Lat)
	return geo.XY{X: east * overlay.MetresPerDegree, Y: (p.Lat - x.origin.Lat) * overlay.MetresPerDegree}
}

// near returns the way of the best class within so many metres, or nil.
func (x *index) near(at geo.LonLat, metres float64) (best *way) {
	if len(x.segments) == 0 {
		return nil
	}
	p := x.xy(at)
	q := nearby.Query{Around: orb.Point{p.X, p.Y}.Bound(), Scale: [2]float64{1, 1}, Limit2: metres * metres}
	x.tree.Search(&q, func(first, end int) {
		for _, s := range x.segments[first:end] {
			if (best == nil || s.way.class < best.class) && nearby.ToSegment(p, s.from, s.to) < metres {
				best = s.way
			}
		}
	})
	return best
}

// onLine is the metres within which an edge is on a way. Snapping to the grid moves it by far less.
const onLine = 0.005

// under returns the way that an edge was cut from, or nil.
func (x *index) under(from, to geo.LonLat) *way { return x.near(midway(from, to), onLine) }

func midway(a, b geo.LonLat) geo.LonLat {
	return geo.LonLat{Lon: a.Lon + math.Remainder(b.Lon-a.Lon, 360)/2, Lat: (a.Lat + b.Lat) / 2}
}

// leastNamed is the metres that a border must follow a street to be named after it. Less is a crossing.
const leastNamed = 30

// Bounds lists the named streets, railways and waters that bound an area, clockwise from the west of
// each of its polygons.
func (b *Blocks) Bounds(area geo.MultiPolygon) (names []string) {
	for _, polygon := range area {
		var (
			around []string
			name   string
			metres geo.Metres
		)
		ring := polygon[0]
		for i := len(ring) - 1; i > 0; i-- {
			w := b.lines.under(ring[i], ring[i-1])
			if w == nil || w.name == "" {
				continue
			}
			if w.name != name {
				name, metres = w.name, 0
			}
			metres += geo.Distance(ring[i], ring[i-1])
			if metres >= leastNamed {
				around = append(around, name)
			}
		}
		around = slices.Compact(around)
		if last := len(around) - 1; last > 0 && around[0] == around[last] {
			around = around[:last]
		}
		names = append(names, around...)
	}
	return names
}
