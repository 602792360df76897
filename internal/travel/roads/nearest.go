package roads

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// segmentIndex finds the links near a position.
type segmentIndex struct {
	nearby.Index
	streets  *streets.Map
	segments []segment // in the order of a Hilbert curve
}

// segment runs from a point of a link to the next.
type segment struct{ link, point int32 }

// roadPoint is a point on a link.
type roadPoint struct {
	segment
	// along is its distance from the link's start, in centimetres.
	along uint32
	at    geo.LonLat
}

func newSegmentIndex(m *streets.Map, usable func(link int32) bool) *segmentIndex {
	var all []segment
	for i, link := range m.Links {
		for p := link.First; p < link.Last && usable(int32(i)); p++ {
			all = append(all, segment{int32(i), p})
		}
	}
	segments := make([]segment, len(all))
	for i, s := range hilbertOrder(m.Box, len(all), func(i int) geo.LonLat { return m.Points[all[i].point] }) {
		segments[i] = all[s]
	}
	index := nearby.NewIndex(len(segments), func(first, end int) orb.Bound {
		b := m.Points[segments[first].point].Orb().Bound()
		for _, s := range segments[first:end] {
			b = b.Extend(m.Points[s.point].Orb()).Extend(m.Points[s.point+1].Orb())
		}
		return b
	})
	return &segmentIndex{index, m, segments}
}

// hilbertOrder returns 0 to n-1 in the order in which a Hilbert curve over the
// box visits their positions, which keeps neighbours together.
func hilbertOrder(box osm.Box, n int, at func(i int) geo.LonLat) []int32 {
	const side = 1 << 16
	cell := func(v, low, high float64) uint32 { return uint32(min(max((v-low)/(high-low)*side, 0), side-1)) }
	keys := make([]uint64, n)
	for i := range keys {
		p := at(i)
		x, y := cell(p.Lon, box.Left(), box.Right()), cell(p.Lat, box.Bottom(), box.Top())
		// The top half of a key is the coarser curve's, which leaves room for the index.
		keys[i] = nearby.HilbertKey(x*side, y*side)>>32<<32 | uint64(i)
	}
	slices.Sort(keys)
	order := make([]int32, n)
	for i, key := range keys {
		order[i] = int32(uint32(key))
	}
	return order
}

// projection is the nearest point of a segment to a position.
type projection struct {
	segment
	distance2 float64 // in square metres
	share     float64 // of the way along the segment, from 0 to 1
}

// search visits the segments within a radius, the near ones mostly first. If visit
// returns true, the radius shrinks to that segment's distance. Distances are on the
// plane that touches the Earth at the position.
func (x *segmentIndex) search(at geo.LonLat, radius geo.Metres, visit func(projection) (shrink bool)) {
	at = x.streets.Box.Unwrap(at)
	east, north := osm.MetresPerDegree(at.Lat)
	// The limit is just above the radius, so that segments exactly that far are visited too.
	above := func(distance2 float64) float64 { return math.Nextafter(distance2, math.Inf(1)) }
	q := nearby.Query{Around: at.Orb().Bound(), Scale: [2]float64{east, north}, Limit2: above(float64(radius * radius))}
	x.Search(&q, func(first, end int) {
		for _, s := range x.segments[first:end] {
			a, b := x.streets.Points[s.point], x.streets.Points[s.point+1]
			offsetX, offsetY := (at.Lon-a.Lon)*east, (at.Lat-a.Lat)*north
			dx, dy := (b.Lon-a.Lon)*east, (b.Lat-a.Lat)*north
			p := projection{segment: s}
			if dot, length2 := offsetX*dx+offsetY*dy, dx*dx+dy*dy; dot >= length2 {
				p.share = 1
				// Measured from b itself, so that the segments that meet there tie exactly.
				offsetX, offsetY = (at.Lon-b.Lon)*east, (at.Lat-b.Lat)*north
			} else if dot > 0 {
				p.share = dot / length2
				offsetX, offsetY = offsetX-p.share*dx, offsetY-p.share*dy
			}
			p.distance2 = offsetX*offsetX + offsetY*offsetY
			if p.distance2 >= q.Limit2 {
				continue
			}
			if shrink := visit(p); shrink {
				q.Limit2 = above(p.distance2)
			}
		}
	})
}

// anywhere is a radius that holds the whole Earth, however it is flattened.
const anywhere = 100_000 * geo.Kilometre

// nearest returns the nearest point within a radius on the links that are accepted,
// and its distance, which is +Inf if there is none. A tie goes to the first segment of the map.
func (x *segmentIndex) nearest(at geo.LonLat, radius geo.Metres, accept func(link int32) bool) (roadPoint, geo.Metres) {
	best := projection{distance2: math.Inf(1)}
	x.search(at, radius, func(p projection) bool {
		better := (p.distance2 < best.distance2 || p.point < best.point) && accept(p.link)
		if better {
			best = p
		}
		return better
	})
	a, b := x.streets.Points[best.point], x.streets.Points[best.point+1]
	from, to := x.streets.Along[best.point], x.streets.Along[best.point+1]
	p := roadPoint{best.segment, from + uint32(math.Round(best.share*float64(to-from))), a}
	if p.along == to {
		p.at = b
	} else if p.along != from {
		p.at = geo.LonLat{Lon: a.Lon + best.share*(b.Lon-a.Lon), Lat: a.Lat + best.share*(b.Lat-a.Lat)}
	}
	return p, geo.Metres(math.Sqrt(best.distance2))
}

// pointAlong returns the point so many centimetres along a link, short of its end.
func pointAlong(m *streets.Map, link int32, along uint32) roadPoint {
	k := m.Links[link].First
	for m.Along[k+1] <= along {
		k++
	}
	a, b := m.Points[k], m.Points[k+1]
	share := float64(along-m.Along[k]) / float64(m.Along[k+1]-m.Along[k])
	at := geo.LonLat{Lon: a.Lon + share*(b.Lon-a.Lon), Lat: a.Lat + share*(b.Lat-a.Lat)}
	return roadPoint{segment{link, k}, along, at}
}
