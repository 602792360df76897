package report

import (
	"fmt"
	"image/color"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// encoder streams the JSON that plan.js reads. It keeps the first error. A key is
// written as it is given, with its punctuation, and may be empty.
type encoder struct {
	w   io.Writer
	b   []byte
	err error
	// handedFrom is [scene.HandedFrom].
	handedFrom map[int]string
	// These are reused from route to route.
	customers []layout.Customer
	stops     orb.LineString
}

func (e *encoder) page(p Page) {
	s, plan := p.Scene, p.Scene.Plan
	e.handedFrom = scene.HandedFrom(plan)
	e.printf(`{"radius":%.1f,"equator":%.1f,"meridian":%.7f`, s.Radius, s.Equator, s.Meridian)
	e.printf(`,"deadline":%d`, plan.Problem.Deadline/time.Second)
	e.printf(`,"opacity":{"alone":%g,"overStreets":%g}`, scene.OpacityAlone, scene.OpacityOverStreets)
	e.printf(`,"frame":[%d,%d,%d,%d]`, s.Frame.Min.X, s.Frame.Min.Y, s.Frame.Max.X, s.Frame.Max.Y)
	e.printf(`,"thinned":%t,"legOpacity":%g`, s.Simplified, scene.LegOpacity(plan.Totals().Vehicles))
	if p.StartTime != nil {
		e.printf(`,"start":%d`, *p.StartTime/time.Second)
	}
	e.printf(`,"colours":{"ink":%q,"border":%q,"outOfReach":%q,"unserved":%q,"highlight":%q}`,
		layer.CSS(scene.Ink), layer.CSS(scene.Border), layer.CSS(scene.OutOfReach),
		layer.CSS(scene.Unserved), layer.CSS(scene.Highlight))
	list(e, `,"palette":`, scene.Palette[:], func(_ int, c color.NRGBA) { e.text("", layer.CSS(c)) })
	list(e, `,"depots":`, plan.Problem.Depots, func(_ int, d layout.Depot) {
		e.text(`{"name":`, d.Name)
		e.line(`,"at":`, orb.LineString{s.At(d.At)})
		e.raw("}")
	})
	e.rings(`,"outOfReach":`, s.OutOfReach)
	e.overlays(s)
	e.base(s.Base)
	e.table(`,"districtTable":`, p.Districts)
	e.table(`,"unservedTable":`, p.Unserved)
	list(e, `,"unserved":`, plan.Unserved, func(_ int, u layout.Unserved) {
		var at orb.LineString
		if c := plan.Problem.Customers[u.Customer]; scene.OnMap(c) {
			at = append(at, s.At(c.At))
		}
		e.line("", at)
	})
	list(e, `,"districts":`, plan.Districts, func(i int, d layout.District) {
		a := s.Districts[i]
		e.printf("\n"+`{"colour":%d,"label":[%d,%d,%d]`, d.Colour, int(a.Label.X()), int(a.Label.Y()), a.Clearance)
		e.rings(`,"rings":`, a.Rings)
		list(e, `,"routes":`, d.Routes, func(j int, _ layout.Route) { e.route(s, &d.Routes[j]) })
		e.raw("}")
	})
	e.raw("}")
}

// overlays writes what only some plans have.
func (e *encoder) overlays(s *scene.Scene) {
	list(e, `,"isochrones":`, s.Plan.Isochrones, func(_ int, i layout.Isochrone) {
		e.text(`{"name":`, words.Duration(i.Time))
		e.rings(`,"rings":`, s.Rings(i.Area))
		e.raw("}")
	})
	var changed geo.MultiPolygon
	if s.Plan.Changes != nil {
		for _, c := range s.Plan.Changes.Land {
			changed = append(changed, c.Area...)
		}
	}
	e.rings(`,"changes":`, s.Rings(changed))
	var misplaced geo.Line
	for _, m := range s.Plan.Misplaced {
		misplaced = append(misplaced, s.Plan.Problem.Customers[m.Customer].At)
	}
	e.line(`,"misplaced":`, s.Line(misplaced))
}

// base writes the streets or, where there are none, the address of the tiles.
func (e *encoder) base(b *scene.Base) {
	if b == nil {
		e.text(`,"tiles":`, tileServer)
		return
	}
	e.printf(`,"base":{"waterColour":%q,"ink":%q`, layer.CSS(scene.Water), layer.CSS(scene.StreetInk))
	list(e, `,"water":`, b.Water, func(_ int, rings orb.MultiLineString) { e.rings("", rings) })
	list(e, `,"layers":`, b.Layers[:], func(_ int, l scene.BaseLayer) {
		e.printf(`{"colour":%q,"metres":%g,"pixels":%g,"minScale":%g`, layer.CSS(l.Colour), l.Metres, l.Pixels, l.MinScale)
		e.rings(`,"lines":`, l.Lines)
		e.raw("}")
	})
	list(e, `,"names":`, b.Names, func(_ int, n scene.StreetName) {
		e.text("[", n.Text)
		e.printf(",%.0f,%.0f,%.2f,%.0f", n.Middle().X(), n.Middle().Y(), n.Angle(), n.HalfWidth())
		e.printf(",%.3g,%.3g]", n.MinScale, n.MaxScale)
	})
	e.raw("}")
}

func (e *encoder) route(s *scene.Scene, r *layout.Route) {
	e.text(`{"id":`, r.ID)
	e.raw(`,"km":`)
	e.b = layer.AppendReal(e.b, r.Distance.Km(), 1)
	list(e, `,"times":`, []time.Duration{r.Depart, r.Finish, r.Return}, func(_ int, t time.Duration) { e.seconds(t) })
	e.customers = scene.AppendCustomers(e.customers[:0], r, s.Plan.Problem.Customers)
	e.stops = e.stops[:0]
	list(e, `,"ids":`, e.customers, func(_ int, c layout.Customer) {
		e.text("", c.ID)
		e.stops = append(e.stops, s.At(c.At))
	})
	list(e, `,"arrivals":`, r.Stops, func(_ int, v layout.Stop) { e.seconds(v.Arrival) })
	e.line(`,"stops":`, e.stops)
	if s.Plan.Flex != nil {
		list(e, `,"handedFrom":`, r.Stops, func(_ int, v layout.Stop) { e.text("", e.handedFrom[v.Customer]) })
	}

	lines := s.Route(r)
	e.line(`,"out":`, lines.Out)
	e.line(`,"home":`, lines.Home)
	// On straight lines the stops are the path.
	if stops := slices.Compact(e.stops); !stops.Equal(lines.Deliveries) {
		e.line(`,"path":`, lines.Deliveries)
	}
	e.raw("}")
}

func (e *encoder) table(key string, l layer.Layer) {
	list(e, key+`{"fields":`, l.Fields, func(_ int, f layer.Field) {
		e.text(`{"name":`, f.Name)
		e.text(`,"alias":`, f.Alias)
		e.printf(`,"number":%t,"hidden":%t,"share":%t}`, f.Type != layer.Text, f.ForStyle, f.Share)
	})
	e.raw(`,"rows":[`)
	separator := ""
	for f := range l.Features {
		list(e, separator, f.Values, func(i int, v layer.Value) { e.b = l.Fields[i].AppendValue(e.b, v) })
		separator = ",\n"
	}
	e.raw("]}")
}

func (e *encoder) rings(key string, rings orb.MultiLineString) {
	list(e, key, rings, func(_ int, ring orb.LineString) { e.line("", ring) })
}

// line writes each position as its step from the last, which halves the digits.
func (e *encoder) line(key string, line orb.LineString) {
	var last orb.Point
	list(e, key, line, func(_ int, p orb.Point) {
		e.b = strconv.AppendInt(e.b, int64(p.X()-last.X()), 10)
		e.raw(",")
		e.b = strconv.AppendInt(e.b, int64(p.Y()-last.Y()), 10)
		last = p
	})
}

// seconds rounds down, so that rounding on to minutes agrees with the tables.
func (e *encoder) seconds(d time.Duration) { e.b = strconv.AppendInt(e.b, int64(d/time.Second), 10) }

func (e *encoder) text(key, s string) { e.b = layer.AppendJSON(append(e.b, key...), s) }

func (e *encoder) raw(s string) { e.b = append(e.b, s...) }

func (e *encoder) printf(format string, args ...any) { e.b = fmt.Appendf(e.b, format, args...) }

func (e *encoder) flush() error {
	if e.err == nil {
		_, e.err = e.w.Write(e.b)
	}
	e.b = e.b[:0]
	return e.err
}

func list[T any](e *encoder, key string, items []T, write func(int, T)) {
	e.raw(key)
	e.raw("[")
	for i, item := range items {
		if i > 0 {
			e.raw(",")
		}
		write(i, item)
	}
	e.raw("]")
	if len(e.b) > 32<<10 {
		_ = e.flush() // the last flush returns it
	}
}
