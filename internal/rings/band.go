package rings

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

const (
	// bandDepth is the share of an ideal district's depth that one pass must cover.
	bandDepth = 0.5
	// overhang is how far a wedge may reach past the band's spots, in ideal widths.
	overhang = 1.5
	// widest caps the angle of an ideal district, so that there are places to cut
	// near the pole too.
	widest = sector.Turn / 6
	// queueSize is the work, in vehicles, that a queue holds. Sizes are only
	// estimates, so it is well over one.
	queueSize = 3
)

// band is the land that one pass works on, in columns between the radials at
// which it may be cut.
type band struct {
	in *route.Instance
	// radials is the number of places to cut across one ideal district.
	radials int
	// Every spot at or beyond level is due: this pass must place it.
	level float64
	// columns ends with one at the full turn, which only marks the end.
	columns []column
}

type column struct {
	ledge
	// ideal is the angle of an ideal district here; 0 far from any due spot.
	ideal float64
	// isStep marks a column that starts at a step of the frontier.
	isStep bool
	queue  queue
}

// queue is the outermost spots of a range of angles, outermost first.
type queue struct {
	spots []int32
	// next is the radius of the first spot left out, or 0 if none is.
	next float64
}

func (c *cutter) nextBand() *band {
	b := &band{in: c.in, radials: c.radials, level: math.Inf(-1)}
	var due []int32
	for spot := range c.all {
		rho := c.in.Polar[spot].Rho
		if rho < b.level {
			break
		}
		b.level = max(b.level, rho-bandDepth*float64(c.in.Ideal[spot].Depth))
		due = append(due, spot)
	}
	slices.SortFunc(due, func(a, b int32) int { return cmp.Compare(c.place[a], c.place[b]) })

	grid := c.grid(due)
	for k, l := range c.frontier {
		for ; len(grid) > 0 && grid[0].angle <= l.angle; grid = grid[1:] {
			g := grid[0]
			if k > 0 && g.angle > b.columns[len(b.columns)-1].angle && g.angle < l.angle {
				g.radius, g.owner = c.frontier[k-1].radius, c.frontier[k-1].owner
				b.columns = append(b.columns, g)
			}
		}
		step := column{ledge: l, isStep: true}
		if k > 0 {
			step.ideal = b.columns[len(b.columns)-1].ideal
		}
		b.columns = append(b.columns, step)
	}
	parallel.For(len(b.columns)-1, func(k int) {
		column := &b.columns[k]
		if column.radius == 0 {
			return
		}
		var fill queueFill
		for spot := range c.between(column.radial, b.columns[k+1].radial) {
			if !fill.add(c.in, &column.queue, spot) {
				break
			}
		}
	})
	return b
}

// grid returns the places to cut around the due spots, which are in
// clockwise order. They are spaced by the ideal width, or by a vehicle's work
// where that is closer.
func (c *cutter) grid(due []int32) (grid []column) {
	phase := 0.0
	for i, spot := range due {
		p := c.in.Polar[spot]
		ideal := min(float64(c.in.Ideal[spot].Width)/p.Rho, widest)
		from, to := max(0, p.Theta-overhang*ideal), min(sector.Turn, p.Theta+overhang*ideal)
		if i > 0 {
			from = max(from, (c.in.Polar[due[i-1]].Theta+p.Theta)/2)
		}
		if i+1 < len(due) {
			to = min(to, (p.Theta+c.in.Polar[due[i+1]].Theta)/2)
		}
		count := float64(c.radials) * max((to-from)/ideal, c.in.Spots[spot].Size)
		for ; phase < count; phase++ {
			grid = append(grid, column{ledge: ledge{radial: c.radialNear(from + (to-from)*phase/count)}, ideal: ideal})
		}
		phase -= count
		if to == p.Theta+overhang*ideal {
			grid, phase = append(grid, column{ledge: ledge{radial: c.radialNear(to)}}), 0
		}
	}
	return grid
}

func (b *band) isDue(q queue) bool {
	return len(q.spots) > 0 && b.in.Polar[q.spots[0]].Rho >= b.level
}

// queueFill adds spots to a queue until it holds more than a vehicle can take.
type queueFill struct{ route.Sums }

// add reports whether the queue wants more. It ends only where an arc can pass.
func (f *queueFill) add(in *route.Instance, q *queue, spot int32) bool {
	if f.Size > queueSize || !in.Fits(&f.Sums) {
		if rho := in.Polar[spot].Rho; in.Polar[q.spots[len(q.spots)-1]].Rho-rho >= 2*sector.Clearance {
			q.next = rho
			return false
		}
	}
	q.spots = append(q.spots, spot)
	f.Add(&in.Spots[spot])
	return true
}

// merge joins the queues of two columns side by side, in the space of into.
func merge(in *route.Instance, a, b queue, into []int32) queue {
	q := queue{into[:0], max(a.next, b.next)}
	var fill queueFill
	for len(a.spots)+len(b.spots) > 0 {
		from := &a
		if len(a.spots) == 0 || len(b.spots) > 0 && in.Outermost(b.spots[0], a.spots[0]) < 0 {
			from = &b
		}
		spot := from.spots[0]
		if from.spots = from.spots[1:]; in.Polar[spot].Rho <= q.next || !fill.add(in, &q, spot) {
			break
		}
	}
	return q
}

// shape appends the land of a wedge.
func (b *band) shape(w wedge, shape sector.Shape) sector.Shape {
	for k := w.from; k < w.to; k++ {
		c := b.columns[k]
		shape, _ = shape.Extend(sector.Slab{From: c.angle, To: b.columns[k+1].angle, Inner: w.floor, Outer: c.radius})
	}
	return shape
}
