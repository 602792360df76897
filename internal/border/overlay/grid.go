package overlay

import (
	"cmp"
	"math"
)

// LonLat is a position in degrees. It is an alias of an unnamed type so that
// geo.LonLat, which this package cannot import, passes in and out as it is.
type LonLat = struct{ Lon, Lat float64 }

// Position is any type with the fields of [LonLat].
type Position interface{ ~LonLat }

const (
	// stepsPerDegree matches the nine decimals that are written: a step is 0.1 mm.
	stepsPerDegree = 1e9
	halfTurn       = 180 * stepsPerDegree
	pole           = 90 * stepsPerDegree

	// MetresPerDegree is on the mean sphere, which is within 0.6% of the
	// ellipsoid: enough to compare lengths and to apply tolerances.
	MetresPerDegree = 111_195.0
	metresPerStep   = MetresPerDegree / stepsPerDegree
)

// point is a position on the grid. Differences stay below 2^40.
type point struct{ x, y int64 }

// Usable reports whether p is a position. Longitudes may run on past the
// antimeridian, as they do in data that counts from 0 to 360.
func Usable(p LonLat) bool { return math.Abs(p.Lon) <= 360 && math.Abs(p.Lat) <= 90 }

// snap returns the grid point nearest to a usable position.
func snap(p LonLat) point {
	return point{wrap(int64(math.Floor(p.Lon*stepsPerDegree + 0.5))), int64(math.Floor(p.Lat*stepsPerDegree + 0.5))}
}

// wrap brings a longitude, or a difference of two, to within half a turn.
func wrap(x int64) int64 {
	switch {
	case x > halfTurn:
		return x - 2*halfTurn
	case x < -halfTurn:
		return x + 2*halfTurn
	}
	return x
}

func (p point) lonLat() LonLat {
	return LonLat{float64(p.x) / stepsPerDegree, float64(p.y) / stepsPerDegree}
}

func (p point) minus(q point) point { return point{p.x - q.x, p.y - q.y} }

func (p point) onAntimeridian() bool { return abs(p.x) == halfTurn }

// compare orders points from west to east, then from south to north.
func (p point) compare(q point) int {
	if p.x != q.x {
		return cmp.Compare(p.x, q.x)
	}
	return cmp.Compare(p.y, q.y)
}

// LonScale returns the length of a degree of longitude over that of a degree
// of latitude. It stays above zero at the poles, so it can be divided by.
func LonScale(lat float64) float64 { return max(math.Cos(lat*(math.Pi/180)), 1e-6) }

func abs(x int64) int64 { return max(x, -x) }

// box is a rectangle that includes its sides.
type box struct{ lo, hi point }

func boxOf(a, b point) box {
	return box{point{min(a.x, b.x), min(a.y, b.y)}, point{max(a.x, b.x), max(a.y, b.y)}}
}

func (b box) meets(c box) bool {
	return b.lo.x <= c.hi.x && c.lo.x <= b.hi.x && b.lo.y <= c.hi.y && c.lo.y <= b.hi.y
}

func (b box) holds(p point) bool { return b.meets(box{p, p}) }

// passesNear reports whether the segment ab comes within reach of p along both
// axes. Rounding blurs the limit by far less than a grid step.
func passesNear(a, b, p point, reach int64) bool {
	if !boxOf(a, b).meets(box{point{p.x - reach, p.y - reach}, point{p.x + reach, p.y + reach}}) {
		return false
	}
	d, e := b.minus(a), p.minus(a)
	return math.Abs(float64(d.x)*float64(e.y)-float64(d.y)*float64(e.x)) <= float64(abs(d.x)+abs(d.y))*float64(reach)
}
