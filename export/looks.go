package export

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
)

// fillOpacity lets the streets of the base map show through.
const fillOpacity = 0.65

func districtLook() layer.Look {
	look := layer.Look{
		Symbol: layer.Symbol{Colour: layer.Fade(scene.Paper, fillOpacity), Outline: scene.Border, Width: 0.25},
		By:     "colour",
		Label:  layer.Label{Field: "district_id", Points: 8.5, Bold: true},
	}
	for i, c := range scene.Palette {
		look.Classes = append(look.Classes, layer.Class{Value: strconv.Itoa(i), Label: fmt.Sprint("Colour ", i), Colour: layer.Fade(c, fillOpacity)})
	}
	return look
}

func (s *source) routeLook() layer.Look {
	return layer.Look{
		Symbol: layer.Symbol{Colour: layer.Fade(scene.Ink, 0.8), Width: 0.35},
		Tour:   [2]string{"first_stop_vertex", "last_stop_vertex"},
		Faint:  layer.Fade(scene.Ink, scene.LegOpacity(s.summary.Vehicles)),
		Near:   s.nearScale(),
	}
}

func (s *source) stopLook() layer.Look {
	return layer.Look{
		Symbol: layer.Symbol{Marker: layer.Circle, Size: 1.5, Colour: scene.Ink},
		Label:  layer.Label{Field: "sequence", Points: 7.5},
		Near:   s.nearScale(),
	}
}

var (
	unservedLook   = layer.Look{Symbol: layer.Symbol{Marker: layer.Diamond, Size: 3.8, Colour: scene.Unserved, Outline: scene.Paper, Width: 0.3}}
	outOfReachLook = layer.Look{Symbol: layer.Symbol{Hatched: true, Colour: scene.OutOfReach, Outline: scene.OutOfReach, Width: 0.25}}
	depotLook      = layer.Look{
		Symbol: layer.Symbol{Marker: layer.Square, Size: 4, Colour: scene.Ink, Outline: scene.Paper, Width: 0.5},
		Label:  layer.Label{Field: "name", Points: 10, Bold: true},
	}
)

func (s *source) densityLook() layer.Look {
	var most geo.PerKm2
	for c := range s.cells() {
		most = max(most, c.Density)
	}
	return layer.Look{By: "density_per_km2", Graduated: true, Classes: layer.LogClasses(float64(most), 0.9), Hidden: true}
}

// nearScale returns the scale at which the middling step between stops is long
// enough for their numbers, be they doors in a city or farms.
func (s *source) nearScale() float64 {
	const (
		onScreen = 0.005 // metres
		samples  = 2000  // place the median to a few per cent
		closest  = 1000  // a scale that shows single houses
	)
	var steps []geo.Metres
	every, n := 1+s.summary.Served/samples, 0
	for v := range stopsOf(s.Plan) {
		if n++; n%every == 0 && v.sequence > 1 {
			here, before := s.Problem.Customers[v.Customer], s.Problem.Customers[v.Stops[v.sequence-2].Customer]
			if here.At != before.At {
				steps = append(steps, geo.Distance(before.At, here.At))
			}
		}
	}
	if len(steps) == 0 {
		return 25 * closest
	}
	slices.Sort(steps)
	// QGIS gives the scale of the Mercator map, which is stretched away from the equator.
	stretch := 1 / max(0.01, math.Cos(s.Problem.Depots[0].At.Lat*math.Pi/180))
	return closest * math.Ceil(float64(steps[len(steps)/2])*stretch/onScreen/closest)
}

// view holds the region and the depots, with longitudes unbroken around the first.
func (s *source) view() layer.Box {
	box, centre := layer.NoBox(), s.Problem.Depots[0].At
	add := func(area geo.MultiPolygon) {
		for _, polygon := range area {
			for _, p := range polygon[0] {
				box = box.With(beside(centre, p))
			}
		}
	}
	for _, d := range s.Problem.Depots {
		box = box.With(beside(centre, d.At))
	}
	for _, d := range s.Districts {
		add(d.Area)
	}
	add(s.OutOfReach)
	return box
}
