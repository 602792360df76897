package demand

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// metresPerDegree is along a meridian, near enough for measuring clearances.
const metresPerDegree = 111_200

// AnchorMap finds the locations' anchors on a map in rough metres, on which edges that
// are straight in longitude and latitude stay straight.
type AnchorMap struct {
	origin geo.LonLat
	east   float64 // metres in a degree
	*nearby.Tree
}

// NewAnchorMap indexes the anchors.
func NewAnchorMap(locations []Location) *AnchorMap {
	origin := locations[0].Anchor
	m := &AnchorMap{origin: origin, east: metresPerDegree * math.Cos(origin.Lat*math.Pi/180)}
	points := make([]geo.XY, len(locations))
	parallel.Each(len(points), func(i int) { points[i] = m.XY(locations[i].Anchor) })
	m.Tree = nearby.NewTree(points)
	return m
}

// XY puts a position on the map.
func (m *AnchorMap) XY(p geo.LonLat) geo.XY {
	return geo.XY{X: math.Remainder(p.Lon-m.origin.Lon, 360) * m.east, Y: (p.Lat - m.origin.Lat) * metresPerDegree}
}

func (m *AnchorMap) lonLat(p geo.XY) geo.LonLat {
	return geo.LonLat{Lon: math.Remainder(m.origin.Lon+p.X/m.east, 360), Lat: m.origin.Lat + p.Y/metresPerDegree}
}

const (
	// anchorGap, in metres, lets an arc or a radial pass between two anchors.
	anchorGap = 3 * sector.Clearance
	// An anchor may move this far, in metres, for a location on land and for one off it.
	// That is too little to take a stop out of its district on any map.
	shiftOnLand, shiftOffLand = 0.03, 0.4
	// anchorTries is the places that an anchor tries before it stays where it is.
	anchorTries = 100
)

// separateAnchors moves apart the anchors that no border could pass between, such as those
// of a village just off one corner of the region. Each spirals out to a free corner of a grid.
func separateAnchors(locations []Location, land *tiling.Land) {
	m := NewAnchorMap(locations)
	isCrowded := make([]bool, len(locations))
	parallel.Each(len(locations), func(i int) {
		nearest, _ := m.Nearest(i)
		isCrowded[i] = nearest < anchorGap
	})
	taken := map[geo.XY]bool{}
	for i := range locations {
		l, shift := &locations[i], shiftOnLand
		if l.Outside > 0 {
			shift = shiftOffLand
		}
		for try := 0; isCrowded[i] && try < anchorTries; try++ {
			sin, cos := math.Sincos(sector.GoldenAngle * float64(i+try))
			radius := shift * math.Sqrt(float64(try+1)/anchorTries)
			at := m.XY(l.Anchor)
			at.X = math.Round((at.X+radius*cos)/anchorGap) * anchorGap
			at.Y = math.Round((at.Y+radius*sin)/anchorGap) * anchorGap
			moved := m.lonLat(at)
			if inside, _ := land.Anchor(moved); inside == moved && !taken[at] && !m.AnyNear(at, at, anchorGap) {
				l.Anchor = moved
				taken[at] = true
				break
			}
		}
	}
}
