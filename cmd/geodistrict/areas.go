package main

import (
	"errors"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/layout"
)

// chooseDemand keeps either customers or area_stops_field. Only design can use the latter.
func (s *settings) chooseDemand() error {
	if s.AreaStopsField != "" && s.CustomerOptions.Days == input.ManyDays {
		return s.ignore("cannot be used with area_stops_field, which takes the place of the orders", "customers")
	}
	s.AreaStopsField = ""
	return s.ignore("is only for design; other commands need customers", "area_stops_field")
}

// setAreasPerDistrict reads a range, or one number for both of its ends.
func (s *settings) setAreasPerDistrict(text string) error {
	low, high, isRange := strings.Cut(strings.ReplaceAll(text, "–", "-"), "-")
	if !isRange {
		high = low
	}
	fewest, lowErr := count(strings.TrimSpace(low))
	most, highErr := count(strings.TrimSpace(high))
	if lowErr != nil || highErr != nil || fewest > most {
		return errors.New("is not a range of whole numbers above zero, such as 4-8")
	}
	s.problem.MinAreas, s.problem.MaxAreas = fewest, most
	return nil
}

// validateBorders has the rules for the settings that each kind of border needs, or has no use for.
func (s *settings) validateBorders() error {
	var errs []error
	borders := s.problem.Borders
	switch {
	case borders == layout.Areas && (s.Areas == "" || s.AreaField == ""):
		errs = append(errs, errors.New("borders is areas, which needs areas and area_field, "+
			"as in --areas postcodes.gpkg --area-field postcode"))
	case borders == layout.Streets && s.Roads == "":
		errs = append(errs, errors.New("borders is streets, which needs roads, as in --roads belgium.osm.pbf"))
	case borders == layout.Ring:
		errs = append(errs, s.ignore("has no effect on arcs and radials; set borders to fitted", "compactness"))
		s.problem.Compactness = 0
	}
	if borders != layout.Areas {
		errs = append(errs, s.ignore("needs borders: areas", "areas_per_district"))
		s.problem.MinAreas, s.problem.MaxAreas = 0, 0
	}
	return errors.Join(errs...)
}
