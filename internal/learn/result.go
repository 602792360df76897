package learn

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Result is records set against a timing. Times are in minutes.
type Result struct {
	Timing *timing.Timing
	// IsFitted says that the timing was learned from these records. Otherwise there is a Drift.
	IsFitted bool
	Drift    *Drift

	// Rows is all that were read, Kept describes those that were used, and Legs counts the sound ones.
	Rows, Legs int
	Kept       timing.Source
	SetAside   Counts
	// UsesStarts says that the drives from the depot are among the legs.
	UsesStarts bool

	Punctuality float64
	// Error is the minutes by which forecasts of routes missed, as a share of those driven. It is for
	// routes that the timing was not fitted to.
	Error float64

	// Routes are in the order of their first deliveries.
	Routes   []Driven
	Cells    []Cell
	Warnings []warning.Warning
}

// Driven is a route from its first delivery to its last.
type Driven struct {
	Route, Date               string
	Stops                     int
	Actual, Expected, Allowed float64
	// SetAside is what the legs that were set aside took beyond their expected time.
	SetAside float64
}

// Worked is the time that a route took without its pauses and the like.
func (d Driven) Worked() float64 { return d.Actual - d.SetAside }

// IsOnTime reports whether that was within its allowance. Rounding makes no route late.
func (d Driven) IsOnTime() bool { return d.Worked() <= d.Allowed+1e-6 }

// OnTime is the share of the routes with more than one stop that kept within their allowance.
func (r *Result) OnTime() float64 {
	var onTime, all float64
	for _, d := range r.Routes {
		if d.Stops > 1 {
			all++
			if d.IsOnTime() {
				onTime++
			}
		}
	}
	return round(onTime / max(all, 1))
}

// Cell is the stops in a square of the map, with their mean times. Actual is the gap less the expected drive.
type Cell struct {
	timing.Cell
	Stops            int
	Actual, Expected float64
}

func (h *history) result(t *timing.Timing) *Result {
	expected := h.expectedBy(t)
	r := &Result{
		Timing: t, Rows: h.rows, Legs: len(h.soundLegs()), Kept: h.source(), SetAside: h.counts(),
		Punctuality: h.Punctuality, Cells: h.cells(expected), Warnings: h.warnings,
	}
	for _, route := range h.routes {
		r.UsesStarts = r.UsesStarts || h.legs[route.first].flaw == ""
		d := Driven{Route: h.scans[route.first].Route, Date: route.date, Stops: route.end - route.first}
		for i := route.first + 1; i < route.end; i++ {
			d.Actual += h.legs[i].gap
			d.Expected += expected[i].total()
			if h.legs[i].flaw != "" {
				d.SetAside += h.legs[i].gap - expected[i].total()
			}
		}
		d.Allowed = t.Spread.Allowed(d.Expected, h.Punctuality)
		r.Routes = append(r.Routes, d)
	}
	return r
}

// A map has the smallest cells that hold so many stops on average, and are not too many to draw.
const stopsPerCell, mostCells = 15, 5000

func (h *history) cells(expected []forecast) (cells []Cell) {
	sound := h.soundLegs()
	for _, size := range [...]geo.Metres{250, 500, 1000, 2000, 4000, 8000, 16000} {
		cells = nil
		places := map[timing.Cell]int{}
		for _, i := range sound {
			key := timing.CellAt(h.scans[i].At, size)
			place, isKnown := places[key]
			if !isKnown {
				place = len(cells)
				places[key] = place
				cells = append(cells, Cell{Cell: key})
			}
			c := &cells[place]
			c.Stops++
			c.Actual += (h.legs[i].gap - expected[i].drive - c.Actual) / float64(c.Stops)
			c.Expected += (expected[i].stop - c.Expected) / float64(c.Stops)
		}
		if len(cells) <= min(max(len(sound)/stopsPerCell, 1), mostCells) {
			break
		}
	}
	slices.SortFunc(cells, func(a, b Cell) int {
		return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
	})
	return cells
}
