package rings

import (
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
)

// District is a district while it is drawn up: one duty through all its stops, and its land if that
// is known before the borders are drawn.
type District struct {
	route.Duty
	// Home is the district that its vehicle belongs to, where the search prices stops served by others.
	Home int32
	// Shape is its land if that is bounded by arcs and radials.
	Shape sector.Shape
	// Areas is its land if that is whole base areas or street blocks.
	Areas []int32
	// Days is its duty on each day, while a search moves those. Copies share it, so it is never changed in place.
	Days []route.Duty
}

// Units is what the search has given it: its areas, or else the locations of its stops.
func (d *District) Units() []int32 {
	if len(d.Areas) > 0 {
		return d.Areas
	}
	return d.Stops
}

// Set makes d a copy of another district, in its own space.
func (d *District) Set(from *District) {
	d.Stops = append(d.Stops[:0], from.Stops...)
	d.Shape = append(d.Shape[:0], from.Shape...)
	d.Areas = append(d.Areas[:0], from.Areas...)
	d.Totals, d.Home, d.Days = from.Totals, from.Home, from.Days
}

// Copy copies districts into the space of an earlier copy, which may be nil.
func Copy(districts, into []District) []District {
	into = append(into, make([]District, len(districts)-len(into))...)
	for k := range districts {
		into[k].Set(&districts[k])
	}
	return into
}

// Duties lists the totals of each district that has a vehicle.
func Duties(districts []District) (duties []*route.Totals) {
	for k := range districts {
		if d := &districts[k]; len(d.Units()) > 0 {
			duties = append(duties, &d.Totals)
		}
	}
	return duties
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
