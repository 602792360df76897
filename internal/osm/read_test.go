package osm_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

// row has nodes a degree apart, each at the longitude of its id. There is no node 9.
//
//	1 2 3 4 5 | 6 7 8    the box is left of the bar
//	  G   L     G        gates and a lamp
func row() *roadtest.Extract {
	e := &roadtest.Extract{}
	tags := map[int64]string{2: "barrier=gate", 4: "highway=street_lamp", 6: "locked=yes, barrier=gate"}
	for id := int64(1); id <= 8; id++ {
		e.Nodes = append(e.Nodes, osm.Node{ID: id, At: geo.LonLat{Lon: float64(id)}, Tags: roadtest.Tags(tags[id])})
	}
	e.Ways = []osm.Way{
		{ID: 1, Nodes: []int64{1, 2, 3}, Tags: roadtest.Tags("name=Inner")},
		{ID: 2, Nodes: []int64{3, 4}},
		{ID: 3, Nodes: []int64{4, 5, 6, 7, 8}, Tags: roadtest.Tags("name=Outward")},
	}
	e.Restrict("name=First", 1, 3, 2)
	e.Restrict("", 2, 4, 3)
	e.Restrict("name=Third", 2, 3, 1)
	return e
}

var leftOfBar = osm.BoxAround([]geo.LonLat{{Lat: -1}, {Lon: 5.5, Lat: 1}})

