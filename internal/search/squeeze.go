package search

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// Reseed has the search draw other random numbers, for another attempt from the same start.
func (s *Search) Reseed(seed int) { s.rng = rand.New(rand.NewPCG(uint64(seed), 2)) }

// Squeeze tries to bring the work within the limits of so many routes. Route elimination never
// passes a limit, and so stalls when little room is left. This empties the surplus routes
// whatever that does to the others, and then anneals their excess away at a rising price.
//
// It returns the least excess that it reached. At 0 it has succeeded, and has stopped there. It
// gives up halfway if the excess is then still above hopeless.
func (s *Search) Squeeze(ctx context.Context, routes, work int, hopeless float64) (least float64, err error) {
	surplus := len(s.live()) - routes
	if s.in.HasWindows() && routes > relocated {
		// Windows make the excess local, and no move takes a vehicle across the map. So
		// more are emptied, to be added again where the excess stays.
		surplus += relocated
	}
	retiring := s.chooseRetiring(surplus)
	penalty := slices.Repeat([]float64{1}, len(s.districts))
	least = math.Inf(1)
	for round := 0; ctx.Err() == nil; round++ {
		spare := routes - len(s.live())
		isDue := spare > 1 && round >= firstRelocation || spare == 1 && round >= lastRelocation
		if isDue && round%relocationRounds == 0 {
			s.halveWorst(1, 0)
			penalty = append(penalty, 1)
		}
		neighbours := s.moves.measure()
		over := s.infeasible()
		if len(s.live()) <= routes {
			least = min(least, s.totalExcess(s.live()))
		}
		if least == 0 || round == squeezeRounds || round == squeezeRounds/2 && least > hopeless {
			break
		}

		s.elapsed = float64(round) / squeezeRounds
		s.resetPrices()
		s.time = s.in.PerSecond(s.vehicle)
		s.addedExcess = squeezeExcess
		for k := range int32(len(s.districts)) {
			if slices.Contains(over, k) {
				penalty[k] *= squeezeGrowth
			} else {
				penalty[k] = max(penalty[k]/squeezeGrowth, 1)
			}
			s.district[k].infeasibility = penalty[k] * firstSqueeze * math.Pow(lastSqueeze/firstSqueeze, s.elapsed)
			s.district[k].shape = squeezeShape
		}
		for _, k := range retiring {
			s.district[k].work = s.vehicle * retirementPrice * math.Pow(retirementGrowth, float64(round))
			s.district[k].shape = relaxedShape
		}

		groups := s.group(s.movable(), neighbours)
		for i := range groups {
			s.allot(&groups[i], s.cooling.hot*math.Pow(s.cooling.cold/s.cooling.hot, s.elapsed), work/squeezeRounds)
		}
		s.anneal(groups)
	}
	return least, ctx.Err()
}

// chooseRetiring draws so many routes to empty. Those with little work are likelier.
func (s *Search) chooseRetiring(count int) []int32 {
	movable := s.movable()
	draws := make([]float64, len(s.districts))
	for _, k := range movable {
		draws[k] = s.districts[k].Size * (1 + s.rng.Float64())
	}
	slices.SortStableFunc(movable, func(a, b int32) int { return cmp.Compare(draws[a], draws[b]) })
	return movable[:min(max(count, 0), len(movable))]
}
