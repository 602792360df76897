package layout

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// curve is a border as a function of a number between from and to.
type curve struct {
	from, to float64
	at       func(t float64) geo.LonLat
}

const (
	// maxSag is how far, in metres, an edge may stray from its curve, and
	// relativeSag the same as a share of its length, which keeps small arcs round.
	maxSag, relativeSag = 0.02, 0.005
	// minSag is a sag that no spot can notice, given [sector.Clearance].
	minSag = sector.Clearance / 4
)

// trace turns a curve into edges, which are straight in longitude and latitude.
// They are shorter where an anchor is near, so that none changes sides.
func (m *anchorMap) trace(c curve) geo.Line { return m.extend(geo.Line{c.at(c.from)}, c, c.at(c.to)) }

// extend continues a line from the start of a curve to its end.
func (m *anchorMap) extend(line geo.Line, c curve, end geo.LonLat) geo.Line {
	half := (c.from + c.to) / 2
	middle := c.at(half)
	a, b := m.flat(line[len(line)-1]), m.flat(end)
	sag := nearby.ToSegment(m.flat(middle), a, b)
	if sag < minSag || sag < min(maxSag, relativeSag*math.Hypot(a.X-b.X, a.Y-b.Y)) && !m.AnyNear(a, b, 1.5*sag+2*minSag) {
		return append(line, end)
	}
	return m.extend(m.extend(line, curve{c.from, half, c.at}, middle), curve{half, c.to, c.at}, end)
}

// ringBorders draws the walls of ring districts, and the borders between depots.
func (p *planner) ringBorders() (lines []geo.Line) {
	anchors, rim := newAnchorMap(p.spots), 0.0
	for _, t := range p.territories {
		shapes := make([]sector.Shape, len(t.districts))
		for k, d := range t.districts {
			shapes[k] = d.Shape
		}
		walls := sector.Walls(shapes)
		traced := make([][]geo.Line, len(walls))
		parallel.Each(len(walls), func(i int) {
			w := walls[i]
			line := anchors.trace(curve{w.From, w.To, func(along float64) geo.LonLat { return t.plane.LonLat(t.xy(w.Point(along))) }})
			traced[i] = p.shares.clipLine(t.depot, line)
		})
		lines, rim = append(lines, slices.Concat(traced...)...), max(rim, t.rim)
	}
	for _, c := range p.shares.borders(rim) {
		lines = append(lines, anchors.trace(c))
	}
	return lines
}

// reach is the area that vehicles can serve in time, or nil if that is all of the
// region. It takes in every spot that is served.
func (p *planner) reach() geo.MultiPolygon {
	seconds := p.deadline - p.StopTime.Seconds()
	if p.Roads != nil {
		return p.travel.within(max(seconds, p.farthestSpot()))
	}
	for _, s := range p.spots {
		seconds = max(seconds, p.out[s.place]+(float64(s.outside)+1)*p.pace())
	}
	radius := seconds / p.pace()
	for _, d := range p.Depots {
		if 1.01*p.farthestLand(geo.NewPlane(d.At)) < radius {
			return nil
		}
	}
	return p.travel.within(seconds)
}

// farthestSpot is the longest drive to a spot that is served.
func (p *planner) farthestSpot() (seconds float64) {
	for _, s := range p.spots {
		seconds = max(seconds, p.out[s.place])
	}
	return seconds
}
