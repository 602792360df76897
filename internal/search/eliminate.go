package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// A vehicle is saved only when a whole route's work has gone elsewhere, which no small move does. So route
// elimination adds two prices to the objective. One is on driving time, which makes room. The other is on
// work, highest on the emptiest routes and falling with each border away from them, which moves work
// outward until those routes are empty. Nothing else in the planner takes a vehicle away.

// MinimiseFleet eliminates the routes that the goal finds surplus, with the first part of so many steps.
// No move takes a duty past its limits, unless the goal is elastic. [Search.Improve] must follow.
func (s *Search) MinimiseFleet(ctx context.Context, steps int) error {
	p, penalties := s.cool(steps), penaltyFactors{}
	p.last = p.fleetRounds()
	p.price = func(neighbours [][]int32) {
		s.Progress(s.elapsed)
		count := 0
		if s.Surplus != nil && s.in.HasVehicleToSave(s.duties()) {
			count = s.Surplus(len(s.movable()), s.in.Spare(s.duties()))
		}
		if count > 0 || s.in.IsOverDepot(s.duties()) {
			s.priceElimination(max(count, 1), tuning.EliminationPrice, neighbours)
			return
		}
		s.priceImprovement(neighbours)
		if s.IsElastic {
			s.priceExcess(penalties, risingPenalty(tuning.ElasticPenalty, s.elapsed/tuning.FleetShare), tuning.RepairExcess)
		}
		if s.Friction > 0 && !s.IsGentle {
			// A quicker route has room for more of its own stops.
			s.time = s.timePrice()
		}
	}
	return s.run(ctx, p)
}

// MinimiseFleetTo eliminates routes until so many are left, whatever that does to the others, and anneals
// their excess away at a rising price. Within the limits, elimination stalls when little room is left.
//
// It goes back to the best round, and returns the excess of that. It gives up halfway if the excess is
// then above hopeless.
func (s *Search) MinimiseFleetTo(ctx context.Context, vehicles, steps int, hopeless float64) (excess float64, _ error) {
	const rounds = 100
	s.MostVehicles = min(s.MostVehicles, float64(vehicles))
	penalties, price := penaltyFactors{}, tuning.EliminationPrice
	p := phase{
		last: rounds, rounds: rounds, steps: steps / rounds, vehicles: vehicles, priority: route.KeepCounts,
		hot: s.cooling.forcedHeat * tuning.ForcedHot, cold: s.cooling.forcedHeat * tuning.ForcedCold,
	}
	p.price = func(neighbours [][]int32) {
		price *= 1 + tuning.PenaltyGrowth
		s.priceElimination(len(s.live())-vehicles, price, neighbours)
		s.priceExcess(penalties, risingPenalty(tuning.FirstPenalty, s.elapsed), tuning.ForcedExcess)
		s.slopeToRoom(neighbours)
		for k := range s.district {
			s.district[k].shape = min(s.district[k].shape, tuning.ForcedShape)
		}
	}
	p.isOver = func() bool { return s.bestScore.Excess == 0 || s.elapsed >= 0.5 && s.bestScore.Excess > hopeless }
	err := s.run(ctx, p)
	s.returnToBest()
	return s.bestScore.Excess, err
}

// risingPenalty is the weight of the penalty on excess, which grows from the first as a phase is done.
func risingPenalty(first, done float64) float64 {
	return first * math.Pow(tuning.LastPenalty/first, done)
}

// priceElimination prices the work on so many of the emptiest routes, in vehicles for a vehicle's work.
func (s *state) priceElimination(count int, price float64, neighbours [][]int32) {
	s.time = s.timePrice()
	movable := s.movable()
	slices.SortStableFunc(movable, func(a, b int32) int { return cmp.Compare(s.use(a), s.use(b)) })
	if s.in.IsOverDepot(s.duties()) {
		idle := s.in.Idle(s.duties())
		movable = slices.DeleteFunc(movable, func(k int32) bool { return idle[s.districts[k].Depot] >= 0 })
	}
	isChosen := func(k int32) bool { return s.district[k].work > 0 }
	var chosen []int32
	for _, k := range movable {
		// No two side by side, or each would empty into the other.
		if len(chosen) >= count || slices.ContainsFunc(neighbours[k], isChosen) || !s.isWorthSaving(k) {
			continue
		}
		s.district[k].work = price * s.vehicle
		s.district[k].shape = tuning.RelaxedShape
		chosen = append(chosen, k)
	}
	// On long routes a stop is so small a part that it takes a steeper slope to move it.
	slope := min(tuning.PriceSlope*math.Sqrt(float64(s.units)/float64(len(s.movable()))), tuning.EliminationPrice)
	for k, hops := range hopsFrom(chosen, neighbours) {
		s.district[k].work -= (slope*float64(hops) + s.Friction*float64(min(hops, s.Hops))) * s.vehicle
	}
}

// isWorthSaving reports whether district k's vehicle costs more than handing its work over would.
func (s *state) isWorthSaving(k int32) bool {
	saving := s.in.Cost(&s.districts[k].Totals)
	for _, unit := range s.districts[k].Units() {
		saving += s.handover(unit, k)
	}
	return saving > s.Friction*s.vehicle*s.use(k)
}
