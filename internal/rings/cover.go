package rings

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

const (
	// A strip of the band left standing between deeper cuts becomes an arm of a
	// later district. One narrower than narrowRidge ideal widths is charged
	// ridgePrice vehicles.
	narrowRidge, ridgePrice = 0.6, 0.05
	// ratioRounds is enough for Dinkelbach's iteration to settle.
	ratioRounds = 5
)

// cheapestCover returns, clockwise, the wedges that hold every due stop at the
// least cost for their worth. A ratio is minimised by repeated shortest paths
// (Dinkelbach, 1967).
func (b *band) cheapestCover() []wedge {
	candidates := make([][]wedge, len(b.columns)-1)
	parallel.With(len(candidates), b.newFiller, func(f *filler, from int) {
		candidates[from] = f.candidates(from)
	})
	vehicle := math.Inf(1)
	for _, wedges := range candidates {
		for _, w := range wedges {
			vehicle = min(vehicle, w.cost)
		}
	}
	for from := range candidates {
		candidates[from] = b.appendSkips(candidates[from], from, ridgePrice*vehicle)
	}

	var cover []wedge
	for ratio, round := 1.0, 0; round < ratioRounds; round++ {
		cover = shortestPath(candidates, ratio)
		cost, worth := 0.0, 0.0
		for _, w := range cover {
			cost += w.cost
			worth += w.worth
		}
		ratio = cost / worth
	}
	return slices.DeleteFunc(cover, func(w wedge) bool { return w.worth == 0 })
}

// appendSkips adds the ways to pass over columns that hold no due stop, as
// wedges of no worth.
func (b *band) appendSkips(wedges []wedge, from int, price float64) []wedge {
	first := b.columns[from]
	if b.isDue(first.queue) {
		return wedges
	}
	if first.radius <= b.level {
		return append(wedges, wedge{from: from, to: from + 1})
	}
	narrow := narrowRidge * first.ideal
	for to := from + 1; to < len(b.columns); to++ {
		skip, next := wedge{from: from, to: to}, b.columns[to]
		width := next.angle - first.angle
		if width < narrow {
			skip.cost = price
		}
		wedges = append(wedges, skip)
		if b.isDue(next.queue) || next.radius <= b.level || width > 3*narrow {
			break
		}
	}
	return wedges
}

func shortestPath(candidates [][]wedge, ratio float64) (path []wedge) {
	best := make([]float64, len(candidates)+1)
	via := make([]*wedge, len(candidates)+1)
	for from, wedges := range candidates {
		if from > 0 && via[from] == nil {
			continue
		}
		for i := range wedges {
			w := &wedges[i]
			if total := best[from] + w.cost - ratio*w.worth; via[w.to] == nil || total < best[w.to] {
				best[w.to], via[w.to] = total, w
			}
		}
	}
	for w := via[len(candidates)]; w != nil; w = via[w.from] {
		path = append(path, *w)
	}
	slices.Reverse(path)
	return path
}
