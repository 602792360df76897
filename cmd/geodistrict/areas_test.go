package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

func TestAnEditedTableOfAreasIsTakenAsTheDistricts(t *testing.T) {
	w := town{t, t.TempDir()}
	for _, folder := range []string{"configs", "samples"} {
		must(t, os.CopyFS(w.path(folder), os.DirFS(filepath.Join(testenv.Root(), folder))))
	}
	run := func(line string, status int) {
		t.Helper()
		w.shell(line+" --config configs/postcodes.yaml", "0.005", status)
	}
	holds := func(name, want string) {
		t.Helper()
		text, err := os.ReadFile(w.path(name))
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s does not have %q; error %v", name, want, err)
		}
	}
	run("plan --out first", exitDone)
	holds("first/areas.csv", "area_id,district_id\r\n01001,R")
	holds("first/stops.geojson", `"area_id":"010`)
	run("check --districts first/areas.csv --out checked", exitDone)
	run("check --districts first/areas.geojson --out checked", exitDone)

	// A spreadsheet saves the table in its own way, with an area in the centre and one on the cape
	// made into a district.
	table, err := os.ReadFile(w.path("first/areas.csv"))
	must(t, err)
	edited := regexp.MustCompile(`(01001|01370),.*`).ReplaceAllString(string(table), "$1,Mine\r")
	edited = strings.NewReplacer("\n0", "\n", ",", ";").Replace(edited)
	w.write("first/areas.csv", edited)
	must(t, os.Mkdir(w.path("mailed"), 0o755))
	w.write("mailed/table.csv", edited)

	run("check --districts first/areas.csv --out checked", exitFlagged)
	holds("checked/problems.geojson", "Mine is in pieces")
	run("route --districts mailed/table.csv --out routed", exitDone)
	holds("routed/areas.csv", "01370,Mine")
	for _, previous := range []string{"first", "first/areas.csv", "mailed/table.csv"} {
		run("plan --lock Mine --out next --previous "+previous, exitDone)
		holds("next/areas.csv", "01001,Mine")
		holds("next/areas.csv", "01370,Mine")
	}

	w.write("mailed/table.csv", edited+"99999;Mine\r\n")
	run("route --districts mailed/table.csv --out routed", exitDone)
	holds("routed/summary.json", "code_without_area")
	w.write("mailed/table.csv", "area_id;district_id\r\n99999;Mine\r\n")
	run("route --districts mailed/table.csv --out routed", exitBadInput)
}
