package layout

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
)

// compass is the polar coordinates in which a depot's rings are cut.
type compass struct {
	// The pole is in the depot's plane. It is the depot, unless a spot is in the way.
	PoleX float64 `json:"pole_x"`
	PoleY float64 `json:"pole_y"`
	// Seam is the bearing at which angles start, in radians clockwise from north.
	Seam float64 `json:"seam"`
}

const (
	// poleRoom is the distance from the pole, in metres, within which a spot would
	// block too many radials.
	poleRoom = 0.5
	// wideGap is the angle with no spot in it that is wide enough for the seam,
	// which is otherwise put near north.
	wideGap = sector.Turn / 24
)

func newCompass(anchors []geo.XY) (c compass) {
	// Spiral out from the depot to the first place with room, or the roomiest.
	for try, most := 0, 0.0; try < 40 && most < poleRoom; try++ {
		sin, cos := math.Sincos(2.4 * float64(try))
		pole, room := geo.XY{X: sin * math.Sqrt(float64(try)), Y: cos * math.Sqrt(float64(try))}, math.Inf(1)
		for _, a := range anchors {
			room = min(room, max(math.Abs(a.X-pole.X), math.Abs(a.Y-pole.Y)))
		}
		if room > most {
			c.PoleX, c.PoleY, most = pole.X, pole.Y, room
		}
	}

	type shadow struct{ from, to float64 }
	shadows := make([]shadow, len(anchors))
	end := math.Inf(-1)
	for i, a := range anchors {
		p := c.polar(a)
		shadows[i] = shadow{p.Theta - sector.Clearance/p.Rho, p.Theta + sector.Clearance/p.Rho}
		end = max(end, shadows[i].to-sector.Turn)
	}
	slices.SortFunc(shadows, func(a, b shadow) int { return cmp.Compare(a.from, b.from) })
	best := math.Inf(-1)
	for _, s := range shadows {
		width, middle := s.from-end, (s.from+end)/2
		score := width
		if width > 0 && width < wideGap {
			score /= 1 + 100*math.Abs(math.Remainder(middle, sector.Turn))
		}
		if score > best {
			c.Seam, best = middle, score
		}
		end = max(end, s.to)
	}
	return c
}

func (c compass) polar(at geo.XY) sector.Point {
	x, y := at.X-c.PoleX, at.Y-c.PoleY
	theta := math.Mod(math.Atan2(x, y)-c.Seam+2*sector.Turn, sector.Turn)
	return sector.Point{Theta: theta, Rho: max(math.Hypot(x, y), sector.Clearance)}
}

func (c compass) xy(p sector.Point) geo.XY {
	sin, cos := math.Sincos(math.Mod(p.Theta, sector.Turn) + c.Seam)
	return geo.XY{X: c.PoleX + p.Rho*sin, Y: c.PoleY + p.Rho*cos}
}
