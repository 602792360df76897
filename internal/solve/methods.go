package solve

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/tuning"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Method constructs the first districts, and lists the stages of search that follow.
type Method func(s solver) (territory.Partition, []stage, error)

// stage is a search with one kind of move.
type stage struct {
	// starts are attempted in order, and all its passes share the budget.
	starts []start
	budget budget
	// goal is what is priced besides the cost.
	goal func(j *job) search.Goal
	// freesBorders leaves no arcs and radials.
	freesBorders bool
	serves       service
	// only, unless nil, picks the divisions that it is for.
	only func(d *territory.Division) bool
	// begin, unless nil, returns the plan as the stage starts from it.
	begin func(s solver, p territory.Partition) territory.Partition
	// choose, unless nil, says whether the plan before the stage or the one after it stands.
	choose func(s solver, before, after territory.Partition) territory.Partition
}

// service says which vehicles serve a district's stops.
type service int

const (
	byOwnVehicle service = iota
	byCrews
	acrossBorders
)

// start is one attempt.
type start struct {
	// from returns its districts, or nil if it does not apply. Unless 0, they must fit on so many vehicles.
	from   func(j *job) (districts []rings.District, vehicles int)
	passes []pass
}

func attempt(from func(*job) ([]rings.District, int), passes ...pass) []start {
	return []start{{from, passes}}
}

// methodFor is the only place that asks what kind of plan a day's is.
func methodFor(p *prepare.Problem, o Options) Method {
	method := afresh
	switch {
	case p.IsGiven && o.Soft != nil:
		return then(Given(&p.Zoning), flexing(&p.Zoning))
	case p.IsGiven:
		return then(Given(&p.Zoning), crewing(&p.Zoning))
	case p.Previous != nil:
		method = After(Earlier{Zoning: &p.Zoning, Memory: &p.Memory, HasSameBorders: p.HasSameBorders()})
	}
	if o.Soft != nil {
		return then(method, softening(p.Previous == nil))
	}
	return method
}

// then adds a last stage to a method.
func then(method Method, last stage) Method {
	return func(s solver) (territory.Partition, []stage, error) {
		p, stages, err := method(s)
		return p, append(stages, last), err
	}
}

// afresh starts from the paper's rings.
func afresh(s solver) (territory.Partition, []stage, error) {
	p, err := s.construct(s.cutRings, s.cutForCrews)
	isOnRoads := !s.Work.Travel.Legs().IsPlanar()
	p.IsFree = isOnRoads
	stages := []stage{movingWalls(), crewing(nil)}
	if isOnRoads {
		// These rings have no arcs to draw, so they are only joined up.
		stages = []stage{movingStops(joiningBudget), crewing(nil), fittingCrews(joiningBudget)}
	}
	switch {
	case s.Units != nil:
		return p, []stage{movingUnits()}, err
	case s.Fitted && s.isLiteral():
		p.Notes = append(p.Notes, warning.New("borders_stay_rings",
			"borders stay arcs and radials, since literal strips (polish: false) need districts of that shape"))
	case s.Soft != nil && s.Soft.HandoverCost != nil && *s.Soft.HandoverCost == 0:
		// No route will keep to the borders, so those are not worth fitting first.
	case s.Fitted:
		fitting := movingStops(fittedBudget)
		fitting.choose = solver.chooseFitted
		crews := fittingCrews(crewFittingBudget)
		if s.Soft != nil {
			crews.budget = joiningBudget // the routes that cross have the longer search
		}
		stages = append(stages, fitting, crews)
	case !isOnRoads && !s.isLiteral() && s.Soft == nil:
		stages = append(stages, advisingFitted())
	}
	if s.Soft == nil && !s.isLiteral() {
		stages = append(stages, matchingTypes())
	}
	return p, stages, err
}

// From starts from the districts of each territory, which need no routes. It keeps their number and
// balance. Unless they are made of whole units, only free borders are searched.
func From(districts [][]rings.District, isFree bool) Method {
	return func(s solver) (territory.Partition, []stage, error) {
		p := territory.Partition{Map: s.Map}
		for i, t := range s.Territories {
			p.Divisions = append(p.Divisions, &territory.Division{Territory: t, Districts: rings.Copy(districts[i], nil)})
		}
		switch {
		case s.Units != nil:
			return p, []stage{movingUnits()}, nil
		case !isFree:
			return p, nil, nil
		}
		for _, d := range p.Divisions {
			routeAfresh(d.Instance, d.Districts)
		}
		return p, []stage{movingStops(fittedBudget)}, nil
	}
}

// movingWalls slides arcs and radials.
func movingWalls() stage {
	retries := slices.Concat(attempt(evenRingsAgain, walls(1)), attempt(bestAgain, walls(1)))
	starts := slices.Concat(attempt(asConstructed, walls(1)), slices.Repeat(retries, mostRetries/2))
	goal := func(j *job) search.Goal { return j.freshGoal(1) }
	return stage{starts: starts, budget: wallBudget, goal: goal, only: hasNoCrews}
}

