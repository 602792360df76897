// Package sheet writes layers as tables for spreadsheets, in which no text is
// ever taken for a formula. Points get columns lon and lat; other geometry is
// left out.
package sheet

import (
	"iter"

	"github.com/geodistrict/geodistrict/internal/output/layer"
)

// cell is a number where its field is not nil, and otherwise text.
type cell struct {
	layer.Value
	number *layer.Field
}

var coordinate = layer.Field{Type: layer.Real, Decimals: layer.CoordinateDecimals}

// rows yields the names of the columns, then each feature. A row is valid only
// until the next.
func rows(l layer.Layer) iter.Seq[[]cell] {
	return func(yield func([]cell) bool) {
		var row []cell
		text := func(s string) cell { return cell{Value: layer.Value{Text: s}} }
		for _, f := range l.Fields {
			if !f.ForStyle {
				row = append(row, text(f.Name))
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
			for i, v := range f.Values {
				switch field := &l.Fields[i]; {
				case field.ForStyle:
				case field.Type == layer.Text:
					row = append(row, cell{v, nil})
				default:
					row = append(row, cell{v, field})
				}
			}
			switch {
			case l.Geometry != layer.Point:
			case f.Empty():
				row = append(row, cell{}, cell{})
			default:
				at := f.Line[0]
				row = append(row, cell{layer.Value{Number: at.Lon}, &coordinate}, cell{layer.Value{Number: at.Lat}, &coordinate})
			}
			if !yield(row) {
				return
			}
		}
	}
}
