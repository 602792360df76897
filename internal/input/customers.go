package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// Customers is the content of a file of customers.
type Customers struct {
	// Rows have longitudes from -180 to 180, and ids that are distinct on each day.
	Rows []layout.Customer
	// Dates has each row's day, at midnight UTC. It is nil unless a history was asked for and found.
	Dates []time.Time
	// Columns are those not read as the id, the position or the demand.
	// Names may repeat.
	Columns []Column
	// HasDemand is false if no column gave the demand, which is then 1 for all.
	HasDemand bool
	Warnings  []warning.Warning
	Reading   Reading
}

// ReadCustomers reads a table or a layer of points. The path "-" reads o.Stdin. Rows with only a code are
// placed in the problem's areas, whose ids came from the attribute areaField.
func ReadCustomers(p layout.Problem, areaField, path string, o CustomerOptions) (*Customers, error) {
	r, err := newCustomerReader("customers", o)
	if err != nil {
		return nil, err
	}
	r.problem, r.areas, r.areaField = p, NewAreaIndex(p.Areas), areaField
	defer r.source.close()
	customers, err := r.read(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", displayName(path), err)
	}
	return customers, nil
}

// The words that the settings decimal and delimiter accept.
var (
	decimalNames   = map[string]byte{"point": '.', "dot": '.', ".": '.', "comma": ',', ",": ','}
	delimiterNames = map[string]byte{
		"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "bar": '|', "pipe": '|', "space": ' ',
	}
)

// parseDecimal returns the mark that the setting decimal names, or 0 if it is empty.
func parseDecimal(setting string) (byte, error) {
	mark := decimalNames[strings.ToLower(setting)]
	if setting != "" && mark == 0 {
		return 0, fmt.Errorf("setting decimal: %q is not point or comma", setting)
	}
	return mark, nil
}

// customerReader gives a layer's cells their meaning.
type customerReader struct {
	options CustomerOptions
	source  source
	locator locator
	filters []filter
	zone    *time.Location // the setting, or nil
	decimal byte           // the setting, or 0
	unit    time.Duration  // of stop times: the setting, or 0

	problem   layout.Problem
	areas     AreaIndex
	areaField string

	*dataset.Layer
	header  header
	choices []*choice
	reading Reading
	used    []int // columns that are not passed through
	settled []int // columns that are passed through, and need no warning that they are unused
	// coordinateMark is the decimal mark of the coordinates, if they show one.
	coordinateMark byte
	// positionColumns are those that the position was read from, if any.
	positionColumns []int
	rows            []layout.Customer
	hasDemand       bool
	distinctColumn  int   // that of the ids, if none is repeated
	days            []day // nil unless a column has dates
	isHistory       bool
}

// newCustomerReader takes the role with which the settings of the layer and the filter begin.
func newCustomerReader(role string, o CustomerOptions) (*customerReader, error) {
	r := &customerReader{options: o, unit: timeUnit(strings.ToLower(o.StopTimeUnit))}
	r.source = source{
		role: role, wants: []dataset.Kind{dataset.Points, dataset.Table},
		layer: o.Layer, encoding: o.Encoding, ogr2ogr: o.Ogr2ogr, stdin: o.Stdin,
	}
	if err := r.source.configure(o.CRS); err != nil {
		return nil, err
	}
	r.locator = locator{
		lon: o.LonColumn, lat: o.LatColumn, geometry: o.GeometryColumn,
		projected: r.source.crs != nil && !r.source.crs.Angular, encoding: o.Encoding,
	}
	r.source.finder = r.locator.findHeader
	var errs [3]error
	r.decimal, errs[0] = parseDecimal(o.Decimal)
	r.zone, errs[1] = parseTimeZone(o.TimeZone)
	r.filters, errs[2] = parseFilters(role+"_filter", o.Filter)
	r.source.delimiter = delimiterNames[strings.ToLower(o.Delimiter)]
	if len(o.Delimiter) == 1 && !strings.ContainsAny(o.Delimiter, "\"\r\n") {
		r.source.delimiter = o.Delimiter[0]
	}
	switch {
	case o.Delimiter != "" && r.source.delimiter == 0:
		return nil, fmt.Errorf("setting delimiter: %q is not comma, semicolon, tab, bar, space or one ASCII character",
			o.Delimiter)
	case o.DateOrder != "" && !slices.Contains(dateOrderNames, strings.ToLower(o.DateOrder)):
		return nil, fmt.Errorf("setting date_order: %q is not dmy, mdy or ymd", o.DateOrder)
	case o.StopTimeUnit != "" && r.unit == 0:
		return nil, fmt.Errorf("setting stop_time_unit: %q is not s, min or h", o.StopTimeUnit)
	case o.GeometryColumn != "" && o.LonColumn+o.LatColumn != "":
		return nil, errors.New("set either geometry_column, or lon_column and lat_column, not both")
	}
	return r, errors.Join(errs[:]...)
}

