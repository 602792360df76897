// Package search improves districts by simulated annealing.
//
// It works in rounds. Each round splits the districts into groups of neighbours
// and anneals every group by itself, with its own random numbers and a counted
// amount of work, so the result is the same on any number of cores. Two kinds of
// move share that frame: sliding the walls of ring districts, and moving spots
// across fitted borders. Only a repair takes a route past its limits.
package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// moves is one way of changing districts.
type moves interface {
	// neighbours lists for each district those that it can trade with.
	neighbours() [][]int32
	// prepare is called before the groups of a round are annealed.
	prepare()
	// reload is called when the districts have been changed from outside.
	reload()
	// halve divides a district's stops and land in two, if it can.
	halve(k int32) (kept, added route.District, ok bool)
	// newAnnealer returns a function for one goroutine to anneal groups with.
	newAnnealer() func(g *group)
	// flaws prices the looks of the districts.
	flaws() float64
}

// schedule is how one kind of move is annealed.
type schedule struct {
	// The temperature falls from hot to cold, in costs of a typical leg.
	hot, cold float64
	// roundWork is the work for each spot in a round.
	roundWork int
}

// The bounds on the number of rounds: enough for slack to cross several groups,
// and few enough that grouping takes no time.
const minRounds, maxRounds = 16, 400

// hotRounds is the rounds' worth of work that it takes to cool from the full heat.
const hotRounds = 70

// Search holds districts while they are improved. They keep their places in the
// slice: new ones go at the end, and one that is emptied stays, with no stops.
type Search struct {
	state
	moves    moves
	schedule schedule
	rng      *rand.Rand
}

type state struct {
	in        *route.Instance
	districts []route.District
	home      *Home
	prices
	// groupOf is each district's group in this round.
	groupOf []int32
	// elapsed runs from 0 to 1 over the rounds.
	elapsed float64
}

func newSearch(in *route.Instance, districts []route.District, home *Home, sch schedule) *Search {
	s := &Search{state: state{in: in, districts: snapshot(districts, nil), home: home}, schedule: sch, rng: rand.New(rand.NewPCG(1, 1))}
	s.movePrice = movePrice
	for k := range s.districts {
		in.Resum(&s.districts[k])
	}
	in.Schedule(s.districts)
	return s
}

// Districts returns the districts as they stand.
func (s *Search) Districts() []route.District { return snapshot(s.districts, nil) }

// Improve lowers the cost with so much work, in the steps that [route.Router]
// counts. It reports its progress from 0 to 1.
func (s *Search) Improve(ctx context.Context, work int, progress func(done float64)) error {
	sch := s.schedule
	s.sieges = map[int32]siege{}
	if s.home != nil {
		sch.hot = settledHeat
		s.relent()
	}
	rounds := work / (sch.roundWork * len(s.in.Spots))
	// A short search has no time to cool from a great heat.
	sch.hot = max(sch.hot*min(1, float64(rounds)/hotRounds), 2*sch.cold)
	rounds = min(max(rounds, minRounds), maxRounds)
	var (
		best      []route.District
		bestScore score
	)
	for round := 0; ; round++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.elapsed = float64(round) / float64(rounds)
		progress(s.elapsed)
		neighbours := s.moves.neighbours()
		now := s.score()
		if now.value += s.moves.flaws(); round == 0 || now.beats(bestScore) {
			best, bestScore = snapshot(s.districts, best), now
		}
		if round == rounds || work == 0 {
			s.districts = best
			s.moves.reload()
			return nil
		}
		s.reprice(neighbours)
		groups := s.group(s.free(), neighbours)
		for i := range groups {
			g := &groups[i]
			g.focus, g.heat = g.districts, sch.hot*math.Pow(sch.cold/sch.hot, s.elapsed)
			for _, k := range g.districts {
				g.work += work / rounds * len(s.districts[k].Stops) / len(s.in.Spots)
			}
		}
		s.run(groups)
	}
}

// settledHeat is the starting temperature for districts that have a home.
const settledHeat = 0.3

// run anneals the groups. The largest go first, so that the cores finish together.
func (s *Search) run(groups []group) {
	s.allowForDrift()
	s.moves.prepare()
	groups = slices.DeleteFunc(groups, func(g group) bool { return g.work == 0 })
	slices.SortStableFunc(groups, func(a, b group) int { return b.work - a.work })
	parallel.With(len(groups), s.moves.newAnnealer, func(anneal func(*group), i int) {
		groups[i].heat *= s.in.DriveCost + s.drive
		anneal(&groups[i])
	})
}

// driftMargin is in mean times to make a route's load.
const driftMargin = 0.25

// allowForDrift has routes plan on leaving a little later than the line lets
// them, since moves elsewhere change the loads ahead of theirs.
func (s *state) allowForDrift() {
	if s.in.Production == nil {
		return
	}
	live, last := s.live(), 0.0
	for _, k := range live {
		last = max(last, s.districts[k].Release)
	}
	for _, k := range live {
		s.districts[k].Release += driftMargin * last / float64(len(live))
	}
}

// snapshot copies districts into the space of an earlier copy.
func snapshot(districts, into []route.District) []route.District {
	into = append(into, make([]route.District, len(districts)-len(into))...)
	for k := range districts {
		assign(&into[k], &districts[k])
	}
	return into
}

func assign(to, from *route.District) {
	to.Stops, to.Shape, to.Sums = append(to.Stops[:0], from.Stops...), append(to.Shape[:0], from.Shape...), from.Sums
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

// typicalLeg is the mean drive between the district's stops, which sets the
// scale of what a move there can gain or lose.
func (s *state) typicalLeg(d *route.District) float64 {
	if len(d.Stops) < 2 {
		return d.Drive / 20
	}
	return (d.Drive - s.in.Spots[d.Stops[0]].Out) / float64(len(d.Stops)-1)
}
