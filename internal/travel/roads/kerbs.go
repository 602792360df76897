package roads

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// kerbIndex finds the links near a position. It is a binary tree of boxes over
// their segments, in the order of a Hilbert curve.
type kerbIndex struct {
	streets  *streets.Map
	segments []segment
	// boxes[1] holds all segments, and 2i and 2i+1 are the halves of i.
	boxes []streets.Box
}

// segment runs from a point of a link to the next.
type segment struct{ link, point int32 }

const leafSize = 16

// kerb is a point on a link.
type kerb struct {
	segment
	// along is its distance from the link's start, in centimetres.
	along uint32
	at    geo.LonLat
}

func newKerbIndex(m *streets.Map, usable func(link int32) bool) *kerbIndex {
	var all []segment
	for i, link := range m.Links {
		for p := link.First; p < link.Last && usable(int32(i)); p++ {
			all = append(all, segment{int32(i), p})
		}
	}
	x := &kerbIndex{streets: m, segments: make([]segment, len(all))}
	for i, s := range hilbertOrder(m.Box, len(all), func(i int) geo.LonLat { return m.Points[all[i].point] }) {
		x.segments[i] = all[s]
	}
	leaves := 1
	for leaves*leafSize < len(all) {
		leaves *= 2
	}
	x.boxes = slices.Repeat([]streets.Box{streets.Nowhere}, 2*leaves)
	for i, s := range x.segments {
		leaf := &x.boxes[leaves+i/leafSize]
		*leaf = leaf.With(m.Points[s.point]).With(m.Points[s.point+1])
	}
	for i := leaves - 1; i > 0; i-- {
		x.boxes[i] = x.boxes[2*i].Union(x.boxes[2*i+1])
	}
	return x
}

// hilbertOrder returns 0 to n-1 in the order in which a Hilbert curve over the
// box visits their positions, which keeps neighbours together.
func hilbertOrder(box streets.Box, n int, at func(i int) geo.LonLat) []int32 {
	const side = 1 << 16
	cell := func(v, low, high float64) uint32 { return uint32(min(max((v-low)/(high-low)*side, 0), side-1)) }
	keys := make([]uint64, n)
	for i := range keys {
		p := at(i)
		x, y := cell(p.Lon, box.West, box.East), cell(p.Lat, box.South, box.North)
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

// probe is a search around a position, on the plane that touches the Earth there.
type probe struct {
	*kerbIndex
	at          geo.LonLat
	east, north float64 // metres in a degree
	// radius2 is the squared distance of the furthest segment still wanted.
	radius2 float64
}

func (x *kerbIndex) probe(at geo.LonLat, radius geo.Metres) probe {
	east, north := streets.Degree(at.Lat)
	return probe{x, x.streets.Box.Unwrap(at), east, north, float64(radius * radius)}
}

func (p *probe) toBox(i int) float64 {
	b := &p.boxes[i]
	gap := func(v, low, high float64) float64 {
		if v < low {
			return low - v
		} else if v > high {
			return v - high
		}
		return 0
	}
	dx, dy := gap(p.at.Lon, b.West, b.East)*p.east, gap(p.at.Lat, b.South, b.North)*p.north
	return dx*dx + dy*dy
}

// toSegment returns the squared distance to s, and how far along s its nearest
// point is, from 0 to 1.
func (p *probe) toSegment(s segment) (distance2, share float64) {
	a, b := p.streets.Points[s.point], p.streets.Points[s.point+1]
	x, y := (p.at.Lon-a.Lon)*p.east, (p.at.Lat-a.Lat)*p.north
	dx, dy := (b.Lon-a.Lon)*p.east, (b.Lat-a.Lat)*p.north
	if dot, length2 := x*dx+y*dy, dx*dx+dy*dy; dot >= length2 {
		x, y, share = (p.at.Lon-b.Lon)*p.east, (p.at.Lat-b.Lat)*p.north, 1
	} else if dot > 0 {
		share = dot / length2
		x, y = x-share*dx, y-share*dy
	}
	return x*x + y*y, share
}

// walk visits the segments within the radius under box i, the nearer half first.
func (p *probe) walk(i int, visit func(s segment, distance2 float64)) {
	if first := (i - len(p.boxes)/2) * leafSize; first >= 0 {
		for _, s := range p.segments[min(first, len(p.segments)):min(first+leafSize, len(p.segments))] {
			if d, _ := p.toSegment(s); d <= p.radius2 {
				visit(s, d)
			}
		}
		return
	}
	near, toNear, toFar := 2*i, p.toBox(2*i), p.toBox(2*i+1)
	if toFar < toNear {
		near, toNear, toFar = near+1, toFar, toNear
	}
	if toNear <= p.radius2 {
		p.walk(near, visit)
	}
	if toFar <= p.radius2 {
		p.walk(near^1, visit)
	}
}

// anywhere is a radius that holds the whole Earth, however it is flattened.
const anywhere = 100_000 * geo.Kilometre

// nearest returns the nearest point within a radius on the links that are
// accepted, and its distance. A tie goes to the first segment of the map.
func (x *kerbIndex) nearest(at geo.LonLat, radius geo.Metres, accept func(link int32) bool) (kerb, geo.Metres, bool) {
	p, best := x.probe(at, radius), segment{point: math.MaxInt32}
	p.walk(1, func(s segment, distance2 float64) {
		if (distance2 < p.radius2 || s.point < best.point) && accept(s.link) {
			best, p.radius2 = s, distance2
		}
	})
	if best.point == math.MaxInt32 {
		return kerb{}, 0, false
	}
	_, share := p.toSegment(best)
	a, b := x.streets.Points[best.point], x.streets.Points[best.point+1]
	from, to := x.streets.Along[best.point], x.streets.Along[best.point+1]
	k := kerb{best, from + uint32(math.Round(share*float64(to-from))), a}
	if k.along == to {
		k.at = b
	} else if k.along != from {
		k.at = geo.LonLat{Lon: a.Lon + share*(b.Lon-a.Lon), Lat: a.Lat + share*(b.Lat-a.Lat)}
	}
	return k, geo.Metres(math.Sqrt(p.radius2)), true
}
