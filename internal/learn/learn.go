// Package learn fits a timing to delivery records, and compares records with a timing.
//
// The time from one scan to the next is a drive and a stop. Records are sorted into routes and cleaned, a
// model is fitted to the legs that are left, and routes that were held out of the fit show how far it errs.
// The result does not depend on the order of the records.
package learn

import (
	"context"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Record is one scan of a delivery.
type Record struct {
	timing.Stop
	HasPosition bool
	// Route is the name of a route or a driver. It may be empty.
	Route string
	// Time is when the delivery was finished, by the local clock. It is zero if that is not known.
	Time time.Time
}

// Input is records, and what is known besides.
type Input struct {
	// Records are reordered and overwritten.
	Records []Record
	// IsByDriver says that routes are named by their drivers, so that each date is another route.
	IsByDriver bool

	// Speed and Detour are where the fit starts. The detour is kept, since records do not show distances.
	Speed  geo.Speed
	Detour float64
	// RoadTimes, unless nil, takes their place. A drive that has no road gets a negative time.
	RoadTimes func(ctx context.Context, drives [][2]geo.LonLat) ([]time.Duration, error)

	// With both of these, a route's first delivery shows the drive from the nearest depot.
	Depots    []geo.LonLat
	StartTime *time.Duration

	Punctuality float64
}

// fewestLegs is the least that gives a mean stop time to within about a tenth.
const fewestLegs = 30

// Fit learns a timing from the records.
func Fit(ctx context.Context, in Input) (*Result, error) {
	h, err := newHistory(ctx, in)
	if err != nil {
		return nil, err
	}
	if err := h.require(fewestLegs); err != nil {
		return nil, err
	}
	d := newDesign(h)
	// Which gaps are pauses depends on the model, so each improves the other.
	m := d.roughModel()
	for range 2 {
		h.judgeGaps(d.expected(m))
		m = d.fit(h.soundLegs(), m)
	}
	h.judgeGaps(d.expected(m))
	h.judgeFirstLegs(d.expected(m))
	if err := h.require(fewestLegs); err != nil {
		return nil, err
	}
	m = d.fit(h.soundLegs(), m)

	if m.drive <= leastDriveFactor && m.stop <= leastStop {
		return nil, refusal.Of("records", "its times hardly advance along a route; time_column must name the column "+
			"that says when each delivery was finished")
	}
	heldOut := d.holdOut(m)
	if len(heldOut) < 2 {
		return nil, refusal.Of("records", "one route gives a mean of %.1f min a stop, but cannot show how routes vary; "+
			"add more, or see that route_column names the right column", m.stop)
	}
	spread := h.spread(heldOut)
	d.followRecentPace(m, spread)
	t := d.timing(m)
	t.Spread = spread
	r := h.result(t)
	r.IsFitted = true
	r.Error = meanError(heldOut)
	r.Warnings = slices.Concat(r.Warnings, d.assumptions(m), shortHistory(len(heldOut), t.LearnedFrom.Days))
	return r, ctx.Err()
}

// Compare fits nothing: it sets the records against a timing.
func Compare(ctx context.Context, in Input, t *timing.Timing) (*Result, error) {
	if err := t.CheckTravel(in.RoadTimes != nil); err != nil {
		return nil, err
	}
	in.Speed = geo.Speed(t.SpeedKmh) * geo.KmPerHour
	in.Detour = t.Detour
	h, err := newHistory(ctx, in)
	if err != nil {
		return nil, err
	}
	expected := h.expectedBy(t)
	h.judgeGaps(expected)
	h.judgeFirstLegs(expected)
	if err := h.require(1); err != nil {
		return nil, err
	}
	r := h.result(t)
	trials := h.trials(h.routes, expected)
	r.Error = meanError(trials)
	r.Drift = newDrift(trials, t.Spread, t.LearnedFrom.Days)
	r.Warnings = slices.Concat(r.Warnings, t.Misfits(h.stops), r.Drift.warnings())
	return r, ctx.Err()
}

// require refuses a history with too few sound legs.
func (h *history) require(legs int) error {
	sound := len(h.soundLegs())
	if sound >= legs {
		return nil
	}
	why := "they need the same route, or the same driver and date"
	if counts := h.counts().String(); counts != "" {
		why = "set aside were " + counts
	}
	return refusal.Of("records", "it shows neither driving nor stop times: its %s %s from one delivery to "+
		"the next, and it takes %d; %s", words.Plural(h.rows, "row has", "rows have"),
		words.Count(sound, "sound leg"), legs, why)
}

// With less than these, chance has a large part in the allowance.
const enoughRoutes, enoughDays = 50, 10

func shortHistory(routes, days int) []warning.Warning {
	if routes >= enoughRoutes && days >= enoughDays {
		return nil
	}
	return []warning.Warning{warning.New("few_records",
		"%s on %s give mean times, but not how much routes vary, so the allowance is partly assumed; "+
			"punctuality needs %d routes on %d days or more",
		words.Count(routes, "route"), words.Count(days, "day"), enoughRoutes, enoughDays)}
}
