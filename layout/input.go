package layout

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/solve"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// place validates the problem, and is the first stage of most work on it.
func (p *Problem) place(ctx context.Context) (prepare.Placed, error) {
	if err := p.validate(); err != nil {
		return prepare.Placed{}, err
	}
	s, err := prepare.Place(ctx, p.input())
	return s, publicError(err)
}

// input is the problem in the terms of the stages.
func (p *Problem) input() prepare.Input {
	in := prepare.Input{
		Orders: each(p.Customers, p.order), CellSize: p.CellSize,
		Ground: territory.Ground{Region: p.Region, Tolerance: p.Tolerance},
		Depots: each(p.Depots, func(d Depot) travel.Depot { return travel.Depot{Name: d.Name, At: d.At} }),
		Pace:   travel.Pace{Speed: p.Speed, Detour: p.Detour}, RoadTolerance: p.RoadTolerance,
		Vehicle: p.vehicle(), StopTime: p.StopTime, LoadingRate: route.LoadingRate(p.LoadingRate),
		Limits:  demand.Limits{Total: p.FleetSize(), Districts: p.DistrictCount},
		Borders: prepare.Borders(p.Borders), MinAreas: p.MinAreas, MaxAreas: p.MaxAreas,
		Areas:    each(p.Areas, func(a BaseArea) units.Area { return units.Area(a) }),
		Progress: p.report,
	}
	in.Limits.ByDepot = each(p.Depots, func(d Depot) int { return d.MaxVehicles })
	if p.Roads != nil {
		in.Roads = &p.Roads.read
	}
	if before := p.Previous; before != nil {
		in.Previous = &prepare.Previous{Zones: internalZones(before.Zones), Memory: before.Memory, Locked: before.Locked}
	}
	p.applyTiming(&in)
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
	own := demand.Particulars{LeftOut: c.LeftOut, Unreadable: c.Unreadable, Amounts: route.Amounts(c.Loads), Pin: c.Pin}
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
		Deadline: cmp.Or(p.Deadline, prepare.NoDeadline), Shift: p.Shift, HasWindows: p.HasWindows(),
		IsLiteral: !p.Polish, TypeSpec: route.TypeSpec{Capacity: p.Capacity, FixedCost: p.FixedCost, CostPerKm: p.CostPerKm},
	}
	for i, c := range p.Capacities[:min(len(p.Capacities), len(Loads{}))] {
		spec.Capacities[i] = c.Limit
		spec.CapacityNames = append(spec.CapacityNames, c.Name)
	}
	for _, t := range p.Fleet {
		spec.Types = append(spec.Types, route.TypeSpec{
			Count: float64(t.Count), Capacity: t.Capacity, Capacities: route.Amounts(t.Capacities),
			FixedCost: t.FixedCost, CostPerKm: t.CostPerKm,
		})
	}
	return spec
}

func (p *Problem) options() solve.Options {
	var soft *solve.Soft
	if p.SoftBorders {
		soft = &solve.Soft{HandoverCost: p.HandoverCost}
	}
	return solve.Options{
		Soft:   soft,
		Fitted: p.Borders == Fitted, Effort: p.Effort, Balance: p.Balance, Compactness: cmp.Or(p.Compactness, 1),
		Progress: p.report,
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
