package export

import (
	"bytes"
	"errors"
	"image/png"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
	"github.com/geodistrict/geodistrict/layout"
)

// qgisLayer and qgisFound are what testdata/open_in_qgis.py prints.
type (
	qgisLayer struct {
		Name, CRS, Geometry, Style, Label string
		Valid, Visible                    bool
		Count                             int
		Keys                              []string
		Types, Aliases                    map[string]string
	}
	qgisFound struct {
		CRS             string
		Layers          []qgisLayer
		Alone, Packaged map[string]qgisLayer
		Views           []struct{ Errors, Labels []string }
	}
)

// projectOrder is the layers from the top down.
var projectOrder = []string{"depot", "unserved", "stops", "routes", "density", "districts", "out_of_reach"}

func run(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil || bytes.Contains(stderr.Bytes(), []byte("ERROR")) {
		t.Fatalf("%s %q: %v\n%s%s", program, args, err, out, &stderr)
	}
	return out
}

// openInQGIS also checks that every layer is valid and draws without error.
func openInQGIS(t *testing.T, dir string, zooms ...string) (found qgisFound, pictures string) {
	t.Helper()
	pictures = t.TempDir()
	args := append([]string{"testdata/open_in_qgis.py", dir, pictures}, zooms...)
	found = decode[qgisFound](t, run(t, testenv.Python(t, "qgis.core"), args...))
	least := len(projectOrder)
	if summary, _ := stored.ReadSummary(dir); summary.IsDesign() {
		least -= 2 // the stops and the routes
	}
	if len(found.Layers) <= least || found.Layers[len(found.Layers)-1].Name != "OpenStreetMap" {
		t.Fatalf("the project has the layers %+v", found.Layers)
	}
	for _, l := range found.Layers {
		if !l.Valid || l.Name != "OpenStreetMap" && (l.CRS != "EPSG:4326" || l.Count != len(l.Keys)) {
			t.Errorf("the project has the layer %+v", l)
		}
	}
	for _, view := range found.Views {
		if len(view.Errors) > 0 {
			t.Errorf("drawing: %q", view.Errors)
		}
	}
	return found, pictures
}

func checkTypes(t *testing.T, name string, l qgisLayer) {
	t.Helper()
	want := contract[name]
	if l.Geometry != want.geometry {
		t.Errorf("%s holds %s, want %s", name, l.Geometry, want.geometry)
	}
	for kind, fields := range map[string]string{"String": want.text, "Integer": want.integer, "Real": want.real} {
		for field := range strings.FieldsSeq(fields) {
			if l.Types[field] != kind || l.Aliases[field] == "" {
				t.Errorf("%s.%s is %q with the alias %q, want %s", name, field, l.Types[field], l.Aliases[field], kind)
			}
		}
	}
}

func TestQGISOpensAMovedFolder(t *testing.T) {
	plan, o := fullPlan(t)
	plan.Problem.Customers[72].ID, plan.Problem.Customers[73].ID = "2024-01-02", "2024-01-03" // text, not dates
	found, pictures := openInQGIS(t, written(t, plan, o), "0.05")
	for i, name := range projectOrder {
		inProject := found.Layers[i]
		checkTypes(t, name, inProject)
		if want := contract[name].count; want > 0 && inProject.Count != want || inProject.Visible == (name == "density") {
			t.Errorf("%s has %d features and visible = %t", name, inProject.Count, inProject.Visible)
		}
		opened := map[string]qgisLayer{"alone": found.Alone[name+".geojson"], "from the GeoPackage": found.Packaged[name]}
		for how, l := range opened {
			if l.Style != inProject.Style || l.Label != inProject.Label || l.Count != inProject.Count {
				t.Errorf("%s, opened %s, is not as in the project: %+v", name, how, l)
			}
		}
	}
	if got := found.Layers[2].Keys[:len(awkward)]; !slices.Equal(got, awkward) {
		t.Errorf("QGIS reads the ids as %q", got)
	}
	if found.CRS != "EPSG:3857" || !found.Layers[len(projectOrder)].Visible ||
		!strings.HasPrefix(found.Layers[4].Style, "GRADUATED") {
		t.Errorf("the project is in %q, with %+v", found.CRS, found.Layers)
	}

	for _, label := range []string{"D1", "D6", "1", "12", plan.Problem.Depots[0].Name} {
		if !slices.Contains(found.Views[0].Labels, label) {
			t.Errorf("the first view lacks the label %q: %q", label, found.Views[0].Labels)
		}
	}
	if slices.Contains(found.Views[1].Labels, "12") {
		t.Error("stop numbers are shown from afar")
	}
	picture, err := png.Decode(bytes.NewReader(read(t, pictures, "1.png")))
	if err != nil {
		t.Fatal(err)
	}
	pixels := map[[3]uint32]int{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			r, g, b, _ := picture.At(x, y).RGBA()
			pixels[[3]uint32{r >> 8, g >> 8, b >> 8}]++
		}
	}
	fills := 0
	for c, n := range pixels {
		if grey := c[0] == c[1] && c[1] == c[2]; !grey && n > 80_000 { // a district has about 130,000
			fills++
		}
	}
	if red := pixels[[3]uint32{0xd1, 0, 0x1c}]; fills != 6 || red < 20 {
		t.Errorf("QGIS drew %d large coloured areas and %d red pixels, want six districts and an unserved customer",
			fills, red)
	}
}

