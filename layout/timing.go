package layout

import (
	"cmp"
	"io"
	"math"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/timing"
)

// A timing and a reserve work in one way. The stages plan with every drive and stop stretched by one factor,
// against the real limits, and the finished routes are then run again at their expected times.

// Timing is driving and stop times that were learned from delivery records, with how much routes vary.
type Timing struct{ learned *timing.Timing }

// ReadTiming reads the timing.json of the command learn. A damaged or newer one gives an [*InputError].
func ReadTiming(r io.Reader) (*Timing, error) {
	learned, err := timing.Read(r)
	if err != nil {
		return nil, publicError(refusal.Of("timing", "%v", err))
	}
	return &Timing{learned}, nil
}

const (
	usualPunctuality = 0.95
	// usualDeadline stands in for one that is yet to be found.
	usualDeadline = 4 * time.Hour
	mostReserve   = 10
)

func (p *Problem) punctuality() float64 { return cmp.Or(p.Punctuality, usualPunctuality) }

func (p *Problem) validateTiming() error {
	switch {
	case !(p.Reserve >= 0 && p.Reserve <= mostReserve):
		return inputError("reserve must be from 0%% to %d%%", 100*mostReserve)
	case p.Timing == nil:
		return nil
	case p.Timing.learned == nil:
		return inputError("timing is empty; get one from ReadTiming")
	case p.Reserve > 0:
		return inputError("reserve cannot be used with timing, whose punctuality sets the reserve; keep one of them")
	case !(p.punctuality() >= timing.LeastPunctuality && p.punctuality() <= timing.MostPunctuality):
		return inputError("punctuality must be from 50%% to 99.9%%")
	}
	return publicError(p.Timing.learned.CheckTravel(p.Roads != nil))
}

// learned is nil unless there is a timing.
func (p *Problem) learned() *timing.Timing {
	if p.Timing == nil {
		return nil
	}
	return p.Timing.learned
}

// longestRoute is the minutes that the deadline and the shift leave a route.
func (p *Problem) longestRoute() float64 {
	deadline := p.Deadline
	if deadline <= 0 || deadline >= prepare.NoDeadline {
		deadline = cmp.Or(p.likelyDeadline, usualDeadline)
	}
	return min(deadline, cmp.Or(max(p.Shift, 0), deadline)).Minutes()
}

// stretch is the factor on all times. A timing's is that of the longest route, which keeps shorter ones in time too.
func (p *Problem) stretch() float64 {
	t := p.learned()
	if t == nil {
		return 1 + p.Reserve
	}
	// Deadlines that are near each other then share a factor, which the search for the earliest one relies on.
	const steps = 200
	longest := p.longestRoute()
	return math.Round(steps*longest/t.Spread.Expected(longest, p.punctuality())) / steps
}

// takeOverallTimes puts the timing's overall figures in the place of the settings that it replaces.
func (p *Problem) takeOverallTimes() {
	t := p.learned()
	if t == nil {
		return
	}
	p.StopTime = route.Duration(60 * t.MeanStopMinutes())
	if t.RoadFactor == 0 {
		p.Speed = geo.Speed(t.SpeedKmh) * geo.KmPerHour
		p.Detour = t.Detour
	}
}

// applyTiming gives the stages' input the timing's times, if there is one, and stretches all of them.
func (p Problem) applyTiming(in *prepare.Input) {
	t, stretch := p.learned(), p.stretch()
	if t == nil && stretch == 1 {
		return
	}
	p.takeOverallTimes()
	in.Pace.Speed = p.Speed / geo.Speed(stretch)
	in.Pace.Detour = p.Detour
	in.StopTime = route.Duration(stretch * p.StopTime.Seconds())
	in.Allowance = prepare.Allowance{Reserve: stretch - 1}
	in.RoadFactor = stretch
	if t != nil {
		in.RoadFactor *= t.RoadFactor
		expected := p.longestRoute() / stretch
		tail := t.Spread.Allowed(expected, usualPunctuality)/expected - 1
		in.Allowance.Deviation = tail / timing.Normal(usualPunctuality)
		p.learnStopTimes(in.Orders)
		p.closeWindowsEarly(in.Orders, stretch)
	}
	for i := range in.Orders {
		in.Orders[i].StopTime *= stretch
		in.Orders[i].ExtraStopTime *= stretch
	}
}

