package layer

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/paulmach/orb"
)

// WriteGeoJSON writes the layer as RFC 7946, a feature a line.
func WriteGeoJSON(w io.Writer, l Layer) error {
	keys := make([][]byte, len(l.Fields))
	for i, f := range l.Fields {
		keys[i] = append(AppendJSON(nil, f.Name), ':')
	}
	b := AppendJSON([]byte(`{"type":"FeatureCollection","name":`), l.Name)
	b = append(b, `,"features":[`...)
	separator := "\n"
	for f := range l.Features {
		b = append(b, separator...)
		b = append(b, `{"type":"Feature","properties":{`...)
		separator = ",\n"
		for i, v := range f.Values {
			b = append(comma(b, i), keys[i]...)
			if math.IsNaN(v.Number) || math.IsInf(v.Number, 0) {
				return fmt.Errorf("%s is %v, which JSON cannot hold", l.Fields[i].Name, v.Number)
			}
			b = l.Fields[i].AppendValue(b, v)
		}
		b = append(b, `},"geometry":`...)
		b = append(appendGeometry(b, f.Geometry), '}')
		if _, err := w.Write(b); err != nil {
			return err
		}
		b = b[:0]
	}
	_, err := w.Write(append(b, "\n]}\n"...))
	return err
}

// AppendValue appends a value of the field as JSON.
func (f *Field) AppendValue(b []byte, v Value) []byte {
	switch f.Type {
	case Text:
		return AppendJSON(b, v.Text)
	case Integer:
		return strconv.AppendInt(b, int64(v.Number), 10)
	}
	return AppendReal(b, v.Number, f.Decimals)
}

// AppendJSON appends s as a JSON string that is also safe inside a script element.
func AppendJSON(b []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<' {
			quoted, _ := json.Marshal(s) // a string always marshals
			return append(b, quoted...)
		}
	}
	b = append(b, '"')
	b = append(b, s...)
	return append(b, '"')
}

func appendGeometry(b []byte, g orb.Geometry) []byte {
	switch g := g.(type) {
	case orb.Point:
		b = append(b, `{"type":"Point","coordinates":`...)
		b = appendPoint(b, g)
	case orb.LineString:
		b = append(b, `{"type":"LineString","coordinates":`...)
		b = appendList(b, g, appendPoint)
	case orb.Polygon:
		b = append(b, `{"type":"Polygon","coordinates":`...)
		b = appendPolygon(b, g)
	case orb.MultiPolygon:
		b = append(b, `{"type":"MultiPolygon","coordinates":`...)
		b = appendList(b, g, appendPolygon)
	default:
		return append(b, "null"...)
	}
	return append(b, '}')
}

func appendPolygon(b []byte, p orb.Polygon) []byte { return appendList(b, p, appendRing) }

func appendRing(b []byte, r orb.Ring) []byte { return appendList(b, r, appendPoint) }

func appendPoint(b []byte, p orb.Point) []byte {
	b = AppendReal(append(b, '['), p.Lon(), CoordinateDecimals)
	b = AppendReal(append(b, ','), p.Lat(), CoordinateDecimals)
	return append(b, ']')
}

func appendList[T any](b []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	b = append(b, '[')
	for i, item := range items {
		b = appendItem(comma(b, i), item)
	}
	return append(b, ']')
}

// comma separates item i from the one before it.
func comma(b []byte, i int) []byte {
	if i == 0 {
		return b
	}
	return append(b, ',')
}
