package input

import (
	"fmt"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// readLoads reads the column of each named capacity. A blank cell is 0.
func (r *customerReader) readLoads() error {
	for i, name := range r.options.LoadColumns {
		c, err := r.header.only("capacities", r.header.called(name))
		if err != nil {
			return err
		}
		if c == noColumn {
			return fmt.Errorf("capacities names %q, but the columns are %s", name, quoteList(r.header.names))
		}
		r.settled = append(r.settled, c)
		r.accountFor("capacities", c)
		var empty tally
		column := &r.Columns[c]
		decimal := r.decimalOf(column)
		for row, cell := range column.Values {
			switch {
			case r.isRejected(row), column.Kind(row) == dataset.Continued: // a merged cell holds the total of its rows
			case isBlank(cell):
				empty.add(row)
			default:
				r.rows[row].Loads[i], err = parseLoad(column.Number(row, decimal))
			}
			if err != nil {
				err = r.rejectCell(row, c, err)
			}
			if err != nil {
				return err
			}
		}
		empty.warn(r.Layer, "amount_missing", fmt.Sprintf("no %s is given, so it is 0", name))
	}
	return nil
}

func parseLoad(cell string, decimal byte) (float64, error) {
	load, _, err := parseNumber(cell, decimal)
	if err == nil && (load < 0 || load > largestDemand) {
		return 0, fmt.Errorf("is not from 0 to %g", largestDemand)
	}
	return load, err
}

func (r *customerReader) readPins() error {
	found, err := r.choose(pinRole)
	c := found.column
	if c == noColumn {
		return err
	}
	for row, cell := range r.Columns[c].Values {
		if !isBlank(cell) {
			r.rows[row].Pin = strings.TrimSpace(cell)
		}
	}
	return nil
}
