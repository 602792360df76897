package rings

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Pattern arranges a set number of districts of equal Size in rings. It lists wedges clockwise
// from the seam, and for each wedge the districts in its rings, from the outside in. With one
// wedge the rings are true circles.
type Pattern [][]int

// Count is the number of districts.
func (p Pattern) Count() (count int) {
	for _, wedge := range p {
		count += sum(wedge)
	}
	return count
}

const (
	// wedgeCuts is the number of radials at which one wedge may end and another start.
	wedgeCuts = 16
	// wedgePrice is the share of the whole misfit that each further wedge must save. Half:
	// arcs break for little. Double: districts are too deep in towns, too wide in the country.
	wedgePrice = 0.012
	// samplesEach is the stops of each district that judge its shape.
	samplesEach = 32
	// A ring may end at so many radii, or at a few for each ring of a very large pattern. Fewer
	// do for comparing wedges.
	fineArcs, roughArcs = 120, 30
)

// NewPattern chooses the rings in which count districts come nearest to the ideal shapes of
// their stops. Unless they must be circles, it breaks them into wedges where that pays.
func NewPattern(in *route.Instance, count int, circles bool) Pattern {
	samples := sampleBySize(in, count)
	cuts := min(count, wedgeCuts)
	if circles {
		cuts = 1
	}
	before := func(cut int) int { return cut * count / cuts }
	ringsOf := func(from, to, arcs int) ringPlan {
		return bestRings(samples[before(from)*samplesEach:before(to)*samplesEach], arcs)
	}
	wedges := make([]float64, cuts*cuts)
	parallel.For(len(wedges), func(i int) {
		if from, to := i/cuts, i%cuts+1; from < to {
			wedges[i] = ringsOf(from, to, roughArcs).misfit
		}
	})

	// A shortest path over the cuts.
	price := wedgePrice * wedges[cuts-1]
	least := slices.Repeat([]float64{math.Inf(1)}, cuts+1)
	least[0] = 0
	start := make([]int, cuts+1)
	for to := 1; to <= cuts; to++ {
		for from := range to {
			if total := least[from] + wedges[from*cuts+to-1] + price; total < least[to] {
				least[to], start[to] = total, from
			}
		}
	}
	var pattern Pattern
	for to := cuts; to > 0; to = start[to] {
		pattern = slices.Insert(pattern, 0, ringsOf(start[to], to, fineArcs).rings)
	}
	return pattern
}

// sample is one of a set of points that each stand for the same Size.
type sample struct {
	geo.XY
	rho float64
	// stretch is the root of the ideal district's depth over its width, and area is their product.
	stretch, area float64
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
		samples[i] = sample{geo.XY{X: p.Rho * sin, Y: p.Rho * cos}, p.Rho, math.Sqrt(depth / width), depth * width}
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
	outsideIn := make([]int, len(clockwise))
	for i := range outsideIn {
		outsideIn[i] = i
	}
	slices.SortStableFunc(outsideIn, func(a, b int) int { return cmp.Compare(clockwise[b].rho, clockwise[a].rho) })

	arcs = min(count, max(arcs, int(float64(arcs)/20*math.Sqrt(float64(count)))))
	outside := func(arc int) int { return arc * count / arcs }
	// bands[arc] lists, clockwise, the samples between that arc and the next.
	bands := make([][]int, arcs)
	for arc := range bands {
		bands[arc] = slices.Sorted(slices.Values(outsideIn[outside(arc)*samplesEach : outside(arc+1)*samplesEach]))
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
			if misfit/float64(districts) > 1.5*leastEach {
				break
			}
		}
	}
	return best[arcs]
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
// ideal district's side, so that town and country count alike.
func misfitOf(samples []sample, members []int) float64 {
	var x, y, xx, xy, yy, area float64
	inner, outer := math.Inf(1), 0.0
	for _, i := range members {
		s := &samples[i]
		x += s.X
		y += s.Y
		xx += s.X * s.X
		xy += s.X * s.Y
		yy += s.Y * s.Y
		area += s.area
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
	return (math.Sqrt(max(along, 0))/stretch + math.Sqrt(max(across, 0))*stretch) / math.Sqrt(area/n)
}

func sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}

// PatternAt has true circles at about the radii, which run from the outside in. Each moves to
// leave a whole number of districts outside it.
func PatternAt(in *route.Instance, count int, radii []float64) Pattern {
	var rings []int
	total, placed := in.TotalSize(), 0
	for _, radius := range append(slices.Clip(radii), 0) {
		outside := 0.0
		for i := range in.Stops {
			if in.Polar[i].Rho >= radius {
				outside += in.Stops[i].Size
			}
		}
		if districts := int(math.Round(outside/total*float64(count))) - placed; districts > 0 {
			rings = append(rings, districts)
			placed += districts
		}
	}
	return Pattern{rings}
}
