package input

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

const (
	deliveryDates vocabulary = " deliverydate deliveryday deliverydatetime delivereddate deliveredat deliveredon " +
		"servicedate visitdate routedate lieferdatum liefertag leverdatum bezorgdatum datelivraison datedelivraison " +
		"fechaentrega fechadeentrega dataconsegna datadiconsegna dataentrega datadeentrega " +
		"deliveryd " // cut short in a Shapefile
	plainDates vocabulary = " date datum fecha data dato дата 日期 日付 day tag dag jour dia giorno datetime timestamp "
	orderDates vocabulary = " orderdate orderday shipdate shippingdate dispatchdate bestelldatum auftragsdatum " +
		"besteldatum orderdatum datecommande datedecommande fechapedido fechadepedido dataordine datapedido "
)

// findDateColumn returns the column of dates, or noColumn. Only a history looks past
// the usual names, since a list of customers may well say when each one joined.
func (r *customerReader) findDateColumn() (int, error) {
	if r.options.DateColumn != "" {
		return r.header.pick("date_column", r.options.DateColumn)
	}
	byName := []matcher{named(" date "), named(deliveryDates), named(plainDates), named(orderDates)}
	for _, matches := range byName {
		columns := slices.DeleteFunc(r.header.all(matches), func(c int) bool { return !r.holdsDates(c, true) })
		if len(columns) > 0 {
			return r.header.only("date_column", columns)
		}
	}
	if r.options.Days != ManyDays {
		return noColumn, nil
	}
	var columns []int
	for c, h := range r.header.headings {
		if r.holdsDates(c, h.mentions(plainDates)) {
			columns = append(columns, c)
		}
	}
	if columns == nil { // so that its cells are blamed
		columns = r.header.all(named(" date day datum fecha " + deliveryDates + orderDates))
	}
	return r.header.only("date_column", columns)
}

