package standing

import (
	"context"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Past is what a design says of the real orders. For expected stops it has only notes.
type Past struct {
	Calendar Calendar
	Unserved []demand.Unserved
	Notes    []warning.Warning
}

// Pooled is the days that a design is made on: real ones, or those drawn in their place.
type Pooled struct {
	prepare.Problem
	Calendar Calendar
	Past     Past
}

// PoolOrders pools orders of the given dates, or days drawn from their density if too few can be held out.
func PoolOrders(ctx context.Context, in prepare.Input, dates []time.Time, onTime float64) (Pooled, error) {
	p, err := pool(ctx, in, NewCalendar(dates, len(in.Orders)))
	if err != nil {
		return p, err
	}
	_, areaNotes := p.AreasOfOrders()
	past := Past{p.Calendar, p.Unserved(), slices.Concat(p.Notes, areaNotes, p.Calendar.warnings(onTime))}
	if p.Calendar.Count(HeldOut) == 0 {
		p, err = poolDrawn(ctx, p.Input, drawLike(p.Day, p.Calendar, p.Region))
	}
	p.Past = past
	return p, err
}

// PoolAreas pools days drawn from the stops that areas expect. Each is like the input's one order.
func PoolAreas(ctx context.Context, in prepare.Input, areas []Area) (Pooled, error) {
	days, region, err := drawFromAreas(areas, in.Region)
	if err != nil {
		return Pooled{}, refusal.From(ctx, err)
	}
	in.Region = region
	days.like = make([]int32, len(days.at))
	p, err := poolDrawn(ctx, in, days)
	if lost := float64(len(p.Day.Unserved)) / float64(len(days.at)); lost >= 0.005 {
		p.Past.Notes = []warning.Warning{warning.New("expected_stops_unserved",
			"%.0f%% of the expected stops cannot be served: "+
				"they are outside the region, beyond the deadline or far from a road", 100*lost)}
	}
	return p, err
}

func poolDrawn(ctx context.Context, in prepare.Input, days drawn) (Pooled, error) {
	orders := make([]demand.Order, len(days.at))
	for i, at := range days.at {
		orders[i] = in.Orders[days.like[i]]
		orders[i].At = at
	}
	in.Orders = orders
	return pool(ctx, in, days.Calendar)
}

func pool(ctx context.Context, in prepare.Input, c Calendar) (Pooled, error) {
	s, err := prepare.Place(ctx, in)
	if err != nil {
		return Pooled{}, err
	}
	p, err := prepare.Days(ctx, s, len(c.Days))
	return Pooled{Problem: p, Calendar: c}, err
}

// NewHistory spreads prepared work over the days of a calendar.
func NewHistory(p *prepare.Problem, c Calendar) History {
	daily := p.Density.Scaled(1 / float64(len(c.Days)))
	return History{Work: p.Work, Calendar: c, Density: daily, Allowance: p.Allowance}
}
