package input

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/wellknown"
	"github.com/geodistrict/geodistrict/layout"
)

// A row without coordinates has the zero point, which is also what geocoders
// write for an address that they cannot find.
var noPoint orb.Point

// nullIsland, in degrees, is 10 cm: the rounding of a reprojected 0,0.
const nullIsland = 1e-6

// readPositions makes a customer of each row, and gives it its position.
func (r *customerReader) readPositions() error {
	// A table's faults so far are those of whole rows, and say nothing of their positions.
	var ragged map[int32]error
	if r.Geometries == nil {
		ragged = maps.Clone(r.Faults)
	}
	points, err := r.points()
	if err != nil {
		return err
	}
	isUnplaced := func(row int) bool { return !r.isRejected(row) }
	lines := shareWithinOrders(points, noPoint, r.orderIDs(), r.historyDays(), isUnplaced)
	lines.warn(r.Layer, "coordinates_shared", "no coordinates, so it shares those of its order's other lines")
	r.rows = make([]layout.Customer, r.Rows)
	var unplaced []int
	located, rowOf := points[:0], make([]int32, 0, len(points))
	for row, p := range points {
		switch {
		case r.isRejected(row):
		case p == noPoint:
			r.rows[row].NoCoordinates = true
			unplaced = append(unplaced, row)
		default:
			located = append(located, p)
			rowOf = append(rowOf, int32(row))
		}
	}
	err = r.source.toLonLat(r.Layer, located, func(i int) int { return int(rowOf[i]) }, r.rejectPosition)
	if err != nil {
		return err
	}
	for i, p := range located {
		at := geo.FromPoint(p)
		if math.Abs(at.Lon) > 180 {
			at.Lon = math.Remainder(at.Lon, 360)
		}
		r.rows[rowOf[i]].At = at
		// A file that was reprojected has its 0,0 somewhere else.
		if math.Abs(at.Lon)+math.Abs(at.Lat) < nullIsland {
			r.rows[rowOf[i]] = layout.Customer{NoCoordinates: true}
		}
	}
	for row := 0; len(r.Faults) > 0 && row < r.Rows; row++ {
		if r.isRejected(row) {
			r.rows[row] = layout.Customer{NoCoordinates: true, Unreadable: ragged[r.RowNumber(row)] != nil}
		}
	}
	unplaced, err = r.placeInAreas(unplaced)
	var missing tally
	for _, row := range unplaced {
		missing.add(row)
	}
	missing.warn(r.Layer, "no_coordinates", "no coordinates, so it cannot be served")
	return err
}

// rejectPosition adds the text of a row's coordinates to their fault.
func (r *customerReader) rejectPosition(row int, fault error) error {
	if len(r.positionColumns) == 0 {
		return r.reject(row, fault)
	}
	var cells []string
	for _, c := range r.positionColumns {
		cells = append(cells, r.Columns[c].Values[row])
	}
	return r.reject(row, fmt.Errorf("with %s, %w", quoteList(cells), fault))
}

// points returns each row's position in the file's own coordinates.
func (r *customerReader) points() (points []orb.Point, err error) {
	if r.Rows == 0 && len(r.Columns) == 0 {
		return nil, errors.New("holds no " + r.source.role)
	}
	taken := "the layer's geometry"
	if hasGeometry(r.Layer) && !r.locator.hasSettings() {
		r.reading.Columns = append(r.reading.Columns, ColumnRead{Role: "geometry", Column: taken})
		points, err = r.featurePoints()
	} else {
		points, taken, err = r.tablePoints()
	}
	if err == nil && !r.locator.hasSettings() && taken != "" {
		r.noteOtherPosition(points, taken)
	}
	return points, err
}

