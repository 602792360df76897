package geo_test

import (
	"reflect"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

func TestOrbPointsHaveLongitudeFirst(t *testing.T) {
	point, position := orb.Point{4.7, 50.88}, geo.LonLat{Lon: 4.7, Lat: 50.88}
	if got := geo.FromPoint(point); got != position {
		t.Errorf("%v from orb is %+v, want %+v", point, got, position)
	}
	if got := position.Orb(); got != point {
		t.Errorf("%+v in orb is %v, want %v", position, got, point)
	}
}

func TestShapesComeBackFromOrbUnchanged(t *testing.T) {
	outer := orb.Ring{{0, 0}, {3, 0}, {3, 3}, {0, 0}}
	hole := orb.Ring{{2, 1}, {2.5, 2}, {2.5, 1}, {2, 1}}
	for name, area := range map[string]orb.MultiPolygon{
		"nil":                   nil,
		"empty":                 {},
		"empty parts":           {nil, {nil, {}}},
		"a hole and two pieces": {{outer, hole}, {outer}},
		"open, past 180°":       {{{{179.123456789012, 1}, {181, 1}, {181, 1}, {180, 2}}}},
	} {
		if got := geo.FromMultiPolygon(area).Orb(); !reflect.DeepEqual(got, area) {
			t.Errorf("%s: got %#v, want %#v", name, got, area)
		}
	}
	for _, line := range []orb.LineString{nil, {}, {{1, 2}, {1, 2}, {3, 4}}} {
		if got := geo.FromLineString(line).Orb(); !reflect.DeepEqual(got, line) {
			t.Errorf("got %#v, want %#v", got, line)
		}
	}
}

func TestOrbConversionsCopy(t *testing.T) {
	given := orb.MultiPolygon{{{{1, 2}}}}
	area := geo.FromMultiPolygon(given)
	given[0][0][0] = orb.Point{}
	area.Orb()[0][0][0] = orb.Point{}
	if got, want := area[0][0][0], (geo.LonLat{Lon: 1, Lat: 2}); got != want {
		t.Errorf("changing the orb shapes moved a vertex to %v, from %v", got, want)
	}
}
