// Package sheet writes layers as tables for spreadsheets, in which no text is
// ever taken for a formula. Points get columns lon and lat; other geometry is
// left out.
package sheet

import (
	"iter"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/output/layer"
)

// cell is a value of a field.
type cell struct {
	layer.Value
	field *layer.Field
}

var (
	textField       = layer.Field{Type: layer.Text}
	coordinateField = layer.Field{Type: layer.Real, Decimals: layer.CoordinateDecimals}
)

func text(s string) cell { return cell{layer.Value{Text: s}, &textField} }

func coordinate(degrees float64) cell { return cell{layer.Value{Number: degrees}, &coordinateField} }

// rows yields the names of the columns, then each feature. A row is valid only
// until the next.
func rows(l layer.Layer) iter.Seq[[]cell] {
	return func(yield func([]cell) bool) {
		var row []cell
		var shown []int // indices of fields
		for i, f := range l.Fields {
			if !f.ForStyle {
				row = append(row, text(f.Name))
				shown = append(shown, i)
			}
		}
		if l.Geometry == layer.Point {
			row = append(row, text("lon"), text("lat"))
		}
		if !yield(row) {
			return
		}
		for f := range l.Features {
			row = row[:0]
			for _, i := range shown {
				row = append(row, cell{f.Values[i], &l.Fields[i]})
			}
			if at, ok := f.Geometry.(orb.Point); ok {
				row = append(row, coordinate(at.Lon()), coordinate(at.Lat()))
			} else if l.Geometry == layer.Point {
				row = append(row, text(""), text(""))
			}
			if !yield(row) {
				return
			}
		}
	}
}
