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
	b.Complete()
	return &b.Layer, nil
}

// Complete gives each column an entry for every row so far. It returns false if the rows
// were only counted.
func (b *Builder) Complete() bool {
	if b.countOnly {
		return false
	}
	for c := range b.Columns {
		column := &b.Columns[c]
		column.Values = pad(column.Values, b.Rows)
		if column.Kinds != nil {
			column.Kinds = pad(column.Kinds, b.Rows)
		}
		if column.Numbers != nil {
			column.Numbers = pad(column.Numbers, b.Rows)
		}
	}
	if b.Keys != nil {
		b.Keys = pad(b.Keys, b.Rows)
	}
	return true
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

// SetType says what a cell of the current row is, if it is not plain text.
func (b *Builder) SetType(column int, t CellType) {
	c := &b.Columns[column]
	if (t.Kind != Text || len(c.Kinds) > b.Rows) && b.keep(1) {
		c.Kinds = append(pad(c.Kinds, b.Rows), t.Kind)
	}
	if t.Number != "" && b.keep(cellBytes+len(t.Number)) {
		c.Numbers = append(pad(c.Numbers, b.Rows), t.Number)
	}
}

// Spoil records a fault of the current row, which has this number, so that the others can
// still be used. Where there are too many to keep, it returns the fault instead.
func (b *Builder) Spoil(number int, fault error) error {
	const mostFaults = 100_000
	if len(b.Faults) == mostFaults {
		return fault
	}
	if b.Faults == nil {
		b.Faults = map[int32]error{}
	}
	b.Faults[int32(number)] = fault
	return nil
}

// SetNamed fills a cell in a format in which any feature may bring a new column.
func (b *Builder) SetNamed(name, value string, kind CellKind) error {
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
	b.SetType(column, CellType{Kind: kind})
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
			b.Columns[c] = Column{Name: b.Columns[c].Name}
		}
		b.Geometries = nil
		b.Keys = nil
		b.Numbers = nil
	}
	return !b.countOnly
}

// pad returns values with exactly n entries.
func pad[T any](values []T, n int) []T {
	if len(values) < n {
		values = append(values, make([]T, n-len(values))...)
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
