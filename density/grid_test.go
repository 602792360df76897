package density

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
)

// site places kilometres east and north of a centre.
type site struct{ geo.Plane }

var plains = siteAt(-100, 40)

func siteAt(lon, lat float64) site { return site{geo.NewPlane(geo.LonLat{Lon: lon, Lat: lat})} }

func (s site) at(x, y float64) geo.LonLat { return s.LonLat(geo.XY{X: 1000 * x, Y: 1000 * y}) }

func (s site) circle(radius float64, corners int) (ring geo.Ring) {
	for i := range corners + 1 {
		y, x := math.Sincos(2 * math.Pi * float64(i%corners) / float64(corners))
		ring = append(ring, s.at(radius*x, radius*y))
	}
	return ring
}

// scatter returns n points, uniform between two radii.
func (s site) scatter(seed uint64, n int, inner, outer float64) (points []geo.LonLat) {
	rng := rand.New(rand.NewPCG(seed, 1))
	for range n {
		r := math.Sqrt(inner*inner + rng.Float64()*(outer*outer-inner*inner))
		y, x := math.Sincos(2 * math.Pi * rng.Float64())
		points = append(points, s.at(r*x, r*y))
	}
	return points
}

func box(west, south, east, north float64) geo.Polygon {
	sw := geo.LonLat{Lon: west, Lat: south}
	return geo.Polygon{{sw, {Lon: east, Lat: south}, {Lon: east, Lat: north}, {Lon: west, Lat: north}, sw}}
}

