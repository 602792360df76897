package input

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"slices"
	"strconv"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// readIDs takes the ids from the id column, a first column such as order_no, the
// file's own feature ids or the row numbers, whichever is there first.
func (r *customerReader) readIDs() error {
	found, err := r.choose(idRole)
	if err != nil {
		return err
	}
	r.distinctColumn = found.column
	var ids []string
	switch {
	case found.column != noColumn:
		ids = r.Columns[found.column].Values
		if found.certainty == usual { // a guess passes through too
			r.used = append(r.used, found.column)
		}
	case r.options.IDColumn != "":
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
	if ids != nil && found.certainty != guess && !areDistinct(ids, r.historyDays()) {
		r.distinctColumn = noColumn
		r.makeIDsDistinct(ids)
	}
	return nil
}

func isDistinct(r *customerReader, c int) bool {
	return areDistinct(r.Columns[c].Values, r.historyDays())
}

func isFirstAndDistinct(r *customerReader, c int) bool {
	return c == 0 && !slices.Contains(r.used, 0) && isDistinct(r, 0)
}

// idIndex finds the first row with an id on a day. It is a hash table of row numbers,
// since a map of a million ids takes a quarter of the time to read them.
type idIndex struct {
	ids   []string
	days  []day // nil if the rows are of one day
	seed  maphash.Seed
	slots []int32 // a row's number from 1, or 0 if free
}

func newIDIndex(ids []string, days []day) *idIndex {
	return &idIndex{ids, days, maphash.MakeSeed(), make([]int32, 2*len(ids))}
}

// slot returns where an id is or would go, on the day of the row given.
func (x *idIndex) slot(id string, row int) *int32 {
	hash := maphash.String(x.seed, id)
	if x.days != nil {
		hash += maphash.Comparable(x.seed, x.days[row])
	}
	for ; ; hash++ {
		slot := &x.slots[hash%uint64(len(x.slots))]
		if *slot == 0 || x.ids[*slot-1] == id && (x.days == nil || x.days[*slot-1] == x.days[row]) {
			return slot
		}
	}
}

// find returns the first row that was added with an id, on the day of the row given.
func (x *idIndex) find(id string, row int) (first int, found bool) {
	slot := *x.slot(id, row)
	return int(slot - 1), slot != 0
}

// add returns the first row that was added with this row's id and day, which may be itself.
func (x *idIndex) add(row int) (first int) {
	slot := x.slot(x.ids[row], row)
	if *slot == 0 {
		*slot = int32(row + 1)
	}
	return int(*slot - 1)
}

// areDistinct reports whether no id is empty, or repeated on one day.
func areDistinct(ids []string, days []day) bool {
	index := newIDIndex(ids, days)
	for row, id := range ids {
		if id == "" || index.add(row) != row {
			return false
		}
	}
	return true
}

// unnamed stands in for an empty id.
const unnamed = "no-id"

// makeIDsDistinct makes each day's ids distinct: A, A#2, A#3. Rows that share one are ranked
// by their content, so the order of the file is of no account.
func (r *customerReader) makeIDsDistinct(ids []string) {
	var empty, repeated tally
	ids = slices.Clone(ids)
	index := newIDIndex(ids, r.historyDays())
	further := map[int][]int{} // by the first row with the id
	for row := range ids {
		if ids[row] == "" {
			ids[row] = unnamed
			r.rows[row].ID = unnamed
			empty.add(row)
		}
		first := index.add(row)
		if first == row {
			continue
		}
		further[first] = append(further[first], row)
		if ids[row] != unnamed {
			repeated.add(row)
		}
	}
	empty.warn(r.Layer, "id_empty", "the id is empty, so it is "+unnamed+", "+unnamed+"#2 and so on")
	if repeated.count > 0 {
		id := ids[repeated.first]
		repeated.warn(r.Layer, "id_repeated", fmt.Sprintf("an id is repeated; every row is kept, as %s, %s and so on",
			dataset.Quote(id), dataset.Quote(id+"#2")))
	}
	// New ids from different groups cannot meet, since they differ before the last #.
	for first, others := range further {
		rows := append([]int{first}, others...)
		slices.SortStableFunc(rows, r.compareRows)
		n := 1
		for _, row := range rows[1:] {
			for *index.slot(r.rows[row].ID, row) != 0 {
				n++
				r.rows[row].ID = ids[first] + "#" + strconv.Itoa(n)
			}
		}
	}
}

func (r *customerReader) compareRows(i, j int) int {
	a, b := r.rows[i].At, r.rows[j].At
	order := cmp.Or(cmp.Compare(a.Lon, b.Lon), cmp.Compare(a.Lat, b.Lat))
	if order == 0 && len(r.positionColumns) > 0 && a != (geo.LonLat{}) {
		// The line that gave an order its position keeps the plain id.
		cells := r.Columns[r.positionColumns[0]].Values
		order = cmp.Compare(min(1, len(cells[j])), min(1, len(cells[i])))
	}
	for c := 0; order == 0 && c < len(r.Columns); c++ {
		order = cmp.Compare(r.Columns[c].Values[i], r.Columns[c].Values[j])
	}
	return order
}
