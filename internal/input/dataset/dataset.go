// Package dataset is what every file format is read into: rows of text, each with
// an optional geometry in the file's own coordinates. It holds the limits, and
// promises that a file past one of them is refused in bounded memory.
package dataset

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/warning"
)

// Kind is a set of the things that a layer may hold.
type Kind uint8

// The kinds. A Table has its coordinates in columns.
const (
	Points Kind = 1 << iota
	Lines
	Polygons
	Table
	Other
)

// Layer is one table of a file.
type Layer struct {
	Rows    int
	Columns []Column
	// Geometries has an entry for each row, or is nil in a table. An entry may be
	// nil, empty or a nested collection; [Split] reads any of them.
	Geometries []orb.Geometry
	// Keys, the file's own feature ids, has an entry for each row or is nil.
	Keys    []string
	KeyName string
	// Numbers has, for a table, each row's number as an editor shows it, and
	// RowNoun is the word before that number: line or row.
	Numbers []int32
	RowNoun string
	// Hidden has the numbers of the rows that a spreadsheet does not show.
	Hidden []int32
	// Faults says, by their numbers, what is wrong with the rows that could be read only in part.
	Faults map[int32]error
	// HasNoHeader marks a table whose first row is data.
	HasNoHeader bool
	// Delimiter separates the cells of a text table.
	Delimiter byte
	// CRS and Encoding are as the file states them, if it does.
	CRS, Encoding string
	// CRSDefinition is the WKT that a file gives beside a code.
	CRSDefinition string
	// DefaultsToLonLat marks a format whose standard prescribes WGS 84.
	DefaultsToLonLat bool
	// Warnings are for the user.
	Warnings []warning.Warning
}

// RowNumber is the number by which the user knows row i.
func (l *Layer) RowNumber(i int) int32 {
	if l.Numbers != nil {
		return l.Numbers[i]
	}
	return int32(i + 1)
}

// RowName names row i for the user.
func (l *Layer) RowName(i int) string { return l.NameRows(l.RowNumber(i)) }

// NameRows names the rows with these numbers, which rise: "lines 2 to 5, 9".
func (l *Layer) NameRows(numbers ...int32) string {
	const mostRuns = 12
	noun := cmp.Or(l.RowNoun, "feature")
	if len(numbers) > 1 {
		noun += "s"
	}
	var runs []string
	for len(numbers) > 0 && len(runs) < mostRuns {
		length := 1
		for length < len(numbers) && numbers[length] == numbers[length-1]+1 {
			length++
		}
		run := fmt.Sprint(numbers[0])
		if length > 1 {
			run += fmt.Sprint(" to ", numbers[length-1])
		}
		runs = append(runs, run)
		numbers = numbers[length:]
	}
	if len(numbers) > 0 {
		runs = append(runs, fmt.Sprintf("and %d more", len(numbers)))
	}
	return noun + " " + strings.Join(runs, ", ")
}

// Remove deletes the rows for which drop is true. The others keep their names.
func (l *Layer) Remove(drop func(row int) bool) {
	if l.Numbers == nil {
		l.RowNoun, l.Numbers = "feature", make([]int32, l.Rows)
		for i := range l.Numbers {
			l.Numbers[i] = int32(i + 1)
		}
	}
	var kept []int
	for row := range l.Rows {
		if !drop(row) {
			kept = append(kept, row)
		} else {
			delete(l.Faults, l.Numbers[row])
		}
	}
	for c := range l.Columns {
		l.Columns[c].Values = gather(l.Columns[c].Values, kept)
		l.Columns[c].Kinds = gather(l.Columns[c].Kinds, kept)
		l.Columns[c].Numbers = gather(l.Columns[c].Numbers, kept)
	}
	l.Geometries = gather(l.Geometries, kept)
	l.Keys = gather(l.Keys, kept)
	l.Numbers = gather(l.Numbers, kept)
	l.Rows = len(kept)
}

func gather[T any](values []T, rows []int) []T {
	if values == nil {
		return nil
	}
	for i, row := range rows {
		values[i] = values[row]
	}
	return values[:len(rows)]
}

// Warnf adds a warning for the user.
func (l *Layer) Warnf(code warning.Code, format string, args ...any) {
	l.Warnings = append(l.Warnings, warning.New(code, format, args...))
}

// Entry is a layer that has not been read yet.
type Entry struct {
	// Name is empty in a format that has only one layer.
	Name string
	// File is the path of the file that holds it.
	File string
	// Holds is 0 if that cannot be told without reading it.
	Holds Kind
	// Read may be called more than once.
	Read func(*Builder) error
}

var (
	// ErrTruncated says that a file ends before its content does.
	ErrTruncated = errors.New("the file is cut short; copy or export it again")
	// ErrNotFinite is for a coordinate that is stored as bytes.
	ErrNotFinite = errors.New("a coordinate is NaN or infinite")
	// ErrNeedsGDAL marks content that only GDAL can read.
	ErrNeedsGDAL = errors.New("is not built in")
)

// Quote shows a value in a message, shortened.
func Quote(value string) string {
	const most = 60
	if len(value) > most {
		return fmt.Sprintf("%.*q...", most, value)
	}
	return fmt.Sprintf("%q", value)
}
