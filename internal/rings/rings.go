// Package rings cuts a depot's stops into ring-and-radial districts, from the
// outside in.
//
// The land not yet given out is bounded by a frontier, a radius for each angle.
// Each pass takes the outermost band of stops and covers it with wedges. The
// paper's ideal district says where radials may go, and each wedge reaches
// inward until its route is full. A shortest path over the angles picks the
// wedges that cost least for the work that they do.
//
// That is [Cut], for one day's real routes. Where the number of districts is set, or there
// are no routes to follow, a [Pattern] makes rings of equal districts instead.
package rings

import (
	"context"
	"math"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// step is a level stretch of the frontier, which runs on to the next step.
type step struct {
	radial
	radius float64
	// owner is the district outside it, or nobody at the rim.
	owner int
}

const nobody = -1

type builder struct {
	*pool
	radials int
	// frontier ends with a step at the full turn, which only marks the end.
	frontier  []step
	districts []District
}

// Cut returns districts that tile the disc of radius rim and hold every stop. Each fits
// one vehicle, unless its stops are too close for any border to pass between them. It
// tries so many radials across an ideal district, and reports its progress as the share
// of stops placed.
func Cut(
	ctx context.Context, in *route.Instance, rim float64, radials int, progress func(done float64),
) ([]District, error) {
	n := len(in.Stops)
	c := builder{pool: newPool(newIndex(in)), radials: radials}
	c.frontier = []step{{radial{0, 0}, rim, nobody}, {radial{sector.Turn, n}, 0, nobody}}
	for placed := 0; placed < n; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b := c.nextBand()
		placed += c.keep(b, b.cheapestCover())
		progress(float64(placed) / float64(n))
	}
	c.giveOutEmptyLand()
	return c.districts, nil
}

// keep makes districts of the wedges, moves the frontier in, and returns the
// number of stops placed.
func (c *builder) keep(b *band, wedges []wedge) (placed int) {
	filled := make([]District, len(wedges))
	parallel.With(len(wedges), b.newFiller, func(f *filler, i int) {
		filled[i] = f.refill(&wedges[i])
	})
	levelFloors(wedges)
	for i, w := range wedges {
		d := &filled[i]
		d.Shape = b.shape(w, nil)
		for _, stop := range d.Stops {
			c.take(stop)
		}
		placed += len(d.Stops)
		for k := w.from; k < w.to; k++ {
			b.columns[k].radius = w.floor
			b.columns[k].owner = len(c.districts)
		}
		c.districts = append(c.districts, *d)
	}
	c.frontier = c.frontier[:0]
	for k, column := range b.columns {
		if k == 0 || k == len(b.columns)-1 || column.owner != b.columns[k-1].owner {
			c.frontier = append(c.frontier, column.step)
		}
	}
	return placed
}

// levelFloors gives neighbouring wedges one inner arc wherever one will do.
func levelFloors(wedges []wedge) {
	for first := 0; first < len(wedges); {
		lowest, highest := wedges[first].lowest, wedges[first].highest
		floor := wedges[first].floor
		last := first + 1
		for ; last < len(wedges) && wedges[last].from == wedges[last-1].to; last++ {
			w := wedges[last]
			if w.lowest > highest || w.highest < lowest {
				break
			}
			lowest, highest = max(lowest, w.lowest), min(highest, w.highest)
			floor = (lowest + highest) / 2
		}
		for ; first < last; first++ {
			wedges[first].floor = floor
		}
	}
}

// giveOutEmptyLand runs the innermost districts on to the pole, and the ones
// beside an angle with no stop at all across it.
func (c *builder) giveOutEmptyLand() {
	steps := c.frontier[:len(c.frontier)-1]
	for k, l := range steps {
		if l.owner != nobody && l.radius > 0 {
			d := &c.districts[l.owner]
			below := sector.Shape{{From: l.angle, To: c.frontier[k+1].angle, Outer: l.radius}}
			d.Shape, _, _ = sector.Redivide(d.Shape, below, below[0], false, nil, nil)
		}
	}
	moved := map[float64]float64{}
	for k, l := range steps {
		if l.owner == nobody {
			from, to := l.angle, c.frontier[k+1].angle
			middle := (from + to) / 2
			if from == 0 || to == sector.Turn {
				middle = math.Ceil(from/sector.Turn) * sector.Turn
			}
			moved[from], moved[to] = middle, middle
		}
	}
	for _, d := range c.districts {
		for _, edge := range [2]*float64{&d.Shape[0].From, &d.Shape[len(d.Shape)-1].To} {
			if angle, ok := moved[*edge]; ok {
				*edge = angle
			}
		}
	}
}
