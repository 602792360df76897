package main

import (
	"bufio"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/planar"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/qgisplugin"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

func TestDialogsHaveTheirVerbsSettings(t *testing.T) {
	for _, d := range dialogs {
		byKey := map[string]qgisplugin.Parameter{}
		for _, p := range d.parameters() {
			byKey[p.Key] = p
		}
		for key := range strings.FieldsSeq(d.common + " out") {
			if p, ok := byKey[key]; !ok || p.Advanced {
				t.Errorf("%s lacks %s above Advanced", d.verb, key)
			}
		}
		for _, p := range byKey {
			parent := byKey[p.Parent].Widget
			if p.Widget == qgisplugin.Field && parent != qgisplugin.Points && parent != qgisplugin.Polygons {
				t.Errorf("%s lists the fields for %s from %q, which is no layer", d.verb, p.Key, p.Parent)
			}
		}
		only := map[string]string{"flex": "route", "districts": "route check", "lock": "plan design", "timing": d.verb}
		only["effort"], only["records"] = "plan design route check", "learn"
		for key, verbs := range only {
			if _, has := byKey[key]; has != strings.Contains(verbs, d.verb) {
				t.Errorf("%s has %s: %t", d.verb, key, has)
			}
		}
	}
}

// desk is a town whose user has a fresh QGIS profile with the plugin, and no geodistrict on PATH.
type desk struct {
	town
	process, program string
	env              []string
}

func newDesk(t *testing.T) desk {
	t.Helper()
	d := desk{town: newTown(t), process: testenv.Tool(t, "qgis_process.bin")}
	d.env = []string{
		"HOME=" + d.path("home"), "XDG_RUNTIME_DIR=" + t.TempDir(), "PATH=" + filepath.Dir(d.process),
		"QT_QPA_PLATFORM=offscreen", "LANG=C.UTF-8",
		"GEODISTRICT_CAPACITY=1", // the plugin must not let it through
	}
	binary, err := os.ReadFile(testenv.Tool(t, "geodistrict"))
	must(t, err)
	d.program = d.path("my tools; é/geodistrict")
	must(t, os.Mkdir(filepath.Dir(d.program), 0o777))
	must(t, os.WriteFile(d.program, binary, 0o777))
	d.succeed(d.command(d.program, "qgis", "install"))
	return d
}

func (d desk) command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(d.Context(), program, args...)
	cmd.Dir, cmd.Env = d.dir, d.env
	return cmd
}

// algorithm has the town's depot and deadline, unless the parameters have others.
func (d desk) algorithm(verb string, parameters ...string) *exec.Cmd {
	args := append([]string{"run", "geodistrict:" + verb, "--"}, parameters...)
	for _, usual := range []string{"DEPOT=4.70,50.88 [EPSG:4326]", "DEADLINE=90m", "EFFORT=0.01"} {
		name, _, _ := strings.Cut(usual, "=")
		if !slices.ContainsFunc(parameters, func(p string) bool { return strings.HasPrefix(p, name+"=") }) {
			args = append(args, usual)
		}
	}
	return d.command(d.process, args...)
}

func (d desk) succeed(cmd *exec.Cmd, wanted ...string) {
	d.Helper()
	said, err := cmd.CombinedOutput()
	if err != nil {
		d.Fatalf("%s: %v\n%s", cmd, err, said)
	}
	d.expect(string(said), wanted...)
}

func (d desk) fail(cmd *exec.Cmd, wanted string) {
	d.Helper()
	said, err := cmd.CombinedOutput()
	if err == nil {
		d.Errorf("%s did not fail", cmd)
	}
	d.expect(string(said), wanted)
}

func (d desk) expect(said string, wanted ...string) {
	d.Helper()
	lacks := func(text string) bool { return !strings.Contains(said, text) }
	if slices.ContainsFunc(wanted, lacks) || !lacks("Traceback") {
		d.Errorf("QGIS said the following, want %q and no traceback:\n%s", wanted, said)
	}
}

func (d desk) summary(folder string) (summary export.Summary) {
	d.Helper()
	must(d.T, json.Unmarshal([]byte(d.read(folder+"/summary.json")), &summary))
	return summary
}

