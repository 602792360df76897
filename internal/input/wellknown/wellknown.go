// Package wellknown reads the geometries of OGC Simple Features as text (WKT)
// and as bytes (WKB), in their ISO and PostGIS dialects. go-geom parses them; this
// package keeps it within the limits, and lets through the faulty rings that are
// repaired later. Z and M are dropped, and several lines or polygons become a collection.
package wellknown

import (
	"cmp"
	"encoding/hex"
	"errors"
	"math"
	"regexp"
	"strings"

	"github.com/paulmach/orb"
	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/wkbcommon"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

var textStart = regexp.MustCompile(
	`^(?i:SRID=|\s*((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*Z?\s*M?\s*(\(|EMPTY))`)

// IsGeometry reports whether text starts like WKT or hex WKB.
func IsGeometry(text string) bool {
	return strings.HasPrefix(text, "POINT(") || strings.HasPrefix(text, "POINT (") || // without the slower pattern
		isHex(text) || textStart.MatchString(text)
}

func isHex(text string) bool {
	const pointBytes = headerBytes + 16
	text = strings.TrimPrefix(text, `\x`)
	if len(text) < 2*pointBytes {
		return false
	}
	header, _ := hex.DecodeString(text[:2*headerBytes]) // too short after an error
	_, _, base := peekType(header)
	return wkbcommon.PointID <= base && base <= wkbcommon.GeometryCollectionID
}

// Parse reads WKT or hex WKB. The SRID is 0 if none is given.
func Parse(text string, vertices *dataset.VertexCount) (g orb.Geometry, srid int, err error) {
	if !isHex(text) {
		return parseText(text, vertices)
	}
	data, err := hex.DecodeString(strings.TrimPrefix(text, `\x`))
	if err != nil {
		return nil, 0, errors.New("the hex WKB is damaged or cut short")
	}
	return ParseBinary(data, vertices)
}

// converter turns go-geom's geometries into orb's, and counts their vertices.
type converter struct {
	vertices *dataset.VertexCount
	padding  int // vertices to drop from the end of each line and ring
}

// toOrb returns nil for an empty geometry.
func (c converter) toOrb(g geom.T) (orb.Geometry, error) {
	if g.Empty() {
		return nil, nil
	}
	switch g := g.(type) {
	case *geom.Point:
		p := orb.Point{g.X(), g.Y()}
		if math.IsNaN(p.X()) && math.IsNaN(p.Y()) { // as WKB writes an empty point
			return nil, nil
		}
		if !dataset.Finite(p) {
			return nil, dataset.ErrNotFinite
		}
		return p, c.vertices.Add(1)
	case *geom.LineString:
		return c.line(g)
	case *geom.Polygon:
		polygon := make(orb.Polygon, g.NumLinearRings())
		for i := range polygon {
			line, err := c.line(g.LinearRing(i))
			if err != nil {
				return nil, err
			}
			polygon[i] = orb.Ring(line)
		}
		return polygon, nil
	case *geom.MultiPoint:
		return c.points(g, 0)
	case *geom.MultiLineString:
		return members(c, g.NumLineStrings(), g.LineString)
	case *geom.MultiPolygon:
		return members(c, g.NumPolygons(), g.Polygon)
	case *geom.GeometryCollection:
		return members(c, g.NumGeoms(), g.Geom)
	}
	return nil, geom.ErrUnsupportedType{Value: g}
}

func (c converter) line(g geom.T) (orb.LineString, error) {
	points, err := c.points(g, c.padding)
	return orb.LineString(points), cmp.Or(err, c.vertices.EndPart(len(points)))
}

// points returns the vertices of g, without so many at the end.
func (c converter) points(g geom.T, dropped int) (orb.MultiPoint, error) {
	coordinates, stride := g.FlatCoords(), g.Stride()
	points := make(orb.MultiPoint, len(coordinates)/stride-dropped)
	for i := range points {
		points[i] = orb.Point(coordinates[i*stride:])
		if !dataset.Finite(points[i]) {
			return nil, dataset.ErrNotFinite
		}
	}
	return points, c.vertices.Add(len(points))
}

func members[G geom.T](c converter, n int, member func(int) G) (orb.Geometry, error) {
	return collect(n, func(i int) (orb.Geometry, error) { return c.toOrb(member(i)) })
}

// collect returns those of n members that are not empty.
func collect(n int, member func(int) (orb.Geometry, error)) (orb.Geometry, error) {
	var all orb.Collection
	for i := range n {
		g, err := member(i)
		if err != nil {
			return nil, err
		}
		if g != nil {
			all = append(all, g)
		}
	}
	return all, nil
}
