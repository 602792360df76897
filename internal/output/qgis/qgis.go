// Package qgis writes QGIS projects and styles, for QGIS 3.22 and later.
//
// They hold none of the user's text but the names of columns, and those never
// inside an expression. Paths are relative, so the folder can be moved.
package qgis

import (
	"cmp"
	"embed"
	"encoding/xml"
	"fmt"
	"image/color"
	"io"
	"math"
	"strings"
	"text/template"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

//go:embed *.tmpl
var sources embed.FS

// templates are parsed on use, to spare the commands that write no style.
func templates() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"xml":    escape,
		"number": words.Exact,
		"rgba":   func(c color.NRGBA) string { return fmt.Sprintf("%d,%d,%d,%d", c.R, c.G, c.B, c.A) },
		"list":   func(items ...any) []any { return items },
		"kind":   kind,
		"source": source,
		"ogrType": func(t layer.Type) string {
			return [...]string{layer.Text: "String", layer.Integer: "Integer", layer.Real: "Real"}[t]
		},
		"symbol": func(l layer.Layer, name any, colour color.NRGBA, size float64) symbol {
			l.Style.Colour, l.Style.Size = colour, cmp.Or(size, l.Style.Size)
			return symbol{l.Style, fmt.Sprint(name), kind(l)}
		},
	}).ParseFS(sources, "*.tmpl"))
}

// symbol is a style in one of its colours.
type symbol struct {
	layer.Style
	Name, Kind string
}

// WriteStyle writes the layer's style as a .qml file. QGIS applies it to the
// layer's file of the same stem.
func WriteStyle(w io.Writer, l layer.Layer) error {
	return templates().ExecuteTemplate(w, "qml", l)
}

// WriteSchema writes a GDAL .vrt file that gives the layer's GeoJSON file its
// geometry and fields, whatever features it holds.
func WriteSchema(w io.Writer, l layer.Layer) error {
	return templates().ExecuteTemplate(w, "vrt", l)
}

// Project is a map of layers, each in a GeoJSON file beside the project.
type Project struct {
	Title string
	// Layers go from the top down. An OpenStreetMap base layer lies under them.
	Layers []layer.Layer
	// View is what to show at first. Across the antimeridian its longitudes run
	// on past ±180.
	View orb.Bound
	// OnRoads says that the layers too owe credit to OpenStreetMap.
	OnRoads bool
}

// WriteProject writes a .qgs file.
func WriteProject(w io.Writer, p Project) error {
	// Web Mercator is the base layer's system, whose tiles then stay sharp.
	epsg, projection := 3857, project.WGS84.ToMercator
	if p.View.Left() < -180 || p.View.Right() > 180 {
		epsg, projection = 3832, toPacificMercator
	}
	view := project.Bound(p.View, projection)
	const minMargin = 100 // metres, for a view of one point
	view = view.Pad(max(minMargin, 0.03*max(view.Right()-view.Left(), view.Top()-view.Bottom())))
	return templates().ExecuteTemplate(w, "project", struct {
		Project
		EPSG                     int
		West, South, East, North float64
	}{p, epsg, math.Floor(view.Left()), math.Floor(view.Bottom()), math.Ceil(view.Right()), math.Ceil(view.Top())})
}

// toPacificMercator projects to EPSG:3832, which does not part the map at the
// antimeridian. Unlike Web Mercator it is on the ellipsoid.
func toPacificMercator(p orb.Point) orb.Point {
	const meridian, eccentricity = 150, 0.0818191908426215
	xy := project.WGS84.ToMercator(orb.Point{math.Remainder(p.Lon()-meridian, 360), p.Lat()})
	xy[1] -= orb.EarthRadius * eccentricity * math.Atanh(eccentricity*math.Sin(p.Lat()*math.Pi/180))
	return xy
}

// kind is QGIS's name for the layer's class of geometry.
func kind(l layer.Layer) string {
	switch l.Geometry {
	case layer.Point:
		return "Point"
	case layer.LineString:
		return "Line"
	}
	return "Polygon"
}

// source stops GDAL from reading an id such as 2024-01-02 as a date. QGIS's own
// way to name a geometry is of no use for a sparse layer: it hides the features
// that have none.
func source(l layer.Layer) string {
	if l.Sparse {
		return "./" + l.Name + ".vrt"
	}
	return "./" + l.Name + ".geojson|option:DATE_AS_STRING=YES"
}

func escape(s string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(s)) // a Builder cannot fail
	return b.String()
}
