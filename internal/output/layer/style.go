package layer

import (
	"fmt"
	"image/color"
	"math"

	"github.com/geodistrict/geodistrict/internal/output/words"
)

// Style is how a layer is drawn. Sizes are in millimetres on the screen.
type Style struct {
	Symbol
	// By names the field that puts a feature in one of Classes, whose colour
	// then replaces the symbol's. A feature in no class keeps the symbol's.
	By      string
	Classes []Class
	// Graduated classes are ranges of a number; others are single values.
	Graduated bool
	// StopVertices, on a route, names the two fields that hold its first and last stop
	// as vertex numbers from 0. That stretch gets arrows; the rest is drawn in LegColour.
	StopVertices [2]string
	LegColour    color.NRGBA
	Label        Label
	// DetailScale, unless 0, is a scale of 1:DetailScale. Further out the label is
	// hidden and the marker shrinks.
	DetailScale float64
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

// CSS writes a colour for a web page, without its opacity.
func CSS(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// Fade returns c with an opacity from 0 to 1.
func Fade(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(math.Round(255 * opacity))
	return c
}

// Ramp is Cynthia Brewer's yellow-green-blue. It darkens steadily, so its order
// needs no colour vision.
var Ramp = [...]uint32{0xffffd9, 0xedf8b1, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8, 0x0c2c84}

// LogClasses returns graduated classes from 0 to largest, with breaks at 1, 3, 10,
// 30 and so on, for a quantity that spans orders of magnitude.
func LogClasses(largest, opacity float64) []Class {
	if !(largest > 0) {
		largest = 1
	}
	breakAt := func(step int) float64 {
		decade := int(math.Floor(float64(step) / 2))
		return Round(math.Pow10(decade)*float64(1+2*(step-2*decade)), 12)
	}
	top := int(2 * math.Floor(math.Log10(largest)))
	for breakAt(top) < largest {
		top++
	}
	classes := make([]Class, len(Ramp))
	for i := range classes {
		step := top - len(Ramp) + 1 + i
		c := Class{Colour: Fade(RGB(Ramp[i]), opacity), From: breakAt(step - 1), To: breakAt(step)}
		switch i {
		case 0:
			c.From, c.Label = 0, "up to "+words.Exact(c.To)
		case len(Ramp) - 1: // open, since an edited style is kept for later plans
			c.To, c.Label = exactBelow, "over "+words.Exact(c.From)
		default:
			c.Label = words.Exact(c.From) + " to " + words.Exact(c.To)
		}
		classes[i] = c
	}
	return classes
}
