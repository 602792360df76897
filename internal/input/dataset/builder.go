package dataset

import "github.com/paulmach/orb"

// firstPassBytes is the most that Build holds of a file not yet known to be within
// the limits. With the garbage collector's slack that stays under 1 GB.
const firstPassBytes = 256 << 20

// Sizes in memory, in bytes.
const (
	cellBytes     = 16
	vertexBytes   = 16
	geometryBytes = 96 // the interface, and the slice headers of a typical polygon
)

// Builder fills a layer row by row and enforces the limits.
type Builder struct {
	Layer
	Vertices VertexCount

	byName    map[string]int
	firstPass bool
	heldBytes int  // of text and geometry headers
	countOnly bool // the first pass has outgrown firstPassBytes, and keeps no rows
}

// Build returns the layer that read produces. A very large one is read twice:
// once to see that it is within the limits, and once to keep it.
func Build(read func(*Builder) error) (*Layer, error) {
	b := &Builder{firstPass: true}
	err := read(b)
	if err == nil && b.countOnly {
		b = &Builder{}
		err = read(b)
	}
	if err != nil {
		return nil, err
	}
	for c := range b.Columns {
		b.Columns[c].Values = pad(b.Columns[c].Values, b.Rows)
	}
	if b.Keys != nil {
		b.Keys = pad(b.Keys, b.Rows)
	}
	return &b.Layer, nil
}

// AddColumn appends a column, even if its name is taken.
func (b *Builder) AddColumn(name string) error {
	if len(b.Columns) == MaxColumns {
		return ErrColumns
	}
	const longestName = 1 << 16
	if len(name) > longestName {
		return limit("%d bytes for a column's name", longestName)
	}
	b.Columns = append(b.Columns, Column{Name: name})
	return nil
}

// Set fills a cell of the current row.
func (b *Builder) Set(column int, value string) {
	if value != "" && b.keep(len(value)) {
		b.Columns[column].Values = append(pad(b.Columns[column].Values, b.Rows), value)
	}
}

// SetNamed is Set for formats in which any feature may bring a new column.
func (b *Builder) SetNamed(name, value string) error {
	column, known := b.byName[name]
	if !known {
		column = len(b.Columns)
		if err := b.AddColumn(name); err != nil {
			return err
		}
		if b.byName == nil {
			b.byName = map[string]int{}
		}
		b.byName[name] = column
	}
	b.Set(column, value)
	return nil
}

// SetKey gives the current row the file's own feature id.
func (b *Builder) SetKey(key string) {
	if key != "" && b.keep(cellBytes+len(key)) {
		b.Keys = append(pad(b.Keys, b.Rows), key)
	}
}

// EndFeature ends the current row and gives it a geometry.
func (b *Builder) EndFeature(g orb.Geometry) error {
	if b.keep(geometryBytes) {
		b.Geometries = append(grow(b.Geometries), g)
	}
	return b.end()
}

// EndRow ends the current row of a table, which has this number in the file.
func (b *Builder) EndRow(number int) error {
	if b.keep(0) {
		b.Numbers = append(grow(b.Numbers), int32(number))
	}
	return b.end()
}

func (b *Builder) end() error {
	b.Rows++
	switch {
	case b.Rows > MaxRows:
		return ErrRows
	case b.Rows*len(b.Columns) > MaxCells:
		return ErrCells
	}
	return nil
}

// keep reports whether there is room for so many more bytes.
func (b *Builder) keep(bytes int) bool {
	b.heldBytes += bytes
	total := b.heldBytes + b.Rows*len(b.Columns)*cellBytes + int(b.Vertices)*vertexBytes
	if b.firstPass && !b.countOnly && total > firstPassBytes {
		b.countOnly = true
		for c := range b.Columns {
			b.Columns[c].Values = nil
		}
		b.Geometries = nil
		b.Keys = nil
		b.Numbers = nil
	}
	return !b.countOnly
}

// pad returns values with exactly n entries.
func pad(values []string, n int) []string {
	if len(values) < n {
		values = append(values, make([]string, n-len(values))...)
	}
	return grow(values[:n])
}

// grow doubles a full slice. Append's steps of a quarter would copy a million
// rows five times over.
func grow[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+1), s...)
}
