package route

import "slices"

// longestRestart is the most stops for which strips are worth trying as a start.
// Longer routes take many laps, whatever they start from.
const longestRestart = 300

// Finalise polishes a route for cost alone, with so many kicks for each stop. No small
// move turns a single strip into two, so it tries dual strips as a second start, and a
// single strip too if the route is late. Literal strips stay as they are.
func (r *Router) Finalise(route *Route, kicksPerStop float64) {
	if r.in.Literal || len(route.Stops) == 0 {
		return
	}
	starts := [][]int32{slices.Clone(route.Stops)}
	if len(route.Stops) <= longestRestart && r.in.Legs.IsPlanar() {
		outsideIn := slices.SortedFunc(slices.Values(route.Stops), r.in.Outermost)
		starts = append(starts, r.in.Strips(outsideIn, true, nil))
		if !r.in.Fits(&route.Totals) {
			starts = append(starts, r.in.Strips(outsideIn, false, nil))
		}
	}
	for _, stops := range starts {
		trial := Route{stops, route.Totals}
		r.Amend(&trial, nil)
		if r.in.Excess(&r.Totals) <= r.in.Excess(&route.Totals) {
			r.Polish(int(kicksPerStop * float64(len(stops))))
			r.Store(&trial)
		}
		relief := r.in.Excess(&route.Totals) - r.in.Excess(&trial.Totals)
		isShorter := trial.Drive+trial.Back < route.Drive+route.Back-minGain
		if relief > 0 || relief == 0 && isShorter {
			*route = trial
		}
	}
}

// Quickest returns a route through the stops that finishes about as early as it can,
// polished as a late route is.
func (r *Router) Quickest(stops []int32, kicksPerStop float64) Route {
	route := Route{Stops: slices.SortedFunc(slices.Values(stops), r.in.Outermost)}
	if r.in.Literal {
		r.Restrip(&route)
		return route
	}
	r.Reset(lateWeight, 0)
	for _, stop := range route.Stops {
		r.insert(stop, lookback)
	}
	r.Polish(int(kicksPerStop * float64(len(stops))))
	return Route{r.earliest(r.Len, route.Stops[:0]), r.Totals}
}
