package mesh

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
)

// mustFit draws without the fallbacks of Fit, which would hide a fault.
func mustFit(t testing.TB, m *Mesh, owner []int32, owners int, reach geo.MultiPolygon) tiling.Tiling {
	t.Helper()
	got, err := m.fit(m.coastlineOf(reach), owner, owners, reach)
	audit(t, m, owner, got, err)
	return got
}

const seeds = 10

func TestFitOnRandomLand(t *testing.T) {
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r, w := rand.New(rand.NewPCG(uint64(seed), 2)), places[seed%len(places)]
			m := w.mesh(t, w.archipelago(r), towns(1200, r))
			owner, owners := growOwners(m, []int{4, 30, 200}[seed%3], r)
			moveSites(m, owner, len(owner)/10, r)
			got := statsOf(m, mustFit(t, m, owner, owners, nil))

			cells, err := m.land.Cut(m.lines(m.voronoi(owner)), nil, m.sites(owner), owners)
			audit(t, m, owner, cells, err)
			raw := statsOf(m, cells)
			if 10*len(got.segments) > 7*len(raw.segments) || got.metres > raw.metres || got.spikes > len(got.segments)/200 {
				t.Errorf("got %d segments of %.0f m with %d spikes, want fewer and shorter than the Voronoi %d of %.0f m",
					len(got.segments)/2, got.metres, got.spikes, len(raw.segments)/2, raw.metres)
			}
		})
	}
}

// awkward are sites on a square of side 2 km.
func awkward() map[string][]point {
	sites := map[string][]point{
		"one":     {{0, 0}},
		"two":     {{0, 0}, {0.002, 0}},
		"corners": {{-1000, -1000}, {1000, -1000}, {1000, 1000}, {-1000, 1000}, {1100, 0}},
	}
	for k := range 49 {
		x, y := float64(k%7-3), float64(k/7-3)
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / 49)
		sites["grid"] = append(sites["grid"], point{200 * x, 200 * y})
		sites["millimetres"] = append(sites["millimetres"], point{0.003 * x, 0.003 * y})
		sites["level line"] = append(sites["level line"], point{float64(k), 0})
		sites["slanting line"] = append(sites["slanting line"], point{3 * float64(k), 7 * float64(k)})
		sites["circle"] = append(sites["circle"], point{500 * cos, 500 * sin})
	}
	return sites
}

func TestAwkwardSitesWithScatteredOwners(t *testing.T) {
	for name, points := range awkward() {
		for k, w := range append(places, worldAt(0, 0), worldAt(180, 0)) {
			t.Run(fmt.Sprint(name, k), func(t *testing.T) {
				r := rand.New(rand.NewPCG(uint64(k), 3))
				m := w.mesh(t, []geo.Polygon{{w.rectangle(-1000, -1000, 1000, 1000)}}, points)
				owner, owners := make([]int32, len(points)), 2+k*k
				var before tiling.Tiling
				for range 2 {
					for i := range owner {
						owner[i] = r.Int32N(int32(owners))
					}
					mustRefit(t, m, before.Districts, owner, owners, nil)
					before = mustFit(t, m, owner, owners, nil)
				}
			})
		}
	}
}

// Two staggered rows have a zigzag Voronoi border.
//
//	a   a   a   a
//	  b   b   b   b
func TestRowsAreSeparatedByOneSegmentDownTheMiddle(t *testing.T) {
	w := places[0]
	var points []point
	var owner []int32
	for k := range int32(40) {
		points = append(points, point{float64(k-20) * 45, float64(k%2*100 - 50)})
		owner = append(owner, k%2)
	}
	m := w.mesh(t, []geo.Polygon{{w.rectangle(-1000, -500, 1000, 500)}}, points)
	got := statsOf(m, mustFit(t, m, owner, 2, nil))
	for s := range got.segments {
		if len(got.segments) != 2 || math.Abs(s.a.Y) > 25 {
			t.Fatalf("got the border %v, want one segment within 25 m of the middle", got.segments)
		}
	}
}

// The Voronoi cells of a row of villages run out as strips across the empty land.
func TestStripsIntoEmptyCountryAreClosed(t *testing.T) {
	w := places[0]
	m := w.mesh(t, []geo.Polygon{{w.rectangle(-6000, -500, 6000, 5000)}}, []point{
		{-300, 0}, {-100, 0}, {100, 0}, {300, 0},
		{-200, -200}, {0, -200}, {200, -200},
	})
	const strip = 5000
	if got := statsOf(m, mustFit(t, m, []int32{0, 1, 2, 3, 4, 4, 4}, 5, nil)); got.metres > 2*strip {
		t.Errorf("the borders are %.0f m long, want at most %d", got.metres, 2*strip)
	}
}

