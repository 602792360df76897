package search

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
)

// dissolve shares out the land of a district that has no stop: whole if it can,
// and otherwise a slab, or a part of one, at a time.
func (w *walls) dissolve(k int32) {
	shape := w.districts[k].Shape
	w.districts[k].Shape = nil
	if rest, ok := w.annex(shape, true); ok && len(rest) == 0 {
		return
	}
	for _, slab := range shape {
		for rest, ok := (sector.Shape{slab}), true; ok && len(rest) > 0; {
			rest, ok = w.annex(rest, false)
		}
	}
}

// annex gives land, or unless whole is set the part facing one wall, to the
// neighbour whose looks suffer least. It returns what is left.
func (w *walls) annex(land sector.Shape, whole bool) (rest sector.Shape, ok bool) {
	var (
		taker   *route.District
		grown   sector.Shape
		between []sector.Wall
	)
	least := math.Inf(1)
	for k := range w.districts {
		d := &w.districts[k]
		between = sector.Between(d.Shape, land, between[:0])
		for _, wall := range between {
			box := everywhere
			if !whole {
				box = wall.Sweep(float64(wall.High-wall.Low) * math.MaxFloat32)
			}
			shape, left, valid := sector.Repaint(d.Shape, land, box, false, nil, nil)
			// One with no stop is a last resort, being locked or about to go itself.
			harm := math.MaxFloat64
			if len(d.Stops) > 0 && !w.isLocked(int32(k)) {
				harm = w.in.Flaws(shape, d.Stops) - w.in.Flaws(d.Shape, d.Stops)
			}
			if valid && harm < least {
				taker, grown, rest, least = d, shape, left, harm
			}
		}
	}
	if taker != nil {
		taker.Shape = grown
	}
	return rest, taker != nil
}

// halve cuts a district by the arc or the radial that leaves the best shapes.
func (w *walls) halve(k int32) (kept, added route.District, ok bool) {
	d, least := &w.districts[k], math.Inf(1)
	for _, radial := range [2]bool{true, false} {
		wall := sector.Wall{Radial: radial, At: -1, From: -1, To: math.MaxFloat32}
		places := make([]float64, len(d.Stops))
		for i, spot := range d.Stops {
			places[i], _ = wall.Split(w.in.Polar[spot])
		}
		slices.Sort(places)
		for count := 1; count < len(places); count += 1 + len(places)/50 {
			box := wall.Sweep((places[count-1] + places[count]) / 2)
			var (
				halves [2]route.District
				whole  bool
			)
			halves[0].Shape, halves[1].Shape, whole = sector.Cut(d.Shape, box)
			for _, spot := range d.Stops {
				half := &halves[1]
				if box.Holds(w.in.Polar[spot]) {
					half = &halves[0]
				}
				half.Stops, whole = append(half.Stops, spot), whole && !box.Grazes(w.in.Polar[spot])
			}
			if !whole || len(halves[0].Shape) == 0 || len(halves[1].Shape) == 0 {
				continue
			}
			flaws := math.Abs(float64(count)/float64(len(places)) - 0.5)
			for _, half := range halves {
				flaws += w.in.Flaws(half.Shape, half.Stops)
			}
			if flaws < least {
				kept, added, least, ok = halves[0], halves[1], flaws, true
			}
		}
	}
	return kept, added, ok
}
