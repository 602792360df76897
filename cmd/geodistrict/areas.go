package main

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

// chooseDemand keeps either customers or area_stops_field. Only design can use the latter.
func (s *settings) chooseDemand() error {
	if s.areaStopsField != "" && s.customerOptions.Days == input.ManyDays {
		return s.ignore("cannot be used with area_stops_field, which takes the place of the orders", "customers")
	}
	s.areaStopsField = ""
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
	case borders == layout.Areas && (s.areas == "" || s.areaField == ""):
		errs = append(errs, errors.New("borders is areas, which needs areas and area_field, "+
			"as in --areas postcodes.gpkg --area-field postcode"))
	case borders == layout.Streets && s.roads == "":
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

// readPreviousPlan reads the plan in a folder, with the districts of any table of areas that was edited
// there, or that is named in its place.
func (j *job) readPreviousPlan(s *settings) (previous *layout.Previous, dir string, err error) {
	table, dir, err := stored.PreviousTable(s.previous)
	if err != nil {
		return nil, dir, err
	}
	if table == nil {
		previous, err = export.ReadPrevious(dir)
		return previous, dir, err
	}
	if _, err := stored.ReadSummary(dir); !errors.Is(err, fs.ErrNotExist) {
		previous, err = export.ReadPrevious(dir)
		if err != nil {
			return nil, dir, err
		}
	}
	name := s.besidePrevious(dir, filepath.Base(table.Path))
	j.recordInput("previous", table.Path, name)
	j.note("the previous districts are those of " + name)
	previous, err = table.Regroup(previous, j.problem)
	return previous, dir, err
}

// besidePrevious is the path of a file in the previous plan's folder, as the user would give it.
func (s *settings) besidePrevious(dir, name string) string {
	if dir == s.previous {
		return filepath.Join(s.used["previous"], name)
	}
	return filepath.Join(filepath.Dir(s.used["previous"]), name)
}

// readAreaTable takes the districts from a table of areas, and reports whether the file is one.
func (j *job) readAreaTable(s *settings) (isTable bool, err error) {
	table := stored.ReadTable(s.districts, s.areaOptions("districts", s.districtOptions))
	if table == nil {
		return false, nil
	}
	j.zones, err = table.Zones(j.problem)
	j.problem.Borders = layout.Areas
	if len(j.problem.Areas) == 0 {
		j.problem.Areas = table.Areas
	}
	if j.problem.Region == nil && err == nil {
		j.problem.Region, err = table.Region()
	}
	return true, err
}

// readAreas reads the base areas, which are the region unless that is given, and their expected stops.
func (j *job) readAreas(s *settings) error {
	if s.areas == "" {
		return nil
	}
	j.log.progress("reading the areas", 0)
	areas, err := input.ReadAreas(s.areas, s.areaOptions("areas", s.baseOptions))
	if err != nil {
		return err
	}
	j.recordInput("areas", s.areas, s.used["areas"])
	j.note(areas.Notes...)
	if s.areaField != "" {
		j.problem.Areas, err = stored.BaseAreas(areas, s.areaField)
		if err != nil {
			return fmt.Errorf("%s: area_field: %w", s.areas, err)
		}
	}
	if s.areaStopsField != "" {
		stops, err := areas.ExpectedStops(s.areaStopsField, s.areaField, s.customerOptions.Decimal)
		if err != nil {
			return fmt.Errorf("%s: %w", s.areas, err)
		}
		for i, feature := range areas.Features {
			j.history.Areas = append(j.history.Areas, layout.ExpectedArea{Area: feature.Polygons, Stops: stops[i]})
		}
	}
	if s.region != "" {
		return nil
	}
	return j.setRegion(s.areas, areas)
}
