package density

import "github.com/geodistrict/geodistrict/geo"

// outline is the boundary of some land: unclosed rings with the land on their
// left. After a cut they may run along themselves, which adds no area.
type outline [][]geo.XY

// measure returns the land's area and the height of its centroid. An origin
// near the land keeps rounding small.
func (s outline) measure(origin geo.XY) (area, y float64) {
	for _, ring := range s {
		a := ring[len(ring)-1]
		for _, b := range ring {
			ay, by := a.Y-origin.Y, b.Y-origin.Y
			cross := (a.X-origin.X)*by - (b.X-origin.X)*ay
			area += cross
			y += cross * (ay + by)
			a = b
		}
	}
	return area / 2, origin.Y + y/(3*area)
}

// axis picks the coordinate that a cut holds constant.
type axis bool

const alongX, alongY axis = false, true

func (a axis) of(p geo.XY) float64 {
	if a == alongX {
		return p.X
	}
	return p.Y
}

// cut returns the land below and above a value of one coordinate, by
// Sutherland and Hodgman's (1974) clipping.
func (s outline) cut(ax axis, at float64) (low, high outline) {
	for _, ring := range s {
		below := 0
		for _, p := range ring {
			if ax.of(p) < at {
				below++
			}
		}
		switch below {
		case len(ring):
			low = append(low, ring)
		case 0:
			high = append(high, ring)
		default:
			const crossings = 8 // enough for most rings
			l, h := make([]geo.XY, 0, below+crossings), make([]geo.XY, 0, len(ring)-below+crossings)
			a := ring[len(ring)-1]
			for _, b := range ring {
				if from, to := ax.of(a), ax.of(b); (from < at) != (to < at) {
					t := (at - from) / (to - from)
					p := geo.XY{X: at, Y: a.Y + t*(b.Y-a.Y)}
					if ax == alongY {
						p = geo.XY{X: a.X + t*(b.X-a.X), Y: at}
					}
					l = append(l, p)
					h = append(h, p)
				}
				a = b
				if ax.of(b) < at {
					l = append(l, b)
				} else {
					h = append(h, b)
				}
			}
			low = append(low, l)
			high = append(high, h)
		}
	}
	return low, high
}
