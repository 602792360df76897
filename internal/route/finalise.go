package route

import "slices"

// longestRestart is the most stops for which strips are worth trying as a start.
// Longer routes take many laps, whatever they start from.
const longestRestart = 300

// Finalise polishes a route for cost alone, with so many kicks for each stop. No small
// move turns a single strip into two, so it tries dual strips as a second start, and a
// single strip too if the route is late.
func (r *Router) Finalise(d *Duty, kicksPerStop float64) {
	if len(d.Stops) == 0 {
		return
	}
	starts := [][]int32{slices.Clone(d.Stops)}
	if len(d.Stops) <= longestRestart && r.in.Legs.IsPlanar() {
		outsideIn := slices.SortedFunc(slices.Values(d.Stops), r.in.Outermost)
		starts = append(starts, r.in.Strips(outsideIn, true, nil))
		if !r.in.Fits(&d.Totals) {
			starts = append(starts, r.in.Strips(outsideIn, false, nil))
		}
	}
	for _, stops := range starts {
		trial := Duty{stops, d.Totals}
		r.Amend(&trial, nil)
		if r.in.Excess(&r.Totals) <= r.in.Excess(&d.Totals) {
			r.Polish(int(kicksPerStop * float64(len(stops))))
			r.Store(&trial)
		}
		relief := r.in.Excess(&d.Totals) - r.in.Excess(&trial.Totals)
		isShorter := trial.Drive+trial.Back < d.Drive+d.Back-minGain
		if relief > 0 || relief == 0 && isShorter {
			*d = trial
		}
	}
}

// Quickest returns a route through the stops that finishes about as early as it can,
// polished as a late route is.
func (r *Router) Quickest(stops []int32, kicksPerStop float64) Duty {
	d := Duty{Stops: slices.SortedFunc(slices.Values(stops), r.in.Outermost)}
	r.Reset(AnyType, lateWeight, 0)
	for _, stop := range d.Stops {
		r.insert(stop, lookback)
	}
	r.Polish(int(kicksPerStop * float64(len(stops))))
	return Duty{r.earliest(r.Len, d.Stops[:0]), r.Totals}
}
