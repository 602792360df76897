// Package mapimage draws a plan as one PNG picture, with a title, a key and a
// scale bar. It needs no fonts or libraries from the system.
package mapimage

import (
	"cmp"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/geodistrict/geodistrict/internal/output/basemap"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/layout"
)

// Sizes in pixels: twice the width of a mail or a README, for sharp screens.
const (
	width                = 1600
	margin               = 48
	depotSize            = 11 // from its middle to its side
	header, footer       = 140, 120
	minHeight, maxHeight = 500, 1500 // of the map between them
)

// Past these counts the marks would only blacken the map.
const (
	maxStops  = 40_000
	maxRoutes = 1500
)

// Map is a scene and the text around it.
type Map struct {
	Scene                 *scene.Scene
	Title, Subtitle, Note string
}

type picture struct {
	*canvas
	*scene.Scene
	scale                             float64 // pixels to the metre
	origin                            point
	title, body, small, label, street font.Face
}

// Write draws the map.
func Write(w io.Writer, m Map) error {
	s := m.Scene
	dx, dy := float64(s.Frame.Dx()), float64(s.Frame.Dy())
	scale := min((width-2*margin)/dx, maxHeight/dy)
	height := max(minHeight, int(dy*scale))
	p := picture{canvas: newCanvas(width, header+height+footer), Scene: s, scale: scale}
	p.origin = point{
		width/2 - (float64(s.Frame.Min.X)+dx/2)*scale,
		header + float64(height)/2 - (float64(s.Frame.Min.Y)+dy/2)*scale,
	}
	if err := p.loadFonts(); err != nil {
		return err
	}

	const bleed = 14 // room for a marker on the frame's edge
	p.clip = image.Rect(margin, header, width-margin, header+height).Inset(-bleed)
	if s.Base != nil {
		p.streets()
	}
	p.areas()
	drewRoutes := p.routes()
	if s.Base != nil {
		p.streetNames()
	}
	p.handovers()
	p.labels()
	p.markers()
	edge := p.clip
	p.clip = p.Rect
	if s.Base != nil {
		p.neatline(edge)
	}

	if !drewRoutes {
		m.Note = "Routes and stops are left out at this size of plan; report.html shows them."
		if s.Base != nil {
			m.Note += " " + basemap.Credit
		}
	}
	p.text(p.title, scene.Ink, point{margin, 66}, m.Title)
	p.text(p.body, scene.Border, point{margin, 104}, m.Subtitle)
	base := float64(p.Rect.Dy())
	p.key(point{margin, base - 66}, drewRoutes && s.Plan.Totals().Vehicles > 0)
	p.scaleBar(point{width - margin, base - 66})
	p.text(p.small, scene.Border, point{margin, base - 28}, m.Note)
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, p.RGBA)
}

func (p *picture) loadFonts() (err error) {
	load := func(ttf []byte, pixels float64) (face font.Face) {
		f, failure := opentype.Parse(ttf)
		if failure == nil {
			face, failure = opentype.NewFace(f, &opentype.FaceOptions{Size: pixels, DPI: 72})
		}
		err = cmp.Or(err, failure)
		return face
	}
	p.title = load(gobold.TTF, 36)
	p.body = load(goregular.TTF, 23)
	p.small = load(goregular.TTF, 19)
	p.label = load(gobold.TTF, 14)
	p.street = load(goregular.TTF, 14)
	return err
}

func (p *picture) pixel(at orb.Point) point {
	return point{p.origin.x + at.X()*p.scale, p.origin.y + at.Y()*p.scale}
}

func (p *picture) pixels(lines ...orb.LineString) [][]point {
	out := make([][]point, len(lines))
	for i, line := range lines {
		for _, at := range line {
			out[i] = append(out[i], p.pixel(at))
		}
	}
	return out
}

var outOfReach = layer.Fade(scene.OutOfReach, 0.35)

func (p *picture) areas() {
	border := 1.1
	if len(p.Districts) > maxRoutes {
		border = 0 // the thinnest line
	}
	rings := p.pixels(p.OutOfReach...)
	p.fill(rings, outOfReach)
	p.outline(rings, border)
	for i, a := range p.Districts {
		rings := p.pixels(a.Rings...)
		p.fill(rings, layer.Fade(scene.Palette[p.Plan.Districts[i].Colour], p.FillOpacity()))
		p.outline(rings, border)
	}
	p.paint(scene.Border)
}

// routes reports whether there were few enough to draw.
func (p *picture) routes() bool {
	totals, customers := p.Plan.Totals(), p.Plan.Problem.Customers
	if totals.Stops > maxStops || totals.Vehicles > maxRoutes {
		return false
	}
	var tours [][]point
	faint := layer.Fade(scene.Ink, scene.LegOpacity(totals.Vehicles))
	for _, d := range p.Plan.Districts {
		for i := range d.Routes {
			r := p.Route(&d.Routes[i])
			parts := p.pixels(r.Out, r.Home, r.Deliveries)
			p.line(parts[0], 0.6)
			p.line(parts[1], 0.6)
			p.paint(faint)
			tours = append(tours, parts[2])
		}
	}
	dot := max(1.6, min(7, 170/math.Sqrt(float64(totals.Stops))))
	for _, tour := range tours {
		p.line(tour, dot/3)
	}
	p.paint(layer.Fade(scene.Ink, 0.55))
	for _, d := range p.Plan.Districts {
		for _, r := range d.Routes {
			for _, s := range r.Stops {
				at := p.pixel(p.At(customers[s.Customer].At))
				p.segment(at, at, dot)
			}
		}
	}
	p.paint(layer.Fade(scene.Ink, 0.8))
	return true
}

