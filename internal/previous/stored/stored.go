// Package stored reads districts back: those of an output folder, and those that
// were edited or drawn elsewhere. It reads every format version up to its own, and
// changes nothing but to finish the publishing of a run that was killed.
package stored

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/layout"
)

// FormatVersion is the newest layout of an output folder that can be read.
const FormatVersion = 1

// The files of an output folder that a later run reads.
const (
	DistrictsFile = "districts.geojson"
	StopsFile     = "stops.geojson"
	MemoryFile    = "memory.json"
	SummaryFile   = "summary.json"
)

const (
	// IDField holds a district's id in our own layers.
	IDField = "district_id"
	// HandedFromField is not empty for a stop that another district's route serves.
	HandedFromField = "handed_over_from"
	// DesignKind is the kind in the summary of standing districts, whose folder has no stops.
	DesignKind = "design"
)

// Summary is as much of summary.json as a later run needs.
type Summary struct {
	FormatVersion int               `json:"format_version"`
	Kind          string            `json:"kind"`
	DeadlineMin   float64           `json:"deadline_min"`
	Settings      map[string]string `json:"settings"`
	Inputs        []struct {
		Role   string `json:"role"`
		SHA256 string `json:"sha256"`
	} `json:"inputs"`
}

// IsDesign reports whether there is a summary, and it is that of standing districts.
func (s *Summary) IsDesign() bool { return s != nil && s.Kind == DesignKind }

// ErrNewer says that a later version of the program wrote the folder.
var ErrNewer = errors.New("upgrade geodistrict to read it")

// ReadSummary reads the summary of the plan in dir.
func ReadSummary(dir string) (*Summary, error) {
	path := filepath.Join(dir, SummaryFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var s Summary
	// A newer format may have changed the type of any other key.
	switch err := json.Unmarshal(data, &s); {
	case s.FormatVersion > FormatVersion:
		return nil, fmt.Errorf("%s has format_version %d, and this program reads up to %d; %w",
			path, s.FormatVersion, FormatVersion, ErrNewer)
	case err != nil:
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	case s.FormatVersion < 1:
		return nil, fmt.Errorf("%s has no format_version, so it is not that of a plan", path)
	}
	return &s, nil
}

// ReadPrevious reads the plan or the design in dir. It returns nil if dir is missing
// or holds no part of either.
func ReadPrevious(dir string) (previous *layout.Previous, err error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is a file; name the output folder of the earlier plan", dir)
	}
	err = publish.Read(dir, func() (err error) {
		previous, err = readPrevious(dir)
		return err
	})
	return previous, err
}

func readPrevious(dir string) (*layout.Previous, error) {
	parts := []string{SummaryFile, DistrictsFile, StopsFile, MemoryFile}
	missing := slices.DeleteFunc(slices.Clone(parts), func(name string) bool {
		_, err := os.Lstat(filepath.Join(dir, name))
		return !errors.Is(err, fs.ErrNotExist)
	})
	if len(missing) == len(parts) {
		return nil, nil
	}
	// The version comes first: a newer folder may have other files.
	summary, err := ReadSummary(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if summary.IsDesign() {
		missing = slices.DeleteFunc(missing, func(name string) bool { return name == StopsFile })
	}
	// Given districts leave no memory.
	if len(missing) > 0 && missing[0] != MemoryFile {
		return nil, fmt.Errorf("%s holds only part of a plan: %s is missing", dir, missing[0])
	}

	path := filepath.Join(dir, DistrictsFile)
	areas, err := input.ReadAreas(path, input.AreaOptions{Role: "districts"})
	if err != nil {
		return nil, err
	}
	previous := &layout.Previous{}
	previous.Zones, _, err = Zones(areas, IDField)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if !summary.IsDesign() {
		if _, err := AddRoutes(previous.Zones, filepath.Join(dir, StopsFile)); err != nil {
			return nil, err
		}
	}
	path = filepath.Join(dir, MemoryFile)
	previous.Memory, err = os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, err
	case !json.Valid(previous.Memory):
		return nil, fmt.Errorf("%s is damaged; restore it, or delete it to go on from the districts alone", path)
	}
	return previous, nil
}

// ReadRegion returns the land that the plan in dir tiles, or nil if its layers are
// gone or were edited, and so no longer tell.
func ReadRegion(dir string) *geo.Region {
	var land []geo.Polygon
	for _, name := range []string{DistrictsFile, "out_of_reach.geojson"} {
		if !publish.Intact(dir, name) {
			return nil
		}
		// An intact layer fails only for being empty.
		if areas, err := input.ReadAreas(filepath.Join(dir, name), input.AreaOptions{}); err == nil {
			land = append(land, areas.Polygons()...)
		}
	}
	region, err := geo.NewRegion(land)
	if err != nil {
		return nil
	}
	return region
}
