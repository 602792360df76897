package roads

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

func clockwise(w fixture, depot int32) []int32 {
	stops := make([]int32, w.stops)
	for i := range stops {
		stops[i] = w.stops - 1 - int32(i)
	}
	w.Clockwise(depot, stops)
	return stops
}

// The stops are numbered in the order wanted.
//
//	      3|4
//	  2    |    5
//	-------+-------
//	  1   0|7   6
//	       |8
//	       D
//	     10|9
func TestClockwiseWalksAroundTheTree(t *testing.T) {
	for _, restricted := range []bool{false, true} {
		s := roadtest.NewSketch(somewhere)
		south := s.Way(street, xy(0, -900, 0, 0)...)
		north := s.Way(street, xy(0, 0, 0, 500)...)
		s.Way(street, xy(-500, 0, 0, 0, 500, 0)...)
		if restricted { // which changes the graph but no path from the depot
			s.Restrict("restriction=no_straight_on", north, s.Node(geo.XY{}, ""), south)
		}
		w := sketched(t, s, -9, -100, -300, -9, -200, 9, -9, 300, 9, 200, 300, 9, 200, -9,
			9, -100, 9, -200, 9, -700, -9, -600, 0, -500)
		if got := clockwise(w, w.stops); !slices.IsSorted(got) {
			t.Errorf("restricted %v: %v", restricted, got)
		}
	}
}

func TestClockwiseFromADepotOnAJunction(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	s.Way(street, xy(-500, -50, 0, 0, 500, 50)...)
	s.Way(street, xy(-50, -500, 0, 0, 50, 500)...)
	w := sketched(t, s, 0, 0, 50, 500, 300, 40, -50, -500, -300, -40, 0, 0)
	if got := clockwise(w, w.stops); !slices.IsSorted(got) {
		t.Error(got)
	}
}

func river(t testing.TB) fixture {
	t.Helper()
	folder := filepath.Join(testenv.Root(), "samples", "river")
	stops := addresses(t, readFile(t, filepath.Join(folder, "customers.csv")))
	depots := []geo.LonLat{{Lon: -27.0115, Lat: 43.9895}}
	return newFixture(t, readFile(t, filepath.Join(folder, "roads.osm.pbf")), depots, stops)
}

func TestTheFarBankLiesBehindTheBridge(t *testing.T) {
	w := river(t)
	w.checkSome(t, 30)
	eastern := func(stop int32) bool {
		// The river's course, as in the sample's program.
		p := geo.NewPlane(geo.LonLat{Lon: -27, Lat: 44}).XY(w.positions[stop])
		return p.X > 260*math.Sin(p.Y/620)
	}
	order, crossings := clockwise(w, w.stops), 0
	for i, stop := range order {
		if eastern(stop) != eastern(order[(i+1)%len(order)]) {
			crossings++
		}
		if south := w.positions[stop].Lat < 43.995; south && eastern(stop) && w.Metres(w.stops, stop) < 5*geo.Kilometre {
			t.Errorf("stop %d is reached without the bridge", stop)
		}
		if _, ok := w.Offset(stop); ok == (stop == w.stops-1) {
			t.Errorf("only the farm has no road, but stop %d has %v", stop, ok)
		}
	}
	if crossings != 2 {
		t.Errorf("the clockwise order crosses the river %d times", crossings)
	}
}
