package input

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

var (
	errNotNumber = errors.New("is not a number")
	errAmbiguous = errors.New("could have a decimal mark or a thousands mark; set decimal to point or comma")
)

// isBlank reports whether a cell is empty or holds a usual word for that. NaN is
// not one: it is the trace of a calculation gone wrong.
func isBlank(cell string) bool {
	const placeholders vocabulary = ` - – null none na n/a #n/a #nv \n `
	const longest = len("null")
	if cell == "" || len(cell) > longest || allDigits(cell[:1]) { // most cells, and quickly
		return cell == ""
	}
	return placeholders.has(strings.ToLower(cell))
}

// ambiguousMark reports whether s is like 1,234 or 1.234, where the mark may group
// thousands, and returns the mark.
func ambiguousMark(s string) (mark byte, ok bool) {
	s = strings.TrimPrefix(s, "-")
	at := len(s) - 4
	if at < 1 || at > 3 || s[at] != '.' && s[at] != ',' || s[0] == '0' {
		return 0, false
	}
	return s[at], allDigits(s[:at]) && allDigits(s[at+1:])
}

func allDigits(s string) bool {
	for _, c := range []byte(s) {
		if c < '0' || c > '9' {
			return false
		}
	}
	return true
}

// grouped matches a number with thousands marks. Its groups are the whole part,
// the first of those marks and the rest.
var grouped = regexp.MustCompile(`^([-+]?[1-9]\d{0,2}([., '])\d{3}(?:[., ']\d{3})*?)([.,]\d+)?$`)

// typography is what word processors and phones put in place of ASCII.
var typography = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ",
	"’", "'", "′", "'", "‘", "'", "´", "'", "″", `"`, "”", `"`, "“", `"`, "º", "°", "˚", "°")

// toASCII replaces full-width characters and typographic signs.
func toASCII(s string) string { return typography.Replace(width.Fold.String(s)) }

// parseNumber reads a finite number with either decimal mark, and returns the
// mark that its spelling proves, if any. A mark that could go either way is a
// decimal mark if it equals decimal, and an error if decimal is 0.
func parseNumber(s string, decimal byte) (v float64, proof byte, err error) {
	if mark, ok := ambiguousMark(s); ok {
		if decimal == 0 {
			return 0, 0, errAmbiguous
		}
		v, _ = strconv.ParseFloat(s[:len(s)-4]+s[len(s)-3:], 64) // only digits
		if mark == decimal {
			v /= 1000
		}
		return v, 0, nil
	}
	if v, proof, ok := parseUngrouped(s); ok {
		return v, proof, nil
	}
	if folded := toASCII(s); folded != s {
		return parseNumber(folded, decimal)
	}
	m := grouped.FindStringSubmatch(s)
	if m == nil {
		return 0, 0, errNotNumber
	}
	whole, thousands, fraction := m[1], m[2], m[3]
	if strings.HasPrefix(fraction, thousands) {
		if len(fraction) != 4 {
			return 0, 0, errNotNumber
		}
		whole, fraction = whole+fraction, ""
	}
	whole = strings.ReplaceAll(whole, thousands, "")
	v, proof, ok := parseUngrouped(whole + fraction)
	if !ok || strings.ContainsAny(whole, ".,") {
		return 0, 0, errNotNumber
	}
	if proof == 0 {
		proof = map[string]byte{",": '.', ".": ','}[thousands]
	}
	return v, proof, nil
}

// parseUngrouped is ParseFloat with either mark, and without NaN, infinities
// and Go's own spellings.
func parseUngrouped(s string) (v float64, mark byte, ok bool) {
	for _, c := range []byte(s) {
		switch {
		case c == '.' || c == ',':
			mark = c
		case '0' <= c && c <= '9', c == '-', c == '+', c == 'e', c == 'E':
		default:
			return 0, 0, false
		}
	}
	if mark == ',' {
		s = strings.Replace(s, ",", ".", 1)
	}
	v, err := strconv.ParseFloat(s, 64)
	return v, mark, err == nil && !math.IsInf(v, 0)
}

// provenMark returns the decimal mark of the first text that proves one, or 0.
func provenMark(columns ...*Column) byte {
	for _, column := range columns {
		for row, cell := range column.Values {
			if column.Kind(row) != dataset.Text || !strings.ContainsAny(cell, ".,") {
				continue
			}
			if _, proof, _ := parseNumber(cell, 0); proof != 0 {
				return proof
			}
		}
	}
	return 0
}
