package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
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
	Columns []Column
	// Notes are warnings for the user.
	Notes []string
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
	names := make([]string, len(a.Columns))
	for c, column := range a.Columns {
		names[c] = column.Name
	}
	c, err := findAttribute(names, name)
	if err != nil {
		return nil, err
	}
	return a.Columns[c].Values, nil
}

func findAttribute(names []string, name string) (int, error) {
	columns := parseHeader(names).called(name)
	const longestInShapefile = 10
	if len(columns) == 0 && len(name) > longestInShapefile {
		columns = parseHeader(names).called(name[:longestInShapefile])
	}
	if len(columns) == 0 {
		return noColumn, fmt.Errorf("there is no attribute %q; the attributes are %s", name, listed(names))
	}
	return columns[0], nil
}

// ReadAreas reads a layer of polygons or closed lines.
func ReadAreas(path string, o AreaOptions) (*Areas, error) {
	s := source{
		role: cmp.Or(o.Role, "region"), wants: []dataset.Kind{dataset.Polygons, dataset.Lines, dataset.Table},
		finder: locator{areas: true, encoding: o.Encoding}.findHeader,
		layer:  o.Layer, encoding: o.Encoding, ogr2ogr: o.Ogr2ogr,
	}
	if err := s.configure(o.CRS); err != nil {
		return nil, err
	}
	keep, err := parseFilter(s.role+"_filter", o.Filter)
	if err != nil {
		return nil, err
	}
	defer s.close()
	areas, err := s.readAreas(path, keep)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", label(path), err)
	}
	return areas, nil
}

func (s *source) readAreas(path string, keep *filter) (*Areas, error) {
	l, err := s.read(path)
	if err != nil {
		return nil, err
	}
	if l.Rows == 0 {
		return nil, errors.New("holds no features")
	}
	if !hasGeometry(l) {
		at, err := locator{areas: true}.locate(parseHeader(l.Names), firstValue(l))
		if err == nil {
			s.columnOptions = geometryOption(l.Names[at.single])
			err = parseGeometries(l, at.single)
		}
		if err != nil {
			return nil, err
		}
		l.Names, l.Columns = slices.Delete(l.Names, at.single, at.single+1), slices.Delete(l.Columns, at.single, at.single+1)
	}
	if key := cmp.Or(l.KeyName, "id"); l.Keys != nil && len(parseHeader(l.Names).called(key)) == 0 {
		l.Names, l.Columns = append(l.Names, key), append(l.Columns, l.Keys)
		l.Keys = nil
	}
	if keep != nil {
		if err := keep.apply(l); err != nil {
			return nil, err
		}
	}
	if err := keepAreas(l); err != nil {
		return nil, err
	}
	areas := &Areas{}
	if areas.Features, err = s.features(l); err != nil {
		return nil, err
	}
	for c, name := range l.Names {
		areas.Columns = append(areas.Columns, Column{name, l.Columns[c]})
	}
	areas.Notes = signed(path, l.Notes)
	return areas, nil
}

// keepAreas turns closed lines into polygons, and removes the features that
// then have none.
func keepAreas(l *dataset.Layer) error {
	var open, others tally
	for row := range l.Geometries {
		g := &l.Geometries[row]
		lines := len(g.Lines)
		closed := slices.DeleteFunc(g.Lines, func(line []dataset.Point) bool { return len(line) < 4 || line[0] != line[len(line)-1] })
		g.Polygons = append(g.Polygons, dataset.Nest(closed, false)...)
		if len(closed) < lines {
			open.add(row)
		} else if len(g.Polygons) == 0 {
			others.add(row)
		}
	}
	open.report(l, "a line that does not end where it starts is no boundary, and was left out")
	others.report(l, "a point or an empty feature has no area, and was left out")
	if !slices.ContainsFunc(l.Geometries, func(g dataset.Geometry) bool { return len(g.Polygons) > 0 }) {
		if open.count > 0 {
			return fmt.Errorf("%s is a line that does not end where it starts; close it, or draw a polygon", l.Place(open.first))
		}
		return errors.New("holds no polygons and no closed lines")
	}
	l.Remove(func(row int) bool { return len(l.Geometries[row].Polygons) == 0 })
	return nil
}

// features converts the layer's polygons to lon/lat.
func (s *source) features(l *dataset.Layer) ([]Feature, error) {
	var points []dataset.Point
	ends := make([]int, l.Rows)
	for row, g := range l.Geometries {
		for _, polygon := range g.Polygons {
			for _, ring := range polygon {
				points = append(points, ring...)
			}
		}
		ends[row] = len(points)
	}
	places, err := s.toLonLat(l, points, func(i int) int {
		row, _ := slices.BinarySearch(ends, i+1)
		return row
	})
	if err != nil {
		return nil, err
	}
	features := make([]Feature, l.Rows)
	for row, g := range l.Geometries {
		features[row].Number = int(l.Numbers[row])
		for _, polygon := range g.Polygons {
			rings := make(geo.Polygon, len(polygon))
			for i, ring := range polygon {
				rings[i], places = places[:len(ring):len(ring)], places[len(ring):]
			}
			features[row].Polygons = append(features[row].Polygons, rings)
		}
	}
	return features, nil
}
