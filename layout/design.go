package layout

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/standing"
)

// DesignDistricts draws standing districts whose own vehicles are enough on the share onTime of
// days. With [Problem.Previous] it redraws only what has drifted. Its errors are those of [Solve].
func DesignDistricts(ctx context.Context, problem Problem, history History, onTime float64) (*Design, error) {
	if err := history.validate(&problem, onTime); err != nil {
		return nil, err
	}
	pooled, err := history.pool(ctx, problem, onTime)
	if err != nil {
		return nil, publicError(err)
	}
	outcome, err := standing.Design(ctx, pooled, onTime, problem.options())
	if err != nil {
		return nil, publicError(err)
	}
	design := assembleDesign(problem, &pooled, &outcome)
	design.addReserve(problem, &outcome, onTime)
	design.addVerdicts(problem)
	return design, nil
}

func (h History) pool(ctx context.Context, problem Problem, onTime float64) (standing.Pooled, error) {
	if len(h.Areas) > 0 {
		problem.Customers = []Customer{{Demand: 1}} // what each expected stop is like
	}
	if err := problem.validate(); err != nil {
		return standing.Pooled{}, err
	}
	if len(h.Areas) == 0 {
		return standing.PoolOrders(ctx, problem.input(), h.Dates, onTime)
	}
	areas := each(h.Areas, func(a ExpectedArea) standing.Area { return standing.Area(a) })
	return standing.PoolAreas(ctx, problem.input(), areas)
}

func assembleDesign(problem Problem, p *standing.Pooled, o *standing.Outcome) *Design {
	problem.Region, problem.Deadline = p.Region, o.Deadline
	past := p.Past.Calendar
	d := &Design{
		Problem: problem, OutOfReach: o.Tiles.OutOfReach, Areas: publicAreas(o.Drawing.Areas), Density: o.Density,
		Unserved: publicUnserved(p.Past.Unserved), Days: len(past.Days), HeldOut: past.Count(standing.HeldOut),
		OnTime: o.OnTime, Imbalance: o.Drawing.Imbalance, Trend: past.Trend(),
		Promises:  each(o.Promises, func(p standing.Promise) Promise { return Promise(p) }),
		Weekdays:  each(o.Weekdays(), func(w standing.Weekday) WeekdayVolume { return WeekdayVolume(w) }),
		FreakDays: each(past.Freaks(), func(day standing.Day) DayVolume { return DayVolume{day.Date, day.Stops} }),
		Changes:   publicChanges(o.Drawing.Changes), Warnings: o.Drawing.Warnings, Memory: o.Drawing.NextMemory,
	}
	d.MeanDistance, d.MeanCost = o.MeanDay()
	for k, r := range o.Records {
		d.Districts = append(d.Districts, StandingDistrict{
			ID: o.Names.IDs[k], Depot: int(p.Zoning.DepotOf(o.Districts[k])), Ring: o.Names.Rings[k],
			Colour: o.Drawing.Colours[k], Area: o.Tiles.Districts[k], Shape: Shape(o.Drawing.Shapes[k]),
			Strategy: o.Replayed[k].Strategy, Vehicles: o.Vehicles(k),
			MeanStops: r.MeanStops, MeanFinish: route.Duration(r.MeanFinish), OnTime: o.DistrictOnTime[k],
		})
		if vehicle := o.Replayed[k].Type; vehicle != route.AnyType {
			d.Districts[k].VehicleType = problem.Fleet[vehicle-1].Name
		}
		d.MeanStops += r.MeanStops
	}
	slices.SortFunc(d.Districts, func(a, b StandingDistrict) int {
		return cmp.Or(cmp.Compare(a.Depot, b.Depot), strings.Compare(a.ID, b.ID))
	})
	return d
}
