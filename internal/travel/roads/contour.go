package roads

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
)

// clearance is the share of an edge that a contour keeps from either end, so
// that no spot is left on it, and rounding cannot move it across one.
const clearance = 0.05

// Within returns the land whose nearest usable road is within a time of the
// nearest depot, up to twice the snapping limit from that road, or 1 km if that
// is more. It is valid, and cut at the antimeridian.
//
// It holds exactly those spots within the limit that are within the time.
// Between them it is smoothed over a two-hundredth of the network's width, or
// 90 m if that is more. The land of a longer time holds that of a shorter.
func (t *Travel) Within(seconds float64) geo.MultiPolygon {
	rings := t.terrain().contour(seconds)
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

// contour returns the rings that part the samples within a time from the rest.
// Each triangle has at most one piece of them, so they never cross.
func (g *terrain) contour(seconds float64) (rings []geo.Ring) {
	inside := func(e int32) bool { s := g.samples[g.Origin[e]]; return s.seconds <= seconds && s.remote <= 1 }
	leaves := func(e int32) bool { return inside(e) && !inside(delaunay.Next(e)) }
	crossed := make([]bool, len(g.Origin))
	for first := range int32(len(g.Origin)) {
		if crossed[first] || !leaves(first) {
			continue
		}
		var ring geo.Ring
		for e := first; !crossed[e]; {
			crossed[e] = true
			ring = append(ring, g.crossing(g.Origin[e], g.Origin[delaunay.Next(e)], seconds))
			if e = delaunay.Next(g.Twin[e]); !leaves(e) {
				e = delaunay.Next(e)
			}
		}
		rings = append(rings, append(ring, ring[0]))
	}
	return rings
}

// crossing returns where a contour cuts the edge from a point inside it to one outside.
func (g *terrain) crossing(in, out int32, seconds float64) geo.LonLat {
	a, b, share := g.samples[in], g.samples[out], 1.0
	if b.seconds > seconds && !math.IsInf(b.seconds, 1) {
		share = (seconds - a.seconds) / (b.seconds - a.seconds)
	}
	if b.remote > 1 {
		share = min(share, (1-a.remote)/(b.remote-a.remote))
	}
	share = min(max(share, clearance), 1-clearance)
	p, q := g.Points[in], g.Points[out]
	return g.lonLat(geo.XY{X: p.X + share*(q.X-p.X), Y: p.Y + share*(q.Y-p.Y)})
}
