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
	areas, err := input.ReadAreas(r.Districts, r.areaOptions("districts", r.DistrictOptions))
	has := func(attribute string) bool {
		_, err := areas.Attribute(attribute)
		return err == nil
	}
	if r.DistrictField == stored.IDField && (err != nil || has(stored.AreaField)) {
		if isTable, err := r.readAreaTable(); isTable {
			return true, err
		}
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

// readAreaTable takes the districts from a table of areas, and reports whether the file is one.
func (r *reader) readAreaTable() (isTable bool, err error) {
	table := stored.ReadTable(r.Districts, r.areaOptions("districts", r.DistrictOptions))
	if table == nil {
		return false, nil
	}
	r.Zones, err = table.Zones(r.Problem)
	r.Problem.Borders = layout.Areas
	if len(r.Problem.Areas) == 0 {
		r.Problem.Areas = table.Areas
	}
	if r.Problem.Region == nil && err == nil {
		r.Problem.Region, err = table.Region()
	}
	return true, err
}
