package input

import "slices"

// Reading is what was made of a file of customers. It and its parts have the fields of export.Reading.
type Reading struct {
	Columns []ColumnRead
	Rows    int
	Dropped []RowsDropped
	Days    map[string]int
}

// ColumnRead is a column that has a role, and its first value.
type ColumnRead struct{ Role, Column, Sample string }

// RowsDropped counts the rows that were left out for one reason.
type RowsDropped struct {
	Reason string
	Rows   int
}

// remove deletes the rows for which drop is true, with their days. It accounts for them if there is a reason.
func (r *customerReader) remove(reason string, drop func(row int) bool) {
	before := r.Rows
	r.Remove(drop)
	kept := r.days[:0]
	for row, d := range r.days {
		if !drop(row) {
			kept = append(kept, d)
		}
	}
	r.days = kept
	if reason != "" {
		r.reading.Dropped = append(r.reading.Dropped, RowsDropped{reason, before - r.Rows})
	}
}

// accountFor records the role of a column, unless it is noColumn.
func (r *customerReader) accountFor(role string, column int) {
	if column != noColumn {
		sample := sampleOf(slices.Values(r.Columns[column].Values))
		r.reading.Columns = append(r.reading.Columns, ColumnRead{role, r.Columns[column].Name, sample})
	}
}

func (r *customerReader) finishReading() Reading {
	for _, c := range r.choices {
		r.accountFor(c.role.name, c.column)
	}
	r.reading.Days = map[string]int{}
	for d, rows := range countDays(r.days) {
		r.reading.Days[d.String()] = rows
	}
	return r.reading
}
