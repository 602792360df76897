package standing

import (
	"context"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/density"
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
	d := designer{ctx: ctx, Problem: &p.Problem, history: NewHistory(&p.Problem, p.Calendar), onTime: onTime, options: options}
	o.Draft, err = d.bestDraft()
	if err != nil {
		return o, err
	}
	o.Density, o.Deadline = d.history.Density, p.Vehicle.Deadline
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
		crews[k] = solve.Crew{Vehicles: o.Vehicles[k], Seconds: r.MeanFinish, Stops: r.MeanStops}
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
