package whatif

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/layout"
)

// The names of the layers of a [Siting].
const (
	SurfaceLayer  = "site"
	ProposedLayer = "site_depots"
)

// Layers returns the map of costs, and the given and proposed depots.
func (s *Siting) Layers() []layer.Layer { return []layer.Layer{s.surface(), s.proposed()} }

// shades are Cynthia Brewer's yellow-green-blue, darkest at the best sites.
var shades = [...]uint32{0x0c2c84, 0x225ea8, 0x1d91c0, 0x41b6c4, 0x7fcdbb, 0xc7e9b4, 0xedf8b1, 0xffffd9}

// breaks are percentages over the least cost, of which a map uses some in a row.
var breaks = []float64{0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100}

// classes picks the finest breaks that leave the dearest tenth of the sites, or
// fewer, in the last class.
func classes(excess []float64) []layer.Class {
	first := 0
	if slices.Sort(excess); len(excess) > 0 {
		for first+len(shades)-1 < len(breaks) && breaks[first+len(shades)-2] < excess[len(excess)*9/10] {
			first++
		}
	}
	list, from := make([]layer.Class, len(shades)), 0.0
	for i, shade := range shades {
		c := layer.Class{Colour: layer.Fade(layer.RGB(shade), 0.8), From: from, To: 1e15, Label: fmt.Sprintf("over %g%% dearer", from)}
		if i < len(shades)-1 {
			c.To = breaks[first+i]
			c.Label = fmt.Sprintf("%g%% to %g%% dearer", c.From, c.To)
		}
		list[i], from = c, c.To
	}
	list[0].Label = fmt.Sprintf("within %g%% of the best", list[0].To)
	return list
}

func (s *Siting) surface() layer.Layer {
	type R = layout.Site
	least := s.least()
	excess := func(r R) float64 { return 100 * (r.Cost - least) / math.Max(least, 1e-9) }
	all := make([]float64, len(s.sites))
	for i, r := range s.sites {
		all[i] = excess(r)
	}
	return layer.Fill(
		layer.Layer{Name: SurfaceLayer, Title: "Cost by depot position", Geometry: layer.MultiPolygon,
			Look:  layer.Look{By: "excess_pct", Graduated: true, Classes: classes(all)},
			About: strings.TrimSpace("The estimated total cost with a depot in each cell. " + s.Credit)},
		slices.Values(s.sites),
		func(r R, to *layer.Shape) { to.Area = r.Cell },
		layer.RealColumn("cost", "Total cost", moneyDecimals, func(r R) float64 { return r.Cost }),
		layer.RealColumn("excess_pct", "Over the best (%)", 3, excess),
		layer.IntegerColumn("beyond_reach", "Customers beyond reach", func(r R) int { return r.Beyond }),
		layer.RealColumn("site_lon", "Longitude", positionDecimals, func(r R) float64 { return r.At.Lon }),
		layer.RealColumn("site_lat", "Latitude", positionDecimals, func(r R) float64 { return r.At.Lat }))
}

func (s *Siting) proposed() layer.Layer {
	type R struct {
		Depot
		status string
	}
	var depots []R
	if s.Given != nil {
		for _, d := range s.Given.Depots {
			depots = append(depots, R{d, "given"})
		}
	}
	for _, d := range s.Proposed() {
		depots = append(depots, R{d, "proposed"})
	}
	look := layer.Look{
		Symbol: layer.Symbol{Marker: layer.Square, Size: 4, Colour: scene.Ink, Outline: scene.Paper, Width: 0.5},
		Label:  layer.Label{Field: "name", Points: 10, Bold: true},
		By:     "status",
		Classes: []layer.Class{
			{Label: "Given", Value: "given", Colour: scene.Ink}, {Label: "Proposed", Value: "proposed", Colour: layer.RGB(0xe69f00)},
		},
	}
	return layer.Fill(
		layer.Layer{Name: ProposedLayer, Title: "Given and proposed depots", Geometry: layer.Point, Look: look},
		slices.Values(depots),
		func(r R, to *layer.Shape) { to.Line = geo.Line{{Lon: r.Lon, Lat: r.Lat}} },
		layer.TextColumn("name", "Name", func(r R) string { return r.Name }),
		layer.TextColumn("status", "Status", func(r R) string { return r.status }))
}
