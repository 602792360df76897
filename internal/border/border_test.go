package border

import (
	"math"
	"reflect"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// strip is the land between two longitudes, just north of the equator.
func strip(west, east float64) geo.MultiPolygon {
	return geo.MultiPolygon{{{{Lon: west}, {Lon: east}, {Lon: east, Lat: 0.1}, {Lon: west, Lat: 0.1}, {Lon: west}}}}
}

// | 0 | 1 |   | 2 |
// <-- reach -->
func TestGivenDistrictsHaveNeighboursAndLandOutOfReach(t *testing.T) {
	region, err := geo.NewRegion(strip(0, 0.4))
	if err != nil {
		t.Fatal(err)
	}
	areas := []geo.MultiPolygon{strip(0, 0.1), strip(0.1, 0.2), strip(0.3, 0.4)}
	tiles := Given(tiling.NewLand(region), areas, strip(0, 0.3))
	if !reflect.DeepEqual(tiles.Neighbours, [][]int32{{1}, {0}, nil}) {
		t.Errorf("neighbours %v", tiles.Neighbours)
	}
	if got, want := tiles.OutOfReach.Area(), areas[2].Area(); math.Abs(float64(got/want)-1) > 1e-6 {
		t.Errorf("%v km² are out of reach, want %v", got, want)
	}
}

func TestATracedArcLeavesEveryAnchorOnItsSide(t *testing.T) {
	const radius, gap = 1000, 0.008 // in metres; an edge far from any anchor may sag by more than the gap
	plane := geo.NewPlane(geo.LonLat{Lon: 6, Lat: 50})
	at := func(angle, metres float64) geo.LonLat {
		return plane.LonLat(geo.XY{X: metres * math.Cos(angle), Y: metres * math.Sin(angle)})
	}
	var locations []demand.Location
	for i := range 30 {
		angle := 0.1 * float64(i+1)
		locations = append(locations, demand.Location{Anchor: at(angle, radius-gap)})
		locations = append(locations, demand.Location{Anchor: at(angle+0.05, radius+gap)})
	}
	arc := travel.Curve{To: math.Pi, At: func(angle float64) geo.LonLat { return at(angle, radius) }}
	line := trace(demand.NewAnchorMap(locations), arc)
	halfDisc, err := geo.NewRegion([]geo.Polygon{{geo.Ring(line)}})
	if err != nil {
		t.Fatal(err)
	}
	for i, l := range locations {
		if isInside := i%2 == 0; halfDisc.Contains(l.Anchor) != isInside {
			t.Errorf("anchor %d changed sides", i)
		}
	}
}
