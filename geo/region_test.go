package geo_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	ot "github.com/geodistrict/geodistrict/internal/border/overlay/overlaytest"
)

func newRegion(t testing.TB, polygons ...geo.Polygon) *geo.Region {
	t.Helper()
	r, err := geo.NewRegion(polygons)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func countHoles(area geo.MultiPolygon) (holes int) {
	for _, polygon := range area {
		holes += len(polygon) - 1
	}
	return holes
}

func TestRepairs(t *testing.T) {
	square := ot.Box(0, 0, 2, 2)
	backwards := slices.Clone(square)
	slices.Reverse(backwards)
	for name, c := range map[string]struct {
		in           []geo.Polygon
		parts, holes int
		degrees2     float64
		says         string
	}{
		"clockwise":       {[]geo.Polygon{{backwards}}, 1, 0, 4, ""},
		"overlapping":     {[]geo.Polygon{{square}, {ot.Box(1, 1, 3, 3)}}, 1, 0, 7, ""},
		"a polygon twice": {[]geo.Polygon{{square}, {square}}, 1, 0, 4, ""},
		"a pond":          {[]geo.Polygon{{square, ot.Box(1, 1, 1.00001, 1.00001)}}, 1, 1, 4, ""},
		"a ring twice": {
			[]geo.Polygon{{square, backwards}}, 1, 0, 4,
			"in polygon 1 a ring is repeated at 0.000000, 0.000000; the copy was left out",
		},
		"open": {
			[]geo.Polygon{{square[1:]}}, 1, 0, 4,
			"in polygon 1 a ring is not closed at 2.000000, 0.000000; its ends were joined",
		},
		"a line": {
			[]geo.Polygon{{square}, {ot.Ring(5, 5, 6, 6)}, {}, {{}}}, 1, 0, 4,
			"in polygon 2 a ring has fewer than three corners at 5.000000, 5.000000; it was left out",
		},
		"bow-ties": {
			[]geo.Polygon{{square}, {ot.Ring(4, 0, 6, 2, 6, 0, 4, 2)}, {ot.Ring(7, 0, 9, 2, 9, 0, 7, 2)}}, 5, 0, 8,
			"in polygon 2 a ring crosses or touches itself at 5.000000, 1.000000; " +
				"the even-odd rule decided what is land (and 1 more like it)",
		},
		"an island before the mainland": {
			[]geo.Polygon{{ot.Box(3, 0, 4, 1), square}}, 2, 0, 5,
			"in polygon 1 a hole lies outside the first ring at 0.000000, 0.000000; the even-odd rule decided what is land",
		},
		"a hairline between features": {
			[]geo.Polygon{{square}, {ot.Ring(2, 0, 4, 0, 4, 2, 2, 2, 2.0000005, 1)}}, 1, 0, 8,
			"a hairline hole at 2.000000, 2.000000 was closed",
		},
		"a crack that is open at both ends": {[]geo.Polygon{{square}, {ot.Box(2.00000005, 1, 3, 3)}}, 1, 0, 6, ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRegion(t, c.in...)
			area := r.Polygons()
			ot.Valid(t, area)
			size := ot.Geometry(area).Area()
			if len(area) != c.parts || countHoles(area) != c.holes || math.Abs(size-c.degrees2) > 1e-6 {
				t.Errorf("got %v of area %g, want %d parts, %d holes and area %g", area, size, c.parts, c.holes, c.degrees2)
			}
			if got := strings.Join(r.Repairs(), "\n"); got != c.says {
				t.Errorf("says %q, want %q", got, c.says)
			}
		})
	}
}

func TestRegionErrors(t *testing.T) {
	for _, c := range []struct {
		in   []geo.Polygon
		want string
	}{
		{nil, "no area"},
		{[]geo.Polygon{{ot.Ring(0, 0, 1, 1, 2, 2)}}, "no area"},
		{[]geo.Polygon{{ot.Box(0, 0, 1, 1)}, {ot.Box(500, 0, 1, 1)}}, "polygon 2 of the region has the position 500, 0"},
		{[]geo.Polygon{{ot.Box(0, 0, 1, math.NaN())}}, "NaN"},
	} {
		if _, err := geo.NewRegion(c.in); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.in, err, c.want)
		}
	}
}

func TestEverySpellingOfTheAntimeridian(t *testing.T) {
	want := geo.MultiPolygon{{ot.Box(-180, -17, -179, -16)}, {ot.Box(179, -17, 180, -16)}}
	for _, in := range []geo.MultiPolygon{
		want,
		{{ot.Box(179, -17, -179, -16)}},
		{{ot.Box(179, -17, 181, -16)}},
		{{ot.Box(-181, -17, -179, -16)}},
	} {
		if r := newRegion(t, in...); !reflect.DeepEqual(r.Polygons(), want) || r.Repairs() != nil {
			t.Errorf("%v: got %v with repairs %q, want %v with none", in, r.Polygons(), r.Repairs(), want)
		}
	}
}

func TestContainsAndNearest(t *testing.T) {
	r := newRegion(t, geo.Polygon{ot.Ring(179, 0, 180, 0, 180, 3), ot.Box(179.6, 0.2, 179.9, 0.5)})
	for _, p := range ot.Line(179.5, 1, 179, 0, 179.5, 0, 179+1.0/3, 1, 180, 1, -180, 1, 179.6, 0.3) {
		if got, metres := r.Nearest(p); !r.Contains(p) || got != p || metres != 0 {
			t.Errorf("%v is %g m outside, want it inside", p, metres)
		}
	}
	for p, want := range map[geo.LonLat]geo.LonLat{
		ot.At(179.5, -1e-7): ot.At(179.5, 0),
		ot.At(178, -1):      ot.At(179, 0),
		ot.At(179.7, 0.45):  ot.At(179.7, 0.5),
		ot.At(-179.9, 1):    ot.At(180, 1),
	} {
		got, metres := r.Nearest(p)
		if r.Contains(p) || geo.Distance(got, want) > 1e-3 || math.Abs(float64(metres-geo.Distance(p, want))) > 1e-3 {
			t.Errorf("%v: got %v at %g m, want %v", p, got, metres, want)
		}
	}
	if _, metres := r.Nearest(ot.At(math.NaN(), 0)); !math.IsInf(float64(metres), 1) {
		t.Errorf("NaN is %g m away, want +Inf", metres)
	}
}

