package mapimage

import (
	"image"
	"image/color"
	"math"
	"strings"

	"github.com/paulmach/orb"
	"golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/math/f64"
	"golang.org/x/image/math/fixed"

	"github.com/geodistrict/geodistrict/internal/output/scene"
)

// sharpness is how many of the picture's pixels make one of the screen that it is seen on.
const sharpness = 1.3

func (p *picture) streets() {
	for _, rings := range p.Base.Water {
		p.fill(p.pixels(rings...), scene.Water)
	}
	scale := p.scale / sharpness
	for _, l := range p.Base.Layers {
		if scale < l.MinScale {
			continue
		}
		for _, line := range p.pixels(l.Lines...) {
			p.line(line, sharpness*l.Width(scale))
		}
		p.paint(l.Colour)
	}
}

// streetNames leaves room for the districts' labels, and skips names in a script that the font lacks.
func (p *picture) streetNames() {
	ground := func(at image.Point) orb.Point {
		return orb.Point{(float64(at.X) - p.origin.x) / p.scale, (float64(at.Y) - p.origin.y) / p.scale}
	}
	var marks []orb.Point
	for _, a := range p.Districts {
		for _, pixels := range []float64{-24, -12, 0, 12, 24} {
			marks = append(marks, orb.Point{a.Label.X() + pixels/p.scale, a.Label.Y()})
		}
	}
	lacks := func(r rune) bool {
		_, ok := p.street.GlyphAdvance(r)
		return !ok
	}
	view := orb.Bound{Min: ground(p.clip.Min), Max: ground(p.clip.Max)}
	for _, n := range p.Base.PlaceNames(view, p.scale/sharpness, marks) {
		if strings.ContainsFunc(n.Text, lacks) {
			continue
		}
		at := p.pixel(n.Middle())
		for _, halo := range []point{{-1, -1}, {1, -1}, {-1, 1}, {1, 1}, {0, -1.5}, {0, 1.5}} {
			p.slanted(n, point{at.x + halo.x, at.y + halo.y}, scene.Paper)
		}
		p.slanted(n, at, scene.StreetInk)
	}
}

// slanted writes a name along its street, centred on a point.
func (p *picture) slanted(n scene.StreetName, at point, colour color.NRGBA) {
	const height, baseline = 20, 15
	width := font.MeasureString(p.street, n.Text).Ceil() + 2
	level := image.NewRGBA(image.Rect(0, 0, width, height))
	d := font.Drawer{Dst: level, Src: image.NewUniform(colour), Face: p.street, Dot: fixed.P(1, baseline)}
	d.DrawString(n.Text)
	sin, cos := math.Sincos(n.Angle())
	x, y := float64(width)/2, float64(height)/2
	turn := f64.Aff3{cos, -sin, at.x - x*cos + y*sin, sin, cos, at.y - x*sin - y*cos}
	draw.BiLinear.Transform(p.RGBA, turn, level, level.Rect, draw.Over, nil)
}

// neatline frames the map, so that the streets end at a line.
func (p *picture) neatline(r image.Rectangle) {
	left, top, right, bottom := float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)
	p.outline([][]point{{{left, top}, {right, top}, {right, bottom}, {left, bottom}}}, 1)
	p.paint(scene.OutOfReach)
}
