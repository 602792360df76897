package search

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Reseed has the search draw other random numbers, for another attempt from the same start.
func (s *Search) Reseed(seed int) { s.rng = rand.New(rand.NewPCG(uint64(seed), 2)) }

// Squeeze tries to bring the work within the limits of so many routes. Route elimination never
// passes a limit, and so stalls when little room is left. This empties the surplus routes
// whatever that does to the others, and then anneals their excess away at a rising price.
//
// It keeps the round with the least excess, and returns that. At 0 it has succeeded. It
// gives up halfway if the excess is then still above hopeless.
func (s *Search) Squeeze(ctx context.Context, routes, work int, hopeless float64) (least float64, err error) {
	var best []rings.District
	retiring := s.chooseRetiring(len(s.live()) - routes)
	penalty := slices.Repeat([]float64{1}, len(s.districts))
	least = math.Inf(1)
	for round := 0; ctx.Err() == nil; round++ {
		s.polishNearlyFeasible()
		neighbours := s.moves.measure()
		over := s.infeasible()
		if excess := s.totalExcess(s.live()); len(s.live()) <= routes && excess < least {
			best, least = rings.Copy(s.districts, best), excess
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
			s.allot(&groups[i], squeezeHot*math.Pow(squeezeCold/squeezeHot, s.elapsed), work/squeezeRounds)
		}
		for _, k := range over {
			groups[s.groupOf[k]].focusOn(k, neighbours[k], s.groupOf)
		}
		s.anneal(groups)
	}
	if best != nil {
		s.districts = best
		s.moves.reload()
	}
	return least, ctx.Err()
}

// polishNearlyFeasible reorders the routes that are a little late. A move polishes too lightly to find
// the order that meets every window.
func (s *Search) polishNearlyFeasible() {
	near := slices.DeleteFunc(s.infeasible(), func(k int32) bool { return s.excess(k) > polishedExcess })
	newRouter := func() *route.Router { return route.NewRouter(s.in) }
	parallel.With(len(near), newRouter, func(r *route.Router, i int) {
		r.Finalise(&s.districts[near[i]].Route, squeezeKicks)
	})
	s.moves.reload()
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
