package standing

import (
	"context"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/solve"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Outcome is the chosen draft, with all that is said of it.
type Outcome struct {
	*Draft
	Drawing solve.Drawing
	Names   previous.Names
	// Density is in stops a day.
	Density *density.Grid
	// Deadline is the input's or, if that has none, the one at which the districts keep the promise.
	Deadline time.Duration
	// Promises is empty for a set number of districts.
	Promises []Promise
}

// Design returns standing districts whose own vehicles are enough on the share onTime of days.
func Design(ctx context.Context, p Pooled, onTime float64, options solve.Options) (o Outcome, err error) {
	days := func(placed prepare.Placed) (prepare.Problem, error) {
		if placed.Quotas == nil {
			return p.Problem, nil
		}
		return prepare.Days(ctx, placed, len(p.Calendar.Days))
	}
	o.Draft, err = solve.AmongDepots(ctx, p.Placed, days, func(problem prepare.Problem) (*Draft, solve.Sharing, error) {
		history := NewHistory(&problem, p.Calendar)
		d := designer{ctx: ctx, Problem: &problem, history: history, onTime: onTime, options: options}
		draft, err := d.bestDraft()
		if err != nil {
			return nil, solve.Sharing{}, err
		}
		return draft, d.sharing(draft), nil
	})
	if err != nil {
		return o, err
	}
	p.Problem = *o.problem
	o.Density, o.Deadline = o.history.Density, p.Vehicle.Deadline
	switch {
	case p.Limits.Districts == 0:
		o.Promises = o.promises(onTime)
		if p.Previous == nil {
			p.Memory.DesignUse = min(o.forecast.needed(onTime)/float64(len(o.Districts)), 1)
		}
	case !p.HasDeadline():
		if o.Deadline, err = o.setDeadline(ctx, onTime, options.Effort); err != nil {
			return o, err
		}
	}

	o.Names = previous.Name(o.Partition, o.Districts, &p.Zoning, &p.Memory)
	crews := make([]solve.Crew, len(o.Districts))
	for k, r := range o.Records {
		crews[k] = solve.Crew{Vehicles: o.Vehicles(k), Seconds: r.MeanFinish, Stops: r.MeanStops}
	}
	o.Drawing, err = solve.Describe(&p.Problem, o.Sketch, o.Names, crews, options.Balance)
	if changes := o.Drawing.Changes; changes != nil {
		changes.Kept, changes.Moved = o.kept(p.Zoning.Of)
	}
	o.Drawing.Warnings = slices.Concat(p.Past.Notes, o.Drawing.Warnings)
	if o.OnTime < o.leastOnTime(onTime) {
		o.Drawing.Warnings = append(o.Drawing.Warnings, warning.New("promise_missed",
			"these districts are forecast to be on time on %.1f%% of days, and on_time is %.4g%%", 100*o.OnTime, 100*onTime))
	}
	return o, err
}

// sharing is what a draft asks of each depot. Only their own limits can be kept by sharing the land anew, and
// only in a fresh design that is sized by its promise.
func (d *designer) sharing(draft *Draft) (s solve.Sharing) {
	s.Usage = make([]demand.Usage, len(d.Depots))
	margin := draft.forecast.margin(d.onTime)
	for k, depot := range draft.depots {
		s.Usage[depot.Index].Vehicles += float64(draft.Vehicles(k))
		s.Usage[depot.Index].Filled += draft.forecast.size(k, margin) * float64(draft.Replayed[k].crew)
	}
	for k := 0; k < len(s.Usage) && d.Limits.Districts == 0 && d.Previous == nil; k++ {
		s.Score.Shortfall += max(s.Usage[k].Vehicles-d.Limits.AtDepot(k), 0)
	}
	s.Score.Cost = float64(draft.TotalVehicles())
	return s
}
