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

func clockwise(w world, depot int32) []int32 {
	spots := make([]int32, w.spots)
	for i := range spots {
		spots[i] = w.spots - 1 - int32(i)
	}
	w.Clockwise(depot, spots)
	return spots
}

//	    3|4
//	2    |    5
//
// -------+-------
//
//	1   0|7   6
//	     |8
//	     D
//	   10|9
func TestClockwiseWalksAroundTheTree(t *testing.T) {
	for _, restricted := range []bool{false, true} {
		s := roadtest.NewSketch(somewhere)
		south := s.Way(street, xy(0, -900, 0, 0)...)
		north := s.Way(street, xy(0, 0, 0, 500)...)
		s.Way(street, xy(-500, 0, 0, 0, 500, 0)...)
		if restricted { // which changes the graph but no path from the depot
			s.Restrict("restriction=no_straight_on", north, s.Node(geo.XY{}, ""), south)
		}
		w := sketched(t, s, -9, -100, -300, -9, -200, 9, -9, 300, 9, 200, 300, 9, 200, -9, 9, -100, 9, -200, 9, -700, -9, -600, 0, -500)
		if got := clockwise(w, w.spots); !slices.IsSorted(got) {
			t.Errorf("restricted %v: %v", restricted, got)
		}
	}
}

func TestClockwiseFromADepotOnAJunction(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	s.Way(street, xy(-500, -50, 0, 0, 500, 50)...)
	s.Way(street, xy(-50, -500, 0, 0, 50, 500)...)
	w := sketched(t, s, 0, 0, 50, 500, 300, 40, -50, -500, -300, -40, 0, 0)
	if got := clockwise(w, w.spots); !slices.IsSorted(got) {
		t.Error(got)
	}
}

func river(t testing.TB) world {
	t.Helper()
	folder := filepath.Join(testenv.Root(), "samples", "river")
	spots := addresses(t, readFile(t, filepath.Join(folder, "customers.csv")))
	return newWorld(t, readFile(t, filepath.Join(folder, "roads.osm.pbf")), []geo.LonLat{{Lon: -27.0115, Lat: 43.9895}}, spots)
}

func TestTheFarBankLiesBehindTheBridge(t *testing.T) {
	w := river(t)
	w.checkSome(t, 30)
	eastern := func(spot int32) bool {
		// The river's course, as in the sample's program.
		p := geo.NewPlane(geo.LonLat{Lon: -27, Lat: 44}).XY(w.doors[spot])
		return p.X > 260*math.Sin(p.Y/620)
	}
	order, crossings := clockwise(w, w.spots), 0
	for i, spot := range order {
		if eastern(spot) != eastern(order[(i+1)%len(order)]) {
			crossings++
		}
		if south := w.doors[spot].Lat < 43.995; south && eastern(spot) && w.Metres(w.spots, spot) < 5*geo.Kilometre {
			t.Errorf("spot %d is reached without the bridge", spot)
		}
		if _, ok := w.Offset(spot); ok == (spot == w.spots-1) {
			t.Errorf("only the farm has no road, but spot %d has %v", spot, ok)
		}
	}
	if crossings != 2 {
		t.Errorf("the clockwise order crosses the river %d times", crossings)
	}
}
