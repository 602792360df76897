package export

import (
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/layout"
)

// occasional lists the layers that only some plans have, from the top down.
func (s *source) occasional() (layers []layer.Layer) {
	if len(s.Misplaced) > 0 {
		layers = append(layers, s.misplaced())
	}
	if s.Changes != nil {
		layers = append(layers, s.changes())
	}
	if s.Problem.Roads != nil {
		layers = append(layers, s.isochrones())
	}
	return layers
}

func (s *source) misplaced() layer.Layer {
	type R = layout.Misplaced
	customers := s.Problem.Customers
	look := layer.Look{Symbol: layer.Symbol{Marker: layer.Circle, Size: 3.5, Outline: scene.Highlight, Width: 0.6}}
	return layer.Fill(
		layer.Layer{Name: "misplaced", Title: "Customers in gaps and overlaps", Geometry: layer.Point, Look: look,
			About: "The served customers that no given district holds, or that several do."},
		slices.Values(s.Misplaced),
		func(m R, to *layer.Shape) { to.Line = append(to.Line[:0], customers[m.Customer].At) },
		layer.TextColumn("customer_id", "Customer", func(m R) string { return customers[m.Customer].ID }),
		layer.TextColumn("district_id", "Served by", func(m R) string { return m.District }),
		layer.TextColumn("held_by", "Held by", func(m R) string { return strings.Join(m.Holders, ", ") }),
		layer.RealColumn("distance_m", "Distance to the district (m)", 1, func(m R) float64 { return float64(m.Distance) }))
}

func (s *source) changes() layer.Layer {
	type R = layout.LandChange
	look := layer.Look{Symbol: layer.Symbol{Hatched: true, Colour: scene.Highlight, Outline: scene.Highlight, Width: 0.35}}
	return layer.Fill(
		layer.Layer{Name: "changes", Title: "Land that changed hands", Geometry: layer.MultiPolygon, Sparse: true, Look: look,
			About: "The land that was in another district in the previous plan."},
		slices.Values(s.Changes.Land),
		func(c R, to *layer.Shape) { to.Area = c.Area },
		layer.TextColumn("from_district_id", "From", func(c R) string { return c.From }),
		layer.TextColumn("to_district_id", "To", func(c R) string { return c.To }),
		layer.RealColumn("area_km2", "Area (km²)", areaDecimals, func(c R) float64 { return float64(c.Area.Area()) }))
}

func (s *source) isochrones() layer.Layer {
	type R = layout.Isochrone
	look := layer.Look{
		Symbol: layer.Symbol{Colour: layer.Fade(scene.Paper, 0), Outline: layer.Fade(scene.Highlight, 0.8), Width: 0.3},
		Label:  layer.Label{Field: "minutes", Points: 8, OnOutline: true},
		Hidden: true,
	}
	return layer.Fill(
		layer.Layer{Name: "isochrones", Title: "Minutes from the depot", Geometry: layer.MultiPolygon, Sparse: true, Look: look,
			About: "The land that a vehicle gets to within each time. " + roadCredit},
		slices.Values(s.Isochrones),
		func(i R, to *layer.Shape) { to.Area = i.Area },
		layer.RealColumn("minutes", "Driving time (min)", minuteDecimals, func(i R) float64 { return i.Time.Minutes() }),
		layer.RealColumn("area_km2", "Area (km²)", areaDecimals, func(i R) float64 { return float64(i.Area.Area()) }))
}
