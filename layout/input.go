package layout

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/survey"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// survey validates the problem, and is the first stage of most work on it.
func (p *Problem) survey(ctx context.Context) (survey.Survey, error) {
	if err := p.validate(); err != nil {
		return survey.Survey{}, err
	}
	s, err := survey.Take(ctx, p.input())
	return s, publicError(err)
}

// input is the problem in the terms of the stages.
func (p *Problem) input() survey.Input {
	in := survey.Input{
		Orders: each(p.Customers, p.order), Region: p.Region, Tolerance: p.Tolerance, CellSize: p.CellSize,
		Depots: each(p.Depots, func(d Depot) travel.Depot { return travel.Depot{Name: d.Name, At: d.At} }),
		Pace:   travel.Pace{Speed: p.Speed, Detour: p.Detour}, RoadTolerance: p.RoadTolerance,
		Vehicle: p.vehicle(), StopTime: p.StopTime, LoadingRate: route.LoadingRate(p.LoadingRate), IsLiteral: !p.Polish,
		Limits:  demand.Limits{Total: p.MaxVehicles, Districts: p.DistrictCount},
		Borders: survey.Borders(p.Borders), MinAreas: p.MinAreas, MaxAreas: p.MaxAreas,
		Areas:    each(p.Areas, func(a BaseArea) units.Area { return units.Area(a) }),
		Progress: p.report,
	}
	in.Limits.ByDepot = each(p.Depots, func(d Depot) int { return d.MaxVehicles })
	if p.Roads != nil {
		in.Roads = &p.Roads.read
	}
	if before := p.Previous; before != nil {
		in.Previous = &survey.Previous{Zones: internalZones(before.Zones), Memory: before.Memory, Locked: before.Locked}
	}
	return in
}

func (p *Problem) order(c Customer) demand.Order {
	first, further := p.StopTime, p.StopTime
	if c.StopTime != nil {
		first, further = *c.StopTime, *c.StopTime
	} else if p.ExtraStopTime != nil {
		further = *p.ExtraStopTime
	}
	order := demand.Order{
		ID: c.ID, At: c.At, NoCoordinates: c.NoCoordinates, Demand: c.Demand, Particulars: demand.Ordinary,
		StopTime: first.Seconds(), ExtraStopTime: further.Seconds(), HasOwnStopTime: c.StopTime != nil,
	}
	own := demand.Particulars{LeftOut: c.LeftOut, Amounts: route.Loads(c.Loads), Pin: c.Pin}
	if c.WindowEnd != nil {
		own.Window = &demand.Window{Opens: min(c.WindowStart, *c.WindowEnd).Seconds(), Closes: c.WindowEnd.Seconds()}
	} else if c.WindowStart > 0 {
		own.Window = &demand.Window{Opens: c.WindowStart.Seconds(), Closes: math.Inf(1)}
	}
	if own != *demand.Ordinary {
		order.Particulars = new(own)
	}
	return order
}

func (p *Problem) vehicle() route.Spec {
	spec := route.Spec{
		Deadline: cmp.Or(p.Deadline, survey.NoDeadline), Shift: p.Shift, HasWindows: p.HasWindows(),
		Capacity: p.Capacity, FixedCost: p.FixedCost, CostPerKm: p.CostPerKm,
	}
	for i, c := range p.Capacities[:min(len(p.Capacities), len(Loads{}))] {
		spec.Capacities[i] = c.Limit
		spec.CapacityNames = append(spec.CapacityNames, c.Name)
	}
	for _, t := range p.Fleet {
		spec.Types = append(spec.Types, route.TypeSpec{
			Count: cmp.Or(float64(t.Count), math.Inf(1)), Capacity: t.Capacity, Capacities: route.Loads(t.Capacities),
			FixedCost: t.FixedCost, CostPerKm: t.CostPerKm,
		})
	}
	return spec
}

func (p *Problem) options() partition.Options {
	return partition.Options{
		Fitted: p.Borders == Fitted, Effort: p.Effort, Balance: p.Balance, Compactness: p.Compactness, Progress: p.report,
	}
}

func (p *Problem) report(phase string, done float64) {
	if p.Progress != nil {
		p.Progress(phase, done)
	}
}

func internalZones(zones []Zone) []previous.Zone {
	return each(zones, func(z Zone) previous.Zone { return previous.Zone(z) })
}

// each converts the items of a list. An empty list gives nil.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := slices.Grow([]To(nil), len(list))
	for _, item := range list {
		converted = append(converted, convert(item))
	}
	return converted
}
