package route

import (
	"cmp"
	"math"
	"slices"
)

// Outermost orders stops from the outside in.
func (in *Instance) Outermost(a, b int32) int {
	switch rhoA, rhoB := in.Polar[a].Rho, in.Polar[b].Rho; {
	case rhoA > rhoB:
		return -1
	case rhoA < rhoB:
		return 1
	}
	return int(a - b)
}

// IsDual reports whether the paper gives dual strips to a district of these
// stops, going by the one nearest its centre.
func (in *Instance) IsDual(stops []int32) bool {
	e := in.Extent(stops)
	centre := slices.MinFunc(stops, func(a, b int32) int {
		off := func(s int32) float64 { return math.Abs(in.Polar[s].Rho - (e.Inner+e.Outer)/2) }
		return cmp.Or(cmp.Compare(off(a), off(b)), cmp.Compare(a, b))
	})
	return in.Ideal[centre].Dual
}

// Strips appends the paper's route through stops, which are ordered by
// [Instance.Outermost]. A single strip runs outward (Figure 2). Dual strips
// halve the width, and run out along one half and back along the other (Figure 1).
func (in *Instance) Strips(stops []int32, dual bool, route []int32) []int32 {
	divide := math.Inf(1)
	if dual {
		e := in.Extent(stops)
		divide = (e.From + e.To) / 2
	}
	for _, s := range slices.Backward(stops) {
		if in.Polar[s].Theta <= divide {
			route = append(route, s)
		}
	}
	for _, s := range stops {
		if in.Polar[s].Theta > divide {
			route = append(route, s)
		}
	}
	return route
}

// restrip puts the route at hand in the order of the paper's literal strips.
func (r *Router) restrip() {
	r.saved = r.earliest(r.Len, r.saved[:0])
	slices.SortFunc(r.saved, r.in.Outermost)
	r.Reset(r.Type, 0, r.Release)
	r.trial = r.in.Strips(r.saved, r.in.IsDual(r.saved), r.trial[:0])
	for _, stop := range r.trial {
		r.Append(stop, false)
	}
	r.Steps += 40 * len(r.trial)
}

// DrivesDual reports whether a route is one of dual strips. A polished route is named
// for what it does: dual if it comes back to the inner half of its district for its last
// stop. One of two stops is too short to tell.
func (in *Instance) DrivesDual(stops []int32) bool {
	if in.spec.IsLiteral || len(stops) <= 2 {
		return in.IsDual(stops)
	}
	e := in.Extent(stops)
	return in.Polar[stops[len(stops)-1]].Rho < (e.Inner+e.Outer)/2
}
