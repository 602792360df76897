package layout

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// shares divides the land among the depots. The cost of a stop rises with its
// distance (Equation 16), so each point goes to the nearest.
type shares struct {
	plane   geo.Plane
	centres []geo.XY
}

// The centres are moved by nudge metres, up to shareTries times, to get the borders
// between shares clear of every spot. At a million spots most nudges succeed.
const nudge, shareTries = 0.02, 20

// shareOut gives each spot a depot, and times the drive from there.
func (p *planner) shareOut() {
	p.shares = shares{geo.NewPlane(p.Depots[0].At), make([]geo.XY, len(p.Depots))}
	if len(p.Depots) > 1 && p.Roads == nil {
		p.shareByDistance()
	}
	p.out = make([]float64, p.depotPlace(0))
	parallel.Each(len(p.spots), func(i int) {
		s := &p.spots[i]
		p.serveFrom(s, s.depot)
		// On roads, or where its anchor misleads, a spot goes to the quickest depot.
		if p.Roads != nil || p.out[s.place]+p.stopTime(s.rows[0], true) > p.deadline {
			for k := range int32(len(p.Depots)) {
				if p.travel.seconds(p.depotPlace(k), s.place) < p.out[s.place] {
					p.serveFrom(s, k)
				}
			}
		}
	})
}

func (p *planner) serveFrom(s *spot, depot int32) {
	s.depot, p.out[s.place] = depot, p.travel.seconds(p.depotPlace(depot), s.place)
}

func (p *planner) shareByDistance() {
	anchors := make([]geo.XY, len(p.spots))
	parallel.Each(len(anchors), func(i int) { anchors[i] = p.shares.plane.XY(p.spots[i].anchor) })
	for try, isClear := 1, false; try <= shareTries && !isClear; try++ {
		for k, d := range p.Depots {
			sin, cos := math.Sincos(float64(try * (k + 1)))
			at := p.shares.plane.XY(d.At)
			p.shares.centres[k] = geo.XY{X: at.X + cos*nudge, Y: at.Y + sin*nudge}
		}
		isClear = true
		for i, at := range anchors {
			depot, inside := p.shares.holder(at)
			p.spots[i].depot, isClear = depot, isClear && inside > sector.Clearance
		}
	}
}

// holder returns the depot whose share holds a point, and how far inside it is.
func (s shares) holder(at geo.XY) (depot int32, inside float64) {
	for k := range int32(len(s.centres)) {
		if k != depot && s.side(depot, k, at) < 0 {
			depot = k
		}
	}
	inside = math.Inf(1)
	for k := range int32(len(s.centres)) {
		if k != depot {
			inside = min(inside, s.side(depot, k, at))
		}
	}
	return depot, inside
}

// side is how far a point lies on one depot's side of its border with another.
func (s shares) side(own, other int32, at geo.XY) float64 {
	a, b := s.centres[own], s.centres[other]
	return ((at.X-(a.X+b.X)/2)*(a.X-b.X) + (at.Y-(a.Y+b.Y)/2)*(a.Y-b.Y)) / math.Hypot(a.X-b.X, a.Y-b.Y)
}

// overshoot, in metres, carries a clipped line safely across the border that ends it.
const overshoot = 3

// clip returns the part of the segment from a to b, as fractions of it, that
// lies in a depot's share. It is empty if from >= to.
func (s shares) clip(depot int32, a, b geo.XY) (from, to float64) {
	from, to = 0, 1
	for other := range int32(len(s.centres)) {
		if other == depot {
			continue
		}
		switch sa, sb := s.side(depot, other, a)+overshoot, s.side(depot, other, b)+overshoot; {
		case sa < 0 && sb < 0:
			return 1, 0
		case sa < 0:
			from = max(from, sa/(sa-sb))
		case sb < 0:
			to = min(to, sa/(sa-sb))
		}
	}
	return from, to
}

// borders returns the borders between shares, out to a distance from the depots.
func (s shares) borders(distance float64) (curves []curve) {
	for i, a := range s.centres {
		for _, b := range s.centres[:i] {
			scale := distance / math.Hypot(a.X-b.X, a.Y-b.Y)
			along := func(t float64) geo.XY {
				t = (2*t - 1) * scale
				return geo.XY{X: (a.X+b.X)/2 + t*(a.Y-b.Y), Y: (a.Y+b.Y)/2 - t*(a.X-b.X)}
			}
			if from, to := s.clip(int32(i), along(0), along(1)); from < to {
				curves = append(curves, curve{from, to, func(t float64) geo.LonLat { return s.plane.LonLat(along(t)) }})
			}
		}
	}
	return curves
}

// clipLine returns the parts of a line in a depot's share.
func (s shares) clipLine(depot int32, line geo.Line) (parts []geo.Line) {
	if len(s.centres) == 1 {
		return []geo.Line{line}
	}
	next := s.plane.XY(line[0])
	for i, a := range line[:len(line)-1] {
		b, at := line[i+1], next
		next = s.plane.XY(b)
		if from, to := s.clip(depot, at, next); from < to {
			parts = append(parts, geo.Line{between(a, b, from), between(a, b, to)})
		}
	}
	return parts
}

// between returns the point at a fraction of an edge, and its ends exactly.
func between(a, b geo.LonLat, t float64) geo.LonLat {
	if t == 1 {
		return b
	}
	return geo.LonLat{Lon: math.Remainder(a.Lon+t*math.Remainder(b.Lon-a.Lon, 360), 360), Lat: a.Lat + t*(b.Lat-a.Lat)}
}
