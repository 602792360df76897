package search

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
)

// dissolve shares out the land of a district that has no stop: whole if it can,
// and otherwise a slab, or a part of one, at a time.
func (w *walls) dissolve(k int32) {
	shape := w.districts[k].Shape
	w.districts[k].Shape = nil
	rest, ok := w.annex(shape, true)
	if ok && len(rest) == 0 {
		return
	}
	for _, slab := range shape {
		for rest, ok := (sector.Shape{slab}), true; ok && len(rest) > 0; {
			rest, ok = w.annex(rest, false)
		}
	}
}

// annex gives land, or unless whole is set the part facing one wall, to the neighbour
// whose shape penalty rises least. It returns what is left.
func (w *walls) annex(land sector.Shape, whole bool) (rest sector.Shape, ok bool) {
	var (
		taker   *rings.District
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
			shape, left, isValid := sector.Redivide(d.Shape, land, box, false, nil, nil)
			// One with no stop is a last resort, being locked or about to go itself.
			rise := math.MaxFloat64
			if len(d.Stops) > 0 && !w.isLocked(int32(k)) {
				rise = rings.ShapePenalty(w.in, shape, d.Stops) - rings.ShapePenalty(w.in, d.Shape, d.Stops)
			}
			if isValid && rise < least {
				taker, least = d, rise
				grown, rest = shape, left
			}
		}
	}
	if taker != nil {
		taker.Shape = grown
	}
	return rest, taker != nil
}

// halve cuts a district by the arc or the radial that leaves the most even halves of the
// best shapes. It tries about fifty of each.
func (w *walls) halve(k int32) (kept, added rings.District, ok bool) {
	d := &w.districts[k]
	least := math.Inf(1)
	for _, wall := range [2]sector.Wall{wholeWall(true), wholeWall(false)} {
		places := make([]float64, len(d.Stops))
		for i, stop := range d.Stops {
			places[i], _ = wall.Split(w.in.Polar[stop])
		}
		slices.Sort(places)
		for count := 1; count < len(places); count += 1 + len(places)/50 {
			halves, isValid := w.cut(d, wall.Sweep((places[count-1]+places[count])/2))
			if !isValid {
				continue
			}
			penalty := math.Abs(float64(count)/float64(len(places)) - 0.5)
			for _, half := range halves {
				penalty += rings.ShapePenalty(w.in, half.Shape, half.Stops)
			}
			if penalty < least {
				kept, added = halves[0], halves[1]
				least = penalty
			}
		}
	}
	return kept, added, !math.IsInf(least, 1)
}

// cut returns the parts of a district inside and outside a box, if both are valid.
func (w *walls) cut(d *rings.District, box sector.Slab) (halves [2]rings.District, ok bool) {
	halves[0].Shape, halves[1].Shape, ok = sector.Cut(d.Shape, box)
	for _, stop := range d.Stops {
		switch at := w.in.Polar[stop]; {
		case box.Grazes(at):
			return halves, false
		case box.Holds(at):
			halves[0].Stops = append(halves[0].Stops, stop)
		default:
			halves[1].Stops = append(halves[1].Stops, stop)
		}
	}
	return halves, ok && len(halves[0].Shape) > 0 && len(halves[1].Shape) > 0
}
