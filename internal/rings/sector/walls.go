package sector

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Wall is a stretch of border between two shapes.
type Wall struct {
	// Radial walls stand at an angle and run between two radii. Arcs stand at a
	// radius and run between two angles.
	Radial       bool
	At, From, To float64
	// Low is the shape on the anticlockwise or inner side, High on the other.
	Low, High int32
}

// Point returns the wall's position at a value between From and To.
func (w Wall) Point(along float64) Point {
	if w.Radial {
		return Point{w.At, along}
	}
	return Point{along, w.At}
}

// Split returns p's coordinates across and along the wall.
func (w Wall) Split(p Point) (across, along float64) {
	if w.Radial {
		return p.Theta, p.Rho
	}
	return p.Rho, p.Theta
}

// Sweep returns the land that the wall passes over in moving to another place.
func (w Wall) Sweep(to float64) Slab {
	if w.Radial {
		return Slab{min(w.At, to), max(w.At, to), w.From, w.To}
	}
	return Slab{w.From, w.To, min(w.At, to), max(w.At, to)}
}

// Between appends the walls between a, which it calls 0, and b, which it calls
// 1. Walls on the seam are left out, since they cannot move.
func Between(a, b Shape, walls []Wall) []Wall {
	for _, s := range a {
		for _, t := range b {
			inner, outer := max(s.Inner, t.Inner), min(s.Outer, t.Outer)
			from, to := max(s.From, t.From), min(s.To, t.To)
			switch {
			case from == to && inner < outer:
				low := side(t.To == from)
				walls = appendWall(walls, Wall{true, from, inner, outer, low, 1 - low})
			case inner == outer && from < to:
				low := side(t.Outer == inner)
				walls = appendWall(walls, Wall{false, inner, from, to, low, 1 - low})
			}
		}
	}
	return walls
}

func side(second bool) int32 {
	if second {
		return 1
	}
	return 0
}

// appendWall joins w to the last wall if it is the same wall going on.
func appendWall(walls []Wall, w Wall) []Wall {
	if n := len(walls); n > 0 {
		joined := w
		joined.From, joined.To = walls[n-1].From, w.From
		if joined == walls[n-1] {
			walls[n-1].To = w.To
			return walls
		}
	}
	return append(walls, w)
}

// Walls returns every wall between the shapes, once. A wall ends wherever a
// third shape meets it, so walls meet only at their ends.
func Walls(shapes []Shape) []Wall {
	// Each slab is the low side of two walls and the high side of two.
	lows, highs := make([]Wall, 0, 4*len(shapes)), make([]Wall, 0, 4*len(shapes))
	for i, shape := range shapes {
		k := int32(i)
		for _, s := range shape {
			to := s.To
			if to == Turn {
				to = 0
			}
			lows = append(lows, Wall{true, to, s.Inner, s.Outer, k, k}, Wall{false, s.Outer, s.From, s.To, k, k})
			highs = append(highs, Wall{true, s.From, s.Inner, s.Outer, k, k}, Wall{false, s.Inner, s.From, s.To, k, k})
		}
	}
	line := func(a, b Wall) int {
		if a.Radial != b.Radial {
			return int(side(a.Radial) - side(b.Radial))
		}
		return cmp.Compare(a.At, b.At)
	}
	order := func(a, b Wall) int {
		if a.At != b.At || a.Radial != b.Radial {
			return line(a, b)
		}
		return cmp.Compare(a.To, b.To)
	}
	parallel.Do(func() { slices.SortFunc(lows, order) }, func() { slices.SortFunc(highs, order) })

	walls := make([]Wall, 0, len(lows))
	for len(lows) > 0 && len(highs) > 0 {
		low, high := lows[0], highs[0]
		from, to := max(low.From, high.From), min(low.To, high.To)
		if line(low, high) == 0 && from < to && low.Low != high.High {
			walls = appendWall(walls, Wall{low.Radial, low.At, from, to, low.Low, high.High})
		}
		if order(low, high) < 0 {
			lows = lows[1:]
		} else {
			highs = highs[1:]
		}
	}
	return walls
}
