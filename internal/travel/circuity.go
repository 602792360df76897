package travel

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
)

// Circuity compares nearest-neighbour paths through the places. Side streets are slower
// than the line haul, and dead ends are driven twice.
func (t *onRoads) Circuity(places []int32, points []geo.XY) (inTime, inLength float64) {
	straight, _ := greedyPath(len(points), func(a, b int, _ float64) float64 {
		return math.Hypot(points[a].X-points[b].X, points[a].Y-points[b].Y)
	})
	if straight == 0 {
		return 1, 1
	}
	seconds, order := greedyPath(len(places), func(a, b int, limit float64) float64 {
		return t.secondsUpTo(places[a], places[b], limit)
	})
	var driven geo.Metres
	for i := 1; i < len(order); i++ {
		driven += t.Metres(places[order[i-1]], places[order[i]])
	}
	return seconds / t.pace.SecondsPerMetre() / straight, float64(driven) / t.pace.Detour / straight
}

// greedyPath is a path through n places that always goes on to the nearest left.
// A distance over the limit may be +Inf, since a far one on roads is slow to find.
func greedyPath(n int, distance func(a, b int, limit float64) float64) (length float64, order []int) {
	order = make([]int, n)
	for i := range order {
		order[i] = i
	}
	for left := order; len(left) > 1; left = left[1:] {
		next, least := 1, math.Inf(1)
		for i := 1; i < len(left); i++ {
			if d := distance(left[0], left[i], least); d < least {
				next, least = i, d
			}
		}
		left[1], left[next] = left[next], left[1]
		length += least
	}
	return length, order
}
