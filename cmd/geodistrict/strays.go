package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// noteStrays names the customers whose positions are likely mistakes. Who they are depends on the
// deadline and the roads, so those must be known.
func (j *job) noteStrays() {
	strays := layout.Strays(j.problem)
	if len(strays) == 0 {
		return
	}
	const mostDetails, mostIDs = 5, 12 // to stay on one line; the unserved layer has them all
	var details []string
	ids := map[string][]string{}
	named := 0
	for _, stray := range strays {
		id, known := fmt.Sprintf("%q", j.problem.Customers[stray.Customer].ID), ids[stray.Detail]
		switch {
		case known == nil && len(details) == mostDetails, len(known) == mostIDs:
			continue
		case known == nil:
			details = append(details, stray.Detail)
		}
		named++
		if !slices.Contains(known, id) { // as on several days of a history
			ids[stray.Detail] = append(known, id)
		}
	}
	for i, detail := range details {
		details[i] = fmt.Sprintf("%s (%s)", strings.Join(ids[detail], ", "), detail)
	}
	if named < len(strays) {
		details = append(details, fmt.Sprintf("and %s more", words.Int(len(strays)-named)))
	}
	j.note(fmt.Sprintf("%s left out: %s; correct the position or, if it is right, set a region that holds it",
		words.Plural(len(strays), "stray row is", "stray rows are"), strings.Join(details, ", ")))
}
