package scene

import (
	"image/color"
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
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
	// Highlight stands apart from the palette, and is darker than all of it.
	Highlight = layer.RGB(0x6a2c91)
)

// LegOpacity is for the legs from and to the depot. They pile up, so the more
// routes there are, the fainter each is.
func LegOpacity(routes int) float64 {
	return layer.Round(min(0.35, max(0.02, 1.6/math.Sqrt(float64(routes)))), 2)
}

// FirstStop returns the vertex of the route's path at which deliveries begin.
func FirstStop(r *layout.Route, customers []layout.Customer) int {
	return nearest(r.Path, customers[r.Stops[0].Customer].At, 0, len(r.Path), 1)
}

// LastStop returns the vertex at which they end, not before [FirstStop].
func LastStop(r *layout.Route, customers []layout.Customer) int {
	return nearest(r.Path, customers[r.Stops[len(r.Stops)-1].Customer].At, len(r.Path)-1, FirstStop(r, customers)-1, -1)
}

// nearest returns the first vertex nearest to p on the way from start to before
// end. A path along roads passes beside its stops, not through them.
func nearest(path geo.Line, p geo.LonLat, start, end, step int) int {
	best, least := start, math.Inf(1)
	east := math.Cos(p.Lat * radian)
	for i := start; i != end && least > 0; i += step {
		dx, dy := wrap(path[i].Lon-p.Lon)*east, path[i].Lat-p.Lat
		if d := dx*dx + dy*dy; d < least {
			best, least = i, d
		}
	}
	return best
}
