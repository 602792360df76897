package tiling

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	ot "github.com/geodistrict/geodistrict/internal/border/overlay/overlaytest"
)

func newLand(t testing.TB, polygons ...geo.Polygon) *Land {
	t.Helper()
	region, err := geo.NewRegion(polygons)
	if err != nil {
		t.Fatal(err)
	}
	return NewLand(region)
}

// job is the input of a cut.
type job struct {
	borders []geo.Line
	reach   geo.MultiPolygon
	sites   []Site
	owners  int
}

func (j job) cut(t testing.TB, l *Land) Tiling {
	t.Helper()
	tiling, err := l.Cut(j.borders, j.reach, j.sites, j.owners)
	if err != nil {
		t.Fatal(err)
	}
	return tiling
}

// polarGrid draws rings and radials out to a radius, which is also the reach,
// and makes a district of each wedge that one of the customers is in.
func polarGrid(l *Land, centre geo.LonLat, radius float64, rings, wedges int, customers []geo.LonLat) (j job) {
	plane := geo.NewPlane(centre)
	polar := func(r, turn float64) geo.LonLat {
		sin, cos := math.Sincos(2 * math.Pi * turn)
		return plane.LonLat(geo.XY{X: r * cos, Y: r * sin})
	}
	const steps = 8 // to a side of a wedge
	circle := func(r float64) (line geo.Line) {
		for i := range steps*wedges + 1 {
			line = append(line, polar(r, float64(i%(steps*wedges))/float64(steps*wedges)))
		}
		return line
	}
	for ring := 1; ring < rings; ring++ {
		j.borders = append(j.borders, circle(radius*float64(ring)/float64(rings)))
	}
	for wedge := range wedges {
		var radial geo.Line
		for i := range steps*rings + 2 {
			radial = append(radial, polar(radius*float64(i)/float64(steps*rings), float64(wedge)/float64(wedges)))
		}
		j.borders = append(j.borders, radial)
	}
	j.reach = geo.MultiPolygon{{geo.Ring(circle(radius))}}

	owners := map[[2]int]int32{}
	for _, p := range customers {
		anchor, _ := l.Anchor(p)
		xy := plane.XY(anchor)
		ring, inRing := math.Modf(math.Hypot(xy.X, xy.Y) / radius * float64(rings))
		wedge, inWedge := math.Modf((1 + math.Atan2(xy.Y, xy.X)/(2*math.Pi)) * float64(wedges))
		if int(ring) >= rings || math.Abs(inRing-0.5) > 0.47 || math.Abs(inWedge-0.5) > 0.49 {
			continue // a chord may pass on the other side of it
		}
		key := [2]int{int(ring), int(wedge) % wedges}
		if _, known := owners[key]; !known {
			owners[key] = int32(len(owners))
		}
		j.sites = append(j.sites, Site{anchor, owners[key]})
	}
	j.owners = len(owners)
	return j
}

func eachEdge(polygon geo.Polygon, visit func(a, b geo.LonLat)) {
	for _, ring := range polygon {
		for i, b := range ring[1:] {
			visit(ring[i], b)
		}
	}
}

// checkTiling checks that the areas tile the land with shared vertices, that each
// site is in its district, and that no empty piece borders another district.
func checkTiling(t *testing.T, l *Land, j job, tiling Tiling) {
	t.Helper()
	holder, total, coastline := map[[2]geo.LonLat]int{}, 0.0, 0.0
	for k, area := range append(slices.Clone(tiling.Districts), tiling.OutOfReach) {
		ot.Valid(t, area)
		total += ot.Geometry(area).Area()
		for _, polygon := range area {
			eachEdge(polygon, func(a, b geo.LonLat) {
				if _, taken := holder[[2]geo.LonLat{a, b}]; taken {
					t.Fatalf("two areas lie left of %v %v", a, b)
				}
				holder[[2]geo.LonLat{a, b}] = k
			})
		}
	}
	for edge := range holder {
		if a, b := edge[0], edge[1]; !hasKey(holder, [2]geo.LonLat{b, a}) {
			coastline += math.Hypot(a.Lon-b.Lon, a.Lat-b.Lat)
			if _, ok := l.coast.Nearest(ot.At((a.Lon+b.Lon)/2, (a.Lat+b.Lat)/2), 0.001); !ok {
				t.Fatalf("the inner edge %v has no twin", edge)
			}
		}
	}
	if want := ot.Geometry(l.region.Polygons()).Area(); math.Abs(total-want) > 3e-9*coastline+1e-12 {
		t.Fatalf("the areas add up to %g, not %g", total, want)
	}

	if faults := l.Audit(tiling.Districts, tiling.OutOfReach); faults != nil {
		t.Fatalf("the audit finds %v", faults)
	}

	sites := make([][]geo.LonLat, j.owners)
	for _, s := range j.sites {
		sites[s.Owner] = append(sites[s.Owner], s.At)
		if !ot.Covers(tiling.Districts[s.Owner], s.At) {
			t.Fatalf("%v is outside its district", s)
		}
	}
	for k, area := range tiling.Districts {
		for _, polygon := range area {
			empty := !slices.ContainsFunc(sites[k], func(p geo.LonLat) bool { return ot.Covers(geo.MultiPolygon{polygon}, p) })
			eachEdge(polygon, func(a, b geo.LonLat) {
				other, inner := holder[[2]geo.LonLat{b, a}]
				if inner && other < j.owners && (empty || !slices.Contains(tiling.Neighbours[k], int32(other))) {
					t.Fatalf("district %d (empty: %t, neighbours: %v) borders %d at %v", k, empty, tiling.Neighbours[k], other, a)
				}
			})
		}
	}
}

