package estimate

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

const (
	// boundSlack takes off more than the plane and the sharing among depots can add to a distance.
	boundSlack = 0.995
	// boundRounding keeps a sum that should be whole from costing a vehicle.
	boundRounding = 1e-9
)

// MinVehicles is a lower bound on the fleet of any plan, even one whose routes overlap.
//
// A route drives at least to its farthest stop, and at least the hop to each stop from the
// nearest other place. So it drives at least any blend of the two. For one blend, no fleet
// beats filling vehicles from the outside in while splitting stops freely between them.
//
// That takes the quickest way to a stop to be the direct one. On roads a van may turn round at
// a stop, and drive through a restricted street that has one. So a way through other stops can be
// quicker, and the bound may fail.
func MinVehicles(w *demand.Work) int {
	type job struct{ out, hop, service, demand float64 }
	plane := geo.NewPlane(w.Travel.Depots()[0].At)
	points := make([]geo.XY, len(w.Locations))
	parallel.Each(len(points), func(i int) { points[i] = plane.XY(w.Locations[i].At) })
	tree := nearby.NewTree(points)
	jobs := make([]job, len(points))
	parallel.Each(len(points), func(i int) {
		l, j := &w.Locations[i], &jobs[i]
		nearest, _ := tree.Nearest(i)
		j.out = l.Out * boundSlack
		j.hop = min(l.Out, w.Travel.LeastSeconds(geo.Metres(nearest))) * boundSlack
		// However the orders are shared out, one of them is a vehicle's first.
		opening := math.Inf(1)
		for row := range l.AllOrders() {
			o := &w.Orders[row]
			least := min(o.StopTime, o.ExtraStopTime)
			j.service += least
			j.demand += o.Demand
			opening = min(opening, o.StopTime-least)
		}
		j.service += opening
	})
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(b.out, a.out) })

	bound, vehicle := 1, w.Vehicle.Spec()
	if vehicle.Capacity > 0 {
		demand := 0.0
		for _, j := range jobs {
			demand += j.demand
		}
		bound = max(bound, int(math.Ceil(demand/vehicle.Capacity-boundRounding)))
	}
	for _, blend := range []float64{0, 0.25, 0.5, 0.75, 1} {
		vehicles, secondsLeft := 0, 0.0
		for _, j := range jobs {
			secondsLeft -= j.service + (1-blend)*j.hop
			for secondsLeft < -boundRounding || vehicles == 0 {
				secondsLeft += vehicle.Deadline.Seconds() - blend*j.out
				vehicles++
			}
		}
		bound = max(bound, vehicles)
	}
	return bound
}
