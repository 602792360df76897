// Package layer describes a map layer once, for every format that it is
// written in: its fields, its features and its look. It also writes GeoJSON.
//
// Features are streamed, so a layer costs no memory of its own, and the same
// layer always gives the same bytes.
package layer

import (
	"iter"
	"math"

	"github.com/geodistrict/geodistrict/geo"
)

// Layer is a table of features with one type of geometry.
type Layer struct {
	// Name is the stem of the layer's files; Title is its name in a legend.
	Name, Title string
	// About says in a sentence what the layer shows.
	About    string
	Geometry Geometry
	// Sparse layers may be empty or have features without geometry. GeoJSON
	// then cannot tell their type, so QGIS needs a .vrt file that does.
	Sparse bool
	Fields []Field
	// Features may be ranged over by several goroutines at once. A feature is
	// valid only until the next.
	Features iter.Seq[*Feature]
	Look     Look
}

// Geometry is a type of geometry, by its GeoJSON name.
type Geometry string

// The types of geometry.
const (
	Point        Geometry = "Point"
	LineString   Geometry = "LineString"
	Polygon      Geometry = "Polygon"
	MultiPolygon Geometry = "MultiPolygon"
)

// Type is the type of a field.
type Type int

// The types of field.
const (
	Text Type = iota
	Integer
	Real
)

// Field is a column of a layer.
type Field struct {
	// Alias is the name as a person would write it.
	Name, Alias string
	Type        Type
	// Decimals is the most that a Real is written with, from 1 to 9.
	Decimals int
	// ForStyle marks a field that serves only to draw the layer. Tables leave it out.
	ForStyle bool
}

// Value holds Text or Number, as its field's type says.
type Value struct {
	Text   string
	Number float64
}

// Feature is a geometry with a value for each field.
type Feature struct {
	Shape
	Values []Value
}

// Shape holds the one member that its layer's geometry calls for. Where that
// is empty the feature has no geometry.
type Shape struct {
	// Line is a LineString, or a Point as a line of one position.
	Line geo.Line
	// Area is a MultiPolygon, or a Polygon as its only piece.
	Area geo.MultiPolygon
}

// Empty reports whether there is no geometry.
func (s Shape) Empty() bool { return len(s.Line) == 0 && len(s.Area) == 0 }

// Box is a range of longitudes and latitudes.
type Box struct{ Min, Max geo.LonLat }

// NoBox returns the box that holds nothing.
func NoBox() Box {
	inf := math.Inf(1)
	return Box{geo.LonLat{Lon: inf, Lat: inf}, geo.LonLat{Lon: -inf, Lat: -inf}}
}

// Empty reports whether the box holds nothing.
func (b Box) Empty() bool { return b.Min.Lon > b.Max.Lon }

// With returns the least box that holds b and the positions.
func (b Box) With(positions ...geo.LonLat) Box {
	for _, p := range positions {
		b.Min = geo.LonLat{Lon: min(b.Min.Lon, p.Lon), Lat: min(b.Min.Lat, p.Lat)}
		b.Max = geo.LonLat{Lon: max(b.Max.Lon, p.Lon), Lat: max(b.Max.Lat, p.Lat)}
	}
	return b
}

// Box returns the least box that holds the shape.
func (s Shape) Box() Box {
	b := NoBox().With(s.Line...)
	for _, polygon := range s.Area {
		b = b.With(polygon[0]...)
	}
	return b
}