// The figures are GEOS's, from make_valid and unary_union.
func TestSharedRegions(t *testing.T) {
	for _, c := range []struct {
		name                  string
		parts, holes, repairs int
		depotLat, flatM2      float64
	}{
		{"chicago", 4, 3, 1, 41.84, 597213485.1},
		{"disc-us0", 1, 0, 0, 40, 530376233.6},
		{"leuven", 1, 0, 0, 50.88, 207338049.9},
		{"liechtenstein", 1, 0, 0, 47.168, 159997906.6},
		{"nyc", 63, 1, 0, 40.8096, 783319033.1},
		{"rio", 19, 0, 1, -22.86623, 3228105898.4},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newRegion(t, ot.Case(t, c.name)...)
			area := r.Polygons()
			ot.Valid(t, area)
			flat := ot.Geometry(area).Area() * 111195 * 111195 * math.Cos(c.depotLat*math.Pi/180)
			got, want := [3]int{len(area), countHoles(area), len(r.Repairs())}, [3]int{c.parts, c.holes, c.repairs}
			if got != want {
				t.Errorf("parts, holes and repairs: got %v, want %v; the repairs are %q", got, want, r.Repairs())
			}
			if math.Abs(flat/c.flatM2-1) > 1e-8 {
				t.Errorf("got %.1f m², want %.1f", flat, c.flatM2)
			}
		})
	}
}

func TestArea(t *testing.T) {
	var earth geo.MultiPolygon
	for lat := -90.0; lat < 90; lat += 30 {
		earth = append(earth, geo.Polygon{ot.Box(-180, lat, 180, lat+30)})
	}
	if got := earth.Area(); math.Abs(float64(got)-510_065_621.72) > 0.01 {
		t.Errorf("the Earth has %.2f km², want 510,065,621.72", got)
	}
	for _, centre := range ot.Line(4, 51, 15, 78, 180, -17) {
		plane := geo.NewPlane(centre)
		triangle := func(m float64) geo.Ring {
			return geo.Ring{
				plane.LonLat(geo.XY{X: -m, Y: -m}), plane.LonLat(geo.XY{X: m, Y: -m}), plane.LonLat(geo.XY{Y: m}),
			}
		}
		if got := (geo.MultiPolygon{{triangle(10), triangle(1)}}).Area(); math.Abs(float64(got)/198e-6-1) > 1e-4 {
			t.Errorf("at %v got %g km², want 198 m²", centre, got)
		}
	}
}

func TestHull(t *testing.T) {
	const padding = 500
	random := rand.New(rand.NewPCG(1, 1))
	for name, points := range map[string]geo.Line{
		"one point":    ot.Line(4, 51, 4, 51),
		"a line":       ot.Line(0, 0, 0.1, 0, 0.2, 0),
		"antimeridian": ot.Scribble(random, ot.At(179.9, -17), 0.2, 30),
		"78° N":        ot.Scribble(random, ot.At(15, 78), 1, 30),
		"the pole":     ot.Line(0, 89, 120, 89, -120, 89),
		"a stray":      ot.Line(-74, 40, -74.1, 40.1, 0, 0),
	} {
		r, err := geo.Hull(points, padding)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		ot.Valid(t, r.Polygons())
		for _, p := range points {
			for angle := 0.0; angle < 2*math.Pi; angle += 0.3 {
				q := geo.NewPlane(p).LonLat(geo.XY{X: 0.9 * padding * math.Cos(angle), Y: 0.9 * padding * math.Sin(angle)})
				if !r.Contains(q) {
					t.Fatalf("%s: %v lacks its padding", name, p)
				}
			}
		}
		slices.Reverse(points)
		if again, _ := geo.Hull(points, padding); !reflect.DeepEqual(again.Polygons(), r.Polygons()) {
			t.Errorf("%s: the order of the points matters", name)
		}
	}

	a, b := ot.At(179.99, 60), ot.At(-179.99, 60.01)
	r, _ := geo.Hull([]geo.LonLat{a, b}, padding)
	if got, want := float64(r.Polygons().Area()), math.Pi/4+geo.Distance(a, b).Km(); math.Abs(got/want-1) > 0.005 {
		t.Errorf("a padded line has %g km², want %g", got, want)
	}
	for name, points := range map[string]geo.Line{
		"no points":          nil,
		"not on Earth":       ot.Line(0, 91),
		"all over the Earth": ot.Line(0, 0, 100, 0, -100, 0, 0, 85, 0, -85, 170, 60, 170, -60),
	} {
		if _, err := geo.Hull(points, padding); err == nil {
			t.Errorf("%s: got a hull, want an error", name)
		}
	}
}

func BenchmarkNewRegion(b *testing.B) {
	polygons := ot.Case(b, "nyc")
	for b.Loop() {
		newRegion(b, polygons...)
	}
}

func BenchmarkContains(b *testing.B) {
	r := newRegion(b, ot.Case(b, "nyc")...)
	points := ot.Scribble(rand.New(rand.NewPCG(1, 1)), ot.At(-74.1, 40.55), 0.35, 1<<14)
	for i := 0; b.Loop(); i++ {
		r.Contains(points[i%len(points)])
	}
}
