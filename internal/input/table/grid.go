// Package table reads delimited text and Excel workbooks as people save them:
// with a title above the header, empty rows and ragged ends.
package table

import (
	"errors"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// headRows is how many rows that are not empty are searched for the header.
const headRows = 50

// Header is the row that names the columns.
type Header struct {
	Row int
	// IsData says that the table has no header, and that Row is its first row of data.
	IsData bool
	// Coordinates lists the columns that hold one coordinate each.
	Coordinates []int
}

// HeaderFinder picks the header among a table's first rows, if it recognises one.
// It may also say where the data starts in a table in which it found no coordinates.
type HeaderFinder func(rows [][]string) (h Header, found bool)

// row is a record that is not empty.
type row struct {
	number int
	cells  []string
	// These are set in a workbook. types has an entry for each cell.
	types    []dataset.CellType
	isHidden bool
}

// rowSource returns the next row, valid until the next call, or no cells at the end.
type rowSource func() (row, error)

// firstRows returns the first rows, and any error that ended them.
func firstRows(next rowSource) (rows []row, err error) {
	for bytes := 0; len(rows) < headRows && bytes < dataset.MaxValueBytes; {
		r, err := next()
		if err != nil || r.cells == nil {
			return rows, err
		}
		r.cells = slices.Clone(r.cells)
		r.types = slices.Clone(r.types)
		rows = append(rows, r)
		for _, cell := range r.cells {
			bytes += len(cell)
		}
	}
	return rows, nil
}

// headerOf returns the header that finder recognises, or else the first of the
// fullest rows, so that a message can list the columns.
func headerOf(rows []row, finder HeaderFinder) (Header, bool) {
	cells := make([][]string, len(rows))
	fullest := 0
	for i, r := range rows {
		cells[i] = r.cells
		if countFilled(r.cells) > countFilled(cells[fullest]) {
			fullest = i
		}
	}
	if h, found := finder(cells); found || h.IsData {
		return h, found
	}
	return Header{Row: fullest}, false
}

func countFilled(cells []string) (n int) {
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// rowFitter gives a row below the header no more cells than there are columns.
type rowFitter func(h Header, r row) ([]string, error)

// fill reads the table into b.
func fill(b *dataset.Builder, next rowSource, finder HeaderFinder, fit rowFitter) error {
	rows, err := firstRows(next)
	if err != nil {
		return err
	}
	if len(rows) == 0 {
		return errors.New("the table is empty")
	}
	h, _ := headerOf(rows, finder)
	if h.Row > 0 {
		start := "the header is"
		if h.IsData {
			start = "the table starts at"
		}
		b.Warnf("preamble_skipped", "%s %s %d; the text above it was skipped", start, b.RowNoun, rows[h.Row].number)
	}
	names, body := rows[h.Row].cells, rows[h.Row+1:]
	if h.IsData {
		b.HasNoHeader, body = true, rows[h.Row:]
		widest := slices.MaxFunc(body, func(a, b row) int { return len(a.cells) - len(b.cells) })
		names = make([]string, len(widest.cells))
	}
	for _, name := range names {
		if err := b.AddColumn(name); err != nil {
			return err
		}
	}
	add := func(r row) error {
		cells, err := fit(h, r)
		if err != nil {
			return fmt.Errorf("%s %d: %w", b.RowNoun, r.number, err)
		}
		for c, cell := range cells {
			b.Set(c, cell)
		}
		for c, t := range r.types {
			b.SetType(c, t)
		}
		if r.isHidden {
			b.Hidden = append(b.Hidden, int32(r.number))
		}
		return b.EndRow(r.number)
	}
	for _, r := range body {
		if err := add(r); err != nil {
			return err
		}
	}
	for {
		r, err := next()
		if err != nil || r.cells == nil {
			return err
		}
		if err := add(r); err != nil {
			return err
		}
	}
}
