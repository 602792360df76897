package input

import (
	"cmp"
	"fmt"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// ReadAttributes reads a table that needs no geometry. The result has columns, and no features.
func ReadAttributes(path string, o AreaOptions) (*Areas, error) {
	s := source{
		role: o.Role, wants: []dataset.Kind{dataset.Table},
		finder: locator{areas: true, encoding: o.Encoding}.findHeader,
		layer:  o.Layer, encoding: o.Encoding, ogr2ogr: o.Ogr2ogr,
	}
	keep, err := parseFilters(s.role+"_filter", o.Filter)
	if err != nil {
		return nil, err
	}
	defer s.close()
	l, err := s.read(path)
	if err == nil {
		err = cmp.Or(firstFault(l), applyFilters(l, keep))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", displayName(path), err)
	}
	return &Areas{Columns: l.Columns, Warnings: withFileName(path, l.Warnings)}, nil
}
