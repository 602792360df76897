package input

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"
)

// windowColumns are the columns that hold the windows: the whole, or one or both ends. The others are noColumn.
type windowColumns struct{ start, end, whole int }

var noWindows = windowColumns{noColumn, noColumn, noColumn}

// findWindows applies find or choose to the roles of windows. Two ends come before one column of both.
func (r *customerReader) findWindows(find func(*role) (*choice, error)) (windowColumns, error) {
	var errs []error
	column := func(role *role) int {
		found, err := find(role)
		errs = append(errs, err)
		return found.column
	}
	o, c := r.options, noWindows
	namesWhole := o.WindowColumn != "" && o.WindowColumn != "none"
	if !namesWhole || o.WindowStartColumn+o.WindowEndColumn != "" {
		c.start, c.end = column(windowStartRole), column(windowEndRole)
	}
	if c == noWindows {
		c.whole = column(windowRole)
	} else if namesWhole {
		return c, errors.New("set either window_column, or window_start_column and window_end_column, not both")
	}
	return c, errors.Join(errs...)
}

func isWindowEnd(cell string) bool {
	_, err := parseEnd(cell)
	return err == nil
}

func isWindow(cell string) bool {
	_, err := parseWindow(cell)
	return err == nil
}

// isSpanOfClocks reports whether a cell could be nothing but a window, as 8-12 could.
func isSpanOfClocks(cell string) bool {
	w, _ := parseWindow(cell)
	return w.start.isSet && (w.end.half != "" || w.end.hasMinutes && strings.ContainsAny(cell, ":hu"))
}

func isTimeLike(cell string) bool { return hasDigit(cell) || isWindow(cell) && !isAnyTime(cell) }

// holdsTimes is the content of a column that has figures, nearly all of which pass a test. Words may be beside them.
func holdsTimes(test func(cell string) bool) content {
	return func(r *customerReader, c int) bool {
		return nearlyAll(func(cell string) bool { return !hasDigit(cell) || test(cell) })(r, c) &&
			some(func(cell string) bool { return hasDigit(cell) && test(cell) })(r, c)
	}
}

// windowReading is what becomes of a row's cells: times since the run starts, or a fault.
type windowReading struct {
	start  time.Duration
	end    *time.Duration
	guess  string
	err    error
	column int // at fault
}

// readWindows reads the windows, if there is a start time to count from.
func (r *customerReader) readWindows() error {
	if r.options.StartTime == nil {
		return nil
	}
	columns, err := r.findWindows(r.choose)
	if err != nil || columns == noWindows {
		return err
	}
	type cells struct {
		first, last string
		day         day
	}
	first := r.Columns[max(columns.start, columns.end, columns.whole)].Values
	last := first
	if columns.start != noColumn && columns.end != noColumn {
		first, last = r.Columns[columns.start].Values, r.Columns[columns.end].Values
	}
	has24Hours := shows24Hours(last)
	known := map[cells]windowReading{} // a file has few different windows
	guesses := map[string]tally{}
	whole := columns.whole
	isWordy := whole != noColumn && holdsTimes(isWindow)(r, whole) && !nearlyAll(isWindow)(r, whole)
	for row := range r.rows {
		key := cells{first[row], last[row], noDay}
		if r.zone != nil && r.days != nil {
			key.day = r.days[row]
		}
		w, isKnown := known[key]
		if !isKnown {
			w = r.readWindow(columns, row, key.day, has24Hours)
			// A few unknown words are slips. Many are a choice on a booking form.
			if isWordy && w.err != nil && !hasDigit(key.first) {
				w = windowReading{guess: guessAnyTime}
			}
			known[key] = w
		}
		if err := r.rejectCell(row, w.column, w.err); err != nil {
			return err
		}
		r.rows[row].WindowStart, r.rows[row].WindowEnd = w.start, w.end
		if rows := guesses[w.guess]; w.guess != "" && w.err == nil {
			rows.add(row)
			guesses[w.guess] = rows
		}
	}
	for _, guess := range slices.Sorted(maps.Keys(guesses)) {
		rows := guesses[guess]
		example := quoteList(slices.Compact([]string{first[rows.first], last[rows.first]}))
		rows.warn(r.Layer, "window_guessed", example+": "+guess)
	}
	return nil
}

// The readings of a window that the user is told of.
const (
	guessUTC       = "a window in UTC is taken at the clock times that are written; " + setTimeZone
	guessOffset    = "a window with an offset is taken at the clock times that are written, unless time_zone is set"
	guessZero      = "a window of 00:00 is taken for a database's blank, and sets no limit"
	guessAnyTime   = "these words are not known as a time, and set no limit"
	guessAfternoon = "hours without am or pm are taken for the afternoon; write 02:00 or 2am for the night"
	guessPartOfDay = "a morning is taken to end at 12:00, an afternoon to start then, and an evening to start at 17:00"
)

