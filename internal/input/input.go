// Package input reads customers and boundaries as people save them, and returns
// them in WGS 84 longitude and latitude.
//
// An ordinary file gives the same result as a clean one. Whatever was inferred,
// renamed or left out is said in a warning. An ambiguous file is an error that
// names the file, the row or feature, the cause and the setting that settles it.
// Every error is one of bad input.
//
// Each format has a package below this one, which fills a [dataset.Layer]. This
// package picks the format and the layer, and gives the cells their meaning.
package input

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Column is one of the user's own columns, as text, with a value for each row.
type Column = dataset.Column

// displayName names a file in messages.
func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// withFileName returns the warnings, each headed by the file's name.
func withFileName(path string, warnings []warning.Warning) []warning.Warning {
	for i, w := range warnings {
		warnings[i].Text = filepath.Base(displayName(path)) + ": " + w.Text
	}
	return warnings
}

// tally counts the rows that share some trait, to say so once.
type tally struct{ count, first int }

func (t *tally) add(row int) {
	if t.count == 0 {
		t.first = row
	}
	t.count++
}

// warn tells of the trait, if any row has it.
func (t tally) warn(l *dataset.Layer, code warning.Code, trait string) {
	switch {
	case t.count == 1:
		l.Warnf(code, "%s: %s", l.RowName(t.first), trait)
	case t.count > 1:
		l.Warnf(code, "%s and %d more: %s", l.RowName(t.first), t.count-1, trait)
	}
}

// quoteList shows some names in a message.
func quoteList(names []string) string {
	const most = 15
	quoted := make([]string, 0, most+1)
	for _, name := range names[:min(most, len(names))] {
		quoted = append(quoted, dataset.Quote(name))
	}
	switch {
	case len(names) == 0:
		return "none"
	case len(names) > most:
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}
