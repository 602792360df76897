package gpkg

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/paulmach/orb"
	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/wkb"
)

// The flags of a geometry's header.
const (
	littleEndian = 1
	hasEnvelope  = 1 << 1
)

const wgs84 = 4326

// writeBlob writes a GeoPackage header and then well-known binary.
func writeBlob(w *bytes.Buffer, g orb.Geometry) error {
	b := g.Bound()
	flags := byte(littleEndian | hasEnvelope)
	envelope := []float64{b.Left(), b.Right(), b.Bottom(), b.Top()}
	if _, isPoint := g.(orb.Point); isPoint {
		flags, envelope = littleEndian, nil
	}
	header := append(w.AvailableBuffer(), 'G', 'P', 0, flags)
	header = binary.LittleEndian.AppendUint32(header, wgs84)
	for _, v := range envelope {
		header = binary.LittleEndian.AppendUint64(header, math.Float64bits(v))
	}
	w.Write(header)
	return wkb.Write(w, wkb.NDR, toGeom(g))
}

// toGeom converts the types that a layer can hold.
func toGeom(g orb.Geometry) geom.T {
	var flat []float64
	// add appends positions to flat, and returns where they end.
	add := func(points []orb.Point) int {
		for _, p := range points {
			flat = append(flat, p[:]...)
		}
		return len(flat)
	}
	addRings := func(polygon orb.Polygon) (ends []int) {
		for _, ring := range polygon {
			ends = append(ends, add(ring))
		}
		return ends
	}
	switch g := g.(type) {
	case orb.Point:
		return geom.NewPointFlat(geom.XY, g[:])
	case orb.LineString:
		add(g)
		return geom.NewLineStringFlat(geom.XY, flat)
	case orb.Polygon:
		ends := addRings(g)
		return geom.NewPolygonFlat(geom.XY, flat, ends)
	case orb.MultiPolygon:
		var ends [][]int
		for _, polygon := range g {
			ends = append(ends, addRings(polygon))
		}
		return geom.NewMultiPolygonFlat(geom.XY, flat, ends)
	}
	return nil
}
