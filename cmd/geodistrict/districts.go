package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"time"

	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

// openForDistricts starts route or check: it locks the folder in which those files
// are to be written, and reads all input.
func (a *app) openForDistricts(ctx context.Context, written ...string) (*publish.Folder, *job, error) {
	folder, err := a.settings.openFolder(written...)
	if err != nil {
		return nil, nil, err
	}
	j, err := interruptible(ctx, func() (*job, error) { return a.loadWithDistricts(ctx) })
	if err != nil {
		return nil, nil, errors.Join(err, folder.Close())
	}
	return folder, j, nil
}

func (a *app) loadWithDistricts(ctx context.Context) (*job, error) {
	s := a.settings
	j, err := a.load()
	if err != nil {
		return nil, err
	}
	if err := j.readDistricts(s); err != nil {
		return nil, badInput(err)
	}
	if s.autoDeadline() {
		if j.originalPlan == nil {
			why := "auto"
			if s.deadlineFromCount {
				why = "left to district_count"
			}
			return nil, badInputf("deadline is %s, but no plan that records one lies beside the districts; "+
				"give a deadline, such as --deadline 3h", why)
		}
		j.setDeadline(time.Duration(j.originalPlan.DeadlineMin * float64(time.Minute)).Round(time.Second))
	}
	if err := j.readRoads(ctx, s); err != nil {
		return nil, err
	}
	j.noteStrays()
	return j, nil
}

func (j *job) readDistricts(s *settings) error {
	j.log.progress("reading the districts", 0)
	isOfDesign, err := j.readZones(s)
	if err != nil {
		return err
	}
	j.recordInput("districts", s.districts, s.used["districts"])
	summary, err := stored.ReadSummary(filepath.Dir(s.districts))
	if errors.Is(err, stored.ErrNewer) {
		return err
	}
	if !summary.IsDesign() {
		j.readStopOrder(s, summary)
	} else if isOfDesign {
		j.originalPlan = summary
	}
	return nil
}

// readZones also reports whether the file could be a design's own, or an edited copy.
func (j *job) readZones(s *settings) (isOfDesign bool, err error) {
	if j.problem.Borders == layout.Streets || len(j.problem.Areas) == 0 && j.problem.Borders == layout.Areas {
		j.problem.Borders = layout.Ring // given districts need no blocks and no areas
	}
	areas, err := input.ReadAreas(s.districts, s.areaOptions("districts", s.districtOptions))
	has := func(attribute string) bool {
		_, err := areas.Attribute(attribute)
		return err == nil
	}
	if s.districtField == stored.IDField && (err != nil || has(stored.AreaField)) {
		if isTable, err := j.readAreaTable(s); isTable {
			return true, err
		}
	}
	if err != nil {
		return false, err
	}
	zones, notes, err := stored.Zones(areas, s.districtField)
	if err != nil {
		return false, fmt.Errorf("%s: %w; set district_field to the one that names each district", s.districts, err)
	}
	j.zones = zones
	j.note(append(areas.Notes, notes...)...)
	return has("mean_stops"), nil
}

// readStopOrder takes the routes of a plan that lies beside the districts. The file
// there may be of something else, so one that cannot be read is no error.
func (j *job) readStopOrder(s *settings, summary *stored.Summary) {
	stops := filepath.Join(filepath.Dir(s.districts), stored.StopsFile)
	switch named, err := stored.AddRoutes(j.zones, stops); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		j.note(fmt.Sprintf("stops are put in order afresh, since %v", err))
	default:
		j.recordInput("stop_order", stops, filepath.Join(filepath.Dir(s.used["districts"]), stored.StopsFile))
		j.hasStopOrder = true
		if named {
			j.originalPlan = summary
			j.note(stored.UnkeptEdits(j.zones, j.problem.Customers)...)
		}
	}
}
