package geo

import "github.com/paulmach/orb"

// The conversions copy, so neither side sees the other's later changes. They keep
// every position, in order, and nil stays nil.

// FromPoint returns the position of an orb point, which has longitude first.
func FromPoint(p orb.Point) LonLat { return LonLat{Lon: p.Lon(), Lat: p.Lat()} }

// FromLineString returns the line through the same positions.
func FromLineString(l orb.LineString) Line { return convert[Line](l, FromPoint) }

// FromMultiPolygon returns the area with the same rings.
func FromMultiPolygon(m orb.MultiPolygon) MultiPolygon {
	ring := func(r orb.Ring) Ring { return convert[Ring](r, FromPoint) }
	polygon := func(p orb.Polygon) Polygon { return convert[Polygon](p, ring) }
	return convert[MultiPolygon](m, polygon)
}

// Orb returns the position as an orb point.
func (p LonLat) Orb() orb.Point { return orb.Point{p.Lon, p.Lat} }

// Orb returns the line as an orb line string.
func (l Line) Orb() orb.LineString { return convert[orb.LineString](l, LonLat.Orb) }

// Orb returns the ring as an orb ring.
func (r Ring) Orb() orb.Ring { return convert[orb.Ring](r, LonLat.Orb) }

// Orb returns the polygon as an orb polygon.
func (p Polygon) Orb() orb.Polygon { return convert[orb.Polygon](p, Ring.Orb) }

// Orb returns the area as an orb multipolygon.
func (m MultiPolygon) Orb() orb.MultiPolygon { return convert[orb.MultiPolygon](m, Polygon.Orb) }

func convert[Slice ~[]To, From, To any](items []From, each func(From) To) Slice {
	if items == nil {
		return nil
	}
	converted := make(Slice, len(items))
	for i, item := range items {
		converted[i] = each(item)
	}
	return converted
}