func TestFitWithinReach(t *testing.T) {
	r, w := rand.New(rand.NewPCG(1, 4)), places[0]
	reach, land := geo.MultiPolygon{{w.blob(point{}, 5000, 0, r)}}, w.archipelago(r)
	var near []point
	for _, p := range towns(1000, r) {
		if p.length() < 4700 {
			near = append(near, p)
		}
	}
	m := w.mesh(t, land, near)
	owner, owners := growOwners(m, 20, r)
	got := mustFit(t, m, owner, owners, reach)
	if len(got.OutOfReach) == 0 {
		t.Error("no land is out of reach")
	}
	if again := mustRefit(t, m, got.Districts, owner, owners, reach); !reflect.DeepEqual(again, got) {
		t.Error("refitting changed the tiling")
	}

	m = w.mesh(t, land, towns(1000, r)) // some are beyond it
	owner, owners = growOwners(m, 20, r)
	got, err := m.Fit(owner, owners, reach)
	audit(t, m, owner, got, err)
}

func TestFitRepeatsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var got [2]tiling.Tiling
	for k := range got {
		runtime.GOMAXPROCS(1 + 3*k)
		r, w := rand.New(rand.NewPCG(1, 5)), places[0]
		m := w.mesh(t, w.archipelago(r), towns(2000, r))
		owner, owners := growOwners(m, 30, r)
		got[k] = mustFit(t, m, owner, owners, nil)
	}
	if !reflect.DeepEqual(got[0], got[1]) {
		t.Error("the tilings differ")
	}
}

func BenchmarkMillion(b *testing.B) {
	r, w := rand.New(rand.NewPCG(1, 6)), places[0]
	m := w.mesh(b, []geo.Polygon{{w.blob(point{}, 30000, 0.3, r)}}, towns(1e6, r))
	b.Run("New", func(b *testing.B) {
		for b.Loop() {
			New(m.land, geo.NewPlane(w.centre), m.anchors)
		}
	})
	for _, size := range []int{4, 33, 2000} {
		b.Run(fmt.Sprint("Fit/", size), func(b *testing.B) {
			owner, owners := growOwners(m, size, r)
			for b.Loop() {
				if _, err := m.Fit(owner, owners, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// The middle rows lie between the two groups of district 0. A corridor may pass
// between two districts there, but not through one.
//
//	0 0 0 0
//	1 1 k k
//	1 1 k k
//	0 0 0 0
func TestCorridorToDetachedGroup(t *testing.T) {
	w := places[0]
	var points []point
	for n := range 16 {
		points = append(points, point{float64(n%4*200 - 300 + n/4*3), float64(n/4*100 - 150)})
	}
	points[1].X, points[13].X = 0, 0
	m := w.mesh(t, []geo.Polygon{{w.rectangle(-350, -200, 350, 200)}}, points)
	for k, pieces := range map[int32]int{1: 2, 2: 1} {
		owner := []int32{0, 0, 0, 0, 1, 1, k, k, 1, 1, k, k, 0, 0, 0, 0}
		got := mustFit(t, m, owner, 3, nil)
		if len(got.Districts[0]) != pieces {
			t.Errorf("beside district %d, district 0 has %d pieces, want %d", k, len(got.Districts[0]), pieces)
		}
		for s := range statsOf(m, got).segments {
			if pieces == 1 && s.distance2(point{}) < 15*15 {
				t.Errorf("the border %v pinches the corridor", s)
			}
		}
	}
}

func TestFitWithManyDetachedSites(t *testing.T) {
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r, w := rand.New(rand.NewPCG(uint64(seed), 10)), places[seed%3]
			m := w.mesh(t, w.archipelago(r), towns(500, r))
			owner, owners := growOwners(m, 15, r)
			var got tiling.Tiling
			for range 2 {
				for range 15 {
					i := r.Int32N(int32(len(owner)))
					for j, hops := i, 0; hops < 3; hops++ {
						j = m.Links(j)[r.IntN(len(m.Links(j)))].To
						owner[m.original(i)] = owner[j]
					}
				}
				for i := range owner {
					owner[i] = owner[m.original(int32(i))]
				}
				got = mustRefit(t, m, got.Districts, owner, owners, nil)
			}
			mustFit(t, m, owner, owners, nil)
		})
	}
}
