package tiling

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	ot "github.com/geodistrict/geodistrict/internal/border/overlay/overlaytest"
)

// star has points of about 3°, and bays as sharp.
func star(centre geo.LonLat) (ring geo.Ring) {
	plane := geo.NewPlane(centre)
	for i := range 25 {
		sin, cos := math.Sincos(float64(i%24) * math.Pi / 12)
		r := []float64{2000, 200}[i%2]
		ring = append(ring, plane.LonLat(geo.XY{X: r * cos, Y: r * sin}))
	}
	return ring
}

func TestAnchor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, centre := range ot.Line(4, 51, 15, 78, 179.999, -17) {
		ring := star(centre)
		l, seen := newLand(t, geo.Polygon{ring}), map[geo.LonLat]geo.LonLat{}
		for n := range 6000 {
			i := random.IntN(len(ring) - 1)
			along := []float64{0, 1e-6, random.Float64()}[n%3]
			a, b := ring[i], ring[i+1]
			p := ot.At(a.Lon+along*math.Remainder(b.Lon-a.Lon, 360), a.Lat+along*(b.Lat-a.Lat))
			spread := []float64{0, 0.02, 1, 100}[n%4]
			p = geo.NewPlane(p).LonLat(geo.XY{X: spread * random.NormFloat64(), Y: spread * random.NormFloat64()})

			anchor, outside := l.Anchor(p)
			nearest, distance := l.region.Nearest(p)
			limit := geo.Metres(0.5)
			if distance == 0 {
				limit = 0.04
			}
			if math.Abs(float64(outside-distance)) > 1e-6 || geo.Distance(anchor, nearest) > limit {
				t.Fatalf("%v, %g m outside, is anchored at %v, %g m outside", p, distance, anchor, outside)
			}
			if _, onCoast := l.coast.Nearest(anchor, 0.0003); onCoast || !ot.Covers(l.region.Polygons(), anchor) {
				t.Fatalf("the anchor of %v, %v, is not clear of the water", p, anchor)
			}
			if _, onShore := l.coast.Nearest(p, coastalStrip); distance == 0 && !onShore && anchor != p {
				t.Fatalf("%v was moved for no reason", p)
			}
			if other, taken := seen[anchor]; taken && geo.Distance(other, p) > 0.1 {
				t.Fatalf("%v and %v have one anchor", p, other)
			}
			seen[anchor] = p
		}
	}
}

func TestANeedleOfLandKeepsItsCustomer(t *testing.T) {
	l := newLand(t, geo.Polygon{ot.Ring(0, 0, 0.01, 0.003, 0, 0.000001)}, geo.Polygon{ot.Box(1, 1, 2, 2)})
	tip := ot.At(0.01, 0.003)
	anchor, _ := l.Anchor(tip)
	if geo.Distance(anchor, tip) > 0.04 || l.Mass(anchor) == l.Mass(ot.At(1.5, 1.5)) {
		t.Errorf("anchored at %v, want within 4 cm of %v on its own island", anchor, tip)
	}
	tiling := job{sites: []Site{{anchor, 0}, {ot.At(1.5, 1.5), 1}}, owners: 2}.cut(t, l)
	if len(tiling.Districts[0]) != 1 {
		t.Errorf("got %v, want one piece for district 0", tiling.Districts)
	}
}

// +---+      3
// |   +---+  2  +-+
// |   :   |     +-+
// +---+---+  0
//
//	180
func TestTheAntimeridianDividesNoMass(t *testing.T) {
	l := newLand(t,
		geo.Polygon{ot.Box(179, 0, 180, 3)}, geo.Polygon{ot.Box(-180, 0, -179, 2)}, geo.Polygon{ot.Box(-178, 1, -177, 2)})
	west, east, island := l.Mass(ot.At(179.5, 1)), l.Mass(ot.At(-179.5, 1.9)), l.Mass(ot.At(-177.5, 1.5))
	if west != east || west+island != 1 {
		t.Errorf("got the masses %d, %d and %d, want 0 and 1, with the first two equal", west, east, island)
	}
}

func TestClipAndBeyond(t *testing.T) {
	l := newLand(t, geo.Polygon{ot.Box(0, 0, 2, 1)})
	area := geo.MultiPolygon{{ot.Box(1, -1, 3, 2)}}
	if got := l.Clip(area); !reflect.DeepEqual(got, geo.MultiPolygon{{ot.Box(1, 0, 2, 1)}}) {
		t.Errorf("clipped to %v, want the eastern half", got)
	}
	if got := l.Beyond(area); !reflect.DeepEqual(got, geo.MultiPolygon{{ot.Box(0, 0, 1, 1)}}) {
		t.Errorf("beyond is %v, want the western half", got)
	}
	if got := l.Beyond(nil); got != nil {
		t.Errorf("beyond everywhere is %v, want nil", got)
	}
}

func BenchmarkAnchor(b *testing.B) {
	l := newLand(b, ot.Case(b, "nyc")...)
	points := scatter(l, 1<<14)
	for i := 0; b.Loop(); i++ {
		l.Anchor(points[i%len(points)])
	}
}
