package layout

import (
	"context"

	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/timetable"
)

// Solve plans the problem. One that cannot be planned as it stands gives an [*InputError].
func Solve(ctx context.Context, problem Problem) (*Plan, error) {
	s, err := survey(ctx, problem)
	if err != nil {
		return nil, err
	}
	r, err := share(ctx, s)
	if err != nil {
		return nil, err
	}
	return draw(ctx, r)
}

// routed is a problem whose routes are final.
type routed struct {
	prepared
	partition territory.Partition
	// These have an entry for each district.
	districts []territory.District
	trips     [][]timetable.Trip
	names     previous.Names
	// usage has an entry for each depot.
	usage     []demand.Usage
	shortfall int
}

// sharings is the most times that the land is shared among the depots and planned.
const sharings = 5

// share plans a problem. While that passes a limit on vehicles, or is less level than was asked, it
// shares the land among the depots anew. It returns the best of those plans.
func share(ctx context.Context, s surveyed) (best routed, _ error) {
	for try := range sharings {
		p, err := prepare(s, demand.Assign)
		if err != nil && try > 0 {
			// The production line of a depot cannot keep up with its new share.
			break
		} else if err != nil {
			return best, err
		}
		if len(p.problem.Depots) == 1 {
			return divide(ctx, p) // which frees the survey's copy of the locations
		}
		r, err := divide(ctx, p)
		if err != nil {
			return best, err
		}
		if try == 0 || r.miss() < best.miss() {
			best = r
		}
		if r.miss() == 0 {
			break
		}
		s.quotas = r.work.NextQuotas(r.usage)
		if s.quotas == nil {
			break
		}
	}
	return best, nil
}

// miss is the vehicles by which a plan passes the limits, plus how far its depots are from level.
func (r *routed) miss() float64 {
	if r.problem.DistrictCount == 0 {
		return float64(r.shortfall)
	}
	// The districts of one depot need the other half of the balance.
	return float64(r.shortfall) + max(partition.DepotImbalance(r.usage)-r.problem.Balance/2, 0)
}

// divide cuts the region into districts, afresh or from the previous plan's, and routes them.
func divide(ctx context.Context, p prepared) (r routed, err error) {
	m, o := territory.NewMap(p.territoryInput()), p.problem.partitionOptions()
	if p.problem.DistrictCount > 0 {
		o.Counts, err = partition.Apportion(m.Territories, p.problem.DistrictCount)
		if err != nil {
			return r, blameInput(ctx, err)
		}
	}
	var parts territory.Partition
	if p.problem.Previous == nil {
		parts, err = partition.Fresh(ctx, m, o)
	} else {
		isSame := p.memory.Borders == string(p.problem.Borders)
		earlier := partition.Earlier{Zoning: &p.zoning, Memory: &p.memory, HasSameBorders: isSame}
		parts, err = partition.Adapt(ctx, m, earlier, o)
	}
	if err != nil {
		return r, err
	}
	districts, err := partition.Districts(ctx, parts, &p.zoning, o)
	if err != nil {
		return r, err
	}
	return dispatch(p, parts, districts), nil
}

// dispatch times the districts' routes, and gives them their ids.
func dispatch(p prepared, parts territory.Partition, districts []territory.District) routed {
	p.problem.report("timing routes", 0)
	trips := timetable.Make(p.work, districts)
	usage, shortfall := timetable.Usage(p.work, districts, trips)
	return routed{p, parts, districts, trips, previous.Name(parts, districts, &p.zoning, &p.memory), usage, shortfall}
}

// draw gives the districts their land, and makes the plan.
func draw(ctx context.Context, r routed) (*Plan, error) {
	r.problem.report("drawing borders", 0)
	tiles, hasArcs, err := border.Draw(border.Input{
		Partition: r.partition, Districts: r.districts, Catchments: r.catchments,
		Reach: r.reach(), Earlier: r.zoning.Earlier(r.districts),
	})
	if err != nil {
		return nil, err
	}
	plan := assemble(r, tiles)
	if r.problem.DistrictCount > 0 {
		plan = withBalance(plan, r)
	}
	if !hasArcs && !r.partition.IsFree {
		plan.Notes = append(plan.Notes, "arcs and radials could not part all customers, so the borders are drawn freely")
	}
	drawn := previous.Drawn{Partition: r.partition, Districts: r.districts, Names: r.names, Areas: tiles.Districts}
	drawn.IsFree, drawn.Handicaps = !hasArcs, r.catchments.Handicaps
	if r.problem.Previous != nil {
		plan.Changes = changes(&r.zoning, drawn)
		plan.Changes.Kept, plan.Changes.Moved = r.zoning.Kept(r.districts)
	}
	plan.Memory, err = r.memory.Next(string(r.problem.Borders), drawn)
	if err != nil {
		return nil, err
	}
	return plan, ctx.Err()
}
