package osm_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

func TestCover(t *testing.T) {
	somewhere := geo.LonLat{Lon: 11, Lat: 48}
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
		"elsewhere, stated":            {region(geo.LonLat{Lon: 48, Lat: 11}, 5e3), true, false},
	} {
		e := town.Extract()
		if c.stated {
			e.Bounds = &orb.Bound{Min: town.Corners()[0].Orb(), Max: town.Corners()[2].Orb()}
		}
		box := osm.BoxAround(c.around)
		_, err := osm.Read(t.Context(), bytes.NewReader(e.PBF()), osm.Filter{Box: box, MustCover: &box})
		refused := errors.Is(err, osm.ErrNotCovered) && strings.Contains(err.Error(), "latitudes 4")
		if c.covered && err != nil || !c.covered && !refused {
			t.Errorf("%s: %v", name, err)
		}
	}
}
