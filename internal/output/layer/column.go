package layer

import (
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Column is a field, and the way to get its value from a record of type R.
type Column[R any] struct {
	Field
	value func(R) Value
}

// TextColumn returns a column of text.
func TextColumn[R any](name, alias string, get func(R) string) Column[R] {
	return Column[R]{Field{Name: name, Alias: alias}, func(r R) Value { return Value{Text: get(r)} }}
}

// IntegerColumn returns a column of whole numbers.
func IntegerColumn[R any](name, alias string, get func(R) int) Column[R] {
	return Column[R]{Field{Name: name, Alias: alias, Type: Integer}, func(r R) Value { return Value{Number: float64(get(r))} }}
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

// Fill returns l with a field for each column and a feature for each record.
// Shape sets the geometry; it is handed the previous one, to reuse its memory.
func Fill[R any](l Layer, records iter.Seq[R], shape func(R, *Shape), columns ...Column[R]) Layer {
	for _, c := range columns {
		l.Fields = append(l.Fields, c.Field)
	}
	l.Features = func(yield func(*Feature) bool) {
		f := Feature{Values: make([]Value, len(columns))}
		for r := range records {
			shape(r, &f.Shape)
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

// WithOwn appends the user's own columns to ours. One whose name is taken, in
// any case of letters, gets the first free ending of _2, _3 and so on. The
// names in also count as taken.
func WithOwn[R any](ours, own []Column[R], also ...string) []Column[R] {
	taken := map[string]bool{}
	take := func(name string) bool {
		key := strings.ToLower(name)
		free := !taken[key]
		taken[key] = true
		return free
	}
	for _, name := range slices.Concat(reserved, also) {
		take(name)
	}
	for _, c := range ours {
		take(c.Name)
	}
	all := slices.Concat(ours, own)
	var clashing []*Field // renamed last, so that every free name is kept
	for i := len(ours); i < len(all); i++ {
		f := &all[i].Field
		if f.Name = plainName(f.Name); !take(f.Name) {
			clashing = append(clashing, f)
		}
	}
	for _, f := range clashing {
		n := 2
		for !take(f.Name + "_" + strconv.Itoa(n)) {
			n++
		}
		f.Name += "_" + strconv.Itoa(n)
	}
	return all
}

// plainName makes a name that JSON, XML and SQL can all hold alike.
func plainName(name string) string {
	name = strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name))
	if name == "" {
		return "column"
	}
	return name
}
