package driven

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/learn"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

//go:embed page.html
var pageText string

var pageTemplate = template.Must(template.New("").Funcs(template.FuncMap{"css": layer.CSS}).Parse(pageText))

// side is that of both drawings, in their own units.
const side = 500

// page has no script, and asks nothing of the network.
type page struct {
	*Report
	Opening, Promise string
	Facts            []fact
	Chart            chart
	Map              stopMap
	Classes          []layer.Class
}

// mark is a dot, a square or a tick, with what it says.
type mark struct {
	X, Y         float64
	Colour, Text string
}

func newMark(x, y float64, colour, text string) mark {
	return mark{layer.Round(x, 1), layer.Round(y, 1), colour, text}
}

func writePage(w io.Writer, r *Report) error {
	return pageTemplate.Execute(w, page{
		Report: r, Opening: r.opening(), Promise: words.Percent(r.Punctuality), Facts: r.facts(),
		Chart: r.chart(), Map: r.stopMap(), Classes: slowness,
	})
}

// chart is routes' actual times against their expected ones.
type chart struct {
	Dots, Ticks []mark
	// Allowance is the points of a line.
	Allowance string
	// Every says that only one in so many routes is drawn.
	Every int
}

func (r *Report) chart() chart {
	const mostDots, mostTicks, onTime, late = 3000, 8, "#0072b2", "#d55e00"
	c := chart{Every: (len(r.Routes) + mostDots - 1) / mostDots}
	var times []float64
	for _, d := range r.Routes {
		times = append(times, max(d.Expected, d.Worked()))
	}
	// The longest few are drawn at the edge, so that one wrong position does not set the scale.
	slices.Sort(times)
	longest := max(times[len(times)*995/1000], 1)
	step := 7.5
	for step*mostTicks < longest || step < 15 {
		step *= 2
	}
	longest = step * math.Ceil(longest/step)
	along := func(minutes float64) float64 { return side * min(max(minutes/longest, 0), 1) }

	for minutes := 0.0; minutes <= longest; minutes += step {
		c.Ticks = append(c.Ticks, newMark(along(minutes), side-along(minutes), "", words.Exact(minutes)))
	}
	var line strings.Builder
	for i := range 51 {
		allowed := longest * float64(i+1) / 51
		fmt.Fprintf(&line, "%.1f,%.1f ", along(r.Timing.Spread.Expected(allowed, r.Punctuality)), side-along(allowed))
	}
	c.Allowance = line.String()
	for i := 0; i < len(r.Routes); i += c.Every {
		d, colour := r.Routes[i], onTime
		if !d.IsOnTime() {
			colour = late
		}
		text := fmt.Sprintf("%s, %s: %.0f min, expected %.0f", d.Route, d.Date, d.Worked(), d.Expected)
		c.Dots = append(c.Dots, newMark(along(d.Expected), side-along(d.Worked()), colour, text))
	}
	return c
}

// stopMap is the cells, north up. Size is the side of each as it is drawn, and Scale that on the ground.
type stopMap struct {
	Squares []mark
	Size    float64
	Scale   string
}

func (r *Report) stopMap() stopMap {
	size := float64(r.Cells[0].Size)
	busiest := slices.MaxFunc(r.Cells, func(a, b learn.Cell) int { return a.Stops - b.Stops })
	plane := geo.NewPlane(busiest.Within(0.5, 0.5))
	centres := make([]geo.XY, len(r.Cells))
	var xs, ys []float64
	for i, c := range r.Cells {
		centres[i] = plane.XY(c.Within(0.5, 0.5))
		for range c.Stops {
			xs, ys = append(xs, centres[i].X), append(ys, centres[i].Y)
		}
	}
	// The view leaves out the farthest stops, which may be wrong positions.
	middleAndWidth := func(values []float64) (middle, width float64) {
		slices.Sort(values)
		beyond := len(values) / 1000
		low, high := values[beyond], values[len(values)-1-beyond]
		return (low + high) / 2, high - low + 2*size
	}
	x, width := middleAndWidth(xs)
	y, height := middleAndWidth(ys)
	scale := side / max(width, height)

	m := stopMap{Size: layer.Round(size*scale, 1), Scale: words.Int(int(size)) + " m"}
	for i, c := range r.Cells {
		ratio := r.slownessOf(c)
		class := max(slices.IndexFunc(slowness, func(c layer.Class) bool { return ratio <= c.To }), 0)
		centre := c.Within(0.5, 0.5)
		text := fmt.Sprintf("%.4f, %.4f: %s of %.1f min, expected %.1f",
			centre.Lon, centre.Lat, words.Count(c.Stops, "stop"), c.Actual, c.Expected)
		left, top := centres[i].X-size/2-x, centres[i].Y+size/2-y
		m.Squares = append(m.Squares, newMark(side/2+scale*left, side/2-scale*top, layer.CSS(slowness[class].Colour), text))
	}
	return m
}
