package table

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// sampleBytes is how much of a file settles its delimiter.
const sampleBytes = 1 << 18

// delimiters has the comma last, since it also turns up in numbers and names.
const delimiters = "\t;|,"

// excelHint is a first line such as sep=;
var excelHint = regexp.MustCompile(`^(?i)"?sep=([^\r\n"])"?[,;\t]*(?:[\r\n]|$)`)

// ReadText reads a delimited table. A delimiter of 0 is worked out from the text.
func ReadText(b *dataset.Builder, r io.Reader, delimiter byte, finder HeaderFinder) error {
	s := &records{r: r}
	if err := s.refill(); err != nil {
		return err
	}
	if hint := excelHint.FindStringSubmatch(s.text); hint != nil {
		delimiter = cmp.Or(delimiter, hint[1][0])
		s.text = s.text[len(strings.TrimRight(hint[0], "\r\n")):]
	}
	if delimiter == 0 {
		delimiter = detectDelimiter(s.text[:min(len(s.text), sampleBytes)], finder)
	}
	s.delimiter = delimiter
	b.Delimiter, b.RowNoun = delimiter, "line"

	var rejoined int
	var lengths rowLengths
	err := fill(b, s.next, finder, func(h Header, r row) ([]string, error) {
		cells := r.cells
		lengths.add(h, cells)
		width := len(b.Columns)
		if len(cells) <= width {
			return cells, nil
		}
		if delimiter == ',' && len(cells) == width+len(h.Coordinates) {
			if joined := rejoin(cells, h.Coordinates); joined != nil {
				rejoined++
				return joined, nil
			}
		}
		if countFilled(cells[width:]) > 0 {
			return cells[:width], b.Spoil(r.number, fmt.Errorf("has %d cells where the header has %d; "+
				"put quotes around a value that holds %q, or set delimiter", len(cells), width, delimiter))
		}
		return cells[:width], nil
	})
	if err != nil {
		return err
	}
	if s.noLineEnd && countFilled(s.cells) > 0 {
		if err := lengths.checkLast(b); err != nil {
			return fmt.Errorf("line %d %w", s.line, err)
		}
	}
	if rejoined > 0 {
		b.Warnf("decimal_commas", "commas both separate the cells and mark the decimals; "+
			"the coordinates of %d rows were put together again", rejoined)
	}
	if s.firstMultiline > 0 {
		b.Warnf("multiline_values", "some quoted values run over several lines, the first from line %d", s.firstMultiline)
	}
	return nil
}

// rowLengths compares the last row with the others, to tell a file that is cut short
// from one that only lacks its last line end.
type rowLengths struct {
	rows int
	// width is in cells, and length is that of the last cell if it is a coordinate.
	width, length           int
	leastWidth, leastLength int // of the rows before
}

func (e *rowLengths) add(h Header, cells []string) {
	e.rows++
	if e.rows == 2 || e.width < e.leastWidth {
		e.leastWidth = e.width
	}
	if e.length > 0 && (e.leastLength == 0 || e.length < e.leastLength) {
		e.leastLength = e.length
	}
	e.width, e.length = len(cells), 0
	if slices.Contains(h.Coordinates, e.width-1) {
		e.length = len(cells[e.width-1])
	}
}

func (e *rowLengths) checkLast(b *dataset.Builder) error {
	const enoughRows = 20 // among fewer, the last is often the shortest by chance
	switch {
	case e.width < min(e.leastWidth, len(b.Columns)) && b.Columns[e.width].Name != "":
		return fmt.Errorf("has only %d cells and no line end: %w", e.width, dataset.ErrTruncated)
	case e.rows >= enoughRows && e.width <= len(b.Columns) && e.length < e.leastLength:
		b.Warnf("file_cut_short",
			"the last line has no line end, and its %q is shorter than any other; see whether the file is cut short",
			b.Columns[e.width-1].Name)
	}
	return nil
}

// detectDelimiter returns the first delimiter under which a header is recognised, or else
// the one that splits the likely header most.
func detectDelimiter(text string, finder HeaderFinder) byte {
	best, bestWidth := byte(','), 1
	for _, delimiter := range []byte(delimiters) {
		s := &records{text: text, atEnd: true, delimiter: delimiter}
		rows, _ := firstRows(s.next) // the real reading reports faults
		if len(rows) == 0 {
			continue
		}
		h, found := headerOf(rows, finder)
		width := len(rows[h.Row].cells)
		switch {
		case found && width > 1:
			return delimiter
		case found: // a single column of "lat, lon" stays whole
			best, bestWidth = delimiter, math.MaxInt
		case width > bestWidth:
			best, bestWidth = delimiter, width
		}
	}
	return best
}

// rejoin mends a row in which unquoted decimal commas split each coordinate in
// two. It returns nil if the cells are not like that.
func rejoin(cells []string, coordinates []int) []string {
	cells = slices.Clone(cells)
	for _, c := range slices.Sorted(slices.Values(coordinates)) {
		if !allDigits(strings.TrimPrefix(cells[c], "-")) || !allDigits(cells[c+1]) {
			return nil
		}
		cells = slices.Replace(cells, c, c+2, cells[c]+"."+cells[c+1])
	}
	return cells
}

func allDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
