package input

import "slices"

// Account is what was made of a file of customers.
type Account struct {
	Columns []ColumnRead
	// Rows counts those of the file, and Dropped those that are in no output.
	Rows    int
	Dropped []RowsDropped
	// Days has the rows that are left on each date, in ISO 8601.
	Days map[string]int
}

// ColumnRead is a column that has a role, and its first value.
type ColumnRead struct{ Role, Column, Sample string }

// RowsDropped counts the rows that were left out for one reason.
type RowsDropped struct {
	Reason string
	Rows   int
}

// remove deletes the rows for which drop is true, with their days, and accounts for them.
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
	r.account.Dropped = append(r.account.Dropped, RowsDropped{reason, before - r.Rows})
}

// accountFor records the role of a column, unless it is noColumn.
func (r *customerReader) accountFor(role string, column int) {
	if column != noColumn {
		sample := sampleOf(slices.Values(r.Columns[column].Values))
		r.account.Columns = append(r.account.Columns, ColumnRead{role, r.Columns[column].Name, sample})
	}
}

func (r *customerReader) finishAccount() Account {
	for _, c := range r.choices {
		r.accountFor(c.role.name, c.column)
	}
	r.account.Days = map[string]int{}
	for d, rows := range countDays(r.days) {
		r.account.Days[d.String()] = rows
	}
	return r.account
}
