package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
)

// Repair brings every district within its limits: by handing work on to districts
// with room, and by halving the worst when that fails. A district that is locked,
// or too small to halve, may stay over, as may any if the number of routes is kept.
func (s *Search) Repair(ctx context.Context, effort float64) error {
	for attempt := 0; attempt < repairAttempts && effort > 0; attempt++ {
		s.halveAll(hopelessExcess)
		if err := s.handOn(ctx, int(effort*repairWork)); err != nil {
			return err
		}
		over := s.infeasible()
		halved := s.halveWorst(max(int(math.Ceil(s.totalExcess(over))), len(over)/8), 0)
		if halved == 0 {
			break
		}
	}
	s.halveAll(0)
	s.in.ChooseTypes(s.driven(), route.KeepCapacities)
	s.moves.reload()
	return nil
}

// infeasible schedules the routes, and lists the movable districts that pass their limits
// on the vehicles that there are, the worst first.
func (s *state) infeasible() []int32 {
	s.in.Schedule(rings.Routes(s.districts))
	// With more routes than vehicles, no repair brings them within the counts.
	if routes := s.driven(); float64(len(routes)) <= s.in.Count() {
		s.in.ChooseTypes(routes, route.KeepCounts)
	}
	over := slices.DeleteFunc(s.movable(), func(k int32) bool { return s.excess(k) == 0 })
	slices.SortStableFunc(over, func(a, b int32) int { return cmp.Compare(s.excess(b), s.excess(a)) })
	return over
}

// halveAll halves districts until none that can be halved has an excess above least.
func (s *Search) halveAll(least float64) {
	for halved := 1; halved > 0; {
		halved = s.halveWorst(len(s.districts), least)
	}
}

// halveWorst halves up to so many districts whose excess is above least. The half with pins, or
// else the larger, keeps the district's place.
func (s *Search) halveWorst(most int, least float64) (halved int) {
	if s.goal == evenWork {
		return 0
	}
	router := route.NewRouter(s.in)
	for _, k := range s.infeasible() {
		if halved == most || s.excess(k) <= least {
			break
		}
		kept, added, ok := s.moves.halve(k)
		keptHasPin := slices.ContainsFunc(kept.Stops, s.baseline.isPinned)
		addedHasPin := slices.ContainsFunc(added.Stops, s.baseline.isPinned)
		if !ok || keptHasPin && addedHasPin {
			continue
		}
		if addedHasPin || !keptHasPin && len(added.Stops) > len(kept.Stops) {
			kept, added = added, kept
		}
		router.Amend(&kept.Route, nil)
		router.Amend(&added.Route, nil)
		if s.baseline != nil {
			for _, stop := range added.Stops {
				s.baseline.District[stop] = int32(len(s.districts))
			}
		}
		s.districts[k] = kept
		s.districts = append(s.districts, added)
		halved++
	}
	if halved > 0 {
		s.moves.reload()
	}
	return halved
}

// handOn anneals around the infeasible districts until there are none, or else keeps the
// best round. A district's infeasibility penalty grows for as long as it stays over, and is
// higher the further it is from room, so excess moves toward the districts that have some.
func (s *Search) handOn(ctx context.Context, work int) error {
	penalty := slices.Repeat([]float64{1}, len(s.districts))
	meanSize := 0.0
	for i := range s.in.Stops {
		meanSize += s.in.Stops[i].Size / float64(len(s.in.Stops))
	}
	var best []rings.District
	for round, least := 0, math.Inf(1); ; round++ {
		over := s.infeasible()
		if err := ctx.Err(); err != nil || len(over) == 0 {
			return err
		}
		// Each infeasible district counts as a stop's worth more.
		if excess := s.totalExcess(over) + meanSize*float64(len(over)); excess < least {
			best = rings.Copy(s.districts, best)
			least = excess
		}
		if round == repairRounds {
			s.districts = best
			s.moves.reload()
			return nil
		}

		neighbours := s.moves.measure()
		s.resetPrices()
		s.time = s.timePrice()
		s.addedExcess = min(1.5*meanSize, mostAddedExcess)
		withRoom := slices.DeleteFunc(s.movable(), func(k int32) bool { return s.use(k) > 1-meanSize })
		for k, hops := range hopsFrom(withRoom, neighbours) {
			s.district[k].infeasibility = penalty[k] * (1 + penaltySlope*float64(hops))
		}

		groups := s.group(over, neighbours)
		for _, k := range over {
			penalty[k] = min(penalty[k]*penaltyGrowth, mostPenalty)
			g := &groups[s.groupOf[k]]
			g.work += work
			g.temperature = gentleTemperature
			g.focusOn(k, neighbours[k], s.groupOf)
		}
		s.anneal(groups)
	}
}
