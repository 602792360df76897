package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/terminal"
)

// town is a folder with a config for a square town that needs about ten vehicles.
type town struct {
	*testing.T
	dir string
}

func newTown(t *testing.T) town {
	t.Helper()
	w := town{t, t.TempDir()}
	w.write("plan.yaml", "customers: customers.csv\nregion: region.geojson\ndepot: {lon: 4.70, lat: 50.88}\n"+
		"deadline: 90m\neffort: 0.01\nout: out\n")
	w.write("region.geojson",
		`{"type":"Polygon","coordinates":[[[4.65,50.85],[4.75,50.85],[4.75,50.91],[4.65,50.91],[4.65,50.85]]]}`)
	w.write("customers.csv", townCustomers(0, 200))
	return w
}

// townCustomers returns a table of the customers from first to before last. Each
// number is always at the same place.
func townCustomers(first, last int) string {
	rows := "id,lon,lat\n"
	for i := first; i < last; i++ {
		r := rand.New(rand.NewPCG(1, uint64(i)))
		rows += fmt.Sprintf("c%d,%.6f,%.6f\n", i, 4.651+0.098*r.Float64(), 50.851+0.058*r.Float64())
	}
	return rows
}

func (w town) path(name string) string { return filepath.Join(w.dir, name) }

func (w town) write(name, content string) {
	w.Helper()
	must(w.T, os.WriteFile(w.path(name), []byte(content), 0o666))
}

func (w town) read(name string) string {
	w.Helper()
	content, err := os.ReadFile(w.path(name))
	must(w.T, err)
	return string(content)
}

// run runs a command line with the town's config, and decodes what it prints into
// result. A word that starts with @ is a file of the town.
func (w town) run(status int, result any, line string) {
	w.Helper()
	args := strings.Fields(line + " --config @plan.yaml --json")
	for i, arg := range args {
		if name, ok := strings.CutPrefix(arg, "@"); ok {
			args[i] = w.path(name)
		}
	}
	var stdout, stderr bytes.Buffer
	if got := run(w.Context(), args, nil, &stdout, &stderr); got != status {
		w.Fatalf("%s: exit status %d, want %d\n%.2000s%s", line, got, status, &stdout, &stderr)
	}
	must(w.T, json.Unmarshal(stdout.Bytes(), result))
}

func (w town) plan(line string) (summary export.Summary) {
	w.Helper()
	w.run(exitDone, &summary, line)
	return summary
}

func (w town) check(status int, flags string) (found terminal.Findings) {
	w.Helper()
	w.run(status, &found, "check "+flags)
	return found
}

// area is a feature of a districts layer.
type area struct {
	Type       string         `json:"type"`
	Properties map[string]any `json:"properties"`
	Geometry   struct {
		Type        string           `json:"type"`
		Coordinates [][][][2]float64 `json:"coordinates"`
	} `json:"geometry"`
}

func (a area) id() string { return a.Properties["district_id"].(string) }

func (a area) stops() int { return int(a.Properties["stops"].(float64)) }

func (a area) polygons() (polygons []geo.Polygon) {
	for _, part := range a.Geometry.Coordinates {
		polygon := make(geo.Polygon, len(part))
		for i, ring := range part {
			for _, p := range ring {
				polygon[i] = append(polygon[i], geo.LonLat{Lon: p[0], Lat: p[1]})
			}
		}
		polygons = append(polygons, polygon)
	}
	return polygons
}

func (a *area) setPolygons(polygons []geo.Polygon) {
	a.Geometry.Coordinates = nil
	for _, polygon := range polygons {
		part := make([][][2]float64, len(polygon))
		for i, ring := range polygon {
			for _, p := range ring {
				part[i] = append(part[i], [2]float64{p.Lon, p.Lat})
			}
		}
		a.Geometry.Coordinates = append(a.Geometry.Coordinates, part)
	}
}

func (w town) areas(name string) []area {
	w.Helper()
	var layer struct{ Features []area }
	must(w.T, json.Unmarshal([]byte(w.read(name)), &layer))
	return layer.Features
}

func (w town) saveAreas(name string, areas []area) {
	w.Helper()
	text, err := json.MarshalIndent(map[string]any{"type": "FeatureCollection", "features": areas}, "", " ")
	must(w.T, err)
	w.write(name, string(text))
}
