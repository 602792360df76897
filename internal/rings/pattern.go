package rings

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Pattern arranges a set number of districts of equal Size in a sector. It is one district, or it is
// divided among smaller patterns: by radials, clockwise, or by arcs, from the outside in.
type Pattern struct {
	count  int
	radial bool
	parts  []Pattern
}

// Count is the number of districts.
func (p Pattern) Count() int { return p.count }

func divided(radial bool, parts []Pattern) Pattern {
	p := Pattern{radial: radial, parts: parts}
	for _, part := range parts {
		p.count += part.count
	}
	return p
}

// plainRing is so many districts side by side.
func plainRing(count int) Pattern { return divided(true, slices.Repeat([]Pattern{{count: 1}}, count)) }

const (
	// wedgeCuts is the number of radials at which one wedge may end and another start.
	wedgeCuts = 16
	// wedgePrice is the misfit that each further wedge must save, and
	// innerWedgePrice the same within a ring. Half: arcs break for little. Double: districts are
	// slivers in towns, and too wide in the country.
	wedgePrice, innerWedgePrice = 1.2, 0.8
	// samplesEach is the stops of each district that judge its shape.
	samplesEach = 32
	// A ring may end at so many radii, or at a few for each ring of a very large pattern. Fewer
	// do for comparing wedges.
	fineArcs, roughArcs = 120, 30
)

// NewPattern chooses the rings in which count districts come nearest to the ideal shapes of their
// stops. Unless they must be true circles, it breaks them into wedges where that pays, and gives a
// stretch of a ring rings of its own where it crosses a town.
func NewPattern(in *route.Instance, count int, circles bool) Pattern {
	samples := sampleBySize(in, count)
	if circles {
		return inRings(samples, func(ring []sample) Pattern { return plainRing(len(ring) / samplesEach) })
	}
	return inWedges(samples, wedgePrice)
}

// inRings divides clockwise samples by their best arcs, and has each ring arranged.
func inRings(clockwise []sample, arrange func(ring []sample) Pattern) Pattern {
	counts := bestRings(clockwise, fineArcs).rings
	if len(counts) == 1 {
		return plainRing(counts[0])
	}
	var rings []Pattern
	rest := outsideIn(clockwise)
	for _, count := range counts {
		var ring []sample
		for _, i := range slices.Sorted(slices.Values(rest[:count*samplesEach])) {
			ring = append(ring, clockwise[i])
		}
		rings = append(rings, arrange(ring))
		rest = rest[len(ring):]
	}
	return divided(false, rings)
}

// inWedges divides clockwise samples by the radials, if any, that let each part have better rings.
func inWedges(clockwise []sample, price float64) Pattern {
	count := len(clockwise) / samplesEach
	cuts := min(count, wedgeCuts)
	wedge := func(from, to int) []sample {
		return clockwise[from*count/cuts*samplesEach : to*count/cuts*samplesEach]
	}
	misfits := make([]float64, cuts*cuts)
	parallel.For(len(misfits), func(i int) {
		if from, to := i/cuts, i%cuts+1; from < to {
			misfits[i] = bestRings(wedge(from, to), roughArcs).misfit
		}
	})

	// A shortest path over the cuts. A small pattern has little misfit to save.
	price = min(price, 0.05*misfits[cuts-1])
	least := slices.Repeat([]float64{math.Inf(1)}, cuts+1)
	least[0] = 0
	start := make([]int, cuts+1)
	for to := 1; to <= cuts; to++ {
		for from := range to {
			if total := least[from] + misfits[from*cuts+to-1] + price; total < least[to] {
				least[to], start[to] = total, from
			}
		}
	}
	var wedges []Pattern
	for to := cuts; to > 0; to = start[to] {
		rings := inRings(wedge(start[to], to), func(ring []sample) Pattern { return inWedges(ring, innerWedgePrice) })
		wedges = slices.Insert(wedges, 0, rings)
	}
	return divided(true, wedges)
}

// sample is one of a set of points that each stand for the same Size.
type sample struct {
	geo.XY
	rho float64
	// stretch is the root of the ideal district's depth over its width, and side that of their product.
	stretch, side float64
}

// sampleBySize returns samplesEach samples for each district, clockwise. It draws them in the
// order of the stops, which spreads them evenly over the map.
func sampleBySize(in *route.Instance, count int) []sample {
	total := in.TotalSize()
	drawn := make([]int32, 0, count*samplesEach)
	reached := 0.0
	for stop := range int32(len(in.Stops)) {
		reached += in.Stops[stop].Size / total * float64(cap(drawn))
		for float64(len(drawn))+0.5 < reached {
			drawn = append(drawn, stop)
		}
	}
	slices.SortFunc(drawn, clockwiseOrder(in))
	samples := make([]sample, len(drawn))
	for i, stop := range drawn {
		p, ideal := in.Polar[stop], in.Ideal[stop]
		sin, cos := math.Sincos(p.Theta)
		depth, width := float64(ideal.Depth), float64(ideal.Width)
		samples[i] = sample{geo.XY{X: p.Rho * sin, Y: p.Rho * cos}, p.Rho, math.Sqrt(depth / width), math.Sqrt(depth * width)}
	}
	return samples
}

