package layout

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/route"
)

// Loads has an amount for each of [Problem.Capacities], in their order.
type Loads [3]float64

// NamedCapacity is a limit on a vehicle's load besides its demand, such as weight or volume.
type NamedCapacity struct {
	Name string
	// Limit is the most on one vehicle; 0 is no limit.
	Limit float64
}

// VehicleType is one kind of vehicle in a mixed fleet. A count or a capacity of 0 is no limit.
type VehicleType struct {
	Name  string
	Count int
	// Capacity is in demand, and Capacities has the limits for [Problem.Capacities].
	Capacity             float64
	Capacities           Loads
	FixedCost, CostPerKm float64
}

func (c *Customer) hasWindow() bool { return c.WindowStart > 0 || c.WindowEnd != nil }

func (c *Customer) window() *demand.Window {
	if !c.hasWindow() {
		return nil
	}
	if c.WindowEnd == nil {
		return &demand.Window{Opens: c.WindowStart.Seconds(), Closes: math.Inf(1)}
	}
	return &demand.Window{Opens: min(c.WindowStart, *c.WindowEnd).Seconds(), Closes: c.WindowEnd.Seconds()}
}

// HasWindows reports whether any customer has a window.
func (p *Problem) HasWindows() bool {
	return slices.ContainsFunc(p.Customers, func(c Customer) bool { return c.hasWindow() })
}

func (p *Problem) vehicle(speed geo.Speed) *route.Vehicle {
	spec := route.Spec{
		Deadline: cmp.Or(p.Deadline, latestMinutes*time.Minute), Shift: p.Shift, HasWindows: p.HasWindows(),
		Capacity: p.Capacity, FixedCost: p.FixedCost, CostPerKm: p.CostPerKm,
	}
	for i, c := range p.Capacities {
		spec.Capacities[i] = c.Limit
		spec.CapacityNames = append(spec.CapacityNames, c.Name)
	}
	for _, t := range p.Fleet {
		spec.Types = append(spec.Types, route.TypeSpec{
			Count: cmp.Or(float64(t.Count), math.Inf(1)), Capacity: t.Capacity, Capacities: route.Loads(t.Capacities),
			FixedCost: t.FixedCost, CostPerKm: t.CostPerKm,
		})
	}
	return new(route.NewVehicle(spec, speed))
}

func (p *Problem) limits() demand.Limits {
	limits := demand.Limits{Total: p.MaxVehicles, Districts: p.DistrictCount}
	for _, d := range p.Depots {
		limits.ByDepot = append(limits.ByDepot, d.MaxVehicles)
	}
	return limits
}

func areAmounts(values ...float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return !isAmount(x) })
}

func (p *Problem) validateLimits() error {
	hasPins := slices.ContainsFunc(p.Customers, func(c Customer) bool { return c.Pin != "" })
	switch {
	case p.Shift < 0:
		return inputError("shift must not be negative")
	case p.MaxVehicles < 0 || slices.ContainsFunc(p.Depots, func(d Depot) bool { return d.MaxVehicles < 0 }):
		return inputError("max_vehicles must not be negative")
	case len(p.Capacities) > len(Loads{}):
		return inputError("capacities has %d entries, and may have %d besides capacity", len(p.Capacities), len(Loads{}))
	case p.Previous != nil && p.hasUnits() && hasPins:
		return inputError("pin_column cannot be used with previous and borders: %s, which keeps areas whole", p.Borders)
	case !p.Polish && p.HasWindows():
		return inputError("polish: false cannot be used with windows (window_start, window_end), " +
			"since a literal strip fixes the order of the stops")
	}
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
	for i := range p.Customers {
		switch c := &p.Customers[i]; {
		case !areAmounts(c.Loads[:]...):
			return inputError("customer %q: loads must not be negative, and are %v", c.ID, c.Loads[:len(p.Capacities)])
		case c.WindowEnd != nil && c.WindowStart > 0 && *c.WindowEnd < c.WindowStart:
			return inputError("customer %q: window_end is before window_start", c.ID)
		}
	}
	return nil
}