// GeoJSON tells the type neither of an empty layer nor of one without positions.
func TestQGISKeepsTheTypeOfSparseLayers(t *testing.T) {
	plan, o := fullPlan(t)
	plan.OutOfReach, plan.Unserved = nil, plan.Unserved[1:]
	found, _ := openInQGIS(t, written(t, plan, o))
	for name, want := range map[string]struct {
		count  int
		colour string
	}{"unserved": {1, "209,0,28"}, "out_of_reach": {0, "154,161,169"}} {
		inProject := found.Layers[slices.Index(projectOrder, name)]
		for _, l := range []qgisLayer{inProject, found.Alone[name+".vrt"], found.Packaged[name]} {
			checkTypes(t, name, l)
			if l.Count != want.count || !strings.Contains(l.Style, want.colour) {
				t.Errorf("%s is %+v", name, l)
			}
		}
	}
}

func TestQGISOpensTheOptionalLayers(t *testing.T) {
	plan := planWithOptionalLayers(t)
	dir, none := written(t, plan, Options{}), t.TempDir()
	faults := []layout.Fault{
		{Kind: layout.Gap, Districts: []string{"D1", "D2"}, At: leuven, Area: plan.Districts[0].Area},
		{Kind: layout.CustomerInNoZone, CustomerID: "2024-01-02", At: leuven},
	}
	if err := errors.Join(WriteFaultFiles(t.Context(), dir, faults), WriteFaultFiles(t.Context(), none, nil)); err != nil {
		t.Fatal(err)
	}
	if got := decode[collection[any]](t, read(t, none, "problems.geojson")); len(got.Features) > 0 {
		t.Errorf("no fault gives %+v", got)
	}
	found, _ := openInQGIS(t, dir)
	for name, want := range map[string]qgisLayer{
		"problems":      {Geometry: "Point", Keys: []string{"customer_in_no_district", "gap"}},
		"problem_areas": {Geometry: "MultiPolygon", Keys: []string{"gap"}},
	} {
		for _, l := range []qgisLayer{found.Alone[name+".geojson"], found.Alone[name+".vrt"]} {
			if l.Geometry != want.Geometry || !slices.Equal(l.Keys, want.Keys) || l.Aliases["kind"] == "" ||
				!strings.Contains(l.Style, "overloaded_district") {
				t.Errorf("%s is %+v", name, l)
			}
		}
	}
	if !slices.Contains(found.Views[0].Labels, "Idle") {
		t.Errorf("a district without a route is not drawn: %q", found.Views[0].Labels)
	}
	for i, want := range []qgisLayer{
		{Geometry: "Point", Keys: []string{"c1"}},
		{Geometry: "MultiPolygon", Keys: []string{"D9"}},
		{Geometry: "MultiPolygon", Keys: []string{"15.0"}, Label: "minutes"},
	} {
		if l := found.Layers[4+i]; l.Geometry != want.Geometry || !slices.Equal(l.Keys, want.Keys) || l.Label != want.Label {
			t.Errorf("the project has the layer %+v, want %+v", l, want)
		}
	}
}

func TestQGISShowsBothSidesOfTheAntimeridian(t *testing.T) {
	found, _ := openInQGIS(t, written(t, gridPlan(t, fiji, 4, 2, 9, 1), Options{}))
	if labels := found.Views[0].Labels; !slices.Contains(labels, "D1") || !slices.Contains(labels, "D4") {
		t.Errorf("the first view, in %s, has the labels %q", found.CRS, labels)
	}
}

func TestGDALReadsTheSameFromEveryFormat(t *testing.T) {
	ogr2ogr := testenv.Tool(t, "ogr2ogr")
	plan, o := fullPlan(t)
	dir := written(t, plan, o)
	convert := func(file, name string) collection[any] {
		return decode[collection[any]](t, run(t, ogr2ogr, "-f", "GeoJSON", "-lco", "COORDINATE_PRECISION=9",
			"--config", "OGR_XLSX_HEADERS", "FORCE", "/vsistdout/", filepath.Join(dir, file), name))
	}
	for name := range contract {
		want := decode[collection[any]](t, read(t, dir, name+".geojson"))
		if got := convert("plan.gpkg", name); !reflect.DeepEqual(got, want) {
			t.Errorf("the GeoPackage's %s starts with\n%+v, want\n%+v", name, got.Features[0], want.Features[0])
		}
	}
	rows := convert("plan.xlsx", "stops").Features
	for i, id := range awkward {
		// GDAL does not undo the escape that stops Excel from reading _x0041_ as A.
		if got := rows[i].Properties; got["customer_id"] != strings.Replace(id, "_x", "_x005F_x", 1) ||
			got["sequence"] != float64(i%12+1) {
			t.Errorf("the workbook's row for %q is %v", id, got)
		}
	}
	const validator = "osgeo_utils.samples.validate_gpkg"
	run(t, testenv.Python(t, validator), "-m", validator, filepath.Join(dir, "plan.gpkg"))
}
