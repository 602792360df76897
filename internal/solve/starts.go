package solve

import (
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// These are where attempts start. Each returns nil where it does not apply.

func asConstructed(j *job) ([]rings.District, int) { return j.constructed, 0 }

// ifFleetMatters applies where a vehicle might be saved, or the plan passes some limit.
func ifFleetMatters(j *job) ([]rings.District, int) {
	score := j.score(j.with(j.constructed))
	isOver := score.Excess+score.Shortfall > 0
	return when(isOver || j.Instance.HasVehicleToSave(rings.Duties(j.constructed)), j.constructed)
}

// theBestAsItIs gives up on saving vehicles, whose prices bend the routes.
func theBestAsItIs(j *job) ([]rings.District, int) {
	j.goal.Surplus, j.goal.IsElastic = nil, j.Instance.HasTypes() && j.serves == acrossBorders
	return j.result().Vehicles(), 0
}

// againWithTypes starts over, where a plan is too small to use half of its budget. Where a search first puts
// the scarce types is luck, and no heat undoes that.
func againWithTypes(j *job) ([]rings.District, int) {
	return when(j.Instance.HasTypes() && 2*j.steps(j.budget) <= j.Effort*j.budget.base, j.constructed)
}

func ifNumberIsSet(j *job) ([]rings.District, int) { return when(j.goal.Balance != nil, j.constructed) }
func ifNumberIsFree(j *job) ([]rings.District, int) {
	return when(j.goal.Balance == nil, j.constructed)
}

func bestIfNumberIsFree(j *job) ([]rings.District, int) {
	return when(j.goal.Balance == nil, j.best.districts)
}

func bestIfInPieces(j *job) ([]rings.District, int) {
	return when(j.inPieces(j.best) > 0, j.best.districts)
}

// constructedIfNoWorse applies to a small plan that has gained nothing so far, and was not meant to cost more.
func constructedIfNoWorse(j *job) ([]rings.District, int) {
	applies := j.isSmall() && j.goal.Balance == nil && j.Compactness <= 1
	return when(applies && !j.rank(j.best).Beats(j.score(j.with(j.constructed))), j.constructed)
}

func when(applies bool, districts []rings.District) ([]rings.District, int) {
	if !applies {
		return nil, 0
	}
	return districts, 0
}

// One vehicle is much of a small plan's cost, and whether one search saves it is partly luck. So a small
// plan, or one that is over its fleet, is retried while the budget lasts: on fewer vehicles while that may
// work, and then on as many.

func bestAgain(j *job) ([]rings.District, int) {
	vehicles := j.vehiclesToTry()
	if vehicles == 0 {
		return nil, 0
	}
	return j.best.districts, vehicles
}

// evenRingsAgain cuts so many districts afresh, which no move could reach. They would not suit several types.
func evenRingsAgain(j *job) ([]rings.District, int) {
	districts, vehicles := bestAgain(j)
	if vehicles == 0 || j.Instance.HasTypes() {
		return districts, vehicles
	}
	return cutEven(j.Territory, vehicles, byNeed), vehicles
}

// A search of free borders seldom leaves any cost to save, so it is retried only for vehicles.

func bestOnFewer(j *job) ([]rings.District, int) {
	if j.best == nil || !j.isFleetAtStake() {
		return nil, 0
	}
	return bestAgain(j)
}

func evenRingsOnFewer(j *job) ([]rings.District, int) {
	if !j.isFleetAtStake() {
		return nil, 0
	}
	return evenRingsAgain(j)
}

func afterNearMiss(j *job) ([]rings.District, int) {
	if !j.IsNearMiss || !j.isSmall() {
		return nil, 0
	}
	return j.constructed, len(rings.Duties(j.constructed)) - 1
}

// ifTypesLack applies while a plan passes the count of some type, unless it is time that the fleet lacks.
func ifTypesLack(j *job) ([]rings.District, int) {
	duties, fleet := rings.Duties(j.result().Districts), 0.0
	for _, count := range j.Instance.Counts() {
		fleet += count
	}
	fleet = min(fleet, j.MaxVehicles, 2*float64(len(duties)))
	lacksTime := float64(len(duties)) > fleet && j.Instance.TimeWorth(duties) > 0
	if j.Instance.Shortfall(duties) == 0 || lacksTime || j.goal.Balance != nil {
		return nil, 0
	}
	return j.result().Districts, int(fleet)
}

func bestIfOverFleet(j *job) ([]rings.District, int) {
	if j.best == nil || !j.isOverFleet() {
		return nil, 0
	}
	return bestAgain(j)
}

// vehiclesToTry is the fewest on which the work might fit, or 0 if a retry is not worth its steps.
func (j *job) vehiclesToTry() int {
	duties := rings.Duties(j.best.districts)
	has, isOver := float64(len(duties)), j.isOverFleet()
	if j.goal.Balance != nil || j.retrySteps(isOver) <= j.spent+j.attemptSteps()/2 {
		return 0
	}
	fewer := min(has, j.MaxVehicles)
	switch {
	case isOver && fewer == has:
		// It lacks only some type, so the work may need more of the others.
		return int(min(2*has, j.MaxVehicles))
	case j.isSmall() && (isOver || j.Instance.HasVehicleToSave(duties)):
		fewer = has - 1
	}
	// The route that goes needs no line haul, and quicker routes make room.
	const hopedHaul, hopedRoom = 0.4, 0.04
	room := has*(j.Instance.Spare(duties)+hopedRoom) + hopedHaul
	switch {
	case fewer < has && fewer >= 1 && has-fewer <= room && j.clearMisses < j.persistence():
		return int(fewer)
	case j.isSmall() && has > 1 && j.idle < mostIdle:
		return int(has)
	}
	return 0
}

func (j *job) isOverFleet() bool { return j.shortfall(j.with(j.best.districts)) > 0 }

// isFleetAtStake reports whether a retry could save a vehicle, or a type of which there are too few.
func (j *job) isFleetAtStake() bool {
	return j.vehiclesToTry() != j.best.vehicles() || j.Instance.Shortfall(rings.Duties(j.best.districts)) > 0
}

// hopeless is the excess, in vehicles, that no further search will remove from so many duties.
func (j *job) hopeless(vehicles int) float64 {
	return tuning.HopelessExcess * float64((6+vehicles)*j.persistence())
}

// isWorthFinishing takes note of a retry on so many vehicles, which left an excess after so many steps.
func (j *job) isWorthFinishing(vehicles int, excess float64, steps int) bool {
	isFewer, isHopeless := j.best == nil || vehicles < j.best.vehicles(), excess > j.hopeless(vehicles)
	j.spent += steps
	switch {
	case isFewer && isHopeless:
		j.clearMisses++
	case isFewer && excess > 0:
		j.IsNearMiss = true
	}
	if !isHopeless {
		j.spent += j.attemptSteps()
	}
	return !isHopeless
}