// tablePoints reads the positions from the columns. It names those, unless a note already has.
func (r *customerReader) tablePoints() (points []orb.Point, taken string, err error) {
	if hasGeometry(r.Layer) {
		r.CRS, r.CRSDefinition = "", "" // those are the geometry's
	}
	r.Geometries = nil
	r.DefaultsToLonLat = r.DefaultsToLonLat && r.source.crs == nil
	if stated, err := r.source.statedSystem(r.Layer); err == nil {
		r.locator.projected = !stated.Angular
	}
	at, err := r.locator.locate(r.header, firstValue(r.Layer))
	switch {
	case errors.Is(err, errNoCoordinates) && r.hasAreaCodes():
		return make([]orb.Point, r.Rows), "", nil
	case err != nil && r.HasNoHeader && r.Rows > 0:
		return nil, "", noHeaderError(r.Layer)
	case err != nil:
		return nil, "", err
	case r.Rows == 0:
		return nil, "", errors.New("holds no " + r.source.role)
	case at.single != noColumn:
		r.positionColumns = []int{at.single}
		r.used = append(r.used, at.single)
		r.accountFor("geometry", at.single)
		if err := r.source.parseGeometries(r.Layer, at.single, r.reject); err != nil {
			return nil, "", err
		}
		points, err = r.featurePoints()
		return points, strconv.Quote(r.Columns[at.single].Name), err
	}
	r.positionColumns = []int{at.x, at.y}
	r.used = append(r.used, at.x, at.y)
	r.accountFor("lon", at.x)
	r.accountFor("lat", at.y)
	taken = fmt.Sprintf("%q and %q", r.Columns[at.x].Name, r.Columns[at.y].Name)
	candidates := r.header.all(axis(longitudes + eastings + lengths))
	if !r.locator.hasSettings() && !slices.Equal(candidates, []int{at.x}) {
		r.Warnf("column_inferred", "the position is taken from %s; if that is wrong, set lon_column and lat_column", taken)
		taken = ""
	}
	points, err = r.columnPoints(at)
	return points, taken, err
}

func hasGeometry(l *dataset.Layer) bool {
	return slices.ContainsFunc(l.Geometries, func(g orb.Geometry) bool { return dataset.Split(g).Kind() != 0 })
}

// columnPoints reads two columns of coordinates.
func (r *customerReader) columnPoints(at location) ([]orb.Point, error) {
	x, y := &r.Columns[at.x], &r.Columns[at.y]
	r.source.columnOptions = []string{"-oo", "X_POSSIBLE_NAMES=" + x.Name, "-oo", "Y_POSSIBLE_NAMES=" + y.Name}
	r.coordinateMark = provenMark(x, y)
	var decimal byte // degrees are never in thousands, so each cell's own mark is a decimal one
	if r.locator.projected {
		decimal = cmp.Or(r.decimal, r.coordinateMark)
	}
	columns := [2]int{at.x, at.y}
	wrongDirection := [2]direction{northSouth, eastWest}
	points := make([]orb.Point, r.Rows)
	for row := range points {
		complete := !r.isRejected(row)
		for i, c := range columns {
			cell := r.Columns[c].Values[row]
			if isBlank(cell) {
				complete = false
				continue
			}
			v, dir, err := parseCoordinate(r.Columns[c].Number(row, cmp.Or(decimal, cellMark(cell))))
			if dir == wrongDirection[i] {
				err = errors.New("is on the other axis, so longitude and latitude look swapped; " +
					"correct the header, or set lon_column and lat_column")
			}
			if err != nil {
				complete, err = false, r.rejectCell(row, c, err)
			}
			if err != nil {
				return nil, err
			}
			points[row][i] = v
		}
		if !complete {
			points[row] = noPoint
		}
	}
	if r.source.crs != nil {
		return points, nil
	}
	return points, checkDegrees(x.Name, points)
}

