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
	"strconv"
	"strings"
	"text/template"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
)

//go:embed *.tmpl
var sources embed.FS

// templates are parsed on use, to spare the commands that write no style.
func templates() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"xml":    escape,
		"number": func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) },
		"rgba":   func(c color.NRGBA) string { return fmt.Sprintf("%d,%d,%d,%d", c.R, c.G, c.B, c.A) },
		"list":   func(items ...any) []any { return items },
		"kind":   kind,
		"source": source,
		"ogrType": func(t layer.Type) string {
			return [...]string{layer.Text: "String", layer.Integer: "Integer", layer.Real: "Real"}[t]
		},
		"symbol": func(l layer.Layer, name any, colour color.NRGBA, size float64) symbol {
			l.Look.Colour, l.Look.Size = colour, cmp.Or(size, l.Look.Size)
			return symbol{l.Look, fmt.Sprint(name), kind(l)}
		},
	}).ParseFS(sources, "*.tmpl"))
}

// symbol is a look in one of its colours.
type symbol struct {
	layer.Look
	Name, Kind string
}

// WriteStyle writes the layer's look as a .qml file. QGIS applies it to the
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
	View layer.Box
	// OnRoads says that the layers too owe credit to OpenStreetMap.
	OnRoads bool
}

// WriteProject writes a .qgs file.
func WriteProject(w io.Writer, p Project) error {
	system := webMercator
	if p.View.Min.Lon < -180 || p.View.Max.Lon > 180 {
		system = pacificMercator
	}
	low, high := system.project(p.View.Min), system.project(p.View.Max)
	const leastMargin = 100 // metres, for a view of one spot
	margin := max(leastMargin, 0.03*max(high.X-low.X, high.Y-low.Y))
	return templates().ExecuteTemplate(w, "project", struct {
		Project
		EPSG                     int
		West, South, East, North float64
	}{p, system.epsg, math.Floor(low.X - margin), math.Floor(low.Y - margin), math.Ceil(high.X + margin), math.Ceil(high.Y + margin)})
}

// mercator is a coordinate system for the project.
type mercator struct {
	epsg                   int
	meridian, eccentricity float64
}

var (
	// webMercator is that of the base layer, whose tiles then stay sharp.
	webMercator = mercator{epsg: 3857}
	// pacificMercator does not part the map at the antimeridian.
	pacificMercator = mercator{epsg: 3832, meridian: 150, eccentricity: 0.0818191908426215}
)

func (m mercator) project(p geo.LonLat) geo.XY {
	const radius, radian, maxLatitude = 6378137, math.Pi / 180, 89.5
	sin := math.Sin(max(-maxLatitude, min(maxLatitude, p.Lat)) * radian)
	return geo.XY{
		X: radius * math.Remainder(p.Lon-m.meridian, 360) * radian,
		Y: radius * (math.Atanh(sin) - m.eccentricity*math.Atanh(m.eccentricity*sin)),
	}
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
