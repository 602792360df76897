package load

import (
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

func (r *reader) readPrevious() error {
	if r.Previous == "" {
		return nil
	}
	r.Problem.Progress("reading the previous plan", 0)
	previous, dir, err := r.readPreviousPlan()
	switch {
	case errors.Is(err, publish.ErrBusy):
		return err
	case err != nil:
		return refusef("previous: %v\nto plan afresh, give --previous=", err)
	case previous == nil && r.Lock != nil:
		return refusef("lock names districts, but previous (%s) holds no plan; "+
			"correct previous, or give --lock= to plan afresh", r.Previous)
	case previous == nil:
		r.warnf("no_previous_plan", "there is no previous plan in %s, so this one is made afresh", r.Given["previous"])
		return nil
	}
	r.warn(stored.UnkeptEdits(previous.Zones, r.Problem.Customers)...)
	if r.CustomerOptions.Days == input.ManyDays {
		for i := range previous.Zones {
			previous.Zones[i].Routes = nil // those of a plan's one day
		}
	}
	previous.Locked = r.Lock
	r.Problem.Previous = previous
	for _, name := range []string{stored.DistrictsFile, stored.StopsFile, stored.MemoryFile} {
		r.recordInput("previous", filepath.Join(dir, name), r.besidePrevious(dir, name))
	}
	return nil
}

// readPreviousPlan reads the plan in a folder, with the districts of any table of areas that was edited
// there, or that is named in its place.
func (r *reader) readPreviousPlan() (previous *layout.Previous, dir string, err error) {
	table, dir, err := stored.PreviousTable(r.Previous)
	if err != nil {
		return nil, dir, err
	}
	if table == nil {
		previous, err = stored.ReadPrevious(dir)
		return previous, dir, err
	}
	if _, err := stored.ReadSummary(dir); !errors.Is(err, fs.ErrNotExist) {
		previous, err = stored.ReadPrevious(dir)
		if err != nil {
			return nil, dir, err
		}
	}
	name := r.besidePrevious(dir, filepath.Base(table.Path))
	r.recordInput("previous", table.Path, name)
	r.warnf("previous_from_table", "the previous districts are those of %s", name)
	previous, err = table.Regroup(previous, r.Problem)
	r.warn(table.Warnings...)
	return previous, dir, err
}

// besidePrevious is the path of a file in the previous plan's folder, as the user would give it.
func (r *reader) besidePrevious(dir, name string) string {
	if dir == r.Previous {
		return filepath.Join(r.Given["previous"], name)
	}
	return filepath.Join(filepath.Dir(r.Given["previous"]), name)
}
