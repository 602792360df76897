package layout

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// metresPerDegree is along a meridian, near enough for measuring clearances.
const metresPerDegree = 111_200

// anchorMap finds the spots' anchors on a map in rough metres, on which edges that
// are straight in longitude and latitude stay straight.
type anchorMap struct {
	origin geo.LonLat
	east   float64 // metres in a degree
	*nearby.Tree
}

func newAnchorMap(spots []spot) *anchorMap {
	m := &anchorMap{origin: spots[0].anchor, east: metresPerDegree * math.Cos(spots[0].anchor.Lat*math.Pi/180)}
	flat := make([]geo.XY, len(spots))
	for i := range spots {
		flat[i] = m.flat(spots[i].anchor)
	}
	m.Tree = nearby.NewTree(flat)
	return m
}

func (m *anchorMap) flat(p geo.LonLat) geo.XY {
	return geo.XY{X: math.Remainder(p.Lon-m.origin.Lon, 360) * m.east, Y: (p.Lat - m.origin.Lat) * metresPerDegree}
}

const (
	// anchorGap, in metres, lets an arc or a radial pass between two anchors.
	anchorGap = 3 * sector.Clearance
	// An anchor may move this far, in metres, for a spot on land and for one off it.
	// That is too little to take a stop out of its district on any map.
	playOnLand, playOffLand = 0.03, 0.4
	// anchorTries is the places that an anchor tries before it stays where it is.
	anchorTries = 100
)

// separateAnchors moves apart the anchors that no border could pass between, such
// as those of a village just off one corner of the region.
func (p *planner) separateAnchors() {
	m, crowded := newAnchorMap(p.spots), make([]bool, len(p.spots))
	parallel.Each(len(crowded), func(i int) {
		nearest, _ := m.Nearest(i)
		crowded[i] = nearest < anchorGap
	})
	// Moved anchors go to the free corners of a grid.
	taken := map[[2]float64]bool{}
	for i := range p.spots {
		s, play := &p.spots[i], playOnLand
		if s.outside > 0 {
			play = playOffLand
		}
		for try := 0; crowded[i] && try < anchorTries; try++ {
			sin, cos := math.Sincos(2.4 * float64(i+try))
			at, radius := m.flat(s.anchor), play*math.Sqrt(float64(try+1)/anchorTries)
			corner := [2]float64{math.Round((at.X + radius*cos) / anchorGap), math.Round((at.Y + radius*sin) / anchorGap)}
			at = geo.XY{X: corner[0] * anchorGap, Y: corner[1] * anchorGap}
			moved := geo.LonLat{Lon: math.Remainder(m.origin.Lon+at.X/m.east, 360), Lat: m.origin.Lat + at.Y/metresPerDegree}
			if inside, _ := p.land.Anchor(moved); inside == moved && !taken[corner] && !m.AnyNear(at, at, anchorGap) {
				s.anchor, taken[corner], crowded[i] = moved, true, false
			}
		}
	}
}
