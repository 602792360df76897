package search

import (
	"context"

	"github.com/geodistrict/geodistrict/internal/tuning"
)

// Improve lowers the objective with what [Search.MinimiseFleet] leaves of so many steps, and goes back
// to the best round. No move takes a duty past its limits.
func (s *Search) Improve(ctx context.Context, steps int) error {
	p := s.cool(steps)
	p.first = p.fleetRounds()
	p.price = func(neighbours [][]int32) {
		s.Progress(s.elapsed)
		s.priceImprovement(neighbours)
	}
	defer s.returnToBest()
	return s.run(ctx, p)
}

// cool returns the rounds in which so many steps cool the search. A short one starts cooler.
func (s *Search) cool(steps int) phase {
	hot := s.cooling.hot
	if s.IsGentle {
		hot = tuning.GentleHeat
	}
	rounds := steps / (s.cooling.roundSteps * s.units)
	hot = max(hot*min(1, float64(rounds)/tuning.CoolingRounds), 2*s.cooling.cold)
	// Spare room must cross several groups, and grouping must take no time.
	const minRounds, maxRounds = 16, 400
	rounds = min(max(rounds, minRounds), maxRounds)
	return phase{last: rounds, rounds: rounds, hot: hot, cold: s.cooling.cold, steps: steps / rounds}
}

func (s *state) priceImprovement(neighbours [][]int32) {
	s.priceBalance()
	for _, k := range s.movable() {
		if s.SharesSpare && s.use(k) < partDay+0.1 {
			// Its land has to pass through ugly shapes to grow.
			for _, n := range append(neighbours[k], k) {
				s.district[n].shape = tuning.RelaxedShape
			}
		}
	}
}

// cooling is how one kind of move is annealed.
type cooling struct {
	// The temperature falls from hot to cold, in legs: typical drives between two stops of a district.
	hot, cold float64
	// roundSteps is those for each unit in a round, and leastGroup the units that a group should have.
	roundSteps, leastGroup int
	// forcedHeat scales the temperatures of [Search.MinimiseFleetTo].
	forcedHeat float64
}

var (
	wallCooling     = cooling{tuning.WallHot, tuning.WallCold, 1500, 0, 1}
	freeCooling     = cooling{tuning.FreeHot, tuning.FreeCold, 5000, 0, 1}
	crossingCooling = cooling{tuning.CrossingHot, tuning.CrossingCold, 5000, tuning.CrossingGroup, 1}
	estimateCooling = cooling{tuning.EstimateHot, tuning.EstimateHot / 25, 100e3, 0, tuning.PackingHeat}
	unitCooling     = cooling{tuning.UnitHot, tuning.UnitHot / 8, 200e3, 0, tuning.PackingHeat}
)
