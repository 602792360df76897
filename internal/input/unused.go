package input

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"
	spherical "github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/planar"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// noteLike returns a warning for the columns that look like something, with its remedy.
func noteLike(what, remedy string) func(*customerReader, []int) {
	return func(r *customerReader, columns []int) {
		r.Warnf("column_unused", "%s like %s, but not used; %s", r.looks(columns), what, remedy)
	}
}

func (r *customerReader) looks(columns []int) string {
	if len(columns) == 1 {
		return "the column " + r.quoteColumns(columns) + " is"
	}
	return "the columns " + r.quoteColumns(columns) + " are"
}

func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }

func startsWithDigit(cell string) bool { return hasDigit(cell[:1]) }

// noteOtherPosition warns of columns that put the customers somewhere else than the position that
// was taken, as a billing address does. The points are in the file's own coordinates.
func (r *customerReader) noteOtherPosition(points []orb.Point, taken string) {
	for _, other := range r.otherPositions() {
		if !r.differs(points, other) {
			continue
		}
		if other.single != noColumn {
			r.Warnf("column_inferred", "the position is taken from %s, and not from %q; if that is wrong, set geometry_column",
				taken, r.Columns[other.single].Name)
		} else {
			r.Warnf("column_inferred",
				"the position is taken from %s, and not from %q and %q; if that is wrong, set lon_column and lat_column",
				taken, r.Columns[other.x].Name, r.Columns[other.y].Name)
		}
		return
	}
}

// otherPositions lists the unused columns that could each give a position.
func (r *customerReader) otherPositions() (others []location) {
	unused := header{r.header.names, make([]heading, len(r.header.names)), nil}
	for c, h := range r.header.headings {
		if slices.Contains(r.used, c) {
			continue
		}
		for _, word := range h.words { // lon2
			unused.headings[c].words = append(unused.headings[c].words, strings.TrimRight(word, "0123456789"))
		}
		unused.headings[c].unit = h.unit
	}
	for _, axes := range [][2]vocabulary{{longitudes, latitudes}, {eastings, northings}} {
		xs, ys := unused.all(within(axes[0], axes[1])), unused.all(within(axes[1], axes[0]))
		for i := range min(len(xs), len(ys)) {
			others = append(others, location{xs[i], ys[i], noColumn})
		}
	}
	for _, c := range r.locator.geometryColumns(unused, firstValue(r.Layer)) {
		if !slices.Contains(r.used, c) {
			others = append(others, location{noColumn, noColumn, c})
		}
	}
	return others
}

// differs reports whether a position is elsewhere than the points, in a sample of the rows.
// Metres beside degrees are taken for the same places in another system.
func (r *customerReader) differs(points []orb.Point, other location) bool {
	const sample = 1000
	const sameAddress geo.Metres = 150 // allows for three decimals
	for row := 0; row < len(points); row += 1 + len(points)/sample {
		p, q := points[row], r.pointAt(other, row)
		switch {
		case p == noPoint || q == noPoint || couldBeDegrees(p) != couldBeDegrees(q):
		case !couldBeDegrees(p):
			if geo.Metres(planar.Distance(p, q)) > sameAddress {
				return true
			}
		case geo.Metres(spherical.Distance(p, q)) > sameAddress:
			return true
		}
	}
	return false
}

// pointAt returns noPoint for whatever it cannot read.
func (r *customerReader) pointAt(at location, row int) orb.Point {
	if at.single != noColumn {
		cell := r.Columns[at.single].Values[row]
		g, _, _ := parseGeometry(cell, namesLonFirst(r.header.headings[at.single]), new(dataset.VertexCount))
		p, _ := g.(orb.Point)
		return p
	}
	xText, yText := r.Columns[at.x].Values[row], r.Columns[at.y].Values[row]
	x, _, errX := parseCoordinate(xText, cellMark(xText))
	y, _, errY := parseCoordinate(yText, cellMark(yText))
	if errX != nil || errY != nil {
		return noPoint
	}
	return orb.Point{x, y}
}
