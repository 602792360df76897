package input

import "slices"

// role is what a column can be to the planner. roles.go has them all.
type role struct {
	// name is the key of its setting, less _column.
	name string
	// subject opens the note on a choice: "the demand is".
	subject string
	// setting is nil if no setting names the column.
	setting func(*CustomerOptions) string
	// clues rank the columns, the best first.
	clues []clue
	// noteUnused, unless nil, warns of the columns that look the part and were not taken.
	noteUnused func(r *customerReader, columns []int)
}

// clue is met by a column with such a name and such content. Either test may be nil.
type clue struct {
	certainty certainty
	name      matcher
	holds     content
}

// content is a test of a column's cells.
type content func(r *customerReader, column int) bool

// certainty says what becomes of the columns that meet a clue.
type certainty int

const (
	usual  certainty = iota // taken without a word, unless it has a rival; two are an error
	likely                  // taken with a note; two are an error
	guess                   // taken with a note; of two, neither is
	hint                    // never taken, only named
)

// choice is the column that has a role, or noColumn, and the others that were in the running.
type choice struct {
	role      *role
	column    int
	certainty certainty
	// rivals would have served. lookalikes only look the part.
	rivals, lookalikes []int
	// isQuiet marks a choice that has no effect on the result, and so needs no note.
	isQuiet bool
}

// find returns the column that the role's setting names, or else the one that meets the best clue.
func (r *customerReader) find(role *role) (*choice, error) {
	key := role.name + "_column"
	found := &choice{role: role, column: noColumn, certainty: hint}
	var err error
	if role.setting != nil && role.setting(&r.options) != "" {
		found.certainty = usual
		found.column, err = r.header.pick(key, role.setting(&r.options), nil)
		return found, err
	}
	for _, clue := range role.clues {
		if found.certainty == usual && clue.certainty >= guess {
			continue // nothing would be said of them
		}
		columns := r.meeting(clue, found.column)
		isOpen := found.column == noColumn
		switch {
		case len(columns) == 0:
		case isOpen && (clue.certainty < guess || clue.certainty == guess && len(columns) == 1):
			found.certainty = clue.certainty
			found.column, err = r.header.only(key, columns)
		case clue.certainty < guess:
			found.rivals = append(found.rivals, columns...)
		default:
			found.lookalikes = append(found.lookalikes, columns...)
		}
		if err != nil {
			break
		}
	}
	return found, err
}

// meeting returns the columns, other than one, that meet a clue.
func (r *customerReader) meeting(clue clue, except int) (columns []int) {
	for c, h := range r.header.headings {
		if c != except && (clue.name == nil || clue.name(h)) && (clue.holds == nil || clue.holds(r, c)) {
			columns = append(columns, c)
		}
	}
	return columns
}

// choose is find for a column that is then read. The user is told of it.
func (r *customerReader) choose(role *role) (*choice, error) {
	found, err := r.find(role)
	r.choices = append(r.choices, found)
	return found, err
}

// noteChoices says which columns were taken where that was open, and names those that were passed over.
func (r *customerReader) noteChoices() {
	spoken := slices.Concat(r.used, r.settled)
	for _, c := range r.choices {
		spoken = append(spoken, c.column)
	}
	unspoken := func(columns []int) []int {
		columns = slices.DeleteFunc(columns, func(c int) bool { return slices.Contains(spoken, c) })
		spoken = append(spoken, columns...)
		slices.Sort(columns)
		return slices.Compact(columns)
	}
	for _, c := range r.choices {
		if c.column == noColumn || c.isQuiet {
			continue
		}
		others := ""
		if rivals := unspoken(c.rivals); len(rivals) > 0 {
			others = ", and not from " + r.quoteColumns(rivals)
		}
		if others != "" || c.certainty != usual {
			r.Warnf("column_inferred", "%s taken from %q%s; if that is wrong, set %s_column to another column or to none",
				c.role.subject, r.Columns[c.column].Name, others, c.role.name)
		}
	}
	// A column is named once. The roles that are read later have the narrower clues.
	for _, c := range slices.Backward(r.choices) {
		if c.role.noteUnused == nil || c.certainty == usual {
			continue
		}
		if columns := unspoken(c.lookalikes); len(columns) > 0 {
			c.role.noteUnused(r, columns)
		}
	}
}

func (r *customerReader) quoteColumns(columns []int) string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = r.Columns[c].Name
	}
	return quoteList(names)
}

// sample returns filled cells from all over a column: every one, in a small file.
func (r *customerReader) sample(column int) (values []string) {
	const size = 200
	for part := range slices.Chunk(r.Columns[column].Values, 1+r.Rows/size) {
		if i := slices.IndexFunc(part, func(cell string) bool { return !isBlank(cell) }); i >= 0 {
			values = append(values, part[i])
		}
	}
	return values
}

// countPassing returns how many cells of a column's sample pass a test, and how many fail it.
func (r *customerReader) countPassing(column int, test func(cell string) bool) (pass, fail int) {
	values := r.sample(column)
	all := len(values)
	fail = len(slices.DeleteFunc(values, test))
	return all - fail, fail
}

// some is the content of a column in which a cell passes a test.
func some(test func(cell string) bool) content {
	return func(r *customerReader, c int) bool { return slices.ContainsFunc(r.sample(c), test) }
}

// most is the content of a column in which more cells pass a test than fail it.
func most(test func(cell string) bool) content {
	return func(r *customerReader, c int) bool {
		pass, fail := r.countPassing(c, test)
		return pass > fail
	}
}

// nearlyAll is the content of a column in which so few cells fail a test that they are bad rows.
func nearlyAll(test func(cell string) bool) content {
	return func(r *customerReader, c int) bool {
		pass, fail := r.countPassing(c, test)
		return pass > 0 && !isMany(fail, pass+fail)
	}
}
