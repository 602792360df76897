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
// No move takes a duty past its limits. [Search.Improve] must follow.
func (s *Search) MinimiseFleet(ctx context.Context, steps int) error {
	p, tried := s.cool(steps), eliminations{}
	p.last = p.fleetRounds()
	p.price = func(neighbours [][]int32) {
		s.Progress(s.elapsed)
		count := 0
		if s.Surplus != nil && s.in.HasVehicleToSave(s.duties()) {
			count = s.Surplus(len(s.movable()), s.in.Spare(s.duties()))
		}
		if count > 0 {
			s.priceElimination(count, tuning.EliminationPrice, neighbours, tried)
			return
		}
		s.priceImprovement(neighbours)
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
	penalties, tried, price := penaltyFactors{}, eliminations{}, tuning.EliminationPrice
	p := phase{
		last: rounds, rounds: rounds, hot: tuning.ForcedHot, cold: tuning.ForcedCold, steps: steps / rounds,
		vehicles: vehicles, priority: route.KeepCounts,
	}
	p.price = func(neighbours [][]int32) {
		price *= 1 + tuning.PenaltyGrowth
		s.priceElimination(len(s.live())-vehicles, price, neighbours, tried)
		s.priceExcess(penalties, tuning.FirstPenalty*math.Pow(tuning.LastPenalty/tuning.FirstPenalty, s.elapsed), tuning.ForcedExcess)
		for k := range s.district {
			s.district[k].shape = min(s.district[k].shape, tuning.ForcedShape)
		}
	}
	p.isOver = func() bool { return s.bestScore.Excess == 0 || s.elapsed >= 0.5 && s.bestScore.Excess > hopeless }
	err := s.run(ctx, p)
	s.returnToBest()
	return s.bestScore.Excess, err
}

// eliminations records, for each route that was to be emptied, its least Size so far and
// how far the search had got by then.
type eliminations map[int32]struct{ size, since float64 }

// priceElimination prices the work on so many of the emptiest routes, in vehicles for a vehicle's work.
func (s *state) priceElimination(count int, price float64, neighbours [][]int32, tried eliminations) {
	s.time = s.timePrice()
	movable := s.movable()
	slices.SortStableFunc(movable, func(a, b int32) int { return cmp.Compare(s.use(a), s.use(b)) })
	isChosen := func(k int32) bool { return s.district[k].work > 0 }
	var chosen []int32
	for _, k := range movable {
		d := &s.districts[k]
		// No two side by side, or each would empty into the other.
		if len(chosen) >= count || slices.ContainsFunc(neighbours[k], isChosen) || !s.isWorthSaving(k) {
			continue
		}
		const leastProgress = 0.02
		try, isBegun := tried[k]
		if !isBegun || d.Size < try.size-leastProgress || s.elapsed > try.since+4*tuning.Patience {
			try.size, try.since = d.Size, s.elapsed
			tried[k] = try
		}
		if s.elapsed <= try.since+tuning.Patience {
			s.district[k].work = price * s.vehicle
			s.district[k].shape = tuning.RelaxedShape
			chosen = append(chosen, k)
		}
	}
	// On long routes a stop is so small a part that it takes a steeper slope to move it.
	slope := min(tuning.PriceSlope*math.Sqrt(float64(s.units)/float64(len(movable))), tuning.EliminationPrice)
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
