// Package qgisplugin carries the QGIS Processing plugin, and installs it in a profile.
//
// The plugin knows no setting of its own: it builds its forms from the
// algorithms that it is packed with.
package qgisplugin

import (
	"archive/zip"
	"embed"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"time"
)

// name is that of the plugin's folder, by which QGIS knows it.
const name = "geodistrict"

//go:embed geodistrict/*.py geodistrict/metadata.txt geodistrict/icon.svg
var sources embed.FS

// Plugin is what the program tells the plugin.
type Plugin struct {
	Version    string
	Algorithms []Algorithm
}

// Algorithm is a verb, as a dialog shows it.
type Algorithm struct {
	Verb       string      `json:"verb"`
	Title      string      `json:"title"`
	Help       string      `json:"help"`
	Parameters []Parameter `json:"parameters"`
}

// Parameter is a setting, as a dialog shows it. Its name in QGIS is the key in capitals.
type Parameter struct {
	Key     string `json:"key"`
	Label   string `json:"label"`
	Help    string `json:"help"`
	Widget  Widget `json:"widget"`
	Default string `json:"default"`
	// Choices are those of a Choice or Choices, and Parent is the key of a Field's layer.
	Choices  []string `json:"choices"`
	Parent   string   `json:"parent"`
	Required bool     `json:"required"`
	Advanced bool     `json:"advanced"`
}

// Widget is a way to enter a value.
type Widget string

// The widgets.
const (
	Text     Widget = "text"
	Switch   Widget = "switch"
	Choice   Widget = "choice"
	Choices  Widget = "choices"
	Points   Widget = "points"
	Polygons Widget = "polygons"
	Field    Widget = "field"
	Position Widget = "position"
	File     Widget = "file"
	Folder   Widget = "folder"
	Output   Widget = "output"
)

// files returns the content of the plugin's folder, by name.
func (p Plugin) files() (map[string][]byte, error) {
	entries, err := fs.ReadDir(sources, name)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, e := range entries {
		files[e.Name()], err = sources.ReadFile(path.Join(name, e.Name()))
		if err != nil {
			return nil, err
		}
	}
	files["metadata.txt"] = fmt.Appendf(files["metadata.txt"], "version=%s\n", strings.TrimPrefix(p.Version, "v"))
	files["algorithms.json"], err = json.MarshalIndent(p.Algorithms, "", " ")
	return files, err
}

// WriteZip writes the plugin as QGIS's "Install from ZIP" takes it. The same plugin gives the same bytes.
func (p Plugin) WriteZip(w io.Writer) error {
	files, err := p.files()
	if err != nil {
		return err
	}
	stamp := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	archive := zip.NewWriter(w)
	for _, file := range slices.Sorted(maps.Keys(files)) {
		header := zip.FileHeader{Name: path.Join(name, file), Method: zip.Deflate, Modified: stamp}
		entry, err := archive.CreateHeader(&header)
		if err != nil {
			return err
		}
		if _, err := entry.Write(files[file]); err != nil {
			return err
		}
	}
	return archive.Close()
}
