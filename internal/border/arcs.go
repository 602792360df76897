package border

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// ringBorders draws the walls of ring districts, and the borders between depots.
func (in *Input) ringBorders() (lines []geo.Line) {
	anchors := demand.NewAnchorMap(in.Work.Locations)
	rim := 0.0
	for _, d := range in.Divisions {
		walls := rings.Walls(d.Districts)
		traced := make([][]geo.Line, len(walls))
		parallel.Each(len(walls), func(i int) {
			at := func(along float64) geo.LonLat { return d.Plane.LonLat(d.Frame.XY(walls[i].Point(along))) }
			line := trace(anchors, travel.Curve{From: walls[i].From, To: walls[i].To, At: at})
			traced[i] = in.Catchments.Clip(d.Depot, line)
		})
		lines = append(lines, slices.Concat(traced...)...)
		rim = max(rim, d.Rim)
	}
	for _, curve := range in.Catchments.Borders(rim) {
		lines = append(lines, trace(anchors, curve))
	}
	return lines
}

const (
	// maxSag is how far, in metres, an edge may stray from its curve, and
	// relativeSag the same as a share of its length, which keeps small arcs round.
	maxSag, relativeSag = 0.02, 0.005
	// minSag is a sag that no anchor can notice, given [sector.Clearance].
	minSag = sector.Clearance / 4
)

// trace turns a curve into edges, which are straight in longitude and latitude.
// They are shorter where an anchor is near, so that none changes sides.
func trace(anchors *demand.AnchorMap, c travel.Curve) geo.Line {
	line := geo.Line{c.At(c.From)}
	var extend func(from, to float64, end geo.LonLat)
	extend = func(from, to float64, end geo.LonLat) {
		half := (from + to) / 2
		middle := c.At(half)
		a, b := anchors.XY(line[len(line)-1]), anchors.XY(end)
		sag := nearby.ToSegment(anchors.XY(middle), a, b)
		isSmooth := sag < min(maxSag, relativeSag*math.Hypot(a.X-b.X, a.Y-b.Y))
		if sag < minSag || isSmooth && !anchors.AnyNear(a, b, 1.5*sag+2*minSag) {
			line = append(line, end)
			return
		}
		extend(from, half, middle)
		extend(half, to, end)
	}
	extend(c.From, c.To, c.At(c.To))
	return line
}
