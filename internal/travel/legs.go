package travel

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
)

// Point is a place as a search sees it, from one depot.
type Point struct {
	// X and Y are in the depot's plane, stretched by the detour, so that a distance is the metres
	// driven: exactly on straight lines, roughly on roads.
	X, Y float64
	// Out and Back are the drives from and to the depot.
	Out, Back geo.Metres
	Place     int32
}

// Apart is the straight line to another point.
func (p *Point) Apart(q *Point) geo.Metres {
	dx, dy := p.X-q.X, p.Y-q.Y
	return geo.Metres(math.Sqrt(dx*dx + dy*dy))
}

// Legs measures drives between points. On roads a drive is the metres that take as long at the
// network's mean speed, so a slow street counts as a long one.
//
// It is a struct so that the compiler can inline it
// into a search's inner loops. The zero value is straight lines.
type Legs struct {
	// Lookup, unless nil, gives the drive between two places. Over the limit it may give +Inf.
	Lookup func(from, to int32, limit geo.Metres) geo.Metres
}

// IsPlanar reports whether a drive is a distance on the map. Legs then take as long
// both ways, and polar coordinates are the map's, so arcs and radials can be drawn.
func (l Legs) IsPlanar() bool { return l.Lookup == nil }

// Between is the drive from one point to another.
func (l Legs) Between(from, to *Point) geo.Metres {
	if l.Lookup != nil {
		return l.Lookup(from.Place, to.Place, math.MaxFloat64)
	}
	return from.Apart(to)
}

// QuickestRoad is about the least drive on roads over the straight line.
const QuickestRoad = 0.7

// Optimistic is a quick guess at Between that is seldom above it. Far legs on roads
// are slow to find, and most moves that want one do not pay even at this guess.
// A guess that is too high, as beside a restricted street, only loses a move.
func (l Legs) Optimistic(from, to *Point) geo.Metres {
	apart := from.Apart(to)
	if l.Lookup != nil {
		return max(QuickestRoad*apart, to.Out-from.Out)
	}
	return apart
}
