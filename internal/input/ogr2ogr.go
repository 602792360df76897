package input

import (
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/crs"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/gdal"
	"github.com/geodistrict/geodistrict/internal/input/geopackage"
)

// openWithGDAL lists the layers of a file that GDAL has to convert, for the cause given.
func (s *source) openWithGDAL(path string, cause error) ([]dataset.Entry, error) {
	// The cause goes in as text, so that nobody tries GDAL again.
	program, err := gdal.Find(s.ogr2ogr)
	if err != nil {
		return nil, fmt.Errorf("%s, and %w; %s", cause.Error(), err, s.conversionAdvice(path, "-nlt", "CONVERT_TO_LINEAR"))
	}
	folder, err := s.tempFolder()
	if err != nil {
		return nil, err
	}
	converted := filepath.Join(folder, "converted.gpkg")
	if err := program.ToGeoPackage(converted, path); err != nil {
		return nil, fmt.Errorf("%s, and %w", cause.Error(), err)
	}
	entries, err := geopackage.Layers(converted)
	for i := range entries {
		entries[i].File = path
	}
	return entries, err
}

// withUnit asks GDAL whether a code is in degrees. If it cannot say, the unit stays
// unknown, and converting from the system gives the reason.
func (s *source) withUnit(system crs.System) crs.System {
	if !system.IsUnitUnknown {
		return system
	}
	program, err := gdal.Find(s.ogr2ogr)
	if err != nil {
		return system
	}
	defined := system.DefinedAs(program.Define(system.Definition))
	defined.ToLonLat = nil // GDAL knows the code better than its short definition tells
	return defined
}

// reproject converts points from a system that is not built in.
func (s *source) reproject(l *dataset.Layer, system crs.System, points []orb.Point) error {
	program, err := gdal.Find(s.ogr2ogr)
	if err != nil {
		options := s.columnOptions
		fromSetting := s.crs != nil && s.crs.Name == system.Name
		unknownToGDAL := l.CRS == "" || options != nil || fromSetting
		if unknownToGDAL && !strings.Contains(system.Definition, "[") { // WKT is too long to paste
			options = append(options, "-s_srs", system.Definition)
		}
		advice := s.conversionAdvice(s.file, options...)
		if l.RowNoun == "row" { // GDAL finds no coordinates in a workbook
			advice = "install GDAL or QGIS, or save the sheet as CSV and run again to be given the command that converts it"
		}
		return fmt.Errorf("the coordinate system %s is not built in, and %w; %s", system.Name, err, advice)
	}
	scratch, err := s.tempFolder()
	if err == nil {
		err = program.ToLonLat(points, system.Definition, scratch)
	}
	if err != nil {
		return fmt.Errorf("converting from %s: %w; see whether crs is right", system.Name, err)
	}
	return nil
}

// conversionAdvice gives the command that converts a file to a GeoPackage in lon/lat.
func (s *source) conversionAdvice(file string, options ...string) string {
	from := s.path
	if inner, packed := strings.CutPrefix(file, s.unpacked); packed && s.unpacked != "" {
		from = "/vsizip/" + filepath.ToSlash(s.path+inner)
		if extension(s.path) == ".gz" {
			from = "/vsigzip/" + filepath.ToSlash(s.path)
		}
	} else if !strings.HasPrefix(file, s.scratch) || s.scratch == "" {
		from = file
	}
	if s.path == "-" {
		from = "FILE"
	}
	words := append(append([]string{"ogr2ogr", "-t_srs", "EPSG:4326"}, options...), s.role+"-lonlat.gpkg", from)
	for i, word := range words {
		words[i] = shellWord(word)
	}
	return "install GDAL or QGIS, set ogr2ogr to its path, or convert the file elsewhere with: " + strings.Join(words, " ")
}

var safeWord = regexp.MustCompile(`^[\w./:=+-]+$`)

// shellWord quotes a word for the user to paste.
func shellWord(word string) string {
	switch {
	case safeWord.MatchString(word):
		return word
	case runtime.GOOS == "windows":
		return `"` + word + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
