package tiling

import (
	"math"
	"math/cmplx"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// All in metres.
const (
	// coastalStrip is the width of the strip whose customers are moved inward, so
	// that rounding cannot put them in the water.
	coastalStrip = 0.02
	// anchorDepth is how far in they are moved: clear of that strip, yet within
	// the 5 cm by which a stop may miss its district.
	anchorDepth = 0.025
	// A customer in the water goes up to extraDepth further in, and half of that
	// at a distance of halfwayAt, so that those in line with a point of the
	// coast get different anchors.
	extraDepth, halfwayAt = 0.4, 400.0
	// minDepth is about two steps of the grid, below which a move rounds to nothing.
	minDepth = 0.0002
)

// Anchor returns the point that stands for a customer at p in the tiling, and
// how far p is outside the region. The point is p itself if that is more than
// 2 cm inside. Otherwise it is a few centimetres inside: within 4 cm of a p
// that is in the region, and within half a metre of the region's nearest point
// to any other. Land too thin to stand in leaves it on the coast.
func (l *Land) Anchor(p geo.LonLat) (inside geo.LonLat, outside geo.Metres) {
	contained := l.region.Contains(p)
	within := math.Inf(1)
	if contained {
		within = coastalStrip
	}
	foot, ok := l.coast.Nearest(p, within)
	switch {
	case !ok && contained:
		return p, 0
	case !ok: // p is not on Earth
		return p, geo.Metres(math.Inf(1))
	}
	depth := anchorDepth + foot.Metres/4
	if !contained {
		outside = geo.Distance(p, foot.At)
		depth = anchorDepth + extraDepth*foot.Metres/(foot.Metres+halfwayAt)
	}

	// Halve the depth until a point is clear of the coast, or else take the clearest.
	inside, best := foot.At, 0.0
	directions := l.inwardDirections(p, foot)
	for ; depth > minDepth; depth /= 2 {
		for _, direction := range directions {
			q := translate(foot.At, direction*complex(depth, 0))
			if !l.onLand(q) {
				continue
			}
			near, ok := l.coast.Nearest(q, coastalStrip/2)
			if !ok {
				return q, outside
			}
			if near.Metres > best {
				inside, best = q, near.Metres
			}
		}
	}
	return inside, outside
}

// inwardDirections returns unit directions from the foot of p into the land, best first:
// square to the coast, and into the nearer corner.
func (l *Land) inwardDirections(p geo.LonLat, foot overlay.Foot) []complex128 {
	direction := func(e overlay.Edge) complex128 {
		from, to := l.coast.Ends(e)
		d := offset(from, to, foot.At.Lat)
		return d / complex(cmplx.Abs(d), 0)
	}
	e := landward(l.coast, foot.Edge)
	arriving, leaving := e, l.coast.Next(e)
	if (foot.Along < 0.5) == (e == foot.Edge) {
		arriving, leaving = l.coast.Previous(e), e
	}
	// The land fills the angle anticlockwise from the leaving edge.
	half := (math.Pi + cmplx.Phase(direction(arriving)/direction(leaving))) / 2
	bisector := direction(leaving) * cmplx.Rect(1, half)
	if 0 < foot.Along && foot.Along < 1 {
		return []complex128{direction(e) * 1i, bisector}
	}
	if half >= math.Pi/2 || foot.Metres < minDepth {
		return []complex128{bisector}
	}
	// Reflect p through the corner. The fan of points nearest to a sharp corner
	// is wider than the corner, so narrow it to fit.
	turn := cmplx.Phase(offset(p, foot.At, p.Lat)/bisector) * min(1, half/2/(math.Pi/2-half))
	return []complex128{bisector * cmplx.Rect(1, turn), bisector}
}

// offset returns the way from a to b as metres east + i·north, at a latitude.
func offset(a, b geo.LonLat, lat float64) complex128 {
	return complex(math.Remainder(b.Lon-a.Lon, 360)*overlay.LonScale(lat), b.Lat-a.Lat) * overlay.MetresPerDegree
}

// translate is the inverse of offset.
func translate(p geo.LonLat, by complex128) geo.LonLat {
	by /= overlay.MetresPerDegree
	return geo.LonLat{Lon: math.Remainder(p.Lon+real(by)/overlay.LonScale(p.Lat), 360), Lat: p.Lat + imag(by)}
}
