package export

import (
	"encoding/json"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

func TestEveryLayerInMemoryEqualsItsFile(t *testing.T) {
	full, options := fullPlan(t)
	for name, c := range map[string]struct {
		plan    *layout.Plan
		options Options
		layers  int
	}{
		"awkward text":     {full, options, 7},
		"optional layers":  {planWithOptionalLayers(t), Options{}, 10},
		"the antimeridian": {gridPlan(t, geo.LonLat{Lon: 179.99, Lat: -17}, 2, 1, 5, 1), Options{}, 7},
	} {
		dir := written(t, c.plan, c.options)
		paths, _ := filepath.Glob(filepath.Join(dir, "*.geojson"))
		if len(paths) != c.layers {
			t.Errorf("%s: got %d layers, want %d", name, len(paths), c.layers)
		}
		for _, path := range paths {
			file := filepath.Base(path)
			collection, err := Layer(c.plan, strings.TrimSuffix(file, ".geojson"), c.options)
			if err != nil {
				t.Fatal(err)
			}
			got, err := json.Marshal(collection)
			if err != nil {
				t.Fatal(err)
			}
			if want := read(t, dir, file); !reflect.DeepEqual(decode[any](t, got), decode[any](t, want)) {
				t.Errorf("%s: %s in memory is\n%.400s\nwant\n%.400s", name, file, got, want)
			}
		}
	}
}

func TestALayerHasTypedValuesAndItsOwnGeometry(t *testing.T) {
	plan := gridPlan(t, leuven, 1, 1, 5, 1)
	districts, err := Layer(plan, "districts", Options{})
	if err != nil {
		t.Fatal(err)
	}
	first := districts.Features[0]
	if p := first.Properties; p["district_id"] != "D1" || p["stops"] != 5 || p["load"] != 5.0 {
		t.Errorf("got the properties %#v, want a string, an int and a float64", p)
	}
	first.Geometry.(orb.MultiPolygon)[0][0][0] = orb.Point{}
	if corner := plan.Districts[0].Area[0][0][0]; corner != leuven {
		t.Errorf("changing the layer moved the plan's corner to %v", corner)
	}
}

func TestAMissingLayerIsNamed(t *testing.T) {
	_, err := Layer(gridPlan(t, leuven, 1, 1, 5, 1), "changes", Options{})
	if err == nil || !strings.Contains(err.Error(), `no layer "changes"; its layers are depot, unserved`) {
		t.Errorf("got the error %v, want one that lists the layers", err)
	}
	if _, err := Layer(nil, "districts", Options{}); err == nil {
		t.Error("got no error without a plan")
	}
}

func TestTheManualShowsTheExample(t *testing.T) {
	function := regexp.MustCompile(`(?ms)^func cut\(.*?^}`)
	shown := function.FindString(string(read(t, "../docs", "library.md")))
	tested := function.FindString(string(read(t, ".", "example_orb_test.go")))
	if shown == "" || shown != tested {
		t.Errorf("library.md shows\n%s\nwant\n%s", shown, tested)
	}
}
