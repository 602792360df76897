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
	// overhang is how far a wedge may reach past the band's stops, in ideal widths.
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
	// Every stop at or beyond level is due: this pass must place it.
	level float64
	// columns ends with one at the full turn, which only marks the end.
	columns []column
}

type column struct {
	step
	// ideal is the angle of an ideal district here; 0 far from any due stop.
	ideal float64
	// isStep marks a column that starts at a step of the frontier.
	isStep bool
	queue  queue
}

// queue is the outermost stops of a range of angles, outermost first.
type queue struct {
	stops []int32
	// next is the radius of the first stop left out, or 0 if none is.
	next float64
}

func (c *builder) nextBand() *band {
	b := &band{in: c.in, radials: c.radials, level: math.Inf(-1)}
	var due []int32
	for stop := range c.all {
		rho := c.in.Polar[stop].Rho
		if rho < b.level {
			break
		}
		b.level = max(b.level, rho-bandDepth*float64(c.in.Ideal[stop].Depth))
		due = append(due, stop)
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
		atStep := column{step: l, isStep: true}
		if k > 0 {
			atStep.ideal = b.columns[len(b.columns)-1].ideal
		}
		b.columns = append(b.columns, atStep)
	}
	parallel.For(len(b.columns)-1, func(k int) {
		column := &b.columns[k]
		if column.radius == 0 {
			return
		}
		var fill queueFill
		for stop := range c.between(column.radial, b.columns[k+1].radial) {
			if fill.endsBefore(c.in, &column.queue, stop) {
				column.queue.next = c.in.Polar[stop].Rho
				break
			}
			fill.add(c.in, &column.queue, stop)
		}
	})
	return b
}

// grid returns the places to cut around the due stops, which are in
// clockwise order. They are spaced by the ideal width, or by a vehicle's work
// where that is closer.
func (c *builder) grid(due []int32) (grid []column) {
	phase := 0.0
	for i, stop := range due {
		p := c.in.Polar[stop]
		ideal := min(float64(c.in.Ideal[stop].Width)/p.Rho, widest)
		from, to := max(0, p.Theta-overhang*ideal), min(sector.Turn, p.Theta+overhang*ideal)
		if i > 0 {
			from = max(from, (c.in.Polar[due[i-1]].Theta+p.Theta)/2)
		}
		if i+1 < len(due) {
			to = min(to, (p.Theta+c.in.Polar[due[i+1]].Theta)/2)
		}
		count := float64(c.radials) * max((to-from)/ideal, c.in.Stops[stop].Size)
		for ; phase < count; phase++ {
			cut := c.radialNear(from + (to-from)*phase/count)
			grid = append(grid, column{step: step{radial: cut}, ideal: ideal})
		}
		phase -= count
		if to == p.Theta+overhang*ideal {
			grid = append(grid, column{step: step{radial: c.radialNear(to)}})
			phase = 0
		}
	}
	return grid
}

func (b *band) isDue(q queue) bool {
	return len(q.stops) > 0 && b.in.Polar[q.stops[0]].Rho >= b.level
}

// queueFill adds stops to a queue until it holds more than a vehicle can take.
type queueFill struct{ route.Totals }

// endsBefore reports whether the queue is full, and an arc can pass between it and the stop.
func (f *queueFill) endsBefore(in *route.Instance, q *queue, stop int32) bool {
	if f.Size <= queueSize && in.Fits(&f.Totals) {
		return false
	}
	return in.Polar[q.stops[len(q.stops)-1]].Rho-in.Polar[stop].Rho >= 2*sector.Clearance
}

func (f *queueFill) add(in *route.Instance, q *queue, stop int32) {
	q.stops = append(q.stops, stop)
	f.Join(&in.Stops[stop].Work)
}

// merge joins the queues of two columns side by side, in the space of into.
func merge(in *route.Instance, a, b queue, into []int32) queue {
	q := queue{into[:0], max(a.next, b.next)}
	var fill queueFill
	for len(a.stops)+len(b.stops) > 0 {
		from := &a
		if len(a.stops) == 0 || len(b.stops) > 0 && in.Outermost(b.stops[0], a.stops[0]) < 0 {
			from = &b
		}
		stop := from.stops[0]
		from.stops = from.stops[1:]
		if in.Polar[stop].Rho <= q.next || fill.endsBefore(in, &q, stop) {
			q.next = max(q.next, in.Polar[stop].Rho)
			break
		}
		fill.add(in, &q, stop)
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
