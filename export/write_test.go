package export

import (
	"bytes"
	"context"
	"errors"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

type collection[Coordinates any] struct {
	Name     string
	Features []struct {
		Properties object
		Geometry   *struct {
			Type        string
			Coordinates Coordinates
		}
	}
}

// contract lists each layer's geometry, its count in [fullPlan], and the fields
// that users rely on, by the types that GDAL must find.
var contract = map[string]struct {
	geometry            string
	count               int
	text, integer, real string
}{
	"districts": {"MultiPolygon", 6, "district_id depot strategy finish_time", "ring stops vehicles colour",
		"load area_km2 density_per_km2 distance_km finish_min slack_min cost"},
	"routes": {"LineString", 6, "route_id district_id depot strategy depart_time", "stops",
		"load distance_km depart_min finish_min return_min cost"},
	"stops":        {"Point", 72, "customer_id district_id route_id depot arrival_time", "sequence", "arrival_min demand"},
	"unserved":     {"Point", 2, "customer_id reason detail", "", ""},
	"out_of_reach": {"MultiPolygon", 1, "", "", "area_km2"},
	"density":      {"Polygon", -1, "", "", "density_per_km2"},
	"depot":        {"Point", 1, "name", "", ""},
}

func TestLayersKeepTheContract(t *testing.T) {
	plan, o := fullPlan(t)
	dir := written(t, plan, o)
	for name, want := range contract {
		text := read(t, dir, name+".geojson")
		got := decode[collection[any]](t, text)
		if want.count < 0 {
			want.count = len(slices.Collect(plan.Density.Cells()))
		}
		if got.Name != name || len(got.Features) != want.count || bytes.Contains(text, []byte(`"crs"`)) {
			t.Fatalf("%s is named %q and has %d features, want %d and no crs", name, got.Name, len(got.Features), want.count)
		}
		if g := got.Features[0].Geometry.Type; g != want.geometry {
			t.Errorf("%s holds %s, want %s", name, g, want.geometry)
		}
		for field := range strings.FieldsSeq(want.text + " " + want.integer + " " + want.real) {
			values := bytes.Split(text, []byte(`"`+field+`":`))[1:]
			if name == "depot" {
				values = values[1:] // the layer's own name
			}
			if len(values) != want.count {
				t.Errorf("%s.%s is on %d features", name, field, len(values))
			}
			for _, v := range values {
				v = v[:bytes.IndexAny(v, ",}")]
				isText, isReal := v[0] == '"', v[0] != '"' && bytes.ContainsRune(v, '.')
				if isText != slices.Contains(strings.Fields(want.text), field) ||
					isReal != slices.Contains(strings.Fields(want.real), field) {
					t.Fatalf("%s.%s is written as %s", name, field, v)
				}
			}
		}
	}
}

func TestValuesAndCoordinates(t *testing.T) {
	plan, o := fullPlan(t)
	dir := written(t, plan, o)

	districts := decode[collection[[][][][2]float64]](t, read(t, dir, "districts.geojson")).Features
	for i, f := range districts {
		var ring geo.Ring
		for _, p := range f.Geometry.Coordinates[0][0] {
			ring = append(ring, geo.LonLat{Lon: p[0], Lat: p[1]})
		}
		if want := plan.Districts[i].Area[0][0]; !slices.Equal(ring, want) {
			t.Errorf("district %d is %v, want exactly %v", i, ring, want)
		}
	}
	// The second finishes after 238 minutes, from a start at 22:30. It is 704 m by 1112 m.
	second := districts[1].Properties
	if second["slack_min"] != 2.0 || second["finish_time"] != "02:28" ||
		math.Abs(second["density_per_km2"].(float64)-12/0.783) > 0.05 {
		t.Errorf("the second district has %v", second)
	}

	for i, f := range decode[collection[[2]float64]](t, read(t, dir, "stops.geojson")).Features {
		c, at := plan.Problem.Customers[i], f.Geometry.Coordinates
		if math.Abs(at[0]-c.At.Lon) > 1e-9 || math.Abs(at[1]-c.At.Lat) > 1e-9 {
			t.Errorf("stop %d is at %v, want %v", i, at, c.At)
		}
		if p := f.Properties; p["customer_id"] != c.ID || p["sequence"] != float64(i%12+1) {
			t.Errorf("stop %d has %v", i, p)
		}
		for _, name := range []string{"ID_2", "Sequence_3", "sequence_2", "geom_2", `a"b&c <%> 'd'`, "column"} {
			if got := f.Properties[name]; got != awkward[i%len(awkward)] {
				t.Errorf("stop %d has %s = %q", i, name, got)
			}
		}
	}

	unserved := decode[collection[any]](t, read(t, dir, "unserved.geojson")).Features
	if unserved[1].Geometry != nil || unserved[1].Properties["reason"] != "no_coordinates" {
		t.Errorf("the row without a position is %+v", unserved[1])
	}
	first := decode[collection[any]](t, read(t, dir, "routes.geojson")).Features[0].Properties
	if first["first_stop_vertex"] != 1.0 || first["last_stop_vertex"] != 12.0 {
		t.Errorf("the first route has %v", first)
	}
}

var fiji = geo.LonLat{Lon: 179.98, Lat: -16.8}

func TestRoutesDoNotJumpAtTheAntimeridian(t *testing.T) {
	dir := written(t, gridPlan(t, fiji, 4, 1, 5, 1), Options{})
	for _, f := range decode[collection[[][2]float64]](t, read(t, dir, "routes.geojson")).Features {
		line := f.Geometry.Coordinates
		for _, p := range line {
			if math.Abs(p[0]-fiji.Lon) > 4*side || line[len(line)-1] != line[0] {
				t.Fatalf("a route is %v", line)
			}
		}
	}
}

func TestSummary(t *testing.T) {
	plan, o := fullPlan(t)
	got := Summarise(plan, o)
	want := Summary{
		FormatVersion: 1, Version: "v1.2.3", Customers: 74, Served: 72, Unserved: 2,
		UnservedByReason: map[layout.Reason]int{layout.BeyondDeadline: 1, layout.NoCoordinates: 1},
		Districts:        6, Vehicles: 6, MinVehicles: 5, Load: 72, DistanceKm: 72, Cost: 942, DeadlineMin: 240,
		FinishMin: Spread{Earliest: 234, Median: 236.5, Mean: 236.5, Latest: 239},
		Estimate:  Estimate{Vehicles: 5.7, Cost: 900},
		Travel: Travel{
			"straight_line", "Lines show the visiting order only, not streets. Distance is the straight line × 1.3.",
		},
		Reserve: Reserve{Note: "routes are timed to the minute, at the default speed and stop time; " +
			"run learn on delivery records and set timing, or set a reserve such as 15%"},
		Settings: map[string]string{"deadline": "4h", "customers": awkward[0]}, Inputs: o.Inputs, Notes: awkward,
	}
	for _, note := range awkward {
		want.Warnings = append(want.Warnings, layout.Warning{Code: "note", Text: note})
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	if stored := decode[Summary](t, read(t, written(t, plan, o), "summary.json")); !reflect.DeepEqual(stored, want) {
		t.Errorf("summary.json holds %+v", stored)
	}

	plan.Problem.Deadline, plan.Problem.StopTime = 90*time.Minute, 30*time.Second
	s := Summarise(plan, Options{}).Settings
	if s["deadline"] != "1h30m" || s["stop_time"] != "30s" || s["speed"] != "30km/h" || s["capacity"] != "" {
		t.Errorf("the problem's settings are given as %v", s)
	}
}

func TestSummaryListsWarningsBesideNotes(t *testing.T) {
	plan := gridPlan(t, leuven, 1, 1, 2, 1)
	plan.Warnings = []layout.Warning{{Code: "stray_rows", Text: "planned"}, {Code: "customers_unserved", Text: "counted"}}
	plan.Notes = []string{"planned"}
	o := Options{Warnings: []layout.Warning{{Code: "id_empty", Text: "read"}}}
	got := decode[struct {
		Notes    []string
		Warnings []map[string]string
	}](t, read(t, written(t, plan, o), "summary.json"))
	want := []map[string]string{
		{"code": "id_empty", "text": "read"},
		{"code": "stray_rows", "text": "planned"},
		{"code": "customers_unserved", "text": "counted"},
	}
	if !reflect.DeepEqual(got.Warnings, want) || !slices.Equal(got.Notes, []string{"read", "planned"}) {
		t.Errorf("got %+v", got)
	}
}

func TestTheFirstNightHasChangesIfTheyAreTracked(t *testing.T) {
	plan := gridPlan(t, leuven, 2, 1, 2, 1)
	o := Options{TrackChanges: true}
	if _, err := Layer(plan, "changes", o); err != nil {
		t.Error(err)
	}
	if c := Summarise(plan, o).Changes; c == nil || !slices.Equal(c.New, []string{"D1", "D2"}) || plan.Changes != nil {
		t.Errorf("the summary has the changes %+v, and the plan %+v", c, plan.Changes)
	}
}

func TestRoadsAPreviousPlanAndGivenDistrictsAreRecorded(t *testing.T) {
	dir := written(t, planWithOptionalLayers(t), Options{})
	s := decode[Summary](t, read(t, dir, "summary.json"))
	want := &Changes{Kept: 60, Moved: 12, New: []string{}, Retired: []string{"D9"}}
	if !reflect.DeepEqual(s.Changes, want) || s.Travel.Model != "roads" || s.Misplaced != 1 ||
		!slices.Equal(s.Overloaded, []string{"D3"}) || s.Settings["detour"] != "" {
		t.Errorf("the summary is %+v, with %+v", s, s.Changes)
	}
	for file, texts := range map[string][]string{
		"changes.geojson":    {`"from_district_id":"D9","to_district_id":"D2"`},
		"isochrones.geojson": {`"minutes":15.0`},
		"misplaced.geojson":  {`"customer_id":"c1","district_id":"D1","held_by":"D1, D2"`},
		"districts.geojson":  {`"overloaded":1`},
		"memory.json":        {`{"kept":"as it is"}`},
		"plan.qgs":           {roadCredit},
		"report.html":        {roadCredit, "1 overloaded", "0 new districts, 1 retired", "a note"},
	} {
		content := string(read(t, dir, file))
		for _, text := range texts {
			if !strings.Contains(content, text) || strings.Contains(content, "visiting order") {
				t.Errorf("%s lacks %s, or speaks of straight lines", file, text)
			}
		}
	}
}

func TestBytesRepeatOnAnyCoresAndInAnyFolder(t *testing.T) {
	plan, o := fullPlan(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := written(t, plan, o)
	runtime.GOMAXPROCS(8)
	eight := written(t, plan, o)
	files, err := os.ReadDir(one)
	if err != nil || len(files) < 24 {
		t.Fatalf("%d files, %v", len(files), err)
	}
	for _, f := range files {
		if !bytes.Equal(read(t, one, f.Name()), read(t, eight, f.Name())) {
			t.Errorf("%s differs", f.Name())
		}
	}
}

func TestFailureLeavesTheEarlierPlan(t *testing.T) {
	plan, o := fullPlan(t)
	dir := written(t, plan, o)
	before := read(t, dir, "summary.json")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	late, other := 25*time.Hour, gridPlan(t, leuven, 1, 1, 3, 1)
	unpriced := gridPlan(t, leuven, 1, 1, 3, 1)
	unpriced.Districts[0].Routes[0].Cost = math.NaN()
	for want, err := range map[string]error{
		"context canceled":                 Write(cancelled, dir, other, Options{}),
		"no solved plan":                   Write(t.Context(), dir, nil, Options{}),
		`"x" has 0 values for 3 customers`: Write(t.Context(), dir, other, Options{Columns: []Column{{Name: "x"}}}),
		"not a time of day":                Write(t.Context(), dir, other, Options{StartTime: &late}),
		"NaN":                              Write(t.Context(), dir, unpriced, Options{}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if err := WriteFiles(t.Context(), dir, other, Options{GeoPackage: true}); !errors.Is(err, os.ErrExist) {
		t.Errorf("WriteFiles over a plan: %v", err)
	}
	if !bytes.Equal(before, read(t, dir, "summary.json")) {
		t.Error("the earlier summary changed")
	}
	if err := Write(t.Context(), dir, other, Options{}); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(dir, "plan.gpkg")); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the earlier GeoPackage outlives its plan: %v", err)
	}
}

// The picture must show each district in its colour wherever the plan lies.
func TestPicture(t *testing.T) {
	for name, depot := range map[string]geo.LonLat{"Leuven": leuven, "Fiji": fiji, "Svalbard": {Lon: 15.6, Lat: 78.2}} {
		picture, err := png.Decode(bytes.NewReader(read(t, written(t, gridPlan(t, depot, 4, 1, 1, 1), Options{}), "map.png")))
		if err != nil {
			t.Fatal(err)
		}
		var colours [][3]uint32 // of the wide stretches along the middle
		var last [3]uint32
		for x, run := 0, 0; x < picture.Bounds().Dx(); x++ {
			r, g, b, _ := picture.At(x, picture.Bounds().Dy()/2).RGBA()
			run++
			if last != [3]uint32{r, g, b} {
				last, run = [3]uint32{r, g, b}, 0
			}
			if run == 50 && r+g+b < 3*0xffff && !slices.Contains(colours, last) {
				colours = append(colours, last)
			}
		}
		if len(colours) != 4 || colours[0][2] <= colours[0][0] || colours[2][0] <= colours[2][2] {
			t.Errorf("%s: the picture has the colours %x, want four, the first blue and the third orange", name, colours)
		}
	}
}

func BenchmarkWriteFiles(b *testing.B) {
	for _, size := range []struct {
		name                           string
		columns, rows, stops, vertices int
	}{{"city", 20, 20, 33, 50}, {"million", 174, 174, 33, 10}} {
		b.Run(size.name, func(b *testing.B) {
			plan := gridPlan(b, leuven, size.columns, size.rows, size.stops, size.vertices)
			b.ReportAllocs()
			for b.Loop() {
				if err := WriteFiles(b.Context(), b.TempDir(), plan, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
