package route

import "slices"

// Care is how hard Fill tries to make room for one more stop.
type Care int

// Polishing is several times the work of only inserting.
const (
	Inserted Care = iota
	Polished
)

// lookback is how many of the latest stops an insertion looks at when stops
// come in order of radius. It keeps filling a route linear in its length.
const lookback = 64

// Fill makes a duty of as many of the first candidates as fit, in the space of stops.
// The candidates are ordered by [Instance.Outermost], and the route may end after count
// of them only if mayEnd(count). It is empty if no such count fits.
func (r *Router) Fill(candidates []int32, mayEnd func(count int) bool, care Care, stops []int32) Duty {
	if r.in.spec.IsLiteral {
		return r.fillStrips(candidates, mayEnd, stops)
	}
	ideal := &r.in.Ideal[candidates[0]]
	r.Reset(ideal.Type, float64(ideal.G), 0)
	stops = stops[:0]
	// unsaved counts the first candidates that are known to fit in the present order.
	var unsaved int32
	save := func() {
		if unsaved > 0 {
			stops = r.earliest(unsaved, stops[:0])
			unsaved = 0
		}
	}
	for i, stop := range candidates {
		r.insert(stop, lookback)
		if care == Polished && !r.in.Fits(&r.Totals) && !r.in.IsOverloaded(&r.Totals, 0) {
			save()
			r.Polish(0)
		}
		if !r.in.Fits(&r.Totals) {
			break
		}
		if mayEnd(i + 1) {
			unsaved = r.Len
		}
	}
	save()
	return Duty{stops, r.in.Total(AnyType, stops)}
}

// fillStrips bisects for the longest literal route that fits.
func (r *Router) fillStrips(candidates []int32, mayEnd func(count int) bool, stops []int32) Duty {
	strips := func(count int) Duty {
		stops = r.in.Strips(candidates[:count], r.in.IsDual(candidates[:count]), stops[:0])
		r.Steps += 10 * count
		return Duty{stops, r.in.Total(AnyType, stops)}
	}
	count, tooMany := 0, len(candidates)+1
	for count+1 < tooMany {
		middle := (count + tooMany) / 2
		trial := strips(middle)
		if r.in.Fits(&trial.Totals) {
			count = middle
		} else {
			tooMany = middle
		}
	}
	for ; count > 0; count-- {
		if !mayEnd(count) {
			continue
		}
		trial := strips(count)
		if r.in.Fits(&trial.Totals) {
			return trial
		}
	}
	return Duty{Stops: stops[:0]}
}

// Split divides stops among as many vehicles as they need, wave by wave and from the outside in. The first
// vehicles of all waves come before the others.
func (r *Router) Split(stops []int32) []Duty {
	var firsts, others []Duty
	for _, wave := range r.in.Waves(stops) {
		for left := slices.SortedFunc(slices.Values(wave), r.in.Outermost); len(left) > 0; {
			filled := r.Fill(left, func(int) bool { return true }, Polished, nil)
			if len(left) == len(wave) {
				firsts = append(firsts, filled)
			} else {
				others = append(others, filled)
			}
			left = left[len(filled.Stops):]
		}
	}
	return append(firsts, others...)
}
