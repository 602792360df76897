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
	key, attribute, values string
	negated                bool
}

// parseFilter returns nil for an empty setting.
func parseFilter(key, setting string) (*filter, error) {
	if setting == "" {
		return nil, nil
	}
	attribute, values, ok := strings.Cut(setting, "=")
	attribute, negated := strings.CutSuffix(attribute, "!")
	attribute = unquote(attribute)
	if !ok || attribute == "" || strings.ContainsAny(attribute, "<>") {
		return nil, fmt.Errorf("setting %s: %q is not NAME=VALUE, NAME=A,B or NAME!=VALUE", key, setting)
	}
	return &filter{key, attribute, strings.TrimPrefix(values, "="), negated}, nil
}

// unquote lets "name" = 'value' through, as QGIS writes it.
func unquote(s string) string {
	s = strings.TrimSpace(s)
	if n := len(s); n >= 2 && s[0] == s[n-1] && (s[0] == '"' || s[0] == '\'') {
		return s[1 : n-1]
	}
	return s
}

// apply removes the other features.
func (f *filter) apply(l *dataset.Layer) error {
	c, err := findAttribute(l.Columns, f.attribute)
	if err != nil {
		return fmt.Errorf("%s: %w", f.key, err)
	}
	dropped, err := f.dropped(l.Columns[c])
	if err == nil {
		l.Remove(func(row int) bool { return dropped[row] })
	}
	return err
}

// dropped says which rows the filter leaves out. A value that no row has is an error,
// since a typo would otherwise drop a borough in silence.
func (f *filter) dropped(column Column) ([]bool, error) {
	noun := "feature"
	if f.key == "customers_filter" {
		noun = "row"
	}
	cells := column.Values
	values := []string{f.values}
	if !slices.ContainsFunc(cells, sameValue(f.values)) { // which may hold a comma itself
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
		if !found {
			distinct := slices.Compact(slices.Sorted(slices.Values(cells)))
			return nil, fmt.Errorf("%s: no %s has the %s %q; the values are %s",
				f.key, noun, column.Name, unquote(value), quoteList(distinct))
		}
	}
	if !slices.Contains(dropped, false) {
		return nil, fmt.Errorf("%s leaves no %s", f.key, noun)
	}
	return dropped, nil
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
