package input

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/layout"
)

// cellFault says what is wrong with a cell. It does not name the row, since it may become
// the detail of an unserved customer, which must not depend on the order of rows.
type cellFault struct {
	column, text string
	err          error
}

func (f *cellFault) Error() string {
	return fmt.Sprintf("column %q: %s %v", f.column, dataset.Quote(f.text), f.err)
}

func (f *cellFault) Unwrap() error { return f.err }

var errNotCalculated = errors.New("stands for a formula that was never calculated; " +
	"open the workbook in a spreadsheet, recalculate it and save it")

func newCellFault(column *Column, row int, err error) error {
	if column.Values[row] == dataset.NotCalculated {
		err = errNotCalculated
	}
	return &cellFault{column.Name, column.Values[row], err}
}

// rowError puts a row's name before its fault.
func rowError(l *dataset.Layer, number int32, fault error) error {
	if _, isCell := errors.AsType[*cellFault](fault); isCell {
		return fmt.Errorf("%s, %w", l.NameRows(number), fault)
	}
	return fmt.Errorf("%s: %w", l.NameRows(number), fault)
}

func cellError(l *dataset.Layer, row, column int, err error) error {
	return rowError(l, l.RowNumber(row), newCellFault(&l.Columns[column], row, err))
}

// firstFault returns the fault of the first row that has one, or nil.
func firstFault(l *dataset.Layer) error {
	if len(l.Faults) == 0 {
		return nil
	}
	first := slices.Min(slices.Collect(maps.Keys(l.Faults)))
	return rowError(l, first, l.Faults[first])
}

// rowRejecter deals with a row that cannot be read. It returns an error to stop the reading.
type rowRejecter func(row int, fault error) error

// refuseRows is for a file that is of no use unless all of it is read.
func refuseRows(l *dataset.Layer) rowRejecter {
	return func(row int, fault error) error { return rowError(l, l.RowNumber(row), fault) }
}

// isAmbiguous reports whether a cell is sound, but could be read in two ways.
func isAmbiguous(err error) bool {
	return errors.Is(err, errAmbiguous) || errors.Is(err, errNoUnit) || errors.Is(err, errShortClock)
}

// reject is a [rowRejecter] that leaves the row unserved, unless many are bad. An ambiguous cell
// stops the reading, since it puts the whole column in doubt.
func (r *customerReader) reject(row int, fault error) error {
	switch {
	case r.isRejected(row):
		return nil
	case isAmbiguous(fault), errors.Is(fault, dataset.ErrLimit):
		return rowError(r.Layer, r.RowNumber(row), fault)
	case r.Faults == nil:
		r.Faults = map[int32]error{}
	}
	r.Faults[r.RowNumber(row)] = fault
	return r.checkFaults()
}

// rejectCell is reject for the fault of a cell, if it has one.
func (r *customerReader) rejectCell(row, column int, err error) error {
	if err == nil {
		return nil
	}
	return r.reject(row, newCellFault(&r.Columns[column], row, err))
}

func (r *customerReader) isRejected(row int) bool { return r.Faults[r.RowNumber(row)] != nil }

// checkFaults refuses a file in which many rows are bad.
func (r *customerReader) checkFaults() error {
	switch count := len(r.Faults); {
	case !isMany(count, r.Rows):
		return nil
	case count == 1:
		return firstFault(r.Layer)
	default:
		return fmt.Errorf("%w (at least %d of the %d rows cannot be read)", firstFault(r.Layer), count, r.Rows)
	}
}

// isMany reports whether so many of a file's rows are bad that the fault is the file's or
// a setting's. A geocoder may well fail on a tenth of them, and a small file may have a few typos.
func isMany(bad, rows int) bool {
	const few = 3
	return bad > 0 && 2*bad >= rows || bad > few && 5*bad > rows
}

// setAsideFaults leaves the rejected rows unserved, and says so.
func (r *customerReader) setAsideFaults() {
	if len(r.Faults) == 0 {
		return
	}
	for row := range r.rows {
		if fault := r.Faults[r.RowNumber(row)]; fault != nil {
			c := r.rows[row]
			r.rows[row] = layout.Customer{
				At: c.At, NoCoordinates: c.NoCoordinates, Demand: c.Demand,
				LeftOut: fault.Error(), Unreadable: c.Unreadable || !c.NoCoordinates,
			}
		}
	}
	numbers := slices.Sorted(maps.Keys(r.Faults))
	if len(numbers) == 1 {
		r.Warnf("unreadable_rows", "one row cannot be read, and is unserved: %v", firstFault(r.Layer))
	} else {
		r.Warnf("unreadable_rows", "%d rows cannot be read, and are unserved (%s): %v",
			len(numbers), r.NameRows(numbers...), firstFault(r.Layer))
	}
}
