package input

import (
	"fmt"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input/crs"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// couldBeDegrees allows longitudes from 0 to 360, and the two in either order.
func couldBeDegrees(p dataset.Point) bool { return math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 360 }

// perDegree rounds unprojected points to 0.1 mm. That gives back the very numbers
// of a file that was projected from lon/lat, and so the same plan.
const perDegree = 1e9

// toLonLat converts the points of a layer. It names the row of points[i], which
// is rowOf(i), if that is not a place on Earth. Longitudes may be past ±180.
func (s *source) toLonLat(l *dataset.Layer, points []dataset.Point, rowOf func(i int) int) ([]geo.LonLat, error) {
	if len(points) == 0 {
		return nil, nil
	}
	system, err := s.system(l, points, rowOf)
	if err != nil {
		return nil, err
	}
	convert := func(i int) dataset.Point { return system.ToLonLat(points[i]) }
	if system.ToLonLat == nil {
		converted := slices.Clone(points)
		if err := s.reproject(l, system, converted); err != nil {
			return nil, err
		}
		convert = func(i int) dataset.Point { return converted[i] }
	}
	var strays tally
	places := make([]geo.LonLat, len(points))
	for i, from := range points {
		p := convert(i)
		if !system.Angular {
			p = dataset.Point{X: math.Round(p.X*perDegree) / perDegree, Y: math.Round(p.Y*perDegree) / perDegree}
			if couldBeDegrees(from) {
				strays.add(rowOf(i))
			}
		}
		if places[i] = (geo.LonLat{Lon: p.X, Lat: p.Y}); math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90 {
			continue
		}
		fault := fmt.Sprintf("%s is not a place in %s; see whether easting and northing are swapped, or set crs", show(from), system.Name)
		switch {
		case !system.Angular:
		case math.Abs(from.X) <= 90 && math.Abs(from.Y) <= 180:
			fault = fmt.Sprintf("latitude %.10g is past 90, so longitude and latitude look swapped; %s", from.Y, s.swapAdvice(l))
		default:
			fault = fmt.Sprintf("%s is not a longitude and latitude; see whether a decimal mark was lost", show(from))
		}
		return nil, fmt.Errorf("%s: %s", l.Place(rowOf(i)), fault)
	}
	strays.report(l, "the coordinates look like degrees, but were read like the others, in "+system.Name)
	return places, nil
}

func (s *source) swapAdvice(l *dataset.Layer) string {
	if l.Geometries == nil && s.role == "customers" {
		return "correct the header, or set lon_column and lat_column"
	}
	return "the file must have the longitude first"
}

func show(p dataset.Point) string { return fmt.Sprintf("(%.10g, %.10g)", p.X, p.Y) }

// system settles the layer's coordinate system: the one it states, else the
// setting's, else lon/lat. One setting serves several files, and files are
// mislabelled, so a system is passed over if most points cannot be in its unit.
// No projection puts real customers within 360 m of its origin.
func (s *source) system(l *dataset.Layer, points []dataset.Point, rowOf func(i int) int) (crs.System, error) {
	small := 0
	for _, p := range points {
		if couldBeDegrees(p) {
			small++
		}
	}
	degrees := 2*small >= len(points)
	first := slices.IndexFunc(points, func(p dataset.Point) bool { return couldBeDegrees(p) == degrees })
	example := l.Place(rowOf(first)) + ": " + show(points[first])
	settingFits := s.crs != nil && s.crs.Angular == degrees

	if l.CRS != "" {
		stated, err := crs.Parse(l.CRS)
		switch {
		case err == nil && stated.Angular == degrees:
			return stated, nil
		case settingFits:
			l.Notef("the coordinate system that the file states does not fit its coordinates, so crs (%s) is used", s.crs.Name)
			return *s.crs, nil
		case err != nil:
			return stated, fmt.Errorf("%w; set crs", err)
		case degrees:
			return stated, fmt.Errorf("%s looks like degrees, but the file states %s; if they are degrees, set crs to EPSG:4326", example, stated.Name)
		}
		return stated, fmt.Errorf("%s is not in degrees, though the file states %s; set crs to its true system, such as EPSG:25832", example, stated.Name)
	}
	switch {
	case degrees && l.DefaultsToLonLat:
		return crs.LonLat, nil
	case settingFits:
		return *s.crs, nil
	case !degrees:
		return crs.System{}, fmt.Errorf("%s is not in degrees, and the file states no coordinate system; set crs to its system, such as EPSG:25832", example)
	case s.crs != nil:
		l.Notef("the coordinates are in degrees, so they were read as lon/lat and not as crs (%s)", s.crs.Name)
	}
	return crs.LonLat, nil
}
