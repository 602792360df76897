package input

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
)

// The usual names of the columns with a window's start, its end, and both.
const (
	windowStarts vocabulary = " windowstart windowfrom windowopen windowbegin timewindowstart timewindowfrom twstart " +
		"twfrom twopen deliverywindowstart deliverywindowfrom slotstart earliest earliesttime earliestarrival " +
		"earliestdelivery readytime timefrom fromtime deliverafter deliveryfrom notbefore opentime openingtime opens " +
		"zeitfenstervon lieferfenstervon tijdvenstervan "
	windowEnds vocabulary = " windowend windowto windowclose timewindowend timewindowto twend twto twclose " +
		"deliverywindowend deliverywindowto slotend latest latesttime latestarrival latestdelivery duetime timeto " +
		"totime deliverby deliverbefore deliveryto deliveryuntil notafter closetime closingtime closes " +
		"zeitfensterbis lieferfensterbis tijdvenstertot "
	wholeWindows vocabulary = " window timewindow tw deliverywindow deliverytimewindow slot timeslot deliveryslot " +
		"zeitfenster lieferfenster tijdvenster creneau franjahoraria "
)

// clockWindow is a window as times of day. Either end may be nil.
type clockWindow struct{ start, end *time.Duration }

// windowColumns are the columns that hold the windows. Any may be noColumn.
type windowColumns struct{ start, end, whole int }

func (c windowColumns) list() []int {
	return slices.DeleteFunc([]int{c.start, c.end, c.whole}, func(column int) bool { return column == noColumn })
}

// findWindowColumns also reports whether the user plainly means them, by a setting or by the standard names.
func (r *customerReader) findWindowColumns() (c windowColumns, areMeant bool, err error) {
	o := r.options
	var errs [3]error
	c.start, errs[0] = r.header.pick("window_start_column", o.WindowStartColumn,
		named(" windowstart "), named(windowStarts))
	c.end, errs[1] = r.header.pick("window_end_column", o.WindowEndColumn, named(" windowend "), named(windowEnds))
	c.whole, errs[2] = r.header.pick("window_column", o.WindowColumn, named(wholeWindows))
	if o.WindowColumn != "" && o.WindowStartColumn+o.WindowEndColumn == "" && c.whole != noColumn {
		c.start, c.end = noColumn, noColumn
	}
	if c.start != noColumn || c.end != noColumn {
		if o.WindowColumn != "" && c.whole != noColumn {
			return c, true, errors.New("set either window_column, or window_start_column and window_end_column, not both")
		}
		c.whole = noColumn
	}
	areMeant = o.WindowStartColumn+o.WindowEndColumn+o.WindowColumn != "" || slices.ContainsFunc(c.list(),
		func(column int) bool { return named(" windowstart windowend ")(r.header.headings[column]) })
	return c, areMeant, errors.Join(errs[:]...)
}

// readWindows reads the windows, if there is a start time to count from. Columns that only have a usual
// name may mean something else, so unless they hold clock times they are left unused.
func (r *customerReader) readWindows() error {
	columns, areMeant, err := r.findWindowColumns()
	isUsable := err == nil && len(columns.list()) > 0
	switch {
	case !isUsable && areMeant:
		return err
	case !isUsable:
		return nil
	case r.options.StartTime == nil:
		r.noteWindowsUnused(columns.list())
		return nil
	}
	windows := make([]clockWindow, len(r.rows))
	for row := range windows {
		if r.isRejected(row) {
			continue
		}
		var column int
		windows[row], column, err = r.windowAt(columns, row)
		if err != nil && !areMeant {
			return nil
		}
		if err != nil {
			err = r.rejectCell(row, column, err)
		}
		if err != nil {
			return err
		}
	}
	for row, w := range windows {
		r.rows[row].WindowStart, r.rows[row].WindowEnd, err = w.from(*r.options.StartTime)
		if err != nil {
			return fmt.Errorf("%s: %w", r.RowName(row), err)
		}
	}
	r.settled = append(r.settled, columns.list()...)
	if !areMeant {
		for _, c := range columns.list() {
			key := map[int]string{columns.start: "window_start_column", columns.end: "window_end_column"}[c]
			if c == columns.whole {
				key = "window_column"
			}
			r.noteInferred(c, "the windows are", key)
		}
	}
	return nil
}

func (r *customerReader) noteWindowsUnused(columns []int) {
	var names []string
	for _, c := range columns {
		if r.firstValuesHave(c, hasDigit) {
			names = append(names, r.Columns[c].Name)
			r.settled = append(r.settled, c)
		}
	}
	if names != nil {
		r.Warnf("windows_unused",
			"%s like a time window, but not used, so a delivery may fall outside it; set start_time to keep windows",
			looks(names))
	}
}

