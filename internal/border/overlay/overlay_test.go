package overlay_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	ot "github.com/geodistrict/geodistrict/internal/border/overlay/overlaytest"
)

func union(area geo.MultiPolygon) geo.MultiPolygon {
	var b overlay.Builder
	overlay.AddArea(&b, 0, area)
	a := b.Build()
	return overlay.Union[geo.MultiPolygon](a, func(f int32) bool { return len(a.Cover(f)) > 0 })
}

func TestUnion(t *testing.T) {
	for name, c := range map[string]struct{ in, want geo.MultiPolygon }{
		"nothing": {},
		"bow-tie": {
			geo.MultiPolygon{{ot.Ring(0, 0, 2, 2, 2, 0, 0, 2)}},
			geo.MultiPolygon{{ot.Ring(0, 0, 1, 1, 0, 2)}, {ot.Ring(1, 1, 2, 0, 2, 2)}},
		},
		"a ring that touches itself gets a hole": {
			geo.MultiPolygon{{ot.Ring(0, 0, 2, 0, 1, 1, 3, 1, 2, 0, 4, 0, 2, 4)}},
			geo.MultiPolygon{{ot.Ring(0, 0, 2, 0, 4, 0, 2, 4), ot.Ring(1, 1, 3, 1, 2, 0)}},
		},
		"spike": {
			geo.MultiPolygon{{ot.Ring(0, 0, 1, 0, 5, -3, 1, 0, 0, 1)}},
			geo.MultiPolygon{{ot.Ring(0, 0, 1, 0, 0, 1)}},
		},
		"an island in a lake, listed from the inside out": {
			geo.MultiPolygon{{ot.Box(2, 2, 3, 3), ot.Box(1, 1, 4, 4), ot.Box(0, 0, 5, 5)}},
			geo.MultiPolygon{{ot.Box(0, 0, 5, 5), ot.Ring(1, 1, 1, 4, 4, 4, 4, 1)}, {ot.Box(2, 2, 3, 3)}},
		},
		"a jump over the antimeridian": {
			geo.MultiPolygon{{ot.Ring(179, 0, -179, 0, 179, 2)}},
			geo.MultiPolygon{{ot.Ring(-180, 0, -179, 0, -180, 1)}, {ot.Ring(179, 0, 180, 0, 180, 1, 179, 2)}},
		},
		"180 written as -180": {
			geo.MultiPolygon{{ot.Ring(-180, 0, -180, 1, 179, 1, 179, 0)}},
			geo.MultiPolygon{{ot.Box(179, 0, 180, 1)}},
		},
		"a step from 180 to -180": {
			geo.MultiPolygon{{ot.Ring(179, 0, 180, 0, -180, 0, -179, 0, -180, 1, 180, 1)}},
			geo.MultiPolygon{{ot.Ring(-180, 0, -179, 0, -180, 1)}, {ot.Ring(179, 0, 180, 0, 180, 1)}},
		},
		"a box round the Earth": {
			geo.MultiPolygon{{ot.Box(-180, 0, 180, 1)}},
			geo.MultiPolygon{{ot.Ring(-180, 0, -90, 0, 0, 0, 90, 0, 180, 0, 180, 1, 90, 1, 0, 1, -90, 1, -180, 1)}},
		},
		"round the south pole": {
			geo.MultiPolygon{{ot.Ring(0, -80, 120, -80, -120, -80)}},
			geo.MultiPolygon{{ot.Ring(-180, -90, -90, -90, 0, -90, 90, -90, 180, -90,
				180, -80, 120, -80, 0, -80, -120, -80, -180, -80)}},
		},
	} {
		if got := union(c.in); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// From a few grid steps across, where every edge is snapped, to whole degrees.
func TestScribbles(t *testing.T) {
	for seed := range uint64(300) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 1))
			size := []float64{8e-9, 5e-8, 1e-6, 1e-3, 0.05}[seed%5]
			corner := []geo.LonLat{ot.At(-73.9, 40.7), ot.At(180-size/2, -17), ot.At(15, 78)}[seed%3]
			scribble := func() geo.Line { return ot.Scribble(random, corner, size, 2+random.IntN(9)) }
			var b, outlines overlay.Builder
			areas := make([]geo.MultiPolygon, 3)
			for i := range areas {
				areas[i] = geo.MultiPolygon{{geo.Ring(scribble()), geo.Ring(scribble())}, {geo.Ring(scribble())}}
				overlay.AddArea(&b, int32(i), areas[i])
				for _, ring := range slices.Concat(areas[i]...) {
					overlay.AddLines(&outlines, []geo.Ring{append(ring, ring[0])})
				}
			}
			overlay.AddLines(&b, []geo.Line{scribble(), scribble()})
			a, input := b.Build(), outlines.Build()

			labels := make([]int32, a.Faces())
			for f := range labels {
				labels[f] = random.Int32N(3) - 1
			}
			labels[overlay.Outside] = overlay.None
			dissolved := overlay.Dissolve[geo.MultiPolygon](a, labels, 2)
			for _, area := range dissolved {
				ot.Valid(t, area)
				if violation := overlay.Check(area); violation != nil {
					t.Fatalf("Check finds %v, want a valid area", *violation)
				}
				if !reflect.DeepEqual(union(area), area) {
					t.Fatal("a second pass changes the area")
				}
			}
			for range 50 {
				p := ot.At(math.Remainder(corner.Lon+size*random.Float64(), 360), corner.Lat+size*random.Float64())
				face := a.Locate(p)
				if _, near := a.Nearest(p, 0.0002); near {
					continue
				}
				for i, area := range dissolved {
					if ot.Covers(area, p) != (labels[face] == int32(i)) {
						t.Fatalf("%v is in a face labelled %d, unlike area %d", p, labels[face], i)
					}
				}
				// Snapping moves an edge, but never as far as the 0.5 mm that sites keep.
				if _, near := input.Nearest(p, 0.0005); near {
					continue
				}
				for i, area := range areas {
					if ot.Covers(area, p) != slices.Contains(a.Cover(face), int32(i)) {
						t.Fatalf("%v has the cover %v, unlike area %d", p, a.Cover(face), i)
					}
				}
			}
		})
	}
}