// holdsDates reports whether most of a column's first values are dates. Bare numbers
// count only if asked, since a postcode is also a spreadsheet's serial.
func (r *customerReader) holdsDates(column int, numbersCount bool) bool {
	const sample = 20
	seen, dates := 0, 0
	for _, cell := range r.Columns[column].Values {
		if isBlank(cell) {
			continue
		}
		seen++
		numbers, month := dateFields(withoutClock(cell))
		isSpelt := len(numbers) == 3 || month != 0
		if (isSpelt || numbersCount) && parseDate(withoutClock(cell)) != noReadings {
			dates++
		}
		if seen == sample {
			break
		}
	}
	return 2*dates > seen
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

// readDays returns each row's day, or noDay. If the column leaves the order of day and
// month open, it returns an error as well, with the days in one of the orders.
func (r *customerReader) readDays(column int) ([]day, error) {
	spellings, ofRow := spellingsOf(r.Columns[column].Values)
	order, err := r.settleOrder(column, spellings)
	days := make([]day, len(ofRow))
	for row, i := range ofRow {
		days[row] = spellings[i].readings[order]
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
		if s.readings[dayFirst] != s.readings[monthFirst] && strings.Count(cells[s.first], ".") < 2 {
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

// selectRows applies customers_filter, and gives the rows of a history their days.
func (r *customerReader) selectRows() error {
	column, columnErr := r.findDateColumn()
	if columnErr != nil && (r.options.Days == ManyDays || r.options.DateColumn != "") {
		return columnErr
	}
	var orderErr error
	if column != noColumn {
		r.days, orderErr = r.readDays(column) // from all the rows, since any may settle the order
		isUndated := func(row int) bool { return isBlank(r.Columns[column].Values[row]) }
		shareWithinOrders(r.days, noDay, r.orderIDs(), nil, isUndated)
	}
	if r.filter != nil {
		if err := r.applyFilter(column, orderErr); err != nil {
			return err
		}
	}
	distinct := distinctDays(r.days)
	isHistory := r.options.Days == ManyDays || r.options.Days == AnyDays && len(distinct) > 1
	switch {
	case column == noColumn:
		return nil
	case isHistory && orderErr != nil:
		return orderErr
	case isHistory:
		return r.keepDated(column)
	case len(distinct) > 1:
		name := r.Columns[column].Name
		example := distinct[len(distinct)-1].String()
		if orderErr != nil {
			example = withoutClock(r.Columns[column].Values[slices.Index(r.days, distinct[len(distinct)-1])])
		}
		r.Warnf("several_dates",
			"the column %q holds %d dates, and all their rows are taken for one day's; pick a day with "+
				"customers_filter, as in %q, or set date_column to none", name, len(distinct), name+"="+example)
	}
	r.days = nil
	return nil
}

func distinctDays(days []day) []day {
	seen := map[day]bool{}
	for row, d := range days {
		if d != noDay && (row == 0 || d != days[row-1]) {
			seen[d] = true
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

// applyFilter compares dates as days, whatever their spelling. The column of dates also answers to "date".
func (r *customerReader) applyFilter(dateColumn int, orderErr error) error {
	column, err := findAttribute(r.Columns, r.filter.attribute)
	if err != nil && dateColumn != noColumn && strings.EqualFold(r.filter.attribute, "date") {
		column, err = dateColumn, nil
	}
	if err != nil {
		return fmt.Errorf("customers_filter: %w", err)
	}
	keep, cells := *r.filter, r.Columns[column]
	isoValues, areDays := keep.asDays()
	if areDays && r.holdsDates(column, true) {
		days := r.days
		if column != dateColumn {
			days, orderErr = r.readDays(column)
		}
		if orderErr != nil {
			return fmt.Errorf("customers_filter: %w", orderErr)
		}
		keep.values = isoValues
		cells.Values = dayNames(days)
	}
	dropped, err := keep.dropped(cells)
	if err == nil {
		r.remove(func(row int) bool { return dropped[row] })
	}
	return err
}

// asDays returns the filter's values in ISO 8601, if each is a date that leaves nothing open.
func (f filter) asDays() (values string, ok bool) {
	var names []string
	for value := range strings.SplitSeq(f.values, ",") {
		all := parseDate(unquote(value))
		if all == noReadings || all != certain(all[dayFirst]) {
			return "", false
		}
		names = append(names, all[dayFirst].String())
	}
	return strings.Join(names, ","), true
}

func dayNames(days []day) []string {
	known := map[day]string{}
	for _, d := range distinctDays(days) {
		known[d] = d.String()
	}
	names := make([]string, len(days))
	for row, d := range days {
		names[row] = known[d]
	}
	return names
}

// keepDated leaves the rows that have no day out of a history.
func (r *customerReader) keepDated(column int) error {
	h := r.header.headings[column]
	hasRival := len(r.header.all(named(deliveryDates+plainDates+orderDates))) > 1
	isUsual := h.whole() == "date" || !hasRival && (deliveryDates+plainDates+orderDates).has(h.whole())
	if r.options.DateColumn == "" && !isUsual {
		r.noteInferred(column, "the dates are", "date_column")
	}
	var undated tally
	for row, d := range r.days {
		if d == noDay {
			undated.add(row)
		}
	}
	if undated.count == 0 {
		return nil
	}
	if isMany(undated.count, r.Rows) {
		return cellError(r.Layer, undated.first, column, errNotDate)
	}
	undated.warn(r.Layer, "undated_rows",
		fmt.Sprintf("%s in the column %q is not a date, so the row is left out of the history",
			dataset.Quote(r.Columns[column].Values[undated.first]), r.Columns[column].Name))
	r.remove(func(row int) bool { return r.days[row] == noDay })
	return nil
}

// dates returns the days of a history as times, or nil.
func (r *customerReader) dates() []time.Time {
	if r.days == nil {
		return nil
	}
	dates := make([]time.Time, len(r.days))
	for row, d := range r.days {
		dates[row] = d.time()
	}
	return dates
}
