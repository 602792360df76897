package input

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/crs"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// couldBeDegrees allows longitudes from 0 to 360, and the two in either order.
func couldBeDegrees(p orb.Point) bool { return math.Abs(p.X()) <= 360 && math.Abs(p.Y()) <= 360 }

// perDegree rounds unprojected points to 0.1 mm. That gives back the very numbers
// of a file that was projected from lon/lat, and so the same plan.
const perDegree = 1e9

// toLonLat converts the points of a layer in place. It rejects the row of points[i],
// which is rowOf(i), if that is not a place on Earth. Longitudes may be past ±180.
func (s *source) toLonLat(l *dataset.Layer, points []orb.Point, rowOf func(i int) int, reject rowRejecter) error {
	if len(points) == 0 {
		return nil
	}
	system, err := s.system(l, points, rowOf)
	if err != nil {
		return err
	}
	convert := func(i int) orb.Point { return system.ToLonLat(points[i]) }
	if system.ToLonLat == nil {
		converted := slices.Clone(points)
		if err := s.reproject(l, system, converted); err != nil {
			return err
		}
		convert = func(i int) orb.Point { return converted[i] }
	}
	var likeDegrees tally
	for i, from := range points {
		p := convert(i)
		if !system.Angular {
			p = orb.Point{math.Round(p.Lon()*perDegree) / perDegree, math.Round(p.Lat()*perDegree) / perDegree}
			if couldBeDegrees(from) {
				likeDegrees.add(rowOf(i))
			}
		}
		onEarth := math.Abs(p.Lon()) <= 360 && math.Abs(p.Lat()) <= 90 // false for NaN
		if !onEarth {
			if err := reject(rowOf(i), errors.New(s.whyOffEarth(l, from, system))); err != nil {
				return err
			}
			p = noPoint
		}
		points[i] = p
	}
	likeDegrees.warn(l, "crs_in_doubt",
		"the coordinates look like degrees, but were read like the others, in "+system.Name)
	return nil
}

// whyOffEarth gives the likely cause and remedy for a point that is not a place.
func (s *source) whyOffEarth(l *dataset.Layer, p orb.Point, system crs.System) string {
	const swapped = "latitude %.10g is past 90, so longitude and latitude look swapped; %s"
	switch {
	case !system.Angular:
		return fmt.Sprintf("%s is not a place in %s; see whether easting and northing are swapped, or set crs",
			formatPoint(p), system.Name)
	case math.Abs(p.X()) > 90 || math.Abs(p.Y()) > 180:
		return formatPoint(p) + " is not a longitude and latitude; see whether a decimal mark was lost"
	case l.Geometries == nil && s.role == "customers":
		return fmt.Sprintf(swapped, p.Y(), "correct the header, or set lon_column and lat_column")
	}
	return fmt.Sprintf(swapped, p.Y(), "the file must have the longitude first")
}

func formatPoint(p orb.Point) string { return fmt.Sprintf("(%.10g, %.10g)", p.X(), p.Y()) }

// system settles the layer's coordinate system: the one it states, else the
// setting's, else lon/lat. One setting serves several files, and files are
// mislabelled, so a system is passed over if most points cannot be in its unit.
// No projection puts real customers within 360 m of its origin.
func (s *source) system(l *dataset.Layer, points []orb.Point, rowOf func(i int) int) (crs.System, error) {
	small := 0
	for _, p := range points {
		if couldBeDegrees(p) {
			small++
		}
	}
	degrees := 2*small >= len(points)
	first := slices.IndexFunc(points, func(p orb.Point) bool { return couldBeDegrees(p) == degrees })
	example := l.RowName(rowOf(first)) + ": " + formatPoint(points[first])
	settingFits := s.crs != nil && s.crs.Admits(degrees)

	if l.CRS != "" {
		stated, err := s.statedSystem(l)
		switch {
		case err == nil && stated.Admits(degrees):
			return stated, nil
		case settingFits:
			l.Warnf("crs_in_doubt",
				"the coordinate system that the file states does not fit its coordinates, so crs (%s) is used", s.crs.Name)
			return *s.crs, nil
		case err != nil:
			return stated, fmt.Errorf("%w; set crs", err)
		case degrees:
			return stated, fmt.Errorf("%s looks like degrees, but the file states %s; "+
				"if they are degrees, set crs to EPSG:4326", example, stated.Name)
		}
		return stated, fmt.Errorf("%s is not in degrees, though the file states %s; "+
			"set crs to its true system, such as EPSG:25832", example, stated.Name)
	}
	switch {
	case degrees && l.DefaultsToLonLat:
		return s.defaultSystem(l), nil
	case settingFits:
		return *s.crs, nil
	case !degrees:
		return crs.System{}, fmt.Errorf("%s is not in degrees, and the file states no coordinate system; "+
			"set crs to its system, such as EPSG:25832", example)
	case s.crs != nil:
		l.Warnf("crs_in_doubt",
			"the coordinates are in degrees, so they were read as lon/lat and not as crs (%s)", s.crs.Name)
	}
	return crs.LonLat, nil
}

// defaultSystem settles degrees in a format that prescribes WGS 84, where crs may name another datum.
// Exports of customers often break that rule. Published boundaries and our own districts keep it.
func (s *source) defaultSystem(l *dataset.Layer) crs.System {
	switch {
	case s.crs == nil || !s.crs.Admits(true) || s.crs.ToLonLat != nil:
	case s.role == "customers" && s.crs.Angular:
		l.Warnf("crs_in_doubt", "the file states no coordinate system, so it is converted from crs (%s), "+
			"though its format prescribes WGS 84", s.crs.Name)
		return *s.crs
	case s.role != "districts":
		l.Warnf("crs_in_doubt",
			"the coordinates are read as WGS 84, which the format prescribes, and not as crs (%s)", s.crs.Name)
	}
	return crs.LonLat
}

// statedSystem returns the system that a layer states.
func (s *source) statedSystem(l *dataset.Layer) (crs.System, error) {
	system, err := crs.Parse(l.CRS)
	if err != nil {
		return system, err
	}
	return s.withUnit(system.DefinedAs(l.CRSDefinition)), nil
}