// movingStops frees the borders. Districts may come apart at first, so that they can reshape, and are then made whole.
func movingStops(b budget) stage {
	retries := slices.Concat(
		attempt(bestOnFewer, apart(0.32), whole(0.08)),
		attempt(evenRingsOnFewer, apart(0.32), whole(0.08)),
	)
	starts := slices.Concat(
		// Meeting a balance comes before the price of pieces, so a set number is made whole in the same attempt.
		attempt(ifNumberIsSet, apart(0.8), whole(0.2)),
		attempt(ifNumberIsFree, apart(0.8)),
		attempt(bestIfNumberIsFree, whole(0.2)),
		attempt(bestIfInPieces, whole(0.1)),
		// No neighbour may be able to take a piece, as when it has windows.
		attempt(bestIfInPieces, together(0.1)),
		// Where routes are very full, making districts whole again costs more than their coming apart saved.
		attempt(constructedIfNoWorse, together(0.4)),
		slices.Repeat(retries, mostRetries/2),
	)
	goal := func(j *job) search.Goal {
		if j.isSmall() && j.Count == 0 {
			return j.freshGoal(j.Compactness * tuning.SmallPlanBorders)
		}
		return j.freshGoal(j.Compactness)
	}
	return stage{starts: starts, budget: b, goal: goal, freesBorders: true, only: hasNoCrews}
}

// chooseFitted keeps the ring districts unless free borders are better.
func (s solver) chooseFitted(before, after territory.Partition) territory.Partition {
	was, is := s.score(before.Divisions...), s.score(after.Divisions...)
	if s.Compactness > 1 {
		is.Cost = was.Cost // rounder districts are meant to cost more
	}
	if !was.Beats(is) {
		return after
	}
	before.Notes = append(before.Notes, warning.New("borders_stay_rings",
		"fitted borders saved nothing, so they stay as they are with borders: ring"))
	return before
}

// advisingFitted changes nothing. Where the walls nearly saved a vehicle, it tells whether free borders would.
func advisingFitted() stage {
	st := movingStops(fittedBudget)
	st.starts = attempt(afterNearMiss, apart(0.32), whole(0.08))
	st.choose = func(s solver, before, after territory.Partition) territory.Partition {
		if after.Vehicles() < before.Vehicles() && s.score(after.Divisions...).Beats(s.score(before.Divisions...)) {
			before.Notes = append(before.Notes, warning.New("fitted_saves_vehicle",
				"borders: fitted would save a vehicle that arcs and radials could not"))
		}
		return before
	}
	return st
}

// matchingTypes is for a fleet whose types no compact districts can suit, as when its one truck must take a
// few large orders that lie far apart. It finds routes with no regard to borders, and then tidies their land.
func matchingTypes() stage {
	st := movingStops(fittedBudget)
	st.starts = slices.Repeat(attempt(ifTypesLack, across(0.5), apart(0.5)), 3)
	st.choose = func(s solver, before, after territory.Partition) territory.Partition {
		if s.score(before.Divisions...).Shortfall == 0 || s.score(after.Divisions...).Shortfall > 0 {
			return before
		}
		after.Notes = append(after.Notes, warning.New("borders_drawn_freely",
			"no compact districts were found that keep to the counts in fleet, so the borders are drawn freely"))
		return after
	}
	return st
}

// movingUnits trades whole areas or blocks: first on estimates, which routing between the passes corrects,
// and then on real routes. Districts that are made of them already are only refined.
func movingUnits() stage {
	starts := slices.Concat(
		attempt(ringsInUnits, estimated(0.3), packed(0.35), packed(0.35), routed(1)),
		attempt(ifInUnits, routed(1)),
	)
	goal := func(j *job) search.Goal { return j.freshGoal(j.Compactness * j.Units.Compactness) }
	return stage{starts: starts, goal: goal, freesBorders: true}
}

// freshGoal saves vehicles and spreads what room is left, or else holds a set number of districts level.
func (j *job) freshGoal(compactness float64) search.Goal {
	if j.Count > 0 {
		return search.Goal{Balance: &j.Balance, Compactness: compactness}
	}
	goal := search.Goal{Surplus: usableSurplus, SharesSpare: true, Compactness: compactness}
	if j.Instance.HasTypes() || j.Instance.Spec().FixedCost == 0 {
		// Otherwise one more vehicle never pays.
		goal.MostVehicles = j.MaxVehicles
	}
	return goal
}

// usableSurplus is a part of the spare room. Routes that are emptied at once compete for it.
func usableSurplus(vehicles int, spare float64) int {
	return max(1, int(tuning.UsableSpare*spare*float64(vehicles)))
}
