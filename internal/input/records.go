package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/learn"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// RecordOptions settles what a file of delivery records leaves open, beyond what [CustomerOptions] does.
type RecordOptions struct {
	// Layer and Filter are the settings records_layer and records_filter.
	Layer, Filter string
	// These are the settings time_column, route_column and kind_column.
	TimeColumn, RouteColumn, KindColumn string
}

// Records is the content of a file of past deliveries.
type Records struct {
	Rows []learn.Record
	// IsByDriver says that the routes are named by their drivers.
	IsByDriver bool
	Warnings   []warning.Warning
}

const (
	routeNames vocabulary = " route routeid routeno routenr routenumber routename routecode tour tourid tournr " +
		"tournummer round roundid trip tripid run runid tournee ruta rota rit ritnummer "
	driverNames vocabulary = " driver driverid driverno drivername courier courierid rider riderid vehicle vehicleid " +
		"van vanid fahrer chauffeur conductor autista motorista bezorger "
	kindNames vocabulary = " kind addresskind addresstype stoptype locationtype customertype "
)

// recordRole is a role whose setting is one of [RecordOptions].
func recordRole(name, subject, setting string, clues ...clue) *role {
	return &role{name: name, subject: subject, clues: clues, setting: func(*CustomerOptions) string { return setting }}
}

func routeRole(setting string) *role {
	return recordRole("route", "the routes are", setting, clue{usual, named(" route "), nil},
		clue{likely, named(routeNames), nil}, clue{usual, named(" driver "), nil}, clue{likely, named(driverNames), nil})
}

func kindRole(setting string) *role {
	return recordRole("kind", "the kinds of address are", setting,
		clue{usual, named(" kind "), nil}, clue{likely, named(kindNames), nil})
}

// ReadRecords reads past deliveries from any file that customers can be read from. A row whose time or
// position is missing or unreadable is kept without it.
func ReadRecords(path string, o CustomerOptions, own RecordOptions) (*Records, error) {
	filters, err := parseFilters("records_filter", own.Filter)
	if err != nil {
		return nil, err
	}
	o.Filter, o.AreaColumn = "", ""
	r, err := newCustomerReader(o)
	if err != nil {
		return nil, err
	}
	defer r.source.close()
	r.source.role, r.source.layer = "records", own.Layer
	records, err := r.readRecords(path, filters, own)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", displayName(path), err)
	}
	records.Warnings = withFileName(path, r.Warnings)
	return records, nil
}

func (r *customerReader) readRecords(path string, filters []filter, o RecordOptions) (_ *Records, err error) {
	r.Layer, err = r.source.read(path)
	if err != nil {
		return nil, err
	}
	r.header = layerHeader(r.Layer)
	r.dropTotals()
	r.selectVisible()
	if err := applyFilters(r.Layer, filters); err != nil {
		return nil, err
	}
	if r.Rows == 0 {
		return nil, errors.New("holds no records")
	}
	for _, step := range []func() error{r.checkFaults, r.readPositions, r.readDemand} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	// The summary counts the rows without a position, in words that suit records.
	r.Warnings = slices.DeleteFunc(r.Warnings, func(w warning.Warning) bool { return w.Code == "no_coordinates" })
	if len(r.Faults) > 0 {
		r.Warnf("unreadable_rows", "rows that cannot be read count as having no position (%d): %v",
			len(r.Faults), firstFault(r.Layer))
	}

	route, routeErr := r.require(routeRole(o.RouteColumn), "which route or driver each delivery belongs to")
	id, idErr := r.take(namedIDRole)
	kind, kindErr := r.take(kindRole(o.KindColumn))
	times, timeErr := r.readTimes(o.TimeColumn)
	if err := errors.Join(routeErr, idErr, kindErr, timeErr); err != nil {
		return nil, err
	}
	cell := func(column, row int) string {
		if column == noColumn || isBlank(r.Columns[column].Values[row]) {
			return ""
		}
		return r.Columns[column].Values[row]
	}
	records := &Records{Rows: make([]learn.Record, r.Rows), IsByDriver: named(driverNames)(r.header.headings[route])}
	for row, c := range r.rows {
		records.Rows[row] = learn.Record{
			Stop:        timing.Stop{ID: strings.TrimSpace(cell(id, row)), Kind: cell(kind, row), At: c.At, Demand: c.Demand},
			HasPosition: !c.NoCoordinates && !r.isRejected(row), Route: timing.Spaced(cell(route, row)), Time: times[row],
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

// Kinds returns the kind of address of each customer, or nil if no column has it.
func Kinds(columns []Column, setting string) ([]string, error) {
	names := make([]string, len(columns))
	for c, column := range columns {
		names[c] = column.Name
	}
	r := customerReader{header: parseHeader(names)}
	clear(r.header.places) // the file's other columns are gone, so a number would name the wrong one
	c, err := r.take(kindRole(setting))
	if c == noColumn {
		return nil, err
	}
	kinds := slices.Clone(columns[c].Values)
	for row, kind := range kinds {
		if isBlank(kind) {
			kinds[row] = ""
		}
	}
	return kinds, nil
}
