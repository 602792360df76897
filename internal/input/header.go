package input

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/charset"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/table"
	"github.com/geodistrict/geodistrict/internal/input/wellknown"
)

// findHeader is a [table.HeaderFinder].
func (f locator) findHeader(rows [][]string) (table.Header, bool) {
	best, bestWidth := table.Header{}, 0
	for r, cells := range rows {
		cells = slices.Clone(cells)
		_, _ = charset.Repair([][]string{cells}, f.encoding) // a fault comes again with the whole table
		h := parseHeader(cells)
		if !countsColumns(cells) { // a number names nothing, but a setting may give a column by its place
			h.forget(isNumber)
		}
		at, err := f.locate(h, func(c int) string { return sampleOf(columnOf(rows[r+1:], c)) })
		if err != nil {
			continue
		}
		if at.single == noColumn {
			below := firstValues(columnOf(rows[r+1:], at.x))
			if cells[at.x] == "" && len(below) > 0 && !isNumber(below[0]) { // a title, saved with empty cells
				continue
			}
			// A row that a geocoder could not find has the same word twice.
			isData := h.names[at.x] == "" && isNumber(cells[at.y]) || cells[at.x] == cells[at.y]
			return table.Header{Row: r, IsData: isData, Coordinates: []int{at.x, at.y}}, true
		}
		// A title or a row without a position can also stand above a geometry.
		width := countValues(cells)
		isData := isPosition(cells[at.single])
		if !isBlank(cells[at.single]) && width > bestWidth && (!isData || bestWidth == 0) {
			best, bestWidth = table.Header{Row: r, IsData: isData}, width
		}
	}
	if bestWidth > 0 {
		return best, true
	}
	first := slices.IndexFunc(rows, func(cells []string) bool { return countValues(cells) > 1 })
	return table.Header{Row: first, IsData: first >= 0 && looksLikeData(rows[first])}, false
}

// forget takes away the names that pass a test.
func (h *header) forget(test func(name string) bool) {
	h.names = slices.Clone(h.names)
	for c, name := range h.names {
		if test(name) {
			h.names[c], h.headings[c] = "", heading{}
		}
	}
}

// layerHeader is the header of a layer, some of whose file's columns may have been dropped.
func layerHeader(l *dataset.Layer) header {
	h := parseHeader(dataset.Names(l.Columns))
	for c, column := range l.Columns {
		h.places[c] = column.Place
	}
	return h
}

func countValues(cells []string) (filled int) {
	for _, cell := range cells {
		if !isBlank(cell) {
			filled++
		}
	}
	return filled
}

func isNumber(cell string) bool {
	_, _, err := parseCoordinate(cell, cellMark(cell))
	return err == nil
}

// looksLikeData reports whether a row holds a geometry, or two numbers with decimals.
func looksLikeData(cells []string) bool {
	fractions := 0
	for _, cell := range cells {
		switch {
		case isPosition(cell):
			return true
		case strings.ContainsAny(cell, ".,°") && isNumber(cell):
			fractions++
		}
	}
	return fractions >= 2
}

// countsColumns reports whether a row is 0,1,2 or 1,2,3, as programs write for want of names.
func countsColumns(cells []string) bool {
	for c, cell := range cells {
		if cell != strconv.Itoa(atoi(cells[0])+c) {
			return false
		}
	}
	return true
}

// isPosition reports whether a cell is a geometry, or two coordinates with decimals.
func isPosition(cell string) bool {
	if wellknown.IsGeometry(cell) {
		return true
	}
	if strings.Count(cell, ".")+strings.Count(cell, "°") < 2 && strings.Count(cell, ",") < 2 {
		return false
	}
	_, isPair := parsePair(cell, false)
	return isPair
}

func columnOf(rows [][]string, c int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, cells := range rows {
			if c < len(cells) && !yield(cells[c]) {
				return
			}
		}
	}
}

// firstValues returns a column's first few cells that are not blank. One alone may be a bad cell.
func firstValues(cells iter.Seq[string]) (values []string) {
	const few = 4
	for cell := range cells {
		if !isBlank(cell) {
			values = append(values, cell)
		}
		if len(values) == few {
			break
		}
	}
	return values
}

// sampleOf returns one of a column's first values: a position, if there is one.
func sampleOf(cells iter.Seq[string]) string {
	values := firstValues(cells)
	if len(values) == 0 {
		return ""
	}
	return values[max(0, slices.IndexFunc(values, isPosition))]
}

// firstValue returns a function that gives the sample of each of a layer's columns.
func firstValue(l *dataset.Layer) func(column int) string {
	return func(c int) string { return sampleOf(slices.Values(l.Columns[c].Values)) }
}

// noHeaderError tells the user how to give the columns of a table that has no names for them.
func noHeaderError(l *dataset.Layer) error {
	var numbers []string
	for _, column := range l.Columns {
		if isNumber(column.Values[0]) && len(numbers) < 8 { // enough to find the two
			numbers = append(numbers, fmt.Sprintf("column %d is %s", column.Place, column.Values[0]))
		}
	}
	message := "the table has no header; give it one, or set lon_column and lat_column, or geometry_column, " +
		"to the numbers of those columns, counting from 1"
	if numbers == nil {
		return errors.New(message)
	}
	return fmt.Errorf("%s (in %s, %s)", message, l.RowName(0), strings.Join(numbers, ", "))
}
