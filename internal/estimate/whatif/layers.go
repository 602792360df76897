package whatif

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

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

// breaks are percentages over the least cost, of which a map uses some in a row.
var breaks = []float64{0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100}

// classes picks the finest breaks that leave the dearest tenth of the sites, or
// fewer, in the last class. The best sites are the darkest.
func classes(excess []float64) []layer.Class {
	const count = len(layer.Ramp)
	slices.Sort(excess)
	first := 0
	for len(excess) > 0 && first+count-1 < len(breaks) && breaks[first+count-2] < excess[len(excess)*9/10] {
		first++
	}
	list := make([]layer.Class, count)
	from := 0.0
	for i := range list {
		c := layer.Class{Colour: layer.Fade(layer.RGB(layer.Ramp[count-1-i]), 0.8), From: from}
		if i < count-1 {
			c.To = breaks[first+i]
			c.Label = fmt.Sprintf("%g%% to %g%% dearer", c.From, c.To)
		} else {
			c.To = 1e15 // open
			c.Label = fmt.Sprintf("over %g%% dearer", from)
		}
		list[i], from = c, c.To
	}
	list[0].Label = fmt.Sprintf("within %g%% of the best", list[0].To)
	return list
}

func (s *Siting) surface() layer.Layer {
	type R = layout.Site
	least := s.leastCost()
	excess := func(r R) float64 { return 100 * (r.Cost - least) / math.Max(least, 1e-9) }
	all := make([]float64, len(s.sites))
	for i, r := range s.sites {
		all[i] = excess(r)
	}
	return layer.Fill(
		layer.Layer{Name: SurfaceLayer, Title: "Cost by depot position", Geometry: layer.MultiPolygon,
			Style: layer.Style{By: "excess_pct", Graduated: true, Classes: classes(all)},
			About: strings.TrimSpace("The estimated total cost with a depot in each cell. " + s.Credit)},
		slices.Values(s.sites),
		func(r R) orb.Geometry { return layer.Area(r.Cell) },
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
	style := scene.DepotStyle
	style.By = "status"
	style.Classes = []layer.Class{
		{Label: "Given", Value: "given", Colour: scene.Ink},
		{Label: "Proposed", Value: "proposed", Colour: layer.RGB(0xe69f00)},
	}
	return layer.Fill(
		layer.Layer{Name: ProposedLayer, Title: "Given and proposed depots", Geometry: layer.Point, Style: style},
		slices.Values(depots),
		func(r R) orb.Geometry { return orb.Point{r.Lon, r.Lat} },
		layer.TextColumn("name", "Name", func(r R) string { return r.Name }),
		layer.TextColumn("status", "Status", func(r R) string { return r.status }))
}
