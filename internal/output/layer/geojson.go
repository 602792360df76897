package layer

import (
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/geodistrict/geodistrict/geo"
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
		b = append(append(b, separator...), `{"type":"Feature","properties":{`...)
		separator = ",\n"
		for i, v := range f.Values {
			b = append(comma(b, i), keys[i]...)
			switch field := &l.Fields[i]; {
			case field.Type == Text:
				b = AppendJSON(b, v.Text)
			case math.IsNaN(v.Number) || math.IsInf(v.Number, 0):
				return fmt.Errorf("%s is %v, which JSON cannot hold", field.Name, v.Number)
			default:
				b = field.AppendNumber(b, v.Number)
			}
		}
		b = append(appendGeometry(append(b, `},"geometry":`...), l.Geometry, f.Shape), '}')
		if _, err := w.Write(b); err != nil {
			return err
		}
		b = b[:0]
	}
	_, err := w.Write(append(b, "\n]}\n"...))
	return err
}

// AppendJSON appends s as a JSON string that is also safe inside a script element.
func AppendJSON(b []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<' {
			quoted, _ := json.Marshal(s) // a string always marshals
			return append(b, quoted...)
		}
	}
	return append(append(append(b, '"'), s...), '"')
}

func appendGeometry(b []byte, g Geometry, s Shape) []byte {
	if s.Empty() {
		return append(b, "null"...)
	}
	b = append(append(append(b, `{"type":"`...), g...), `","coordinates":`...)
	switch g {
	case Point:
		b = appendPosition(b, s.Line[0])
	case LineString:
		b = appendPositions(b, s.Line)
	case Polygon:
		b = appendPolygon(b, s.Area[0])
	case MultiPolygon:
		b = appendList(b, s.Area, appendPolygon)
	}
	return append(b, '}')
}

func appendPolygon(b []byte, p geo.Polygon) []byte {
	return appendList(b, p, appendPositions)
}

func appendPositions[Positions ~[]geo.LonLat](b []byte, positions Positions) []byte {
	return appendList(b, positions, appendPosition)
}

func appendPosition(b []byte, p geo.LonLat) []byte {
	b = AppendReal(append(b, '['), p.Lon, CoordinateDecimals)
	return append(AppendReal(append(b, ','), p.Lat, CoordinateDecimals), ']')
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
