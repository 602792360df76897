package roads

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
)

// clearance is the share of an edge that a contour keeps from either end, so
// that no stop is left on it, and rounding cannot move it across one.
const clearance = 0.05

// Within returns the land whose nearest usable road is within a time of the
// nearest depot, up to twice the snapping limit from that road, or 1 km if that
// is more. It is valid, and cut at the antimeridian.
//
// It holds exactly those stops within the limit that are within the time.
// Between them it is smoothed over a two-hundredth of the network's width, or
// 90 m if that is more. The land of a longer time holds that of a shorter.
func (t *Travel) Within(seconds float64) geo.MultiPolygon {
	rings := t.surface().contour(seconds)
	if len(rings) == 0 {
		return nil
	}
	// The even-odd rule sorts the rings into outlines and holes.
	land, err := geo.NewRegion([]geo.Polygon{rings})
	if err != nil {
		return nil // they enclose less than a coordinate can tell
	}
	return land.Polygons()
}

// contour returns the rings that separate the samples within a time from the rest.
// Each triangle has at most one piece of them, so they never cross.
func (s *surface) contour(seconds float64) (rings []geo.Ring) {
	inside := func(e int32) bool {
		origin := s.samples[s.Origin[e]]
		return origin.seconds <= seconds && origin.remoteness <= 1
	}
	leaves := func(e int32) bool { return inside(e) && !inside(delaunay.Next(e)) }
	crossed := make([]bool, len(s.Origin))
	for first := range int32(len(s.Origin)) {
		if crossed[first] || !leaves(first) {
			continue
		}
		var ring geo.Ring
		for e := first; !crossed[e]; {
			crossed[e] = true
			ring = append(ring, s.crossing(s.Origin[e], s.Origin[delaunay.Next(e)], seconds))
			// The contour leaves the next triangle by one of its two other edges.
			e = delaunay.Next(s.Twin[e])
			if !leaves(e) {
				e = delaunay.Next(e)
			}
		}
		rings = append(rings, append(ring, ring[0]))
	}
	return rings
}

// crossing returns where a contour cuts the edge from a point inside it to one outside.
func (s *surface) crossing(in, out int32, seconds float64) geo.LonLat {
	a, b := s.samples[in], s.samples[out]
	share := 1.0
	if b.seconds > seconds && !math.IsInf(b.seconds, 1) {
		share = (seconds - a.seconds) / (b.seconds - a.seconds)
	}
	if b.remoteness > 1 {
		share = min(share, (1-a.remoteness)/(b.remoteness-a.remoteness))
	}
	share = min(max(share, clearance), 1-clearance)
	p, q := s.Points[in], s.Points[out]
	return s.lonLat(geo.XY{X: p.X + share*(q.X-p.X), Y: p.Y + share*(q.Y-p.Y)})
}
