package travel

import (
	"iter"
	"math"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
)

// straightLines travels along geodesics, lengthened by a detour.
type straightLines struct {
	places
	pace Pace
}

func (t *straightLines) Obstacle(int32) string                     { return "" }
func (t *straightLines) Approach(int32) Approach                   { return Approach{} }
func (t *straightLines) Legs() Legs                                { return Legs{} }
func (t *straightLines) Pace() Pace                                { return t.pace }
func (t *straightLines) Circuity([]int32, []geo.XY) (_, _ float64) { return 1, 1 }
func (t *straightLines) Contours(time.Duration) []time.Duration    { return nil }

func (t *straightLines) Back(_ int32, _ Depot, out float64) float64 { return out }

func (t *straightLines) length(from, to int32) geo.Metres {
	return geo.Distance(t.positions[from], t.positions[to]) * geo.Metres(t.pace.Detour)
}

func (t *straightLines) Seconds(from, to int32) float64 {
	return float64(t.length(from, to)) / float64(t.pace.Speed)
}

func (t *straightLines) Drive(from, to int32, path geo.Line) (float64, geo.Metres, geo.Line) {
	length := t.length(from, to)
	return float64(length) / float64(t.pace.Speed), length, append(path, t.positions[to])
}

func (t *straightLines) LeastSeconds(apart geo.Metres) float64 {
	return float64(apart) * t.pace.SecondsPerMetre()
}

func (t *straightLines) Polar(_ Depot, _ []int32, onMap []sector.Point, _ float64) []sector.Point {
	return onMap
}

// circleSides puts the corners of a circle 0.001% outside it.
const circleSides = 720

func (t *straightLines) Within(seconds float64) (area geo.MultiPolygon) {
	// The sides touch the true circle, so that all of that is inside.
	radius := seconds * float64(t.pace.Speed) / t.pace.Detour / math.Cos(math.Pi/circleSides)
	for _, d := range t.depots {
		plane := geo.NewPlane(d.At)
		ring := make(geo.Ring, circleSides+1)
		for i := range ring {
			sin, cos := math.Sincos(2 * math.Pi * float64(i%circleSides) / circleSides)
			ring[i] = plane.LonLat(geo.XY{X: radius * cos, Y: radius * sin})
		}
		area = append(area, geo.Polygon{ring})
	}
	return area
}

func (t *straightLines) Reach(seconds float64, in *geo.Region, served iter.Seq2[float64, geo.Metres]) geo.MultiPolygon {
	for out, outside := range served {
		// The anchor of a location outside the region is under a metre past the coast.
		seconds = max(seconds, out+t.LeastSeconds(outside+1))
	}
	radius := seconds / t.pace.SecondsPerMetre()
	for _, d := range t.depots {
		if 1.01*FarthestLand(in, d) < radius {
			return nil
		}
	}
	return t.Within(seconds)
}

// FarthestLand is about the metres from a depot to the far end of the region. The
// corners of each polygon's box stand for it, being quicker to project than a coast.
func FarthestLand(region *geo.Region, d Depot) (metres float64) {
	plane := geo.NewPlane(d.At)
	for _, polygon := range region.Polygons() {
		for _, corner := range polygon[0].Orb().Bound().ToRing() {
			at := plane.XY(geo.FromPoint(corner))
			metres = max(metres, math.Hypot(at.X, at.Y))
		}
	}
	return metres
}
