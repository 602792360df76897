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
	// Shift is the most time from leaving the depot to being back; 0 is no limit.
	Shift time.Duration
	// HasWindows says that some stop has a window. Routes are timed stop by stop only then.
	HasWindows bool
	// Capacity is in units of demand, and Capacities are the named ones; 0 is no limit.
	Capacity   float64
	Capacities Loads
	// CapacityNames are for messages.
	CapacityNames []string
	// FixedCost is C₀ and CostPerKm is C_d.
	FixedCost, CostPerKm float64
	// Types, if there are any, take the place of the capacities and the costs.
	Types []TypeSpec
}

// Vehicle is the evaluator of routes: it knows their limits and their cost.
type Vehicle struct {
	spec Spec
	// deadline and shift are in seconds. Without a limit the shift is +Inf.
	deadline, shift float64
	// isPlain says that the deadline and one capacity are the only limits, which is quicker to judge.
	isPlain bool
	// largest is the type with most capacity, and types has all of them.
	largest vehicleType
	types   []vehicleType
	// A unit of demand is loadScale loads, and namedScales is the same for the named capacities.
	loadScale   float64
	namedScales Loads
}

// NewVehicle returns the evaluator for vehicles that drive at about the speed.
func NewVehicle(spec Spec, speed geo.Speed) Vehicle {
	v := Vehicle{spec: spec, deadline: spec.Deadline.Seconds(), shift: orNoLimit(spec.Shift.Seconds())}
	v.setTypes(speed)
	v.isPlain = !v.HasTimeRules() && len(spec.Types) == 0 && spec.Capacities == Loads{}
	return v
}

func orNoLimit(limit float64) float64 {
	if limit == 0 {
		return math.Inf(1)
	}
	return limit
}

// Spec is for the paper's formulas and for messages, never for judging a route. With several
// types, its capacities and costs are those of the largest.
func (v *Vehicle) Spec() Spec { return v.spec }

// HasWindows reports whether routes must be timed stop by stop.
func (v *Vehicle) HasWindows() bool { return v.spec.HasWindows }

// HasTimeRules reports whether there is a limit on time besides the deadline.
func (v *Vehicle) HasTimeRules() bool { return v.spec.HasWindows || v.spec.Shift > 0 }

// Fits reports whether a route meets every limit.
func (v *Vehicle) Fits(t *Totals) bool {
	if v.isPlain {
		return t.Finish() <= v.deadline && t.Load <= v.largest.capacity
	}
	return v.Lateness(t) <= 0 && v.fullness(t) <= 1
}

// Serves reports whether a vehicle can serve a stop if it serves no other.
func (v *Vehicle) Serves(s *Stop) bool {
	t := s.Alone()
	if v.HasWindows() {
		t.Late = v.Late(Departure().Then(s.Out, s.Span()), t.Release, t.Back)
	}
	return v.Fits(t)
}

// TimeLeft is the seconds to the deadline after so many.
func (v *Vehicle) TimeLeft(seconds float64) float64 { return v.deadline - seconds }

// Lateness is the seconds by which a route misses its limits on time; it is negative if early.
func (v *Vehicle) Lateness(t *Totals) float64 {
	late := v.overtime(t)
	if t.Late > 0 && t.Late > late {
		return t.Late
	}
	return late
}

// overtime is the lateness that a route would have if it had no windows.
func (v *Vehicle) overtime(t *Totals) float64 {
	late := t.Finish() - v.deadline
	if overShift := t.away() - v.shift; overShift > late {
		return overShift
	}
	return late
}

// delay is the rise in a route's overtime if its two drives change by so much.
func (v *Vehicle) delay(t *Totals, drive, back float64) float64 {
	if v.spec.Shift == 0 {
		return drive
	}
	return drive + max(t.Finish()-v.deadline, t.away()+back-v.shift) - v.overtime(t)
}

