package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// filter keeps the features whose attribute has one of some values, or none of them.
type filter struct {
	key, text, attribute, values string
	negated                      bool
}

// parseFilters reads a setting that has a filter on each line.
func parseFilters(key, setting string) (filters []filter, _ error) {
	for _, text := range filterTexts(setting) {
		attribute, values, ok := strings.Cut(text, "=")
		attribute, negated := strings.CutSuffix(attribute, "!")
		attribute = unquote(attribute)
		if !ok || attribute == "" || strings.ContainsAny(attribute, "<>") {
			return nil, fmt.Errorf("setting %s: %q is not NAME=VALUE, NAME=A,B or NAME!=VALUE", key, text)
		}
		filters = append(filters, filter{key, text, attribute, strings.TrimPrefix(values, "="), negated})
	}
	return filters, nil
}

func filterTexts(setting string) []string {
	return strings.FieldsFunc(setting, func(r rune) bool { return r == '\n' })
}

// unquote lets "name" = 'value' through, as QGIS writes it.
func unquote(s string) string {
	s = strings.TrimSpace(s)
	if n := len(s); n >= 2 && s[0] == s[n-1] && (s[0] == '"' || s[0] == '\'') {
		return s[1 : n-1]
	}
	return s
}

// applyFilters removes the features that fail a filter. Each sees them all, so their order is of no account.
func applyFilters(l *dataset.Layer, filters []filter) error {
	if filters == nil {
		return nil
	}
	isDropped := make([]bool, l.Rows)
	for _, f := range filters {
		c, err := findAttribute(l.Columns, f.attribute)
		if err != nil {
			return fmt.Errorf("%s: %w", f.key, err)
		}
		if _, err := f.mark(l, l.Columns[c], isDropped); err != nil {
			return err
		}
	}
	l.Remove(func(row int) bool { return isDropped[row] })
	return nil
}

// applyFilters is the same for the customers, whose dates are compared as days.
func (r *customerReader) applyFilters(dateColumn int, orderErr error) error {
	isDropped := make([]bool, r.Rows)
	for _, f := range r.filters {
		cells, err := r.cellsFor(&f, dateColumn, orderErr)
		if err != nil {
			return fmt.Errorf("%s: %w", f.key, err)
		}
		rows, err := f.mark(r.Layer, cells, isDropped)
		if err != nil {
			return err
		}
		r.reading.Dropped = append(r.reading.Dropped, RowsDropped{Reason: f.key + " " + f.text, Rows: rows})
	}
	if r.filters != nil {
		r.remove("", func(row int) bool { return isDropped[row] })
	}
	return nil
}

// filterFlags adds filters to the run's own, since a flag takes the place of a config file's.
func (r *customerReader) filterFlags(more ...string) string {
	var flags []string
	for _, text := range slices.Concat(filterTexts(r.options.Filter), more) {
		flags = append(flags, "--customers-filter "+shellWord(text))
	}
	return strings.Join(flags, " ")
}

// isPickedBy reports whether a filter names the values of a column that are wanted.
func (r *customerReader) isPickedBy(column int) bool {
	return slices.ContainsFunc(r.filters, func(f filter) bool {
		return !f.negated && slices.Contains(r.header.called(f.attribute), column)
	})
}

// mark adds the rows that the filter leaves out to isDropped, and counts the new ones. A value that no
// row has is an error, since a typo would otherwise drop a borough in silence.
func (f *filter) mark(l *dataset.Layer, column Column, isDropped []bool) (rows int, _ error) {
	noun := "feature"
	if f.key == "customers_filter" || f.key == "records_filter" {
		noun = "row"
	}
	cells := column.Values
	values := []string{f.values} // which may hold a comma itself
	if strings.Contains(f.values, ",") && !slices.ContainsFunc(cells, sameValue(f.values)) {
		values = strings.Split(f.values, ",")
	}
	dropped := slices.Repeat([]bool{!f.negated}, len(cells))
	for _, value := range values {
		same, found := sameValue(value), false
		for row, cell := range cells {
			if same(cell) {
				dropped[row], found = f.negated, true
			}
		}
		switch {
		case found:
		case f.negated && says(value, cancelledWords+weaklyCancelled): // some days have none
			l.Warnf("setting_ignored", "%s: no %s has the %s %q", f.key, noun, column.Name, unquote(value))
		default:
			distinct := slices.Compact(slices.Sorted(slices.Values(cells)))
			return 0, fmt.Errorf("%s: no %s has the %s %q; the values are %s",
				f.key, noun, column.Name, unquote(value), quoteList(distinct))
		}
	}
	for row := range dropped {
		if dropped[row] && !isDropped[row] {
			isDropped[row] = true
			rows++
		}
	}
	if !slices.Contains(isDropped, false) {
		return 0, fmt.Errorf("%s leaves no %s", f.key, noun)
	}
	return rows, nil
}

// sameValue ignores case, and takes 5.0 for 5. It keeps 05 apart from 5, as codes do.
func sameValue(value string) func(cell string) bool {
	canonical := func(s string) string {
		if strings.Contains(s, ".") {
			if v, err := strconv.ParseFloat(s, 64); err == nil {
				return strconv.FormatFloat(v, 'f', -1, 64)
			}
		}
		return norm.NFC.String(s)
	}
	value = canonical(unquote(value))
	return func(cell string) bool { return strings.EqualFold(canonical(strings.TrimSpace(cell)), value) }
}
