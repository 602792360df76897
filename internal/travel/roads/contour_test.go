package roads

import (
	"math"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

func within(t *testing.T, w fixture, seconds float64) *geo.Region {
	t.Helper()
	land, err := geo.NewRegion(w.Within(seconds))
	if err != nil || len(land.Repairs()) > 0 {
		t.Fatalf("within %.0f s: %v", seconds, err)
	}
	return land
}

func TestContoursNestAndHoldExactlyTheStopsInTime(t *testing.T) {
	for name, load := range map[string]func(testing.TB) fixture{
		"river": river, "helsinki": helsinki,
		"antimeridian": func(t testing.TB) fixture {
			return gridFixture(t, roadtest.Grid{Centre: geo.LonLat{Lon: 180, Lat: -17}, Side: 30, Block: 100}, 800)
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := load(t)
			var inner geo.MultiPolygon
			for _, seconds := range []float64{60, 130, 200, 500, math.Inf(1)} {
				land := within(t, w, seconds)
				for stop := range w.stops {
					least := min(w.Seconds(w.stops, stop), w.Seconds(int32(len(w.positions)-1), stop))
					if _, ok := w.Offset(stop); ok && land.Contains(w.positions[stop]) != (least <= seconds) {
						t.Errorf("stop %d at %.1f s is on the wrong side of %.0f s", stop, least, seconds)
					}
				}
				for _, polygon := range inner {
					for _, p := range polygon[0] {
						if _, outside := land.Nearest(p); outside > 0.01 {
							t.Fatalf("%v is within a shorter time, but %.2f m outside %.0f s", p, outside, seconds)
						}
					}
				}
				inner = land.Polygons()
			}
		})
	}
}

func TestAContourAroundOneStreetIsARectangle(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	s.Way(street, xy(-3000, 0, 3000, 0)...)
	w := sketched(t, s, 0, 0)
	// In two minutes a van drives 1 km either way, and land counts to 1 km from the street.
	if area := w.Within(120).Area(); math.Abs(float64(area)-4) > 0.05 {
		t.Errorf("%.3f km²", area)
	}
	if land := w.Within(-1); land != nil {
		t.Errorf("before the start: %v", land)
	}
}
