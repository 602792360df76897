package tiling

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// Locator finds positions among areas that may overlap and leave gaps. It is
// safe for concurrent use.
type Locator struct{ faces *overlay.Arrangement }

// NewLocator indexes the areas.
func NewLocator(areas []geo.MultiPolygon) *Locator { return &Locator{arrange(areas)} }

// Holders returns the areas that hold p, in rising order. A position on a
// shared border belongs to the area on its west or, failing that, its north;
// one on any other border belongs to that area. The caller must not change the
// result.
func (l *Locator) Holders(p geo.LonLat) []int32 {
	holders := l.faces.Cover(l.faces.Locate(p))
	if len(holders) == 0 {
		if e, ok := l.faces.Touching(p); ok {
			return l.beside(e)
		}
	}
	return holders
}

// beside returns the areas on a side of e that has any.
func (l *Locator) beside(e overlay.Edge) []int32 {
	if holders := l.faces.Cover(l.faces.Face(e)); len(holders) > 0 {
		return holders
	}
	return l.faces.Cover(l.faces.Face(e.Twin()))
}

// Nearest returns the area nearest to p and the distance to it: the first of
// its holders and 0, if it has any. With no area at all it returns -1.
func (l *Locator) Nearest(p geo.LonLat) (int32, geo.Metres) {
	if holders := l.Holders(p); len(holders) > 0 {
		return holders[0], 0
	}
	foot, ok := l.faces.Nearest(p, math.Inf(1))
	if !ok {
		return overlay.None, geo.Metres(math.Inf(1))
	}
	return l.beside(foot.Edge)[0], geo.Distance(p, foot.At)
}
