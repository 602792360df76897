// Package sector is the geometry of ring-and-radial districts: shapes in polar
// coordinates whose every edge is an arc or a radial.
//
// Neighbours hold the very same number for the wall between them, so walls are
// found by equality and need no tolerance.
package sector

import "math"

// Turn is the range of angles. No shape crosses the seam, where it starts and ends.
const Turn = 2 * math.Pi

// Clearance is the least distance from a customer to a wall, in metres: well
// over the 0.1 mm to which borders are rounded.
const Clearance = 0.002

// Point is a position: radians clockwise from the seam, and metres from the pole.
type Point struct{ Theta, Rho float64 }

// Slab is an annular sector.
type Slab struct{ From, To, Inner, Outer float64 }

// Holds reports whether p is in the slab. A point on a wall is in one slab only.
func (s Slab) Holds(p Point) bool {
	return s.From <= p.Theta && p.Theta < s.To && s.Inner <= p.Rho && p.Rho < s.Outer
}

// Edges returns the angles of the slab's radials, or the radii of its arcs.
func (s Slab) Edges(radial bool) [2]float64 {
	if radial {
		return [2]float64{s.From, s.To}
	}
	return [2]float64{s.Inner, s.Outer}
}

// Grazes reports whether p is within [Clearance] of the slab's outline.
func (s Slab) Grazes(p Point) bool {
	if p.Rho > s.Outer+Clearance || p.Rho < s.Inner-Clearance {
		return false
	}
	inside := min((p.Theta-s.From)*p.Rho, (s.To-p.Theta)*p.Rho, p.Rho-s.Inner, s.Outer-p.Rho)
	return math.Abs(inside) < Clearance
}

// Shape is slabs side by side, clockwise, each touching the next. Any radial
// meets it in one stretch.
type Shape []Slab

// Holds reports whether p is in the shape.
func (s Shape) Holds(p Point) bool {
	for _, slab := range s {
		if slab.Holds(p) {
			return true
		}
	}
	return false
}

// Extend adds a slab on the clockwise side, and reports whether it joins on.
func (s Shape) Extend(slab Slab) (Shape, bool) {
	if len(s) == 0 {
		return append(s, slab), true
	}
	last := &s[len(s)-1]
	switch {
	case last.To != slab.From || slab.Inner >= last.Outer || slab.Outer <= last.Inner:
		return s, false
	case last.Inner == slab.Inner && last.Outer == slab.Outer:
		last.To = slab.To
		return s, true
	}
	return append(s, slab), true
}

// Redivide divides the land of a and b anew. All of it that lies in box goes to
// a. Outside the box it goes to b if recut is set, and otherwise stays as it
// is. The results are appended to newA and newB; ok is false if either is no
// [Shape].
func Redivide(a, b Shape, box Slab, recut bool, newA, newB Shape) (_, _ Shape, ok bool) {
	old, result := [2]Shape{a, b}, [2]Shape{newA, newB}
	for from, end := min(a[0].From, b[0].From), max(a[len(a)-1].To, b[len(b)-1].To); from < end; {
		to := end
		for _, edge := range [2]float64{box.From, box.To} {
			if edge > from {
				to = min(to, edge)
			}
		}
		var column [2]stretch
		for k := range old {
			if len(old[k]) > 0 && old[k][0].To <= from {
				old[k] = old[k][1:]
			}
			if len(old[k]) == 0 {
				continue
			}
			if s := old[k][0]; s.From > from {
				to = min(to, s.From)
			} else {
				to = min(to, s.To)
				column[k] = stretch{s.Inner, s.Outer}
			}
		}
		var boxed stretch
		if box.From <= from && from < box.To {
			boxed = stretch{box.Inner, box.Outer}
		}
		column, ok = redivideColumn(column, boxed, recut)
		if !ok {
			return result[0], result[1], false
		}
		for k, c := range column {
			if c.inner >= c.outer {
				continue
			}
			result[k], ok = result[k].Extend(Slab{from, to, c.inner, c.outer})
			if !ok {
				return result[0], result[1], false
			}
		}
		from = to
	}
	return result[0], result[1], true
}

// Cut returns the parts of a shape inside and outside a box, and whether each is
// a [Shape].
func Cut(s Shape, box Slab) (inside, outside Shape, ok bool) {
	return Redivide(s, Shape{{From: s[0].From, To: s[0].To}}, box, true, nil, nil)
}

// stretch is a part of one radial.
type stretch struct{ inner, outer float64 }

// join adds a stretch further out, and reports whether the two are one.
func (s *stretch) join(inner, outer float64) bool {
	switch {
	case inner >= outer:
	case s.inner >= s.outer:
		*s = stretch{inner, outer}
	case s.outer == inner:
		s.outer = outer
	default:
		return false
	}
	return true
}

func redivideColumn(old [2]stretch, box stretch, recut bool) (result [2]stretch, ok bool) {
	order := [2]int{0, 1}
	if old[1].inner < old[0].inner {
		order = [2]int{1, 0}
	}
	for _, k := range order {
		s, rest := old[k], &result[k]
		if recut {
			rest = &result[1]
		}
		if !rest.join(s.inner, min(s.outer, box.inner)) ||
			!result[0].join(max(s.inner, box.inner), min(s.outer, box.outer)) ||
			!rest.join(max(s.inner, box.outer), s.outer) {
			return result, false
		}
	}
	return result, true
}
