package streets_test

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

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

func TestCover(t *testing.T) {
	town := roadtest.Grid{Centre: somewhere, Side: 11, Block: 1000}
	region := func(centre geo.LonLat, width geo.Metres) []geo.LonLat {
		return roadtest.Grid{Centre: centre, Side: 2, Block: width}.Corners()
	}
	for name, c := range map[string]struct {
		around          []geo.LonLat
		stated, covered bool
	}{
		"a little over the stated box": {region(somewhere, 11e3), true, true},
		"well over the stated box":     {region(somewhere, 16e3), true, false},
		"empty land past the nodes":    {region(somewhere, 16e3), false, true},
		"mostly past the nodes":        {[]geo.LonLat{somewhere, {Lon: 11.5, Lat: 48}}, false, false},
		"elsewhere":                    {region(geo.LonLat{Lon: -74, Lat: 41}, 5e3), false, false},
		"the antipodes":                {region(geo.LonLat{Lon: -169, Lat: 48}, 5e3), false, false},
		"elsewhere, stated":            {region(geo.LonLat{Lon: 48, Lat: 11}, 5e3), true, false},
	} {
		e := town.Extract()
		if c.stated {
			e.Bounds = &orb.Bound{Min: town.Corners()[0].Orb(), Max: town.Corners()[2].Orb()}
		}
		_, err := streets.Read(t.Context(), bytes.NewReader(e.PBF()), c.around, streets.Options{})
		refused := errors.Is(err, streets.ErrNotCovered) && strings.Contains(err.Error(), "latitudes 4")
		if c.covered && err != nil || !c.covered && !refused {
			t.Errorf("%s: %v", name, err)
		}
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
