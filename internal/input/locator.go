package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/internal/input/wellknown"
)

// locator finds the columns of a table that say where each row is.
type locator struct {
	// lon, lat and geometry are the settings that name columns.
	lon, lat, geometry string
	// projected prefers X and Y to lon and lat, for a table that has both.
	projected bool
	// areas accepts only WKT and WKB.
	areas    bool
	encoding string
}

// location is either a pair of columns or a single one.
type location struct{ x, y, single int }

var nowhere = location{noColumn, noColumn, noColumn}

// hasSettings reports whether a setting names a column.
func (f locator) hasSettings() bool { return f.lon+f.lat+f.geometry != "" }

// locate looks at the names and, through sample, at each column's first value.
func (f locator) locate(h header, sample func(column int) string) (location, error) {
	at := nowhere
	var err error
	if f.geometry == "" && !f.areas {
		at.x, at.y, err = f.pair(h)
		if err != nil || at.x != noColumn && at.y != noColumn {
			return at, err
		}
	}
	if f.geometry != "" {
		at.single, err = h.pick("geometry_column", f.geometry, nil)
	} else if !f.hasSettings() {
		at.single, err = h.only("geometry_column", f.geometryColumns(h, sample))
	}
	switch {
	case err != nil:
		return nowhere, err
	case at.single != noColumn:
		return location{noColumn, noColumn, at.single}, nil
	case f.areas:
		return nowhere, fmt.Errorf("%w: none of the columns %s holds WKT or WKB", ErrNoPolygons, quoteList(h.names))
	case at.x != noColumn:
		return nowhere, fmt.Errorf("found no latitude among the columns %s; set lat_column", quoteList(h.names))
	case at.y != noColumn:
		return nowhere, fmt.Errorf("found no longitude among the columns %s; set lon_column", quoteList(h.names))
	}
	return nowhere, fmt.Errorf("%w among the columns %s; give the table a header with lon and lat, "+
		"or set lon_column and lat_column, or geometry_column (addresses must be geocoded first; "+
		"postcodes need areas, area_field and perhaps area_column)", errNoCoordinates, quoteList(h.names))
}

var errNoCoordinates = errors.New("found no coordinates")

// ErrNoPolygons is the error for a plain table where areas were wanted.
var ErrNoPolygons = errors.New("found no polygons")

// pair tries each way of naming two axes, the surest first. Failing that it
// returns any single axis that it finds.
func (f locator) pair(h header) (x, y int, err error) {
	degrees := [][2]matcher{
		{axis(longitudes), axis(latitudes)},
		{within(longitudes, latitudes), within(latitudes, longitudes)},
	}
	planar := [][2]matcher{{axis(eastings), axis(northings)}, {within(eastings, northings), within(northings, eastings)}}
	sides := [][2]matcher{{axis(lengths), axis(breadths)}}
	ways := slices.Concat(degrees, planar[:1], sides, planar[1:])
	if f.projected {
		ways = slices.Concat(planar, degrees, sides)
	}
	x, y = noColumn, noColumn
	for _, way := range ways {
		wayX, errX := h.pick("lon_column", f.lon, way[0])
		wayY, errY := h.pick("lat_column", f.lat, way[1])
		switch foundX, foundY := wayX != noColumn || errX != nil, wayY != noColumn || errY != nil; {
		case foundX && foundY && wayX == wayY && wayX != noColumn:
			return x, y, errors.New("lon_column and lat_column come to the same column; " +
				"for one column of both, set geometry_column")
		case foundX && foundY:
			return wayX, wayY, cmp.Or(errX, errY)
		case x == noColumn && y == noColumn:
			x, y = wayX, wayY
		}
	}
	return x, y, nil
}

// geometryColumns returns the columns that could each hold a whole geometry.
func (f locator) geometryColumns(h header, sample func(column int) string) []int {
	var shapes, pairs []int
	for c, heading := range h.headings {
		value := sample(c)
		_, isPair := parsePair(value, false)
		namesAxes := latFirst.has(heading.core()) || lonFirst.has(heading.core())
		namesPosition := heading.mentions(positions) || positions.has(heading.whole()) || geometries.has(heading.whole())
		switch {
		case wellknown.IsGeometry(h.names[c]):
		case wellknown.IsGeometry(value):
			shapes = append(shapes, c)
		case f.areas:
		case namesAxes, namesPosition && isPair: // a name such as location may also head street addresses
			pairs = append(pairs, c)
		}
	}
	if len(shapes) > 0 {
		return shapes
	}
	return pairs
}
