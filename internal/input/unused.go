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

// Words that make a column's name that of a duration, a time window or a load.
const (
	durationWords vocabulary = " duration dwell minutes mins dauer duree duracion durata duur "
	windowWords   vocabulary = " window windows timewindow tw slot timeslot earliest zeitfenster lieferfenster " +
		"tijdvenster creneau franja ventana "
	windowNames vocabulary = " readytime duetime timefrom timeto fromtime totime starttime endtime timestart timeend " +
		"opentime closetime openingtime closingtime openinghours opens closes latest latesttime latestarrival " +
		"latestdelivery deliverby deliverbefore deliverafter deliveryfrom deliveryto deliveryuntil notbefore notafter " +
		"deadline appointment appointmenttime "
	loadWords vocabulary = " load loads weight volume cube cbm m3 kg kgs lb lbs tonnes litres liters gallons " +
		"pallet pallets parcels packages pieces boxes cases cartons crates totes colli quantity qty gewicht " +
		"volumen paletten pakete poids colis peso bultos "
	loadNames vocabulary = " units items size copies "
)

// noteUnusedColumns warns of the columns that the user probably expects to count.
// Naming a column in its setting, or giving it the setting's own name, settles the matter.
func (r *customerReader) noteUnusedColumns() {
	isSettled := func(setting string, column int, usualName string) bool {
		return setting != "" || column != noColumn && strings.HasPrefix(r.header.headings[column].whole(), usualName)
	}
	var durations, windows, loads []string
	for c, h := range r.header.headings {
		if slices.Contains(r.used, c) || slices.Contains(r.settled, c) || c == r.stopTimeColumn {
			continue
		}
		name := r.Columns[c].Name
		switch {
		case h.mentions(windowWords) || windowNames.has(h.whole()):
			if r.firstValuesHave(c, hasDigit) || r.firstValuesHave(c, isPartOfDay) {
				windows = append(windows, name)
			}
		case h.mentions(durationWords) || namesStopTime(stopTimes+stopDurations)(h):
			if r.firstValuesHave(c, hasDigit) {
				durations = append(durations, name)
			}
		case h.mentions(loadWords) || loadWords.has(h.unit) || loadNames.has(h.whole()):
			if r.firstValuesHave(c, startsWithDigit) {
				loads = append(loads, name)
			}
		}
	}
	if durations != nil && !isSettled(r.options.StopTimeColumn, r.stopTimeColumn, "stoptime") {
		r.Warnf("column_unused",
			"%s like a stop's duration, but not used; set stop_time_column to it (with stop_time_unit for bare "+
				"numbers), or to none", looks(durations))
	}
	if loads != nil && !isSettled(r.options.DemandColumn, r.demandColumn, "demand") {
		r.Warnf("column_unused",
			"%s like a load, but not used; set demand_column to the one that counts, or to none", looks(loads))
	}
	if windows != nil && r.options.WindowStartColumn+r.options.WindowEndColumn+r.options.WindowColumn == "" {
		r.Warnf("windows_unused",
			"%s like a time window, but not used, so a delivery may fall outside it; windows are clock times, "+
				"need start_time, and are named by window_column, or window_start_column and window_end_column", looks(windows))
	}
}

func looks(columns []string) string {
	if len(columns) == 1 {
		return "the column " + quoteList(columns) + " is"
	}
	return "the columns " + quoteList(columns) + " are"
}

func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }

func startsWithDigit(cell string) bool { return hasDigit(cell[:1]) }

func isPartOfDay(cell string) bool {
	return parseHeading(cell).mentions(" am pm morning afternoon evening ")
}

// firstValuesHave reports whether one of a column's first values passes a test.
func (r *customerReader) firstValuesHave(column int, test func(cell string) bool) bool {
	return slices.ContainsFunc(firstValues(slices.Values(r.Columns[column].Values)), test)
}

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
