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

// apply removes the other features. A value that no feature has is an error,
// since a typo would otherwise drop a borough in silence.
func (f *filter) apply(l *dataset.Layer) error {
	c, err := findAttribute(l.Columns, f.attribute)
	if err != nil {
		return fmt.Errorf("%s: %w", f.key, err)
	}
	cells := l.Columns[c].Values
	values := []string{f.values}
	if !slices.ContainsFunc(cells, sameValue(f.values)) { // which may hold a comma itself
		values = strings.Split(f.values, ",")
	}
	matched := make([]bool, l.Rows)
	for _, value := range values {
		same := sameValue(value)
		if !slices.ContainsFunc(cells, same) {
			distinct := slices.Compact(slices.Sorted(slices.Values(cells)))
			return fmt.Errorf("%s: no feature has the %s %q; the values are %s",
				f.key, l.Columns[c].Name, unquote(value), quoteList(distinct))
		}
		for row, cell := range cells {
			matched[row] = matched[row] || same(cell)
		}
	}
	l.Remove(func(row int) bool { return matched[row] == f.negated })
	if l.Rows == 0 {
		return fmt.Errorf("%s leaves no feature", f.key)
	}
	return nil
}

// sameValue ignores case, and takes 5.0 for 5. It keeps 05 apart from 5, as codes do.
func sameValue(value string) func(cell string) bool {
	canonical := func(s string) string {
		if v, err := strconv.ParseFloat(s, 64); err == nil && strings.Contains(s, ".") {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
		return norm.NFC.String(s)
	}
	value = canonical(unquote(value))
	return func(cell string) bool { return strings.EqualFold(canonical(strings.TrimSpace(cell)), value) }
}
