package input

import "slices"

// orderIDs returns the cells that say which order each row is a line of, or nil.
func (r *customerReader) orderIDs() []string {
	for _, role := range []*role{namedIDRole, orderRole} {
		if found, _ := r.find(role); found.column != noColumn { // a fault comes again with the ids
			return r.Columns[found.column].Values
		}
	}
	return nil
}

// lineColumn returns a column that the lines of one order would have in common, or noColumn.
func (r *customerReader) lineColumn() int {
	order, _ := r.find(orderRole)
	id, _ := r.find(namedIDRole)
	products, _ := r.find(productRole)
	switch {
	case order.column != noColumn:
		return order.column
	case len(products.lookalikes) > 0 && len(r.positionColumns) > 0:
		return r.positionColumns[0]
	case id.column == noColumn && len(r.Columns) > 0 && r.header.headings[0].mentions(idWords):
		return 0
	}
	return id.column
}

// noteOrderLines warns if over a tenth of the rows are further lines of an order, and each takes a whole stop.
func (r *customerReader) noteOrderLines() {
	column := r.lineColumn()
	if column == noColumn || column == r.distinctColumn || r.problem.ExtraStopTime != nil {
		return
	}
	keys := r.Columns[column].Values
	index := newIDIndex(keys, r.historyDays())
	further, remedy := 0, "--extra-stop-time 0s"
	for row := range keys {
		c := &r.rows[row]
		if keys[row] == "" || c.NoCoordinates {
			continue
		}
		if first := index.add(row); first != row && r.rows[first].At == c.At && (c.StopTime == nil || *c.StopTime > 0) {
			further++
			if c.StopTime != nil { // a row's own stop time wins
				remedy = "--extra-stop-time 0s --stop-time-column none"
			}
		}
	}
	if further > 1 && 10*further > r.Rows {
		r.Warnf("order_lines", "%d of the %d rows look like further lines of an order, and each takes a whole stop; "+
			"extra_stop_time sets what they take, as in %s", further, r.Rows, remedy)
	}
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
