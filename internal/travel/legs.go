package travel

import "math"

// Point is a place as a search sees it, from one depot.
type Point struct {
	// X and Y are in the depot's plane, scaled so that a distance is a time in seconds:
	// exactly on straight lines, roughly on roads.
	X, Y float64
	// Out and Back are the seconds from and to the depot.
	Out, Back float64
	Place     int32
}

// Apart is the straight line to another point, in seconds.
func (p *Point) Apart(q *Point) float64 {
	dx, dy := p.X-q.X, p.Y-q.Y
	return math.Sqrt(dx*dx + dy*dy)
}

// Legs times drives between points. It is a struct so that the compiler can inline
// it into a search's inner loops. The zero value is straight lines.
type Legs struct {
	// Lookup, unless nil, gives the seconds between two places. Over the limit it may give +Inf.
	Lookup func(from, to int32, limit float64) float64
}

// IsPlanar reports whether a time is a distance on the map. Legs then take as long
// both ways, and polar coordinates are the map's, so arcs and radials can be drawn.
func (l Legs) IsPlanar() bool { return l.Lookup == nil }

// Between is the seconds from one point to another.
func (l Legs) Between(from, to *Point) float64 {
	if l.Lookup != nil {
		return l.Lookup(from.Place, to.Place, math.MaxFloat64)
	}
	return from.Apart(to)
}

// QuickestRoad is about the least time on roads over that on the straight line.
const QuickestRoad = 0.7

// Optimistic is a quick guess at Between that is seldom above it. Far legs on roads
// are slow to find, and most moves that want one do not pay even at this guess.
// A guess that is too high, as beside a restricted street, only loses a move.
func (l Legs) Optimistic(from, to *Point) float64 {
	apart := from.Apart(to)
	if l.Lookup != nil {
		return max(QuickestRoad*apart, to.Out-from.Out)
	}
	return apart
}
