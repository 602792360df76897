package layer

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/paulmach/orb"
)

// Column is a field, and the way to get its value from a record of type R.
type Column[R any] struct {
	Field
	value func(R) Value
}

// TextColumn returns a column of text.
func TextColumn[R any](name, alias string, get func(R) string) Column[R] {
	field := Field{Name: name, Alias: alias, Type: Text}
	return Column[R]{field, func(r R) Value { return Value{Text: get(r)} }}
}

// IntegerColumn returns a column of whole numbers.
func IntegerColumn[R any](name, alias string, get func(R) int) Column[R] {
	field := Field{Name: name, Alias: alias, Type: Integer}
	return Column[R]{field, func(r R) Value { return Value{Number: float64(get(r))} }}
}

// StyleColumn returns a column of whole numbers that serves only to draw the layer.
func StyleColumn[R any](name, alias string, get func(R) int) Column[R] {
	c := IntegerColumn(name, alias, get)
	c.ForStyle = true
	return c
}

// RealColumn returns a column of reals, rounded to the given decimals.
func RealColumn[R any](name, alias string, decimals int, get func(R) float64) Column[R] {
	field := Field{Name: name, Alias: alias, Type: Real, Decimals: decimals}
	return Column[R]{field, func(r R) Value { return Value{Number: Round(get(r), decimals)} }}
}

// If returns the column or, unless wanted, one that [Fill] leaves out. Its name stays
// taken, so that a setting that turns it on renames none of the user's columns.
func (c Column[R]) If(wanted bool) Column[R] {
	if !wanted {
		c.value = nil
	}
	return c
}

// Fill returns l with a field for each column and a feature for each record.
// geometry must return a new copy on every call.
func Fill[R any](l Layer, records iter.Seq[R], geometry func(R) orb.Geometry, columns ...Column[R]) Layer {
	columns = slices.DeleteFunc(slices.Clone(columns), func(c Column[R]) bool { return c.value == nil })
	for _, c := range columns {
		l.Fields = append(l.Fields, c.Field)
	}
	l.Features = func(yield func(*Feature) bool) {
		f := Feature{Values: make([]Value, len(columns))}
		for r := range records {
			f.Geometry = geometry(r)
			for i := range columns {
				f.Values[i] = columns[i].value(r)
			}
			if !yield(&f) {
				return
			}
		}
	}
	return l
}

// reserved are names that GDAL or one of the formats gives a meaning of its own.
var reserved = []string{"id", "fid", "ogc_fid", "rowid", "geom", "geometry", "lon", "lat"}

// WithUserColumns appends the user's columns to ours. One whose name is taken, in
// any case of letters, gets the first free ending of _2, _3 and so on.
func WithUserColumns[R any](ours, user []Column[R]) []Column[R] {
	taken := map[string]bool{}
	for _, name := range reserved {
		taken[name] = true
	}
	all := slices.Concat(ours, user)
	var clashing []*Field // renamed last, so that every free name is kept
	for i := range all {
		f := &all[i].Field
		f.Name = plainName(f.Name)
		if taken[strings.ToLower(f.Name)] {
			clashing = append(clashing, f)
		}
		taken[strings.ToLower(f.Name)] = true
	}
	for _, f := range clashing {
		stem := f.Name
		for n := 2; taken[strings.ToLower(f.Name)]; n++ {
			f.Name = stem + "_" + strconv.Itoa(n)
		}
		taken[strings.ToLower(f.Name)] = true
	}
	return all
}

// plainName makes a name that JSON, XML and SQL can all hold alike.
func plainName(name string) string {
	spaced := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name)
	return cmp.Or(strings.TrimSpace(spaced), "column")
}
