// Package search improves districts by simulated annealing.
//
// It works in rounds. Each round sets the prices of the objective, splits the districts
// into groups of neighbours, and anneals every group by itself. A group has its own random
// numbers and a counted amount of work, so the result is the same on any number of cores.
//
// There are three kinds of move. [Walls] slides the arcs and radials of ring districts, [Free]
// moves stops across free borders, and [Units] moves whole areas or street blocks. Only
// [Search.Repair] and [Search.Squeeze] let a route pass its limits.
package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// moves is one way of changing districts.
type moves interface {
	// reload is called when the districts have been changed from outside.
	reload()
	// measure finds each district's neighbours, and brings penalty up to date.
	measure() (neighbours [][]int32)
	// penalty is the objective's price on the shapes of all districts.
	penalty() float64
	// startRound is called once the groups are known.
	startRound()
	// newAnnealer returns a function for one goroutine to anneal groups with.
	newAnnealer() func(g *group)
	// halve divides a district's stops and land in two, if it can.
	halve(k int32) (kept, added rings.District, ok bool)
}

// Search holds districts while they are improved. They keep their places in the
// slice: new ones go at the end, and one that is emptied stays, with no stops.
type Search struct {
	state
	moves   moves
	cooling cooling
	rng     *rand.Rand
}

// state is what the moves share with the search.
type state struct {
	in        *route.Instance
	districts []rings.District
	// baseline is nil for a fresh plan.
	baseline *Baseline
	goal     goal
	// tolerance is as in [Search.KeepEven].
	tolerance float64
	prices
	// groupOf is each district's group in this round.
	groupOf []int32
	// elapsed runs from 0 to 1 over the rounds.
	elapsed float64
}

func newSearch(in *route.Instance, districts []rings.District, baseline *Baseline, c cooling) *Search {
	s := &Search{cooling: c, rng: rand.New(rand.NewPCG(1, 1))}
	s.in = in
	s.districts = rings.Copy(districts, nil)
	s.baseline = baseline.clone()
	s.reassignmentWeight = reassignmentWeight
	for r := range rings.Routes(s.districts) {
		in.Update(r)
	}
	in.Schedule(rings.Routes(s.districts))
	return s
}

// Districts returns the districts as they stand.
func (s *Search) Districts() []rings.District { return rings.Copy(s.districts, nil) }

// Improve lowers the objective with so much work, in the steps that [route.Router]
// counts. It reports its progress from 0 to 1.
func (s *Search) Improve(ctx context.Context, work int, progress func(done float64)) error {
	return s.improve(ctx, work, s.movable, progress)
}

// improve anneals the groups that grow around the seeds.
func (s *Search) improve(ctx context.Context, work int, seeds func() []int32, progress func(done float64)) error {
	hot := s.cooling.hot
	if s.goal == leastHandover {
		hot = flexTemperature
	} else if s.baseline != nil {
		hot = gentleTemperature
		s.reassignmentWeight = s.reassignmentForSurplus()
	}
	rounds := work / (s.cooling.roundWork * len(s.in.Stops))
	hot = max(hot*min(1, float64(rounds)/coolingRounds), 2*s.cooling.cold)
	rounds = min(max(rounds, minRounds), maxRounds)

	var (
		best      []rings.District
		bestScore score
	)
	attempts := eliminations{}
	for round := 0; ; round++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.elapsed = float64(round) / float64(rounds)
		progress(s.elapsed)
		neighbours := s.moves.measure()
		now := s.score()
		if round == 0 || now.beats(bestScore) {
			best = rings.Copy(s.districts, best)
			bestScore = now
		}
		if round == rounds || work == 0 {
			s.districts = best
			s.moves.reload()
			return nil
		}

		s.priceRound(neighbours, attempts)
		groups := s.group(seeds(), neighbours)
		for i := range groups {
			s.allot(&groups[i], hot*math.Pow(s.cooling.cold/hot, s.elapsed), work/rounds)
		}
		s.anneal(groups)
	}
}

// allot gives a group its part of a round's work, to spend on all its districts.
func (s *Search) allot(g *group, temperature float64, work int) {
	g.focus = slices.Clip(g.districts)
	g.temperature = temperature
	for _, k := range g.districts {
		g.work += work * len(s.districts[k].Stops) / len(s.in.Stops)
	}
}

// anneal runs the groups. The largest go first, so that the cores finish together.
func (s *Search) anneal(groups []group) {
	s.allowForQueue()
	s.moves.startRound()
	groups = slices.DeleteFunc(groups, func(g group) bool { return g.work == 0 })
	slices.SortStableFunc(groups, func(a, b group) int { return b.work - a.work })
	parallel.With(len(groups), s.moves.newAnnealer, func(anneal func(*group), i int) {
		groups[i].temperature *= s.drivePrice()
		anneal(&groups[i])
	})
}

// allowForQueue has routes plan on leaving a little later than the production line lets
// them, since moves elsewhere change the loads ahead of theirs.
func (s *state) allowForQueue() {
	live := s.live()
	last := 0.0
	for _, k := range live {
		last = max(last, s.in.QueuedRelease(&s.districts[k].Totals))
	}
	for _, k := range live {
		s.districts[k].Release += queueMargin * last / float64(len(live))
	}
}

// live lists the districts that have a stop.
func (s *state) live() (live []int32) {
	for k := range s.districts {
		if len(s.districts[k].Stops) > 0 {
			live = append(live, int32(k))
		}
	}
	return live
}

// movable lists the districts that have a stop and may change.
func (s *state) movable() []int32 { return slices.DeleteFunc(s.live(), s.baseline.isLocked) }

func (s *state) driven() []*route.Totals { return route.Driven(rings.Routes(s.districts)) }

func (s *state) use(k int32) float64    { return s.in.Use(&s.districts[k].Totals) }
func (s *state) excess(k int32) float64 { return s.in.Excess(&s.districts[k].Totals) }
func (s *state) spare() float64         { return s.in.Spare(rings.Routes(s.districts)) }

// typicalLeg is the mean drive between a route's stops, which sets the scale of what a
// move there can gain or lose. A lone stop has a twentieth of its line haul.
func typicalLeg(drive, lineHaul float64, stops int) float64 {
	if stops < 2 {
		return drive / 20
	}
	return (drive - lineHaul) / float64(stops-1)
}
