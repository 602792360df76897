package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// ExpectedStops returns the stops a day of each feature, from the attribute that the setting
// area_stops_field names. Its errors name an area by the attribute idField, which may be empty.
func (a *Areas) ExpectedStops(field, idField, decimal string) ([]float64, error) {
	c, err := findAttribute(a.Columns, field)
	if err != nil {
		return nil, fmt.Errorf("area_stops_field: %w", err)
	}
	ids, err := a.Attribute(idField)
	if err != nil && idField != "" {
		return nil, fmt.Errorf("area_field: %w", err)
	}
	mark, err := parseDecimal(decimal)
	if err != nil {
		return nil, err
	}
	column := &a.Columns[c]
	mark = cmp.Or(mark, provenMark(column))
	stops := make([]float64, len(a.Features))
	for i, cell := range column.Values {
		stops[i], _, err = parseNumber(column.Number(i, mark))
		switch {
		case isBlank(cell):
			err = errors.New("gives no stops; write 0 for none, or leave the area out with areas_filter")
		case stops[i] < 0:
			err = errors.New("is a negative number of stops")
		case stops[i] > dataset.MaxRows:
			err = errors.New("is too many stops for a day")
		}
		if err == nil {
			continue
		}
		name := fmt.Sprintf("feature %d", a.Features[i].Number)
		if idField != "" {
			name += fmt.Sprintf(" (%s)", dataset.Quote(ids[i]))
		}
		return nil, fmt.Errorf("%s, attribute %q: %s %w", name, field, dataset.Quote(cell), err)
	}
	if slices.Max(stops) == 0 {
		return nil, fmt.Errorf("area_stops_field: %q is 0 in every area", field)
	}
	return stops, nil
}
