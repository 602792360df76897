package load

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

func (r *reader) readDistricts() error {
	if r.Districts == "" {
		return nil
	}
	r.Problem.Progress("reading the districts", 0)
	isOfDesign, err := r.readZones()
	if err != nil {
		return err
	}
	r.recordInput("districts", r.Districts, r.Given["districts"])
	summary, err := stored.ReadSummary(filepath.Dir(r.Districts))
	if errors.Is(err, stored.ErrNewer) {
		return err
	}
	if !summary.IsDesign() {
		r.readStopOrder(summary)
	} else if isOfDesign {
		r.original = summary
	}
	return nil
}

// readZones also reports whether the file could be a design's own, or an edited copy.
func (r *reader) readZones() (isOfDesign bool, err error) {
	if r.Problem.Borders == layout.Streets || len(r.Problem.Areas) == 0 && r.Problem.Borders == layout.Areas {
		r.Problem.Borders = layout.Ring // given districts need no blocks and no areas
	}
	options := r.areaOptions("districts", r.DistrictOptions)
	areas, err := input.ReadAreas(r.Districts, options)
	has := func(attribute string) bool {
		_, err := areas.Attribute(attribute)
		return err == nil
	}
	if r.DistrictField == stored.IDField && (err != nil || has(stored.AreaField)) {
		if table := stored.ReadTable(r.Districts, options); table != nil {
			return true, r.takeTable(table)
		}
	}
	if errors.Is(err, input.ErrNoPolygons) {
		return false, r.readOwnTable(options, err)
	}
	if err != nil {
		return false, err
	}
	zones, warnings, err := stored.Zones(areas, r.DistrictField)
	if err != nil {
		return false, fmt.Errorf("%s: %w; set district_field to the one that names each district", r.Districts, err)
	}
	r.Zones = zones
	r.warn(append(areas.Warnings, warnings...)...)
	return has("mean_stops"), nil
}

// readStopOrder takes the routes of a plan that lies beside the districts. The file
// there may be of something else, so one that cannot be read is no error.
func (r *reader) readStopOrder(summary *stored.Summary) {
	stops := filepath.Join(filepath.Dir(r.Districts), stored.StopsFile)
	switch named, err := stored.AddRoutes(r.Zones, stops); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		r.warnf("stop_order_unreadable", "stops are put in order afresh, since %v", err)
	default:
		r.recordInput("stop_order", stops, filepath.Join(filepath.Dir(r.Given["districts"]), stored.StopsFile))
		r.hasStopOrder = true
		if named {
			r.original = summary
			r.warn(stored.UnkeptEdits(r.Zones, r.Problem.Customers)...)
		}
	}
}

// readOwnTable takes the districts from a firm's table of codes, in which noPolygons says that none were found.
func (r *reader) readOwnTable(o input.AreaOptions, noPolygons error) error {
	if len(r.Problem.Areas) == 0 {
		return fmt.Errorf("%w; a table of codes and districts needs areas, area_field and district_field", noPolygons)
	}
	table, err := stored.ReadOwnTable(r.Districts, o, r.Problem, r.AreaField, r.DistrictField)
	if err != nil {
		return err
	}
	return r.takeTable(table)
}

// takeTable takes the districts from a table of areas.
func (r *reader) takeTable(table *stored.Table) (err error) {
	r.Zones, err = table.Zones(r.Problem)
	r.warn(table.Warnings...)
	r.Problem.Borders = layout.Areas
	if len(r.Problem.Areas) == 0 {
		r.Problem.Areas = table.Areas
	}
	if r.Problem.Region == nil && err == nil {
		r.Problem.Region, err = table.Region()
	}
	return err
}
