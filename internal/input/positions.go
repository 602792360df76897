package input

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/wellknown"
)

// A row without coordinates has the zero point, which is also what geocoders
// write for an address that they cannot find.
var noPoint dataset.Point

// firstValue returns a function that gives a column's first cell that is not blank.
func firstValue(l *dataset.Layer) func(column int) string {
	return func(c int) string {
		if i := slices.IndexFunc(l.Columns[c], func(v string) bool { return !blank(v) }); i >= 0 {
			return l.Columns[c][i]
		}
		return ""
	}
}

func hasGeometry(l *dataset.Layer) bool {
	return slices.ContainsFunc(l.Geometries, func(g dataset.Geometry) bool { return g.Kind() != 0 })
}

// pairPoints reads two columns of coordinates. A decimal of 0 takes each cell's
// only mark for a decimal one.
func pairPoints(l *dataset.Layer, at location, decimal byte) ([]dataset.Point, error) {
	coordinate := func(row, column int, wrong direction) (float64, error) {
		cell, mark := l.Columns[column][row], decimal
		if mark == 0 {
			mark = ownMark(cell)
		}
		v, dir, err := parseCoordinate(cell, mark)
		if dir == wrong {
			err = errors.New("is on the other axis, so longitude and latitude look swapped; correct the header, or set lon_column and lat_column")
		}
		if err != nil {
			return 0, cellError(l, row, column, err)
		}
		return v, nil
	}
	points := make([]dataset.Point, l.Rows)
	for row := range points {
		var errX, errY error
		p, hasX, hasY := noPoint, !blank(l.Columns[at.x][row]), !blank(l.Columns[at.y][row])
		if hasX {
			p.X, errX = coordinate(row, at.x, northSouth)
		}
		if hasY && errX == nil {
			p.Y, errY = coordinate(row, at.y, eastWest)
		}
		if err := errors.Join(errX, errY); err != nil {
			return nil, err
		}
		if hasX && hasY {
			points[row] = p
		}
	}
	return points, nil
}

// parseGeometries gives the layer the geometries in one of its columns: WKT, hex
// WKB or two coordinates.
func parseGeometries(l *dataset.Layer, column int) error {
	h := parseHeading(l.Names[column])
	lonLeads := lonFirst.has(h.core()) || lonFirst.has(strings.ReplaceAll(h.unit, " ", ""))
	l.Geometries = make([]dataset.Geometry, l.Rows)
	var (
		vertices dataset.Vertices
		stated   int
	)
	for row, cell := range l.Columns[column] {
		if blank(cell) {
			continue
		}
		if !wellknown.Looks(cell) {
			p, ok := parsePair(cell, lonLeads)
			if !ok && strings.Trim(cell, "()[],; ") != "" {
				return cellError(l, row, column, errors.New(`is not "lat, lon", WKT or hex WKB`))
			}
			l.Geometries[row].Points = []dataset.Point{p}
			continue
		}
		g, srid, err := wellknown.Parse(cell, &vertices)
		if err == nil && srid > 0 && stated > 0 && srid != stated {
			err = fmt.Errorf("its SRID is %d, but earlier rows have %d; give all rows one coordinate system", srid, stated)
		}
		if err != nil {
			return fmt.Errorf("%s, column %q: %w", l.Place(row), l.Names[column], err)
		}
		if l.Geometries[row] = g; srid > 0 {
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
func featurePoints(l *dataset.Layer) ([]dataset.Point, error) {
	var others tally
	isOther := func(row int) bool { g := l.Geometries[row]; return g.Kind() != 0 && g.Points == nil }
	points := make([]dataset.Point, 0, l.Rows)
	for row, g := range l.Geometries {
		switch {
		case isOther(row):
			others.add(row)
		case len(g.Points) > 1:
			return nil, fmt.Errorf("%s has %d points, and a customer has one; split it, as QGIS does with Multipart to Singleparts", l.Place(row), len(g.Points))
		case len(g.Points) == 1:
			points = append(points, g.Points[0])
		default:
			points = append(points, noPoint)
		}
	}
	if others.count == 0 {
		return points, nil
	}
	if !slices.ContainsFunc(points, func(p dataset.Point) bool { return p != noPoint }) {
		return nil, errors.New("holds lines or polygons, and customers are points; see whether customers and region are mixed up")
	}
	others.report(l, "a line or polygon is not a customer, and was left out")
	l.Remove(isOther)
	return points, nil
}

// checkDegrees refuses columns whose values would pass for degrees but are not.
func checkDegrees(l *dataset.Layer, h header, x int, points []dataset.Point) error {
	whole, rows := true, 0
	for _, p := range points {
		if !couldBeDegrees(p) {
			return nil
		}
		if p != noPoint {
			whole, rows = whole && p.X == math.Trunc(p.X) && p.Y == math.Trunc(p.Y), rows+1
		}
	}
	heading := h.headings[x]
	switch {
	case rows > 0 && (lengthUnits.has(heading.unit) || heading.mentions(lengthUnits)):
		return fmt.Errorf("the column %q is a length, yet its values are too small for any map grid; if they are degrees, set crs to EPSG:4326", l.Names[x])
	case rows > 1 && whole && !heading.mentions(longitudes):
		return fmt.Errorf("the column %q holds only whole numbers, which as degrees would be 100 km apart; if they are degrees, set crs to EPSG:4326", l.Names[x])
	}
	return nil
}
