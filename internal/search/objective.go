package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
)

// The search has one objective, the sum of three things:
//
//   - each route's value: its cost, and the prices below;
//   - each stop's reassignment cost, if there is a baseline;
//   - a penalty on the districts' shapes, which the kind of move defines.
//
// A move adds up the change in those. Each round sets the prices to steer the moves, and
// the results of rounds are ranked at the prices that hold at the end.

// goal says which prices a search uses.
type goal int

const (
	// fewestVehicles eliminates routes, and then evens out the rest where that costs little.
	fewestVehicles goal = iota
	// evenWork keeps the number of routes, and holds their working times near the mean.
	evenWork
	// leastHandover prices only the cost and the reassignment cost.
	leastHandover
)

type prices struct {
	// vehicle is the mean cost of a route.
	vehicle float64
	// time is the price of a second before the last stop, beyond its cost.
	time float64
	// balance prices the square of a route's unused share beyond band, and partDay a route
	// under that share of a vehicle.
	balance, band, partDay float64
	// emptied is the value of a route that a move leaves with no stop.
	emptied float64
	// reassignmentWeight is in vehicles for a district's customers, and reassignment is
	// the same for a unit of [Baseline.Weight].
	reassignmentWeight, reassignment float64
	// addedExcess is the excess that one move may add. It is 0 unless repairing or squeezing.
	addedExcess float64

	district []districtPrices
}

type districtPrices struct {
	// work is the price of a unit of Size.
	work float64
	// fullSize is the Size at which the route counts as full. Its unused share is taken
	// from that, so driving is left out, and no detour can pay for being busy.
	fullSize float64
	// shape weighs the shape penalty, and infeasibility the penalty on excess.
	shape, infeasibility float64
}

// value is district k's part of the objective, if it has a stop.
func (s *state) value(k int32, t *route.Totals) float64 {
	p := &s.district[k]
	unused := p.fullSize - t.Size
	value := s.in.Cost(t) + s.time*t.Drive + p.work*t.Size
	if beyond := math.Abs(unused) - s.band; beyond > 0 {
		value += s.balance * beyond * beyond
	}
	if unused > 1-partDay {
		value += s.partDay
	}
	if excess := s.in.Excess(t); excess > 0 {
		value += s.excessPenalty(k, excess)
	}
	return value
}

func (s *state) excessPenalty(k int32, excess float64) float64 {
	if excess == 0 {
		return 0
	}
	return s.district[k].infeasibility * excessWeight * s.vehicle * (excess*(1+excess/mostAddedExcess) + leastExcess)
}

// objective is the whole of it, at the present prices.
func (s *Search) objective() float64 {
	sum := s.moves.penalty()
	for _, k := range s.live() {
		sum += s.value(k, &s.districts[k].Totals)
		for _, stop := range s.districts[k].Stops {
			sum += s.reassignmentCost(stop, k)
		}
	}
	return sum
}

// score ranks the results of rounds: by excess, then by the vehicles that the fleet lacks, and
// then by the objective.
type score struct{ excess, shortfall, objective float64 }

func (a score) beats(b score) bool {
	return cmp.Or(cmp.Compare(a.excess, b.excess), cmp.Compare(a.shortfall, b.shortfall),
		cmp.Compare(a.objective, b.objective)) < 0
}

// score schedules the routes, sets the final prices, and scores the districts at those.
func (s *Search) score() score {
	shuttlesFit := s.in.Schedule(rings.Routes(s.districts))
	live := s.live()
	s.resetPrices()
	s.priceBalance(live)
	if s.goal == fewestVehicles {
		// No one move turns a part day into a full one, so this price steers none.
		s.partDay = s.balance / 4
	}
	if !shuttlesFit {
		return score{math.Inf(1), 0, s.objective()}
	}
	return score{s.totalExcess(live), s.in.Shortfall(s.driven()), s.objective()}
}

func (s *state) totalExcess(districts []int32) (sum float64) {
	for _, k := range districts {
		sum += s.excess(k)
	}
	return sum
}

// resetPrices leaves only the cost, the penalties and the reassignment cost.
func (s *state) resetPrices() {
	cost := s.in.TotalCost(rings.Routes(s.districts))
	s.prices = prices{
		vehicle:            cost / float64(len(s.live())),
		reassignmentWeight: s.reassignmentWeight,
		district:           slices.Repeat([]districtPrices{{shape: 1, infeasibility: 1}}, len(s.districts)),
	}
	if s.goal == evenWork {
		s.emptied = emptiedPrice * s.vehicle
	}
	if s.baseline != nil {
		s.reassignment = s.reassignmentWeight * cost / s.baseline.totalWeight()
	}
}

// priceRound sets the prices for a round of improvement: first to eliminate routes, and at
// last to balance them.
func (s *state) priceRound(neighbours [][]int32, attempts eliminations) {
	s.resetPrices()
	movable := s.movable()
	if count := s.routesToEliminate(len(movable)); count > 0 {
		s.priceElimination(movable, count, neighbours, attempts)
		return
	}
	if s.goal == leastHandover && s.elapsed < eliminationShare {
		// A quicker route has room for more of its own stops.
		s.time = s.timePrice()
	}
	s.priceBalance(movable)
	for _, k := range movable {
		if s.goal == fewestVehicles && s.use(k) < partDay+0.1 {
			for _, n := range append(neighbours[k], k) {
				s.district[n].shape = relaxedShape
			}
		}
	}
}

func (s *state) priceBalance(districts []int32) {
	switch s.goal {
	case fewestVehicles:
		s.balance = s.vehicle * min(balanceWeight, balanceLimit*float64(len(districts)))
		for _, k := range districts {
			s.district[k].fullSize = 1 - s.use(k) + s.districts[k].Size
		}
	case evenWork:
		s.balance, s.band = s.vehicle*evenWeight, evenBand*s.tolerance
		mean := 0.0
		for _, k := range districts {
			mean += s.districts[k].Finish() / float64(len(districts))
		}
		for _, k := range districts {
			s.district[k].fullSize = 1 - s.districts[k].Finish()/max(mean, 1) + s.districts[k].Size
		}
	}
}

// KeepEven has the search keep the number of routes, and hold their working times within a
// share of their mean. A route's stops should add up to a Size of about 1.
func (s *Search) KeepEven(tolerance float64) {
	s.goal = evenWork
	s.tolerance = tolerance
}

// timePrice is the worth of a second on a route: the paper's C_d·U·g, as far as it is the
// deadline that fills the routes.
func (s *state) timePrice() float64 {
	live := s.live()
	timeBound := 0.0
	for _, k := range live {
		if s.in.IsTimeBound(&s.districts[k].Totals) {
			timeBound++
		}
	}
	return s.in.PerSecond(s.vehicle) * timeBound / float64(len(live))
}

// drivePrice is all that a second of driving before the last stop adds to the objective.
func (s *state) drivePrice() float64 { return s.in.DriveCost() + s.time }

// timeWeight is the paper's g for a router that should agree with the objective.
func (s *state) timeWeight() float64 { return s.time / s.in.DriveCost() }
