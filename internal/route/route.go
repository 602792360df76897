package route

import "time"

// Duration turns the seconds that routes count into a time.
func Duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }

// Route is one vehicle's tour on one day.
type Route struct {
	// Stops index [Instance.Stops], in the order of driving.
	Stops []int32
	Totals
}

// Totals is what a route adds up to, and all that a [Vehicle] needs to judge it.
type Totals struct {
	// Drive runs from the depot to the last stop, and Back from there home.
	Drive, Back float64
	// Release is when the vehicle may leave. The others are sums over the stops.
	Service, Load, Release, Size float64
}

// Add counts in a stop, apart from the driving.
func (t *Totals) Add(s *Stop) {
	t.Service += s.Service
	t.Load += s.Load
	t.Size += s.Size
	if s.Release > t.Release {
		t.Release = s.Release
	}
}

// Finish is when the last delivery ends: the left side of Equation 6.
func (t *Totals) Finish() float64 { return t.Release + t.Drive + t.Service }

// Alone returns the totals of a route that serves only this stop.
func (s *Stop) Alone() *Totals {
	t := &Totals{Drive: s.Out, Back: s.Back}
	t.Add(s)
	return t
}

// Total adds up a route through the stops.
func (in *Instance) Total(stops []int32) (t Totals) {
	for i, s := range stops {
		t.Add(&in.Stops[s])
		if i == 0 {
			t.Drive = in.Stops[s].Out
		} else {
			t.Drive += in.Leg(stops[i-1], s)
		}
		t.Back = in.Stops[s].Back
	}
	return t
}

// Update brings a route's totals up to date with its stops. It keeps its place in the
// queue at the production line.
func (in *Instance) Update(r *Route) {
	release := in.QueuedRelease(&r.Totals)
	r.Totals = in.Total(r.Stops)
	r.Release = max(r.Release, release)
}
