// Package dataset is what every file format is read into: rows of text, each with
// an optional geometry in the file's own coordinates. It holds the limits, and
// promises that a file past one of them is refused in bounded memory.
package dataset

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Point is a position in the file's coordinate system, easting first.
type Point struct{ X, Y float64 }

// Finite reports whether neither coordinate is NaN or infinite.
func (p Point) Finite() bool {
	return math.Abs(p.X) <= math.MaxFloat64 && math.Abs(p.Y) <= math.MaxFloat64
}

// Geometry is the parts of one feature, with collections flattened.
type Geometry struct {
	Points   []Point
	Lines    [][]Point
	Polygons [][][]Point
}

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

// Kind returns what g holds: 0 if it is empty.
func (g Geometry) Kind() (k Kind) {
	if len(g.Points) > 0 {
		k |= Points
	}
	if len(g.Lines) > 0 {
		k |= Lines
	}
	if len(g.Polygons) > 0 {
		k |= Polygons
	}
	return k
}

// Append adds the parts of other to g.
func (g *Geometry) Append(other Geometry) {
	g.Points = append(g.Points, other.Points...)
	g.Lines = append(g.Lines, other.Lines...)
	g.Polygons = append(g.Polygons, other.Polygons...)
}

// Layer is one table of a file.
type Layer struct {
	Rows    int
	Names   []string
	Columns [][]string // by column, then by row
	// Geometries and Keys, the file's own feature ids, have an entry for each
	// row or are nil.
	Geometries []Geometry
	Keys       []string
	KeyName    string
	// Numbers has, for a table, each row's number as an editor shows it, and
	// Counted is the word for that: line or row.
	Numbers []int32
	Counted string
	// Delimiter separates the cells of a text table.
	Delimiter byte
	// CRS and Encoding are as the file states them, if it does.
	CRS, Encoding string
	// DefaultsToLonLat marks a format whose standard prescribes WGS 84.
	DefaultsToLonLat bool
	Notes            []string
}

// Place names row i for the user.
func (l *Layer) Place(i int) string {
	if l.Numbers != nil {
		return fmt.Sprintf("%s %d", l.Counted, l.Numbers[i])
	}
	return fmt.Sprintf("feature %d", i+1)
}

// Remove deletes the rows for which drop is true. The others keep their place names.
func (l *Layer) Remove(drop func(row int) bool) {
	if l.Numbers == nil {
		l.Counted, l.Numbers = "feature", make([]int32, l.Rows)
		for i := range l.Numbers {
			l.Numbers[i] = int32(i + 1)
		}
	}
	var kept []int
	for row := range l.Rows {
		if !drop(row) {
			kept = append(kept, row)
		}
	}
	for c := range l.Columns {
		l.Columns[c] = gather(l.Columns[c], kept)
	}
	l.Geometries, l.Keys, l.Numbers = gather(l.Geometries, kept), gather(l.Keys, kept), gather(l.Numbers, kept)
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

// Notef adds a warning for the user.
func (l *Layer) Notef(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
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
	// ErrForeign marks content that only GDAL can read.
	ErrForeign = errors.New("is not built in")
)

// ParseCoordinate reads a coordinate in a format that has only decimal points.
func ParseCoordinate(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(Point{X: v}).Finite() {
		return 0, fmt.Errorf("the coordinate %s is not a finite number", Quote(strings.Clone(text)))
	}
	return v, nil
}

// Quote shows a value in a message, shortened.
func Quote(value string) string {
	const most = 60
	if len(value) > most {
		return fmt.Sprintf("%.*q...", most, value)
	}
	return fmt.Sprintf("%q", value)
}
