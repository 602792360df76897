package route

import "math"

// Load is what a vehicle carries, in the whole numbers of [Evaluator.Load]: the demand, and then
// the named capacities.
type Load [1 + len(Amounts{})]float64

// Work is the segment of all that stops add up to in any order.
type Work struct {
	// Service is the seconds spent at the stops.
	Service float64
	// A vehicle leaves no earlier than Release, and then waits for Making seconds while its load is made.
	Release, Making float64
	// Size is roughly the share of a vehicle that the stops take up.
	Size float64
	Load Load
}

// Join counts in other work.
func (w *Work) Join(other *Work) {
	w.add(1, other)
	if other.Release > w.Release {
		w.Release = other.Release
	}
}

// add changes the sums by so many times other work. Taking work out so leaves the release as it is,
// which can only be too careful.
func (w *Work) add(times float64, other *Work) {
	w.Service += times * other.Service
	w.Making += times * other.Making
	w.Size += times * other.Size
	// The compiler does not unroll a loop, and every move comes through here.
	w.Load[0] += times * other.Load[0]
	w.Load[1] += times * other.Load[1]
	w.Load[2] += times * other.Load[2]
	w.Load[3] += times * other.Load[3]
}

// Scaled returns so many times the work.
func (w *Work) Scaled(times float64) Work {
	scaled := Work{Release: w.Release}
	scaled.add(times, w)
	return scaled
}

// Span is the segment of time for a string of stops with windows (Vidal, Crainic, Gendreau and Prins,
// 2013). A vehicle that is late for a window carries on as if it had been in time, so one late stop
// counts once.
type Span struct {
	// Seconds is the least that it takes, with waiting, and Late is the least lateness.
	Seconds, Late float64
	// Both hold if it begins from Earliest to Latest.
	Earliest, Latest float64
}

// Departure is the span with no stop, from which a duty starts.
func Departure() Span { return Span{Latest: math.Inf(1)} }

// Then joins a, a drive of so many seconds, and b. It compares, since min and max on floats are slow.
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

func (a Span) hasWindow() bool { return a.Earliest > 0 || !math.IsInf(a.Latest, 1) }