func hasKey[K comparable, V any](m map[K]V, key K) bool {
	_, ok := m[key]
	return ok
}

// scatter returns positions in and just around a land's box.
func scatter(l *Land, n int) (positions []geo.LonLat) {
	random := rand.New(rand.NewPCG(1, 1))
	lo, hi, _ := ot.Geometry(l.region.Polygons()).Envelope().MinMaxXYs()
	for len(positions) < n {
		p := ot.At(lo.X+random.Float64()*(hi.X-lo.X), lo.Y+random.Float64()*(hi.Y-lo.Y))
		if _, metres := l.region.Nearest(p); metres < 250 {
			positions = append(positions, p)
		}
	}
	return positions
}

func TestSharedRegions(t *testing.T) {
	for _, name := range []string{"chicago", "disc-us0", "leuven", "liechtenstein", "nyc", "rio"} {
		t.Run(name, func(t *testing.T) {
			l := newLand(t, ot.Case(t, name)...)
			customers := scatter(l, 400)
			j := polarGrid(l, customers[0], 20_000, 10, 60, customers)
			checkTiling(t, l, j, j.cut(t, l))
		})
	}
}

func TestScribbledLandAndBorders(t *testing.T) {
	for seed := range uint64(300) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 2))
			size := []float64{1e-6, 1e-5, 1e-3, 0.1}[seed%4]
			corner := []geo.LonLat{ot.At(-43.2, -22.9), ot.At(180-size/2, -17), ot.At(15, 78)}[seed%3]
			scribble := func() geo.Line { return ot.Scribble(random, corner, size, 5+random.IntN(9)) }
			l := newLand(t, geo.Polygon{geo.Ring(scribble()), geo.Ring(scribble())}, geo.Polygon{geo.Ring(scribble())})
			j := job{borders: []geo.Line{scribble(), scribble(), scribble()}}
			if seed%5 < 2 {
				j.reach = geo.MultiPolygon{{geo.Ring(scribble())}, {geo.Ring(scribble())}}
			}
			for len(j.sites) < 8 {
				p := ot.At(math.Remainder(corner.Lon+size*random.Float64(), 360), corner.Lat+size*random.Float64())
				if _, near := l.coast.Nearest(p, 0.0005); !near && l.region.Contains(p) && clearOf(j, p) {
					j.sites = append(j.sites, Site{p, int32(j.owners)})
					j.owners++
				}
			}
			for {
				tiling, err := l.Cut(j.borders, j.reach, j.sites, j.owners)
				if conflict, ok := errors.AsType[*ConflictError](err); ok {
					j.sites[conflict.Indexes[1]].Owner = conflict.Sites[0].Owner
					continue
				}
				if err != nil {
					t.Fatal(err)
				}
				checkTiling(t, l, j, tiling)
				return
			}
		})
	}
}

// clearOf reports whether p keeps 0.5 mm from a job's lines.
func clearOf(j job, p geo.LonLat) bool {
	b := new(overlay.Builder)
	overlay.AddLines(b, j.borders)
	overlay.AddArea(b, 0, j.reach)
	_, near := b.Build().Nearest(p, 0.0005)
	return !near
}

// expectOwners fails unless each position is in the district given for it, with
// the number of districts standing for out of reach.
func expectOwners(t *testing.T, tiling Tiling, want map[geo.LonLat]int) {
	t.Helper()
	areas := append(slices.Clone(tiling.Districts), tiling.OutOfReach)
	for p, k := range want {
		if !ot.Covers(areas[k], p) {
			t.Errorf("%v is not in area %d", p, k)
		}
	}
}

