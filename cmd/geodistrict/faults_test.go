package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

func (w town) wantNote(summary export.Summary, parts ...string) {
	w.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(summary.Notes, "\n"), part) {
			w.Errorf("got the notes %q, want %q in them", summary.Notes, part)
		}
	}
}

func TestAStrayRowChangesNothingElse(t *testing.T) {
	w := newTown(t)
	for _, flags := range []string{"", "--deadline auto --max-vehicles 4", "--deadline= --district-count 3"} {
		w.write("customers.csv", townCustomers(0, 60))
		w.plan("plan --region= --effort 0 " + flags)
		want := w.read("out/districts.geojson")

		w.write("customers.csv", townCustomers(0, 60)+"kansas,-97,38\nturned,50.88,4.71\n")
		summary := w.plan("plan --region= --effort 0 " + flags)
		if summary.Unserved != 2 || w.read("out/districts.geojson") != want {
			t.Errorf("%q: %d are unserved, or the districts differ", flags, summary.Unserved)
		}
		w.wantNote(summary, "2 stray rows", `"kansas"`, `"turned"`, "swapped")
	}
}

func TestARemoteCustomerWithinReachIsServed(t *testing.T) {
	w := newTown(t)
	w.write("customers.csv", townCustomers(0, 100)+"farm,6.3,50.88\n") // 113 km away
	for flags, vehicles := range map[string]int{"--deadline 6h": 3, "--deadline auto --max-vehicles 1": 1} {
		summary := w.plan("plan --region= --effort 0 " + flags)
		if summary.Unserved != 0 || len(summary.Notes) > 0 || summary.Vehicles > vehicles {
			t.Errorf("%s: got %d unserved, %d vehicles and %q", flags, summary.Unserved, summary.Vehicles, summary.Notes)
		}
	}
}

func TestAStrayRowOffTheRoadMap(t *testing.T) {
	w := newTown(t)
	grid := roadtest.Grid{Centre: geo.LonLat{Lon: 4.7, Lat: 50.88}, Side: 8, Block: 200, Plain: true}
	w.write("map.osm.pbf", string(grid.Extract().PBF()))
	rows := "id,lon,lat\nfar,5.1,50.9\n"
	for i, at := range grid.Scatter(10) {
		rows += fmt.Sprintf("c%d,%f,%f\n", i, at.Lon, at.Lat)
	}
	w.write("customers.csv", rows)
	summary := w.plan("plan --region= --roads @map.osm.pbf")
	if summary.Served != 10 {
		t.Errorf("%d are served, want 10", summary.Served)
	}
	w.wantNote(summary, `"far"`)
}

func TestABadCellIsUnservedWithItsText(t *testing.T) {
	w := newTown(t)
	w.write("customers.csv", townCustomers(0, 20)+"lost,#VALUE!,50.88\n")
	var summary export.Summary
	w.run(exitFlagged, &summary, "plan --strict")
	w.wantNote(summary, "line 22")
	if summary.Served != 20 || !strings.Contains(w.read("out/unserved.geojson"), "#VALUE!") {
		t.Errorf("%d are served, and the unserved are %s", summary.Served, w.read("out/unserved.geojson"))
	}
}

// strips returns zones from west to east, which are divided at 4.68 and 4.72.
func strips(names ...string) string {
	edges := []float64{4.65, 4.68, 4.72, 4.75}
	var features []string
	for i, name := range names {
		features = append(features, fmt.Sprintf(`{"type":"Feature","properties":{"name":%q},"geometry":{"type":"Polygon",`+
			`"coordinates":[[[%[2]v,50.85],[%[3]v,50.85],[%[3]v,50.91],[%[2]v,50.91],[%[2]v,50.85]]]}}`,
			name, edges[i], edges[i+1]))
	}
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + "]}"
}

func TestEachCustomerIsInOneDaysZone(t *testing.T) {
	w := newTown(t)
	w.write("region.geojson", strips("Mon", "Tue", "Wed"))
	w.write("customers.csv", townCustomers(0, 200)+"offshore,4.649,50.88\n")
	served := 0
	for _, day := range []string{"Mon", "Tue", "Wed"} {
		served += w.plan("plan --effort 0 --region-filter name=" + day).Served
	}
	if served != 201 {
		t.Errorf("%d are served in the week, want 201", served)
	}
}

func TestNamesInAnyScriptStay(t *testing.T) {
	w := newTown(t)
	w.write("zones.geojson", strips("Östra", "北区", "12"))
	w.plan("route --effort 0 --districts @zones.geojson --district-field name")
	var ids []string
	for _, a := range w.areas("out/districts.geojson") {
		ids = append(ids, a.id())
	}
	slices.Sort(ids)
	if want := []string{"D12", "Östra", "北区"}; !slices.Equal(ids, want) {
		t.Errorf("got %q, want %q", ids, want)
	}
}

func TestADeadlineOnTheClock(t *testing.T) {
	for flags, want := range map[string]string{
		"--deadline 07:30 --start-time 04:00": "3h30m0s",
		"--deadline 1:15 --start-time 23:00":  "2h15m0s",
		"--deadline 07:30":                    "needs start_time",
		"--deadline 7:30 --start-time 07:30":  "same time",
		"--deadline 25:00 --start-time 07:30": "not a time of day",
	} {
		s, err := readSettings(t, strings.Fields(flags)...)
		got := fmt.Sprint(err)
		if err == nil {
			got = s.problem.Deadline.String()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", flags, got, want)
		}
	}
}
