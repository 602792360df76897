package main

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

// job is a problem, with what its output needs to know of the input.
type job struct {
	problem layout.Problem
	options export.Options
	log     *logger

	// history has dates if the verb asked for them and the file has any, and areas with area_stops_field.
	history layout.History

	// zones are the given districts. They have a stop order if stops lay beside them,
	// and an original plan if those stops name the same districts.
	zones        []layout.Zone
	hasStopOrder bool
	originalPlan *stored.Summary
	// records are how the zones would have done, once check has held them to a history.
	records []layout.Record
	// noDeadline says why the fleet can meet none.
	noDeadline string
}

// setDeadline puts a deadline in the place of auto.
func (j *job) setDeadline(deadline time.Duration) {
	j.problem.Deadline = deadline
	for i, setting := range j.options.Settings {
		if setting.Key == "deadline" {
			j.options.Settings[i].Value = words.Setting(deadline)
		}
	}
}

// withFileName puts a file's name in the place of its setting's, in the planner's errors.
func (s *settings) withFileName(err error) error {
	if bad, ok := errors.AsType[*layout.InputError](err); ok {
		key, rest, _ := strings.Cut(bad.Reason, ": ")
		paths := map[string]string{
			"areas": s.areas, "roads": s.roads, "districts": cmp.Or(s.districts, s.previous), "previous": s.previous,
		}
		if path := paths[key]; path != "" {
			return badInputf("%s: %s", path, rest)
		}
	}
	return err
}

// load reads the customers, or the areas that stand for them, and the region.
// A verb that takes a history first sets customerOptions.Days.
func (a *app) load() (*job, error) {
	s := a.settings
	if err := cmp.Or(s.chooseDemand(), s.resolveFleet()); err != nil {
		return nil, badInput(err)
	}
	j := &job{problem: s.problem, log: a.log, options: export.Options{
		GeoPackage:  s.writes("gpkg"),
		Sheets:      s.writes("sheets"),
		GPX:         s.writes("gpx"),
		KML:         s.writes("kml"),
		StartTime:   s.startTime,
		Settings:    s.recorded(),
		Version:     programVersion(),
		MaxVehicles: s.maxVehicles,
	}}
	j.problem.Progress = a.log.progress
	j.recordInput("config", s.config, filepath.Base(s.config))
	if s.areaStopsField == "" {
		if err := j.readCustomers(s, a.stdin); err != nil {
			return nil, badInput(err)
		}
	}
	if err := j.readAreas(s); err != nil {
		return nil, badInput(err)
	}
	if err := j.readRegion(s); err != nil {
		return nil, badInput(err)
	}
	return j, badInput(j.checkPlacement(s))
}

// checkPlacement sees that the customers, the depots and the region belong together.
func (j *job) checkPlacement(s *settings) error {
	path, options := s.region, s.areaOptions("region", s.regionOptions)
	if path == "" {
		path, options = s.areas, s.areaOptions("areas", s.baseOptions)
	}
	isFiltered := path != "" && options.Filter != ""
	if err := input.CheckPlacement(j.problem, isFiltered); err != nil || !isFiltered {
		return err
	}
	return input.LeaveToNeighbours(j.problem, path, options)
}

func (j *job) readCustomers(s *settings, stdin io.Reader) error {
	j.log.progress("reading the customers", 0)
	options, piped := s.customerOptions, sha256.New()
	options.Stdin = io.TeeReader(stdin, piped)
	customers, err := input.ReadCustomers(s.customers, options)
	if err != nil {
		return err
	}
	if s.customers == "-" {
		hash := hex.EncodeToString(piped.Sum(nil))
		j.options.Inputs = append(j.options.Inputs, export.Input{Role: "customers", Path: "-", SHA256: hash})
	} else {
		j.recordInput("customers", s.customers, s.used["customers"])
	}
	j.problem.Customers = customers.Rows
	j.history.Dates = customers.Dates
	for _, c := range customers.Columns {
		j.options.Columns = append(j.options.Columns, export.Column{Name: c.Name, Values: c.Values})
	}
	j.note(customers.Notes...)
	if j.problem.Capacity > 0 && !customers.HasDemand {
		j.note("capacity is set but the customers have no demand column, so each counts as 1; demand_column names one")
	}
	return nil
}

func (j *job) readRegion(s *settings) error {
	if s.region == "" {
		return nil
	}
	j.log.progress("reading the region", 0)
	areas, err := input.ReadAreas(s.region, s.areaOptions("region", s.regionOptions))
	if err != nil {
		return err
	}
	j.recordInput("region", s.region, s.used["region"])
	j.note(areas.Notes...)
	return j.setRegion(s.region, areas)
}

func (j *job) setRegion(path string, areas *input.Areas) (err error) {
	j.problem.Region, err = geo.NewRegion(areas.Polygons())
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for _, repair := range j.problem.Region.Repairs() {
		j.note("region repaired: " + repair)
	}
	return nil
}

// areaOptions adds the settings that all inputs share to those of one.
func (s *settings) areaOptions(role string, own input.AreaOptions) input.AreaOptions {
	shared := s.customerOptions
	own.Role = role
	own.CRS = shared.CRS
	own.Encoding = shared.Encoding
	own.Ogr2ogr = shared.Ogr2ogr
	return own
}

// note tells the user something now, and whoever reads the output later.
func (j *job) note(notes ...string) {
	j.options.Notes = append(j.options.Notes, notes...)
	for _, note := range notes {
		j.log.warn(note)
	}
}

// recordInput records the hash of an input, under its path as the user gave it. A
// Shapefile's attributes and coordinate system are in files beside it.
func (j *job) recordInput(role, path, given string) {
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
			j.options.Inputs = append(j.options.Inputs, export.Input{Role: role, Path: name, SHA256: hash})
		}
	}
}
