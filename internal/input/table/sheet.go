package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/markup"
)

// sheet is the reading of one sheet of a workbook.
type sheet struct {
	*workbook
	// calculated holds the columns in which some formula has a result other than 0.
	calculated map[int]bool
	merges     []merge
}

// merge is a cell that spans several rows, which are given by their numbers.
type merge struct{ column, first, last int32 }

func (book *workbook) readSheet(b *dataset.Builder, part string, finder HeaderFinder) error {
	b.RowNoun = "row"
	s := book.newSheet()
	err := s.rows(part, func(next rowSource) error {
		// A cell to the right of the header has not slipped there, as it may in text.
		return fill(b, next, finder, func(_ Header, r row) (_ []string, err error) {
			for len(b.Columns) < len(r.cells) && err == nil {
				err = b.AddColumn("")
			}
			return r.cells, err
		})
	})
	if err == nil && b.Complete() {
		s.markStandIns(&b.Layer)
		s.spreadMerges(&b.Layer)
	}
	return err
}

func (book *workbook) newSheet() *sheet { return &sheet{workbook: book, calculated: map[int]bool{}} }

// markStandIns replaces the 0 that a program saves for a formula which it cannot calculate.
// Where it saved results for others in the column, a 0 is a result too.
func (s *sheet) markStandIns(l *dataset.Layer) {
	for c, column := range l.Columns {
		for row, kind := range column.Kinds {
			if kind == dataset.ZeroFormula && s.isStale && !s.calculated[c] {
				column.Values[row], column.Kinds[row] = dataset.NotCalculated, dataset.Text
			}
		}
	}
}

// spreadMerges repeats each merged cell in the rows that it spans.
func (s *sheet) spreadMerges(l *dataset.Layer) {
	for _, m := range s.merges {
		top, isRow := slices.BinarySearch(l.Numbers, m.first)
		if !isRow || int(m.column) >= len(l.Columns) || l.Columns[m.column].Values[top] == "" {
			continue
		}
		column := &l.Columns[m.column]
		for row := top + 1; row < l.Rows && l.Numbers[row] <= m.last && column.Values[row] == ""; row++ {
			column.Continue(row)
		}
	}
}

// rows hands read the rows of a sheet.
func (s *sheet) rows(part string, read func(rowSource) error) error {
	return s.walk(part, func(w *markup.Walker, e markup.Element) {
		switch e.Name {
		case "mergeCells":
			w.Children(func(e markup.Element) { s.addMerge(w, e.Attr("ref")) })
		case "sheetData":
			var r row
			depth := w.Depth()
			w.Check(read(func() (row, error) {
				for e, ok := w.Next(depth); ok; e, ok = w.Next(depth) {
					s.readRow(w, e, &r)
					if len(r.cells) > 0 {
						return r, nil
					}
				}
				return row{}, nil // the walk reports its own faults
			}))
		}
	})
}

// addMerge takes a range such as B2:B5.
func (s *sheet) addMerge(w *markup.Walker, cells string) {
	from, to, _ := strings.Cut(cells, ":")
	column, first := parseReference(from)
	_, last := parseReference(to)
	switch {
	case len(s.merges) >= dataset.MaxRows:
		w.Check(fmt.Errorf("%w for merged cells; save the sheet as CSV", dataset.ErrLimit))
	case column >= 0 && last > first:
		s.merges = append(s.merges, merge{int32(column), first, last})
	}
}

// readRow replaces r by the next row, up to its last cell that is not empty.
func (s *sheet) readRow(w *markup.Walker, e markup.Element, r *row) {
	*r = row{number: r.number + 1, cells: r.cells[:0], types: r.types[:0]}
	if number, err := strconv.ParseInt(e.Attr("r"), 10, 32); err == nil {
		r.number = int(number)
	}
	r.isHidden = isTrue(e.Attr("hidden"))
	column, bytes := -1, 0
	w.Children(func(e markup.Element) {
		stated, _ := parseReference(e.Attr("r"))
		column = max(column+1, stated)
		value, valueType := s.readCell(w, e, column)
		value = strings.TrimSpace(value)
		bytes += len(value)
		switch {
		case value == "":
		case column >= dataset.MaxColumns:
			w.Check(dataset.ErrColumns)
		case bytes > dataset.MaxValueBytes:
			w.Check(dataset.ErrValue)
		default:
			gap := column - len(r.cells)
			r.cells = append(append(r.cells, make([]string, gap)...), value)
			r.types = append(append(r.types, make([]dataset.CellType, gap)...), valueType)
		}
	})
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

// parseReference returns 2 and 7 for C7. The column is -1 if there are no letters.
func parseReference(reference string) (column int, row int32) {
	digits := strings.ToUpper(reference)
	for digits != "" && 'A' <= digits[0] && digits[0] <= 'Z' && column <= dataset.MaxColumns {
		column = 26*column + int(digits[0]-'A') + 1
		digits = digits[1:]
	}
	if digits == "" {
		return column - 1, 0
	}
	number, _ := strconv.ParseInt(digits, 10, 32) // 0 is no row
	return column - 1, int32(number)
}

// readCell returns the text of a cell. Only here are its type, formula and number format known.
func (s *sheet) readCell(w *markup.Walker, cell markup.Element, column int) (value string, t dataset.CellType) {
	isFormula := false
	w.Children(func(e markup.Element) {
		switch e.Name {
		case "v":
			value = w.Text()
		case "is":
			value = richText(w)
		case "f":
			isFormula = true
		}
	})
	isZero := isFormula && (value == "0" || value == "0.0")
	if isFormula && value != "" && !isZero && column < dataset.MaxColumns {
		s.calculated[column] = true
	}
	kind := cell.Attr("t")
	switch {
	case value == "" && isFormula && kind != "str":
		value = dataset.NotCalculated
	case value == "":
	case kind == "s":
		if i, err := strconv.Atoi(value); err == nil && 0 <= i && i < len(s.texts) {
			return s.texts[i], t
		}
		w.Check(fmt.Errorf("the workbook is damaged: the text of cell %s is missing", cell.Attr("r")))
	case kind == "b":
		return strconv.FormatBool(value != "0"), t
	case kind == "" || kind == "n":
		var f numberFormat
		if i, _ := strconv.Atoi(cell.Attr("s")); 0 <= i && i < len(s.formats) { // style 0 if absent
			f = s.formats[i]
		}
		value, t = f.apply(value, s.is1904)
	case kind == "str":
		value = unescape(value)
	}
	if isZero {
		t.Kind = dataset.ZeroFormula
	}
	return value, t
}
