package layout

import (
	"context"
	"time"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/solve"
)

// Solve plans the problem. One that cannot be planned as it stands gives an [*InputError].
func Solve(ctx context.Context, problem Problem) (*Plan, error) {
	s, err := problem.place(ctx)
	if err != nil {
		return nil, err
	}
	drawn, err := solve.Plan(ctx, s, problem.options())
	if err != nil {
		return nil, publicError(err)
	}
	return assemble(problem, drawn), ctx.Err()
}

// EarliestDeadline returns a deadline, in whole minutes, at which [Solve] needs no
// more than so many vehicles, given as its [Problem.MaxVehicles], has no shortfall, and leaves
// nobody but [Strays] beyond reach, while a minute less does not do. The problem's own
// deadline is ignored. It plans several times over.
func EarliestDeadline(ctx context.Context, problem Problem, vehicles int) (time.Duration, error) {
	if vehicles < 1 {
		return 0, inputError("max_vehicles must be at least 1")
	}
	if problem.DistrictCount > 0 {
		return 0, inputError("district_count sets the deadline by itself, so it cannot be used with max_vehicles to find one")
	}
	problem.Deadline, problem.MaxVehicles = prepare.NoDeadline, vehicles
	if progress := problem.Progress; progress != nil {
		problem.Progress = func(_ string, done float64) { progress("finding the earliest deadline", done) }
	}
	if err := problem.validate(); err != nil {
		return 0, err
	}
	deadline, err := problem.searchDeadline(func(in prepare.Input) (time.Duration, error) {
		return solve.EarliestDeadline(ctx, in, problem.options())
	})
	return deadline, publicError(err)
}

// Strays lists the customers of a problem without a region whose positions are likely mistakes, such as
// a geocoder's: they lie alone, far from all others and beyond the deadline's reach. They are left
// unserved, and count for nothing in the hull, the roads that are read or the earliest deadline.
func Strays(problem Problem) (unserved []Unserved) {
	if problem.Region != nil {
		return nil
	}
	in := problem.input()
	strays := in.Strays()
	for i, c := range problem.Customers {
		if detail := strays[c.At]; detail != "" && !c.NoCoordinates && !c.Unreadable {
			unserved = append(unserved, Unserved{i, Reason(in.StrayReason()), detail})
		}
	}
	return unserved
}
