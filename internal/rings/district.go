package rings

import (
	"iter"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
)

// District is a district while it is drawn up: one route through all its stops, and its
// land if that is bounded by arcs and radials.
type District struct {
	route.Route
	Shape sector.Shape
	// Units is its land if that is whole base areas or street blocks.
	Units []int32
	// Days is its route on each day, while a search moves whole units. Copies share this and
	// Units, so neither is ever changed in place.
	Days []route.Route
}

// Set makes d a copy of another district, in its own space.
func (d *District) Set(from *District) {
	d.Stops = append(d.Stops[:0], from.Stops...)
	d.Shape = append(d.Shape[:0], from.Shape...)
	d.Totals = from.Totals
	d.Units, d.Days = from.Units, from.Days
}

// Copy copies districts into the space of an earlier copy, which may be nil.
func Copy(districts, into []District) []District {
	into = append(into, make([]District, len(districts)-len(into))...)
	for k := range districts {
		into[k].Set(&districts[k])
	}
	return into
}

// Routes yields each district's route.
func Routes(districts []District) iter.Seq[*route.Route] {
	return func(yield func(*route.Route) bool) {
		for k := range districts {
			if !yield(&districts[k].Route) {
				return
			}
		}
	}
}

// Walls returns every arc and radial between the districts, as [sector.Walls] does.
func Walls(districts []District) []sector.Wall {
	shapes := make([]sector.Shape, len(districts))
	for k := range districts {
		shapes[k] = districts[k].Shape
	}
	return sector.Walls(shapes)
}

// ShapePenalty is the [sector.Shape.Penalty] of a district with these stops.
func ShapePenalty(in *route.Instance, shape sector.Shape, stops []int32) float64 {
	if len(stops) == 0 {
		return 0
	}
	var slenderest float32
	for _, s := range stops {
		slenderest += in.Ideal[s].Slenderest
	}
	return shape.Penalty(in.Extent(stops), float64(slenderest)/float64(len(stops)))
}

// MeanShapePenalty is over the districts that have a shape.
func MeanShapePenalty(in *route.Instance, districts []District) float64 {
	var sum, count float64
	for _, d := range districts {
		if len(d.Shape) > 0 {
			sum += ShapePenalty(in, d.Shape, d.Stops)
			count++
		}
	}
	return sum / max(count, 1)
}
