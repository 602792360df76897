package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/input/crs"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/layout"
)

// Customers is the content of a file of customers.
type Customers struct {
	// Rows have distinct ids, and longitudes from -180 to 180.
	Rows []layout.Customer
	// Columns are those not read as the id, the position or the demand.
	// Names may repeat.
	Columns []Column
	// HasDemand is false if no column gave the demand, which is then 1 for all.
	HasDemand bool
	// Notes are warnings for the user.
	Notes []string
}

// ReadCustomers reads a table or a layer of points. The path "-" reads o.Stdin.
func ReadCustomers(path string, o CustomerOptions) (*Customers, error) {
	r, err := newCustomerReader(o)
	if err != nil {
		return nil, err
	}
	defer r.source.close()
	customers, err := r.read(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", label(path), err)
	}
	return customers, nil
}

// customerReader gives a layer's cells their meaning.
type customerReader struct {
	options CustomerOptions
	source  source
	locator locator
	decimal byte          // the setting, or 0
	unit    time.Duration // of stop times: the setting, or 0

	*dataset.Layer
	header header
	used   []int // columns that are not passed through
	// mark is the decimal mark of the coordinates, if they show one.
	mark byte
	rows []layout.Customer
}

func newCustomerReader(o CustomerOptions) (*customerReader, error) {
	r := &customerReader{options: o, unit: timeUnit(strings.ToLower(o.StopTimeUnit))}
	r.source = source{
		role: "customers", wants: []dataset.Kind{dataset.Points, dataset.Table},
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
	r.decimal = map[string]byte{"point": '.', "dot": '.', ".": '.', "comma": ',', ",": ','}[strings.ToLower(o.Decimal)]
	r.source.delimiter = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "bar": '|', "pipe": '|', "space": ' '}[strings.ToLower(o.Delimiter)]
	if len(o.Delimiter) == 1 && !strings.ContainsAny(o.Delimiter, "\"\r\n") {
		r.source.delimiter = o.Delimiter[0]
	}
	switch {
	case o.Delimiter != "" && r.source.delimiter == 0:
		return nil, fmt.Errorf("setting delimiter: %q is not comma, semicolon, tab, bar, space or one ASCII character", o.Delimiter)
	case o.Decimal != "" && r.decimal == 0:
		return nil, fmt.Errorf("setting decimal: %q is not point or comma", o.Decimal)
	case o.StopTimeUnit != "" && r.unit == 0:
		return nil, fmt.Errorf("setting stop_time_unit: %q is not s, min or h", o.StopTimeUnit)
	case o.GeometryColumn != "" && o.LonColumn+o.LatColumn != "":
		return nil, errors.New("set either geometry_column, or lon_column and lat_column, not both")
	}
	return r, nil
}

func (r *customerReader) read(path string) (_ *Customers, err error) {
	if r.Layer, err = r.source.read(path); err != nil {
		return nil, err
	}
	r.header = parseHeader(r.Names)
	r.dropTotals()
	if err := r.readPositions(); err != nil {
		return nil, err
	}
	result := &Customers{Rows: r.rows}
	if result.HasDemand, err = r.readDemand(); err != nil {
		return nil, err
	}
	if err := r.readStopTimes(); err != nil {
		return nil, err
	}
	if err := r.readIDs(); err != nil {
		return nil, err
	}
	for c, name := range r.Names {
		if !slices.Contains(r.used, c) {
			result.Columns = append(result.Columns, Column{name, r.Columns[c]})
		}
	}
	result.Notes = signed(path, r.Notes)
	return result, nil
}

// dropTotals removes a last row of sums from a table.
func (r *customerReader) dropTotals() {
	const totals vocabulary = " total totals grandtotal sum summe gesamt gesamtergebnis totaal totale "
	last := r.Rows - 1
	if r.Geometries == nil && last > 1 && len(r.Columns) > 0 && totals.has(parseHeading(r.Columns[0][last]).whole()) &&
		// A name such as Total is also a filling station's, so the ids above must be codes.
		strings.ContainsAny(r.Columns[0][last-1], "0123456789") {
		r.Notef("%s is a row of totals, and was left out", r.Place(last))
		r.Remove(func(row int) bool { return row == last })
	}
}

func (r *customerReader) readPositions() error {
	points, err := r.points()
	if err != nil {
		return err
	}
	r.rows = make([]layout.Customer, r.Rows)
	var missing tally
	located, rowOf := points[:0], make([]int32, 0, len(points))
	for row, p := range points {
		if p == noPoint {
			r.rows[row].NoCoordinates = true
			missing.add(row)
		} else {
			located, rowOf = append(located, p), append(rowOf, int32(row))
		}
	}
	missing.report(r.Layer, "no coordinates, so it cannot be served")
	places, err := r.source.toLonLat(r.Layer, located, func(i int) int { return int(rowOf[i]) })
	for i, p := range places {
		if math.Abs(p.Lon) > 180 {
			p.Lon = math.Remainder(p.Lon, 360)
		}
		r.rows[rowOf[i]].At = p
		// A file that was reprojected has its 0,0 somewhere else.
		if math.Abs(p.Lon)+math.Abs(p.Lat) < nullIsland {
			r.rows[rowOf[i]] = layout.Customer{NoCoordinates: true}
		}
	}
	return err
}

// nullIsland, in degrees, is 10 cm: the rounding of a reprojected 0,0.
const nullIsland = 1e-6

