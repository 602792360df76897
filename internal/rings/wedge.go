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
	// when nothing else covers its stops.
	overfullPrice = 100
)

// wedge is a candidate district: the columns from and up to to, down to floor.
type wedge struct {
	from, to int
	// The floor may lie anywhere from lowest to highest and hold the same stops.
	floor, lowest, highest float64
	// cost includes its shape penalty, and worth is the sum of its stops' prices.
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
	route   route.Duty
	shape   sector.Shape

	// spare is the space of the queue before.
	spare []int32
}

func (b *band) newFiller() *filler { return &filler{band: b, router: route.NewRouter(b.in)} }

func (f *filler) begin(from int) {
	f.wedge = wedge{from: from, to: from}
	f.queue = queue{stops: f.queue.stops[:0]}
	f.ceiling = math.Inf(1)
}

func (f *filler) widen() {
	c := &f.columns[f.to]
	merged := merge(f.in, f.queue, c.queue, f.spare)
	f.spare = f.queue.stops
	f.queue = merged
	f.ceiling = min(f.ceiling, c.radius)
	f.to++
}

// room returns the radii between which an arc leaves count stops outside it and
// the wedge in one piece.
func (f *filler) room(count int) (below, above float64) {
	below = f.queue.next
	if count < len(f.queue.stops) {
		below = f.in.Polar[f.queue.stops[count]].Rho
	}
	return below, min(f.ceiling, f.in.Polar[f.queue.stops[count-1]].Rho)
}

func (f *filler) mayEnd(count int) bool {
	below, above := f.room(count)
	return above-below >= 2*sector.Clearance
}

// settle puts the floor under the route's stops, and prices the wedge.
func (f *filler) settle() {
	below, above := f.room(len(f.route.Stops))
	f.lowest, f.highest = 0, 0
	if below > 0 {
		// Empty land further in is left to the districts there, which are wider.
		width := (f.columns[f.to].angle - f.columns[f.from].angle) * above
		margin := max(sector.Clearance, min(above-below, width)/5)
		f.highest = above - margin
		f.lowest = min(f.highest, max(below+margin, above-width))
	}
	f.floor = (f.lowest + f.highest) / 2
	f.shape = f.band.shape(f.wedge, f.shape[:0])
	f.cost = f.in.Cost(&f.route.Totals) * (1 + ShapePenalty(f.in, f.shape, f.route.Stops))
	if !f.in.Fits(&f.route.Totals) {
		f.cost *= overfullPrice
	}
	f.worth = 0
	for _, stop := range f.route.Stops {
		f.worth += float64(f.in.Ideal[stop].Price)
	}
}

// fill routes as much of the queue as fits, which may be nothing. One column must always
// have a wedge, so it then takes the fewest stops that it can.
func (f *filler) fill(care route.Care) {
	f.route = f.router.Fill(f.queue.stops, f.mayEnd, care, f.route.Stops)
	if len(f.route.Stops) > 0 || f.to > f.from+1 {
		return
	}
	count := 1
	for count < len(f.queue.stops) && !f.mayEnd(count) {
		count++
	}
	f.route.Stops = f.in.Strips(f.queue.stops[:count], false, f.route.Stops)
	f.route.Totals = f.in.Total(route.AnyType, f.route.Stops)
}

// head is the stops of the queue that decide the route: its own, and one more.
func (f *filler) head() []int32 { return f.queue.stops[:min(len(f.queue.stops), len(f.route.Stops)+1)] }

// candidates prices the wedges that start at a column.
func (f *filler) candidates(from int) (wedges []wedge) {
	f.begin(from)
	var (
		// The route still stands while the head of the queue is this.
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
		stands := slices.Equal(routed, f.head()) && f.in.Fits(&f.route.Totals) && f.mayEnd(len(f.route.Stops))
		if !stands {
			f.fill(route.Inserted)
			if len(f.route.Stops) == 0 {
				break
			}
			isFull = len(f.route.Stops) < len(f.queue.stops)
			routed = append(routed[:0], f.head()...)
		}
		f.settle()
		wedges = append(wedges, f.wedge)

		far := f.in.Polar[f.queue.stops[0]].Rho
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
func (f *filler) refill(w *wedge) District {
	f.begin(w.from)
	for f.to < w.to {
		f.widen()
	}
	f.fill(route.Polished)
	if f.holdsLess(w) {
		f.fill(route.Inserted)
	}
	f.settle()
	*w = f.wedge
	return District{Duty: route.Duty{Stops: slices.Clone(f.route.Stops), Totals: f.route.Totals}}
}

func (f *filler) holdsLess(w *wedge) bool {
	if len(f.route.Stops) == 0 {
		return true
	}
	below, _ := f.room(len(f.route.Stops))
	return below > w.highest
}