// windowAt reads a row's window. With an error it returns the column at fault.
func (r *customerReader) windowAt(c windowColumns, row int) (w clockWindow, column int, err error) {
	if c.whole != noColumn {
		w, err = parseWindow(r.Columns[c.whole].Values[row])
		return w, c.whole, err
	}
	if c.start != noColumn {
		w.start, err = parseClock(r.Columns[c.start].Values[row], false)
	}
	if err != nil || c.end == noColumn {
		return w, c.start, err
	}
	w.end, err = parseClock(r.Columns[c.end].Values[row], false)
	return w, c.end, err
}

var (
	errNotClock  = errors.New("is not a time of day, such as 08:30 or 2pm")
	errNotWindow = errors.New("is not a window such as 08:00-10:30")

	// timeOfDay allows a date in front, which is passed over.
	timeOfDay = regexp.MustCompile(`^(?:\d+[-./]\d+[-./]\d+[ t])?` +
		`(\d\d?)(?:([:h.])(?:([0-5]\d)(?::([0-5]\d)(?:\.0+)?)?)?)? ?(?:([ap])\.?m\.?|uhr|h)?$`)
	windowDash = regexp.MustCompile(` *(?:[-–—]|\bto\b|\bbis\b|\btot\b) *`)
)

// parseClock returns nil for a blank cell. A bare number or one with a point could be anything, so it is
// a time only within a window.
func parseClock(cell string, inWindow bool) (*time.Duration, error) {
	if isBlank(cell) {
		return nil, nil
	}
	m := timeOfDay.FindStringSubmatch(strings.ToLower(strings.TrimSpace(toASCII(cell))))
	if m == nil {
		return nil, errNotClock
	}
	hours, mark, half := atoi(m[1]), m[2], m[5]
	isBare := half == "" && (mark == "" || mark == ".")
	if isBare && !inWindow || mark != "" && mark != "h" && m[3] == "" || half != "" && (hours < 1 || hours > 12) {
		return nil, errNotClock
	}
	if half != "" {
		hours %= 12
	}
	if half == "p" {
		hours += 12
	}
	clock := time.Duration(hours*3600+atoi("0"+m[3])*60+atoi("0"+m[4])) * time.Second
	if clock > wholeDay {
		return nil, errNotClock
	}
	return &clock, nil
}

const wholeDay, noon = 24 * time.Hour, 12 * time.Hour

// parseWindow reads 08:00-10:30, 8-12 or 1-3pm. Either end may be left out.
func parseWindow(cell string) (w clockWindow, _ error) {
	if isBlank(cell) {
		return w, nil
	}
	ends := windowDash.Split(strings.ToLower(cell), -1)
	if len(ends) != 2 {
		return w, errNotWindow
	}
	var errs [2]error
	w.start, errs[0] = parseClock(ends[0], true)
	w.end, errs[1] = parseClock(ends[1], true)
	if errs != [2]error{} {
		return w, errNotWindow
	}
	sharesPM := w.start != nil && strings.Contains(ends[1], "p") && !strings.ContainsAny(ends[0], "ap")
	if sharesPM && *w.start+noon <= *w.end {
		*w.start += noon
	}
	return w, nil
}

const (
	// longestNight is the longest window that is taken to run past midnight, rather than to be a slip.
	longestNight = 16 * time.Hour
	// A window that ended up to justMissed before the run starts is missed. An earlier one is the next day's.
	justMissed = 6 * time.Hour
)

// from returns the window as times since a run starts at a time of day.
func (w clockWindow) from(runStart time.Duration) (start time.Duration, end *time.Duration, _ error) {
	if w.start != nil {
		start = *w.start - runStart
	}
	if w.end == nil {
		if start < -noon {
			start += wholeDay
		}
		return max(start, 0), nil, nil
	}
	end = new(*w.end - runStart)
	switch {
	case w.start != nil && *w.end < *w.start:
		if *w.start < noon || *w.end >= noon || *end+wholeDay-start > longestNight {
			return 0, nil, fmt.Errorf("the window ends at %s, before it starts at %s", clockText(*w.end), clockText(*w.start))
		}
		if *end >= 0 {
			return 0, end, nil // it began the evening before
		}
		*end += wholeDay
	case *end < -justMissed:
		*end += wholeDay
		if w.start != nil {
			start += wholeDay
		}
	}
	return max(start, 0), end, nil
}

func clockText(d time.Duration) string { return time.Time{}.Add(d).Format("15:04") }
