package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Feature is one area.
type Feature struct {
	// Number is the feature's place in the file, from 1, or its line in a table.
	Number int
	// Polygons has the rings as they are in the file, unrepaired, in lon/lat.
	// Near the antimeridian, longitudes may jump or go past 180.
	Polygons []geo.Polygon
}

// Areas is the content of a file of polygons.
type Areas struct {
	// Features has those that pass the filter and have an area; at least one.
	Features []Feature
	// Columns has the attributes, with a value for each of Features.
	Columns  []Column
	Warnings []warning.Warning
}

// Polygons returns the polygons of all the features.
func (a *Areas) Polygons() (all []geo.Polygon) {
	for _, f := range a.Features {
		all = append(all, f.Polygons...)
	}
	return all
}

// Attribute returns each feature's value of the attribute named, in any case. If
// there is none, the error lists those that there are.
func (a *Areas) Attribute(name string) ([]string, error) {
	c, err := findAttribute(a.Columns, name)
	if err != nil {
		return nil, err
	}
	return a.Columns[c].Values, nil
}

func findAttribute(attributes []Column, name string) (int, error) {
	names := dataset.Names(attributes)
	columns := parseHeader(names).called(name)
	const longestInShapefile = 10
	if len(columns) == 0 && len(name) > longestInShapefile {
		columns = parseHeader(names).called(name[:longestInShapefile])
	}
	if len(columns) == 0 {
		return noColumn, fmt.Errorf("there is no attribute %q; the attributes are %s", name, quoteList(names))
	}
	return columns[0], nil
}

// ReadAreas reads a layer of polygons or closed lines.
func ReadAreas(path string, o AreaOptions) (*Areas, error) {
	return o.read(path, (*source).readAreas, dataset.Polygons, dataset.Lines, dataset.Table)
}

// ReadAttributes reads a table that needs no geometry. The result has columns, and no features.
func ReadAttributes(path string, o AreaOptions) (*Areas, error) {
	filter := func(_ *source, l *dataset.Layer, keep []filter) ([]Feature, error) { return nil, applyFilters(l, keep) }
	return o.read(path, filter, dataset.Table)
}

// featureReader takes the features that pass the filters from a layer, and leaves their attributes there.
type featureReader func(*source, *dataset.Layer, []filter) ([]Feature, error)

func (o AreaOptions) read(path string, take featureReader, wants ...dataset.Kind) (*Areas, error) {
	s := source{
		role: cmp.Or(o.Role, "region"), wants: wants, finder: locator{areas: true, encoding: o.Encoding}.findHeader,
		layer: o.Layer, encoding: o.Encoding, ogr2ogr: o.Ogr2ogr,
	}
	defer s.close()
	keep, err := parseFilters(s.role+"_filter", o.Filter)
	if err = cmp.Or(s.configure(o.CRS), err); err != nil {
		return nil, err
	}
	var features []Feature
	l, err := s.read(path)
	if err == nil {
		err = firstFault(l)
	}
	if err == nil {
		features, err = take(&s, l, keep)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", displayName(path), err)
	}
	return &Areas{features, l.Columns, withFileName(path, l.Warnings)}, nil
}

func (s *source) readAreas(l *dataset.Layer, keep []filter) (features []Feature, _ error) {
	if l.Rows == 0 {
		return nil, errors.New("holds no features")
	}
	if !hasGeometry(l) {
		at, err := locator{areas: true}.locate(parseHeader(dataset.Names(l.Columns)), firstValue(l))
		if err == nil {
			err = s.parseGeometries(l, at.single, refuseRows(l))
		}
		if err != nil {
			return nil, err
		}
		l.Columns = slices.Delete(l.Columns, at.single, at.single+1)
	}
	key := cmp.Or(l.KeyName, "id")
	if l.Keys != nil && len(parseHeader(dataset.Names(l.Columns)).called(key)) == 0 {
		l.Columns = append(l.Columns, Column{Name: key, Values: l.Keys})
		l.Keys = nil
	}
	if err := applyFilters(l, keep); err != nil {
		return nil, err
	}
	shapes, err := takeAreas(l)
	if err != nil {
		return nil, err
	}
	if err := s.areasToLonLat(l, shapes); err != nil {
		return nil, err
	}
	for row, shape := range shapes {
		features = append(features, Feature{int(l.Numbers[row]), geo.FromMultiPolygon(shape)})
	}
	return features, nil
}

// takeAreas returns the polygons and closed lines of each feature as one area, and
// removes from the layer the features that have none.
func takeAreas(l *dataset.Layer) ([]orb.MultiPolygon, error) {
	var open, others tally
	areas := make([]orb.MultiPolygon, l.Rows)
	for row, g := range l.Geometries {
		parts := dataset.Split(g)
		var closed []orb.Ring
		for _, line := range parts.Lines {
			if ring := orb.Ring(line); ring.Closed() {
				closed = append(closed, ring)
			}
		}
		areas[row] = slices.Concat(parts.Polygons, dataset.NestRings(closed, false))
		if len(closed) < len(parts.Lines) {
			open.add(row)
		} else if len(areas[row]) == 0 {
			others.add(row)
		}
	}
	open.warn(l, "feature_left_out", "a line that does not end where it starts is no boundary, and was left out")
	others.warn(l, "feature_left_out", "a point or an empty feature has no area, and was left out")
	isEmpty := func(area orb.MultiPolygon) bool { return len(area) == 0 }
	switch {
	case slices.ContainsFunc(areas, func(area orb.MultiPolygon) bool { return !isEmpty(area) }):
		l.Remove(func(row int) bool { return isEmpty(areas[row]) })
		return slices.DeleteFunc(areas, isEmpty), nil
	case open.count > 0:
		return nil, fmt.Errorf("%s is a line that does not end where it starts; close it, or draw a polygon",
			l.RowName(open.first))
	}
	return nil, errors.New("holds no polygons and no closed lines")
}

// areasToLonLat converts the area of each row in place. All the vertices go
// together, since GDAL may have to be started for them.
func (s *source) areasToLonLat(l *dataset.Layer, areas []orb.MultiPolygon) error {
	var rings []orb.Ring
	ends := make([]int, len(areas)) // the count of vertices up to and with each row
	vertices := 0
	for row, area := range areas {
		for _, ring := range slices.Concat(area...) {
			rings = append(rings, ring)
			vertices += len(ring)
		}
		ends[row] = vertices
	}
	points := slices.Concat(rings...)
	err := s.toLonLat(l, points, func(i int) int { return sort.SearchInts(ends, i+1) }, refuseRows(l))
	for _, ring := range rings {
		copy(ring, points)
		points = points[len(ring):]
	}
	return err
}
