package layout

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/demand"
)

// maxEffort keeps the count of work within an int.
const maxEffort = 10_000

func inputError(format string, args ...any) error { return &InputError{fmt.Sprintf(format, args...)} }

// blameInput makes an input error of that of a stage which fails only on bad input, or when
// it is cancelled.
func blameInput(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	return cmp.Or(ctx.Err(), inputError("%v", err))
}

// isAmount reports whether x is finite and not negative.
func isAmount(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

// validate names settings by their keys, which is how most users meet them.
func (p *Problem) validate() error {
	for _, rule := range []struct {
		holds bool
		says  string
	}{
		{len(p.Customers) > 0, "there are no customers"},
		{p.Deadline > 0 || p.Deadline == 0 && p.DistrictCount > 0, "deadline must be above zero"},
		{p.DistrictCount >= 0, "district_count must not be negative"},
		{p.Balance >= 0, "balance must not be negative"},
		{p.DistrictCount == 0 || p.Previous == nil || len(p.Previous.Zones) == p.DistrictCount,
			"district_count differs from the number of districts in previous: change it, or drop one of the two"},
		{p.Speed > 0 && isAmount(float64(p.Speed)), "speed must be above zero"},
		{p.Detour >= 1 && isAmount(p.Detour), "detour must be at least 1"},
		{p.StopTime >= 0, "stop_time must not be negative"},
		{p.ExtraStopTime == nil || *p.ExtraStopTime >= 0, "extra_stop_time must not be negative"},
		{isAmount(p.FixedCost), "fixed_cost must not be negative"},
		{isAmount(p.CostPerKm), "cost_per_km must not be negative"},
		{isAmount(p.Capacity), "capacity must not be negative"},
		{isAmount(p.LoadingRate), "loading_rate must not be negative"},
		{isAmount(float64(p.Tolerance)), "tolerance must not be negative"},
		{isAmount(float64(p.RoadTolerance)), "road_tolerance must not be negative"},
		{isAmount(float64(p.CellSize)), "cell_size must not be negative"},
		{p.Effort >= 0 && p.Effort <= maxEffort, fmt.Sprintf("effort must be from 0 to %d", maxEffort)},
		{p.Borders == Ring || p.Borders == Fitted || p.hasUnits(),
			fmt.Sprintf("borders must be ring, fitted, areas or streets, not %q", p.Borders)},
		{p.Borders != Areas || len(p.Areas) > 0, "borders is areas, but there are none: set areas and area_field"},
		{p.Borders != Streets || p.Roads != nil && p.Roads.streets != nil, "borders is streets, which needs roads"},
		{isAmount(p.Compactness), "compactness must not be negative"},
		{p.MinAreas >= 0 && (p.MaxAreas == 0 || p.MaxAreas >= p.MinAreas), "areas_per_district must be a range, such as 4-8"},
		{p.Borders != Streets || p.MinAreas+p.MaxAreas == 0, "areas_per_district cannot be used with street blocks"},
		{!slices.ContainsFunc(p.Areas, func(a BaseArea) bool { return a.ID == "" }), "areas: one of them has no id"},
	} {
		if !rule.holds {
			return &InputError{rule.says}
		}
	}
	if err := cmp.Or(p.validateDepots(), p.validateLimits()); err != nil {
		return err
	}
	ownStopTimes := false
	for _, c := range p.Customers {
		switch {
		case !c.NoCoordinates && !c.At.Valid():
			return inputError("customer %q: %v, %v is not a longitude and a latitude", c.ID, c.At.Lon, c.At.Lat)
		case !isAmount(c.Demand):
			return inputError("customer %q: demand must not be negative, and is %v", c.ID, c.Demand)
		case c.StopTime != nil && *c.StopTime < 0:
			return inputError("customer %q: stop_time must not be negative, and is %v", c.ID, *c.StopTime)
		}
		ownStopTimes = ownStopTimes || c.StopTime != nil
	}
	if p.StopTime > p.Deadline && p.Deadline > 0 && !ownStopTimes {
		return inputError("the deadline (%s) is shorter than one stop (stop_time %s)",
			demand.Minutes(p.Deadline.Seconds()), demand.Minutes(p.StopTime.Seconds()))
	}
	return nil
}

// minDepotGap leaves room for a border between two depots.
const minDepotGap geo.Metres = 10

func (p *Problem) validateDepots() error {
	for i, d := range p.Depots {
		if !d.At.Valid() {
			return inputError("depot %q: %v, %v is not a longitude and a latitude", d.Name, d.At.Lon, d.At.Lat)
		}
		for _, other := range p.Depots[:i] {
			if other.Name == d.Name {
				return inputError("two depots are named %q", d.Name)
			}
			if geo.Distance(other.At, d.At) < minDepotGap {
				return inputError("depots %q and %q are at the same place", other.Name, d.Name)
			}
		}
	}
	return nil
}

func (h History) validate(p *Problem, onTime float64) error {
	switch {
	case !(onTime >= 0.05 && onTime <= 0.999):
		return inputError("on_time must be from 5%% to 99.9%%")
	case p.LoadingRate > 0:
		return inputError("loading_rate cannot be used with a history: departures would differ each day; give it to route")
	case len(h.Areas) > 0 && len(p.Customers) > 0:
		return inputError("area_stops_field takes the place of customers: give only one of the two")
	case h.Dates != nil && len(h.Dates) != len(p.Customers):
		return inputError("there are %d dates for %d customers", len(h.Dates), len(p.Customers))
	}
	return nil
}
