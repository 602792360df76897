package search

import (
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// Repair brings every district within its limits: by handing work on to districts with room, and by halving
// the worst when that fails. A district that is locked, or too small to halve, may stay over, as may any
// if their number is kept. At an effort of 0 it only halves.
func (s *Search) Repair(ctx context.Context, effort float64) error {
	if len(s.overLimits()) == 0 {
		return nil
	}
	// No neighbours absorb an excess beyondRepair, in vehicles.
	const attempts, beyondRepair = 8, 0.4
	for attempt := 0; attempt < attempts && effort > 0; attempt++ {
		s.halveAll(beyondRepair)
		if err := s.handOn(ctx, int(effort*tuning.RepairSteps)); err != nil {
			return err
		}
		s.reorderLate(effort)
		over, excess := s.overLimits(), 0.0
		for _, k := range over {
			excess += s.excess(k)
		}
		if s.halveWorst(max(int(math.Ceil(excess)), len(over)/8), 0) == 0 {
			break
		}
	}
	s.halveAll(0)
	s.in.ChooseTypes(s.duties(), route.KeepLimits)
	s.moves.reload()
	return nil
}

// reorderLate routes afresh, with so many kicks for each stop, the districts that may be late only by their order.
func (s *Search) reorderLate(kicks float64) {
	over := s.overLimits()
	s.in.InParallel(len(over), func(r *route.Router, i int) {
		if d := &s.districts[over[i]]; !s.in.IsOverloaded(&d.Totals, 0) {
			r.Finalise(&d.Duty, kicks)
		}
	})
	s.moves.reload()
}

// overLimits lists the districts that are infeasible on the vehicles that there are.
func (s *state) overLimits() []int32 {
	s.in.Schedule(s.duties(), route.KeepCounts)
	return s.infeasible()
}

// handOn anneals around the infeasible districts until there are none, and goes back to the best round.
func (s *Search) handOn(ctx context.Context, steps int) error {
	const rounds = 40
	penalties := penaltyFactors{}
	p := phase{
		last: rounds, rounds: rounds, hot: tuning.GentleHeat, cold: tuning.GentleHeat,
		steps: steps, isLocal: true, priority: route.KeepCounts,
	}
	p.price = func(neighbours [][]int32) {
		s.time = s.timePrice()
		s.priceExcess(penalties, 1, min(1.5*s.meanSize(), tuning.RepairExcess))
		s.slopeToRoom(neighbours)
	}
	p.isOver = func() bool { return len(s.infeasible()) == 0 }
	defer s.returnToBest()
	return s.run(ctx, p)
}

// slopeToRoom raises the penalty the further a district is from room, so that excess moves toward those that have some.
func (s *state) slopeToRoom(neighbours [][]int32) {
	withRoom := slices.DeleteFunc(s.movable(), func(k int32) bool { return s.use(k) > 1-s.meanSize() })
	for k, hops := range hopsFrom(withRoom, neighbours) {
		s.district[k].infeasibility *= 1 + tuning.PenaltySlope*float64(hops)
	}
}

// meanSize is about that of a unit.
func (s *state) meanSize() float64 { return float64(len(s.districts)) / float64(s.units) }

// penaltyFactors has one for each district.
type penaltyFactors map[int32]float64

// priceExcess lets a move add so much excess. A district's penalty for that is the level times its own
// factor, which grows for as long as it stays over its limits.
func (s *state) priceExcess(factors penaltyFactors, level, addedExcess float64) {
	const mostPenalty = 100
	s.addedExcess = addedExcess
	for _, k := range s.live() {
		factor := max(factors[k], 1)
		s.district[k].infeasibility = level * factor
		factors[k] = factor / (1 + tuning.PenaltyGrowth)
		if s.excess(k) > 0 {
			factors[k] = min(factor*(1+tuning.PenaltyGrowth), mostPenalty)
		}
	}
}

// halveAll halves districts until none that can be halved has an excess above least.
func (s *Search) halveAll(least float64) {
	for halved := 1; halved > 0; {
		halved = s.halveWorst(len(s.districts), least)
	}
}

// halveWorst halves up to so many districts whose excess is above least.
func (s *Search) halveWorst(most int, least float64) (halved int) {
	for _, k := range s.overLimits() {
		if halved == most || s.excess(k) <= least || s.Balance != nil {
			break
		}
		if s.halve(k) {
			halved++
		}
	}
	if halved > 0 {
		s.moves.reload()
	}
	return halved
}

// halve divides a district, if it can. The half with pins, or else the larger, keeps its place.
func (s *Search) halve(k int32) bool {
	kept, added, ok := s.moves.halve(k)
	keptHasPin := slices.ContainsFunc(kept.Units(), s.isPinned)
	addedHasPin := slices.ContainsFunc(added.Units(), s.isPinned)
	if !ok || keptHasPin && addedHasPin {
		return false
	}
	if addedHasPin || !keptHasPin && len(added.Units()) > len(kept.Units()) {
		kept, added = added, kept
	}
	router := route.NewRouter(s.in)
	kept.Depot, added.Depot = s.districts[k].Depot, s.districts[k].Depot
	router.Amend(&kept.Duty, nil)
	router.Amend(&added.Duty, nil)
	kept.Home, added.Home = s.districts[k].Home, s.HomeFor(added.Depot, added.Units()...)
	if s.SharesLand {
		added.Home = kept.Home
	}
	s.districts[k] = kept
	s.districts = append(s.districts, added)
	return true
}
