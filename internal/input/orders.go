package input

import "slices"

// orderNumbers names the columns that several lines of one order have in common.
const orderNumbers vocabulary = " order orderid orderno ordernr ordernum ordernumber orderref orderreference " +
	"ordername auftrag auftragsnr auftragsnummer bestellnr bestellnummer ordernummer "

// orderIDs returns the cells that say which order each row is a line of, or nil.
func (r *customerReader) orderIDs() []string {
	column, _ := r.idColumn() // a fault comes again with the ids
	if others := r.header.all(named(orderNumbers)); column == noColumn && len(others) == 1 {
		column = others[0]
	}
	if column == noColumn {
		return nil
	}
	return r.Columns[column].Values
}

// shareWithinOrders gives each line that has no value that of its order's other lines, if those
// agree. Shops export the address only on an order's first line. It returns the rows filled.
func shareWithinOrders[T comparable](values []T, none T, ids []string, days []day, isBlank func(row int) bool) tally {
	var filled tally
	if ids == nil || !slices.Contains(values, none) {
		return filled
	}
	index := newIDIndex(ids, days)
	disagree := make([]bool, len(values)) // by an order's first row
	for row, value := range values {
		if value != none && ids[row] != "" {
			first := index.add(row)
			disagree[first] = disagree[first] || value != values[first]
		}
	}
	for row, value := range values {
		if value != none || !isBlank(row) {
			continue
		}
		if first, found := index.find(ids[row], row); found && !disagree[first] {
			values[row] = values[first]
			filled.add(row)
		}
	}
	return filled
}
