package search

import (
	"cmp"
	"math"
	"slices"
)

// A vehicle is saved only when a whole route's work has gone elsewhere, which no small
// move does. So route elimination adds two prices to the objective. One is on driving time,
// which makes room. The other is on work, highest on the emptiest routes and falling with
// each border away from them, which moves work outward until those routes are empty.

// eliminations records, for each route that was to be emptied, its least Size so far and
// how far the search had got by then.
type eliminations map[int32]struct{ size, since float64 }

// routesToEliminate is how many routes this round should try to empty.
func (s *state) routesToEliminate(routes int) int {
	switch {
	case s.goal != fewestVehicles || s.elapsed >= eliminationShare:
		return 0
	case s.baseline != nil:
		return int(s.surplus() * float64(routes))
	}
	return max(1, int(usableSpare*s.spare()*float64(routes)))
}

// priceElimination prices work on so many of the emptiest routes.
func (s *state) priceElimination(movable []int32, count int, neighbours [][]int32, attempts eliminations) {
	s.time = s.timePrice()
	slices.SortStableFunc(movable, func(a, b int32) int { return cmp.Compare(s.use(a), s.use(b)) })
	isChosen := func(k int32) bool { return s.district[k].work > 0 }
	var chosen []int32
	for _, k := range movable {
		// No two side by side, or each would empty into the other.
		if len(chosen) == count || slices.ContainsFunc(neighbours[k], isChosen) {
			continue
		}
		attempt, isBegun := attempts[k]
		size := s.districts[k].Size
		if !isBegun || size < attempt.size-leastProgress || s.elapsed > attempt.since+patience+retryAfter {
			attempt.size, attempt.since = size, s.elapsed
			attempts[k] = attempt
		}
		if s.elapsed <= attempt.since+patience {
			s.district[k].work = eliminationPrice * s.vehicle
			s.district[k].shape = relaxedShape
			chosen = append(chosen, k)
		}
	}

	// On long routes a stop is so small a part that it takes a steeper slope to move it.
	stopsPerRoute := float64(len(s.in.Stops)) / float64(len(movable))
	slope := min(priceSlope*math.Sqrt(stopsPerRoute), steepestSlope)
	if s.baseline != nil {
		slope += s.reassignmentWeight
	}
	for k, hops := range hopsFrom(chosen, neighbours) {
		s.district[k].work -= slope * s.vehicle * float64(hops)
	}
}
