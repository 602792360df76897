package search

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rank"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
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
	startRound(groups []group)
	// newAnnealer returns a function for one goroutine to anneal groups with.
	newAnnealer() func(g *group)
	// halve divides a district's units and land in two, if it can.
	halve(k int32) (kept, added rings.District, ok bool)
	// result returns a copy of the districts, each with a route through all its stops.
	result() []rings.District
}

// Search holds districts while they are improved. They keep their places in the
// slice: new ones go at the end, and one that is emptied stays.
type Search struct {
	state
	moves   moves
	cooling cooling
	rng     *rand.Rand

	// best is the best round since the search last went back to one.
	best      []rings.District
	bestScore rank.Score

	// Progress is told of each round, with done from 0 to 1.
	Progress func(done float64)
	// Steps counts those that have been given out, in the unit of [route.Router.Steps].
	Steps int
}

// state is what the moves share with the search.
type state struct {
	in        *route.Instance
	districts []rings.District
	// units is how many all the districts hold.
	units int
	Goal
	prices
	// groupOf is each district's group in this round.
	groupOf []int32
	// elapsed runs from 0 to 1 as the search cools.
	elapsed float64
}

// newSearch still needs its moves.
func newSearch(in *route.Instance, districts []rings.District, goal Goal, c cooling) *Search {
	s := &Search{cooling: c, Progress: func(float64) {}}
	s.Seed(0)
	s.in, s.Goal = in, goal
	s.districts = rings.Copy(districts, nil)
	for k := range s.districts {
		in.Update(&s.districts[k].Duty)
		s.units += len(s.districts[k].Units())
	}
	in.Schedule(s.duties(), route.KeepLimits)
	return s
}

// Seed has the search draw other random numbers, for another attempt from the same start.
func (s *Search) Seed(seed int) { s.rng = rand.New(rand.NewPCG(uint64(seed), uint64(tuning.Seed))) }

// Districts returns the districts as they stand.
func (s *Search) Districts() []rings.District { return s.moves.result() }

func (s *state) result() []rings.District { return rings.Copy(s.districts, nil) }

// live lists the districts that hold a unit.
func (s *state) live() (live []int32) {
	for k := range s.districts {
		if len(s.districts[k].Units()) > 0 {
			live = append(live, int32(k))
		}
	}
	return live
}

// movable lists those of them that may change.
func (s *state) movable() []int32 { return slices.DeleteFunc(s.live(), s.isLocked) }

// infeasible lists those of them that pass their limits, the worst first.
func (s *state) infeasible() []int32 {
	over := slices.DeleteFunc(s.movable(), func(k int32) bool { return s.excess(k) == 0 })
	slices.SortStableFunc(over, func(a, b int32) int { return cmp.Compare(s.excess(b), s.excess(a)) })
	return over
}

func (s *state) duties() []*route.Totals { return rings.Duties(s.districts) }
func (s *state) use(k int32) float64     { return s.in.Use(&s.districts[k].Totals) }
func (s *state) excess(k int32) float64  { return s.in.Excess(&s.districts[k].Totals) }

// typicalLeg is the mean drive between a route's stops, which sets the scale of what a
// move there can gain or lose. A lone stop has a twentieth of its line haul.
func typicalLeg(drive, lineHaul geo.Metres, stops int) geo.Metres {
	if stops < 2 {
		return drive / 20
	}
	return (drive - lineHaul) / geo.Metres(stops-1)
}
