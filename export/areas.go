package export

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

func (s *source) areas() layer.Layer {
	type R = layout.AssignedArea
	style := layer.Style{
		Symbol: layer.Symbol{Colour: layer.Fade(scene.Paper, 0), Outline: layer.Fade(scene.Border, 0.5), Width: 0.1},
	}
	return layer.Fill(
		layer.Layer{Name: "areas", Title: "Base areas", Geometry: layer.MultiPolygon, Sparse: true, Style: style,
			About: "Each base area with its district. Change a district_id here to move an area."},
		slices.Values(s.Areas),
		func(a R) orb.Geometry { return layer.Area(a.Area) },
		layer.TextColumn(stored.AreaField, "Area", func(a R) string { return a.ID }),
		layer.TextColumn(stored.IDField, "District", func(a R) string { return a.District }))
}

func compactnessColumn[R any](get func(R) geo.MultiPolygon) layer.Column[R] {
	const decimals = 3
	return layer.RealColumn("compactness", "Compactness", decimals, func(r R) float64 { return get(r).Compactness() })
}

func piecesColumn[R any](get func(R) layout.Shape) layer.Column[R] {
	return layer.IntegerColumn("pieces", "Pieces", func(r R) int { return get(r).Pieces })
}

// streetsColumn is left out unless the borders follow streets.
func streetsColumn[R any](p *layout.Problem, get func(R) layout.Shape) layer.Column[R] {
	names := func(r R) string { return strings.Join(get(r).Streets, "; ") }
	return layer.TextColumn("streets", "Bounded by", names).If(p.Borders == layout.Streets)
}
