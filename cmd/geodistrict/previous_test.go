package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
)

func TestUnchangedInputChangesNothing(t *testing.T) {
	for _, flags := range []string{"", "--borders fitted", "--depot= --depots west=4.67,50.88;east=4.73,50.87"} {
		w := newTown(t)
		layers := func() []string {
			return []string{
				w.read("out/districts.geojson"), w.read("out/routes.geojson"),
				w.read("out/stops.geojson"), w.read("out/changes.geojson"),
			}
		}
		first := w.plan("plan --previous @out " + flags)
		before := layers()
		if len(first.Changes.New) != first.Districts || len(first.Notes) != 1 {
			t.Errorf("%q: the first night has the changes %+v and the notes %q", flags, first.Changes, first.Notes)
		}
		c := w.plan("plan --previous @out " + flags).Changes
		if !slices.Equal(before, layers()) || c.Kept != first.Served || c.Moved+len(c.New)+len(c.Retired) > 0 {
			t.Errorf("%q: the second night differs, with the changes %+v", flags, c)
		}
	}
}

func TestALockedDistrictKeepsItsBorder(t *testing.T) {
	w := newTown(t)
	w.plan("plan")
	locked := w.areas("out/districts.geojson")[2]
	w.write("customers.csv", townCustomers(0, 400))
	summary := w.plan("plan --previous @out --lock " + locked.id())
	after := w.areas("out/districts.geojson")
	k := slices.IndexFunc(after, func(a area) bool { return a.id() == locked.id() })
	// Its border gains a vertex wherever a neighbour's new one meets it.
	if k < 0 || tiling.Changes([]geo.MultiPolygon{locked.polygons()}, []geo.MultiPolygon{after[k].polygons()}) != nil {
		t.Errorf("%s has moved or gone", locked.id())
	}
	if !slices.Equal(summary.Overloaded, []string{locked.id()}) || len(summary.Changes.New) == 0 ||
		len(w.areas("out/changes.geojson")) == 0 {
		t.Errorf("with twice the customers, %v are overloaded and the changes are %+v", summary.Overloaded, summary.Changes)
	}
	w.check(exitDone, "--districts @out/districts.geojson")
}

// Folders like this one are on users' disks. See its README before changing it.
func TestFormatVersion1IsStillRead(t *testing.T) {
	w := town{t, t.TempDir()}
	must(t, os.CopyFS(w.dir, os.DirFS("testdata/format1")))
	stored := w.read("plan/districts.geojson") + w.read("plan/stops.geojson") +
		w.read("plan/memory.json") + w.read("plan/summary.json")
	if got := fmt.Sprintf("%.8x", sha256.Sum256([]byte(stored))); got != "2b25ed47b6e4ed2f" {
		t.Fatalf("the stored plan has the hash %s; it must stay as version 1 wrote it", got)
	}
	const vehicles, customers, cost = 5, 40, 764.14
	before := w.areas("plan/districts.geojson")

	w.check(exitDone, "--districts @plan/districts.geojson")
	for _, line := range []string{"route --districts @plan/districts.geojson", "plan --previous @plan"} {
		// With no search, the same cost shows that the stored order was read.
		s := w.plan(line + " --effort 0")
		if s.Vehicles != vehicles || s.Served != customers || s.Cost != cost || len(s.Notes) > 0 ||
			s.Changes != nil && s.Changes.Kept != customers {
			t.Errorf("%s gives %+v", line, s)
		}
		for i, d := range w.areas("out/districts.geojson") {
			if d.id() != before[i].id() || d.Properties["colour"] != before[i].Properties["colour"] ||
				!reflect.DeepEqual(d.Geometry, before[i].Geometry) {
				t.Errorf("%s changes %s", line, before[i].id())
			}
		}
	}
}

func TestEveryFileOfAPlanIsGuardedBeforeTheWork(t *testing.T) {
	w := newTown(t)
	w.plan("plan --previous @out --format gpkg,kml")
	entries, err := os.ReadDir(w.path("out"))
	must(t, err)
	guarded := (&settings{formats: formats}).planFiles()
	for _, e := range entries {
		readable := slices.Contains([]string{".geojson", ".json", ".csv", ".xlsx", ".gpkg", ".kml"}, filepath.Ext(e.Name()))
		if readable && e.Name()[0] != '.' && !slices.Contains(guarded, e.Name()) {
			t.Errorf("planFiles lacks %s", e.Name())
		}
	}
}
