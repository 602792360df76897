package route

import (
	"math"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Duration turns the seconds that duties count into a time.
func Duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }

// Stop is what a vehicle visits on one day: one customer, or several at one location.
type Stop struct {
	travel.Point
	Work
	// Window is nil unless a customer there has one. It never changes.
	Window *Span
}

// Span is the stop's time and its window.
func (s *Stop) Span() Span {
	if s.Window == nil {
		return Span{Seconds: s.Service, Latest: math.Inf(1)}
	}
	return *s.Window
}

// Alone returns the sums of a duty that serves only this stop.
func (s *Stop) Alone() *Totals { return &Totals{Work: s.Work, Drive: s.Out, Back: s.Back} }

// Duty is one vehicle's day.
type Duty struct {
	// Stops index [Instance.Stops], in the order of driving.
	Stops []int32
	Totals
}

// Totals is what a duty adds up to, and all that the [Evaluator] needs to judge it.
type Totals struct {
	Work
	// Drive runs from the depot to the last stop, and Back from there home.
	Drive, Back geo.Metres
	// Late is the seconds by which the duty is late once its windows count. It depends on the
	// order of the stops, so sums leave it as it is. At 0 they are a test that a duty must pass.
	Late float64
	Type Type
	// Depot is the place of its depot in [Instance.Depots], if there are any.
	Depot int32
}

// Total adds up a duty through the stops, on a type of vehicle.
func (in *Instance) Total(vehicle Type, stops []int32) Totals {
	t, span := Totals{Type: vehicle, Depot: in.depot}, Departure()
	for i, stop := range stops {
		s := &in.Stops[stop]
		leg := s.Out
		if i > 0 {
			leg = in.Leg(stops[i-1], stop)
		}
		t.Join(&s.Work)
		t.Drive += leg
		t.Back = s.Back
		if in.spec.HasWindows {
			span = span.Then(in.Seconds(vehicle, leg), s.Span())
		}
	}
	if in.spec.HasWindows {
		t.Late = in.Late(vehicle, span, t.Release, t.Back)
	}
	return t
}

// Update brings a duty's totals up to date with its stops. It keeps its type, and its place
// in the queue at the production line.
func (in *Instance) Update(d *Duty) {
	release := in.QueuedRelease(&d.Totals)
	d.Totals = in.From(d.Depot).Total(d.Type, d.Stops)
	d.Release = max(d.Release, release)
}
