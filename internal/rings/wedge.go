package rings

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
)

const (
	// squattest is the width over the depth past which wider wedges are not tried.
	squattest = 1.5
	// overfullPrice, in vehicles, keeps a wedge that no one vehicle can serve for
	// when nothing else covers its spots.
	overfullPrice = 100
)

// wedge is a candidate district: the columns from and up to to, down to floor.
type wedge struct {
	from, to int
	// The floor may lie anywhere from lowest to highest and hold the same spots.
	floor, lowest, highest float64
	// cost includes the price of its flaws, and worth is the sum of its spots' prices.
	cost, worth float64
}

// filler fills wedges of a band. It is scratch space for one goroutine.
type filler struct {
	*band
	router *route.Router

	// The wedge at hand.
	wedge
	queue queue
	// ceiling is the lowest point of the frontier over it.
	ceiling float64

	spare, stops []int32
	shape        sector.Shape
}

func (b *band) newFiller() *filler { return &filler{band: b, router: route.NewRouter(b.in)} }

func (f *filler) begin(from int) {
	f.wedge, f.queue, f.ceiling = wedge{from: from, to: from}, queue{spots: f.queue.spots[:0]}, math.Inf(1)
}

func (f *filler) widen() {
	c := &f.columns[f.to]
	f.queue, f.spare = merge(f.in, f.queue, c.queue, f.spare), f.queue.spots
	f.ceiling = min(f.ceiling, c.radius)
	f.to++
}

// room returns the radii between which an arc leaves count spots outside it and
// the wedge in one piece.
func (f *filler) room(count int) (below, above float64) {
	below = f.queue.next
	if count < len(f.queue.spots) {
		below = f.in.Polar[f.queue.spots[count]].Rho
	}
	return below, min(f.ceiling, f.in.Polar[f.queue.spots[count-1]].Rho)
}

func (f *filler) mayEnd(count int) bool {
	below, above := f.room(count)
	return above-below >= 2*sector.Clearance
}

// settle puts the floor under the stops, and prices the wedge.
func (f *filler) settle(sums *route.Sums) {
	below, above := f.room(len(f.stops))
	if f.floor, f.lowest, f.highest = 0, 0, 0; below > 0 {
		// Empty land further in is left to the districts there, which are wider.
		width := (f.columns[f.to].angle - f.columns[f.from].angle) * above
		margin := max(sector.Clearance, min(above-below, width)/5)
		f.lowest, f.highest = min(above-margin, max(below+margin, above-width)), above-margin
		f.floor = (f.lowest + f.highest) / 2
	}
	f.shape = f.band.shape(f.wedge, f.shape[:0])
	f.cost, f.worth = f.in.Cost(sums)*(1+f.in.Flaws(f.shape, f.stops)), 0
	if !f.in.Fits(sums) {
		f.cost *= overfullPrice
	}
	for _, spot := range f.stops {
		f.worth += float64(f.in.Ideal[spot].Price)
	}
}

// fill routes as much of the queue as fits, and reports whether any does. One
// column must always have a wedge, so it takes the fewest spots that it can.
func (f *filler) fill(care route.Care) bool {
	f.stops = f.router.Fill(f.queue.spots, f.mayEnd, care, f.stops)
	if len(f.stops) == 0 && f.to == f.from+1 {
		count := 1
		for count < len(f.queue.spots) && !f.mayEnd(count) {
			count++
		}
		f.stops = f.in.Strips(f.queue.spots[:count], false, f.stops)
		f.router.Sums = f.in.Sum(f.stops)
	}
	return len(f.stops) > 0
}

// candidates prices the wedges that start at a column.
func (f *filler) candidates(from int) (wedges []wedge) {
	f.begin(from)
	var (
		sums route.Sums
		// The route still stands while these spots lead the queue.
		routed []int32
		isFull bool
	)
	for last := len(f.columns) - 1; f.to < last && f.columns[f.to].radius > 0; {
		f.widen()
		if !f.isDue(f.queue) {
			if f.columns[f.to].ideal == 0 && f.to > from+1 {
				break
			}
			continue
		}
		if !f.isWorthPricing() {
			continue
		}
		ahead := f.queue.spots[:min(len(f.queue.spots), len(f.stops)+1)]
		if routed == nil || !f.in.Fits(&sums) || !slices.Equal(routed, ahead) || !f.mayEnd(len(f.stops)) {
			if !f.fill(route.Inserted) {
				break
			}
			sums, isFull = f.router.Sums, len(f.stops) < len(f.queue.spots)
			routed = append(routed[:0], f.queue.spots[:min(len(f.queue.spots), len(f.stops)+1)]...)
		}
		f.settle(&sums)
		wedges = append(wedges, f.wedge)

		far := f.in.Polar[f.queue.spots[0]].Rho
		width := (f.columns[f.to].angle - f.columns[from].angle) * far
		if isFull && width > squattest*(far-f.lowest) && f.to-from > f.radials {
			break
		}
	}
	return wedges
}

// isWorthPricing passes over wedges far narrower than the ideal, and over ever
// more of those that are far wider. Wedges that end at a step save a corner.
func (f *filler) isWorthPricing() bool {
	columns := f.to - f.from
	if columns == 1 || f.columns[f.to].isStep {
		return true
	}
	stride := 1
	for 2*stride*f.radials < columns {
		stride *= 2
	}
	return 2*columns >= f.radials && f.to%stride == 0
}

// refill makes the district of a chosen wedge. Polishing nearly always fits
// more, and the floor moves to match; otherwise the route stays as it was priced.
func (f *filler) refill(w *wedge) route.District {
	for f.begin(w.from); f.to < w.to; {
		f.widen()
	}
	if !f.fill(route.Polished) || f.holdsLess(w) {
		f.fill(route.Inserted)
	}
	sums := f.router.Sums
	f.settle(&sums)
	*w = f.wedge
	return route.District{Stops: slices.Clone(f.stops), Sums: sums}
}

func (f *filler) holdsLess(w *wedge) bool {
	below, _ := f.room(len(f.stops))
	return below > w.highest
}