func region(t testing.TB, polygons ...geo.Polygon) *geo.Region {
	t.Helper()
	r, err := geo.NewRegion(polygons)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func grid(t testing.TB, points []geo.LonLat, r *geo.Region, cell geo.Metres) *Grid {
	t.Helper()
	g, err := New(points, r, cell)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// meanOver averages the density over some points.
func meanOver(g *Grid, points []geo.LonLat) (mean float64) {
	for _, p := range points {
		mean += float64(g.At(p)) / float64(len(points))
	}
	return mean
}

func within(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= share) {
		t.Errorf("%s is %.6g, want %.6g ± %g%%", what, got, want, 100*share)
	}
}

func TestAwkwardInputsKeepEveryPromise(t *testing.T) {
	disc, arctic, fiji := region(t, geo.Polygon{plains.circle(13, 90)}), siteAt(15.6, 78.2), siteAt(180, -17)
	var line []geo.LonLat
	for i := range 3000 {
		line = append(line, plains.at(float64(i)/300-5, 0))
	}
	spot := slices.Repeat([]geo.LonLat{plains.at(1, 1)}, 20_000)
	lake := geo.Polygon{plains.circle(13, 90), plains.circle(6, 50)}
	polarCap := []geo.Polygon{box(-180, 89.5, 0, 90), box(0, 89.5, 180, 90)}
	west, east := box(179.9, -17.1, 180, -16.9), box(-180, -17.1, -179.9, -16.9)
	for name, c := range map[string]struct {
		points []geo.LonLat
		region *geo.Region
		cell   geo.Metres // a size to set
	}{
		"one point":        {spot[:1], disc, 700},
		"one spot":         {spot, disc, 700},
		"a crowded spot":   {append(plains.scatter(1, 500, 0, 13), spot...), disc, 700},
		"a line":           {line, disc, 700},
		"all outside":      {plains.scatter(1, 300, 14, 500), disc, 700},
		"one cell":         {line, disc, 1e9},
		"a lake":           {plains.scatter(1, 900, 0, 13), region(t, lake), 700},
		"a yard":           {plains.scatter(1, 300, 0, 0.02), region(t, geo.Polygon{plains.circle(0.02, 9)}), 1},
		"78° N":            {arctic.scatter(1, 900, 0, 13), region(t, geo.Polygon{arctic.circle(13, 90)}), 700},
		"the pole":         {siteAt(0, 90).scatter(1, 900, 0, 50), region(t, polarCap...), 5000},
		"the antimeridian": {fiji.scatter(1, 900, 0, 9), region(t, west, east), 700},
		"west of it":       {fiji.scatter(1, 900, 0, 9), region(t, west), 700},
		"east of it":       {fiji.scatter(1, 900, 0, 9), region(t, east), 700},
		"a continent":      {plains.scatter(1, 3000, 0, 5), region(t, box(-125, 25, -70, 60)), 100_000},
		"specks far apart": {line, region(t, box(-100, 40, -99.999, 40.001), box(20, -30, 20.001, -29.999)), 10},
	} {
		t.Run(name, func(t *testing.T) {
			for _, cell := range []geo.Metres{0, c.cell} {
				g := grid(t, c.points, c.region, cell)
				checkPromises(t, g, c.points, c.region)
				backward := slices.Clone(c.points)
				slices.Reverse(backward)
				if !reflect.DeepEqual(g, grid(t, backward, c.region, cell)) {
					t.Error("the order of the points matters")
				}
			}
		})
	}
}

func checkPromises(t *testing.T, g *Grid, points []geo.LonLat, r *geo.Region) {
	t.Helper()
	var land, customers float64
	cells := slices.Collect(g.Cells())
	for _, c := range cells {
		land += float64(c.Land)
		customers += float64(c.Land) * float64(c.Density)
		sw, ne := c.Outline[0][0], c.Outline[0][2]
		if !sw.Valid() || !ne.Valid() || sw.Lon >= ne.Lon || sw.Lat >= ne.Lat ||
			!reflect.DeepEqual(c.Outline, box(sw.Lon, sw.Lat, ne.Lon, ne.Lat)) {
			t.Fatalf("got the outline %v, want an anticlockwise box on Earth", c.Outline)
		}
		if !(c.Density > 0 && c.Land > 0) || g.At(c.Centre) != c.Density {
			t.Fatalf("got %+v, where At gives %g; want land, and equal densities above 0", c, g.At(c.Centre))
		}
	}
	within(t, "the integral", customers, float64(len(points)), 1e-9)
	within(t, "the land", land, float64(r.Polygons().Area()), 1e-4)
	if len(cells) > 10_000 {
		t.Errorf("got %d cells, want at most 10,000", len(cells))
	}
	for _, p := range append([]geo.LonLat{{}, {Lon: 180, Lat: -90}, {Lon: math.NaN()}}, points...) {
		if d := float64(g.At(p)); !(d > 0) || math.IsInf(d, 0) {
			t.Fatalf("at %v the density is %g, want it finite and above 0", p, d)
		}
	}
}

func TestUniformCustomersReadUniformUpToACoastOrALake(t *testing.T) {
	r := region(t, geo.Polygon{plains.circle(13, 360), plains.circle(5, 360)})
	delta := 8000 / float64(r.Polygons().Area())
	for _, cell := range []geo.Metres{0, 100, 1000} {
		g := grid(t, plains.scatter(1, 8000, 5, 13), r, cell)
		for _, radius := range []float64{4.8, 5.01, 9, 12.99, 13.2} {
			within(t, "the mean around a circle", meanOver(g, plains.circle(radius, 200)), delta, 0.08)
		}
		var variance float64
		for c := range g.Cells() {
			variance += math.Pow(float64(c.Density)/delta-1, 2) * float64(c.Land) * delta / 8000
		}
		if math.Sqrt(variance) > 0.15 {
			t.Errorf("with cells of %g m the density varies by %.0f%%, want at most 15%%", cell, 100*math.Sqrt(variance))
		}
	}
}

func TestAStepIsResolved(t *testing.T) {
	// δ is 4 on the disc and 16 within 7 km, so the spacings are 500 m and 250 m.
	points := append(plains.scatter(1, 2124, 0, 13), plains.scatter(2, 1847, 0, 7)...)
	g := grid(t, points, region(t, geo.Polygon{plains.circle(13, 90)}), 0)
	within(t, "δ 1.5 km inside the step", meanOver(g, plains.circle(5.5, 200)), 16, 0.1)
	within(t, "δ 2.5 km outside it", meanOver(g, plains.circle(9.5, 200)), 4, 0.15)
}

func TestTheBandwidthAdaptsOverThreeOrdersOfMagnitude(t *testing.T) {
	points := append(plains.scatter(1, 3142, 0, 1), plains.scatter(2, 2827, 0, 30)...)
	g := grid(t, points, region(t, box(-125, 25, -70, 60)), 0)
	within(t, "δ in the town", meanOver(g, plains.scatter(3, 500, 0, 0.8)), 1001, 0.1)
	within(t, "δ in the country", meanOver(g, plains.scatter(4, 500, 8, 24)), 1, 0.1)
	if d := g.At(plains.at(500, 0)); d > 1e-3 {
		t.Errorf("δ in the empty land is %g, want under 0.001", d)
	}
}

func TestASetSizeGivesSquareCellsOfThatSize(t *testing.T) {
	arctic := siteAt(15.6, 78.2)
	g := grid(t, arctic.scatter(1, 900, 0, 3), region(t, geo.Polygon{arctic.circle(3, 90)}), 250)
	within(t, "CellSize", float64(g.CellSize()), 250, 0)
	for c := range g.Cells() {
		for i, corner := range c.Outline[0][1:] {
			within(t, "a side", float64(geo.Distance(c.Outline[0][i], corner)), 250, 0.005)
		}
	}
}

func TestTheTreeStopsAtItsLimit(t *testing.T) {
	r := region(t, geo.Polygon{plains.circle(13, 90)})
	f := newFrame(boundsOf(r.Polygons()), 40, 100, 0)
	b := builder{frame: &f, occupied: f.occupancyOf(nil), threshold: maxOccupied, cellsLeft: 100}
	if b.build(f.rings(r.Polygons())) || len(b.nodes) > 250 {
		t.Errorf("got %d nodes and %d cells left, want it to give up within 250 nodes", len(b.nodes), b.cellsLeft)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	disc, points := region(t, geo.Polygon{plains.circle(13, 90)}), plains.scatter(1, 9, 0, 13)
	for _, c := range []struct {
		points []geo.LonLat
		region *geo.Region
		cell   geo.Metres
		want   string
	}{
		{nil, disc, 0, "at least one point"},
		{[]geo.LonLat{{Lat: math.NaN()}}, disc, 0, "not on Earth"},
		{points, nil, 0, "region"},
		{points, disc, -1, "cell size"},
		{points, disc, geo.Metres(math.NaN()), "cell size"},
		{points, disc, 10, "limit of 1,000,000 density cells on 530 km²: try 33 m"},
		{points, disc, 1e-300, "limit of 1,000,000"},
	} {
		if _, err := New(c.points, c.region, c.cell); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

// town is n points in clusters of many sizes, on a disc with a long coast.
func town(b *testing.B, n int) ([]geo.LonLat, *geo.Region) {
	rng := rand.New(rand.NewPCG(1, 2))
	var points []geo.LonLat
	for len(points) < n {
		x, y, spread := 40*rng.Float64()-20, 40*rng.Float64()-20, 0.05*math.Pow(100, rng.Float64())
		for range n / 100 {
			points = append(points, plains.at(x+spread*rng.NormFloat64(), y+spread*rng.NormFloat64()))
		}
	}
	return points, region(b, geo.Polygon{plains.circle(30, 68_000)})
}

func BenchmarkNew(b *testing.B) {
	for name, n := range map[string]int{"13,000": 13_000, "1,000,000": 1_000_000} {
		b.Run(name, func(b *testing.B) {
			points, r := town(b, n)
			var g *Grid
			for b.Loop() {
				g = grid(b, points, r, 0)
			}
			b.ReportMetric(float64(len(slices.Collect(g.Cells()))), "cells")
		})
	}
}
