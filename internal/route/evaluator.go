package route

import (
	"math"
	"time"

	"github.com/geodistrict/geodistrict/geo"
)

// Spec is the vehicles as the user gives them.
type Spec struct {
	// Deadline is τ₀, by when the last delivery is finished.
	Deadline time.Duration
	// Shift is the most time from leaving the depot to being back; 0 is no limit.
	Shift time.Duration
	// HasWindows says that some stop has a window. Duties are timed stop by stop only then.
	HasWindows bool
	// IsLiteral keeps the stops of every duty in the paper's strip order.
	IsLiteral bool
	// MostSize, unless 0, limits a duty's Size, which then measures its workload in place of its time.
	MostSize float64
	// TypeSpec is every vehicle, unless there are Types.
	TypeSpec
	Types []TypeSpec
	// CapacityNames are for messages.
	CapacityNames []string
}

// Evaluator knows the limits of a duty, and its cost.
type Evaluator struct {
	spec  Spec
	speed geo.Speed
	// deadline and shift are in seconds. A limit that is not set is +Inf.
	deadline, shift, mostSize float64
	// types has an entry for each [Type]. That of [AnyType] is the largest, at the speed of the quickest.
	types []vehicleType
	// scales turns each amount into a load.
	scales Load
}

// NewEvaluator returns the evaluator for vehicles that drive at the speed, unless their type has its own.
func NewEvaluator(spec Spec, speed geo.Speed) Evaluator {
	e := Evaluator{
		spec: spec, speed: speed,
		deadline: spec.Deadline.Seconds(), shift: orNoLimit(spec.Shift.Seconds()), mostSize: orNoLimit(spec.MostSize),
	}
	e.setTypes()
	return e
}

func orNoLimit(limit float64) float64 {
	if limit == 0 {
		return math.Inf(1)
	}
	return limit
}

// Spec is for the paper's formulas and for messages, never for judging a duty. With several
// types, its capacities and costs are those of the largest.
func (e *Evaluator) Spec() Spec { return e.spec }

// Metres is the length of a drive that takes so many seconds at the plain speed.
func (e *Evaluator) Metres(seconds float64) geo.Metres { return geo.Metres(seconds * float64(e.speed)) }

// Seconds is the time that a type of vehicle takes for a drive.
func (e *Evaluator) Seconds(vehicle Type, drive geo.Metres) float64 {
	return e.types[vehicle].seconds(drive)
}

// Finish is when the last delivery ends, if there is no waiting: the left side of Equation 6.
func (e *Evaluator) Finish(t *Totals) float64 { return e.types[t.Type].finish(t) }

// Workload is what is level among a set number of districts.
func (e *Evaluator) Workload(t *Totals) float64 {
	if e.spec.MostSize > 0 {
		return t.Size
	}
	return e.Finish(t)
}

// TimeLeft is the seconds to the deadline after so many.
func (e *Evaluator) TimeLeft(seconds float64) float64 { return e.deadline - seconds }

// Fits reports whether a duty meets every limit.
func (e *Evaluator) Fits(t *Totals) bool {
	v := &e.types[t.Type]
	isInTime := v.finish(t) <= e.deadline && v.away(t) <= e.shift && t.Late <= 0
	return isInTime && (v.holds(t) && t.Size <= e.mostSize || e.fullness(t) <= 1)
}

// Excess is the share of a vehicle by which a duty passes its limits.
func (e *Evaluator) Excess(t *Totals) float64 {
	if e.Fits(t) {
		return 0
	}
	late := max(e.overtime(&e.types[t.Type], t), t.Late, 0)
	return late/e.day() + max(e.fullness(t)-1, 0)
}

// overtime is the seconds by which a duty would be late on a type if it had no windows. It is negative if early.
func (e *Evaluator) overtime(v *vehicleType, t *Totals) float64 {
	late := v.finish(t) - e.deadline
	if overShift := v.away(t) - e.shift; overShift > late {
		return overShift
	}
	return late
}

// overrun is the overtime as metres of driving: now, and if the duty's two drives changed by so much.
func (e *Evaluator) overrun(t *Totals, drive, back geo.Metres) (now, then geo.Metres) {
	v := &e.types[t.Type]
	now = v.metres(v.finish(t) - e.deadline)
	then = now + drive
	if e.spec.Shift > 0 {
		overShift := v.metres(v.away(t) - e.shift)
		return max(now, overShift), max(then, overShift+drive+back)
	}
	return now, then
}

