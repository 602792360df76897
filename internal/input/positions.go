package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input/crs"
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
			continue
		}
		located = append(located, p)
		rowOf = append(rowOf, int32(row))
	}
	missing.report(r.Layer, "no coordinates, so it cannot be served")
	if err := r.source.toLonLat(r.Layer, located, func(i int) int { return int(rowOf[i]) }); err != nil {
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
	return nil
}

// points returns each row's position in the file's own coordinates.
func (r *customerReader) points() ([]orb.Point, error) {
	if r.Rows == 0 && len(r.Columns) == 0 {
		return nil, errNoCustomers
	}
	if hasGeometry(r.Layer) {
		if !r.locator.hasSettings() {
			return r.featurePoints()
		}
		r.CRS = "" // that is the geometry's
	}
	r.Geometries = nil
	if stated, err := crs.Parse(r.CRS); err == nil {
		r.locator.projected = !stated.Angular
	}
	at, err := r.locator.locate(r.header, firstValue(r.Layer))
	switch {
	case err != nil:
		return nil, err
	case r.Rows == 0:
		return nil, errNoCustomers
	case at.single == noColumn:
		return r.columnPoints(at)
	}
	r.used = append(r.used, at.single)
	if err := r.source.parseGeometries(r.Layer, at.single); err != nil {
		return nil, err
	}
	return r.featurePoints()
}

// firstValue returns a function that gives a column's first cell that is not blank.
func firstValue(l *dataset.Layer) func(column int) string {
	return func(c int) string {
		if i := slices.IndexFunc(l.Columns[c].Values, func(v string) bool { return !isBlank(v) }); i >= 0 {
			return l.Columns[c].Values[i]
		}
		return ""
	}
}

func hasGeometry(l *dataset.Layer) bool {
	return slices.ContainsFunc(l.Geometries, func(g orb.Geometry) bool { return dataset.Split(g).Kind() != 0 })
}

// columnPoints reads two columns of coordinates.
func (r *customerReader) columnPoints(at location) ([]orb.Point, error) {
	x, y := r.Columns[at.x], r.Columns[at.y]
	r.used = append(r.used, at.x, at.y)
	r.source.columnOptions = []string{"-oo", "X_POSSIBLE_NAMES=" + x.Name, "-oo", "Y_POSSIBLE_NAMES=" + y.Name}
	candidates := r.header.all(axis(longitudes + eastings + lengths))
	if !r.locator.hasSettings() && !slices.Equal(candidates, []int{at.x}) {
		r.Notef("the position is taken from %q and %q; if that is wrong, set lon_column and lat_column", x.Name, y.Name)
	}
	r.coordinateMark = provenMark(x.Values, y.Values)
	var decimal byte // degrees are never in thousands, so each cell's own mark is a decimal one
	if r.locator.projected {
		decimal = cmp.Or(r.decimal, r.coordinateMark)
	}
	columns := [2]int{at.x, at.y}
	wrongDirection := [2]direction{northSouth, eastWest}
	points := make([]orb.Point, r.Rows)
	for row := range points {
		complete := true
		for i, cell := range [2]string{x.Values[row], y.Values[row]} {
			if isBlank(cell) {
				complete = false
				continue
			}
			v, dir, err := parseCoordinate(cell, cmp.Or(decimal, cellMark(cell)))
			if dir == wrongDirection[i] {
				err = errors.New("is on the other axis, so longitude and latitude look swapped; " +
					"correct the header, or set lon_column and lat_column")
			}
			if err != nil {
				return nil, cellError(r.Layer, row, columns[i], err)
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
func (s *source) parseGeometries(l *dataset.Layer, column int) error {
	name := l.Columns[column].Name
	s.columnOptions = []string{"-oo", "GEOM_POSSIBLE_NAMES=" + name, "-oo", "KEEP_GEOM_COLUMNS=NO"}
	h := parseHeading(name)
	lonLeads := lonFirst.has(h.core()) || lonFirst.has(strings.ReplaceAll(h.unit, " ", ""))
	l.Geometries = make([]orb.Geometry, l.Rows)
	var vertices dataset.VertexCount
	var stated int // the SRID
	for row, cell := range l.Columns[column].Values {
		if isBlank(cell) {
			continue
		}
		if !wellknown.IsGeometry(cell) {
			p, ok := parsePair(cell, lonLeads)
			if !ok && strings.Trim(cell, "()[],; ") != "" {
				return cellError(l, row, column, errors.New(`is not "lat, lon", WKT or hex WKB`))
			}
			l.Geometries[row] = p
			continue
		}
		g, srid, err := wellknown.Parse(cell, &vertices)
		if err == nil && srid > 0 && stated > 0 && srid != stated {
			err = fmt.Errorf("its SRID is %d, but earlier rows have %d; give all rows one coordinate system", srid, stated)
		}
		if err != nil {
			return fmt.Errorf("%s, column %q: %w", l.RowName(row), name, err)
		}
		l.Geometries[row] = g
		if srid > 0 {
			stated = srid
		}
	}
	if stated > 0 {
		l.CRS = strconv.Itoa(stated)
	}
	return nil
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
			return nil, fmt.Errorf("%s has %d points, and a customer has one; "+
				"split it, as QGIS does with Multipart to Singleparts", l.RowName(row), len(parts.Points))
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
	others.report(l, "a line or polygon is not a customer, and was left out")
	r.remove(func(row int) bool { return isOther[row] })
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
