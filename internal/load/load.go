// Package load reads the files that the settings name into a problem, and keeps an account of what it read.
package load

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// Sources are the files to read, and how. A field is the setting of its name. An empty path is not read.
type Sources struct {
	Config string

	Customers       string
	CustomerOptions input.CustomerOptions
	Region          string
	RegionOptions   input.AreaOptions

	Areas          string
	AreaField      string
	AreaStopsField string
	BaseOptions    input.AreaOptions

	Previous string
	Lock     []string

	Districts       string
	DistrictField   string
	DistrictOptions input.AreaOptions

	Roads        string
	RoadOptions  layout.RoadOptions
	Avoid        string
	AvoidOptions input.AreaOptions

	Timing        string
	Records       string
	RecordsLayer  string
	RecordsFilter string

	// Given is the text of each setting that has a value, by key, as the user wrote it.
	Given map[string]string
}

// Input is a problem, with what its output needs to know of the files.
type Input struct {
	Problem layout.Problem
	// History has dates if the options asked for them and the file has any, and areas with AreaStopsField.
	History layout.History
	// Zones are the given districts.
	Zones []layout.Zone

	Columns  []export.Column
	Reading  export.Reading
	Inputs   []export.Input
	Warnings []warning.Warning

	// The zones have a stop order if stops lay beside them, and an original if they are known to be
	// those of the plan or the design there.
	hasStopOrder bool
	original     *stored.Summary
}

type reader struct {
	Sources
	Input
	log func(...warning.Warning)
}

// Read completes a problem, which must have a Progress. It logs each warning as it arises.
// A fault in a file gives a [*layout.InputError].
func Read(ctx context.Context, s Sources, problem layout.Problem, log func(...warning.Warning)) (*Input, error) {
	r := &reader{Sources: s, Input: Input{Problem: problem}, log: log}
	r.recordInput("config", s.Config, filepath.Base(s.Config))
	// The areas come first, since customers may have only their codes.
	for _, step := range []func() error{r.readAreas, r.readCustomers, r.readRegion, r.checkPlacement, r.readDistricts} {
		if err := step(); err != nil {
			return nil, refuse(err)
		}
	}
	if err := r.readTiming(); err != nil {
		return nil, err
	}
	if err := r.takeOriginalDeadline(); err != nil {
		return nil, err
	}
	if err := r.readPrevious(); err != nil {
		return nil, err
	}
	// Which roads are read depends on the land and the deadline.
	if err := r.readRoads(ctx); err != nil {
		return nil, err
	}
	return &r.Input, nil
}

func refuse(err error) error { return refusef("%v", err) }

func refusef(format string, args ...any) error {
	return &layout.InputError{Reason: fmt.Sprintf(format, args...)}
}

// warn tells the user now, and whoever reads the output later.
func (r *reader) warn(warnings ...warning.Warning) {
	r.Warnings = append(r.Warnings, warnings...)
	r.log(warnings...)
}

func (r *reader) warnf(code warning.Code, format string, args ...any) {
	r.warn(warning.New(code, format, args...))
}

// recordInput records the hash of an input, under its path as the user gave it. A
// Shapefile's attributes and coordinate system are in files beside it.
func (r *reader) recordInput(role, path, given string) {
	ext := filepath.Ext(path)
	parts := []string{ext}
	if beside, ok := map[string]string{".shp": ".dbf .prj .cpg", ".SHP": ".DBF .PRJ .CPG"}[ext]; ok {
		parts = append(parts, strings.Fields(beside)...)
	}
	for _, part := range parts {
		file := strings.TrimSuffix(path, ext) + part
		// A pipe cannot be read twice.
		if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if hash, err := publish.Hash(file); err == nil {
			name := strings.TrimSuffix(given, ext) + part
			r.Inputs = append(r.Inputs, export.Input{Role: role, Path: name, SHA256: hash})
		}
	}
}
