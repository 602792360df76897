package overlay

import (
	"math"
	"math/bits"
)

// int128 is a signed integer that wraps on overflow, as the built-in ones do.
type int128 struct {
	hi int64
	lo uint64
}

func toInt128(a int64) int128 { return int128{a >> 63, uint64(a)} }

func product(a, b int64) int128 {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return int128{int64(hi) - a>>63&b - b>>63&a, lo}
}

func (a int128) plus(b int128) int128 {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return int128{a.hi + b.hi + int64(carry), lo}
}

func (a int128) minus(b int128) int128 {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return int128{a.hi - b.hi - int64(borrow), lo}
}

func (a int128) times(b int64) int128 {
	hi, lo := bits.Mul64(a.lo, uint64(b))
	return int128{int64(hi) + a.hi*b + int64(a.lo)*(b>>63), lo}
}

func (a int128) sign() int {
	switch {
	case a.hi < 0:
		return -1
	case a == int128{}:
		return 0
	}
	return 1
}

func (a int128) float() float64 {
	sign := 1.0
	if a.hi < 0 {
		a, sign = int128{}.minus(a), -1
	}
	return sign * (float64(a.hi)*(1<<64) + float64(a.lo))
}

func cross(a, b point) int128 { return product(a.x, b.y).minus(product(a.y, b.x)) }

// side is 1 if p is left of the line from a to b, -1 if right, and 0 if on it.
func side(a, b, p point) int {
	d, e := b.minus(a), p.minus(a)
	left, right := float64(d.x)*float64(e.y), float64(d.y)*float64(e.x)
	// The factors are exact and rounding keeps order, so only a tie can mislead.
	switch {
	case left > right:
		return 1
	case left < right:
		return -1
	}
	return cross(d, e).sign()
}

// crossing returns the grid point nearest to where ab and cd cross, if they do
// so inside both.
func crossing(a, b, c, d point) (point, bool) {
	if side(a, b, c)*side(a, b, d) >= 0 || side(c, d, a)*side(c, d, b) >= 0 {
		return point{}, false
	}
	ab, cd := b.minus(a), d.minus(c)
	num, den := cross(c.minus(a), cd), cross(ab, cd)
	if den.sign() < 0 {
		num, den = num.times(-1), den.times(-1)
	}
	return point{a.x + scale(ab.x, num, den), a.y + scale(ab.y, num, den)}, true
}

// scale returns x·num/den to the nearest integer, a half going up, for
// 0 ≤ num ≤ den. The float estimate is off by one at most.
func scale(x int64, num, den int128) int64 {
	q := int64(math.Round(float64(x) * (num.float() / den.float())))
	twiceRest := num.times(2 * x).minus(den.times(2 * q))
	switch {
	case twiceRest.minus(den).sign() >= 0:
		return q + 1
	case twiceRest.plus(den).sign() < 0:
		return q - 1
	}
	return q
}

// meetsPixel reports whether some point of ab rounds to p. A pixel includes its
// west and south sides, to agree with [scale].
func meetsPixel(a, b, p point) bool {
	if !passesNear(a, b, p, 1) || !boxOf(a, b).holds(p) {
		return false
	}
	if a.x > b.x {
		a, b = b, a
	}
	d := b.minus(a)
	offset := cross(d, p.minus(a))
	above := offset.sign() > 0
	beyond := offset.times(2 * int64(offset.sign())).minus(toInt128(d.x + abs(d.y))).sign()
	// A line that only grazes a corner counts if that is the south-west one.
	return beyond < 0 || beyond == 0 && d.y < 0 && above
}

// touch reports whether the segments ab and cd have any point in common.
func touch(a, b, c, d point) bool {
	return boxOf(a, b).meets(boxOf(c, d)) &&
		side(a, b, c)*side(a, b, d) <= 0 && side(c, d, a)*side(c, d, b) <= 0
}
