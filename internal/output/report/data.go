package report

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/layout"
)

// encoder streams the JSON that plan.js reads. It keeps the first error.
type encoder struct {
	w   io.Writer
	b   []byte
	err error
}

func (e *encoder) page(p Page) {
	s, plan := p.Scene, p.Scene.Plan
	e.b = fmt.Appendf(e.b, `{"radius":%.1f,"equator":%.1f,"frame":[%d,%d,%d,%d],"thinned":%t,"legOpacity":%g`,
		s.Radius, s.Equator, s.Frame.Min.X, s.Frame.Min.Y, s.Frame.Max.X, s.Frame.Max.Y, s.Thinned, scene.LegOpacity(plan.Totals().Vehicles))
	if p.StartTime != nil {
		e.raw(`,"start":`)
		e.seconds(*p.StartTime)
	}
	e.b = fmt.Appendf(e.b, `,"colours":{"ink":%q,"border":%q,"outOfReach":%q,"unserved":%q,"highlight":%q},"palette":`,
		css(scene.Ink), css(scene.Border), css(scene.OutOfReach), css(scene.Unserved), css(scene.Highlight))
	list(e, scene.Palette[:], func(_ int, c color.NRGBA) { e.text(css(c)) })
	e.raw(`,"depots":`)
	list(e, plan.Problem.Depots, func(_ int, d layout.Depot) {
		e.raw(`{"name":`)
		e.text(d.Name)
		e.line(`,"at":`, []image.Point{s.At(d.At)})
		e.raw("}")
	})
	e.rings(`,"outOfReach":`, s.OutOfReach)
	e.overlays(s)
	e.table(`,"districtTable":`, p.Districts)
	e.table(`,"unservedTable":`, p.Unserved)
	e.raw(`,"unserved":[`)
	separator := ""
	for f := range p.Unserved.Features {
		e.line(separator, s.AppendLine(nil, f.Line))
		separator = ","
	}
	e.raw(`],"districts":`)
	list(e, plan.Districts, func(i int, d layout.District) {
		a := s.Districts[i]
		e.b = fmt.Appendf(e.b, "\n"+`{"colour":%d,"label":[%d,%d,%d]`, d.Colour, a.Label.X, a.Label.Y, a.Room)
		e.rings(`,"rings":`, a)
		e.raw(`,"routes":`)
		list(e, d.Routes, func(j int, _ layout.Route) { e.route(s, &d.Routes[j]) })
		e.raw("}")
	})
	e.raw("}")
}

// overlays writes what only some plans have.
func (e *encoder) overlays(s *scene.Scene) {
	e.raw(`,"isochrones":`)
	list(e, s.Plan.Isochrones, func(_ int, i layout.Isochrone) {
		e.raw(`{"name":`)
		e.text(Duration(i.Time))
		e.rings(`,"rings":`, s.Project(i.Area))
		e.raw("}")
	})
	var changed geo.MultiPolygon
	if s.Plan.Changes != nil {
		for _, c := range s.Plan.Changes.Land {
			changed = append(changed, c.Area...)
		}
	}
	e.rings(`,"changes":`, s.Project(changed))
	misplaced := make([]image.Point, len(s.Plan.Misplaced))
	for i, m := range s.Plan.Misplaced {
		misplaced[i] = s.At(s.Plan.Problem.Customers[m.Customer].At)
	}
	e.line(`,"misplaced":`, slices.Compact(misplaced))
}

func (e *encoder) route(s *scene.Scene, r *layout.Route) {
	customers := s.Plan.Problem.Customers
	e.raw(`{"id":`)
	e.text(r.ID)
	e.raw(`,"km":`)
	e.b = layer.AppendReal(e.b, r.Distance.Km(), 1)
	e.raw(`,"times":`)
	list(e, []time.Duration{r.Depart, r.Finish, r.Return}, func(_ int, t time.Duration) { e.seconds(t) })
	e.raw(`,"ids":`)
	stops := make([]image.Point, len(r.Stops))
	list(e, r.Stops, func(i int, v layout.Stop) {
		e.text(customers[v.Customer].ID)
		stops[i] = s.At(customers[v.Customer].At)
	})
	e.raw(`,"arrivals":`)
	list(e, r.Stops, func(_ int, v layout.Stop) { e.seconds(v.Arrival) })
	e.line(`,"stops":`, stops)

	first, last := scene.FirstStop(r, customers), scene.LastStop(r, customers)
	e.line(`,"out":`, s.AppendLine(nil, r.Path[:first+1]))
	e.line(`,"home":`, s.AppendLine(nil, r.Path[last:]))
	// On straight lines the stops say it all.
	if path := s.AppendLine(nil, r.Path[first:last+1]); !slices.Equal(path, slices.Compact(stops)) {
		e.line(`,"path":`, path)
	}
	e.raw("}")
}

func (e *encoder) table(key string, l layer.Layer) {
	e.raw(key + `{"fields":`)
	list(e, l.Fields, func(_ int, f layer.Field) {
		e.raw(`{"name":`)
		e.text(f.Name)
		e.raw(`,"alias":`)
		e.text(f.Alias)
		e.b = fmt.Appendf(e.b, `,"number":%t,"hidden":%t}`, f.Type != layer.Text, f.ForStyle)
	})
	e.raw(`,"rows":[`)
	separator := ""
	for f := range l.Features {
		e.raw(separator)
		separator = ",\n"
		list(e, f.Values, func(i int, v layer.Value) {
			if field := &l.Fields[i]; field.Type == layer.Text {
				e.text(v.Text)
			} else {
				e.b = field.AppendNumber(e.b, v.Number)
			}
		})
	}
	e.raw("]}")
}

func (e *encoder) rings(key string, a scene.Area) {
	e.raw(key)
	list(e, a.Rings, func(_ int, ring []image.Point) { e.line("", ring) })
}

// line writes each position as its step from the last, which halves the digits.
func (e *encoder) line(key string, line []image.Point) {
	e.raw(key)
	var last image.Point
	list(e, line, func(_ int, p image.Point) {
		e.b = append(strconv.AppendInt(e.b, int64(p.X-last.X), 10), ',')
		e.b = strconv.AppendInt(e.b, int64(p.Y-last.Y), 10)
		last = p
	})
}

// seconds rounds down, so that rounding on to minutes agrees with the tables.
func (e *encoder) seconds(d time.Duration) { e.b = strconv.AppendInt(e.b, int64(d/time.Second), 10) }

func (e *encoder) text(s string) { e.b = layer.AppendJSON(e.b, s) }

func (e *encoder) raw(s string) { e.b = append(e.b, s...) }

func (e *encoder) flush() error {
	if e.err == nil {
		_, e.err = e.w.Write(e.b)
	}
	e.b = e.b[:0]
	return e.err
}

func list[T any](e *encoder, items []T, write func(int, T)) {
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

func css(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