// labels names the districts that have the room.
func (p *picture) labels() {
	for i, a := range p.Districts {
		id, room := p.Plan.Districts[i].ID, float64(a.Clearance)*p.scale
		if room < 10 {
			continue
		}
		at, half := p.pixel(a.Label), float64(font.MeasureString(p.label, id))/128
		if half <= room && !p.isUnderDepot(at, half) {
			p.segment(point{at.x - half + 4, at.y}, point{at.x + half - 4, at.y}, 17)
			p.paint(layer.Fade(scene.Paper, 0.8))
			p.text(p.label, scene.Ink, point{at.x - half, at.y + 5}, id)
		}
	}
}

// isUnderDepot reports whether a depot's marker would hide part of a label that is twice half wide.
func (p *picture) isUnderDepot(label point, half float64) bool {
	const halfHeight = 5 // of its letters
	return slices.ContainsFunc(p.Plan.Problem.Depots, func(d layout.Depot) bool {
		at := p.pixel(p.At(d.At))
		return math.Abs(at.x-label.x) < half+depotSize && math.Abs(at.y-label.y) < halfHeight+depotSize
	})
}

// markerSize is a radius in pixels, which shrinks as the markers grow many.
func markerSize(count int) float64 { return max(4, min(9, 60/math.Sqrt(float64(count)))) }

func (p *picture) handovers() {
	if flex := p.Plan.Flex; flex != nil {
		for _, h := range flex.Handovers {
			p.handover(p.pixel(p.At(p.Plan.Problem.Customers[h.Customer].At)), markerSize(len(flex.Handovers)))
		}
	}
}

func (p *picture) markers() {
	size := markerSize(len(p.Plan.Unserved))
	for _, u := range p.Plan.Unserved {
		if c := p.Plan.Problem.Customers[u.Customer]; scene.OnMap(c) {
			p.diamond(p.pixel(p.At(c.At)), size)
		}
	}
	for _, d := range p.Plan.Problem.Depots {
		p.depot(p.pixel(p.At(d.At)))
	}
}

func (p *picture) diamond(at point, r float64) {
	p.marker([]point{{at.x - r, at.y}, {at.x, at.y - r}, {at.x + r, at.y}, {at.x, at.y + r}}, scene.Unserved, 1.5)
}

func (p *picture) handover(at point, r float64) {
	p.segment(at, at, 1.4*r+3)
	p.paint(scene.Paper)
	p.segment(at, at, 1.4*r)
	p.paint(scene.Highlight)
}

func (p *picture) depot(at point) { p.marker(square(at, depotSize), scene.Ink, 3) }

func (p *picture) marker(ring []point, colour color.NRGBA, halo float64) {
	p.fill([][]point{ring}, colour)
	p.outline([][]point{ring}, halo)
	p.paint(scene.Paper)
}

func square(at point, r float64) []point {
	return []point{{at.x - r, at.y - r}, {at.x + r, at.y - r}, {at.x + r, at.y + r}, {at.x - r, at.y + r}}
}

func (p *picture) key(at point, routes bool) {
	entry := func(name string, draw func(at point)) {
		draw(point{at.x + 12, at.y - 7})
		at.x = p.text(p.small, scene.Ink, point{at.x + 34, at.y}, name) + 32
	}
	entry("Depot", p.depot)
	entry("Districts", func(at point) {
		for i, d := range []point{{-5, -5}, {5, -5}, {-5, 5}, {5, 5}} {
			p.fill([][]point{square(point{at.x + d.x, at.y + d.y}, 5)}, scene.Palette[i])
		}
	})
	if routes {
		entry("Route and stops", func(at point) {
			a, b := point{at.x - 9, at.y + 5}, point{at.x + 9, at.y - 5}
			p.segment(a, b, 1.5)
			p.segment(a, a, 6)
			p.segment(b, b, 6)
			p.paint(scene.Ink)
		})
	}
	if flex := p.Plan.Flex; flex != nil && len(flex.Handovers) > 0 {
		entry("Handed over", func(at point) { p.handover(at, 9) })
	}
	if len(p.Plan.Unserved) > 0 {
		entry("Unserved", func(at point) { p.diamond(at, 10) })
	}
	if len(p.OutOfReach) > 0 {
		entry("Out of reach", func(at point) { p.fill([][]point{square(at, 10)}, outOfReach) })
	}
}

// scaleBar draws the longest round length within 260 pixels, ending at right.
func (p *picture) scaleBar(right point) {
	perPixel := p.Ground(float64(p.Frame.Min.Y+p.Frame.Max.Y)/2) / p.scale
	length, name := scene.ScaleBar(260, perPixel)
	left := right.x - length
	p.line([]point{{left, right.y - 12}, {left, right.y - 2}, {right.x, right.y - 2}, {right.x, right.y - 12}}, 2)
	p.paint(scene.Ink)
	p.text(p.small, scene.Ink, point{left - 12 - float64(font.MeasureString(p.small, name))/64, right.y}, name)
}

// text writes from a point on the baseline, and returns the x at which it ended.
func (p *picture) text(face font.Face, colour color.NRGBA, at point, s string) float64 {
	d := font.Drawer{Dst: p.RGBA, Src: image.NewUniform(colour), Face: face, Dot: fixed.P(int(at.x), int(at.y))}
	d.DrawString(s)
	return float64(d.Dot.X) / 64
}
