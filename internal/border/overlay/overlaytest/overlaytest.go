// Package overlaytest gives tests shapes to work on, and judges areas with
// code that shares nothing with package overlay.
package overlaytest

import (
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/peterstace/simplefeatures/geom"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

// At returns a position.
func At(lon, lat float64) geo.LonLat { return geo.LonLat{Lon: lon, Lat: lat} }

// Line returns the line through longitudes and latitudes given in turn.
func Line(coordinates ...float64) (line geo.Line) {
	for i := 0; i < len(coordinates); i += 2 {
		line = append(line, At(coordinates[i], coordinates[i+1]))
	}
	return line
}

// Ring is Line, closed.
func Ring(coordinates ...float64) geo.Ring {
	line := Line(coordinates...)
	return geo.Ring(append(line, line[0]))
}

// Box returns a rectangle.
func Box(west, south, east, north float64) geo.Ring {
	return Ring(west, south, east, south, east, north, west, north)
}

// Scribble returns n random positions within size degrees east and north of a
// corner. Many are on a coarse lattice, on a diagonal, or a few steps of the
// grid from those, so that lines through them overlap and nearly touch.
func Scribble(random *rand.Rand, corner geo.LonLat, size float64, n int) (line geo.Line) {
	for range n {
		x, y := random.Float64(), random.Float64()
		switch random.IntN(4) {
		case 0:
			y = x
		case 1, 2:
			x, y = math.Round(4*x)/4, math.Round(4*y)/4
		}
		blur := 3e-9 * float64(random.IntN(2))
		lon := corner.Lon + x*size + blur*random.Float64()
		line = append(line, At(math.Remainder(lon, 360), corner.Lat+y*size+blur*random.Float64()))
	}
	return line
}

// Geometry converts an area without validating it.
func Geometry(area geo.MultiPolygon) geom.MultiPolygon {
	var polygons []geom.Polygon
	for _, polygon := range area {
		var rings []geom.LineString
		for _, ring := range polygon {
			var xy []float64
			for _, p := range ring {
				xy = append(xy, p.Lon, p.Lat)
			}
			rings = append(rings, geom.NewLineString(geom.NewSequence(xy, geom.DimXY)))
		}
		polygons = append(polygons, geom.NewPolygon(rings))
	}
	return geom.NewMultiPolygon(polygons)
}

// Valid fails the test unless the area is valid, wound as RFC 7946 asks, and
// unchanged by being written with nine decimals.
func Valid(t testing.TB, area geo.MultiPolygon) {
	t.Helper()
	// Whole numbers of grid steps from a near origin keep float predicates exact.
	var steps geo.MultiPolygon
	for _, polygon := range area {
		steps = append(steps, nil)
		for i, ring := range polygon {
			var moved geo.Ring
			for _, p := range ring {
				if !p.Valid() || p != At(written(p.Lon), written(p.Lat)) {
					t.Fatalf("%v is not a position with nine decimals", p)
				}
				origin := area[0][0][0]
				moved = append(moved, At(math.Round((p.Lon-origin.Lon)*1e9), math.Round((p.Lat-origin.Lat)*1e9)))
			}
			if (moved.Orb().Orientation() == orb.CCW) != (i == 0) {
				t.Fatalf("ring %d is wound the wrong way: %v", i, ring)
			}
			steps[len(steps)-1] = append(steps[len(steps)-1], moved)
		}
	}
	if err := Geometry(steps).Validate(); err != nil {
		t.Fatalf("invalid: %v in %.2000s", err, Geometry(area).AsText())
	}
}

func written(degrees float64) float64 {
	read, _ := strconv.ParseFloat(strconv.FormatFloat(degrees, 'f', 9, 64), 64)
	return read
}

// Covers reports whether any polygon's rings enclose p an odd number of times.
func Covers(area geo.MultiPolygon, p geo.LonLat) bool {
	for _, polygon := range area {
		odd := false
		for _, ring := range polygon {
			for i, a := range ring {
				b := ring[(i+1)%len(ring)]
				// A ray to the north does not mind the antimeridian.
				from, width := math.Remainder(a.Lon-p.Lon, 360), math.Remainder(b.Lon-a.Lon, 360)
				if (from > 0) != (from+width > 0) && a.Lat-from/width*(b.Lat-a.Lat) > p.Lat {
					odd = !odd
				}
			}
		}
		if odd {
			return true
		}
	}
	return false
}

// Case returns the polygons of a shared case's region, as its file has them.
func Case(t testing.TB, name string) (polygons []geo.Polygon) {
	t.Helper()
	data, err := os.ReadFile(testenv.Data(t, "cases/"+name+"/region.geojson"))
	if err != nil {
		t.Fatal(err)
	}
	file, err := geojson.UnmarshalFeatureCollection(data)
	if err != nil { // it may be a bare geometry
		bare, err := geojson.UnmarshalGeometry(data)
		if err != nil {
			t.Fatal(err)
		}
		file = geojson.NewFeatureCollection().Append(geojson.NewFeature(bare.Geometry()))
	}
	for _, feature := range file.Features {
		switch shape := feature.Geometry.(type) {
		case orb.Polygon:
			polygons = append(polygons, geo.FromMultiPolygon(orb.MultiPolygon{shape})...)
		case orb.MultiPolygon:
			polygons = append(polygons, geo.FromMultiPolygon(shape)...)
		}
	}
	return polygons
}
