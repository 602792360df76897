package search

import (
	"math"
	"slices"
)

// Baseline ties districts to an earlier plan, so that they change only where it pays.
type Baseline struct {
	// District is where each stop starts, and Weight is what counts in moving it: the
	// number of its customers, with new ones for less.
	District []int32
	Weight   []float32
	// Locked districts do not change.
	Locked []bool
	// Pinned stops stay in their district. It may be empty.
	Pinned []bool
	// Fresh describes the fresh plan from which the earlier one descends.
	Fresh Quality

	// cost, unless nil, is the reassignment cost itself, in place of a price on Weight.
	cost func(stop, district int32) float64
}

// Quality is what nights of small changes wear down. A figure that is not known is 0.
type Quality struct {
	// Spare is the share of the vehicles' room that is unused. Routes are eliminated only to
	// win back what is spare beyond a fresh plan's.
	Spare float64
	// ShapePenalty is the mean for ring districts, and Raggedness is [Graph.Raggedness].
	ShapePenalty, Raggedness float64
}

// clone returns a baseline whose districts the search may change.
func (b *Baseline) clone() *Baseline {
	if b == nil {
		return nil
	}
	own := *b
	own.District = slices.Clone(b.District)
	return &own
}

func (b *Baseline) isLocked(k int32) bool { return b != nil && int(k) < len(b.Locked) && b.Locked[k] }

func (b *Baseline) isPinned(stop int32) bool {
	return b != nil && len(b.Pinned) > 0 && b.Pinned[stop]
}

func (b *Baseline) totalWeight() (total float64) {
	for _, w := range b.Weight {
		total += float64(w)
	}
	return total
}

// surplus is the share of the fleet that is spare beyond what is worth keeping.
func (s *state) surplus() float64 { return s.spare() - s.baseline.Fresh.Spare - keptSpare }

// reassignmentForSurplus makes moving customers cheaper when vehicles can be saved.
func (s *state) reassignmentForSurplus() float64 {
	return reassignmentWeight + (leastReassignment-reassignmentWeight)*min(max(s.surplus()/mostSurplus, 0), 1)
}

// reassignmentCost is the price of a stop's being in district k.
func (s *state) reassignmentCost(stop, k int32) float64 {
	switch {
	case s.baseline == nil:
		return 0
	case s.baseline.cost != nil:
		return s.baseline.cost(stop, k)
	case s.baseline.District[stop] == k:
		return 0
	case s.baseline.isPinned(stop):
		return math.Inf(1)
	}
	return s.reassignment * float64(s.baseline.Weight[stop])
}
