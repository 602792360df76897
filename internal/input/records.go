package input

import (
	"errors"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/internal/learn"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Records is the content of a file of past deliveries.
type Records struct {
	Rows []learn.Record
	// IsByDriver says that the routes are named by their drivers.
	IsByDriver bool
	Warnings   []warning.Warning
}

// ReadRecords reads past deliveries from any file that customers can be read from. A row whose time or
// position is missing or unreadable is kept without it.
func ReadRecords(path string, o CustomerOptions) (*Records, error) {
	r, err := newCustomerReader("records", o)
	if err != nil {
		return nil, err
	}
	defer r.source.close()
	records, err := r.readRecords(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", displayName(path), err)
	}
	records.Warnings = withFileName(path, r.Warnings)
	return records, nil
}

func (r *customerReader) readRecords(path string) (*Records, error) {
	filter := func() error { return r.applyFilters(noColumn, nil) }
	if err := r.open(path, filter, r.checkFaults, r.readPositions, r.readDemand); err != nil {
		return nil, err
	}
	// The summary counts the rows without a position, in words that suit records.
	r.Warnings = slices.DeleteFunc(r.Warnings, func(w warning.Warning) bool { return w.Code == "no_coordinates" })
	if len(r.Faults) > 0 {
		r.Warnf("unreadable_rows", "rows that cannot be read count as having no position (%d): %v",
			len(r.Faults), firstFault(r.Layer))
	}

	route, routeErr := r.require(routeRole, "which route or driver each delivery belongs to")
	id, idErr := r.take(namedIDRole)
	kind, kindErr := r.take(kindRole)
	times, timeErr := r.readTimes()
	if err := errors.Join(routeErr, idErr, kindErr, timeErr); err != nil {
		return nil, err
	}
	records := &Records{Rows: make([]learn.Record, r.Rows), IsByDriver: named(driverNames)(r.header.headings[route])}
	for row, c := range r.rows {
		records.Rows[row] = learn.Record{
			Stop:        timing.Stop{ID: r.label(id, row), Kind: r.label(kind, row), At: c.At, Demand: c.Demand},
			HasPosition: !c.NoCoordinates && !r.isRejected(row), Route: timing.Spaced(r.label(route, row)), Time: times[row],
		}
	}
	r.noteUnusedByRecords()
	r.noteChoices()
	return records, nil
}

// take returns the column that has a role, or noColumn.
func (r *customerReader) take(role *role) (int, error) {
	found, err := r.choose(role)
	r.used = append(r.used, found.column)
	return found.column, err
}

// require is take for a column that must be there, to say something.
func (r *customerReader) require(role *role, says string) (int, error) {
	c, err := r.take(role)
	if c == noColumn && err == nil {
		err = fmt.Errorf("no column says %s; set %s_column to one of %s", says, role.name, quoteList(r.header.names))
	}
	return c, err
}

// noteUnusedByRecords names every column that is left, so that no other note need.
func (r *customerReader) noteUnusedByRecords() {
	var unused []string
	for c, column := range r.Columns {
		if !slices.Contains(r.used, c) && !slices.Contains(r.positionColumns, c) && column.Name != "" {
			unused = append(unused, column.Name)
			r.settled = append(r.settled, c)
		}
	}
	if unused != nil {
		r.Warnf("column_unused", "nothing is learned from %s; id_column, kind_column and demand_column "+
			"name the columns that stop times depend on", quoteList(unused))
	}
}
