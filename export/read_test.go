package export

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
)

func TestAFolderIsReadBack(t *testing.T) {
	plan, o := fullPlan(t)
	plan.Memory = []byte(`{"kept":"as it is"}`)
	plan.Districts[1].ID = `D","route_id":"x","sequence":9,é`
	plan.Problem.Customers[0].ID = `,"district_id":"D9"`
	dir := written(t, plan, o)
	previous, err := ReadPrevious(dir)
	if err != nil {
		t.Fatal(err)
	}
	if len(previous.Zones) != len(plan.Districts) || !bytes.Equal(previous.Memory, plan.Memory) {
		t.Fatalf("read %d zones and the memory %s", len(previous.Zones), previous.Memory)
	}
	rounded := func(a, b geo.LonLat) bool { return math.Abs(a.Lon-b.Lon) < 1e-9 && math.Abs(a.Lat-b.Lat) < 1e-9 }
	for i, z := range previous.Zones {
		d := plan.Districts[i]
		if z.ID != d.ID || z.Ring != d.Ring || z.Colour != d.Colour || z.Vehicles != 1 ||
			z.Depot != plan.Problem.Depots[0].Name || !reflect.DeepEqual(z.Area, d.Area) {
			t.Errorf("%+v is read as %+v", d, z)
		}
		if path := d.Routes[0].Path; len(z.Routes) != 1 || !slices.EqualFunc(z.Routes[0], path[1:len(path)-1], rounded) {
			t.Errorf("the route of %s is read as %v", d.ID, z.Routes)
		}
	}

	// Another program may lay the stops out as it likes, and in any order.
	stops := decode[map[string]any](t, read(t, dir, "stops.geojson"))
	slices.Reverse(stops["features"].([]any))
	stops["crs"] = map[string]any{"features": []int{1}}
	saved, err := json.MarshalIndent(stops, "", " ")
	if err != nil {
		t.Fatal(err)
	}
	for _, ours := range [][]byte{read(t, dir, "stops.geojson"), saved} {
		for _, size := range []int{len(ours), 0, len(ours) / 2, bytes.LastIndex(ours, []byte("},\n")) + 3} {
			if err := os.WriteFile(filepath.Join(dir, "stops.geojson"), ours[:size], 0o666); err != nil {
				t.Fatal(err)
			}
			again, err := ReadPrevious(dir)
			if whole := size == len(ours); whole && !reflect.DeepEqual(again, previous) || !whole && err == nil {
				t.Errorf("%d of %d bytes of stops give the error %v", size, len(ours), err)
			}
		}
	}
}

func TestNoPlanIsNoError(t *testing.T) {
	for _, dir := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing")} {
		if previous, err := ReadPrevious(dir); previous != nil || err != nil {
			t.Errorf("%s gives %v, %v", dir, previous, err)
		}
	}
}

func BenchmarkReadAMillionStops(b *testing.B) {
	dir := written(b, gridPlan(b, leuven, 150, 200, 34, 10), Options{})
	for b.Loop() {
		if _, err := ReadPrevious(dir); err != nil {
			b.Fatal(err)
		}
	}
}
