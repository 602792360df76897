package search

import (
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// phase is a stretch of rounds with one purpose.
type phase struct {
	// It has the rounds from first up to last, of a cooling that takes so many rounds.
	first, last, rounds int
	hot, cold           float64
	// steps is those of each round. If it is local, they are for each district that passes its limits.
	steps   int
	isLocal bool
	// vehicles, unless 0, is the most that a round may have and be within its limits.
	vehicles int
	// priority says what gives way when the fleet lacks a type.
	priority route.Priority

	// price sets the prices of a round, given each district's neighbours.
	price func(neighbours [][]int32)
	// isOver, unless nil, ends the phase early.
	isOver func() bool
}

// run is the loop of rounds. It keeps the best of them, and leaves the districts as the last one did.
func (s *Search) run(ctx context.Context, p phase) error {
	for round := p.first; ; round++ {
		s.elapsed = float64(round) / float64(p.rounds)
		neighbours := s.moves.measure()
		if score := s.score(p); s.best == nil || score.Beats(s.bestScore) {
			s.best, s.bestScore = rings.Copy(s.districts, s.best), score
		}
		if round == p.last || p.steps == 0 || p.isOver != nil && p.isOver() || ctx.Err() != nil {
			return ctx.Err()
		}
		s.resetPrices()
		p.price(neighbours)
		groups := s.allot(p, neighbours)
		s.anneal(groups, p.temperature(s.elapsed))
	}
}

// returnToBest goes back to the best round.
func (s *Search) returnToBest() {
	s.districts, s.best = s.best, nil
	s.moves.reload()
}

// allot makes a round's groups, and shares out its steps.
func (s *Search) allot(p phase, neighbours [][]int32) []group {
	over, seeds := s.infeasible(), s.movable()
	if p.isLocal {
		seeds = slices.Clone(over)
	}
	groups := s.group(seeds, neighbours)
	for i := 0; i < len(groups) && !p.isLocal; i++ {
		g := &groups[i]
		g.focus = slices.Clip(g.districts)
		for _, k := range g.districts {
			g.steps += p.steps * len(s.districts[k].Units()) / s.units
		}
	}
	for _, k := range over {
		g := &groups[s.groupOf[k]]
		g.focusOn(k, neighbours[k], s.groupOf)
		if p.isLocal {
			g.steps += p.steps
		}
	}
	return slices.DeleteFunc(groups, func(g group) bool { return g.steps == 0 })
}

// anneal runs the groups at a temperature, in legs. The largest go first, so that the cores finish together.
func (s *Search) anneal(groups []group, temperature float64) {
	s.allowForQueue()
	s.moves.startRound(groups)
	slices.SortStableFunc(groups, func(a, b group) int { return b.steps - a.steps })
	for i := range groups {
		groups[i].temperature = s.drivePrice() * perMetre(temperature)
		s.Steps += groups[i].steps
	}
	parallel.With(len(groups), s.moves.newAnnealer, func(anneal func(*group), i int) { anneal(&groups[i]) })
}

// allowForQueue has duties plan on leaving a little later than the production line lets
// them, since moves elsewhere change the loads ahead of theirs.
func (s *state) allowForQueue() {
	const queueMargin = 0.25 // of the mean time to make a load
	duties, last := s.duties(), 0.0
	for _, t := range duties {
		last = max(last, s.in.QueuedRelease(t))
	}
	for _, t := range duties {
		t.Release += queueMargin * last / float64(len(duties))
	}
}

func (p *phase) fleetRounds() int { return min(int(tuning.FleetShare*float64(p.rounds)), p.rounds) }

// temperature falls geometrically. The last rounds of a cooling only descend, which takes out what chance has left.
func (p *phase) temperature(elapsed float64) float64 {
	const descent = 0.97
	if elapsed > descent && !p.isLocal {
		return 0
	}
	return p.hot * math.Pow(p.cold/p.hot, elapsed)
}