// parseGeometries gives the layer the geometries in one of its columns: WKT, hex
// WKB or two coordinates.
func (s *source) parseGeometries(l *dataset.Layer, c int, reject rowRejecter) error {
	column := &l.Columns[c]
	s.columnOptions = []string{"-oo", "GEOM_POSSIBLE_NAMES=" + column.Name, "-oo", "KEEP_GEOM_COLUMNS=NO"}
	lonLeads := namesLonFirst(parseHeading(column.Name))
	l.Geometries = make([]orb.Geometry, l.Rows)
	var vertices dataset.VertexCount
	var stated int // the SRID
	for row, cell := range column.Values {
		g, srid, err := parseGeometry(cell, lonLeads, &vertices)
		switch {
		case err != nil:
			err = reject(row, newCellFault(column, row, err))
		case srid > 0 && stated > 0 && srid != stated:
			err = fmt.Errorf("%s, column %q: its SRID is %d, but earlier rows have %d; give all rows one coordinate system",
				l.RowName(row), column.Name, srid, stated)
		default:
			l.Geometries[row] = g
			stated = max(stated, srid)
		}
		if err != nil {
			return err
		}
	}
	if stated > 0 {
		l.CRS, l.CRSDefinition = strconv.Itoa(stated), ""
	}
	return nil
}

func namesLonFirst(h heading) bool {
	return lonFirst.has(h.core()) || lonFirst.has(strings.ReplaceAll(h.unit, " ", ""))
}

// parseGeometry returns nil for a blank cell, and an SRID of 0 if the cell states none.
func parseGeometry(cell string, lonLeads bool, vertices *dataset.VertexCount) (g orb.Geometry, srid int, err error) {
	if isBlank(cell) {
		return nil, 0, nil
	}
	if wellknown.IsGeometry(cell) {
		g, srid, err = wellknown.Parse(cell, vertices)
		if err != nil {
			return nil, 0, fmt.Errorf("cannot be read: %w", err)
		}
		return g, srid, nil
	}
	p, ok := parsePair(cell, lonLeads)
	if !ok && strings.Trim(cell, "()[],; ") != "" {
		return nil, 0, errors.New(`is not "lat, lon", WKT or hex WKB`)
	}
	return p, 0, nil
}

// featurePoints returns each feature's point. Lines and polygons are taken out
// of the layer, since one file may hold the customers and their region.
func (r *customerReader) featurePoints() ([]orb.Point, error) {
	l := r.Layer
	var others tally
	isOther := make([]bool, l.Rows)
	points := make([]orb.Point, 0, l.Rows)
	for row, g := range l.Geometries {
		switch parts := dataset.Split(g); {
		case len(parts.Points) > 1:
			err := r.reject(row, fmt.Errorf("it has %d points, and a customer has one; "+
				"split it, as QGIS does with Multipart to Singleparts", len(parts.Points)))
			if err != nil {
				return nil, err
			}
			points = append(points, noPoint)
		case len(parts.Points) == 1:
			points = append(points, parts.Points[0])
		case parts.Kind() == 0:
			points = append(points, noPoint)
		default:
			isOther[row] = true
			others.add(row)
		}
	}
	if others.count == 0 {
		return points, nil
	}
	if !slices.ContainsFunc(points, func(p orb.Point) bool { return p != noPoint }) {
		return nil, errors.New("holds lines or polygons, and customers are points; " +
			"see whether customers and region are mixed up")
	}
	others.warn(l, "feature_left_out", "a line or polygon is not a customer, and was left out")
	r.remove("a line or polygon", func(row int) bool { return isOther[row] })
	return points, nil
}

// checkDegrees refuses points that would pass for degrees but are not, going by
// their values and the name of their first column.
func checkDegrees(name string, points []orb.Point) error {
	allWhole, rows := true, 0
	for _, p := range points {
		if !couldBeDegrees(p) {
			return nil
		}
		if p != noPoint {
			allWhole = allWhole && p.X() == math.Trunc(p.X()) && p.Y() == math.Trunc(p.Y())
			rows++
		}
	}
	const remedy = "if they are degrees, set crs to EPSG:4326"
	switch h := parseHeading(name); {
	case rows > 0 && (lengthUnits.has(h.unit) || h.mentions(lengthUnits)):
		return fmt.Errorf("the column %q is a length, yet its values are too small for any map grid; %s", name, remedy)
	case rows > 1 && allWhole && !h.mentions(longitudes):
		return fmt.Errorf("the column %q holds only whole numbers, which as degrees would be 100 km apart; %s", name, remedy)
	}
	return nil
}
