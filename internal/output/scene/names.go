package scene

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/simplify"

	"github.com/geodistrict/geodistrict/internal/output/basemap"
)

// These are in pixels, for type that is about 11 pixels high.
const (
	letterWidth = 5.6
	// maxStray is how far a street may curve away from its name.
	maxStray = 6
	// repeatAfter is the least distance between two places of one name.
	repeatAfter = 300
)

// minorNameScale, in pixels to the metre, is where more than the main streets are named.
const minorNameScale = 0.3

// StreetName is a place for a name: a stretch of the street that is nearly straight.
type StreetName struct {
	Text string
	// From is the left end.
	From, To orb.Point
	// The name suits scales from MinScale, where it fits, to MaxScale, where the street
	// strays from it. Both are in pixels to the metre.
	MinScale, MaxScale float64
	class              basemap.Class
}

// Middle is where the name is centred.
func (n StreetName) Middle() orb.Point { return orb.Bound{Min: n.From, Max: n.To}.Center() }

// Angle is the name's slope, in radians clockwise.
func (n StreetName) Angle() float64 { return math.Atan2(n.To.Y()-n.From.Y(), n.To.X()-n.From.X()) }

// HalfWidth is about half the name's width in pixels.
func (n StreetName) HalfWidth() float64 {
	return letterWidth * float64(utf8.RuneCountInString(n.Text)) / 2
}

func (n StreetName) length() float64 { return planar.Distance(n.From, n.To) }

// straightStretches finds the places for a street's name. Each tolerance serves the
// scales down to those of the next, since from afar a winding street looks straight.
func straightStretches(street basemap.Line, line orb.LineString) (names []StreetName) {
	if street.Name == "" {
		return nil
	}
	const step = 3
	for i, tolerance := range []float64{2, 6, 18, 54, 162} { // metres, each step times the last
		line = simplify.DouglasPeucker(tolerance).LineString(line.Clone())
		for k := range len(line) - 1 {
			n := StreetName{Text: street.Name, From: line[k], To: line[k+1], class: street.Class}
			if n.To.X() < n.From.X() {
				n.From, n.To = n.To, n.From
			}
			n.MaxScale = maxStray / tolerance
			n.MinScale = max(2*n.HalfWidth()/n.length(), n.MaxScale/step)
			if street.Class < basemap.MainStreet {
				n.MinScale = max(n.MinScale, minorNameScale)
			}
			if i == 0 {
				n.MaxScale *= step // there is no finer one to take over
			}
			if n.MinScale < n.MaxScale {
				names = append(names, n)
			}
		}
	}
	return names
}

// PlaceNames returns the names to write in a view, at so many pixels to the metre.
// They keep clear of each other and of the marks.
func (b *Base) PlaceNames(view orb.Bound, scale float64, marks []orb.Point) (placed []StreetName) {
	const cellSide = 12 // pixels: a line of type
	type cell [2]int
	cellOf := func(x, y float64) cell {
		return cell{int(math.Floor(x * scale / cellSide)), int(math.Floor(y * scale / cellSide))}
	}
	taken := map[cell]bool{}
	for _, p := range marks {
		taken[cellOf(p.X(), p.Y())] = true
	}
	for _, n := range b.Names {
		middle, half := n.Middle(), n.HalfWidth()/scale
		if scale < n.MinScale || scale > n.MaxScale || !view.Pad(-half).Contains(middle) {
			continue
		}
		var cells []cell
		sin, cos := math.Sincos(n.Angle())
		for along := -half; along <= half; along += cellSide / 2 / scale {
			for _, across := range []float64{-cellSide / 3 / scale, cellSide / 3 / scale} {
				cells = append(cells, cellOf(middle.X()+along*cos-across*sin, middle.Y()+along*sin+across*cos))
			}
		}
		isRepeat := slices.ContainsFunc(placed, func(other StreetName) bool {
			return other.Text == n.Text && planar.Distance(other.Middle(), middle)*scale < repeatAfter
		})
		if isRepeat || slices.ContainsFunc(cells, func(c cell) bool { return taken[c] }) {
			continue
		}
		for _, c := range cells {
			taken[c] = true
		}
		placed = append(placed, n)
	}
	return placed
}
