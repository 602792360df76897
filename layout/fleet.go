package layout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// FleetSize is the most vehicles that MaxVehicles, the types' counts and the depots allow, or 0 for no limit.
func (p *Problem) FleetSize() int {
	orUnlimited := func(limit float64) float64 { return cmp.Or(limit, math.Inf(1)) }
	var byType, byDepot float64
	for _, t := range p.Fleet {
		byType += orUnlimited(float64(t.Count))
	}
	for _, d := range p.Depots {
		byDepot += orUnlimited(float64(d.MaxVehicles))
	}
	most := min(orUnlimited(float64(p.MaxVehicles)), orUnlimited(byType), orUnlimited(byDepot))
	if math.IsInf(most, 1) {
		return 0
	}
	return int(most)
}

// SolveForFleet is [Solve], but it also seeks the earliest deadline that [Problem.FleetSize] vehicles can
// meet, where they are too few or the deadline is 0. It then plans several times over, and sets
// [Plan.EarliestDeadline]. The plan is for that deadline if the problem has none or a later one.
// With [Problem.DistrictCount] it seeks nothing.
func SolveForFleet(ctx context.Context, problem Problem) (*Plan, error) {
	if problem.Deadline == 0 && problem.DistrictCount == 0 {
		return solveForEarliest(ctx, problem)
	}
	plan, err := Solve(ctx, problem)
	if err != nil || plan.Shortfall == 0 || problem.DistrictCount > 0 || problem.FleetSize() == 0 {
		return plan, err
	}

	earliest, err := EarliestDeadline(ctx, problem, problem.FleetSize())
	if never, isRefusal := errors.AsType[*InputError](err); isRefusal {
		// That no plan was found for the fleet is no reason to withhold the plan.
		plan.restateLimits(warning.New("no_deadline_suffices", "a later deadline did not help: %s", never.Reason))
		return plan, nil
	}
	if err != nil {
		return nil, err
	}
	if earliest > problem.Deadline {
		plan.EarliestDeadline = earliest
		plan.restateLimits()
		return plan, nil
	}

	// The search is not exact, so a tighter deadline may by chance take fewer vehicles.
	problem.Deadline = earliest
	plan, err = Solve(ctx, problem)
	if err != nil {
		return nil, err
	}
	shortened := warning.New("deadline_shortened",
		"the fleet was enough only in a plan for %s, so that is the deadline", words.Setting(earliest))
	plan.setWarnings(slices.Insert(plan.Warnings, 0, shortened))
	return plan, nil
}

func solveForEarliest(ctx context.Context, problem Problem) (*Plan, error) {
	earliest, err := EarliestDeadline(ctx, problem, problem.FleetSize())
	if err != nil {
		return nil, fmt.Errorf("deadline is auto: %w", err)
	}
	problem.Deadline = earliest
	plan, err := Solve(ctx, problem)
	if err != nil {
		return nil, err
	}
	plan.EarliestDeadline = earliest
	return plan, nil
}

// restateLimits words the warning of passed limits anew, if there is one, and puts more after it.
func (p *Plan) restateLimits(more ...Warning) {
	i := slices.IndexFunc(p.Warnings, func(w Warning) bool { return w.Code == "fleet_exceeded" })
	if i < 0 {
		return
	}
	restated := p.passedLimits()
	if len(restated) > 0 && p.EarliestDeadline > 0 {
		restated[0].Text += "; the earliest deadline at which a plan fits the fleet is " + words.Setting(p.EarliestDeadline)
	}
	p.setWarnings(slices.Replace(p.Warnings, i, i+1, append(restated, more...)...))
}
