package export

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
)

// fillOpacity lets the streets of the base map show through.
const fillOpacity = 0.65

func districtStyle() layer.Style {
	style := layer.Style{
		Symbol: layer.Symbol{Colour: layer.Fade(scene.Paper, fillOpacity), Outline: scene.Border, Width: 0.25},
		By:     "colour",
		Label:  layer.Label{Field: "district_id", Points: 8.5, Bold: true},
	}
	for i, c := range scene.Palette {
		class := layer.Class{Value: strconv.Itoa(i), Label: fmt.Sprint("Colour ", i), Colour: layer.Fade(c, fillOpacity)}
		style.Classes = append(style.Classes, class)
	}
	return style
}

func (s *source) routeStyle() layer.Style {
	return layer.Style{
		Symbol:       layer.Symbol{Colour: layer.Fade(scene.Ink, 0.8), Width: 0.35},
		StopVertices: [2]string{"first_stop_vertex", "last_stop_vertex"},
		LegColour:    layer.Fade(scene.Ink, scene.LegOpacity(s.totals.Vehicles)),
		DetailScale:  s.detailScale(),
	}
}

func (s *source) stopStyle() layer.Style {
	return layer.Style{
		Symbol:      layer.Symbol{Marker: layer.Circle, Size: 1.5, Colour: scene.Ink},
		Label:       layer.Label{Field: "sequence", Points: 7.5},
		DetailScale: s.detailScale(),
	}
}

var (
	unservedStyle = layer.Style{
		Symbol: layer.Symbol{Marker: layer.Diamond, Size: 3.8, Colour: scene.Unserved, Outline: scene.Paper, Width: 0.3},
	}
	handoverStyle = layer.Style{
		Symbol: layer.Symbol{Marker: layer.Circle, Size: 2.6, Colour: scene.Highlight, Outline: scene.Paper, Width: 0.3},
	}
	misplacedStyle = layer.Style{
		Symbol: layer.Symbol{Marker: layer.Circle, Size: 3.5, Outline: scene.Highlight, Width: 0.6},
	}
	isochroneStyle = layer.Style{
		Symbol: layer.Symbol{Colour: layer.Fade(scene.Paper, 0), Outline: layer.Fade(scene.Highlight, 0.8), Width: 0.3},
		Label:  layer.Label{Field: "minutes", Points: 8, OnOutline: true},
		Hidden: true,
	}
)

func hatched(colour color.NRGBA, width float64) layer.Style {
	return layer.Style{Symbol: layer.Symbol{Hatched: true, Colour: colour, Outline: colour, Width: width}}
}

func (s *source) densityStyle() layer.Style {
	var densest geo.PerKm2
	for c := range s.cells() {
		densest = max(densest, c.Density)
	}
	classes := layer.LogClasses(float64(densest), 0.9)
	return layer.Style{By: "density_per_km2", Graduated: true, Classes: classes, Hidden: true}
}

// detailScale returns the scale at which the median step between stops is long
// enough for their numbers, in a city or among farms.
func (s *source) detailScale() float64 {
	const (
		onScreen = 0.005 // metres
		samples  = 2000  // place the median to a few per cent
		closest  = 1000  // a scale that shows single houses
	)
	var steps []geo.Metres
	every, n := 1+s.totals.Stops/samples, 0
	for r := range routesOf(s.Plan) {
		for i, stop := range r.Stops {
			n++
			if n%every != 0 || i == 0 {
				continue
			}
			from, to := s.Problem.Customers[r.Stops[i-1].Customer].At, s.Problem.Customers[stop.Customer].At
			if from != to {
				steps = append(steps, geo.Distance(from, to))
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
func (s *source) view() orb.Bound {
	centre := s.Problem.Depots[0].At
	bound := centre.Orb().Bound()
	add := func(positions ...geo.LonLat) {
		for _, p := range positions {
			bound = bound.Extend(unwrap(p.Orb(), centre.Lon))
		}
	}
	for _, d := range s.Problem.Depots {
		add(d.At)
	}
	land := slices.Clone(s.OutOfReach)
	for _, d := range s.Districts {
		land = append(land, d.Area...)
	}
	for _, polygon := range land {
		add(polygon[0]...)
	}
	return bound
}
