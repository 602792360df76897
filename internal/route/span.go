package route

import "math"

// Span sums up a string of stops with windows, so that two strings join in constant time
// (Vidal, Crainic, Gendreau and Prins, 2013). A vehicle that is late for a window carries on
// as if it had been in time, so one late stop counts once.
type Span struct {
	// Seconds is the least that it takes, with waiting, and Late is the least lateness.
	Seconds, Late float64
	// Both hold if it begins from Earliest to Latest.
	Earliest, Latest float64
}

// Departure is the span with no stop, from which a route starts.
func Departure() Span { return Span{Latest: math.Inf(1)} }

// Then returns the span of a, a drive, and b. It compares, since min and max on floats are slow.
func (a Span) Then(drive float64, b Span) Span {
	offset := a.Seconds - a.Late + drive
	a.Seconds += drive + b.Seconds
	a.Late += b.Late
	earliest, latest := b.Earliest-offset, b.Latest-offset
	switch {
	case earliest > a.Latest:
		a.Seconds += earliest - a.Latest
		a.Earliest = a.Latest
	case latest < a.Earliest:
		a.Late += a.Earliest - latest
		a.Latest = a.Earliest
	default:
		if earliest > a.Earliest {
			a.Earliest = earliest
		}
		if latest < a.Latest {
			a.Latest = latest
		}
	}
	return a
}

// Cause is a limit on time that a route misses.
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
func (v *Vehicle) Miss(s *Stop) (Cause, float64) {
	alone, span := s.Alone(), s.Span()
	if finish := max(alone.Finish(), span.Earliest+s.Service); finish > v.deadline {
		return PastDeadline, finish
	}
	switch {
	case s.Out > span.Latest:
		return PastWindow, s.Out
	case alone.away() > v.shift:
		return PastShift, alone.away()
	}
	return InTime, 0
}

// onTime, in seconds, is above the rounding in a span, so that a window can be met exactly.
const onTime = 1e-6

// Late is [Totals.Late] for a route with this span from the depot to its last stop.
func (v *Vehicle) Late(route Span, release, back float64) float64 {
	late, start := route.Late, route.Earliest
	if release > route.Latest {
		late += release - route.Latest
		start = route.Latest
	} else if release > start {
		start = release
	}
	if over := start + route.Seconds - route.Late - v.deadline; over > 0 {
		late += over
	}
	if over := route.Seconds + back - v.shift; over > 0 {
		late += over
	}
	if late < onTime {
		return 0
	}
	return late
}

// Lead is how long before the deadline a route with this span must leave.
func (v *Vehicle) Lead(route Span) float64 { return max(route.Seconds, v.deadline-route.Latest) }

// NodeSpans is a node's own span, and those of its list up to it and from it on.
type NodeSpans struct{ Own, head, tail Span }

// Time brings a list's lateness up to date, and readies it for [Nodes.LateWith].
func (ns *Nodes) Time(v *Vehicle, l *List) {
	head := Departure()
	for n := l.First; n != Depot; n = ns.At[n].Next {
		head = head.Then(ns.At[n].Leg, ns.Spans[n].Own)
		ns.Spans[n].head = head
	}
	l.Late = v.Late(head, l.Release, l.Back)

	tail, leg := Departure(), 0.0
	for n := l.Last; n != Depot; n = ns.At[n].Prev {
		tail = ns.Spans[n].Own.Then(leg, tail)
		ns.Spans[n].tail = tail
		leg = ns.At[n].Leg
	}
}

// LateWith is the [Totals.Late] that a timed list would have after a confirmed insertion of
// node n, which stands for the stop.
func (ns *Nodes) LateWith(v *Vehicle, l *List, n, after int32, stop *Stop, i Insertion) float64 {
	span := Departure()
	if after != Depot {
		span = ns.Spans[after].head
	}
	span = span.Then(i.In, ns.Spans[n].Own)
	if next := ns.After(l, after); next != Depot {
		span = span.Then(i.Out, ns.Spans[next].tail)
	}
	return v.Late(span, max(l.Release, stop.Release), l.Back+i.Back)
}
