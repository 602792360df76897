// Package gdal runs GDAL's ogr2ogr for the formats and coordinate systems that
// are not built in. It starts no shell, passes only absolute paths of local
// files, and turns off the drivers through which a file could name another
// source.
package gdal

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// ErrNotFound says that GDAL is not installed.
var ErrNotFound = errors.New("GDAL's ogr2ogr was not found")

// Program is the path of ogr2ogr.
type Program string

// Find returns the program that the setting names, as a file or its folder. With
// no setting it looks on PATH and then where QGIS installs it.
func Find(setting string) (Program, error) {
	if setting != "" {
		for _, candidate := range []string{setting, filepath.Join(setting, "ogr2ogr")} {
			if path, err := exec.LookPath(candidate); err == nil {
				return Program(path), nil
			}
		}
		return "", fmt.Errorf("%w at %s, where the setting ogr2ogr points", ErrNotFound, setting)
	}
	if path, err := exec.LookPath("ogr2ogr"); err == nil {
		return Program(path), nil
	}
	return findIn(usualFolders())
}

func usualFolders() []string {
	switch runtime.GOOS {
	case "windows":
		return []string{
			filepath.Join(os.Getenv("ProgramFiles"), `QGIS*\bin`),
			os.Getenv("SystemDrive") + `\OSGeo4W*\bin`,
			filepath.Join(os.Getenv("LOCALAPPDATA"), `Programs\OSGeo4W\bin`),
		}
	case "darwin":
		return []string{
			"/Applications/QGIS*.app/Contents/MacOS/bin", "/Applications/QGIS*.app/Contents/MacOS",
			"/opt/homebrew/bin", "/usr/local/bin",
		}
	}
	return nil // QGIS uses the system's GDAL, which is on PATH
}

func findIn(patterns []string) (Program, error) {
	for _, pattern := range patterns {
		folders, _ := filepath.Glob(pattern)              // a bad pattern matches nothing
		for _, folder := range slices.Backward(folders) { // the latest version first
			if path, err := exec.LookPath(filepath.Join(folder, "ogr2ogr")); err == nil && filepath.IsAbs(path) {
				return Program(path), nil
			}
		}
	}
	return "", ErrNotFound
}

// indirect lists the drivers that open a source which a file only describes.
const indirect = "OGR_VRT,VRT,WFS,OAPIF,OGCAPI,CSW,HTTP,GDALG,GTI"

func (p Program) environment() []string {
	env := append(os.Environ(), "GDAL_SKIP="+indirect, "GML_DOWNLOAD_WFS_SCHEMA=NO", "GML_DOWNLOAD_SCHEMA=NO",
		"PROJ_NETWORK=OFF", "OGR_ODS_HEADERS=FORCE", "OGR_XLS_HEADERS=FORCE")
	// Outside QGIS's own shell, its copy of PROJ does not find its database.
	if os.Getenv("PROJ_DATA") == "" && os.Getenv("PROJ_LIB") == "" {
		for _, relative := range []string{"../share/proj", "../../Resources/proj", "../Resources/qgis/proj"} {
			folder := filepath.Join(filepath.Dir(string(p)), relative)
			if _, err := os.Stat(filepath.Join(folder, "proj.db")); err == nil {
				return append(env, "PROJ_DATA="+folder, "PROJ_LIB="+folder)
			}
		}
	}
	return env
}

// run converts source to target and returns GDAL's first error message, which
// it may give without failing.
func (p Program) run(target, source string, options ...string) (complaint string, err error) {
	for _, path := range []string{target, source} {
		// An absolute path cannot be taken for an option, an address or a connection string.
		path, err := filepath.Abs(path)
		if err != nil {
			return "", err
		}
		if strings.HasPrefix(filepath.ToSlash(path), "/vsi") {
			return "", fmt.Errorf("GDAL would take %s for a virtual file; move it to another folder", path)
		}
		options = append(options, path)
	}
	cmd := exec.Command(string(p), options...)
	var messages bytes.Buffer
	cmd.Env, cmd.Stderr = p.environment(), &messages
	err = cmd.Run()
	for line := range strings.Lines(messages.String()) {
		if strings.HasPrefix(line, "Unable to open datasource") || strings.Contains(line, "not recognized as") {
			return "", errors.New("GDAL cannot open it either, so it is damaged or in no known format")
		}
		if strings.HasPrefix(line, "ERROR") && complaint == "" {
			complaint = strings.TrimSpace(line)
		}
	}
	if err != nil {
		return "", fmt.Errorf("ogr2ogr failed (%w) %s", err, complaint)
	}
	return complaint, nil
}

// ToGeoPackage copies every layer of source to a new file, in the same
// coordinate systems and with arcs as short straight edges.
func (p Program) ToGeoPackage(target, source string) error {
	complaint, err := p.run(target, source, "-f", "GPKG", "-nlt", "CONVERT_TO_LINEAR", "-unsetFid",
		"-lco", "SPATIAL_INDEX=NO", "-lco", "FID=ogc_fid", "-oo", "WRITE_GFS=NO")
	if complaint != "" { // features may be missing
		return fmt.Errorf("GDAL could not read all of it: %s", complaint)
	}
	return err
}
