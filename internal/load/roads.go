package load

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/layout"
)

// readRoads reads the roads around the problem, if the settings name any.
func (r *reader) readRoads(ctx context.Context) error {
	if r.Roads == "" {
		return nil
	}
	r.Problem.Progress("reading the roads", 0)
	file, err := os.Open(r.Roads)
	if err != nil {
		return refusef("cannot read the roads %s: %v", r.Roads, errors.Unwrap(err))
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && !info.Mode().IsRegular() {
		return refusef("cannot read the roads %s: it is a folder or a pipe, not an .osm.pbf file", r.Roads)
	}
	options := r.RoadOptions
	options.StartTime = r.CustomerOptions.StartTime
	options.Avoid, err = r.readAvoid()
	if err != nil {
		return refuse(err)
	}
	r.Problem.Roads, err = layout.ReadRoads(ctx, file, r.Problem, options)
	if err != nil {
		return fmt.Errorf("%s: %w", r.Roads, err)
	}
	r.recordInput("roads", r.Roads, r.Given["roads"])
	return nil
}

// readAvoid reads the area whose roads are closed, if the settings name one.
func (r *reader) readAvoid() (*geo.Region, error) {
	if r.Avoid == "" {
		return nil, nil
	}
	areas, err := input.ReadAreas(r.Avoid, r.areaOptions("avoid", r.AvoidOptions))
	if err != nil {
		return nil, err
	}
	r.recordInput("avoid", r.Avoid, r.Given["avoid"])
	r.warn(areas.Warnings...)
	area, err := geo.NewRegion(areas.Polygons())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Avoid, err)
	}
	return area, nil
}
