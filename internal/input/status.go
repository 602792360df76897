package input

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// What a status says of an order that is not to be delivered. The weak words mean that only in a status.
const (
	cancelledWords vocabulary = " cancelled canceled cancel cancellation refunded voided storniert storno erstattet " +
		"geannuleerd terugbetaald annule annulee rembourse remboursee cancelado cancelada anulado anulada reembolsado " +
		"annullato annullata rimborsato annulleret annullert kansellert avbruten makulerad peruttu anulowane " +
		"anulowano zruseno stornovano gecanceld ruckerstattet abgebrochen abgesagt estornado reembolsada "
	weaklyCancelled vocabulary = " void refund returned failed rejected declined deleted trash inactive expired " +
		"abgelehnt retoure retour devuelto restocked abandoned aborted withdrawn cxl canc cncl "
	negations vocabulary = " not no non un nicht niet partially partial partly teilweise "
	noWords   vocabulary = " no n false f 0 nein nee non falsch onwaar faux "
)

func namesStatus(h heading) bool {
	return containing(" status ")(h) || h.mentions(" state stage statut etat estado stato situacao stav ")
}

// namesCancellation matches a flag or a date, such as is_cancelled or Cancelled at.
func namesCancellation(h heading) bool {
	const marks = cancelledWords + " void deleted "
	return h.mentions(marks) && h.hasOnly(marks+plainDates+whenWords+" is order flag reason ")
}

func isCancellation(cell string) bool { return says(cell, cancelledWords) }

// says reports whether a cell is a short phrase that affirms one of the words.
func says(cell string, words vocabulary) bool {
	const longest = 4
	phrase := parseHeading(cell)
	return len(phrase.words) <= longest && phrase.mentions(words) && !phrase.mentions(negations)
}

// noteCancelled warns of rows that a column marks as cancelled, and gives the filter that drops them.
func (r *customerReader) noteCancelled(columns []int) {
	for _, c := range columns {
		name, h := r.Columns[c].Name, r.header.headings[c]
		var marks, others []string
		counts, rows := countValuesOf(r.Columns[c].Values), 0
		for _, value := range slices.Sorted(maps.Keys(counts)) {
			isSet := namesCancellation(h) && !isBlank(value) && !noWords.has(strings.ToLower(value))
			if isSet || isCancellation(value) || namesStatus(h) && says(value, weaklyCancelled) {
				marks = append(marks, value)
				rows += counts[value]
			} else {
				others = append(others, value)
			}
		}
		if rows == 0 || r.isPickedBy(c) {
			continue
		}
		filters := []string{name + "!=" + strings.Join(marks, ",")}
		if namesCancellation(h) {
			filters = []string{name + "=" + strings.Join(others, ",")}
		} else if strings.Count(filters[0], ",") >= len(marks) { // a comma in a value would part it
			filters = nil
			for _, mark := range marks {
				filters = append(filters, name+"!="+mark)
			}
		}
		remedy := "leave them out with " + r.filterFlags(filters...)
		if others == nil {
			remedy = "see whether this is the right file"
		}
		r.Warnf("cancelled_rows", "the column %q marks %d of the %d rows with %s, and they count like the others; %s",
			name, rows, r.Rows, quoteList(marks[:min(len(marks), 3)]), remedy)
	}
}

// readLabels reads the district that each row is pinned to, and its kind of address.
func (r *customerReader) readLabels() error {
	pin, pinErr := r.choose(pinRole)
	kind, kindErr := r.choose(kindRole)
	for row := 0; max(pin.column, kind.column) != noColumn && row < r.Rows; row++ {
		r.rows[row].Pin, r.rows[row].Kind = r.label(pin.column, row), r.label(kind.column, row)
	}
	return cmp.Or(pinErr, kindErr)
}

// label returns a cell, or "" if it is blank or the column is noColumn.
func (r *customerReader) label(column, row int) string {
	if column == noColumn || isBlank(r.Columns[column].Values[row]) {
		return ""
	}
	return strings.TrimSpace(r.Columns[column].Values[row])
}

// noteRounds warns of a column that parts the rows into runs or rounds.
func (r *customerReader) noteRounds(columns []int) {
	for _, c := range columns {
		counts := countValuesOf(r.Columns[c].Values)
		rounds := slices.DeleteFunc(slices.Sorted(maps.Keys(counts)), isBlank)
		if len(rounds) < 2 || 2*len(rounds) > r.Rows || r.isPickedBy(c) {
			continue
		}
		name := r.Columns[c].Name
		r.Warnf("column_unused", "the column %q is like a run or a round, but not used, so its %d values are planned "+
			"together; pick one with %s", name, len(rounds), r.filterFlags(name+"="+rounds[0]))
	}
}

func countValuesOf(cells []string) map[string]int {
	counts := map[string]int{}
	for _, cell := range cells {
		counts[cell]++
	}
	return counts
}
