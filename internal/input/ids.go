package input

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"slices"
	"strconv"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// readIDs takes the ids from the id column, a first column such as order_no, the
// file's own feature ids or the row numbers, whichever is there first.
func (r *customerReader) readIDs() error {
	c, err := r.header.pick("id_column", r.options.IDColumn, named(" id "), named(customerIDs))
	if err != nil {
		return err
	}
	var ids []string
	switch {
	case c != noColumn:
		ids = r.Columns[c].Values
		r.used = append(r.used, c)
	case r.options.IDColumn != "":
	case r.firstColumnIsID():
		r.noteInferred(0, "the ids are", "id_column")
		ids = r.Columns[0].Values
	case !slices.Contains(r.Keys, ""):
		ids = r.Keys
	}
	for row := range r.rows {
		if ids == nil {
			r.rows[row].ID = strconv.Itoa(row + 1)
		} else {
			r.rows[row].ID = ids[row]
		}
	}
	if ids != nil && !areDistinct(ids) {
		r.makeIDsDistinct()
	}
	return nil
}

func (r *customerReader) firstColumnIsID() bool {
	return len(r.Columns) > 0 && !slices.Contains(r.used, 0) && r.header.headings[0].mentions(idWords) &&
		areDistinct(r.Columns[0].Values)
}

// areDistinct reports whether no id is empty or repeated. It keeps its own hash
// table of row numbers, since a map of a million ids takes a quarter of the time
// to read them.
func areDistinct(ids []string) bool {
	seed := maphash.MakeSeed()
	slots := make([]int32, 2*len(ids)) // a row's number from 1, or 0 if free
	for row, id := range ids {
		slot := maphash.String(seed, id) % uint64(len(slots))
		for slots[slot] != 0 && ids[slots[slot]-1] != id {
			slot = (slot + 1) % uint64(len(slots))
		}
		if id == "" || slots[slot] != 0 {
			return false
		}
		slots[slot] = int32(row + 1)
	}
	return true
}

// unnamed stands in for an empty id.
const unnamed = "no-id"

// makeIDsDistinct makes the ids distinct: A, A#2, A#3. Rows that share one are ranked
// by their content, so the order of the file is of no account.
func (r *customerReader) makeIDsDistinct() {
	var empty, repeated tally
	firstRow := make(map[string]int32, len(r.rows))
	groups := map[string][]int{}
	for row := range r.rows {
		id := &r.rows[row].ID
		if *id == "" {
			*id = unnamed
			empty.add(row)
		}
		first, seen := firstRow[*id]
		if !seen {
			firstRow[*id] = int32(row)
			continue
		}
		if groups[*id] == nil {
			groups[*id] = []int{int(first)}
		}
		groups[*id] = append(groups[*id], row)
		if *id != unnamed {
			repeated.add(row)
		}
	}
	empty.report(r.Layer, "the id is empty, so it is "+unnamed+", "+unnamed+"#2 and so on")
	if repeated.count > 0 {
		id := r.rows[repeated.first].ID
		repeated.report(r.Layer, fmt.Sprintf("an id is repeated; every row is kept, as %s, %s and so on",
			dataset.Quote(id), dataset.Quote(id+"#2")))
	}
	// New ids from different groups cannot meet, since they differ before the last #.
	for id, rows := range groups {
		slices.SortStableFunc(rows, r.compareRows)
		n := 1
		for _, row := range rows[1:] {
			for taken := true; taken; _, taken = firstRow[r.rows[row].ID] {
				n++
				r.rows[row].ID = id + "#" + strconv.Itoa(n)
			}
		}
	}
}

func (r *customerReader) compareRows(i, j int) int {
	a, b := r.rows[i].At, r.rows[j].At
	order := cmp.Or(cmp.Compare(a.Lon, b.Lon), cmp.Compare(a.Lat, b.Lat))
	for c := 0; order == 0 && c < len(r.Columns); c++ {
		order = cmp.Compare(r.Columns[c].Values[i], r.Columns[c].Values[j])
	}
	return order
}
