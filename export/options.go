package export

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/geodistrict/geodistrict/layout"
)

// Options adds to a plan what the planner does not know. The zero value is fine.
type Options struct {
	// Columns pass through to the stops and the unserved customers.
	Columns []Column
	// GeoPackage also writes every layer to plan.gpkg.
	GeoPackage bool
	// Sheets also writes sheets.html, which prints a sheet for each route, and GPX a
	// file for each route. A design has neither.
	Sheets, GPX bool
	// KML also writes the districts and depots to districts.kml.
	KML bool
	// BaseMap, unless nil, is an .osm.pbf extract, whose streets and water are drawn under the districts.
	BaseMap io.ReadSeeker
	// StartTime, unless nil, is when distribution starts, since midnight. Clock
	// times then stand beside the minutes.
	StartTime *time.Duration
	// MaxVehicles, unless 0, is the fleet at hand, and EarliestDeadline, unless 0,
	// is what [layout.EarliestDeadline] gave for it. At 0 they are the plan's own.
	MaxVehicles      int
	EarliestDeadline time.Duration
	// OnTime, unless 0, is the share of days that [layout.DesignDistricts] was asked for.
	OnTime float64
	// Settings go into the summary and the report. Nil stands for those of the problem.
	Settings []Setting
	// Inputs are the files that the problem was read from.
	Inputs []Input
	// Reading, unless it has no rows, is shown in the report.
	Reading Reading
	// Notes are what a reviewer should know, such as what was repaired, and Warnings are the same
	// with codes. The plan's own follow them.
	Notes    []string
	Warnings []layout.Warning
	// TrackChanges counts every district as new where there was no previous plan. The first night then
	// has the same layers as the next, so that a project made then suits both.
	TrackChanges bool
	// Version is that of the program.
	Version string
}

// Column is one of the user's own columns. It is written as text, under
// another name where its own is taken.
type Column struct {
	Name string
	// Values is indexed like [layout.Problem.Customers].
	Values []string
}

// Setting is a key, and its value as the command line takes it.
type Setting struct{ Key, Value string }

// Input identifies a file that was read.
type Input struct {
	// Role is the setting that named the file, such as "customers".
	Role   string `json:"role"`
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

func (o Options) check(plan *layout.Plan) error {
	if plan == nil || len(plan.Problem.Depots) == 0 {
		return errors.New("there is no solved plan to write")
	}
	for _, c := range o.Columns {
		if rows := len(plan.Problem.Customers); len(c.Values) != rows {
			return fmt.Errorf("column %q has %d values for %d customers", c.Name, len(c.Values), rows)
		}
	}
	if o.StartTime != nil && (*o.StartTime < 0 || *o.StartTime > 24*time.Hour) {
		return fmt.Errorf("the start time, %v after midnight, is not a time of day", *o.StartTime)
	}
	return nil
}
