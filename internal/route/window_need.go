package route

import "sort"

// WindowNeed is [Vehicle.Need] as the windows have it: how many times as fast the work after the first
// arrival would have to go, for a route's stops to be just in time. Lateness alone would not tell a day
// that barely fits from an easy one. It is 0 without windows.
func (in *Instance) WindowNeed(route []int32) float64 {
	if !in.HasWindows() || len(route) == 0 {
		return 0
	}
	own := in.Subset(route)
	order := make([]int32, len(route))
	for i := range order {
		order[i] = int32(i)
	}
	// A route is ordered to be short, not to leave slack. One that is ordered for a tighter day shows the slack.
	const tries, tightening = 4, 0.85
	need := own.speedNeeded(order)
	for range tries {
		order = NewRouter(own.timesScaled(tightening*need, own.LineHaul(order))).Quickest(order, 0).Stops
		less := own.speedNeeded(order)
		if less >= need {
			break
		}
		need = less
	}
	return need
}

// speedNeeded is [Instance.WindowNeed] for the stops in this order.
func (in *Instance) speedNeeded(order []int32) float64 {
	// Beyond the most, it is the order that is at fault. A speed of exactly 1 is among the steps.
	const most, steps = 3, 3 << 8
	speedAt := func(step int) float64 { return most * float64(step+1) / steps }
	return speedAt(sort.Search(steps, func(step int) bool {
		span, leg := Departure(), in.Stops[order[0]].Out
		for i, stop := range order {
			if i > 0 {
				leg = in.Leg(order[i-1], stop) / speedAt(step)
			}
			own := in.Stops[stop].Span()
			own.Seconds /= speedAt(step)
			span = span.Then(leg, own)
		}
		return in.Late(span, 0, in.Stops[order[len(order)-1]].Back) == 0
	}))
}

// timesScaled returns a copy whose windows and deadline are so many times as long after the line haul.
func (in *Instance) timesScaled(factor, lineHaul float64) *Instance {
	scale := func(seconds float64) float64 { return lineHaul + factor*(seconds-lineHaul) }
	scaled := *in
	scaled.deadline = scale(in.deadline)
	scaled.Stops = make([]Stop, len(in.Stops))
	for i, s := range in.Stops {
		if s.Extra != nil {
			s.Extra = new(*s.Extra)
			s.Extra.Span.Earliest = max(scale(s.Extra.Span.Earliest), 0)
			s.Extra.Span.Latest = scale(s.Extra.Span.Latest)
		}
		scaled.Stops[i] = s
	}
	return &scaled
}
