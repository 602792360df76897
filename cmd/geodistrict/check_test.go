package main

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/terminal"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

type faultCounts = map[layout.FaultKind]int

// sharedCorner returns two districts and a vertex of the first's outer ring where
// both edges are also the second's.
func sharedCorner(t *testing.T, areas []area) (a, b, vertex int) {
	t.Helper()
	for a := range areas {
		for b := range a {
			ring, other := areas[a].Geometry.Coordinates[0][0], areas[b].Geometry.Coordinates[0][0]
			for v := 1; v+1 < len(ring); v++ {
				if !slices.ContainsFunc(ring[v-1:v+2], func(p [2]float64) bool { return !slices.Contains(other, p) }) {
					return a, b, v
				}
			}
		}
	}
	t.Fatal("no two districts share two edges")
	return 0, 0, 0
}

// pushOut moves a vertex of an anticlockwise ring about so many metres outward.
func pushOut(ring [][2]float64, v int, metres float64) {
	dx, dy := ring[v+1][0]-ring[v-1][0], ring[v+1][1]-ring[v-1][1]
	step := metres / 100_000 / math.Hypot(dx, dy)
	ring[v][0], ring[v][1] = ring[v][0]+step*dy, ring[v][1]-step*dx
}

func TestCheckFindsExactlyWhatWasEdited(t *testing.T) {
	for name, flags := range map[string]string{"ring": "", "fitted": " --borders fitted", "hull": " --region="} {
		t.Run(name, func(t *testing.T) {
			w := newTown(t)
			w.plan("plan" + flags)
			planned := w.areas("out/districts.geojson")
			a, b, v := sharedCorner(t, planned)
			expect := func(edit string, want faultCounts, ids []string, change func([]area) []area) []terminal.Finding {
				t.Helper()
				w.saveAreas("out/edited.geojson", change(w.areas("out/districts.geojson")))
				found := w.check(exitFlagged, "--districts @out/edited.geojson"+flags)
				if !maps.Equal(found.ByKind, want) {
					t.Fatalf("%s: found %+v, want %v", edit, found.Problems, want)
				}
				if first := found.Problems[0]; ids != nil && !slices.Equal(first.Districts, ids) {
					t.Errorf("%s: found %+v, want it at %v", edit, first, ids)
				}
				return found.Problems
			}

			pair := []string{planned[b].id(), planned[a].id()}
			for kind, metres := range map[layout.FaultKind]float64{layout.Overlap: 0.5, layout.Gap: -0.5} {
				expect("moving a vertex", faultCounts{kind: 1}, pair, func(areas []area) []area {
					pushOut(areas[a].Geometry.Coordinates[0][0], v, metres)
					return areas
				})
			}

			found := expect("deleting a district", faultCounts{layout.Gap: 1, layout.CustomerInNoZone: planned[a].stops()}, nil,
				func(areas []area) []area { return slices.Delete(areas, a, a+1) })
			deleted, err := geo.NewRegion(planned[a].polygons())
			must(t, err)
			for _, f := range found {
				if !deleted.Contains(geo.LonLat{Lon: f.Lon, Lat: f.Lat}) {
					t.Errorf("%+v is not where the district was", f)
				}
			}

			merge := func(areas []area) []area {
				union, err := geo.NewRegion(append(areas[a].polygons(), areas[b].polygons()...))
				must(t, err)
				areas[b].setPolygons(union.Polygons())
				return slices.Delete(areas, a, a+1)
			}
			expect("merging two", faultCounts{layout.OverloadedDistrict: 1}, pair[:1], merge)
			merged := merge(w.areas("out/districts.geojson"))
			merged[b].Properties["vehicles"] = 2
			w.saveAreas("out/edited.geojson", merged)
			w.check(exitDone, "--districts @out/edited.geojson"+flags)

			expect("copying an id", faultCounts{layout.RepeatedID: 1}, pair[:1], func(areas []area) []area {
				areas[a].Properties["district_id"] = pair[0]
				return areas
			})

			// Routes are tight, so this passes only if each finds its renamed district.
			for _, d := range planned {
				d.Properties["district_id"] = "new " + d.id()
			}
			w.saveAreas("out/edited.geojson", planned)
			w.check(exitDone, "--districts @out/edited.geojson"+flags)
		})
	}
}

func TestEveryPlanPassesCheck(t *testing.T) {
	const depots = "--depot= --depots west=4.67,50.88 --depots east=4.73,50.87"
	for _, flags := range []string{
		"", "--borders fitted", "--polish=false", "--region=", "--deadline 12m", "--capacity 7", "--loading-rate 250",
		"--extra-stop-time 20s --customers @crowded.csv", depots,
		depots + " --borders fitted --loading-rate 200 --capacity 15",
	} {
		t.Run(flags, func(t *testing.T) {
			w := newTown(t)
			crowded := townCustomers(0, 100)
			for i := range 400 {
				crowded += "flat " + words.Int(i) + ",4.71,50.89\n"
			}
			w.write("crowded.csv", crowded)
			const audit = "--districts @out/districts.geojson "
			planned := w.plan("plan " + flags)
			w.check(exitDone, audit+flags)
			routed := w.plan("route --out @routed " + audit + flags)
			if routed.Cost != planned.Cost || routed.Misplaced > 0 || routed.Overloaded != nil {
				t.Errorf("the plan costs %v, but routing its districts gives %+v", planned.Cost, routed)
			}

			w.write("customers.csv", townCustomers(10, 210))
			w.plan("plan --previous @out " + flags)
			w.check(exitDone, audit+flags)
		})
	}
}

func TestCheckWithoutARegionKnowsThePlansLakes(t *testing.T) {
	w := newTown(t)
	const lake = "[[4.68,50.87],[4.69,50.87],[4.69,50.89],[4.68,50.87]]"
	w.write("region.geojson", strings.Replace(w.read("region.geojson"), "]]]", "]],"+lake+"]", 1))
	w.write("customers.csv", townCustomers(0, 200)+"outside,4.77,50.88\n")
	w.plan("plan")
	const flags = "--region= --districts @out/districts.geojson"
	w.check(exitDone, flags)

	// Once that layer is edited, nothing tells the lake from a district that was deleted.
	w.saveAreas("out/districts.geojson", w.areas("out/districts.geojson"))
	found := w.check(exitFlagged, flags)
	if found.ByKind[layout.Gap] != 1 || found.Problems[len(found.Problems)-1].CustomerID != "outside" ||
		len(found.Notes) != 1 {
		t.Errorf("found %+v", found)
	}
}
