package drivers

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/planar"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
)

// A sheet's map, in pixels. It is as wide as A4 or Letter within their margins.
const (
	mapWidth, mapHeight = 700, 440
	mapMargin           = 28
	// maxScale, in pixels to the metre, leaves a few streets around a route of one stop.
	maxScale = 1.5
)

// routeMap is the drawing of one route. Its strings are SVG paths, and all is in pixels.
type routeMap struct {
	Water             []string
	Streets           []stroke
	Names             []label
	District          string
	Fill, WaterColour color.NRGBA
	Legs, Deliveries  string
	Dots              []orb.Point
	Numbers           []label
	Depot             orb.Point
	Scale             label
}

type stroke struct {
	Path   string
	Colour color.NRGBA
	Width  float64
}

// label is text at a point, turned by Degrees, in a box or over a bar that is twice Half wide.
type label struct {
	Text          string
	At            orb.Point
	Half, Degrees float64
}

// viewport is the part of the scene that a map shows, at so many pixels to the metre.
type viewport struct {
	orb.Bound
	scale float64
}

func viewportAround(content orb.Bound) viewport {
	scale := min(maxScale,
		(mapWidth-2*mapMargin)/(content.Right()-content.Left()),
		(mapHeight-2*mapMargin)/(content.Top()-content.Bottom()))
	middle, dx, dy := content.Center(), mapWidth/scale/2, mapHeight/scale/2
	corners := orb.MultiPoint{{middle.X() - dx, middle.Y() - dy}, {middle.X() + dx, middle.Y() + dy}}
	return viewport{corners.Bound(), scale}
}

func (v viewport) pixel(p orb.Point) orb.Point {
	return orb.Point{layer.Round((p.X()-v.Min.X())*v.scale, 1), layer.Round((p.Y()-v.Min.Y())*v.scale, 1)}
}

// lines returns the path of as much of the lines as is in view.
func (v viewport) lines(lines ...orb.LineString) string {
	var parts orb.MultiLineString
	for _, line := range lines {
		if len(line) > 1 && v.Intersects(line.Bound()) {
			parts = append(parts, clip.LineString(v.Bound, line)...)
		}
	}
	return v.path(parts, "")
}

// area returns the path of rings. They are cut outside the view, where the cut does not show.
func (v viewport) area(rings orb.MultiLineString) string {
	var parts orb.MultiLineString
	for _, ring := range rings {
		if v.Intersects(ring.Bound()) {
			closed := append(orb.Ring(ring.Clone()), ring[0])
			parts = append(parts, orb.LineString(clip.Ring(v.Pad(mapMargin/v.scale), closed)))
		}
	}
	return v.path(parts, "Z")
}

func (v viewport) path(lines orb.MultiLineString, ending string) string {
	var b strings.Builder
	for _, line := range lines {
		separator := "M"
		for _, p := range line {
			at := v.pixel(p)
			fmt.Fprintf(&b, "%s%g,%g", separator, at.X(), at.Y())
			separator = " "
		}
		if len(line) > 0 {
			b.WriteString(ending)
		}
	}
	return b.String()
}

// drawRoute frames the deliveries. The depot is often far off, and its legs then leave the map.
func drawRoute(s *scene.Scene, r Route) routeMap {
	var stops orb.MultiPoint
	for _, stop := range r.Stops {
		stops = append(stops, s.At(s.Plan.Problem.Customers[stop.Customer].At))
	}
	path := s.Route(r.Route)
	v := viewportAround(stops.Bound().Union(path.Deliveries.Bound()))
	m := routeMap{
		District: v.area(s.Districts[r.District].Rings), Fill: scene.Palette[s.Plan.Districts[r.District].Colour],
		Legs: v.lines(path.Out, path.Home), Deliveries: v.lines(path.Deliveries), Depot: v.pixel(s.At(r.Depot.At)),
	}
	for _, at := range stops {
		m.Dots = append(m.Dots, v.pixel(at))
	}
	m.Numbers = numbers(m.Dots)
	m.Dots = slices.Compact(m.Dots)
	const longestBar = 110
	bar, name := scene.ScaleBar(longestBar, s.Ground(v.Center().Y())/v.scale)
	m.Scale = label{Text: name, Half: layer.Round(bar/2, 1)}
	if s.Base != nil {
		m.addBase(s.Base, v)
	}
	return m
}

func (m *routeMap) addBase(base *scene.Base, v viewport) {
	m.WaterColour = scene.Water
	for _, rings := range base.Water {
		if path := v.area(rings); path != "" {
			m.Water = append(m.Water, path)
		}
	}
	for _, l := range base.Layers {
		if v.scale >= l.MinScale {
			m.Streets = append(m.Streets, stroke{v.lines(l.Lines...), l.Colour, layer.Round(l.Width(v.scale), 1)})
		}
	}
	var marks []orb.Point
	for _, n := range m.Numbers {
		marks = append(marks, orb.Point{v.Min.X() + n.At.X()/v.scale, v.Min.Y() + n.At.Y()/v.scale})
	}
	for _, n := range base.PlaceNames(v.Bound, v.scale, marks) {
		turn := math.Round(n.Angle() * 180 / math.Pi)
		m.Names = append(m.Names, label{Text: n.Text, At: v.pixel(n.Middle()), Degrees: turn})
	}
}

// numbers labels the first stop, the last, and as many between as have room. Stops in
// a row at one spot share a range, such as 3–7.
func numbers(stops []orb.Point) (placed []label) {
	var all []label
	for first, end := 0, 0; first < len(stops); first = end {
		for end < len(stops) && stops[end] == stops[first] {
			end++
		}
		text := strconv.Itoa(first + 1)
		if end > first+1 {
			text += "–" + strconv.Itoa(end)
		}
		const halfDigit, padding = 2.75, 3.5
		all = append(all, label{Text: text, At: stops[first], Half: padding + halfDigit*float64(len([]rune(text)))})
	}
	for _, l := range slices.Concat(all[:1], all[len(all)-1:], all) {
		const gap = 4 // lets the line show between two numbers
		touches := func(other label) bool { return planar.Distance(l.At, other.At) < l.Half+other.Half+gap }
		if !slices.ContainsFunc(placed, touches) {
			placed = append(placed, l)
		}
	}
	return placed
}

// Width is that of the label's box or bar.
func (l label) Width() float64 { return 2 * l.Half }
