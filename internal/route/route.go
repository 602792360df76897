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
	// Late is the seconds by which the route is late once its windows count. It depends on the
	// order of the stops, so sums leave it as it is. At 0 they are a test that a route must pass.
	Late  float64
	Type  Type
	Loads Loads
}

// Add counts in a stop, apart from the driving.
func (t *Totals) Add(s *Stop) {
	t.Service += s.Service
	t.Load += s.Load
	t.Size += s.Size
	if s.Release > t.Release {
		t.Release = s.Release
	}
	if s.Extra != nil {
		t.Loads = t.Loads.Plus(1, s.Extra.Loads)
	}
}

// Finish is when the last delivery ends: the left side of Equation 6.
func (t *Totals) Finish() float64 { return t.Release + t.Drive + t.Service }

// away is the time from leaving the depot to being back, if there is no waiting.
func (t *Totals) away() float64 { return t.Drive + t.Service + t.Back }

// Alone returns the sums of a route that serves only this stop.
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
	if in.HasWindows() {
		t.Late = in.Late(in.span(stops), t.Release, t.Back)
	}
	return t
}

func (in *Instance) span(stops []int32) Span {
	span := Departure()
	for i, s := range stops {
		drive := in.Stops[s].Out
		if i > 0 {
			drive = in.Leg(stops[i-1], s)
		}
		span = span.Then(drive, in.Stops[s].Span())
	}
	return span
}

// Update brings a route's totals up to date with its stops. It keeps its type, and its place
// in the queue at the production line.
func (in *Instance) Update(r *Route) {
	release, vehicle := in.QueuedRelease(&r.Totals), r.Type
	r.Totals = in.Total(r.Stops)
	r.Release = max(r.Release, release)
	r.Type = vehicle
}
