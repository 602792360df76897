package delaunay

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

// None stands for no half-edge.
const None = -1

// Triangulation is held as half-edges. Triangle t has the half-edges 3t, 3t+1
// and 3t+2, counter-clockwise.
type Triangulation struct {
	// Points are those given, and then the three corners of a frame around
	// them. The frame bounds the Voronoi cell of every given point.
	Points []geo.XY
	// Origin is the point at which each half-edge starts.
	Origin []int32
	// Twin is the half-edge that runs the other way, or None on the frame.
	Twin []int32
	// Leaving is one half-edge from each given point. Of several points at one
	// position only the first is triangulated, and the others get its half-edge.
	Leaving []int32
}

// Next returns the half-edge that follows e around its triangle.
func Next(e int32) int32 {
	if e%3 == 2 {
		return e - 2
	}
	return e + 1
}

// Prev returns the half-edge that leads to e in its triangle.
func Prev(e int32) int32 { return Next(Next(e)) }

// New triangulates finite points. Within the given distance of the origin, and
// among the points, their Voronoi diagram is not disturbed by the frame.
//
// Points are inserted one at a time with edge flips (Guibas and Stolfi 1985),
// in the biased randomised order of Amenta, Choi and Rote (2003).
func New(points []geo.XY, within geo.Metres) *Triangulation {
	r := max(float64(within), 1)
	for _, p := range points {
		r = max(r, math.Sqrt(float64(p.X*p.X)+float64(p.Y*p.Y)))
	}
	// Numbering the points in the order of insertion keeps memory access local.
	order, repeats := insertionOrder(points)
	n := int32(len(order))
	// Each corner is over 3r from the origin, so within r a given point is always nearer.
	frame := []geo.XY{{X: -8 * r, Y: -4 * r}, {X: 8 * r, Y: -4 * r}, {X: 0, Y: 8 * r}}
	t := &Triangulation{
		Points: make([]geo.XY, 0, len(points)+len(frame)),
		Origin: append(make([]int32, 0, 6*n+3), n, n+1, n+2),
		Twin:   append(make([]int32, 0, 6*n+3), None, None, None),
	}
	for _, i := range order {
		t.Points = append(t.Points, points[i])
	}
	t.Points = append(t.Points, frame...)
	var unchecked []int32
	for p := range n {
		unchecked = t.split(t.locate(t.Points[p]), p, unchecked)
		unchecked = t.flip(unchecked)
	}

	t.Points = append(append(t.Points[:0], points...), frame...)
	t.Leaving = make([]int32, len(points))
	for e, p := range t.Origin {
		if p >= n {
			t.Origin[e] = p - n + int32(len(points))
			continue
		}
		t.Origin[e] = order[p]
		t.Leaving[order[p]] = int32(e)
	}
	for _, same := range repeats {
		t.Leaving[same.repeat] = t.Leaving[same.first]
	}
	return t
}

// locate returns the first half-edge of a triangle that holds p, walking from
// the newest. In a Delaunay triangulation such a walk cannot circle.
func (t *Triangulation) locate(p geo.XY) int32 {
	e := int32(len(t.Origin) - 1)
	for inside := 0; inside < 3; e = Next(e) {
		if Orient(t.Points[t.Origin[e]], t.Points[t.Origin[Next(e)]], p) < 0 {
			e, inside = t.Twin[e], 0
		}
		inside++
	}
	return e - e%3
}

// split joins p to the corners of the triangle at e, and appends the edges that
// face p to unchecked. If p is on an edge one triangle is flat, until it is flipped.
func (t *Triangulation) split(e, p int32, unchecked []int32) []int32 {
	a, b, c := t.Origin[e], t.Origin[e+1], t.Origin[e+2]
	f := int32(len(t.Origin))
	g := f + 3
	t.Origin = append(t.Origin, b, c, p, c, a, p)
	t.Twin = append(t.Twin, None, g+2, e+1, None, e+2, f+1)
	t.pair(f, t.Twin[e+1])
	t.pair(g, t.Twin[e+2])
	t.Origin[e+2] = p
	t.Twin[e+1] = f + 2
	t.Twin[e+2] = g + 1
	return append(unchecked, e, f, g)
}

// flip restores the empty circles, given the edges that face a new point.
//
//	  p            p
//	 / \          /|\
//	a-e-b   to   a | b
//	 \ /          \|/
//	  q            q
func (t *Triangulation) flip(unchecked []int32) []int32 {
	for len(unchecked) > 0 {
		e := unchecked[len(unchecked)-1]
		unchecked = unchecked[:len(unchecked)-1]
		f := t.Twin[e]
		if f == None {
			continue
		}
		pa, qb := Prev(e), Prev(f)
		a, b, p, q := t.Origin[e], t.Origin[f], t.Origin[pa], t.Origin[qb]
		if inCircle(t.Points[b], t.Points[a], t.Points[q], t.Points[p]) <= 0 {
			continue
		}
		t.Origin[e], t.Origin[f] = q, p
		t.pair(e, t.Twin[qb])
		t.pair(f, t.Twin[pa])
		t.pair(pa, qb)
		unchecked = append(unchecked, e, Next(f))
	}
	return unchecked
}

func (t *Triangulation) pair(e, f int32) {
	t.Twin[e] = f
	if f != None {
		t.Twin[f] = e
	}
}

// Centre returns the circumcentre of the triangle that holds half-edge e: a
// vertex of the Voronoi diagram.
func (t *Triangulation) Centre(e int32) geo.XY {
	e -= e % 3
	corner := [3]geo.XY{t.Points[t.Origin[e]], t.Points[t.Origin[e+1]], t.Points[t.Origin[e+2]]}
	var facing [3]float64
	for i := range corner {
		p, q := corner[(i+1)%3], corner[(i+2)%3]
		facing[i] = math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y)
	}
	// Measuring along the two shorter sides loses the fewest digits.
	i := slices.Index(facing[:], slices.Max(facing[:]))
	a, b, c := corner[i], corner[(i+1)%3], corner[(i+2)%3]
	bx, by, cx, cy := b.X-a.X, b.Y-a.Y, c.X-a.X, c.Y-a.Y
	b2, c2, d := bx*bx+by*by, cx*cx+cy*cy, 2*Orient(b, c, a)
	return geo.XY{X: a.X + (cy*b2-by*c2)/d, Y: a.Y + (bx*c2-cx*b2)/d}
}