func read(t *testing.T, e *roadtest.Extract, f osm.Filter) *osm.Extract {
	t.Helper()
	x, err := osm.Read(t.Context(), bytes.NewReader(e.PBF()), f)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// longitudes returns those of a way's lines.
func longitudes(x *osm.Extract, ids ...int64) (lines [][]float64) {
	for _, line := range x.Nodes.Lines(ids) {
		var lons []float64
		for _, at := range line {
			lons = append(lons, at.Lon)
		}
		lines = append(lines, lons)
	}
	return lines
}

func TestAWayIsBrokenWhereANodeIsNotHeld(t *testing.T) {
	x := read(t, row(), osm.Filter{Box: leftOfBar})
	for name, c := range map[string]struct {
		way     []int64
		want    [][]float64
		isWhole bool
	}{
		"inside":           {[]int64{3, 1, 2}, [][]float64{{3, 1, 2}}, true},
		"leaving the box":  {[]int64{4, 5, 6}, [][]float64{{4, 5}}, false},
		"out and in again": {[]int64{1, 2, 7, 4, 5}, [][]float64{{1, 2}, {4, 5}}, false},
		"a missing node":   {[]int64{1, 9, 3, 4}, [][]float64{{3, 4}}, false},
		"outside":          {[]int64{6, 7}, nil, false},
	} {
		_, isWhole := x.Nodes.Runs(c.way)
		if got := longitudes(x, c.way...); !reflect.DeepEqual(got, c.want) || isWhole != c.isWhole {
			t.Errorf("%s: %v, whole %v; want %v, %v", name, got, isWhole, c.want, c.isWhole)
		}
	}
}

func TestTheFormOfTheFileDoesNotMatter(t *testing.T) {
	for name, change := range map[string]func(*roadtest.Extract){
		"plain":             func(*roadtest.Extract) {},
		"positions on ways": func(e *roadtest.Extract) { e.PositionsOnWays = true },
		"out of order": func(e *roadtest.Extract) {
			slices.Reverse(e.Nodes)
			slices.Reverse(e.Ways)
			slices.Reverse(e.Relations)
		},
		"repeated over many blocks": func(e *roadtest.Extract) {
			e.Nodes = slices.Repeat(e.Nodes, 3000)
			e.Ways = slices.Repeat(e.Ways, 3000)
			e.Relations = slices.Repeat(e.Relations, 3000)
		},
	} {
		t.Run(name, func(t *testing.T) {
			e := row()
			change(e)
			isGate := func(n osm.Node) bool { return n.Tags.Get("barrier") == "gate" }
			x := read(t, e, osm.Filter{Box: leftOfBar, NeedsTags: isGate})
			if len(x.Nodes) != 5 || !reflect.DeepEqual(x.Tagged, row().Nodes[1:2]) {
				t.Errorf("%d nodes, and with tags %v", len(x.Nodes), x.Tagged)
			}
			ways, err := osm.Ways(t.Context(), x, func(w osm.Way) (string, bool) {
				return fmt.Sprint(w.Tags.Get("name"), longitudes(x, w.Nodes...)), len(w.Tags) > 0
			})
			if err != nil || !slices.Equal(ways, []string{"Inner[[1 2 3]]", "Outward[[4 5]]"}) {
				t.Errorf("ways %q, %v", ways, err)
			}
			relations, err := osm.Relations(t.Context(), x, func(r osm.Relation) (string, bool) {
				return r.Tags.Get("name"), r.Tags.Get("name") != ""
			})
			if err != nil || !slices.Equal(relations, []string{"First", "Third"}) {
				t.Errorf("relations %q, %v", relations, err)
			}
			err = x.Include(t.Context(), []int64{7, 9, 5, 6, 7})
			if got := longitudes(x, 4, 5, 6, 7, 8); err != nil || !reflect.DeepEqual(got, [][]float64{{4, 5, 6, 7}}) {
				t.Errorf("with nodes from outside: %v, %v", got, err)
			}
		})
	}
}

func TestWhichNodesAreKept(t *testing.T) {
	e := &roadtest.Extract{}
	for i, lon := range []float64{-179.5, -90, 0, 179.5, 200} {
		e.Nodes = append(e.Nodes, osm.Node{ID: int64(i + 1), At: geo.LonLat{Lon: lon}})
	}
	for name, c := range map[string]struct {
		filter osm.Filter
		want   []float64
	}{
		"all that are on Earth": {osm.Filter{Box: osm.Earth}, []float64{-179.5, -90, 0, 179.5}},
		"across the antimeridian": {
			osm.Filter{Box: osm.BoxAround([]geo.LonLat{{Lon: 179}, {Lon: -179}})}, []float64{-179.5, 179.5},
		},
		"a narrowed box": {
			osm.Filter{Box: osm.Earth, Within: func(p geo.LonLat) bool { return p.Lon < 0 }}, []float64{-179.5, -90},
		},
	} {
		x := read(t, e, c.filter)
		var got []float64
		for i := range int32(len(x.Nodes)) {
			got = append(got, x.Nodes.At(i).Lon)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestAnAddedPositionHidesNoNode(t *testing.T) {
	nodes, at := read(t, row(), osm.Filter{Box: leftOfBar}).Nodes, geo.LonLat{Lon: 0.1234567, Lat: -2}
	for range 10 {
		if got := nodes.At(nodes.Add(at)); got != at {
			t.Errorf("added %v, got %v", at, got)
		}
	}
	if i, ok := nodes.Find(5); !ok || nodes.At(i).Lon != 5 {
		t.Errorf("node 5 is at index %d, found %v", i, ok)
	}
}

func TestEveryPassReportsItsError(t *testing.T) {
	file := row().PBF()
	_, err := osm.Read(t.Context(), bytes.NewReader(file[:len(file)-5]), osm.Filter{})
	if !errors.Is(err, pbf.ErrTruncated) {
		t.Errorf("a truncated file: %v", err)
	}
	x := read(t, row(), osm.Filter{Box: leftOfBar})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, nodes := osm.Read(ctx, bytes.NewReader(file), osm.Filter{})
	_, ways := osm.Ways(ctx, x, func(w osm.Way) (int64, bool) { return w.ID, true })
	_, relations := osm.Relations(ctx, x, func(r osm.Relation) (int64, bool) { return r.ID, true })
	for pass, err := range []error{nodes, ways, relations, x.Include(ctx, []int64{8})} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("pass %d, cancelled: %v", pass, err)
		}
	}
}
