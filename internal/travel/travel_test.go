package travel_test

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

// The road goes round a lake. Places 0 to 3 are customers, and W and E depots.
//
//	+-------+
//	| ~ ~ ~ |
//	0 ~ ~ ~ 1   2          3
//	| ~ ~ ~ |
//	W ~ ~ ~ |
//	        E
const west, east = 4, 5

func newTravel(t *testing.T, onRoads bool) travel.Travel {
	t.Helper()
	s := roadtest.NewSketch(geo.LonLat{Lon: 6, Lat: 50})
	s.Way("highway=residential", geo.XY{}, geo.XY{Y: 2000}, geo.XY{X: 500, Y: 2000}, geo.XY{X: 500, Y: -500})
	var customers []geo.LonLat
	for _, x := range []float64{0, 500, 650, 2000} {
		customers = append(customers, s.At(geo.XY{X: x, Y: 1000}))
	}
	depots := []travel.Depot{{Name: "W", At: s.At(geo.XY{})}, {Name: "E", At: s.At(geo.XY{X: 500, Y: -500})}}
	o := travel.Options{Pace: travel.Pace{Speed: 10, Detour: 1.5}, RoadTolerance: 300, Progress: func(string, float64) {}}
	var err error
	if onRoads {
		if o.Roads, err = roads.Read(t.Context(), bytes.NewReader(s.PBF()), customers, roads.Options{}); err != nil {
			t.Fatal(err)
		}
	}
	result, err := travel.New(t.Context(), customers, depots, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestDrives(t *testing.T) {
	const residential = 30 / 3.6 // metres a second
	const walk = 100 / (5 / 3.6) // the seconds for all but the first 50 m, at 5 km/h
	for name, c := range map[string]struct {
		onRoads         bool
		from, to        int32
		metres, seconds float64
	}{
		"straight, with a detour": {false, 0, 1, 750, 75},
		"straight from a depot":   {false, west, 0, 1500, 150},
		"round the lake":          {true, 0, 1, 2500, 2500 / residential},
		"with a walk to the door": {true, east, 2, 1500, 1500/residential + walk},
		"with a walk from it":     {true, 2, east, 1500, 1500/residential + walk},
	} {
		tr := newTravel(t, c.onRoads)
		seconds, metres, _ := tr.Drive(c.from, c.to, nil)
		if math.Abs(float64(metres)-c.metres) > 1 || math.Abs(seconds-c.seconds) > 0.5 {
			t.Errorf("%s: %.1f m in %.1f s, want %.1f m in %.1f s", name, metres, seconds, c.metres, c.seconds)
		}
		if got := tr.Seconds(c.from, c.to); got != seconds {
			t.Errorf("%s: timed at %v s, but driven in %v s", name, got, seconds)
		}
	}
}

func TestACustomerGoesToTheQuickestDepot(t *testing.T) {
	plane := geo.NewPlane(geo.LonLat{Lon: 6, Lat: 50})
	anchors := []geo.LonLat{plane.LonLat(geo.XY{Y: 1000}), plane.LonLat(geo.XY{X: 500, Y: 1000})}
	for onRoads, want := range map[bool][]int32{false: {0, 0}, true: {0, 1}} {
		if got := newTravel(t, onRoads).Catchments([]int32{0, 1}, anchors).Depot; !slices.Equal(got, want) {
			t.Errorf("on roads %v: depots %v, want %v", onRoads, got, want)
		}
	}
}

func TestCustomersAwayFromTheRoad(t *testing.T) {
	straight, onRoads := newTravel(t, false), newTravel(t, true)
	if straight.Obstacle(3) != "" || onRoads.Obstacle(2) != "" || onRoads.Obstacle(3) == "" {
		t.Errorf("obstacles %q, %q and %q", straight.Obstacle(3), onRoads.Obstacle(2), onRoads.Obstacle(3))
	}
	if onRoads.Approach(1).IsLongWalk || !onRoads.Approach(2).IsLongWalk {
		t.Errorf("approaches %+v and %+v", onRoads.Approach(1), onRoads.Approach(2))
	}
}
