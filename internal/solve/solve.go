// Package solve makes a plan. This page has all its phases, in order: construct, minimise the fleet,
// improve, draw.
//
// A fresh plan, a night after a previous one, given districts with or without handovers, and each cut of
// a design all come through here. They differ only in their [Method]: where they start, which moves
// they make, and what they price.
package solve

import (
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rings"
)

// Options say how hard to search, and for what.
type Options struct {
	// Fitted frees the borders from arcs and radials, to save cost.
	Fitted bool
	// Effort scales the searches: 2 does twice the work of 1, and 0 does none.
	Effort float64
	// Balance is the share of their mean within which a set number of districts should work.
	Balance float64
	// Compactness multiplies the price of a length of free border.
	Compactness float64
	// Soft, unless nil, lets vehicles serve the stops of other districts than their own.
	Soft *Soft
	// Progress is told of each phase as it advances, with done from 0 to 1.
	Progress func(phase string, done float64)
}

// Plan makes one day's duties and then, changing none of them, draws the districts round them.
func Plan(ctx context.Context, placed prepare.Placed, o Options) (Drawn, error) {
	routed, err := Route(ctx, placed, o)
	if err != nil {
		return Drawn{}, err
	}
	return draw(routed, o)
}

// Route makes one day's duties.
func Route(ctx context.Context, placed prepare.Placed, o Options) (Routed, error) {
	day := func(placed prepare.Placed) (prepare.Problem, error) { return prepare.Day(ctx, placed) }
	if len(placed.Depots) == 1 || placed.IsGiven {
		problem, err := day(placed)
		if err != nil {
			return Routed{}, err
		}
		return RouteProblem(ctx, problem, o) // which frees the locations as they were placed
	}
	return AmongDepots(ctx, placed, day, func(p prepare.Problem) (Routed, Sharing, error) {
		r, err := RouteProblem(ctx, p, o)
		return r, r.sharing, err
	})
}

// RouteProblem makes one day's duties, with each customer served from the depot that it has.
func RouteProblem(ctx context.Context, p prepare.Problem, o Options) (Routed, error) {
	m, err := territory.NewMap(p.Territories())
	if err != nil {
		return Routed{}, err
	}
	parts, err := Divide(ctx, m, methodFor(&p, o), o)
	if err != nil {
		return Routed{}, err
	}
	return dispatch(solver{ctx, m, o}, p, parts)
}

// Divide cuts each depot's territory into districts: it constructs them, and searches with each kind of
// move that the method has.
func Divide(ctx context.Context, m *territory.Map, method Method, o Options) (territory.Partition, error) {
	s := solver{ctx, m, o}
	plan, stages, err := method(s)
	if err != nil {
		return plan, err
	}
	for _, stage := range stages {
		next := plan
		if stage.begin != nil {
			next = stage.begin(s, plan)
		}
		next.Divisions = slices.Clone(next.Divisions)
		for i, d := range next.Divisions {
			if stage.only != nil && !stage.only(d) {
				continue
			}
			next.IsFree = next.IsFree || stage.freesBorders
			next.Divisions[i], err = s.search(stage, d)
			if err != nil {
				return plan, err
			}
		}
		if stage.choose != nil {
			next = stage.choose(s, plan, next)
		}
		plan = next
	}
	return plan, ctx.Err()
}

// search attempts a division from each of a stage's starts that applies, and keeps the best.
func (s solver) search(stage stage, d *territory.Division) (*territory.Division, error) {
	j := s.newJob(stage, d)
	for seed, start := range stage.starts {
		districts, vehicles := start.from(j)
		if districts == nil {
			continue
		}
		districts, err := j.attempt(districts, vehicles, start.passes, seed)
		if err != nil {
			return nil, err
		}
		if districts != nil {
			j.keepIfBest(j.polish(districts))
		}
	}
	return j.result(), nil
}

// attempt takes districts through the phases of the search, once for each pass. Unless it is 0, they must
// first fit on so many vehicles. It returns nil if that is hopeless.
func (j *job) attempt(districts []rings.District, vehicles int, passes []pass, seed int) ([]rings.District, error) {
	for i, pass := range passes {
		s := pass(j, districts)
		s.Seed(seed)
		isRetry := i == 0 && vehicles > 0
		if isRetry {
			s.vehicles, s.packingSteps = vehicles, j.attemptSteps()
			s.repairEffort = min(retryRepairs*s.repairEffort, mostEffort)
		}
		if s.vehicles > 0 {
			excess, err := s.MinimiseFleetTo(j.ctx, s.vehicles, s.packingSteps, 2*j.hopeless(s.vehicles))
			if err != nil || isRetry && !j.isWorthFinishing(vehicles, excess, s.Steps) {
				return nil, err
			}
		}
		if err := s.Repair(j.ctx, s.repairEffort); err != nil {
			return nil, err
		}
		if err := s.MinimiseFleet(j.ctx, s.steps); err != nil {
			return nil, err
		}
		if err := s.Improve(j.ctx, s.steps); err != nil {
			return nil, err
		}
		// Packing that fails may leave more vehicles than there were.
		if next := s.Districts(); s.vehicles == 0 || isRetry || len(rings.Duties(next)) <= len(rings.Duties(districts)) {
			districts = next
		}
	}
	return districts, nil
}
