package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/refusal"
)

// maxEffort keeps the count of work within an int.
const maxEffort = 10_000

// InputError says why a problem cannot be planned as it stands.
type InputError struct {
	Reason string
	// Setting, unless empty, is the key of the setting whose data is at fault: areas, roads, districts,
	// previous or timing. Detail is then the reason without that key.
	Setting, Detail string
}

func (e *InputError) Error() string { return e.Reason }

func inputError(format string, args ...any) error { return publicError(refusal.New(format, args...)) }

// publicError gives the stages' refusals their public type.
func publicError(err error) error {
	if refused, ok := errors.AsType[*refusal.Error](err); ok {
		return &InputError{refused.Error(), refused.Setting, refused.Detail}
	}
	return err
}

// isAmount reports whether x is finite and not negative.
func isAmount(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

func areAmounts(values ...float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return !isAmount(x) })
}

// validate names settings by their keys, which is how most users meet them.
func (p *Problem) validate() error {
	hasUnits := p.Borders == Areas || p.Borders == Streets
	hasPins := slices.ContainsFunc(p.Customers, func(c Customer) bool { return c.Pin != "" })
	hasNegativeLimit := slices.ContainsFunc(p.Depots, func(d Depot) bool { return d.MaxVehicles < 0 })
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
		{p.Borders == Ring || p.Borders == Fitted || hasUnits,
			fmt.Sprintf("borders must be ring, fitted, areas or streets, not %q", p.Borders)},
		{p.Borders != Areas || len(p.Areas) > 0, "borders is areas, but there are none: set areas and area_field"},
		{p.Borders != Streets || p.Roads != nil && p.Roads.read.HasStreets(), "borders is streets, which needs roads"},
		{isAmount(p.Compactness), "compactness must not be negative"},
		{p.MinAreas >= 0 && (p.MaxAreas == 0 || p.MaxAreas >= p.MinAreas), "areas_per_district must be a range, such as 4-8"},
		{p.Borders != Streets || p.MinAreas+p.MaxAreas == 0, "areas_per_district cannot be used with street blocks"},
		{p.Shift >= 0, "shift must not be negative"},
		{p.MaxVehicles >= 0 && !hasNegativeLimit, "max_vehicles must not be negative"},
		{len(p.Capacities) <= len(Loads{}),
			fmt.Sprintf("capacities has %d entries, and may have %d besides capacity", len(p.Capacities), len(Loads{}))},
		{p.Previous == nil || !hasUnits || !hasPins,
			fmt.Sprintf("pin_column cannot be used with previous and borders: %s, which keeps areas whole", p.Borders)},
		{p.HandoverCost == nil || isAmount(*p.HandoverCost), "handover_cost must not be negative"},
		{!p.SoftBorders || p.Polish,
			"soft_borders cannot be used with polish: false, since a literal strip keeps to its district"},
		{!p.SoftBorders || p.DistrictCount == 0,
			"soft_borders cannot be used with district_count, which levels the work of routes that keep to their districts"},
		{p.Polish || !p.HasWindows(), "polish: false cannot be used with windows (window_start, window_end), " +
			"since a literal strip fixes the order of the stops"},
	} {
		if !rule.holds {
			return inputError("%s", rule.says)
		}
	}
	if slices.ContainsFunc(p.Areas, func(a BaseArea) bool { return a.ID == "" }) {
		return publicError(refusal.Of("areas", "one of them has no id"))
	}
	return cmp.Or(p.validateDepots(), p.validateFleet(), p.validateCustomers(), p.validateTiming())
}

func (p *Problem) validateFleet() error {
	for _, c := range p.Capacities {
		if !isAmount(c.Limit) {
			return inputError("capacities: %s must not be negative", c.Name)
		}
	}
	for i, t := range p.Fleet {
		isNamesake := func(other VehicleType) bool { return other.Name == t.Name }
		switch {
		case t.Name == "" || slices.ContainsFunc(p.Fleet[:i], isNamesake):
			return inputError("fleet: each type needs a name of its own, and type %d has %q", i+1, t.Name)
		case !areAmounts(float64(t.Count), t.Capacity, t.FixedCost, t.CostPerKm) || !areAmounts(t.Capacities[:]...):
			return inputError("fleet: the count, capacities and costs of %s must not be negative", t.Name)
		case slices.ContainsFunc(t.Capacities[len(p.Capacities):], func(limit float64) bool { return limit > 0 }):
			return inputError("fleet: %s has a limit that capacities does not name", t.Name)
		}
	}
	return nil
}

func (p *Problem) validateCustomers() error {
	ownStopTimes := false
	for _, c := range p.Customers {
		switch {
		case !c.NoCoordinates && !c.At.Valid():
			return inputError("customer %q: %v, %v is not a longitude and a latitude", c.ID, c.At.Lon, c.At.Lat)
		case !isAmount(c.Demand):
			return inputError("customer %q: demand must not be negative, and is %v", c.ID, c.Demand)
		case c.StopTime != nil && *c.StopTime < 0:
			return inputError("customer %q: stop_time must not be negative, and is %v", c.ID, *c.StopTime)
		case !areAmounts(c.Loads[:]...):
			return inputError("customer %q: loads must not be negative, and are %v", c.ID, c.Loads[:len(p.Capacities)])
		case c.WindowEnd != nil && c.WindowStart > 0 && *c.WindowEnd < c.WindowStart:
			return inputError("customer %q: window_end is before window_start", c.ID)
		}
		ownStopTimes = ownStopTimes || c.StopTime != nil
	}
	if p.StopTime > p.Deadline && p.Deadline > 0 && !ownStopTimes && p.Timing == nil {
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
