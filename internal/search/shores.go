package search

import (
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
)

// Vehicles, for a ring district that has stops on both shores of some water. Half of it is due for the
// first stop on the far shore, and all for straddlingStops, so that a wall is drawn toward the water.
// Half the weight: more districts are in pieces. Double: small lakes cost vehicles.
// In a small fleet it is at most straddlingLimit of the plan's cost.
const straddlingWeight, straddlingStops, straddlingLimit = 0.15, 4, 0.003

// KeepToOneShore has a search of [Walls] avoid districts on both sides of water, or of other land outside
// the region. For a stop beyond any, shores has the radius at which it starts; for the others, 0.
func (s *Search) KeepToOneShore(shores []float64) { s.moves.(*walls).shores = shores }

// penaltyOf is the shape penalty of a district with some land and stops.
func (w *walls) penaltyOf(shape sector.Shape, stops []int32) float64 {
	penalty := rings.ShapePenalty(w.in, shape, stops)
	if w.shores == nil {
		return penalty
	}
	inner, beyond := w.in.Extent(stops).Inner, 0.0
	for _, stop := range stops {
		if w.shores[stop] > inner {
			beyond++
		}
	}
	if beyond == 0 {
		return penalty
	}
	weight := min(straddlingWeight, straddlingLimit*float64(len(w.districts)))
	return penalty + weight*(1+min(beyond/straddlingStops, 1))/2
}
