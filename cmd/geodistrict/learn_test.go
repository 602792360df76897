package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

// A plan that is driven exactly, in traffic, gives that traffic back.
func TestLearnFindsTheFactorOnRoads(t *testing.T) {
	t.Parallel()
	w := town{t, t.TempDir()}
	config := strconv.Quote(filepath.ToSlash(filepath.Join(testenv.Root(), "configs", "river.yaml")))
	w.shell("plan --config "+config+" --traffic 1.6 --out driven", "0", exitDone)
	stops, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(w.read("driven/stops.csv"), "\ufeff"))).ReadAll()
	must(t, err)
	records := "route,time,lon,lat\n"
	for _, row := range stops[1:] {
		cell := func(name string) string { return row[slices.Index(stops[0], name)] }
		arrival, err := time.ParseDuration(cell("arrival_min") + "m")
		must(t, err)
		finish := time.Date(2026, 3, 2, 8, 1, 0, 0, time.UTC).Add(arrival)
		records += fmt.Sprintf("%s,%s,%s,%s\n", cell("route_id"), finish.Format(time.DateTime), cell("lon"), cell("lat"))
	}
	w.write("records.csv", records)

	w.shell("learn --config "+config+" --depot= --records records.csv --out learned", "0", exitDone)
	var learned timing.Timing
	must(t, json.Unmarshal([]byte(w.read("learned/timing.json")), &learned))
	if math.Abs(learned.RoadFactor-1.6) > 0.1 || math.Abs(learned.StopMin-1) > 0.05 {
		t.Errorf("the road factor is %v and a stop takes %v minutes, want 1.6 and 1", learned.RoadFactor, learned.StopMin)
	}
	w.shell("plan --config "+config+" --timing learned/timing.json --out planned", "0", exitDone)
}

func TestQGISLearnsATimingAndPlansWithIt(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.succeed(d.command(d.program, "init", "demo"))
	// A GeoPackage has times of its own type, which QGIS writes in its own way.
	d.succeed(d.command(testenv.Tool(t, "ogr2ogr"), "-a_srs", "EPSG:4326", "-oo", "AUTODETECT_TYPE=YES",
		"-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat", "-limit", "1500", "scans.gpkg", "demo/records.csv"))
	learn := d.command(d.process, "run", "geodistrict:learn", "--", "RECORDS=scans.gpkg", "TIME_COLUMN=time", "OUT=scans")
	d.succeed(learn, "of 1,500 records", "driven.html", "stop_times.geojson")
	d.succeed(d.algorithm("plan", "CUSTOMERS=customers.csv", "TIMING=scans/timing.json", "OUT=out"),
		"for 95% of routes to be on time")
}