// ringPlan is the districts in each ring of a wedge, from the outside in.
type ringPlan struct {
	rings  []int
	misfit float64
}

// bestRings finds the rings of least misfit for a wedge's samples, by dynamic programming on
// the number of districts that lie outside each arc.
func bestRings(clockwise []sample, arcs int) ringPlan {
	count := len(clockwise) / samplesEach
	order := outsideIn(clockwise)
	arcs = min(count, max(arcs, int(float64(arcs)/20*math.Sqrt(float64(count)))))
	outside := func(arc int) int { return arc * count / arcs }
	// bands[arc] lists, clockwise, the samples between that arc and the next.
	bands := make([][]int, arcs)
	for arc := range bands {
		bands[arc] = slices.Sorted(slices.Values(order[outside(arc)*samplesEach : outside(arc+1)*samplesEach]))
	}

	best := slices.Repeat([]ringPlan{{misfit: math.Inf(1)}}, arcs+1)
	best[0].misfit = 0
	var ring, spare []int
	for from := range arcs {
		ring = ring[:0]
		leastEach := math.Inf(1)
		for to := from + 1; to <= arcs; to++ {
			spare = mergeSorted(ring, bands[to-1], spare[:0])
			ring, spare = spare, ring
			districts, misfit := outside(to)-outside(from), 0.0
			for members := range slices.Chunk(ring, samplesEach) {
				misfit += misfitOf(clockwise, members)
			}
			if total := best[from].misfit + misfit; total < best[to].misfit {
				best[to] = ringPlan{append(slices.Clip(best[from].rings), districts), total}
			}
			// A ring that is already far too deep only gets worse.
			leastEach = min(leastEach, misfit/float64(districts))
			if misfit/float64(districts) > 2*leastEach {
				break
			}
		}
	}
	return best[arcs]
}

// outsideIn returns the samples' indexes in that order.
func outsideIn(samples []sample) []int {
	order := make([]int, len(samples))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		if samples[a].rho != samples[b].rho {
			return cmp.Compare(samples[b].rho, samples[a].rho)
		}
		return a - b
	})
	return order
}

func mergeSorted(a, b, into []int) []int {
	for len(a) > 0 && len(b) > 0 {
		if b[0] < a[0] {
			a, b = b, a
		}
		into = append(into, a[0])
		a = a[1:]
	}
	return append(append(into, a...), b...)
}

// misfitOf is a district's spread toward the depot and across that, each weighed so that for a
// given area the sum is least at the ideal depth and width (Equations 21 and 22). It is relative to the
// ideal district's side, so that town and country count alike, and is squared, so that one sliver
// outweighs many small misfits. It is 1 for the ideal.
func misfitOf(samples []sample, members []int) float64 {
	var x, y, xx, xy, yy, side float64
	inner, outer := math.Inf(1), 0.0
	for _, i := range members {
		s := &samples[i]
		x += s.X
		y += s.Y
		xx += s.X * s.X
		xy += s.X * s.Y
		yy += s.Y * s.Y
		side += s.side
		if s.rho < inner {
			inner = s.rho
		}
		if s.rho > outer {
			outer = s.rho
		}
	}
	// The formulas take the ideal at a district's centre.
	stretch, least := 1.0, math.Inf(1)
	for _, i := range members {
		if off := math.Abs(samples[i].rho - (inner+outer)/2); off < least {
			stretch, least = samples[i].stretch, off
		}
	}
	n := float64(len(members))
	x, y = x/n, y/n
	varianceX, varianceY, covariance := xx/n-x*x, yy/n-y*y, xy/n-x*y
	along := (varianceX*x*x + 2*covariance*x*y + varianceY*y*y) / max(x*x+y*y, 1e-9)
	across := varianceX + varianceY - along
	// A few far customers add little to the variance, but the district's land runs out to them.
	depth := (math.Sqrt(max(along, 0)) + (outer-inner)/math.Sqrt(12)) / 2
	spread := (depth/stretch + math.Sqrt(max(across, 0))*stretch) / (side / n)
	// The two spreads of an ideal rectangle add up to its side over √3.
	return 3 * spread * spread
}

// PatternAt has true circles at about the radii, which run from the outside in. Each moves to
// leave a whole number of districts outside it.
func PatternAt(in *route.Instance, count int, radii []float64) Pattern {
	var rings []Pattern
	total, placed := in.TotalSize(), 0
	for _, radius := range append(slices.Clip(radii), 0) {
		outside := 0.0
		for i := range in.Stops {
			if in.Polar[i].Rho >= radius {
				outside += in.Stops[i].Size
			}
		}
		if districts := int(math.Round(outside/total*float64(count))) - placed; districts > 0 {
			rings = append(rings, plainRing(districts))
			placed += districts
		}
	}
	return divided(false, rings)
}