// open reads the file's rows, and takes each of the steps.
func (r *customerReader) open(path string, steps ...func() error) (err error) {
	r.Layer, err = r.source.read(path)
	if err != nil {
		return err
	}
	r.header = layerHeader(r.Layer)
	r.reading.Rows = r.Rows
	r.dropTotals()
	r.selectVisible()
	for i := 0; err == nil && i < len(steps); i++ {
		err = steps[i]()
	}
	return err
}

func (r *customerReader) read(path string) (*Customers, error) {
	err := r.open(path,
		r.selectRows, r.checkFaults, r.readPositions, r.readDemand, r.readStopTimes, r.readLoads, r.readWindows, r.readLabels)
	if err != nil {
		return nil, err
	}
	r.setAsideFaults()
	if err := r.readIDs(); err != nil {
		return nil, err
	}
	for _, watched := range []*role{otherWindowRole, statusRole} {
		_, _ = r.choose(watched) // hints give no error
	}
	r.noteChoices()
	r.noteOrderLines()
	r.noteSharedSpots()
	result := &Customers{
		Rows: r.rows, Dates: r.dates(), HasDemand: r.hasDemand, Warnings: withFileName(path, r.Warnings),
		Reading: r.finishReading(),
	}
	for c, column := range r.Columns {
		if !slices.Contains(r.used, c) {
			result.Columns = append(result.Columns, column)
		}
	}
	return result, nil
}

// dropTotals removes a last row of sums from a table.
func (r *customerReader) dropTotals() {
	const totals vocabulary = " total totals grandtotal sum summe gesamt gesamtergebnis totaal totale "
	last := r.Rows - 1
	if r.Geometries != nil || last <= 1 || len(r.Columns) == 0 {
		return
	}
	first := r.Columns[0].Values
	// A name such as Total is also a filling station's, so the ids above must be codes.
	if totals.has(parseHeading(first[last]).whole()) && strings.ContainsAny(first[last-1], "0123456789") {
		r.Warnf("totals_row", "%s is a row of totals, and was left out", r.RowName(last))
		r.remove("a row of totals", func(row int) bool { return row == last })
	}
}

// selectVisible applies the setting hidden_rows.
func (r *customerReader) selectVisible() {
	hidden := slices.Sorted(slices.Values(r.Hidden))
	switch {
	case len(hidden) == 0:
	case r.options.HiddenRows == "":
		r.Warnf("hidden_rows",
			"the sheet has %d of its %d rows hidden, as by a filter (%s), and they are read like the others; "+
				"set hidden_rows to skip or keep", len(hidden), r.Rows, r.NameRows(hidden...))
	case r.options.HiddenRows == "skip":
		r.remove("hidden in the sheet", func(row int) bool {
			_, isHidden := slices.BinarySearch(hidden, r.RowNumber(row))
			return isHidden
		})
	}
}
