package whatif

import (
	"fmt"
	"html"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

// MaxValues is how many lines the chart can tell apart.
const MaxValues = 2 * len(colours)

// colours are from Okabe and Ito's palette for colour-blind readers. A second
// round of them is dashed.
var colours = [...]string{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"}

const (
	ink, faint, warning = "#1d2733", "#dde1e6", "#d1001c"

	// The chart has two columns of panels, in pixels.
	chartWidth, panelWidth, panelHeight = 1040.0, 420.0, 260.0
	leftColumn, rightColumn, top        = 80.0, 590.0, 84.0
	barPitch                            = 26.0
)

// drawing is the elements of an SVG file.
type drawing struct{ strings.Builder }

func (d *drawing) add(format string, args ...any) { fmt.Fprintf(d, format+"\n", args...) }

func (d *drawing) text(x, y float64, attributes, label string) {
	d.add(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, attributes, html.EscapeString(label))
}

const (
	heading = `font-weight="bold" font-size="14"`
	centred = `text-anchor="middle"`
	ending  = `text-anchor="end"`
)

// writeChart writes an SVG file: the cost of a stop and the shipment size against
// distance, as in the paper's Figures 6 and 11, and below them the totals.
func writeChart(w io.Writer, s Study) error {
	var d drawing
	barsTop := top + panelHeight + 90
	height := barsTop + barPitch*float64(len(s.Outcomes)) + 50
	d.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g" `+
		`font-family="Arial, Helvetica, sans-serif" font-size="12" fill="%s">`,
		chartWidth, height, ink)
	d.add(`<rect width="100%%" height="100%%" fill="white"/>`)
	d.text(leftColumn, 34, `font-weight="bold" font-size="19"`, "What if "+s.Setting+" changes?")

	// The cost rises steeply at the edge of reach, where few customers are, and would flatten all else.
	ceiling := 0.0
	for _, o := range s.Outcomes {
		ceiling = max(ceiling, 3*o.CostPerStop)
	}
	s.lines(&d, leftColumn, "Cost per stop", ceiling, func(p Point) float64 { return p.CostPerStop })
	s.lines(&d, rightColumn, "Stops per vehicle", math.Inf(1), func(p Point) float64 { return p.Stops })
	s.bars(&d, leftColumn, barsTop, "Total cost",
		func(o Outcome) float64 { return o.Cost }, func(p Planned) float64 { return p.Cost })
	s.bars(&d, rightColumn, barsTop, "Vehicles",
		func(o Outcome) float64 { return o.Vehicles }, func(p Planned) float64 { return float64(p.Vehicles) })

	note := "Estimates from the formulas. Unserved customers are not in the totals."
	if slices.ContainsFunc(s.Outcomes, func(o Outcome) bool { return o.Planned != nil }) {
		note += " A black mark is the routed plan."
	}
	d.text(leftColumn, height-18, `fill="#56616e"`, strings.TrimSpace(note+" "+s.Credit))
	d.add(`</svg>`)
	_, err := io.WriteString(w, d.String())
	return err
}

// ticks returns round numbers from 0 to largest or just over.
func ticks(largest float64) (at []float64) {
	if !(largest > 0) {
		largest = 1
	}
	step := math.Pow10(int(math.Floor(math.Log10(largest))) - 1)
	for i := 0; step*7 < largest; i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	for i := 0.0; (i-1)*step < largest; i++ {
		at = append(at, layer.Round(i*step, 9))
	}
	return at
}

// lines draws a panel with a line for each value, against distance.
func (s Study) lines(d *drawing, left float64, title string, ceiling float64, value func(Point) float64) {
	var far, high float64
	for _, o := range s.Outcomes {
		for _, p := range o.Curve {
			far, high = max(far, p.Km), max(high, value(p))
		}
	}
	across, up := ticks(far), ticks(min(high, ceiling))
	x := func(km float64) float64 { return left + panelWidth*km/across[len(across)-1] }
	y := func(v float64) float64 { return top + panelHeight*(1-v/up[len(up)-1]) }

	d.text(left, top-14, heading, title)
	for _, v := range up {
		d.add(`<path d="M%g %.1fh%g" stroke="%s"/>`, left, y(v), panelWidth, faint)
		d.text(left-8, y(v)+4, ending, words.Exact(v))
	}
	for _, km := range across {
		d.add(`<path d="M%.1f %gv5" stroke="%s"/>`, x(km), y(0), ink)
		d.text(x(km), y(0)+19, centred, words.Exact(km))
	}
	d.text(left+panelWidth/2, y(0)+38, centred, "Distance from the depot (km)")
	d.add(`<clipPath id="panel%g"><rect x="%[1]g" y="%g" width="%g" height="%g"/></clipPath>`,
		left, top-4, panelWidth+4, panelHeight+8)
	d.add(`<g clip-path="url(#panel%g)" fill="none" stroke-width="2" stroke-linejoin="round">`, left)
	for i, o := range s.Outcomes {
		var points []string
		for _, p := range o.Curve {
			points = append(points, fmt.Sprintf("%.1f,%.1f", x(p.Km), y(value(p))))
			if len(o.Curve) < curveSteps { // measured, not a formula's curve
				d.add(`<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, x(p.Km), y(value(p)), colours[i%len(colours)])
			}
		}
		d.add(`<polyline points="%s" %s/>`, strings.Join(points, " "), stroke(i))
	}
	d.add(`</g>`)

	// The key is under the panel's title, where a rising line leaves room.
	if left == leftColumn {
		for i, o := range s.Outcomes {
			row := top + 14 + 17*float64(i)
			d.add(`<path d="M%g %gh22" stroke-width="2" %s/>`, left+12, row, stroke(i))
			d.text(left+40, row+4, `stroke="white" stroke-width="3" paint-order="stroke"`, o.Value)
		}
	}
}

func stroke(i int) string {
	style := `stroke="` + colours[i%len(colours)] + `"`
	if i >= len(colours) {
		style += ` stroke-dasharray="6 3"`
	}
	return style
}

// bars draws a bar for each value, with the customers that it leaves out.
func (s Study) bars(d *drawing, left, top float64, title string,
	estimate func(Outcome) float64, planned func(Planned) float64,
) {
	const longest = panelWidth / 2 // the rest is for the label
	largest := math.SmallestNonzeroFloat64
	for _, o := range s.Outcomes {
		largest = max(largest, estimate(o))
		if o.Planned != nil {
			largest = max(largest, planned(*o.Planned))
		}
	}
	whole := func(x float64) string { return strconv.FormatFloat(x, 'f', 0, 64) }
	d.text(left, top-12, heading, title)
	for i, o := range s.Outcomes {
		y := top + barPitch*float64(i)
		end := longest * (estimate(o) / largest)
		label := whole(estimate(o))
		d.text(left-8, y+13, ending, o.Value)
		d.add(`<rect x="%g" y="%g" width="%.1f" height="18" fill="%s"/>`, left, y, end, colours[i%len(colours)])
		if o.Planned != nil {
			mark := longest * (planned(*o.Planned) / largest)
			d.add(`<path d="M%.1f %gv22" stroke="%s" stroke-width="2"/>`, left+mark, y-2, ink)
			end = max(end, mark)
			label += " (plan " + whole(planned(*o.Planned)) + ")"
		}
		missed := ""
		if o.Impossible != "" {
			label, missed = "", "cannot be done"
		} else if o.Unserved > 0 {
			label, missed = label+", ", strconv.Itoa(o.Unserved)+" unserved"
		}
		d.add(`<text x="%.1f" y="%g">%s<tspan fill="%s">%s</tspan></text>`, left+end+8, y+13, label, warning, missed)
	}
}