// readWindow reads a row's window. The day is the row's own, or noDay.
func (r *customerReader) readWindow(c windowColumns, row int, d day, has24Hours bool) (reading windowReading) {
	w, column, err := r.windowAt(c, row)
	if err != nil {
		return windowReading{err: err, column: column}
	}
	isZero := w.start.time == 0 && w.end.time == 0 && (w.start.isSet || w.end.isSet)
	switch zoned := cmp.Or(w.end, w.start); {
	case isZero && (!zoned.hasZone || w.start == w.end):
		return windowReading{guess: guessZero}
	case w.guess != "":
		reading.guess = w.guess
	case r.zone != nil && (w.start.hasZone || w.end.hasZone):
		err = w.moveTo(r.zone, d)
	case zoned.isUTC():
		reading.guess = guessUTC
	case zoned.hasZone:
		reading.guess = guessOffset
	case w.moveToAfternoon(*r.options.StartTime, has24Hours):
		reading.guess = guessAfternoon
	}
	if w.end.isSet && w.end.time == 0 && w.start.time < noon {
		w.end.time = wholeDay
	}
	reading.start, reading.end, reading.err = w.from(*r.options.StartTime)
	reading.err, reading.column = cmp.Or(err, reading.err), column
	return reading
}

// windowAt parses a row's window. It returns the last column that it read.
func (r *customerReader) windowAt(c windowColumns, row int) (w clockWindow, column int, err error) {
	if c.whole != noColumn {
		w, err = parseWindow(r.Columns[c.whole].Values[row])
		return w, c.whole, err
	}
	if c.start != noColumn {
		w.start, err = parseEnd(r.Columns[c.start].Values[row])
	}
	if err != nil || c.end == noColumn {
		return w, c.start, err
	}
	w.end, err = parseEnd(r.Columns[c.end].Values[row])
	return w, c.end, err
}

// shows24Hours reports whether windows, or their ends, are written on a clock of 24 hours, so that 2:00 is at night.
func shows24Hours(cells []string) bool {
	for cell := range countValuesOf(cells) {
		end, _ := parseEnd(cell)
		w, _ := parseWindow(cell)
		if end = cmp.Or(end, w.end); end.half == "" && end.time >= noon+time.Hour {
			return true
		}
	}
	return false
}

// holdsClocks reports whether a column holds clock times. With dates they may be any event's, unless it is
// named as an end.
func holdsClocks(r *customerReader, column int) bool {
	return most(func(cell string) bool {
		c, _ := parseClock(cell, false)
		return c.isSet && (c.date == "" || r.header.headings[column].mentions(endWords))
	})(r, column)
}

func isOneOfClockPair(r *customerReader, column int) bool {
	return holdsClocks(r, column) && len(r.meeting(clue{holds: holdsClocks}, column)) > 0
}

// noteWindowsUnused warns of columns that look like windows, and gives the settings that read them.
func (r *customerReader) noteWindowsUnused(columns []int) {
	if o := r.options; o.WindowStartColumn+o.WindowEndColumn+o.WindowColumn != "" {
		return
	}
	ends := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return !nearlyAll(isWindowEnd)(r, c) })
	whole := slices.IndexFunc(columns, func(c int) bool { return nearlyAll(isWindow)(r, c) })
	name := func(column int) string { return shellWord(r.Columns[column].Name) }
	remedy := "to keep it, give "
	if r.options.StartTime == nil {
		remedy = "to keep it, set start_time and give "
	}
	switch found, _ := r.findWindows(r.find); {
	case r.options.StartTime == nil && found != noWindows:
		remedy = "set start_time to keep windows"
	case whole >= 0:
		remedy += "--window-column " + name(columns[whole])
	case len(ends) > 1:
		if r.earliestClock(ends[0]) > r.earliestClock(ends[1]) {
			ends[0], ends[1] = ends[1], ends[0]
		}
		remedy += "--window-start-column " + name(ends[0]) + " --window-end-column " + name(ends[1])
	case len(ends) == 1:
		remedy += "--window-end-column " + name(ends[0]) + " or --window-start-column " + name(ends[0])
	default:
		remedy = "windows need start_time, and clock times such as 08:00-10:30 in window_column, which these cells are not"
	}
	r.Warnf("windows_unused", "%s like a time window, but not used, so a delivery may fall outside it; %s",
		r.looks(columns), remedy)
}

// earliestClock tells a column of starts from one of ends.
func (r *customerReader) earliestClock(column int) time.Duration {
	earliest := wholeDay
	for _, cell := range r.sample(column) {
		if c, _ := parseEnd(cell); c.time > 0 && (!c.isLoose || c.time > latestOpening) {
			earliest = min(earliest, c.time)
		}
	}
	return earliest
}
