package dataset

// Column is an attribute, as text, with a value for each row.
type Column struct {
	Name   string
	Values []string
	// Kinds has an entry for each row, or is nil if all are [Text].
	Kinds []CellKind
	// Numbers has the number behind each value that a format shows as a code. It is nil if there is none.
	Numbers []string
	// Place is where the column stands in its file, from 1.
	Place int
}

// CellKind is what a file says of a cell, beyond its text.
type CellKind uint8

const (
	// Text was typed by someone, with any decimal mark.
	Text CellKind = iota
	// Number is stored as one. Its text has a decimal point, and no thousands marks.
	Number
	// ZeroFormula is a Number that is the saved result of a formula, and is 0.
	ZeroFormula
	// ShortClock is a time that a workbook shows as 1:30.
	ShortClock
	// Continued is a further row of a merged cell, and repeats the value above it.
	Continued
)

// CellType is a cell's entries in [Column.Kinds] and [Column.Numbers].
type CellType struct {
	Kind   CellKind
	Number string
}

// NotCalculated is the text of a formula whose result no spreadsheet has saved.
const NotCalculated = "#NOT_CALCULATED"

// Kind returns the kind of a cell.
func (c *Column) Kind(row int) CellKind {
	if c.Kinds == nil {
		return Text
	}
	return c.Kinds[row]
}

// Number returns the text to read as a number, and its decimal mark, which for [Text] is the one given.
func (c *Column) Number(row int, decimal byte) (text string, mark byte) {
	switch {
	case c.Kind(row) == Text:
		return c.Values[row], decimal
	case c.Numbers != nil && c.Numbers[row] != "":
		return c.Numbers[row], '.'
	case c.Kind(row) == Continued:
		return c.Values[row], decimal
	}
	return c.Values[row], '.'
}

// Continue makes a cell repeat the one above it.
func (c *Column) Continue(row int) {
	if c.Kinds == nil {
		c.Kinds = make([]CellKind, len(c.Values))
	}
	number, mark := c.Number(row-1, 0)
	if mark != 0 {
		if c.Numbers == nil {
			c.Numbers = make([]string, len(c.Values))
		}
		c.Numbers[row] = number
	}
	c.Values[row], c.Kinds[row] = c.Values[row-1], Continued
}

// Names returns the names of the columns.
func Names(columns []Column) []string {
	names := make([]string, len(columns))
	for c, column := range columns {
		names[c] = column.Name
	}
	return names
}