func (c *Customer) stop() timing.Stop {
	return timing.Stop{ID: c.ID, Kind: c.Kind, At: c.At, Demand: c.Demand}
}

func (p *Problem) learnStopTimes(orders []demand.Order) {
	t := p.learned()
	for i := range orders {
		o := &orders[i]
		if o.HasOwnStopTime {
			continue
		}
		o.StopTime = 60 * t.StopMinutes(p.Customers[i].stop())
		switch {
		case p.ExtraStopTime != nil:
		case t.ExtraStopMin != nil:
			o.ExtraStopTime = 60 * *t.ExtraStopMin
		default:
			o.ExtraStopTime = o.StopTime
		}
	}
}

// closeWindowsEarly makes up for the way to a window being shorter than the longest route, and so varying
// by more than the stretch. It may start at the depot or at any earlier wait, so the worst length counts.
func (p *Problem) closeWindowsEarly(orders []demand.Order, stretch float64) {
	spread := &p.learned().Spread
	var windows []*demand.Window
	for i := range orders {
		if w := orders[i].Window; w != nil && w.Closes > 0 && !math.IsInf(w.Closes, 1) {
			windows = append(windows, w)
		}
	}
	punctuality := p.punctuality()
	if slices.ContainsFunc(windows, func(w *demand.Window) bool { return w.Closes != windows[0].Closes }) {
		// A route can then be late in several places. They share its pace, so they count as two.
		punctuality = (1 + punctuality) / 2
	}
	shortfall := func(minutes float64) float64 { return spread.Allowed(minutes, punctuality) - stretch*minutes }
	worst := 0.0
	for worst < p.longestRoute() && shortfall(worst+1) > shortfall(worst) {
		worst++
	}
	for _, w := range windows {
		longest := spread.Expected(w.Closes/60, punctuality)
		w.Closes = max(w.Closes-60*shortfall(min(worst, longest)), w.Opens)
	}
}

// deadlineFor corrects a deadline that was found at the stretch of a guess: it returns the earliest, in
// whole minutes, that leaves the same work at its own stretch.
func (p Problem) deadlineFor(found time.Duration) time.Duration {
	if p.Timing == nil {
		return found
	}
	expected := found.Minutes() / p.stretch()
	p.Deadline = time.Duration(max(expected, 1)) * time.Minute
	for p.Deadline.Minutes()/p.stretch() < expected {
		p.Deadline += time.Minute
	}
	return p.Deadline
}

// searchDeadline repeats a search until the deadline that it finds has the stretch that it was found with.
func (p Problem) searchDeadline(search func(prepare.Input) (time.Duration, error)) (time.Duration, error) {
	const mostSearches = 4
	for n := 1; ; n++ {
		found, err := search(p.input())
		asFound := p
		asFound.Deadline = found
		if err != nil || asFound.stretch() == p.stretch() {
			return found, err
		}
		if n == mostSearches {
			return max(found, p.deadlineFor(found)), nil
		}
		p.likelyDeadline = p.deadlineFor(found)
	}
}

// timingWarnings tells where the customers are unlike the timing's records.
func (p *Problem) timingWarnings() []Warning {
	if p.learned() == nil {
		return nil
	}
	return p.learned().Misfits(func(yield func(timing.Stop) bool) {
		for i := range p.Customers {
			if c := &p.Customers[i]; !c.NoCoordinates && c.StopTime == nil && !yield(c.stop()) {
				return
			}
		}
	})
}