// IsOverloaded reports whether a route passes a capacity by more than a share of it.
// No order of its stops can mend that.
func (v *Vehicle) IsOverloaded(t *Totals, share float64) bool {
	if v.isPlain {
		return t.Load > v.largest.capacity*(1+share)
	}
	return v.fullness(t) > 1+share
}

// Use is the share of a vehicle that a route takes, by the limit that it is nearest. Time
// spent waiting is not used.
func (v *Vehicle) Use(t *Totals) float64 { return max(v.timeUse(t), v.fullness(t)) }

func (v *Vehicle) timeUse(t *Totals) float64 { return max(t.Finish()/v.deadline, t.away()/v.shift) }

// Need is the vehicles that a route's work would fill if it were shared among several, each
// with the same line haul. It is at most 1 exactly if the route fits.
func (v *Vehicle) Need(t *Totals, lineHaul float64) float64 {
	working := max(v.deadline-lineHaul, 1e-3)
	hauls := min(2*lineHaul, v.shift-1e-3)
	need := max((t.Finish()-lineHaul)/working, (t.away()-hauls)/(v.shift-hauls), v.fullness(t))
	if t.Late > 0 {
		return max(need, 1+t.Late/working)
	}
	return need
}

// IsTimeBound reports whether a route is nearly full, and of time rather than load.
func (v *Vehicle) IsTimeBound(t *Totals) bool { return v.timeUse(t) > max(0.8, v.fullness(t)) }

// Excess is the share of a vehicle by which a route passes its limits.
func (v *Vehicle) Excess(t *Totals) (excess float64) {
	if v.isPlain && t.Finish() <= v.deadline && t.Load <= v.largest.capacity {
		return 0
	}
	if late := v.Lateness(t); late > 0 {
		excess = late / v.day()
	}
	return excess + v.overload(t)
}

// day is the seconds that a vehicle can work.
func (v *Vehicle) day() float64 { return min(v.deadline, v.shift) }

func (v *Vehicle) overload(t *Totals) float64 {
	if !v.isPlain {
		return max(v.fullness(t)-1, 0)
	}
	if over := t.Load - v.largest.capacity; over > 0 {
		return over / v.largest.capacity
	}
	return 0
}

// Room is the seconds of driving that a route can add and keep its excess within a
// bound. It is negative if there are none. Under [Vehicle.HasTimeRules] there may be less.
func (v *Vehicle) Room(t *Totals, excess float64) float64 {
	excess -= v.overload(t)
	if excess < 0 || t.away() > v.shift*(1+excess) {
		return -1
	}
	// The margin is for the rounding that totals gather over many moves.
	return v.deadline*(1+excess) - t.Finish() - 1e-6
}

// Size estimates the share of a vehicle that a stop takes, given the drive to it from
// the stop before.
func (v *Vehicle) Size(s *Stop, hop float64) float64 { return v.SizeOn(AnyType, s, hop) }

// SizeOn is Size for one type.
func (v *Vehicle) SizeOn(vehicle Type, s *Stop, hop float64) float64 {
	left := max(min(v.deadline-s.Release-s.Out, v.shift-s.Out-s.Back), 1)
	alone := Totals{Type: vehicle}
	alone.Add(s)
	// The floor keeps stops that cost nothing from being worth nothing.
	return min(1, max((s.Service+hop)/left, v.fullness(&alone), 1e-6))
}

// PerSecond spreads the price of a whole vehicle over the time that it can work.
func (v *Vehicle) PerSecond(price float64) float64 { return price / v.day() }

// DriveCost is the cost of a second's driving, for the largest type.
func (v *Vehicle) DriveCost() float64 { return v.largest.driveCost }

// Cost is the cost of a route with at least one stop (Equation 5).
func (v *Vehicle) Cost(t *Totals) float64 {
	if v.isPlain {
		return v.largest.cost(t)
	}
	return v.types[v.typeOf(t)].cost(t)
}

// CostOver is the cost of a route of the largest type whose true length is known (Equation 5).
func (v *Vehicle) CostOver(length geo.Metres) float64 { return v.largest.costOver(length) }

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
