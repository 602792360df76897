package units

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// at takes metres east and north, near enough, of a point on the equator.
func at(x, y float64) geo.LonLat { return geo.LonLat{Lon: 10 + x/111_250, Lat: y / 111_250} }

func box(west, south, east, north float64) geo.MultiPolygon {
	return geo.MultiPolygon{{{at(west, south), at(east, south), at(east, north), at(west, north), at(west, south)}}}
}

// mend takes the areas' union for the region, if that is nil.
func mend(t *testing.T, polygons geo.MultiPolygon, areas ...Area) *Areas {
	t.Helper()
	if polygons == nil {
		for _, a := range areas {
			polygons = append(polygons, a.Area...)
		}
	}
	region, err := geo.NewRegion(polygons)
	if err != nil {
		t.Fatal(err)
	}
	mended, err := FromAreas(tiling.NewLand(region), areas)
	if err != nil {
		t.Fatal(err)
	}
	var sum geo.Km2
	for _, area := range mended.Polygons() {
		sum += area.Area()
	}
	if share := float64(sum / region.Polygons().Area()); math.Abs(share-1) > 1e-6 {
		t.Errorf("the areas cover %.7f of the region", share)
	}
	return mended
}

// joins lists the pairs of areas that are joined.
func joins(a *Areas) string {
	var pairs []string
	for i, links := range a.Among(func(int32) bool { return true }).Links {
		for _, l := range links {
			if l.Joins && int(l.To) > i {
				pairs = append(pairs, a.IDs[i]+a.IDs[l.To])
			}
		}
	}
	slices.Sort(pairs)
	return strings.Join(pairs, " ")
}

// c | d
// --+--   e
// a | b
func TestNeighboursShareASideOrFaceAcrossASliver(t *testing.T) {
	a := mend(t, nil,
		Area{"a", box(0, 0, 100, 101)}, Area{"b", box(101, 0, 200, 100)},
		Area{"c", box(0, 101, 99, 200)}, Area{"d", box(99, 100, 200, 200)},
		Area{"e", box(300, 110, 400, 190)})
	if got, want := joins(a), "ab ac bd cd de"; got != want {
		t.Errorf("joined are %q, want %q", got, want)
	}
}

func TestUntidyAreasAreMendedAndNoted(t *testing.T) {
	crossed := geo.MultiPolygon{{{at(200, 0), at(300, 100), at(300, 0), at(200, 100), at(200, 0)}}}
	a := mend(t, box(0, 0, 400, 100),
		Area{"01", box(-50, 0, 120, 100)}, Area{"02", box(100, 0, 200, 100)}, Area{"03", crossed},
		Area{"04", box(300, 0, 400, 50)}, Area{"04", box(300, 50, 400, 100)}, Area{"05", box(500, 0, 600, 100)})
	if got := a.IDs[a.At(at(110, 50))]; got != "02" {
		t.Errorf("an overlap goes to %s, want the smaller area", got)
	}
	if a.Holds(at(250, 90)) || !a.Holds(at(210, 50)) {
		t.Error("a crossed ring should hold its two wings, and not the land between them")
	}
	notes := strings.Join(warning.Texts(a.Notes), "\n")
	for _, want := range []string{
		`one area ("04")`, `repaired ("03")`, "in several areas", "in no area", "cut off", `no district ("05")`,
	} {
		if !strings.Contains(notes, want) {
			t.Errorf("no note says %q:\n%s", want, notes)
		}
	}
}

func TestALongGapGoesToTheNearestAreas(t *testing.T) {
	a := mend(t, box(0, 0, 3000, 1200),
		Area{"a", box(0, 0, 1000, 1000)}, Area{"b", box(1000, 0, 2000, 1000)}, Area{"c", box(2000, 0, 3000, 1000)})
	for u := range int32(3) {
		if got := a.At(at(500+1000*float64(u), 1150)); got != u {
			t.Errorf("the land north of %s goes to %s", a.IDs[u], a.IDs[got])
		}
	}
	if got, want := joins(a), "ab bc"; got != want {
		t.Errorf("joined are %q, want %q", got, want)
	}
}

func TestConnectKeepsEachOwnersHeaviestPiece(t *testing.T) {
	var row []Area
	for i, id := range "abcdef" {
		row = append(row, Area{string(id), box(100*float64(i), 0, 100*float64(i+1), 100)})
	}
	g := mend(t, nil, row...).Among(func(int32) bool { return true })
	got := g.Connect([]int32{0, 1, None, None, 0, None}, []float64{1, 1, 0, 0, 2, 0}, func(int32) bool { return false })
	if want := []int32{1, 1, 1, 0, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
