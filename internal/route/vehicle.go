package route

import (
	"iter"
	"math"
	"time"

	"github.com/geodistrict/geodistrict/geo"
)

// Spec is a vehicle as the user gives it.
type Spec struct {
	// Deadline is τ₀, by when the last delivery is finished.
	Deadline time.Duration
	// Capacity is in units of demand; 0 is no limit.
	Capacity float64
	// FixedCost is C₀ and CostPerKm is C_d.
	FixedCost, CostPerKm float64
}

// Vehicle is the evaluator of routes: it knows their limits and their cost.
type Vehicle struct {
	spec Spec
	// deadline is in seconds, and capacity in loads, of which a unit of demand is
	// loadScale. Without a limit the capacity is +Inf.
	deadline, capacity, loadScale float64
	// fixedCost and driveCost, for a second, are what the search counts.
	fixedCost, driveCost float64
}

// NewVehicle returns the evaluator for vehicles that drive at about the speed.
func NewVehicle(spec Spec, speed geo.Speed) Vehicle {
	v := Vehicle{spec: spec, deadline: spec.Deadline.Seconds(), capacity: math.Inf(1)}
	if spec.Capacity > 0 {
		// The capacity becomes a whole number of ten digits.
		v.loadScale = math.Pow10(9 - int(math.Floor(math.Log10(spec.Capacity))))
		v.capacity = math.Round(spec.Capacity * v.loadScale)
	}
	v.fixedCost = spec.FixedCost
	v.driveCost = spec.CostPerKm * geo.Metres(speed).Km()
	if v.fixedCost == 0 && v.driveCost == 0 {
		v.fixedCost = 1
	}
	// Where driving is free it gets a token cost, so that routes are still short.
	v.driveCost = max(v.driveCost, 0.01*v.fixedCost/v.deadline)
	return v
}

// Spec is for the paper's formulas and for messages, never for judging a route.
func (v *Vehicle) Spec() Spec { return v.spec }

// Carries reports whether one order's demand is within the capacity.
func (v *Vehicle) Carries(demand float64) bool {
	return v.spec.Capacity == 0 || demand <= v.spec.Capacity
}

// Load turns a demand into a whole number. Loads add up exactly, so ten demands of 0.1
// fill a capacity of 1.
func (v *Vehicle) Load(demand float64) float64 {
	// A thousandth of a unit is above the error of the product, and below any real demand.
	load := math.Ceil(demand*v.loadScale - 1e-3)
	return min(max(load, 0), v.capacity)
}

// Fits reports whether a route meets every limit.
func (v *Vehicle) Fits(t *Totals) bool { return t.Finish() <= v.deadline && t.Load <= v.capacity }

// Lateness is the seconds by which a route misses the deadline; it is negative if early.
func (v *Vehicle) Lateness(t *Totals) float64 { return t.Finish() - v.deadline }

// IsOverloaded reports whether a route passes the capacity by more than a share of it.
// No order of its stops can mend that.
func (v *Vehicle) IsOverloaded(t *Totals, share float64) bool { return t.Load > v.capacity*(1+share) }

// Use is the share of a vehicle that a route takes, by the limit that it is nearest.
func (v *Vehicle) Use(t *Totals) float64 { return max(t.Finish()/v.deadline, t.Load/v.capacity) }

// Need is the vehicles that a route's work would fill if it were shared among several, each
// with the same line haul. It is at most 1 exactly if the route fits.
func (v *Vehicle) Need(t *Totals, lineHaul float64) float64 {
	return max((t.Finish()-lineHaul)/max(v.deadline-lineHaul, 1e-3), t.Load/v.capacity)
}

// IsTimeBound reports whether a route is nearly full, and of time rather than load.
func (v *Vehicle) IsTimeBound(t *Totals) bool {
	return t.Finish()/v.deadline > max(0.8, t.Load/v.capacity)
}

// Excess is the share of a vehicle by which a route passes its limits.
func (v *Vehicle) Excess(t *Totals) (excess float64) {
	if late := v.Lateness(t); late > 0 {
		excess = late / v.deadline
	}
	if over := t.Load - v.capacity; over > 0 {
		excess += over / v.capacity
	}
	return excess
}

// Room is the seconds of driving that a route can add and keep its excess within a
// bound. It is negative if there are none.
func (v *Vehicle) Room(t *Totals, excess float64) float64 {
	if over := t.Load - v.capacity; over > 0 {
		excess -= over / v.capacity
	}
	if excess < 0 {
		return -1
	}
	// The margin is for the rounding that totals gather over many moves.
	return v.deadline*(1+excess) - t.Finish() - 1e-6
}

// Size estimates the share of a vehicle that a stop takes, given the drive to it from
// the stop before.
func (v *Vehicle) Size(s *Stop, hop float64) float64 {
	left := max(v.deadline-s.Release-s.Out, 1)
	// The floor keeps stops that cost nothing from being worth nothing.
	return min(1, max((s.Service+hop)/left, s.Load/v.capacity, 1e-6))
}

// PerSecond spreads the price of a whole vehicle over the time that it can work.
func (v *Vehicle) PerSecond(price float64) float64 { return price / v.deadline }

// DriveCost is the cost of a second's driving.
func (v *Vehicle) DriveCost() float64 { return v.driveCost }

// Cost is the cost of a route with at least one stop (Equation 5).
func (v *Vehicle) Cost(t *Totals) float64 { return v.fixedCost + v.driveCost*(t.Drive+t.Back) }

// CostOver is the cost of a route whose true length is known (Equation 5).
func (v *Vehicle) CostOver(length geo.Metres) float64 {
	return v.spec.FixedCost + v.spec.CostPerKm*length.Km()
}

// TotalCost is the cost of those routes that have a stop.
func (v *Vehicle) TotalCost(routes iter.Seq[*Route]) (cost float64) {
	for r := range routes {
		if len(r.Stops) > 0 {
			cost += v.Cost(&r.Totals)
		}
	}
	return cost
}

// Spare is the mean share of a vehicle that is left unused by the routes that have a stop.
func (v *Vehicle) Spare(routes iter.Seq[*Route]) float64 {
	var spare, count float64
	for r := range routes {
		if len(r.Stops) > 0 {
			spare += max(0, 1-v.Use(&r.Totals))
			count++
		}
	}
	return spare / max(count, 1)
}
