package scene

import (
	"cmp"
	"context"
	"image/color"
	"io"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/basemap"
	"github.com/geodistrict/geodistrict/internal/output/layer"
)

// baseBudget is the most vertices of a base map: about 2 MB of a report.
const baseBudget = 250_000

// Base is the map under the districts.
type Base struct {
	// Water has the rings of each body of water, to be filled by the even-odd rule.
	Water []orb.MultiLineString
	// Layers are in the order of drawing.
	Layers [basemap.Classes]BaseLayer
	// Names are in the order of their claim to a place.
	Names []StreetName
}

// BaseLayer is the lines of one class.
type BaseLayer struct {
	Lines  orb.MultiLineString
	Colour color.NRGBA
	// Metres is the width on the ground, and Pixels the least that is drawn.
	Metres, Pixels float64
	// MinScale, in pixels to the metre, is where the lines stand far enough apart to be drawn.
	MinScale float64
}

// Width returns the lines' width in pixels, at so many pixels to the metre.
func (l *BaseLayer) Width(scale float64) float64 { return max(l.Pixels, l.Metres*scale) }

var baseStyles = [basemap.Classes]BaseLayer{
	basemap.Stream:     {Colour: Water, Metres: 3, Pixels: 0.9, MinScale: 0.03},
	basemap.River:      {Colour: Water, Metres: 12, Pixels: 2},
	basemap.Lane:       {Colour: layer.RGB(0xcfd3d8), Metres: 2, Pixels: 0.7, MinScale: 0.3},
	basemap.Railway:    {Colour: layer.RGB(0x9c8f9e), Metres: 1.5, Pixels: 0.8},
	basemap.Street:     {Colour: layer.RGB(0xbfc4cb), Metres: 6, Pixels: 0.8, MinScale: 0.025},
	basemap.MainStreet: {Colour: layer.RGB(0xa9afb7), Metres: 10, Pixels: 1.5},
	basemap.Motorway:   {Colour: layer.RGB(0xc2a383), Metres: 14, Pixels: 2.2},
}

// ReadBase gives the scene the streets and water of an OpenStreetMap extract.
func (s *Scene) ReadBase(ctx context.Context, extract io.ReadSeeker) error {
	// A screen seldom has the frame's shape, and shows more on two sides.
	view := s.Frame.Inset(-max(s.Frame.Dx(), s.Frame.Dy()) / 2)
	m, err := basemap.Read(ctx, extract, func(p geo.LonLat) bool { return rectangle(s.At(p).Bound()).In(view) })
	if err != nil {
		return err
	}
	// Detail goes that is under a pixel when a tenth of the frame fills the screen.
	tolerance := max(1, float64(max(s.Frame.Dx(), s.Frame.Dy()))/10_000)
	simplified := func(line geo.Line) orb.LineString {
		return simplify.DouglasPeucker(tolerance).LineString(s.Line(line))
	}
	s.Base = &Base{Layers: baseStyles}
	for _, rings := range m.Water {
		var water orb.MultiLineString
		for _, ring := range rings {
			if line := simplified(ring); len(line) > 3 {
				water = append(water, line)
			}
		}
		if water != nil {
			s.Base.Water = append(s.Base.Water, water)
		}
	}
	for _, l := range m.Lines {
		if line := simplified(l.Path); len(line) > 1 {
			s.Base.Layers[l.Class].Lines = append(s.Base.Layers[l.Class].Lines, line)
			s.Base.Names = append(s.Base.Names, straightStretches(l, line)...)
		}
	}
	s.Base.thin(baseBudget)
	slices.SortStableFunc(s.Base.Names, func(a, b StreetName) int {
		return cmp.Or(cmp.Compare(b.class, a.class), cmp.Compare(b.length(), a.length()))
	})
	return nil
}

// thin leaves out the least important classes, until the rest are within a budget of vertices.
func (b *Base) thin(budget int) {
	for _, class := range []basemap.Class{basemap.Lane, basemap.Stream, basemap.Street, basemap.MainStreet} {
		if b.vertices() <= budget {
			return
		}
		b.Layers[class].Lines = nil
		b.Names = slices.DeleteFunc(b.Names, func(n StreetName) bool { return n.class == class })
	}
}

func (b *Base) vertices() (n int) {
	for _, l := range b.Layers {
		for _, line := range l.Lines {
			n += len(line)
		}
	}
	return n + 4*len(b.Names) // two ends, and text of about as many bytes
}

// FillOpacity is that of the districts.
func (s *Scene) FillOpacity() float64 {
	if s.Base != nil {
		return OpacityOverStreets
	}
	return OpacityAlone
}
