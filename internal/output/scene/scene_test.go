package scene

import (
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

func TestScaleIsTrueEverywhere(t *testing.T) {
	for _, depot := range []geo.LonLat{{}, {Lon: -43, Lat: -23}, {Lon: 15, Lat: 78}, {Lon: 179.99, Lat: -17}} {
		s, plane := New(&layout.Plan{Problem: layout.NewProblem(nil, depot, 1)}), geo.NewPlane(depot)
		a, b := plane.LonLat(geo.XY{X: 100, Y: 80_000}), plane.LonLat(geo.XY{X: 3100, Y: 84_000})
		from, to := s.At(a), s.At(b)
		length := planar.Distance(from, to) * s.Ground((from.Y()+to.Y())/2)
		if math.Abs(length/5000-1) > 0.006 || to.X() < from.X() || to.Y() > from.Y() || s.Frame.Dx() < minSpan-1 {
			t.Errorf("at %v, 5 km to the north-east is %.0f m, from %v to %v, in the frame %v", depot, length, from, to, s.Frame)
		}
	}
}

// +-----------+
// | +---+     |
// | |   |  *  |
// | +---+     |
// +-----------+
func TestLabelAvoidsAHole(t *testing.T) {
	outer := orb.LineString{{0, 0}, {200, 0}, {200, 120}, {0, 120}}
	hole := orb.LineString{{10, 10}, {10, 110}, {120, 110}, {120, 10}}
	at, clearance := labelPoint(orb.MultiLineString{outer, hole})
	if at != (orb.Point{160, 60}) || clearance != 40 {
		t.Errorf("the label is at %v, %d m from an edge; want [160 60] and 40 m", at, clearance)
	}
}

func TestSimplifyingKeepsTheCorners(t *testing.T) {
	var ring orb.LineString
	for x := range 3001 {
		ring = append(ring, orb.Point{float64(x), float64(x % 2)})
	}
	apex := orb.Point{1500, 2000}
	ring = simplifyRing(append(ring, apex, orb.Point{0, 30}))
	if len(ring) > coarseSteps+2 || !slices.Contains(ring, apex) || ring.Bound().Right() < 3000-3000/coarseSteps {
		t.Errorf("%d vertices are left, within %v", len(ring), ring.Bound())
	}
}

func TestStopsBesideThePath(t *testing.T) {
	customers := []layout.Customer{{At: geo.LonLat{Lon: 2, Lat: 0.1}}, {At: geo.LonLat{Lon: 3, Lat: 0.1}}}
	r := &layout.Route{
		Stops: []layout.Stop{{Customer: 0}, {Customer: 1}},
		Path:  geo.Line{{}, {Lon: 1}, {Lon: 2}, {Lon: 3}, {Lon: 2}, {Lon: 1}, {}},
	}
	if first, last := FirstStop(r, customers), LastStop(r, customers); first != 2 || last != 3 {
		t.Errorf("deliveries run from vertex %d to %d, want 2 to 3", first, last)
	}
}

// The matrices are those of Machado, Oliveira and Fernandes (2009) at full severity.
func TestPaletteSuitsColourBlindReaders(t *testing.T) {
	type matrix [3][3]float64
	times := func(m matrix, v [3]float64) (w [3]float64) {
		for i, row := range m {
			w[i] = max(0, min(1, row[0]*v[0]+row[1]*v[1]+row[2]*v[2]))
		}
		return w
	}
	lab := func(c color.NRGBA, eye matrix) [3]float64 {
		var linear [3]float64
		for i, v := range []uint8{c.R, c.G, c.B} {
			linear[i] = math.Pow((0.35+0.65*float64(v)/255+0.055)/1.055, 2.4) // as pale as QGIS draws it
		}
		toXYZ := matrix{{.4339, .3762, .1899}, {.2126, .7152, .0722}, {.0177, .1095, .8728}} // relative to white
		xyz := times(toXYZ, times(eye, linear))
		x, y, z := math.Cbrt(xyz[0]), math.Cbrt(xyz[1]), math.Cbrt(xyz[2])
		return [3]float64{116 * y, 500 * (x - y), 200 * (y - z)}
	}
	for name, eye := range map[string]matrix{
		"full vision":  {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
		"protanopia":   {{.152286, 1.052583, -.204868}, {.114503, .786281, .099216}, {-.003882, -.048116, 1.051998}},
		"deuteranopia": {{.367322, .860646, -.227968}, {.280085, .672501, .047413}, {-.01182, .04294, .968881}},
		"tritanopia":   {{1.255528, -.076749, -.178779}, {-.078411, .930809, .147602}, {.004733, .691367, .3039}},
	} {
		for i := range Palette {
			for j := range i {
				const plain = 3 * 2.3 // three just noticeable differences in CIELAB
				a, b := lab(Palette[i], eye), lab(Palette[j], eye)
				if d := math.Hypot(a[0]-b[0], math.Hypot(a[1]-b[1], a[2]-b[2])); d < plain {
					t.Errorf("with %s, colours %d and %d are %.1f apart", name, j, i, d)
				}
			}
		}
	}
}