// day is the seconds that a vehicle can work.
func (e *Evaluator) day() float64 { return min(e.deadline, e.shift) }

// fullness is the share that a duty fills of the limit that it is nearest, time apart.
func (e *Evaluator) fullness(t *Totals) float64 {
	least := e.types[t.Type].fullness(t)
	for k := 1; t.Type == AnyType && k < len(e.types) && e.HasTypes(); k++ {
		least = min(least, e.types[k].fullness(t))
	}
	return max(least, t.Size/e.mostSize)
}

// IsOverloaded reports whether a duty passes a capacity by more than a share of it.
// No order of its stops can mend that.
func (e *Evaluator) IsOverloaded(t *Totals, share float64) bool { return e.fullness(t) > 1+share }

// Room is the driving that a duty can add and keep its excess within a bound. It is negative if there
// is none. Unless it is exact, there may be less, by where in the duty the driving is added.
func (e *Evaluator) Room(t *Totals, excess float64) (_ geo.Metres, isExact bool) {
	v := &e.types[t.Type]
	if !v.holds(t) || t.Size > e.mostSize {
		excess -= max(e.fullness(t)-1, 0)
	}
	if excess < 0 || v.away(t) > e.shift*(1+excess) {
		return -1, true
	}
	// The margin is for the rounding that totals gather over many moves.
	return v.metres(e.deadline*(1+excess) - v.finish(t) - onTime), e.hasOnlyDeadline()
}

func (e *Evaluator) hasOnlyDeadline() bool { return !e.spec.HasWindows && e.spec.Shift == 0 }

// onTime, in seconds, is above the rounding in a span, so that a window can be met exactly.
const onTime = 1e-6

// Late is [Totals.Late] for a duty with this span from the depot to its last stop.
func (e *Evaluator) Late(vehicle Type, span Span, release float64, back geo.Metres) float64 {
	late, start := span.Late, span.Earliest
	if release > span.Latest {
		late += release - span.Latest
		start = span.Latest
	} else if release > start {
		start = release
	}
	if over := start + span.Seconds - span.Late - e.deadline; over > 0 {
		late += over
	}
	if over := span.Seconds + e.Seconds(vehicle, back) - e.shift; over > 0 {
		late += over
	}
	if late < onTime {
		return 0
	}
	return late
}

// Lead is how long before the deadline a duty with this span must leave.
func (e *Evaluator) Lead(span Span) float64 { return max(span.Seconds, e.deadline-span.Latest) }

// Serves reports whether a vehicle can serve a stop if it serves no other.
func (e *Evaluator) Serves(s *Stop) bool {
	t := s.Alone()
	t.Late = e.Late(AnyType, Departure().Then(e.Seconds(AnyType, s.Out), s.Span()), t.Release, t.Back)
	return e.Fits(t)
}

// Cause is a limit on time that a duty misses.
type Cause int

// The causes, in the order in which they are tested.
const (
	InTime Cause = iota
	PastDeadline
	PastWindow
	PastShift
)

// Miss returns the first limit on time that a vehicle misses if it serves only this stop. It also
// returns the seconds that pass that limit: its finish, its arrival, or its time away.
func (e *Evaluator) Miss(s *Stop) (Cause, float64) {
	v, alone, span := &e.types[AnyType], s.Alone(), s.Span()
	switch finish := max(v.finish(alone), span.Earliest+s.Service); {
	case finish > e.deadline:
		return PastDeadline, finish
	case v.seconds(s.Out) > span.Latest:
		return PastWindow, v.seconds(s.Out)
	case v.away(alone) > e.shift:
		return PastShift, v.away(alone)
	}
	return InTime, 0
}

// Cost is the cost of a duty with at least one stop (Equation 5), as the search counts it.
func (e *Evaluator) Cost(t *Totals) float64 {
	if t.Type == AnyType && e.HasTypes() {
		return e.types[e.TypeFor(t)].cost(t)
	}
	return e.types[t.Type].cost(t)
}

// CostOver is the true cost of a duty that drives so far on a type (Equation 5).
func (e *Evaluator) CostOver(vehicle Type, length geo.Metres) float64 {
	spec := &e.types[vehicle].spec
	return spec.FixedCost + spec.CostPerKm*length.Km()
}

// DriveCost is the cost of a metre on a type, as the search counts it.
func (e *Evaluator) DriveCost(vehicle Type) float64 { return e.types[vehicle].driveCost }
