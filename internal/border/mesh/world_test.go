package mesh

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

// world sets out shapes in metres around a place.
type world struct{ projection }

func worldAt(lon, lat float64) world {
	return world{newProjection(geo.LonLat{Lon: lon, Lat: lat}, nil)}
}

func (w world) ring(corners ...point) (ring geo.Ring) {
	for _, p := range append(corners, corners[0]) {
		ring = append(ring, w.lonLat(p))
	}
	return ring
}

func (w world) rectangle(x0, y0, x1, y1 float64) geo.Ring {
	return w.ring(point{x0, y0}, point{x1, y0}, point{x1, y1}, point{x0, y1})
}

// blob has bays, and is jagged between them.
func (w world) blob(centre point, radius, roughness float64, r *rand.Rand) geo.Ring {
	corners, lobes := make([]point, 90), float64(3+r.IntN(6))
	for k := range corners {
		angle := 2 * math.Pi * float64(k) / float64(len(corners))
		reach := radius * (1 - roughness*(1+math.Sin(lobes*angle)+r.Float64())/3)
		corners[k] = centre.add(point{math.Cos(angle), math.Sin(angle)}.times(reach))
	}
	return w.ring(corners...)
}

// archipelago is 20 km across, with lakes, a canal and islands.
func (w world) archipelago(r *rand.Rand) []geo.Polygon {
	main := geo.Polygon{w.blob(point{}, 8000, 0.7*r.Float64(), r), w.rectangle(-900, 500, 2500, 500.5)}
	land := []geo.Polygon{nil}
	for range 6 {
		main = append(main, w.blob(scatter(r, 2500), 900*r.Float64(), 0.8, r))
		land = append(land, geo.Polygon{w.blob(scatter(r, 1).unit().times(9000), 1500*r.Float64(), 0.6, r)})
	}
	land[0] = main
	return land
}

func scatter(r *rand.Rand, spread float64) point {
	return point{r.NormFloat64(), r.NormFloat64()}.times(spread)
}

// towns returns clustered points, some of them in the water.
func towns(n int, r *rand.Rand) []point {
	centres, points := make([]point, 12), make([]point, n)
	for k := range centres {
		centres[k] = scatter(r, 3500)
	}
	for i := range points {
		k := r.IntN(len(centres))
		points[i] = centres[k].add(scatter(r, 150*math.Pow(1.35, float64(k))))
	}
	return points
}

// mesh anchors the points that are on land or within 250 m of it.
func (w world) mesh(t testing.TB, polygons []geo.Polygon, points []point) *Mesh {
	t.Helper()
	region, err := geo.NewRegion(polygons)
	if err != nil {
		t.Fatal(err)
	}
	land := tiling.NewLand(region)
	var anchors []geo.LonLat
	for _, p := range points {
		if anchor, outside := land.Anchor(w.lonLat(p)); outside < 250 {
			anchors = append(anchors, anchor)
		}
	}
	return New(land, geo.NewPlane(w.centre), anchors)
}

var places = []world{
	worldAt(4.7, 50.9), worldAt(-43.1, -22.9), worldAt(15.6, 78.2), worldAt(179.99, -16.8), worldAt(-179.97, 66),
}

// audit checks that each site is in its district, and each land link within a
// district in one piece of it.
func audit(t testing.TB, m *Mesh, owner []int32, got tiling.Tiling, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	var b overlay.Builder
	for k, area := range got.Districts {
		overlay.AddArea(&b, int32(k), area)
	}
	a := b.Build()
	pieces := disjoint.New(int(a.Faces()))
	for _, seam := range a.Seams() {
		f, g := a.Face(seam[0]), a.Face(seam[1])
		if len(a.Cover(f)) > 0 && len(a.Cover(g)) > 0 && a.Cover(f)[0] == a.Cover(g)[0] {
			pieces.Join(f, g)
		}
	}
	for i, p := range m.anchors {
		if cover := a.Cover(a.Locate(p)); len(cover) != 1 || cover[0] != owner[i] {
			t.Fatalf("site %d of district %d at %v is in %v", i, owner[i], p, cover)
		}
		for _, link := range m.Links(int32(i)) {
			q := m.anchors[link.To]
			if link.Land && owner[link.To] == owner[i] && len(got.OutOfReach) == 0 &&
				pieces.Find(a.Locate(p)) != pieces.Find(a.Locate(q)) {
				t.Fatalf("district %d is split between %v and %v", owner[i], p, q)
			}
		}
	}
}

// borderStats sums up the borders between districts.
type borderStats struct {
	segments map[segment]bool // in both directions
	metres   float64
	spikes   int // corners under 30°
}

func statsOf(m *Mesh, got tiling.Tiling) borderStats {
	all, l := map[segment]bool{}, borderStats{segments: map[segment]bool{}}
	for _, area := range got.Districts {
		var last segment
		for _, s := range m.projection.segments(area) {
			all[s] = true
			if back := (segment{s.b, s.a}); all[back] {
				l.segments[s] = true
				l.segments[back] = true
				l.metres += s.length()
				if last.b == s.a && last.along().unit().dot(s.along().unit()) < -math.Cos(math.Pi/6) {
					l.spikes++
				}
				last = s
			}
		}
	}
	return l
}
