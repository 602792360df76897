package search

import "context"

// Improve lowers the objective with what [Search.MinimiseFleet] leaves of so many steps, and goes back
// to the best round. No move takes a duty past its limits.
func (s *Search) Improve(ctx context.Context, steps int) error {
	p := s.cool(steps)
	p.first = int(fleetShare * float64(p.rounds))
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
		hot = gentleHeat
	}
	rounds := steps / (s.cooling.roundSteps * s.units)
	hot = max(hot*min(1, float64(rounds)/coolingRounds), 2*s.cooling.cold)
	rounds = min(max(rounds, minRounds), maxRounds)
	return phase{last: rounds, rounds: rounds, hot: hot, cold: s.cooling.cold, steps: steps / rounds}
}

func (s *state) priceImprovement(neighbours [][]int32) {
	s.priceBalance()
	for _, k := range s.movable() {
		if s.SharesSpare && s.use(k) < partDay+0.1 {
			// Its land has to pass through ugly shapes to grow.
			for _, n := range append(neighbours[k], k) {
				s.district[n].shape = relaxedShape
			}
		}
	}
}
