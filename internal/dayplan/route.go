// Package dayplan makes one day's plan from a survey: first its districts and their final routes,
// and then, changing no route, the borders around them.
package dayplan

import (
	"context"

	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/survey"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/timetable"
)

// Routed is a problem whose routes are final.
type Routed struct {
	survey.Prepared
	Partition territory.Partition
	// These have an entry for each district.
	Districts []territory.District
	Trips     [][]timetable.Trip
	Names     previous.Names
	// Shortfall is the vehicles that it uses beyond the limits.
	Shortfall int
	// usage has an entry for each depot.
	usage []demand.Usage
}

// sharings is the most times that the land is shared among the depots and planned.
const sharings = 5

// Route cuts districts and routes them. While that passes a limit on vehicles, or is less level than
// was asked, it shares the land among the depots anew. It returns the best of those plans.
func Route(ctx context.Context, s survey.Survey, o partition.Options) (best Routed, _ error) {
	for try := range sharings {
		p, err := survey.Prepare(s)
		if err != nil && try > 0 {
			// The production line of a depot cannot keep up with its new share.
			break
		} else if err != nil {
			return best, err
		}
		if len(p.Depots) == 1 {
			return divide(ctx, p, o) // which frees the survey's copy of the locations
		}
		r, err := divide(ctx, p, o)
		if err != nil {
			return best, err
		}
		if try == 0 || r.miss(o.Balance) < best.miss(o.Balance) {
			best = r
		}
		if r.miss(o.Balance) == 0 {
			break
		}
		s.Quotas = r.Work.NextQuotas(r.usage)
		if s.Quotas == nil {
			break
		}
	}
	return best, nil
}

// miss is the vehicles by which a plan passes the limits, plus how far its depots are from level.
func (r *Routed) miss(balance float64) float64 {
	if r.Limits.Districts == 0 {
		return float64(r.Shortfall)
	}
	// The districts of one depot need the other half of the balance.
	return float64(r.Shortfall) + max(partition.DepotImbalance(r.usage)-balance/2, 0)
}

// divide cuts the region into districts, afresh or from the previous plan's, and routes them.
func divide(ctx context.Context, p survey.Prepared, o partition.Options) (r Routed, err error) {
	m := territory.NewMap(p.Territory())
	if p.Limits.Districts > 0 {
		o.Counts, err = partition.Apportion(m.Territories, p.Limits.Districts)
		if err != nil {
			return r, err
		}
	}
	var parts territory.Partition
	if p.Previous == nil {
		parts, err = partition.Fresh(ctx, m, o)
	} else {
		earlier := partition.Earlier{Zoning: &p.Zoning, Memory: &p.Memory, HasSameBorders: p.HasSameBorders()}
		parts, err = partition.Adapt(ctx, m, earlier, o)
	}
	if err != nil {
		return r, err
	}
	districts, err := partition.Districts(ctx, parts, &p.Zoning, o)
	if err != nil {
		return r, err
	}
	return dispatch(p, parts, districts), nil
}

// dispatch times the districts' routes, and gives them their ids.
func dispatch(p survey.Prepared, parts territory.Partition, districts []territory.District) Routed {
	p.Progress("timing routes", 0)
	r := Routed{Prepared: p, Partition: parts, Districts: districts}
	r.Trips = timetable.Make(p.Work, districts)
	r.usage, r.Shortfall = timetable.Usage(p.Work, districts, r.Trips)
	r.Names = previous.Name(parts, districts, &p.Zoning, &p.Memory)
	return r
}

func (r *Routed) vehicles() (count int) {
	for _, trips := range r.Trips {
		count += len(trips)
	}
	return count
}
