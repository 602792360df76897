package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"
)

// Printable quotes the user's text where it could otherwise drive the terminal.
func Printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// Time writes minutes from the start as a clock time, if the start is known.
func Time(start *time.Duration, minutes float64) string {
	if start != nil {
		return Clock(*start + time.Duration(minutes*float64(time.Minute)))
	}
	m := int(math.Round(minutes))
	if m < 60 {
		return fmt.Sprintf("%dm", m)
	}
	return fmt.Sprintf("%dh%02dm", m/60, m%60)
}

// Table lays out a table under its first row. A short row is filled up with dashes.
func Table(rows [][]string) string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t")+"\t"+strings.Repeat("-\t", len(rows[0])-len(row)))
	}
	_ = w.Flush() // a Builder cannot fail
	return b.String()
}
