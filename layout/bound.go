package layout

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// boundSlack takes off more than the plane and the sharing of spots among depots
// can add to a distance.
const boundSlack = 0.995

// minVehicles is a lower bound on the fleet of any plan, even one whose routes
// overlap.
//
// A route drives at least to its farthest stop, and at least the hop to each stop
// from the nearest other place. So it drives at least any blend of the two. For
// one blend, no fleet beats filling vehicles from the outside in while splitting
// stops freely between them.
func (p *planner) minVehicles() int {
	type job struct{ out, hop, service float64 }
	jobs, at := make([]job, len(p.spots)), make([]geo.XY, len(p.spots))
	parallel.Each(len(at), func(i int) { at[i] = p.shares.plane.XY(p.spots[i].at) })
	tree := nearby.NewTree(at)
	parallel.Each(len(at), func(i int) {
		nearest, _ := tree.Nearest(i)
		out := p.out[p.spots[i].place]
		if jobs[i].out = out * boundSlack; p.Roads == nil {
			jobs[i].hop = min(out, nearest*p.pace()) * boundSlack
		}
	})
	load := 0.0
	for i := range p.spots {
		// However the rows are shared out, one of them is a vehicle's first.
		opening := math.Inf(1)
		p.spots[i].eachRow(func(row int32, _ bool) {
			least := min(p.stopTime(row, true), p.stopTime(row, false))
			jobs[i].service, load = jobs[i].service+least, load+p.Customers[row].Demand
			opening = min(opening, p.stopTime(row, true)-least)
		})
		jobs[i].service += opening
	}
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(b.out, a.out) })

	const rounding = 1e-9
	bound := 1
	if p.Capacity > 0 {
		bound = max(bound, int(math.Ceil(load/p.Capacity-rounding)))
	}
	for _, blend := range []float64{0, 0.25, 0.5, 0.75, 1} {
		vehicles, left := 0, 0.0
		for _, j := range jobs {
			for left -= j.service + (1-blend)*j.hop; left < -rounding || vehicles == 0; vehicles++ {
				left += p.deadline - blend*j.out
			}
		}
		bound = max(bound, vehicles)
	}
	return bound
}