func TestQGISRunsEveryAlgorithm(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.write("customers.csv", townCustomers(0, 200)+"Zoë,5.2,50.88\n")
	const lambert = "EPSG:31370" // Belgium's grid
	d.succeed(d.command(testenv.Tool(t, "ogr2ogr"), "-s_srs", "EPSG:4326", "-t_srs", lambert,
		"-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat", "-sql", "SELECT id AS ref FROM customers",
		"grid.gpkg", "customers.csv"))

	d.succeed(d.algorithm("plan", "CUSTOMERS=grid.gpkg", "ID_COLUMN=ref", "REGION=region.geojson", "OUT=my plan",
		"DEPOT=173000,174500 ["+lambert+"]", "FORMAT=sheets,kml", "BORDERS=fitted", "POLISH=false"),
		"1 customer is unserved", "Planned ", "...100", "report.html")
	plan := d.summary("my plan")
	settings := plan.Settings
	isAsChosen := settings["borders"] == "fitted" && settings["polish"] == "false" && settings["capacity"] == ""
	if plan.Served != 200 || !isAsChosen {
		t.Errorf("the plan serves %d with %v", plan.Served, settings)
	}
	if !strings.HasPrefix(settings["depot"], "4.69") || settings["format"] != "sheets,kml" {
		t.Errorf("the depot is %s and the formats are %s", settings["depot"], settings["format"])
	}
	unserved, err := geojson.UnmarshalFeatureCollection([]byte(d.read("my plan/unserved.geojson")))
	must(t, err)
	const tenCentimetres = 1e-6
	far := unserved.Features[0]
	if far.Properties["customer_id"] != "Zoë" || planar.Distance(far.Point(), [2]float64{5.2, 50.88}) > tenCentimetres {
		t.Errorf("Zoë came back from the grid as %v at %v", far.Properties, far.Geometry)
	}

	const districts = "DISTRICTS=my plan/districts.geojson"
	d.succeed(d.algorithm("route", "CUSTOMERS=customers.csv", districts, "OUT=today", "FLEX=true"))
	today := d.summary("today")
	hasOrder := slices.ContainsFunc(today.Inputs, func(in export.Input) bool { return in.Role == "stop_order" })
	if today.Districts != plan.Districts || !hasOrder {
		t.Errorf("route has %d districts from %v, want %d and their stops", today.Districts, today.Inputs, plan.Districts)
	}

	d.succeed(d.algorithm("check", "CUSTOMERS=grid.gpkg", districts, "DEADLINE=50m", "OUT=audit"), "overloaded district")
	d.expect(d.read("audit/problems.geojson"), "overloaded")

	history := "id,lon,lat,day\n"
	for day := range 9 {
		_, rows, _ := strings.Cut(townCustomers(60*day, 60*day+60), "\n")
		history += strings.ReplaceAll(rows, "\n", ",2026-03-1"+strconv.Itoa(day)+"\n")
	}
	d.write("history.csv", history)
	d.succeed(d.algorithm("design", "CUSTOMERS=history.csv", "DATE_COLUMN=day", "OUT=standing"), "540 orders on 9 days")
	d.expect(d.read("standing/districts.geojson"), "mean_stops")
}

func TestQGISSaysWhyARunFailed(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.fail(d.algorithm("plan", "CUSTOMERS=customers.csv", "DEADLINE=90", "OUT=out"), `"90" needs a unit`)

	endless := d.algorithm("plan", "CUSTOMERS=customers.csv", "EFFORT=1000", "BORDERS=fitted", "OUT=out")
	pipe, err := endless.StdoutPipe()
	must(t, err)
	endless.Stderr = endless.Stdout
	must(t, endless.Start())
	output := bufio.NewReader(pipe)
	for line := ""; !strings.Contains(line, "Reading the customers"); {
		line, err = output.ReadString('\n')
		must(t, err)
	}
	must(t, endless.Process.Signal(os.Interrupt))
	rest, err := io.ReadAll(output)
	must(t, err)
	d.expect(string(rest), "Cancelled. The output folder is as it was.")
	if endless.Wait() == nil {
		t.Error("a cancelled run counts as done")
	}
	if left, _ := os.ReadDir(d.path("out")); len(left) > 0 {
		t.Errorf("a cancelled run left %v", left)
	}

	must(t, os.Remove(d.program))
	d.fail(d.algorithm("plan", "CUSTOMERS=customers.csv", "OUT=out"), "program was not found at "+d.program)
}

func TestQGISLoadsAndRefreshesOneGroup(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	script := filepath.Join(testenv.Root(), "cmd", "geodistrict", "testdata", "in_project.py")
	plugins := d.path("home/.local/share/QGIS/QGIS3/profiles/default/python/plugins")
	d.succeed(d.command(testenv.Python(t, "qgis.core"), script, plugins), "all is as expected")
}
