package mapimage

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"
)

// point is a position in pixels; the middle of the first pixel is (0.5, 0.5).
type point struct{ x, y float64 }

// canvas draws in time proportional to the pixels that it paints. A general
// rasteriser pays for each path's bounding box, which is slow for thousands of long legs.
//
// Lines and dots gather in a mask until paint, so that where they overlap they
// are no darker.
type canvas struct {
	*image.RGBA
	clip   image.Rectangle
	mask   []uint8
	marked []int32 // the pixels of the mask that are not 0
}

func newCanvas(width, height int) *canvas {
	bounds := image.Rect(0, 0, width, height)
	c := &canvas{RGBA: image.NewRGBA(bounds), clip: bounds, mask: make([]uint8, width*height)}
	for i := range c.Pix {
		c.Pix[i] = 255
	}
	return c
}

// fill paints the pixels whose middles lie in the rings, by the even-odd rule.
// Neighbours thus meet without a seam; an outline hides the steps.
func (c *canvas) fill(rings [][]point, colour color.NRGBA) {
	type crossing struct{ y, x int }
	var crossings []crossing
	// first returns the first pixel whose middle is at or past v, from low to high.
	first := func(v float64, low, high int) int { return max(low, min(high, int(math.Ceil(v-0.5)))) }
	for _, ring := range rings {
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			if a.y > b.y {
				a, b = b, a
			}
			end := first(b.y, c.clip.Min.Y, c.clip.Max.Y)
			for y := first(a.y, c.clip.Min.Y, c.clip.Max.Y); y < end; y++ {
				x := a.x + (float64(y)+0.5-a.y)*(b.x-a.x)/(b.y-a.y)
				crossings = append(crossings, crossing{y, first(x, c.clip.Min.X, c.clip.Max.X)})
			}
		}
	}
	slices.SortFunc(crossings, func(a, b crossing) int { return cmp.Or(a.y-b.y, a.x-b.x) })
	for i := 0; i < len(crossings); i += 2 {
		for x := crossings[i].x; x < crossings[i+1].x; x++ {
			c.blend(crossings[i].y*c.Rect.Dx()+x, colour, 255)
		}
	}
}

// line marks a path, leaving out steps too small to see.
func (c *canvas) line(path []point, width float64) {
	a := path[0]
	for i, b := range path[1:] {
		if math.Abs(b.x-a.x)+math.Abs(b.y-a.y) >= 1 || i == len(path)-2 {
			c.segment(a, b, width)
			a = b
		}
	}
}

// outline marks closed rings.
func (c *canvas) outline(rings [][]point, width float64) {
	for _, ring := range rings {
		c.line(ring, width)
		c.segment(ring[len(ring)-1], ring[0], width)
	}
}

// segment marks the pixels within width/2 of a to b, with smooth edges. From a
// point to itself it is a dot.
func (c *canvas) segment(a, b point, width float64) {
	reach := width/2 + 0.5
	dx, dy := b.x-a.x, b.y-a.y
	length2 := max(dx*dx+dy*dy, 1e-12) // any direction serves for a dot
	bottom := min(c.clip.Max.Y, int(max(a.y, b.y)+reach)+1)
	for y := max(c.clip.Min.Y, int(min(a.y, b.y)-reach)); y < bottom; y++ {
		py := float64(y) + 0.5 - a.y
		from, to := 0.0, dx // the part of the segment that is near this row
		if dy != 0 {
			from, to = dx*max(0, min(1, (py-reach)/dy)), dx*max(0, min(1, (py+reach)/dy))
		}
		right := min(c.clip.Max.X, int(a.x+max(from, to)+reach)+1)
		for x := max(c.clip.Min.X, int(a.x+min(from, to)-reach)); x < right; x++ {
			px := float64(x) + 0.5 - a.x
			t := max(0, min(1, (px*dx+py*dy)/length2))
			ex, ey := px-t*dx, py-t*dy
			if cover := reach - math.Sqrt(ex*ex+ey*ey); cover > 0 {
				c.mark(y*c.Rect.Dx()+x, uint8(255*min(1, cover)))
			}
		}
	}
}

func (c *canvas) mark(pixel int, cover uint8) {
	if c.mask[pixel] == 0 && cover > 0 {
		c.marked = append(c.marked, int32(pixel))
	}
	c.mask[pixel] = max(c.mask[pixel], cover)
}

// paint colours what has been marked.
func (c *canvas) paint(colour color.NRGBA) {
	for _, pixel := range c.marked {
		c.blend(int(pixel), colour, c.mask[pixel])
		c.mask[pixel] = 0
	}
	c.marked = c.marked[:0]
}

func (c *canvas) blend(pixel int, colour color.NRGBA, cover uint8) {
	const whole = 255 * 255
	alpha := uint32(colour.A) * uint32(cover)
	p := c.Pix[4*pixel : 4*pixel+3]
	for i, v := range [3]uint8{colour.R, colour.G, colour.B} {
		p[i] = uint8((uint32(v)*alpha + uint32(p[i])*(whole-alpha) + whole/2) / whole)
	}
}
