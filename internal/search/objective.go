package search

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rank"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// The search has one objective, the sum of three things:
//
//   - each duty's value: its cost, and the prices below;
//   - the price of each unit that is handed over;
//   - a penalty on the districts' shapes, which the kind of move defines.
//
// A move adds up the change in those. Each round sets the prices to steer the moves, and
// the results of rounds are ranked at the prices that hold at the end.

// perMetre is a price on a length.
type perMetre float64

func (p perMetre) of(length geo.Metres) float64 { return float64(p) * float64(length) }

type prices struct {
	// vehicle is the mean cost of a duty.
	vehicle float64
	// time is the price of driving before the last stop, beyond its cost.
	time perMetre
	// balance prices the square of a duty's unused share beyond band, and partDay a duty
	// under that share of a vehicle.
	balance, band, partDay float64
	// emptied is the value of a district that a move leaves with no unit.
	emptied float64
	// addedExcess is the excess that one move may add.
	addedExcess float64

	district []districtPrices
}

type districtPrices struct {
	// work is the price of a unit of Size.
	work float64
	// fullSize is the Size at which the duty counts as full. Its unused share is taken
	// from that, so driving is left out, and no detour can pay for being busy.
	fullSize float64
	// shape weighs the shape penalty, and infeasibility the penalty on excess.
	shape, infeasibility float64
}

// value is district k's part of the objective, if it has a stop.
func (s *state) value(k int32, t *route.Totals) float64 {
	p := &s.district[k]
	unused := p.fullSize - t.Size
	value := s.in.Cost(t) + s.time.of(t.Drive) + p.work*t.Size
	if beyond := math.Abs(unused) - s.band; beyond > 0 {
		value += s.balance * beyond * beyond
	}
	if unused > 1-partDay {
		value += s.partDay
	}
	return value + s.excessPenalty(k, s.in.Excess(t))
}

// sizePrice is the rate at which the value rises with the Size.
func (s *state) sizePrice(k int32, t *route.Totals) float64 {
	p := &s.district[k]
	return p.work - 2*s.balance*max(p.fullSize-t.Size-s.band, 0)
}

// excessPenalty grows faster than the excess, so that it spreads.
func (s *state) excessPenalty(k int32, excess float64) float64 {
	if excess == 0 {
		return 0
	}
	weight := s.district[k].infeasibility * tuning.ExcessWeight * s.vehicle
	return weight * (excess*(1+excess/tuning.RepairExcess) + leastExcess)
}

// objective is the whole of it, at the present prices.
func (s *Search) objective() float64 {
	sum := s.moves.penalty()
	for _, k := range s.live() {
		sum += s.value(k, &s.districts[k].Totals)
		for _, unit := range s.districts[k].Units() {
			sum += s.handover(unit, k)
		}
	}
	return sum
}

// score schedules the duties, sets the final prices, and scores the districts at those.
func (s *Search) score(p phase) (score rank.Score) {
	duties := s.duties()
	if shuttlesFit := s.in.Schedule(duties, p.priority); !shuttlesFit {
		score.Excess++
	}
	if p.vehicles > 0 {
		score.Excess += float64(max(len(duties)-p.vehicles, 0))
	}
	for _, t := range duties {
		if excess := s.in.Excess(t); excess > 0 {
			score.Excess += excess + leastExcess
		}
	}
	s.resetPrices()
	s.priceBalance()
	if s.SharesSpare {
		// No one move turns a part day into a full one, so this price steers none.
		s.partDay = s.balance / 4
	}
	score.Shortfall, score.Cost = s.in.Shortfall(duties), s.objective()
	return score
}

// resetPrices leaves only the cost, the penalties and the handovers.
func (s *state) resetPrices() {
	s.prices = prices{
		vehicle:  s.in.MeanCost(s.duties()),
		district: slices.Repeat([]districtPrices{{shape: 1, infeasibility: 1}}, len(s.districts)),
	}
	if s.Balance != nil {
		s.emptied = forbidden * s.vehicle
	}
}

const (
	// forbidden, in vehicles, is more than any move gains.
	forbidden = 1000
	// partDay is the share of a vehicle below which a duty is only part of a day.
	partDay = 0.6
	// leastExcess is added to any excess, so that seconds count too.
	leastExcess = 0.01
)

// priceBalance evens out the shares of a vehicle that duties use, or the workloads of a set number.
func (s *state) priceBalance() {
	live, share := s.live(), s.use
	switch {
	case s.Balance != nil:
		s.balance, s.band = s.vehicle*tuning.EvenWeight, tuning.EvenBand**s.Balance
		mean := math.SmallestNonzeroFloat64
		for _, t := range s.duties() {
			mean += s.in.Workload(t) / float64(len(live))
		}
		share = func(k int32) float64 { return s.in.Workload(&s.districts[k].Totals) / mean }
	case s.SharesSpare:
		// In a small fleet it is held to a share of the plan's cost.
		s.balance = s.vehicle * min(tuning.SpareWeight, 0.03*float64(len(live)))
	}
	for _, k := range live {
		s.district[k].fullSize = 1 - share(k) + s.districts[k].Size
	}
}

// timePrice is the worth of driving before the last stop: the paper's C_d·g.
func (s *state) timePrice() perMetre { return perMetre(s.vehicle * s.in.TimeWorth(s.duties())) }

// driveCost is the cost of driving, and drivePrice all that it adds to the objective before the last stop.
func (s *state) driveCost() perMetre  { return perMetre(s.in.DriveCost(route.AnyType)) }
func (s *state) drivePrice() perMetre { return s.driveCost() + s.time }

// timeWeight is the paper's g for a router that should agree with the objective.
func (s *state) timeWeight() float64 { return float64(s.time / s.driveCost()) }
