package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// decimalOf returns the decimal mark for text such as 1,234 in a column, or 0
// if nothing in the file settles it.
func (r *customerReader) decimalOf(column *Column) byte {
	if mark := cmp.Or(r.decimal, provenMark(column)); mark != 0 {
		return mark
	}
	// Coordinates are often pasted in from elsewhere, so they alone never turn a
	// mark into a thousands mark, nor speak against the semicolons of a
	// spreadsheet that uses decimal commas.
	usual := cmp.Or(r.coordinateMark, '.')
	if r.Delimiter == ';' && usual == '.' {
		return 0
	}
	for row, cell := range column.Values {
		if mark, ok := ambiguousMark(cell); ok && mark != usual && column.Kind(row) == dataset.Text {
			return 0
		}
	}
	return usual
}

// largestDemand keeps every sum of demands finite.
const largestDemand = 1e15

func (r *customerReader) readDemand() error {
	for i := range r.rows {
		r.rows[i].Demand = 1
	}
	found, err := r.choose(demandRole)
	c := found.column
	if c == noColumn {
		return err
	}
	r.hasDemand = true
	r.used = append(r.used, c)
	err = r.readAmounts(c, "demand", "1", func(row int) *float64 { return &r.rows[row].Demand })
	if errors.Is(err, errNotNumber) {
		return fmt.Errorf("%w; set demand_column to another column or to none, or correct it", err)
	}
	return err
}

// readLoads reads the column of each named capacity.
func (r *customerReader) readLoads() error {
	for i, name := range r.options.LoadColumns {
		c, err := r.header.only("capacities", r.header.called(name))
		if c == noColumn {
			return cmp.Or(err, fmt.Errorf("capacities names %q, but the columns are %s", name, quoteList(r.header.names)))
		}
		r.settled = append(r.settled, c)
		r.accountFor("capacities", c)
		if err := r.readAmounts(c, name, "0", func(row int) *float64 { return &r.rows[row].Loads[i] }); err != nil {
			return err
		}
	}
	return nil
}

// readAmounts reads a column of demands or loads. A blank cell leaves the amount as it is, which is ifBlank.
func (r *customerReader) readAmounts(c int, name, ifBlank string, amount func(row int) *float64) (err error) {
	var empty tally
	column := &r.Columns[c]
	decimal := r.decimalOf(column)
	for row, cell := range column.Values {
		switch {
		case r.isRejected(row):
		case column.Kind(row) == dataset.Continued: // a merged cell holds the total of its rows
			*amount(row) = 0
		case isBlank(cell):
			empty.add(row)
		default:
			text, mark := column.Number(row, decimal)
			*amount(row), err = parseAmount(name, text, mark)
		}
		if err = r.rejectCell(row, c, err); err != nil {
			return err
		}
	}
	empty.warn(r.Layer, "amount_missing", fmt.Sprintf("no %s is given, so it is %s", name, ifBlank))
	return nil
}

func parseAmount(name, cell string, decimal byte) (float64, error) {
	amount, _, err := parseNumber(cell, decimal)
	switch {
	case amount < 0:
		return 0, errors.New("is a negative " + name)
	case amount > largestDemand:
		return 0, errors.New("is too large for a " + name)
	}
	return math.Abs(amount), err // not -0
}

func (r *customerReader) readStopTimes() error {
	found, err := r.choose(stopTimeRole)
	c := found.column
	if c == noColumn {
		return err
	}
	if r.hasOtherUnit(c) {
		return fmt.Errorf("the column %q names another unit than stop_time_unit does; "+
			"drop the setting or rename the column", r.Columns[c].Name)
	}
	parse := r.stopTimeParser(c)
	for row := range r.rows {
		r.rows[row].StopTime, err = parse(row)
		if err = r.rejectCell(row, c, err); err != nil {
			return err
		}
	}
	return nil
}

func (r *customerReader) hasOtherUnit(column int) bool {
	return r.unit != 0 && r.unit != cmp.Or(r.header.headings[column].timeUnit(), r.unit)
}

// holdsStopTimes reports whether a column can be read as stop times with no further setting.
func (r *customerReader) holdsStopTimes(column int) bool {
	if r.hasOtherUnit(column) {
		return false
	}
	parse := r.stopTimeParser(column)
	given, bad := 0, 0
	for row := range r.rows {
		stopTime, err := parse(row)
		switch {
		case isAmbiguous(err):
			return false
		case err != nil:
			bad++
		case stopTime != nil:
			given++
		}
	}
	return given > 0 && !isMany(bad, given+bad)
}

// stopTimeParser returns a function that reads a row's stop time, which is nil if the cell is blank.
func (r *customerReader) stopTimeParser(c int) func(row int) (*time.Duration, error) {
	type spelt struct {
		text string
		mark byte
	}
	column := &r.Columns[c]
	unit := cmp.Or(r.header.headings[c].timeUnit(), r.unit)
	decimal := r.decimalOf(column)
	parsed := map[spelt]*time.Duration{} // a file has few different values
	return func(row int) (*time.Duration, error) {
		text, mark := column.Number(row, decimal)
		switch {
		case column.Kind(row) == dataset.ShortClock:
			return nil, errShortClock
		case column.Kind(row) == dataset.Continued: // a merged cell holds the total of its rows
			return new(time.Duration), nil
		case isBlank(text):
			return nil, nil
		}
		cell := spelt{text, mark}
		if parsed[cell] == nil {
			stopTime, err := parseStopTime(text, unit, mark)
			if err != nil {
				return nil, err
			}
			parsed[cell] = &stopTime
		}
		return parsed[cell], nil
	}
}
