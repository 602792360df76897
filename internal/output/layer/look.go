package layer

import (
	"image/color"
	"math"
	"strconv"
)

// Look is how a layer is drawn. Sizes are in millimetres on the screen.
type Look struct {
	Symbol
	// By names the field that puts a feature in one of Classes, whose colour
	// then replaces the symbol's. A feature in no class keeps the symbol's.
	By      string
	Classes []Class
	// Graduated classes are ranges of a number; others are single values.
	Graduated bool
	// Tour, on a line, names the two fields that hold its first and last stop
	// as vertex numbers from 0. That stretch gets arrows; the rest is drawn in Faint.
	Tour  [2]string
	Faint color.NRGBA
	Label Label
	// Near, unless 0, is a scale of 1:Near. Further out the label is hidden and
	// the marker shrinks.
	Near float64
	// Hidden layers are switched off at first.
	Hidden bool
}

// Symbol is a fill, a line or a marker, as the geometry calls for.
type Symbol struct {
	Colour, Outline color.NRGBA
	// Width is that of the line or outline.
	Width   float64
	Hatched bool
	Marker  Marker
	Size    float64
}

// Marker is the shape of a point.
type Marker string

// The markers.
const (
	Circle  Marker = "circle"
	Diamond Marker = "diamond"
	Square  Marker = "square"
)

// Class is one entry of a legend.
type Class struct {
	Label  string
	Colour color.NRGBA
	// Value selects the features, or for graduated classes From and To do.
	Value    string
	From, To float64
	// Size, unless 0, replaces the marker's.
	Size float64
}

// Label writes a field's value on the map. Without a field there is none.
type Label struct {
	Field  string
	Points float64
	Bold   bool
	// OnOutline puts a polygon's label on its edge, as for a contour.
	OnOutline bool
}

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// Fade returns c with an opacity from 0 to 1.
func Fade(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(math.Round(255 * opacity))
	return c
}

// ramp is Cynthia Brewer's yellow-green-blue. It darkens steadily, so its order
// needs no colour vision.
var ramp = [...]uint32{0xffffd9, 0xedf8b1, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8, 0x0c2c84}

// LogClasses returns graduated classes from 0 to most, with breaks at 1, 3, 10,
// 30 and so on, for a quantity that spans orders of magnitude.
func LogClasses(most, opacity float64) []Class {
	if !(most > 0) {
		most = 1
	}
	limit := func(step int) float64 {
		decade := int(math.Floor(float64(step) / 2))
		return Round(math.Pow10(decade)*float64(1+2*(step-2*decade)), 12)
	}
	top := int(2 * math.Floor(math.Log10(most)))
	for limit(top) < most {
		top++
	}
	text := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	classes := make([]Class, len(ramp))
	for i := range classes {
		step := top - len(ramp) + 1 + i
		c := Class{Colour: Fade(RGB(ramp[i]), opacity), From: limit(step - 1), To: limit(step)}
		switch c.Label = text(c.From) + " to " + text(c.To); i {
		case 0:
			c.From, c.Label = 0, "up to "+text(c.To)
		case len(ramp) - 1: // open, for a style that outlives tonight's data
			c.To, c.Label = exactBelow, "over "+text(c.From)
		}
		classes[i] = c
	}
	return classes
}
