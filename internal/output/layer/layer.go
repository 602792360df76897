// Package layer describes a map layer once, for every format that it is
// written in: its fields, its features and its style. It also writes GeoJSON.
//
// Geometry is orb's, in WGS 84. Features are streamed, so a layer costs no memory
// of its own, and the same layer always gives the same bytes.
package layer

import (
	"cmp"
	"iter"
	"math"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

// Layer is a table of features with one type of geometry.
type Layer struct {
	// Name is the stem of the layer's files; Title is its name in a legend.
	Name, Title string
	// About says in a sentence what the layer shows.
	About    string
	Geometry GeometryType
	// Sparse layers may be empty or have features without geometry. GeoJSON
	// then cannot tell their type, so QGIS needs a .vrt file that does.
	Sparse bool
	Fields []Field
	// Features may be ranged over by several goroutines at once. A feature is
	// valid only until the next, but its geometry is the reader's to keep or change.
	Features iter.Seq[*Feature]
	Style    Style
}

// GeometryType is a type of geometry, by its GeoJSON name.
type GeometryType string

// The types of geometry.
const (
	Point        GeometryType = "Point"
	LineString   GeometryType = "LineString"
	Polygon      GeometryType = "Polygon"
	MultiPolygon GeometryType = "MultiPolygon"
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
	// Share marks a Real from 0 to 1, which the report shows as a percentage.
	Share bool
}

// Title is the alias or, for one of the user's columns, the name.
func (f *Field) Title() string { return cmp.Or(f.Alias, f.Name) }

// Value holds Text or Number, as its field's type says.
type Value struct {
	Text   string
	Number float64
}

// Typed returns a value of the field as a string, an int or a float64.
func (f *Field) Typed(v Value) any {
	switch f.Type {
	case Text:
		return strings.ToValidUTF8(v.Text, "\ufffd")
	case Integer:
		return int(v.Number)
	}
	return v.Number
}

// Feature is a geometry with a value for each field.
type Feature struct {
	// Geometry is of the layer's type, or nil.
	Geometry orb.Geometry
	Values   []Value
}

// Rounded rounds the geometry in place to [CoordinateDecimals], and returns it.
func (f *Feature) Rounded() orb.Geometry {
	return orb.Round(f.Geometry, int(math.Pow10(CoordinateDecimals)))
}

// Area returns the geometry of a plan's area: nil if that is empty.
func Area(area geo.MultiPolygon) orb.Geometry {
	if len(area) == 0 {
		return nil
	}
	return area.Orb()
}
