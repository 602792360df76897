package streets_test

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

func TestAWayIsBrokenWhereNodesAreMissingOrFarAway(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	s.Way("highway=primary", geo.XY{}, geo.XY{X: 100}, geo.XY{X: 200}, geo.XY{X: 300}, geo.XY{X: 500},
		geo.XY{X: 50e3}, geo.XY{X: 60e3})
	s.Nodes = slices.Delete(s.Nodes, 2, 3)
	m := read(t, &s.Extract, streets.Options{})
	if len(m.Links) != 2 || m.Junctions != 4 || (m.Length(0)+50)/100 != 100 || (m.Length(1)+50)/100 != 200 {
		t.Errorf("links %+v, along %v", m.Links, m.Along)
	}
}

func TestOrderAndRepeatsInTheFileDoNotMatter(t *testing.T) {
	e := roadtest.Grid{Centre: somewhere, Side: 45, Block: 50}.Extract()
	want := read(t, e, streets.Options{})
	e.Nodes = slices.Repeat(e.Nodes, 2)
	e.Ways = slices.Repeat(e.Ways, 2)
	slices.Reverse(e.Nodes)
	slices.Reverse(e.Ways)
	slices.Reverse(e.Relations)
	if got := read(t, e, streets.Options{}); len(want.Banned) == 0 || !reflect.DeepEqual(got, want) {
		t.Error("the maps differ")
	}
}

func TestPositionsMayBeOnTheWays(t *testing.T) {
	e := roadtest.Grid{Centre: somewhere, Side: 12, Block: 50}.Extract()
	e.Nodes[30].Tags = roadtest.Tags("barrier=bollard")
	want := read(t, e, streets.Options{})
	for range 2 {
		e.PositionsOnWays = true
		if got := read(t, e, streets.Options{}); !reflect.DeepEqual(got, want) {
			t.Error("the maps differ")
		}
		e.Nodes[30].Tags = nil // which leaves the file with no node at all
		e.PositionsOnWays = false
		want = read(t, e, streets.Options{})
	}
}

func TestAFileWithoutRoads(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	read := func() error {
		_, err := streets.Read(t.Context(), bytes.NewReader(s.PBF()), []geo.LonLat{somewhere}, streets.Options{})
		return err
	}
	s.Node(geo.XY{}, "")
	if err := read(); !errors.Is(err, pbf.ErrTruncated) {
		t.Errorf("cut off after its nodes: %v", err)
	}
	s.Way("highway=footway", geo.XY{}, geo.XY{X: 100})
	if err := read(); !errors.Is(err, streets.ErrNotCovered) {
		t.Errorf("with a footpath: %v", err)
	}
}

func TestAMapOfSomewhereElseIsRefused(t *testing.T) {
	file := roadtest.Grid{Centre: somewhere, Side: 11, Block: 1000}.Extract().PBF()
	for name, centre := range map[string]geo.LonLat{
		"mostly past the nodes": {Lon: 11.25, Lat: 48},
		// The nodes lie on both sides of the opposite meridian, and so seem to reach round the Earth.
		"the antipodes": {Lon: -169, Lat: 48},
	} {
		around := roadtest.Grid{Centre: centre, Side: 2, Block: 20e3}.Corners()
		_, err := streets.Read(t.Context(), bytes.NewReader(file), around, streets.Options{})
		if !errors.Is(err, streets.ErrNotCovered) || !strings.Contains(err.Error(), "latitudes 4") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
