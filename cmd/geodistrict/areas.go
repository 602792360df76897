package main

import (
	"fmt"

	"github.com/geodistrict/geodistrict/internal/input"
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
