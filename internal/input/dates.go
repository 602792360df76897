package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

func isDate(cell string) bool { return parseDate(withoutClock(cell)) != noReadings }

// isSpeltDate reports whether a cell could be nothing but a date. A postcode is also a spreadsheet's
// serial, and 10-12 a window.
func isSpeltDate(cell string) bool {
	numbers, month := dateFields(withoutClock(cell))
	isMarked := strings.Contains(cell, ":") || strings.HasSuffix(cell, ".") || strings.HasSuffix(cell, "Z")
	return (len(numbers) == 3 || month != 0 || len(numbers) == 2 && isMarked) && isDate(cell)
}

func isDayAndMonth(cell string) bool { return parseDate(cell).lackYear() }

// noteDatesUnused names the columns that could date a history which has no dates.
func (r *customerReader) noteDatesUnused(columns []int) {
	if r.days == nil {
		noteLike("a date", "set date_column to it, or to none")(r, columns)
	}
}

// holdsDates reports whether most of a column's values are dates. Bare numbers count if its name says so.
func (r *customerReader) holdsDates(column int) bool {
	isNamed := either(named(deliveryDates+" delivered deliveredat deliveredon "), containing(" datum dato "))
	if h := r.header.headings[column]; h.mentions(plainDates) || isNamed(h) {
		return most(isDate)(r, column)
	}
	return most(isSpeltDate)(r, column)
}

// datesMostRows is holdsDates for a column that is not mostly empty.
func (r *customerReader) datesMostRows(column int) bool {
	return r.holdsDates(column) && 2*countValues(r.Columns[column].Values) > r.Rows
}

// spelling is one way in which a column writes a date.
type spelling struct {
	readings
	tally
}

// spellingsOf parses each different cell once, and returns which spelling each row has.
func spellingsOf(cells []string) (spellings []spelling, ofRow []int32) {
	index := map[string]int32{}
	ofRow = make([]int32, len(cells))
	for row, cell := range cells {
		text := withoutClock(cell)
		i, known := index[text]
		if !known {
			i = int32(len(spellings))
			index[text] = i
			spellings = append(spellings, spelling{readings: parseDate(text)})
		}
		spellings[i].add(row)
		ofRow[row] = i
	}
	return spellings, ofRow
}

// readDays returns each row's day as it is written, or noDay. If the column leaves the order of day and
// month open, it returns an error as well, with the days in one of the orders.
func (r *customerReader) readDays(column int) ([]day, error) {
	spellings, ofRow := spellingsOf(r.Columns[column].Values)
	order, err := r.settleOrder(column, spellings)
	days := make([]day, len(ofRow))
	for row, i := range ofRow {
		days[row] = spellings[i].readings[order]
	}
	if year := giveYears(days); year != 0 && r.options.Days != OneDay {
		r.Warnf("year_guessed", "the column %q has dates without a year; they are taken to end in %d, "+
			"so their weekdays are a guess", r.Columns[column].Name, year)
	}
	return days, err
}

// settleOrder returns the setting's order, or else the one in which all the dates exist.
func (r *customerReader) settleOrder(column int, spellings []spelling) (dateOrder, error) {
	if r.options.DateOrder != "" {
		return dateOrder(slices.Index(dateOrderNames, strings.ToLower(r.options.DateOrder))), nil
	}
	cells := r.Columns[column].Values
	var fit [dateOrders]orderFit
	var open tally
	for _, s := range spellings {
		if s.readings == noReadings {
			continue
		}
		for order, d := range s.readings {
			fit[order].add(d, s.first)
		}
		// Where dates are written with points, the day comes first.
		if s.readings[dayFirst] != s.readings[monthFirst] && !hasPoints(withoutClock(cells[s.first])) {
			open.add(s.first)
		}
	}
	dmy, mdy, ymd := fit[dayFirst], fit[monthFirst], fit[yearFirst]
	switch {
	case ymd.beats(dmy) && ymd.beats(mdy):
		return yearFirst, nil
	case dmy.misfits.count > 0 && mdy.misfits.count > 0:
		a, b := mdy.misfits.first, dmy.misfits.first
		return dayFirst, cellError(r.Layer, a, column, fmt.Errorf("has the day first, but %s has %s; "+
			"correct one of them, or set date_order to dmy or mdy", r.RowName(b), dataset.Quote(cells[b])))
	case dmy.misfits.count > 0:
		return monthFirst, nil
	case mdy.misfits.count > 0 || open.count == 0:
		return dayFirst, nil
	}
	both := parseDate(withoutClock(cells[open.first]))
	const format = "2 January"
	return dayFirst, cellError(r.Layer, open.first, column, fmt.Errorf("could be %s or %s, and no other row settles it; "+
		"set date_order to dmy or mdy", both[dayFirst].time().Format(format), both[monthFirst].time().Format(format)))
}

// hasPoints reports whether a date is like 2.3.2026 or 2.3.
func hasPoints(date string) bool {
	return strings.Contains(date, ".") && !strings.ContainsAny(date, "/-")
}

// orderFit is what becomes of a column's dates in one order.
type orderFit struct {
	misfits     tally // the dates that do not exist
	first, last day   // of the others
}

func (f *orderFit) add(d day, row int) {
	switch {
	case d == noDay:
		f.misfits.add(row)
	case f.last == 0:
		f.first, f.last = d, d
	default:
		f.first, f.last = min(f.first, d), max(f.last, d)
	}
}

// beats tells 26-03-02 from 02-03-26: a day that is taken for the year spreads the dates over decades.
func (f orderFit) beats(other orderFit) bool {
	const year = 365
	return f.misfits.count == 0 && (other.misfits.count > 0 || other.last-other.first >= f.last-f.first+year)
}

