package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/layout"
)

// openFolder locks the output folder, and refuses one in which a file to be written
// is an input. It comes before any work, so that a run that must stop does so at once.
func (s *settings) openFolder(written ...string) (*publish.Folder, error) {
	inputs := []string{s.Config, s.Customers, s.Region, s.Areas, s.Districts, s.Roads, s.Records, s.Timing}
	// A new plan clears away what other verbs added to its folder, but a timing outlives plans.
	if !slices.Contains(written, timing.FileName) {
		inputs = append(inputs, filepath.Join(s.out, timing.FileName))
	}
	folder, err := publish.Open(s.out, inputs...)
	if err != nil {
		return nil, err
	}
	if err := folder.RefuseInputs(written...); err != nil {
		return nil, errors.Join(err, folder.Close())
	}
	return folder, nil
}

// planFiles names the files of a plan that can be read as input.
func (s *settings) planFiles() []string {
	names := []string{"stops.csv", "routes.geojson", "stops.geojson", "misplaced.geojson", "isochrones.geojson"}
	if s.flex || s.problem.SoftBorders {
		names = append(names, "handovers.geojson")
	}
	return append(names, s.designFiles()...)
}

// designFiles names those of them that a design has too.
func (s *settings) designFiles() []string {
	names := []string{"districts.csv", "plan.xlsx", "summary.json", "memory.json"}
	const layers = "districts unserved out_of_reach density depot changes"
	for stem := range strings.FieldsSeq(layers) {
		names = append(names, stem+".geojson")
	}
	if s.problem.Borders == layout.Areas || filepath.Base(s.Districts) == stored.AreaTableFile {
		names = append(names, stored.AreaTableFile, stored.AreaLayerFile)
	}
	if s.writes("gpkg") {
		names = append(names, "plan.gpkg")
	}
	if s.writes("kml") {
		names = append(names, "districts.kml")
	}
	return names
}

// replaceFiles puts the files that write makes in the place of any plan or design.
// It adds the roads to the options, as the base map.
func (a *app) replaceFiles(
	ctx context.Context, folder *publish.Folder, o export.Options, write func(staging string, o export.Options) error,
) error {
	a.log.progress("writing", 0)
	if a.settings.Roads != "" {
		extract, err := os.Open(a.settings.Roads)
		if err != nil {
			return err
		}
		defer extract.Close()
		o.BaseMap = extract
	}
	err := folder.Replace(ctx, func(staging string) error { return write(staging, o) })
	a.warnOfKept(folder)
	return err
}

// addFiles puts the files that write makes beside any plan.
func (a *app) addFiles(ctx context.Context, folder *publish.Folder, write func(staging string) error) error {
	a.log.progress("writing", 0)
	err := folder.Add(ctx, write)
	a.warnOfKept(folder)
	return err
}

// addAll is addFiles for files that are ready.
func (a *app) addAll(ctx context.Context, folder *publish.Folder, all []files.File) error {
	return a.addFiles(ctx, folder, func(staging string) error { return files.CreateAll(ctx, staging, all...) })
}

// warnOfKept names the user's files that were in the way.
func (a *app) warnOfKept(folder *publish.Folder) {
	for _, k := range folder.Kept() {
		if path := filepath.Join(a.settings.out, k.Name); k.As == "" {
			a.log.warnf("own_file_kept", "kept your own %s; delete it to get the standard one", path)
		} else {
			a.log.warnf("own_file_renamed", "%s was edited or is not ours; it is kept as %s", path, k.As)
		}
	}
}
