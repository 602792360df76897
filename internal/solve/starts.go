package solve

import (
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// These are where attempts start. Each returns nil where it does not apply.

func asConstructed(j *job) ([]rings.District, int) { return j.constructed, 0 }

// theBestAsItIs gives up on saving vehicles, whose prices bend the routes.
func theBestAsItIs(j *job) ([]rings.District, int) {
	j.goal.Surplus = nil
	return j.best.districts, 0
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
	if !j.isFleetAtStake() {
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
	case fewer < has && fewer >= 1 && has-fewer <= room && j.clearMisses < mostClearMisses:
		return int(fewer)
	case j.isSmall() && has > 1:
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
func hopeless(vehicles int) float64 { return tuning.HopelessExcess * (6 + float64(vehicles)) }

// isWorthFinishing takes note of a retry on so many vehicles, which left an excess after so many steps.
func (j *job) isWorthFinishing(vehicles int, excess float64, steps int) bool {
	isFewer := j.best == nil || vehicles < j.best.vehicles()
	switch {
	case isFewer && excess == 0:
		// One that saves a vehicle is not charged.
		j.IsNearMiss = false
		return true
	case isFewer && excess > hopeless(vehicles):
		j.clearMisses++
	case isFewer:
		j.IsNearMiss = true
	}
	j.spent += steps
	if excess > hopeless(vehicles) {
		return false
	}
	j.spent += j.attemptSteps()
	return true
}
