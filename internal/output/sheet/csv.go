package sheet

import (
	"io"
	"strings"
	"unicode"

	"github.com/geodistrict/geodistrict/internal/output/layer"
)

// WriteCSV writes the layer as RFC 4180, in UTF-8 with the byte-order mark that
// Excel needs to know it. CSV has no way to say that a cell is text, so text
// that a spreadsheet would run gets an apostrophe in front.
func WriteCSV(w io.Writer, l layer.Layer) error {
	b := []byte("\ufeff")
	for row := range rows(l) {
		for i, c := range row {
			if i > 0 {
				b = append(b, ',')
			}
			if c.field.Type == layer.Text {
				b = appendText(b, c.Text)
			} else {
				b = c.field.AppendValue(b, c.Value)
			}
		}
		b = append(b, "\r\n"...)
		if _, err := w.Write(b); err != nil {
			return err
		}
		b = b[:0]
	}
	return nil
}

func appendText(b []byte, s string) []byte {
	if isPlain(s) {
		return append(b, s...)
	}
	b = append(b, '"')
	// Where the list separator is a semicolon, Excel ignores our quotes
	// and starts a cell after each semicolon and line break.
	for s != "" {
		end := strings.IndexAny(s, ";\r\n") + 1
		if end == 0 {
			end = len(s)
		}
		if isFormula(s) && !isNegativeNumber(s[:end]) {
			b = append(b, '\'')
		}
		part := strings.ToValidUTF8(s[:end], "\ufffd")
		b = append(b, strings.ReplaceAll(part, `"`, `""`)...)
		s = s[end:]
	}
	return append(b, '"')
}

// isPlain reports whether text needs no quotes and cannot be a formula.
func isPlain(s string) bool {
	for i := range len(s) {
		switch c := s[i]; {
		case 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z', '0' <= c && c <= '9':
		case i == 0, c < ' ', c > '~', c == '"', c == ',', c == ';':
			return false
		}
	}
	return true
}

// isFormula reports whether a spreadsheet might run a cell that starts as s does.
// Some first trim blanks or quotes, and some accept the full-width signs.
func isFormula(s string) bool {
	for _, r := range s {
		if r == '\r' || r == '\n' || !unicode.IsSpace(r) && r != '"' {
			return strings.ContainsRune("=+-@＝＋－＠", r)
		}
	}
	return false
}

// isNegativeNumber is also true of a lone dash, which is as harmless.
func isNegativeNumber(s string) bool {
	digits, signed := strings.CutPrefix(s, "-")
	return signed && strings.Trim(digits, "0123456789.,") == ""
}
