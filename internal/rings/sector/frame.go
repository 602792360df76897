package sector

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

// Frame sets polar coordinates in a depot's plane. It is saved with a plan, so its
// field names may not change.
type Frame struct {
	// The pole is the depot, unless a customer is in the way.
	PoleX float64 `json:"pole_x"`
	PoleY float64 `json:"pole_y"`
	// Seam is the bearing at which angles start, in radians clockwise from north.
	Seam float64 `json:"seam"`
}

const (
	// poleRoom is the distance from the pole, in metres, within which a customer would
	// block too many radials.
	poleRoom = 0.5
	// wideGap is the angle with no customer in it that is wide enough for the seam,
	// which is otherwise put near north.
	wideGap = Turn / 24
	// GoldenAngle is the turn, in radians, that spreads the points of a spiral most evenly.
	GoldenAngle = 2.4
)

// NewFrame returns a frame whose pole and seam are clear of the customers.
func NewFrame(customers []geo.XY) Frame {
	pole := clearPole(customers)
	f := Frame{PoleX: pole.X, PoleY: pole.Y}
	f.Seam = f.clearSeam(customers)
	return f
}

// clearPole spirals out from the depot to the first place with room, or the roomiest.
func clearPole(customers []geo.XY) (best geo.XY) {
	for try, most := 0, 0.0; try < 40 && most < poleRoom; try++ {
		sin, cos := math.Sincos(GoldenAngle * float64(try))
		pole := geo.XY{X: sin * math.Sqrt(float64(try)), Y: cos * math.Sqrt(float64(try))}
		room := math.Inf(1)
		for _, c := range customers {
			room = min(room, max(math.Abs(c.X-pole.X), math.Abs(c.Y-pole.Y)))
		}
		if room > most {
			best, most = pole, room
		}
	}
	return best
}

// clearSeam returns the middle of the best gap between the angles that customers block.
func (f Frame) clearSeam(customers []geo.XY) (seam float64) {
	type span struct{ from, to float64 }
	blocked := make([]span, len(customers))
	end := math.Inf(-1)
	for i, c := range customers {
		p := f.Polar(c)
		blocked[i] = span{p.Theta - Clearance/p.Rho, p.Theta + Clearance/p.Rho}
		end = max(end, blocked[i].to-Turn)
	}
	slices.SortFunc(blocked, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	best := math.Inf(-1)
	for _, s := range blocked {
		width, middle := s.from-end, (s.from+end)/2
		score := width
		if width > 0 && width < wideGap {
			score /= 1 + 100*math.Abs(math.Remainder(middle, Turn))
		}
		if score > best {
			seam, best = middle, score
		}
		end = max(end, s.to)
	}
	return seam
}

// Polar returns the coordinates of a position in the plane.
func (f Frame) Polar(at geo.XY) Point {
	x, y := at.X-f.PoleX, at.Y-f.PoleY
	theta := math.Mod(math.Atan2(x, y)-f.Seam+2*Turn, Turn)
	return Point{Theta: theta, Rho: max(math.Hypot(x, y), Clearance)}
}

// XY is the inverse of Polar.
func (f Frame) XY(p Point) geo.XY {
	sin, cos := math.Sincos(math.Mod(p.Theta, Turn) + f.Seam)
	return geo.XY{X: f.PoleX + p.Rho*sin, Y: f.PoleY + p.Rho*cos}
}
