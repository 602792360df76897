package table

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// records splits text as in RFC 4180, with any line ends and with spaces around
// cells. Unlike encoding/csv it bounds a record's size, and can take a quote
// inside a cell literally without letting an unclosed one swallow the file.
type records struct {
	r         io.Reader
	delimiter byte
	text      string // read and not yet split; cells share its memory
	atEnd     bool   // text is all that is left
	line      int    // lines before text
	cells     []string
	// noLineEnd says that the last record had no line end.
	noLineEnd bool
	// firstMultiline is the line of the first record with a line end inside quotes.
	firstMultiline int
}

// errNeedMore says that text ends inside a record.
var errNeedMore = errors.New("more text is needed")

func (s *records) next() (row, error) {
	for s.text != "" || !s.atEnd {
		number := s.line + 1
		err := s.split()
		if errors.Is(err, errNeedMore) {
			if err = s.refill(); err == nil {
				continue
			}
		}
		if err != nil {
			return row{}, fmt.Errorf("line %d: %w", number, err)
		}
		if countFilled(s.cells) > 0 {
			return row{number: number, cells: s.cells}, nil
		}
	}
	return row{}, nil
}

func (s *records) refill() error {
	if len(s.text) >= dataset.MaxValueBytes {
		return fmt.Errorf("%w; is a quote left open?", dataset.ErrValue)
	}
	var text strings.Builder
	more := min(max(len(s.text), 1<<18), dataset.MaxValueBytes-len(s.text))
	text.Grow(len(s.text) + more)
	text.WriteString(s.text)
	_, err := io.CopyN(&text, s.r, int64(more))
	s.text = text.String()
	s.atEnd = errors.Is(err, io.EOF)
	if s.atEnd {
		return nil
	}
	return err
}

// split moves one record from text to cells.
func (s *records) split() error {
	s.cells = s.cells[:0]
	text, lines := s.text, 1
	for {
		cell, rest, err := s.cell(text)
		if err != nil {
			return err
		}
		if quoted := text[:len(text)-len(rest)]; len(quoted) > len(cell) {
			lines += lineEnds(quoted)
		}
		// A sheet that is formatted to its last column is saved with thousands of empty cells.
		if len(s.cells) < dataset.MaxColumns {
			s.cells = append(s.cells, unwrapDigits(strings.TrimSpace(cell)))
		} else if cell != "" {
			return dataset.ErrColumns
		}
		switch {
		case len(rest) < len("\r\n") && !s.atEnd:
			return errNeedMore
		case rest == "":
		case rest[0] == s.delimiter:
			text = rest[1:]
			continue
		}
		if lines > 1 && s.firstMultiline == 0 {
			s.firstMultiline = s.line + 1
		}
		s.noLineEnd = rest == ""
		s.line += lines
		s.text = strings.TrimPrefix(strings.TrimPrefix(rest, "\r"), "\n")
		return nil
	}
}

// cell cuts the first cell from text. The rest starts at a delimiter or a line end.
func (s *records) cell(text string) (cell, rest string, err error) {
	if opened := s.skipSpaces(text); opened != "" && opened[0] == '"' {
		end := closingQuote(opened)
		if end < 0 && !s.atEnd {
			return "", "", errNeedMore
		}
		if end > 0 {
			rest = s.skipSpaces(opened[end+1:])
			if rest == "" || s.ends(rest[0]) {
				return strings.ReplaceAll(opened[1:end], `""`, `"`), rest, nil
			}
		}
		if end < 0 || lineEnds(opened[:end]) > 0 {
			return "", "", errors.New("a quote opens here and is not closed; close it, or see whether the file is cut short")
		}
		// As in `"Joe" Pizza`, the quotes are part of the text.
	}
	for i := range len(text) {
		if c := text[i]; s.ends(c) {
			return text[:i], text[i:], nil
		} else if c == 0 {
			return "", "", errors.New("holds a zero byte, so the file is damaged or is not a text table")
		}
	}
	return text, "", nil
}

func (s *records) ends(c byte) bool { return c == s.delimiter || c == '\n' || c == '\r' }

func (s *records) skipSpaces(text string) string {
	for text != "" && text[0] == ' ' && s.delimiter != ' ' {
		text = text[1:]
	}
	return text
}

// closingQuote returns the index of the quote that closes text[0], or -1.
func closingQuote(text string) int {
	for i := 1; ; i += 2 {
		n := strings.IndexByte(text[i:], '"')
		if n < 0 {
			return -1
		}
		i += n
		if !strings.HasPrefix(text[i+1:], `"`) {
			return i
		}
	}
}

// unwrapDigits returns 007 for ="007", which is how exports keep Excel off the zeros.
func unwrapDigits(cell string) string {
	if n := len(cell); n > 3 && cell[:2] == `="` && cell[n-1] == '"' && allDigits(cell[2:n-1]) {
		return cell[2 : n-1]
	}
	return cell
}

func lineEnds(text string) int {
	return strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
}
