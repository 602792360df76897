package invent

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

// The samples are drawn in units east and north of their centres. Rings do not repeat their first point.
type (
	point = orb.Point
	ring  = orb.Ring
)

// area is a named polygon.
type area struct {
	name string
	orb.Polygon
}

// step returns the point at a distance and an angle from p.
func step(p point, length, angle float64) point {
	return point{p.X() + length*math.Cos(angle), p.Y() + length*math.Sin(angle)}
}

// lonLat is good to 10 cm, and coarse enough to hide how machines differ in rounding.
func lonLat(at geo.LonLat) string { return fmt.Sprintf("%.6f,%.6f", at.Lon, at.Lat) }

// kilometresFrom returns what writes the position of a point that is in kilometres.
func kilometresFrom(centre geo.LonLat) func(point) string {
	plane := geo.NewPlane(centre)
	return func(p point) string { return lonLat(plane.LonLat(geo.XY{X: 1000 * p.X(), Y: 1000 * p.Y()})) }
}

// geoJSON writes one ring on each line.
func geoJSON(position func(point) string, areas ...area) []byte {
	const (
		collection = `{"type":"FeatureCollection","name":"region","features":[` + "\n%s\n]}\n"
		feature    = `{"type":"Feature","properties":{"name":%q},"geometry":{"type":"Polygon","coordinates":[` + "\n%s\n]}}"
	)
	var features [][]byte
	for _, a := range areas {
		var rings [][]byte
		for _, r := range a.Polygon {
			line := []byte("[")
			for _, p := range r {
				line = fmt.Appendf(line, "[%s],", position(p))
			}
			rings = append(rings, fmt.Appendf(line, "[%s]]", position(r[0])))
		}
		features = append(features, fmt.Appendf(nil, feature, a.name, bytes.Join(rings, []byte(",\n"))))
	}
	return fmt.Appendf(nil, collection, bytes.Join(features, []byte(",\n")))
}

// roughen turns a sketched line into a shore by moving midpoints at random.
// It leaves out the last point, where the next line starts.
func roughen(rng *rand.Rand, sketch []point) (shore ring) {
	// Edges end up shorter than detail km. More roughness makes a shore cross itself.
	const detail, roughness = 0.14, 0.4
	var split func(a, b point)
	split = func(a, b point) {
		dx, dy := b.X()-a.X(), b.Y()-a.Y()
		if math.Hypot(dx, dy) < detail {
			shore = append(shore, a)
			return
		}
		aside := roughness * (rng.Float64() - 0.5)
		middle := point{a.X() + dx/2 - aside*dy, a.Y() + dy/2 + aside*dx}
		split(a, middle)
		split(middle, b)
	}
	for i, b := range sketch[1:] {
		split(sketch[i], b)
	}
	return shore
}
