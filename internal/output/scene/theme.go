package scene

import (
	"image/color"
	"math"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// Palette fills the districts. It is Paul Tol's "light" scheme, made for
// labelled cells and for colour-blind readers.
var Palette = [layout.Colours]color.NRGBA{
	layer.RGB(0x77aadd), layer.RGB(0xeedd88), layer.RGB(0xee8866), layer.RGB(0x44bb99),
	layer.RGB(0x99ddff), layer.RGB(0xffaabb), layer.RGB(0xbbcc33), layer.RGB(0xaaaa00),
}

// The other colours of every map.
var (
	Ink        = layer.RGB(0x1d2733)
	Paper      = layer.RGB(0xffffff)
	Border     = layer.RGB(0x56616e)
	OutOfReach = layer.RGB(0x9aa1a9)
	Unserved   = layer.RGB(0xd1001c)
	Water      = layer.RGB(0x9cc4e4)
	StreetInk  = layer.RGB(0x3d4753)
	// Highlight stands apart from the palette, and is darker than all of it.
	Highlight = layer.RGB(0x6a2c91)
)

// A district is paler where streets must show through it.
const (
	OpacityAlone       = 0.75
	OpacityOverStreets = 0.42
)

// DepotStyle draws the depots, of a plan or of a choice of sites.
var DepotStyle = layer.Style{
	Symbol: layer.Symbol{Marker: layer.Square, Size: 4, Colour: Ink, Outline: Paper, Width: 0.5},
	Label:  layer.Label{Field: "name", Points: 10, Bold: true},
}

// LegOpacity is for the legs from and to the depot. They pile up, so the more
// routes there are, the fainter each is.
func LegOpacity(routes int) float64 {
	return layer.Round(min(0.35, max(0.02, 1.6/math.Sqrt(float64(routes)))), 2)
}

// ScaleBar returns the pixels and the name of the longest round length that has room.
func ScaleBar(room, metresPerPixel float64) (pixels float64, name string) {
	longest := room * metresPerPixel
	metres := math.Pow10(int(math.Floor(math.Log10(longest))))
	switch {
	case 5*metres <= longest:
		metres *= 5
	case 2*metres <= longest:
		metres *= 2
	}
	if metres >= 1000 {
		return metres / metresPerPixel, words.Exact(metres/1000) + " km"
	}
	return metres / metresPerPixel, words.Exact(metres) + " m"
}