// selectRows applies customers_filter, and gives the rows their days.
func (r *customerReader) selectRows() error {
	dates, columnErr := r.choose(dateRole)
	if columnErr != nil && (r.options.Days == ManyDays || r.options.DateColumn != "") {
		return columnErr
	}
	column := dates.column
	if column == noColumn {
		return r.applyFilters(column, nil)
	}
	var orderErr error
	r.days, orderErr = r.readDays(column) // from all the rows, since any may settle the order
	r.moveToZone(r.days, column)
	isUndated := func(row int) bool { return isBlank(r.Columns[column].Values[row]) }
	shareWithinOrders(r.days, noDay, r.orderIDs(), nil, isUndated)
	distinct := countDays(r.days)
	// Which column has the one date of a day's orders is of no account.
	dates.isQuiet = r.options.Days != ManyDays && len(distinct) < 2
	if !dates.isQuiet && r.Rows > 0 {
		r.noteUTCDays(column)
	}
	if err := r.applyFilters(column, orderErr); err != nil {
		return err
	}
	if r.filters != nil {
		distinct = countDays(r.days)
	}
	r.isHistory = r.options.Days == ManyDays || r.options.Days == AnyDays && len(distinct) > 1
	if r.isHistory {
		return cmp.Or(orderErr, r.keepDated(column))
	}
	if len(distinct) > 1 {
		name, last := r.Columns[column].Name, slices.Max(r.days)
		example := dateText(r.Columns[column].Values[slices.Index(r.days, last)])
		if orderErr == nil && !parseDate(example).lackYear() {
			example = last.String()
		}
		r.Warnf("several_dates", "the column %q holds %d dates, and all their rows are taken for one day's; pick a day with "+
			"customers_filter, as in %s, or set date_column to none", name, len(distinct), r.filterFlags(name+"="+example))
	}
	if orderErr != nil {
		r.days = nil
	}
	return nil
}

// historyDays returns the rows' days, or nil if they are all taken for one day's.
func (r *customerReader) historyDays() []day {
	if r.isHistory {
		return r.days
	}
	return nil
}

// countDays counts the rows of each day.
func countDays(days []day) map[day]int {
	byDay := make([]int, dayOf(latestYear, 12, 31)+1) // quicker than a map, over a million rows
	for _, d := range days {
		byDay[max(d, 0)]++
	}
	counts := map[day]int{}
	for d := 1; d < len(byDay); d++ {
		if byDay[d] > 0 {
			counts[day(d)] = byDay[d]
		}
	}
	return counts
}

// dateText is a cell's date as it is written.
func dateText(cell string) string { return strings.TrimRight(withoutClock(cell), " T,") }

// cellsFor returns the cells that a filter is compared with, and spells its dates alike. They are compared
// as days, whatever their spelling. The column of dates also answers to "date".
func (r *customerReader) cellsFor(f *filter, dateColumn int, orderErr error) (Column, error) {
	column, err := findAttribute(r.Columns, f.attribute)
	if err != nil && dateColumn != noColumn && strings.EqualFold(f.attribute, "date") {
		column, err = dateColumn, nil
	}
	if err != nil {
		return Column{}, err
	}
	cells := r.Columns[column]
	isoValues, areDays := f.asDays()
	switch {
	case areDays && most(isDate)(r, column):
		days := r.days
		if column != dateColumn {
			days, orderErr = r.readDays(column)
			r.moveToZone(days, column)
		}
		f.values, cells.Values = isoValues, make([]string, r.Rows)
		for row, d := range days {
			cells.Values[row] = d.String()
		}
		return cells, orderErr
	case column == dateColumn && !strings.Contains(f.values, ":"):
		cells.Values = make([]string, r.Rows)
		for row, cell := range r.Columns[column].Values {
			cells.Values[row] = dateText(cell)
		}
	}
	return cells, nil
}

// asDays returns the filter's values in ISO 8601, if each is a date that leaves nothing open.
func (f filter) asDays() (values string, ok bool) {
	var names []string
	for value := range strings.SplitSeq(f.values, ",") {
		all := parseDate(unquote(value))
		if all == noReadings || all != certain(all[dayFirst]) || all.lackYear() {
			return "", false
		}
		names = append(names, all[dayFirst].String())
	}
	return strings.Join(names, ","), true
}

// keepDated leaves the rows that have no day out of a history.
func (r *customerReader) keepDated(column int) error {
	var undated, bad tally
	for row, d := range r.days {
		if d != noDay {
			continue
		}
		undated.add(row)
		if !isBlank(r.Columns[column].Values[row]) {
			bad.add(row)
		}
	}
	if undated.count == 0 {
		return nil
	}
	if isMany(bad.count, r.Rows) {
		return cellError(r.Layer, bad.first, column, errNotDate)
	}
	if 2*undated.count >= r.Rows { // fewer may be orders that are still open
		return cellError(r.Layer, undated.first, column, errNotDate)
	}
	undated.warn(r.Layer, "undated_rows",
		fmt.Sprintf("%s in the column %q is not a date, so the row is left out of the history",
			dataset.Quote(r.Columns[column].Values[undated.first]), r.Columns[column].Name))
	r.remove("no date", func(row int) bool { return r.days[row] == noDay })
	return nil
}

// dates returns the days of a history as times, or nil.
func (r *customerReader) dates() []time.Time {
	if !r.isHistory {
		return nil
	}
	dates := make([]time.Time, len(r.days))
	for row, d := range r.days {
		dates[row] = d.time()
	}
	return dates
}
