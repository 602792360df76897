package input

import (
	"errors"
	"fmt"
	"time"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

var errNotMoment = errors.New("is not a date with a time, such as 2026-03-02 14:05; " +
	"correct it, or set time_column to another column")

// readTimes returns when each delivery was finished, or zero. The date is in the same cell, or else in a
// column of its own.
func (r *customerReader) readTimes() ([]time.Time, error) {
	column, err := r.require(timeRole, "when each delivery was finished")
	if err != nil {
		return nil, err
	}
	days, err := r.daysOfTimes(column)
	if err != nil {
		return nil, err
	}
	var unreadable, undated tally
	filled := countValues(r.Columns[column].Values)
	times, parse := make([]time.Time, r.Rows), r.momentParser(column)
	for row, cell := range r.Columns[column].Values {
		switch c, isClock := parse(cell); {
		case isBlank(cell):
		case !isClock:
			unreadable.add(row)
		case days[row] == noDay:
			undated.add(row)
		default:
			times[row] = c.on(days[row], r.zone)
		}
	}
	if isMany(unreadable.count, filled) {
		return nil, cellError(r.Layer, unreadable.first, column, errNotMoment)
	}
	if isMany(undated.count, filled) {
		return nil, cellError(r.Layer, undated.first, column, errors.New("has no date that can be read; "+
			"write it as in 2026-03-02 14:05, or set date_column"))
	}
	for _, bad := range []tally{unreadable, undated} {
		bad.warn(r.Layer, "unreadable_rows", fmt.Sprintf("%s does not give a date and a time, so the row counts as "+
			"having no time", dataset.Quote(r.Columns[column].Values[bad.first])))
	}
	return times, nil
}

// daysOfTimes returns the dates as they are written: in the column of times, if that has any.
func (r *customerReader) daysOfTimes(column int) ([]day, error) {
	if r.zone == nil {
		r.noteUTCDays(column)
	}
	if !most(isDate)(r, column) {
		dates, err := r.take(dateRole)
		if err != nil {
			return nil, err
		}
		if dates != noColumn {
			column = dates
		}
	}
	return r.readDays(column)
}
