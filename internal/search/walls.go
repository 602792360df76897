package search

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// Walls returns a search that moves the walls of ring districts: their arcs and radials. The land of a
// district that has no stop goes to its neighbours.
//
// Unless it is nil, shores keeps districts to one side of water, or of other land outside the region. For a
// stop beyond any, it has the radius at which that starts; for the others, 0.
func Walls(in *route.Instance, districts []rings.District, goal Goal, shores []float64) *Search {
	s := newSearch(in, districts, goal, wallCooling)
	s.moves = &walls{state: &s.state, shores: shores}
	s.moves.reload()
	return s
}

type walls struct {
	*state
	shores     []float64
	neighbours [][]int32
	// shapePenalty has an entry for each district.
	shapePenalty []float64
}

// reload shares out the land of districts that have lost their stops.
func (w *walls) reload() {
	for k := range int32(len(w.districts)) {
		if d := &w.districts[k]; len(d.Stops) == 0 && len(d.Shape) > 0 && !w.isLocked(k) {
			w.dissolve(k)
		}
	}
}

func (w *walls) measure() [][]int32 {
	w.reload()
	w.shapePenalty = make([]float64, len(w.districts))
	parallel.Each(len(w.districts), func(k int) {
		w.shapePenalty[k] = w.penaltyOf(w.districts[k].Shape, w.districts[k].Stops)
	})
	w.neighbours = make([][]int32, len(w.districts))
	for _, wall := range rings.Walls(w.districts) {
		if !slices.Contains(w.neighbours[wall.Low], wall.High) {
			w.neighbours[wall.Low] = append(w.neighbours[wall.Low], wall.High)
			w.neighbours[wall.High] = append(w.neighbours[wall.High], wall.Low)
		}
	}
	return w.neighbours
}

func (w *walls) startRound([]group) {}

func (w *walls) penalty() (sum float64) {
	for k, penalty := range w.shapePenalty {
		sum += w.shapePrice(int32(k)) * penalty
	}
	return sum
}

// shapePrice turns district k's shape penalty into money.
func (w *walls) shapePrice(k int32) float64 { return w.Compactness * w.vehicle * w.district[k].shape }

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
	// It grows over the first four stops, which draws a wall toward the water. In a small fleet it is
	// held to a share of the plan's cost.
	return penalty + min(tuning.StraddlingWeight, 0.003*float64(len(w.districts)))*(1+min(beyond/4, 1))/2
}