func TestCheckNamesTheRule(t *testing.T) {
	shell := ot.Box(0, 0, 4, 4)
	type area = geo.MultiPolygon
	broken := func(rule overlay.Rule, lon, lat float64) *overlay.Violation {
		return &overlay.Violation{Rule: rule, At: ot.At(lon, lat)}
	}
	lake, islet := ot.Box(1, 1, 3, 3), ot.Box(1.5, 1.5, 2, 2)
	for name, c := range map[string]struct {
		area area
		want *overlay.Violation
	}{
		"touching at points": {area{{shell, ot.Ring(2, 0, 3, 1, 1, 1)}, {ot.Box(4, 4, 5, 5)}}, nil},
		"island in a lake":   {area{{shell, lake}, {islet}}, nil},
		"across 180°":        {area{{ot.Box(178, 0, -178, 4), ot.Box(179, 1, -179, 2)}}, nil},
		"bow-tie at 180°":    {area{{ot.Ring(179, 0, -177, 2, -177, 0, 179, 2)}}, broken(overlay.SelfCrossing, -179, 1)},
		"latitude 91":        {area{{ot.Ring(1, 1, 2, 91, 0, 1)}}, broken(overlay.BadPosition, 1, 1)},
		"two corners":        {area{{ot.Ring(1, 1, 2, 2)}}, broken(overlay.TooFewPoints, 1, 1)},
		"open ring":          {area{{shell[1:]}}, broken(overlay.NotClosed, 4, 0)},
		"spike":              {area{{ot.Ring(0, 0, 1, 0, 5, -3, 1, 0, 0, 1)}}, broken(overlay.SelfCrossing, 1, 0)},
		"shared edge":        {area{{shell}, {ot.Box(4, 0, 5, 1)}}, broken(overlay.RingsCross, 4, 0)},
		"hole outside":       {area{{shell, ot.Box(5, 5, 6, 6)}}, broken(overlay.HoleOutside, 5, 5)},
		"hole in a hole":     {area{{shell, lake, islet}}, broken(overlay.NestedHoles, 1.5, 1.5)},
		"part in a part":     {area{{shell}, {ot.Box(1, 1, 2, 2)}}, broken(overlay.PartsOverlap, 1, 1)},
		"hole right across":  {area{{shell, ot.Ring(2, 0, 3, 2, 2, 4)}}, broken(overlay.SplitInterior, 2, 4)},
	} {
		if got := overlay.Check(c.area); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestCheckAgreesWithSimplefeatures(t *testing.T) {
	random, valid := rand.New(rand.NewPCG(1, 2)), 0
	for range 20000 {
		area := make(geo.MultiPolygon, 1+random.IntN(2))
		for i := range area {
			if random.IntN(2) == 0 {
				area[i] = append(area[i], ot.Box(0, 0, 4, 4))
			}
			for range 1 + random.IntN(2) {
				var xy []float64
				for range 2 * (3 + random.IntN(2)) {
					xy = append(xy, float64(random.IntN(5)))
				}
				area[i] = append(area[i], ot.Ring(xy...))
			}
		}
		violation, err := overlay.Check(area), ot.Geometry(area).Validate()
		if (violation == nil) != (err == nil) {
			t.Fatalf("%v: we find %v, simplefeatures %v", area, violation, err)
		}
		if err == nil {
			valid++
		}
	}
	if valid < 1000 {
		t.Errorf("only %d of the shapes were valid", valid)
	}
}

func TestLongParallelLinesStayCheap(t *testing.T) {
	var b overlay.Builder
	overlay.AddArea(&b, 0, geo.MultiPolygon{{ot.Box(0, 0, 10, 20)}})
	const lines = 200
	for i := range lines {
		north := float64(i) * 3e-9
		overlay.AddLines(&b, []geo.Line{ot.Line(-1, 1+north, 11, 13+north)})
	}
	if got := b.Build().Faces(); got != lines+2 {
		t.Errorf("got %d faces, want %d", got, lines+2)
	}
}

func TestTangleIsRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	for _, n := range []int{2400, 100_000} { // one is counted out, the other sampled
		var ring geo.Ring
		for range n {
			ring = append(ring, ot.At(random.Float64(), random.Float64()))
		}
		var b overlay.Builder
		overlay.AddArea(&b, 0, geo.MultiPolygon{{ring}, {ot.Box(0, 0, 1, 1)}})
		b.Weld()
		if _, err := b.BuildUnlessTangled(); err == nil || !strings.Contains(err.Error(), "in order") {
			t.Errorf("%d points: got %v, want an error about their order", n, err)
		}
	}
}

func TestMeetsAgreesWithEveryEdge(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	turn := func(p, a, b geo.LonLat) float64 {
		east := func(q geo.LonLat) float64 { return math.Remainder(q.Lon-a.Lon, 360) }
		return east(b)*(p.Lat-a.Lat) - (b.Lat-a.Lat)*east(p)
	}
	for _, corner := range ot.Line(4, 51, 179.5, -17) {
		line := ot.Scribble(random, corner, 1, 40)
		var builder overlay.Builder
		overlay.AddLines(&builder, []geo.Line{line})
		arrangement := builder.Build()
		for range 2000 {
			p := ot.At(math.Remainder(corner.Lon+random.Float64(), 360), corner.Lat+random.Float64())
			q := ot.At(math.Remainder(p.Lon+0.03*random.NormFloat64(), 360), p.Lat+0.03*random.NormFloat64())
			want := false
			for i, b := range line[1:] {
				a := line[i]
				want = want || turn(p, a, b)*turn(q, a, b) < 0 && turn(a, p, q)*turn(b, p, q) < 0
			}
			if got := arrangement.Meets(p, q, func(overlay.Edge) bool { return true }); got != want {
				t.Fatalf("%v to %v: got %t, want %t", p, q, got, want)
			}
		}
	}
}

func TestNearestPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	positions := ot.Scribble(random, ot.At(179.5, 60), 1, 2000)
	points := overlay.NewPoints(len(positions), func(i int) overlay.LonLat { return positions[i] })
	for _, p := range ot.Scribble(random, ot.At(179, 59.7), 1.7, 200) {
		want := math.Inf(1)
		for _, q := range positions {
			east := math.Remainder(q.Lon-p.Lon, 360) * overlay.LonScale(p.Lat)
			want = min(want, math.Hypot(east, q.Lat-p.Lat)*overlay.MetresPerDegree)
		}
		if _, got, ok := points.Nearest(p, math.Inf(1)); !ok || math.Abs(got-want) > 1e-3 {
			t.Fatalf("%v: got %g m, want %g m", p, got, want)
		}
	}
}
