package mesh

import (
	"cmp"
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
)

// point is a position or a vector on the projection, in metres.
type point geo.XY

func (p point) add(q point) point     { return point{p.X + q.X, p.Y + q.Y} }
func (p point) sub(q point) point     { return point{p.X - q.X, p.Y - q.Y} }
func (p point) times(k float64) point { return point{k * p.X, k * p.Y} }
func (p point) dot(q point) float64   { return p.X*q.X + p.Y*q.Y }
func (p point) cross(q point) float64 { return p.X*q.Y - p.Y*q.X }
func (p point) left() point           { return point{-p.Y, p.X} }
func (p point) length() float64       { return math.Sqrt(p.dot(p)) }

// unit returns the direction of p, or zero for zero.
func (p point) unit() point { return p.times(1 / (p.length() + tiny)) }

// tiny keeps a division by a length finite, and changes no real length.
const tiny = 1e-100

type segment struct{ a, b point }

func (s segment) along() point       { return s.b.sub(s.a) }
func (s segment) length() float64    { return s.along().length() }
func (s segment) at(t float64) point { return s.a.add(s.along().times(t)) }
func (s segment) box() box           { return box{s.a, s.a}.with(s.b) }

// side is positive if p is to the left of s. Its sign is exact.
func (s segment) side(p point) float64 {
	return delaunay.Orient(geo.XY(s.a), geo.XY(s.b), geo.XY(p))
}

// distance2 returns the square of the distance from s to p.
func (s segment) distance2(p point) float64 {
	d, q := s.along(), p.sub(s.a)
	if t, length2 := q.dot(d), d.dot(d); t >= length2 {
		q = q.sub(d)
	} else if t > 0 {
		q = q.sub(d.times(t / length2))
	}
	return q.dot(q)
}

// nearerEnd2 returns the square of the distance from p to the nearer end of s.
func (s segment) nearerEnd2(p point) float64 {
	a, b := p.sub(s.a), p.sub(s.b)
	return min(a.dot(a), b.dot(b))
}

// gap returns the least distance from an end of one segment to the other.
func (s segment) gap(o segment) float64 {
	return math.Sqrt(min(s.distance2(o.a), s.distance2(o.b), o.distance2(s.a), o.distance2(s.b)))
}

// crosses is a quick test for a crossing, which may miss a touch.
func (s segment) crosses(o segment) bool {
	d, e := s.along(), o.along()
	return d.cross(o.a.sub(s.a))*d.cross(o.b.sub(s.a)) < 0 && e.cross(s.a.sub(o.a))*e.cross(s.b.sub(o.a)) < 0
}

// crossing returns how far along s it is crossed by o. Ties are settled as if o
// lay infinitesimally to the east and far less to the north (simulation of
// simplicity), so that any closed path
// crosses any closed ring an even number of times.
func (s segment) crossing(o segment) (t float64, ok bool) {
	if s.hasLeft(s.side(o.a), 1) == s.hasLeft(s.side(o.b), 1) {
		return 0, false
	}
	from, to := o.side(s.a), o.side(s.b)
	return from / (from - to), o.hasLeft(from, -1) != o.hasLeft(to, -1)
}

// hasLeft reports whether a point on the given side is to the left of s once
// it has been nudged east and north (+1), or west and south (-1).
func (s segment) hasLeft(side, nudge float64) bool {
	return cmp.Or(side, nudge*(s.a.Y-s.b.Y), nudge*(s.b.X-s.a.X)) > 0
}

// eastOf reports whether s crosses the ray that runs east from p, which is not on it.
func (s segment) eastOf(p point) bool {
	if (s.a.Y > p.Y) == (s.b.Y > p.Y) {
		return false
	}
	isLeft := (s.b.X-s.a.X)*(p.Y-s.a.Y) > (s.b.Y-s.a.Y)*(p.X-s.a.X)
	return isLeft == (s.b.Y > p.Y)
}

type box struct{ lo, hi point }

var emptyBox = box{point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}}

func (b box) with(p point) box { return b.union(box{p, p}) }

func (b box) union(c box) box {
	return box{point{min(b.lo.X, c.lo.X), min(b.lo.Y, c.lo.Y)}, point{max(b.hi.X, c.hi.X), max(b.hi.Y, c.hi.Y)}}
}

func (b box) padded(by float64) box { return box{b.lo.sub(point{by, by}), b.hi.add(point{by, by})} }

// clip returns the part of s in b (Liang and Barsky 1984). An end that is in b
// is returned unchanged.
func (b box) clip(s segment) (segment, bool) {
	d, from, to := s.along(), 0.0, 1.0
	for _, side := range [4]struct{ rate, margin float64 }{
		{-d.X, s.a.X - b.lo.X}, {d.X, b.hi.X - s.a.X}, {-d.Y, s.a.Y - b.lo.Y}, {d.Y, b.hi.Y - s.a.Y},
	} {
		switch {
		case side.rate > 0:
			to = min(to, side.margin/side.rate)
		case side.rate < 0:
			from = max(from, side.margin/side.rate)
		case side.margin < 0:
			return s, false
		}
	}
	part := segment{s.at(from), s.b}
	if to < 1 {
		part.b = s.at(to)
	}
	return part, from <= to
}
