package delaunay

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
)

// The predicates follow Shewchuk (1997), "Adaptive Precision Floating-Point
// Arithmetic and Fast Robust Geometric Predicates": plain arithmetic where its
// error bound settles the sign, and exact expansions where it does not.
const (
	epsilon = 0x1p-53
	// inCircleError is his bound A, rounded up.
	inCircleError = 11 * epsilon
	// orientError is far above his bound A of 3ε, so that the value has ten
	// good digits as well as the right sign.
	orientError = 1e10 * 4 * epsilon
)

// Orient returns twice the area of the triangle a, b, c: positive if it runs
// counter-clockwise. The sign is exact.
func Orient(a, b, c geo.XY) float64 {
	left, right := (a.X-c.X)*(b.Y-c.Y), (a.Y-c.Y)*(b.X-c.X)
	if det := left - right; math.Abs(det) >= orientError*(math.Abs(left)+math.Abs(right)) {
		return det
	}
	var buf [16]float64
	return offsetOf(a, c).cross(offsetOf(b, c), buf[:0]).estimate()
}

// inCircle is positive if d is inside the circle through the counter-clockwise
// a, b, c, and zero if it is on it.
func inCircle(a, b, c, d geo.XY) float64 {
	ax, ay, bx, by, cx, cy := a.X-d.X, a.Y-d.Y, b.X-d.X, b.Y-d.Y, c.X-d.X, c.Y-d.Y
	a2, b2, c2 := ax*ax+ay*ay, bx*bx+by*by, cx*cx+cy*cy
	det := a2*(bx*cy-cx*by) + b2*(cx*ay-ax*cy) + c2*(ax*by-bx*ay)
	size := a2*(math.Abs(bx*cy)+math.Abs(cx*by)) +
		b2*(math.Abs(cx*ay)+math.Abs(ax*cy)) +
		c2*(math.Abs(ax*by)+math.Abs(bx*ay))
	if math.Abs(det) > inCircleError*size {
		return det
	}
	return inCircleExact([3]offset{offsetOf(a, d), offsetOf(b, d), offsetOf(c, d)})
}

func inCircleExact(p [3]offset) float64 {
	var buf [3][32]float64
	det := expansion(buf[0][:0])
	for i := range p {
		lift := expansion(buf[1][:0]).addProduct(p[i].x[:], p[i].x[:], 1).addProduct(p[i].y[:], p[i].y[:], 1)
		det = det.addProduct(lift, p[(i+1)%3].cross(p[(i+2)%3], buf[2][:0]), 1)
	}
	return det.estimate()
}

// offset is the exact difference of two points.
type offset struct{ x, y [2]float64 }

func offsetOf(p, from geo.XY) (o offset) {
	o.x[1], o.x[0] = twoSum(p.X, -from.X)
	o.y[1], o.y[0] = twoSum(p.Y, -from.Y)
	return o
}

// cross adds the cross product of o and p to sum.
func (o offset) cross(p offset, sum expansion) expansion {
	return sum.addProduct(o.x[:], p.y[:], 1).addProduct(o.y[:], p.x[:], -1)
}

// expansion is an exact sum of terms whose bits do not overlap, smallest first.
type expansion []float64

// add is Shewchuk's Grow-Expansion, in place and without zeros.
func (e expansion) add(x float64) expansion {
	if x == 0 {
		return e
	}
	sum := e[:0]
	for _, term := range e {
		var lost float64
		x, lost = twoSum(x, term)
		if lost != 0 {
			sum = append(sum, lost)
		}
	}
	if x != 0 {
		sum = append(sum, x)
	}
	return sum
}

// addProduct adds sign × f × g.
func (e expansion) addProduct(f, g expansion, sign float64) expansion {
	for _, x := range f {
		for _, y := range g {
			// The conversion forbids fusing this product into a later sum.
			if product := float64(x * y); product != 0 {
				e = e.add(sign * math.FMA(x, y, -product)).add(sign * product)
			}
		}
	}
	return e
}

// estimate returns the nearly rounded value, which has the right sign.
func (e expansion) estimate() (sum float64) {
	for _, term := range e {
		sum += term
	}
	return sum
}

// twoSum returns a + b rounded, and what the rounding lost.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	partOfB := sum - a
	return sum, (a - (sum - partOfB)) + (b - partOfB)
}
