package standing

import (
	"context"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/survey"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Outcome is the chosen draft, with all that is said of it.
type Outcome struct {
	*Draft
	Names       previous.Names
	Description survey.Description
	// Density is in stops a day.
	Density *density.Grid
	// Deadline is the input's or, if that has none, the one at which the districts keep the promise.
	Deadline time.Duration
	// Imbalance is set for a set number of districts, and Promises otherwise.
	Imbalance float64
	Promises  []Promise
	// Changes is nil unless there is a previous design.
	Changes *previous.Changes
	Notes   []warning.Warning
	Memory  []byte
}

// Design returns standing districts whose own vehicles are enough on the share onTime of days.
func Design(ctx context.Context, p Pooled, onTime float64, options partition.Options) (o Outcome, err error) {
	history := NewHistory(&p.Prepared, p.Calendar)
	o.Draft, err = chooseDraft(ctx, input{
		History: history, Territory: p.Territory(), Catchments: p.Catchments, Reach: p.Reach(),
		Zoning: &p.Zoning, Memory: &p.Memory, OnTime: onTime, Count: p.Limits.Districts, Options: options,
	})
	if err != nil {
		return o, err
	}
	o.Density, o.Deadline = history.Density, p.Vehicle.Deadline
	if !p.HasDeadline() && p.Limits.Districts > 0 {
		o.Deadline, err = o.setDeadline(ctx, onTime, options.Effort)
	}
	if err != nil {
		return o, err
	}
	o.Names = previous.Name(o.Partition, o.Districts, &p.Zoning, &p.Memory)
	o.Description = p.Describe(o.Districts, o.Names.IDs, o.Tiles, func(k int) int { return o.Vehicles[k] })
	var balanceNotes []warning.Warning
	if p.Limits.Districts > 0 {
		o.Imbalance, balanceNotes = partition.JudgeBalance(o.works(&p.Zoning), options.Balance)
	} else {
		o.Promises = o.promises(onTime)
	}
	o.Notes = slices.Concat(p.Past.Notes, o.Description.Notes, o.warnings(onTime), balanceNotes)

	drawn := previous.Drawn{
		Partition: o.Partition, Districts: o.Districts, Names: o.Names, Areas: o.Tiles.Districts,
		Handicaps: p.Catchments.Handicaps,
	}
	if p.Previous != nil {
		o.Changes = p.Zoning.Changes(drawn)
		o.Changes.Kept, o.Changes.Moved = o.kept(p.Zoning.Of)
	}
	if p.Previous == nil && p.Limits.Districts == 0 {
		p.Memory.DesignUse = min(o.forecast.needed(onTime)/float64(len(o.Districts)), 1)
	}
	o.Memory, err = p.Memory.Next(string(p.Borders), drawn)
	return o, err
}

func (o *Outcome) works(z *previous.Zoning) (works []partition.Work) {
	for k, r := range o.Records {
		depot := int(z.DepotOf(o.Districts[k]))
		works = append(works, partition.Work{ID: o.Names.IDs[k], Depot: depot, Seconds: r.MeanFinish, Stops: r.MeanStops})
	}
	return works
}