// points returns each row's position in the file's own coordinates.
func (r *customerReader) points() ([]dataset.Point, error) {
	if r.Rows == 0 && len(r.Names) == 0 {
		return nil, errNoCustomers
	}
	if hasGeometry(r.Layer) {
		if !r.locator.told() {
			return featurePoints(r.Layer)
		}
		r.CRS = "" // that is the geometry's
	}
	r.Geometries = nil
	if stated, err := crs.Parse(r.CRS); err == nil {
		r.locator.projected = !stated.Angular
	}
	at, err := r.locator.locate(r.header, firstValue(r.Layer))
	if err != nil {
		return nil, err
	}
	if r.Rows == 0 {
		return nil, errNoCustomers
	}
	if at.single != noColumn {
		r.used, r.source.columnOptions = append(r.used, at.single), geometryOption(r.Names[at.single])
		if err := parseGeometries(r.Layer, at.single); err != nil {
			return nil, err
		}
		return featurePoints(r.Layer)
	}
	r.used = append(r.used, at.x, at.y)
	r.source.columnOptions = []string{"-oo", "X_POSSIBLE_NAMES=" + r.Names[at.x], "-oo", "Y_POSSIBLE_NAMES=" + r.Names[at.y]}
	if others := r.header.all(axis(longitudes + eastings + lengths)); !r.locator.told() && (len(others) != 1 || others[0] != at.x) {
		r.Notef("the position is taken from %q and %q; if that is wrong, set lon_column and lat_column", r.Names[at.x], r.Names[at.y])
	}
	r.mark = provenMark(r.Columns[at.x], r.Columns[at.y])
	var decimal byte // degrees are never in thousands
	if r.locator.projected {
		decimal = cmp.Or(r.decimal, r.mark)
	}
	points, err := pairPoints(r.Layer, at, decimal)
	if err == nil && r.source.crs == nil {
		err = checkDegrees(r.Layer, r.header, at.x, points)
	}
	return points, err
}

var errNoCustomers = errors.New("holds no customers")

// decimalOf returns the decimal mark for cells such as 1,234 in a column, or 0
// if nothing in the file settles it.
func (r *customerReader) decimalOf(column []string) byte {
	if mark := cmp.Or(r.decimal, provenMark(column)); mark != 0 {
		return mark
	}
	// Coordinates are often pasted in from elsewhere, so they alone never turn a
	// mark into a thousands mark, nor speak against the semicolons of a
	// spreadsheet that uses decimal commas.
	usual := cmp.Or(r.mark, '.')
	if r.Delimiter == ';' && usual == '.' || slices.ContainsFunc(column, func(cell string) bool {
		mark, ok := eitherWay(cell)
		return ok && mark != usual
	}) {
		return 0
	}
	return usual
}

func (r *customerReader) readDemand() (found bool, err error) {
	for i := range r.rows {
		r.rows[i].Demand = 1
	}
	withUnit := func(h heading) bool { return len(h.words) == 2 && demands.has(h.words[0]) } // demand_kg
	c, err := r.header.pick("demand_column", r.options.DemandColumn, named(demands), withUnit, named(quantities))
	if c == noColumn {
		return false, err
	}
	if r.options.DemandColumn == "" && r.header.headings[c].whole() != "demand" {
		r.Notef("the demand is taken from %q; if that is wrong, set demand_column to another column or to none", r.Names[c])
	}
	r.used = append(r.used, c)
	var empty tally
	decimal := r.decimalOf(r.Columns[c])
	for row, cell := range r.Columns[c] {
		if blank(cell) {
			empty.add(row)
			continue
		}
		demand, _, err := parseNumber(cell, decimal)
		switch {
		case errors.Is(err, errNotNumber):
			err = fmt.Errorf("%w; correct it, or set demand_column to another column or to none", err)
		case demand < 0:
			err = errors.New("is a negative demand")
		case demand > largestDemand:
			err = errors.New("is too large for a demand")
		}
		if err != nil {
			return false, cellError(r.Layer, row, c, err)
		}
		r.rows[row].Demand = math.Abs(demand) // not -0
	}
	empty.report(r.Layer, "no demand is given, so it is 1")
	return true, nil
}

// largestDemand keeps every sum of demands finite.
const largestDemand = 1e15

func (r *customerReader) readStopTimes() error {
	c, err := r.header.pick("stop_time_column", r.options.StopTimeColumn, namesStopTime)
	if c == noColumn {
		return err
	}
	if r.options.StopTimeColumn == "" && !strings.HasPrefix(r.header.headings[c].whole(), "stoptime") {
		r.Notef("the stop times are taken from %q; if that is wrong, set stop_time_column to another column or to none", r.Names[c])
	}
	unit, decimal := cmp.Or(r.header.headings[c].timeUnit(), r.unit), r.decimalOf(r.Columns[c])
	if r.unit != 0 && r.unit != unit {
		return fmt.Errorf("the column %q names another unit than stop_time_unit does; drop the setting or rename the column", r.Names[c])
	}
	parsed := map[string]*time.Duration{} // a file has few different values
	for row, cell := range r.Columns[c] {
		if parsed[cell] == nil && !blank(cell) {
			d, err := parseStopTime(cell, unit, decimal)
			if err != nil {
				return cellError(r.Layer, row, c, err)
			}
			parsed[cell] = &d
		}
		r.rows[row].StopTime = parsed[cell]
	}
	return nil
}
