package gpkg

import (
	"encoding/binary"
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
)

// The flags of a geometry's header.
const (
	littleEndian = 1
	hasEnvelope  = 1 << 1
)

// The type codes of well-known binary.
const (
	wkbPoint        = 1
	wkbLineString   = 2
	wkbPolygon      = 3
	wkbMultiPolygon = 6
)

// appendGeometry appends a GeoPackage header and then well-known binary.
func appendGeometry(b []byte, g layer.Geometry, s layer.Shape, box layer.Box) []byte {
	const wgs84 = 4326
	if g == layer.Point {
		b = appendCount(append(b, 'G', 'P', 0, littleEndian), wgs84)
		return appendPosition(appendType(b, wkbPoint), s.Line[0])
	}
	b = appendCount(append(b, 'G', 'P', 0, littleEndian|hasEnvelope), wgs84)
	b = appendReals(b, box.Min.Lon, box.Max.Lon, box.Min.Lat, box.Max.Lat)
	if g == layer.LineString {
		return appendPositions(appendType(b, wkbLineString), s.Line)
	}
	if g == layer.MultiPolygon {
		b = appendCount(appendType(b, wkbMultiPolygon), len(s.Area))
	}
	for _, polygon := range s.Area {
		b = appendCount(appendType(b, wkbPolygon), len(polygon))
		for _, ring := range polygon {
			b = appendPositions(b, ring)
		}
	}
	return b
}

func appendType(b []byte, code int) []byte { return appendCount(append(b, littleEndian), code) }

func appendCount(b []byte, n int) []byte { return binary.LittleEndian.AppendUint32(b, uint32(n)) }

func appendPositions(b []byte, positions []geo.LonLat) []byte {
	b = appendCount(b, len(positions))
	for _, p := range positions {
		b = appendPosition(b, p)
	}
	return b
}

func appendPosition(b []byte, p geo.LonLat) []byte {
	p = snap(p)
	return appendReals(b, p.Lon, p.Lat)
}

func appendReals(b []byte, values ...float64) []byte {
	for _, v := range values {
		b = binary.LittleEndian.AppendUint64(b, math.Float64bits(v))
	}
	return b
}

func snap(p geo.LonLat) geo.LonLat {
	return geo.LonLat{Lon: layer.Round(p.Lon, layer.CoordinateDecimals), Lat: layer.Round(p.Lat, layer.CoordinateDecimals)}
}
