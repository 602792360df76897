package solve

import "github.com/geodistrict/geodistrict/internal/tuning"

// budget is the steps of one search at an effort of 1. A plan gets base, and each for every thing that
// the budget counts, but a small one no more than most for each.
type budget struct{ base, each, most float64 }

var (
	// These count stops.
	wallBudget        = budget{base: 1.15e9, each: 12e3, most: 1.5e6}
	fittedBudget      = budget{base: 2.8e9, each: 62e3, most: 4.5e6}
	joiningBudget     = budget{base: 2.5e9, each: 75e3, most: 2e6}
	flexBudget        = budget{base: 4e8, each: 300e3, most: 5e6}
	softBudget        = budget{base: 1.5e10, each: 6e5, most: 4e7}
	crewBudget        = budget{base: 1.2e9, each: 100e3, most: 3e6}
	crewFittingBudget = budget{base: 5e9, each: 200e3, most: 1e7}
	routedBudget      = budget{base: 6e9, each: 70e3, most: 2e6}
	// These count units, and the stops of a design's sample days.
	estimateBudget = budget{base: 6e9, each: 1.3e6, most: 3e7}
	standingBudget = budget{base: 2e10, each: 20e3, most: 1e6}
)

const (
	// smallPlan is the most stops of a plan that is retried even if it is within its fleet.
	smallPlan = 1500
	// It has at most mostRetries, and none on as many vehicles once mostIdle in a row have saved nothing.
	mostRetries, mostIdle = 12, 2
	// mostEffort is where more effort stops helping a repair or a polish. Below leastRepairEffort a repair
	// would only halve districts.
	mostEffort, leastRepairEffort = 4, 0.25
	// retryRepairs multiplies the repair of a retry, in which one district that stays over costs the vehicle.
	retryRepairs = 4
	// sharings is the most times that the land is shared among the depots and planned.
	sharings = 5
)

// share is the part of a budget that goes to some of all the things that it counts.
func (b budget) share(some, all int) float64 {
	return min(b.base/float64(max(all, 1))+b.each, b.most) * float64(some)
}

// steps is the job's part of a budget that counts stops.
func (j *job) steps(b budget) float64 {
	return j.Effort * b.share(len(j.Instance.Stops), len(j.Work.Locations))
}

// attemptSteps is what a retry may take to fit the work on its vehicles.
func (j *job) attemptSteps() int {
	if j.isFree && j.isLiteral() {
		return 0
	}
	if j.serves == acrossBorders {
		return int(min(j.steps(j.budget)/4, j.steps(joiningBudget)))
	}
	return int(min(j.steps(j.budget), j.steps(joiningBudget)))
}

// retrySteps is the budget of all the job's retries. A plan that is over its fleet always gets some.
func (j *job) retrySteps(isOverFleet bool) int {
	most := mostRetries * min(j.Effort*float64(j.persistence()), 1) * float64(j.attemptSteps())
	switch {
	case j.Soft != nil && j.serves != acrossBorders:
		// The routes that cross have the retries.
	case isOverFleet:
		return max(j.attemptSteps(), int(most/2))
	case j.isSmall():
		steps := tuning.RetrySteps * float64(j.persistence())
		return int(min(j.steps(budget{base: steps, most: steps}), most))
	}
	return 0
}

// persistence multiplies the retries, and is the clear misses after which no vehicle is tried for. With
// windows, attempts end further apart.
func (j *job) persistence() int {
	if j.Instance.Spec().HasWindows {
		return 2
	}
	return 1
}

func (s solver) isSmall() bool { return len(s.Work.Locations) <= smallPlan }

// kicks is for each stop.
func (s solver) kicks() float64 {
	const inAll = 8000
	return min(s.Effort, mostEffort) * min(1, inAll/float64(len(s.Work.Locations)))
}

// radials is the number of places to cut across an ideal district.
func (s solver) radials() int {
	const finelyCut = 30_000 // stops, at an effort of 1
	if float64(len(s.Work.Locations)) < finelyCut*s.Effort {
		return 6
	}
	return 4
}
