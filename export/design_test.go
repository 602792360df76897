package export

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/layout"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// gridDesign has the land and the customers of [fullPlan].
func gridDesign(t testing.TB) (*layout.Design, Options) {
	t.Helper()
	plan, o := fullPlan(t)
	o.OnTime = 0.95
	design := &layout.Design{
		Problem: plan.Problem, OutOfReach: plan.OutOfReach, Density: plan.Density, Unserved: plan.Unserved,
		Days: 30, HeldOut: 10, OnTime: 0.94567, MeanStops: 72, MeanDistance: 72_000, MeanCost: 990,
		Promises: []layout.Promise{{OnTime: 0.5, Vehicles: 5, Cost: 1100}, {OnTime: 0.95, Vehicles: 6, Cost: 990}},
		Weekdays: []layout.WeekdayVolume{
			{Weekday: time.Friday, MeanStops: 80, OnTime: 0.9}, {Weekday: time.Monday, MeanStops: 60, OnTime: 1},
		},
		FreakDays: []layout.DayVolume{{Date: time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC), Stops: 400}},
		Notes:     []string{"2026-03-02 is left out"}, Memory: []byte(`{}`),
	}
	for i, d := range plan.Districts {
		design.Districts = append(design.Districts, layout.StandingDistrict{
			ID: d.ID, Ring: d.Ring, Colour: d.Colour, Area: d.Area, Strategy: approx.Dual, Vehicles: 1,
			MeanStops: 12, MeanFinish: 3 * time.Hour, OnTime: 1 - float64(i)/50,
		})
	}
	return design, o
}

func writtenDesign(t testing.TB, dir string) string {
	t.Helper()
	design, o := gridDesign(t)
	if err := WriteDesign(t.Context(), dir, design, o); err != nil {
		t.Fatal(err)
	}
	return dir
}

// flexPlan is a plan in which the route of D1 serves c2, which lies in D2.
func flexPlan(t testing.TB) *layout.Plan {
	t.Helper()
	plan := gridPlan(t, leuven, 3, 2, 12, 1)
	plan.Flex = &layout.Flex{AtHome: 71.0 / 72, HandoverCost: 2}
	plan.Flex.Handovers = []layout.Handover{{Customer: 1, District: "D2"}}
	return plan
}

func properties(t testing.TB, dir, layer string, feature int) map[string]any {
	t.Helper()
	return decode[collection[any]](t, read(t, dir, layer+".geojson")).Features[feature].Properties
}

func checkHas(t testing.TB, what string, got, want map[string]any) {
	t.Helper()
	for _, key := range slices.Sorted(maps.Keys(want)) {
		if !reflect.DeepEqual(got[key], want[key]) {
			t.Errorf("%s has %s = %v, want %v", what, key, got[key], want[key])
		}
	}
}

func TestADesignsLayersAndSummary(t *testing.T) {
	dir := writtenDesign(t, t.TempDir())
	checkHas(t, "D2", properties(t, dir, "districts", 1), object{
		"district_id": "D2", "ring": 1.0, "strategy": "dual", "vehicles": 1.0, "mean_stops": 12.0,
		"mean_finish_min": 180.0, "mean_finish_time": "01:30", "on_time": 0.98,
	})
	checkHas(t, "the summary", decode[object](t, read(t, dir, "summary.json")), object{
		"format_version": 1.0, "kind": "design", "districts": 6.0, "vehicles": 6.0, "days": 30.0, "on_time": 0.9457,
		"promised_on_time": 0.95, "unserved": 2.0, "imbalance": nil,
		"freak_days": []any{object{"date": "2026-03-02", "stops": 400.0}},
	})
}

func TestOneKindOfResultReplacesTheOtherWhole(t *testing.T) {
	names := func(dir string) []string {
		paths, _ := filepath.Glob(filepath.Join(dir, "*")) // the pattern is sound
		for i := range paths {
			paths[i] = filepath.Base(paths[i])
		}
		return paths
	}
	fresh := names(writtenDesign(t, t.TempDir()))
	if slices.ContainsFunc(fresh, func(name string) bool { return strings.HasPrefix(name, "routes") }) {
		t.Errorf("a design has routes: %q", fresh)
	}
	dir := writtenDesign(t, written(t, flexPlan(t), Options{}))
	if got := names(dir); !slices.Equal(got, fresh) {
		t.Errorf("over a plan, a design leaves %q, want %q", got, fresh)
	}
	previous, err := ReadPrevious(dir)
	if err != nil || len(previous.Zones) != 6 || previous.Zones[0].Routes != nil || string(previous.Memory) != "{}" {
		t.Errorf("read back %+v, %v", previous, err)
	}
}

