package partition

import "github.com/geodistrict/geodistrict/internal/route"

// budget is the work of one search at an effort of 1, in counted steps. A plan gets base, and
// perStop for each stop, but a small one no more than most for each stop.
type budget struct{ base, perStop, most float64 }

var (
	wallBudget    = budget{base: 1.4e9, perStop: 15e3, most: 1.5e6}
	fittedBudget  = budget{base: 4.5e9, perStop: 100e3, most: 5e6}
	joiningBudget = budget{base: 3e9, perStop: 100e3, most: 2e6}
)

const (
	// kickBudget is the kicks of the last polish at an effort of 1, over all routes.
	kickBudget = 8000
	// finelyCut is the most stops, at an effort of 1, for which rings are cut at more radials.
	finelyCut = 30_000
	// mostEffort is where more effort stops helping a repair or a polish.
	mostEffort = 4
)

const (
	// smallPlan is the most stops of a plan that is attempted again even if it is within its fleet.
	smallPlan = 1500
	// retryWork is the steps for those attempts at an effort of 1, about two seconds' worth.
	retryWork = 1.8e9
	// windowsWork multiplies it where there are windows, whose moves are slower and attempts less sure.
	windowsWork = 2
	// A tiny plan has at most mostAttempts, and one that is over its fleet at least attemptsForFleet.
	mostAttempts, attemptsForFleet = 8, 4
	// Attempts on as many vehicles end after mostIdle in a row have saved nothing.
	mostIdle = 2
	// A vehicle fewer is tried for if the room to spare would make one, with hopedRoom of each
	// vehicle for quicker routes, and hopedHaul of the one that goes.
	hopedRoom, hopedHaul = 0.04, 0.4
)

// nearMiss is the excess, in vehicles, that another attempt may yet remove from so many routes.
// With windows, attempts differ more.
func nearMiss(in *route.Instance, routes int) float64 {
	excess := 0.03 + 0.005*float64(routes)
	if in.HasWindows() {
		return 1.5 * excess
	}
	return excess
}

func (c cutter) isSmall() bool { return c.stops() <= smallPlan }

func (c cutter) stops() float64 { return float64(len(c.Work.Locations)) }

// work is an instance's part of a budget.
func (c cutter) work(b budget, in *route.Instance) int {
	if b != wallBudget && c.Literal {
		return 0 // moves across free borders do not keep to strips
	}
	return int(c.Effort * min(b.base/c.stops()+b.perStop, b.most) * float64(len(in.Stops)))
}

// kicks is for each stop.
func (c cutter) kicks() float64 { return min(c.Effort, mostEffort) * min(1, kickBudget/c.stops()) }

// radials is the number of places to cut across an ideal district.
func (c cutter) radials() int {
	if c.stops() < finelyCut*c.Effort {
		return 6
	}
	return 4
}

// repairEffort is never so low that a repair just halves districts, unless strips must stay
// literal behind free borders.
func (c cutter) repairEffort(isFree bool) float64 {
	if isFree && c.Literal {
		return 0
	}
	return min(max(c.Effort, 0.25), mostEffort)
}
