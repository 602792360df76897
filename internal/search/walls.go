package search

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Walls returns a search that moves the walls of ring districts: their arcs and radials.
// The land of a district that has no stop goes to its neighbours. The baseline may be nil.
func Walls(in *route.Instance, districts []rings.District, baseline *Baseline) *Search {
	s := newSearch(in, districts, baseline, wallCooling)
	w := &walls{state: &s.state, shapeWeight: 1}
	if baseline != nil {
		decay := rings.MeanShapePenalty(in, districts) - baseline.Fresh.ShapePenalty
		w.shapeWeight = min(max(1, decay/shapeDecay), mostShapeWeight)
	}
	w.reload()
	s.moves = w
	return s
}

type walls struct {
	*state
	neighbours [][]int32
	// shapePenalty is each district's [rings.ShapePenalty], and shapeWeight weighs them all.
	shapePenalty []float64
	shapeWeight  float64
	// shores is nil, or as in [Search.KeepToOneShore].
	shores []float64
}

// reload shares out the land of districts that have lost their stops.
func (w *walls) reload() {
	for k := range int32(len(w.districts)) {
		if d := &w.districts[k]; len(d.Stops) == 0 && len(d.Shape) > 0 && !w.baseline.isLocked(k) {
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

func (w *walls) startRound() {}

func (w *walls) penalty() (sum float64) {
	for k, penalty := range w.shapePenalty {
		sum += w.shapePrice(int32(k)) * penalty
	}
	return sum
}

// shapePrice turns district k's shape penalty into money.
func (w *walls) shapePrice(k int32) float64 { return w.shapeWeight * w.vehicle * w.district[k].shape }