func TestAStopThatIsHandedOverIsMarkedEverywhere(t *testing.T) {
	dir := written(t, flexPlan(t), Options{})
	checkHas(t, "c1", properties(t, dir, "stops", 0), object{"district_id": "D1", "handed_over_from": ""})
	checkHas(t, "c2", properties(t, dir, "stops", 1),
		object{"district_id": "D2", "route_id": "R1", "handed_over_from": "D2"})
	checkHas(t, "the handover", properties(t, dir, "handovers", 0),
		object{"customer_id": "c2", "from_district_id": "D2", "to_district_id": "D1", "route_id": "R1", "sequence": 2.0})
	checkHas(t, "D1", properties(t, dir, "districts", 0), object{"handed_over": 0.0, "taken_over": 1.0})
	checkHas(t, "D2", properties(t, dir, "districts", 1), object{"handed_over": 1.0, "taken_over": 0.0})
	checkHas(t, "the summary", decode[object](t, read(t, dir, "summary.json")),
		object{"at_home": 0.9861, "handed_over": 1.0, "handover_cost": 2.0})
	if list := string(read(t, dir, "stops.csv")); !strings.Contains(list, "\nc2,D2,R1,2,10.0,1.0,depot,D2,") {
		t.Errorf("the drivers' list starts with\n%.300s", list)
	}
}

func TestAStopThatWasHandedOverIsNoRouteOfItsDistrict(t *testing.T) {
	dir := written(t, flexPlan(t), Options{})
	asWritten := string(read(t, dir, "stops.geojson"))
	for how, text := range map[string]string{"as written": asWritten, "as a GIS saves it": " " + asWritten} {
		if err := os.WriteFile(filepath.Join(dir, "stops.geojson"), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		previous, err := ReadPrevious(dir)
		if err != nil {
			t.Fatal(err)
		}
		if d1, d2 := previous.Zones[0].Routes, previous.Zones[1].Routes; len(d1[0]) != 11 || len(d2) != 1 {
			t.Errorf("%s, D1's route has %d stops and D2 has %d routes; want 11 and 1", how, len(d1[0]), len(d2))
		}
	}
}

func TestTheReportsOfADesignAndOfAFlexedDay(t *testing.T) {
	b := startBrowser(t)
	expect := func(selector string, parts ...string) {
		t.Helper()
		got := b.text(selector)
		for _, part := range parts {
			if !strings.Contains(got, part) {
				t.Errorf("%s lacks %q: %s", selector, part, got)
			}
		}
	}
	b.open(writtenDesign(t, t.TempDir()))
	expect(".headlines", "94.6%", "10 unseen days")
	expect(".warnings", "2026-03-02 is left out")
	expect(".bars [aria-current]", "95%", "990")
	expect(".pair", "Friday")
	b.search("D2")
	expect("#details", "District D2", "98.0%")

	b.open(written(t, flexPlan(t), Options{}))
	expect(".headlines", "98.6%", "1 stop handed over")
	b.search("c2")
	expect("#said", "stop 2 of district D1, handed over from D2")
	expect("#details [aria-current]", "from D2")
	if len(b.complaints) > 0 {
		t.Errorf("the browser complains: %q", b.complaints)
	}
}

func TestQGISOpensADesignItsRecordsAndHandovers(t *testing.T) {
	dir := writtenDesign(t, t.TempDir())
	zones := []layout.Zone{{ID: "west", Area: box(leuven.Lon, leuven.Lat, side, side, 1)}}
	records := []layout.Record{{ID: "west", Vehicles: 1, Days: 20, DaysOnTime: 15}}
	if err := WriteRecordFiles(t.Context(), dir, zones, records); err != nil {
		t.Fatal(err)
	}
	checkHas(t, "the record", properties(t, dir, "on_time", 0), object{"days_late": 5.0, "on_time": 0.75})
	found, _ := openInQGIS(t, dir)
	if l := found.Alone["on_time.geojson"]; !strings.HasPrefix(l.Style, "GRADUATED") || l.Label != "district_id" {
		t.Errorf("the records are %+v", l)
	}
	if labels := found.Views[0].Labels; !slices.Contains(labels, "D1") {
		t.Errorf("the design's first view has the labels %q", labels)
	}
	found, _ = openInQGIS(t, written(t, flexPlan(t), Options{}))
	if l := found.Layers[2]; l.Geometry != "Point" || !slices.Equal(l.Keys, []string{"c2"}) {
		t.Errorf("the project's third layer is %+v, want the handovers", l)
	}
}
