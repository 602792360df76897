package load

import (
	"fmt"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

// readAreas reads the base areas, which are the region unless that is given, and their expected stops.
func (r *reader) readAreas() error {
	if r.Areas == "" {
		return nil
	}
	r.Problem.Progress("reading the areas", 0)
	areas, err := input.ReadAreas(r.Areas, r.areaOptions("areas", r.BaseOptions))
	if err != nil {
		return err
	}
	r.recordInput("areas", r.Areas, r.Given["areas"])
	r.warn(areas.Warnings...)
	if r.AreaField != "" {
		r.Problem.Areas, err = stored.BaseAreas(areas, r.AreaField)
		if err != nil {
			return fmt.Errorf("%s: area_field: %w", r.Areas, err)
		}
	}
	if r.AreaStopsField != "" {
		stops, err := areas.ExpectedStops(r.AreaStopsField, r.AreaField, r.CustomerOptions.Decimal)
		if err != nil {
			return fmt.Errorf("%s: %w", r.Areas, err)
		}
		for i, feature := range areas.Features {
			r.History.Areas = append(r.History.Areas, layout.ExpectedArea{Area: feature.Polygons, Stops: stops[i]})
		}
	}
	if r.Region != "" {
		return nil
	}
	return r.setRegion(r.Areas, areas)
}

func (r *reader) readRegion() error {
	if r.Region == "" {
		return nil
	}
	r.Problem.Progress("reading the region", 0)
	areas, err := input.ReadAreas(r.Region, r.areaOptions("region", r.RegionOptions))
	if err != nil {
		return err
	}
	r.recordInput("region", r.Region, r.Given["region"])
	r.warn(areas.Warnings...)
	return r.setRegion(r.Region, areas)
}

func (r *reader) setRegion(path string, areas *input.Areas) (err error) {
	r.Problem.Region, err = geo.NewRegion(areas.Polygons())
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for _, repair := range r.Problem.Region.Repairs() {
		r.warnf("region_repaired", "region repaired: %s", repair)
	}
	return nil
}

// areaOptions adds the settings that all inputs share to those of one.
func (r *reader) areaOptions(role string, own input.AreaOptions) input.AreaOptions {
	shared := r.CustomerOptions
	own.Role = role
	own.CRS = shared.CRS
	own.Encoding = shared.Encoding
	own.Ogr2ogr = shared.Ogr2ogr
	return own
}