// +---+---+---+ +-+
// | 0 |       | | |  The empty face has more border with 1.
// +---+       | +-+  The island is nearer to 1, and a border runs over it.
// | 1 |       |      The east is out of reach.
// |   |       |
// +---+---+---+
func TestEmptyLand(t *testing.T) {
	l := newLand(t, geo.Polygon{ot.Box(0, 0, 3, 3)}, geo.Polygon{ot.Box(0, -2, 3, -1)})
	j := job{
		borders: []geo.Line{ot.Line(1, -5, 1, 5), ot.Line(-1, 2, 1.2, 2)},
		reach:   geo.MultiPolygon{{ot.Box(-1, -9, 1.5, 9)}, {ot.Box(0.5, -9, 2, 9)}},
		sites:   []Site{{ot.At(0.5, 2.5), 0}, {ot.At(0.5, 1), 1}},
		owners:  3,
	}
	tiling := j.cut(t, l)
	checkTiling(t, l, j, tiling)
	expectOwners(t, tiling, map[geo.LonLat]int{
		ot.At(1.7, 2.9): 1, ot.At(0.5, -1.5): 1, ot.At(1.7, -1.5): 1, ot.At(2.5, 1): 3, ot.At(2.5, -1.5): 3,
	})
	if want := [][]int32{{1}, {0}, nil}; !reflect.DeepEqual(tiling.Neighbours, want) {
		t.Errorf("got the neighbours %v, want %v", tiling.Neighbours, want)
	}
}

func TestDistrictsGrowAtOnePace(t *testing.T) {
	l := newLand(t, geo.Polygon{ot.Box(0, 0, 10, 1)})
	j := job{sites: []Site{{ot.At(0.5, 0.5), 0}, {ot.At(9.5, 0.5), 1}}, owners: 2}
	for x := range 10 {
		j.borders = append(j.borders, ot.Line(float64(x), -1, float64(x), 2))
	}
	expectOwners(t, j.cut(t, l), map[geo.LonLat]int{ot.At(4.5, 0.5): 0, ot.At(5.5, 0.5): 1})
}

func TestNoDistrictHangsOnANeck(t *testing.T) {
	// The east face touches 0 along a hundredth of its side, and otherwise only
	// the empty middle face, which goes to 1.
	l := newLand(t, geo.Polygon{ot.Box(0, 0, 3, 1)})
	j := job{
		borders: []geo.Line{ot.Line(1, 0, 1, 1), ot.Line(2, 0, 2, 1), ot.Line(1.9, 0, 2, 0.01)},
		sites:   []Site{{ot.At(1.99, 0.001), 0}, {ot.At(0.5, 0.5), 1}},
		owners:  2,
	}
	expectOwners(t, j.cut(t, l), map[geo.LonLat]int{ot.At(1.5, 0.5): 1, ot.At(2.5, 0.5): 1})
}

func TestAcrossTheAntimeridian(t *testing.T) {
	l := newLand(t, geo.Polygon{ot.Box(179, 0, -179, 2)})
	j := job{
		borders: []geo.Line{ot.Line(178, 1, -178, 1)},
		sites:   []Site{{ot.At(179.5, 0.5), 0}, {ot.At(179.5, 1.5), 1}, {ot.At(-179.5, 1.5), 2}},
		owners:  3,
	}
	if _, err := l.Cut(nil, nil, j.sites[:2], 2); !hasType[*ConflictError](err) {
		t.Errorf("two owners share a face, but got %v", err)
	}
	tiling := j.cut(t, l)
	checkTiling(t, l, j, tiling)
	if want := [][]int32{{1, 2}, {0, 2}, {0, 1}}; !reflect.DeepEqual(tiling.Neighbours, want) {
		t.Errorf("got the neighbours %v, want %v", tiling.Neighbours, want)
	}
}

func hasType[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

func TestCutErrors(t *testing.T) {
	l := newLand(t, geo.Polygon{ot.Box(0, 0, 1, 1)})
	for want, sites := range map[string][]Site{
		"there is land within reach but no district to give it to": nil,
		"site 0 belongs to district 1 of 1":                        {{ot.At(0.5, 0.5), 1}},
		"site 0 at 2.000000, 0.500000 is not in the region":        {{ot.At(2, 0.5), 0}},
	} {
		if _, err := l.Cut(nil, nil, sites, 1); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func benchmarkJob(b *testing.B, rings, wedges, customers int) (*Land, job) {
	l := newLand(b, ot.Case(b, "nyc")...)
	return l, polarGrid(l, ot.At(-73.8772, 40.8096), 40_000, rings, wedges, scatter(l, customers))
}

func BenchmarkCut(b *testing.B) {
	for _, c := range []struct{ rings, wedges, customers int }{{25, 60, 10_000}, {190, 500, 1_000_000}} {
		b.Run(fmt.Sprint(c.customers), func(b *testing.B) {
			l, j := benchmarkJob(b, c.rings, c.wedges, c.customers)
			for b.Loop() {
				j.cut(b, l)
			}
			b.ReportMetric(float64(j.owners), "districts")
		})
	}
}
