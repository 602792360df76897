package input

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

const (
	finishTimes vocabulary = " deliveredat deliveredtime deliverytime deliverydatetime deliverytimestamp completedat " +
		"completedtime completiontime finishedat finishtime scantime scannedat podtime actualtime lieferzeit zustellzeit "
	plainTimes vocabulary = " timestamp datetime delivered completed zeit uhrzeit zeitstempel tijd tijdstip " +
		"heure hora ora "
)

var errNotMoment = errors.New("is not a date with a time, such as 2026-03-02 14:05; " +
	"correct it, or set time_column to another column")

// readTimes returns when each delivery was finished, or zero. The date is in the same cell, or else in a
// column of its own.
func (r *customerReader) readTimes(setting string) ([]time.Time, error) {
	role := recordRole("time", "the times are", setting,
		clue{usual, named(" time "), nil}, clue{likely, named(finishTimes), nil}, clue{likely, named(plainTimes), nil})
	column, err := r.require(role, "when each delivery was finished")
	if err != nil {
		return nil, err
	}
	days, err := r.daysOfTimes(column)
	if err != nil {
		return nil, err
	}
	var unreadable, undated tally
	filled := 0
	zones := map[time.Duration]*time.Location{}
	times := make([]time.Time, r.Rows)
	for row, cell := range r.Columns[column].Values {
		if isBlank(cell) {
			continue
		}
		filled++
		clock, offset, isClock := parseScanClock(cell)
		switch {
		case !isClock:
			unreadable.add(row)
			continue
		case days[row] == noDay:
			undated.add(row)
			continue
		case zones[offset] == nil:
			zones[offset] = time.FixedZone("", int(offset.Seconds()))
		}
		times[row] = r.inZone(days[row].time().Add(clock-offset).In(zones[offset]), cell)
	}
	if isMany(unreadable.count, filled) {
		return nil, cellError(r.Layer, unreadable.first, column, errNotMoment)
	}
	if isMany(undated.count, filled) {
		return nil, cellError(r.Layer, undated.first, column, errors.New("has no date that can be read; "+
			"write it as in 2026-03-02 14:05, or set date_column"))
	}
	for _, bad := range []tally{unreadable, undated} {
		bad.warn(r.Layer, "unreadable_rows", fmt.Sprintf("%s does not give a date and a time, so the row counts as "+
			"having no time", dataset.Quote(r.Columns[column].Values[bad.first])))
	}
	return times, nil
}

// daysOfTimes returns the dates as they are written: in the column of times, if that has any.
func (r *customerReader) daysOfTimes(column int) ([]day, error) {
	if r.zone == nil {
		r.noteUTCDays(column)
	}
	if !most(isDate)(r, column) {
		dates, err := r.take(dateRole)
		if err != nil {
			return nil, err
		}
		if dates != noColumn {
			column = dates
		}
	}
	zone := r.zone
	r.zone = nil
	defer func() { r.zone = zone }()
	return r.readDays(column)
}

// inZone gives a time the clock of time_zone. One whose cell states no zone has that clock already.
func (r *customerReader) inZone(t time.Time, cell string) time.Time {
	if r.zone == nil {
		return t
	}
	_, offset := t.Zone()
	if _, _, hasZone := sinceUTCMidnight(cell); hasZone || offset != 0 {
		return t.In(r.zone)
	}
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, r.zone)
}

var (
	// scanClock finds 14:05, 2:05:30.250 PM or 14:05:30+01:00 in lower-case text. No digit or colon comes before it.
	scanClock = regexp.MustCompile(`(?:^|[^\d:]|\d{4}:)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?\s?m\b\.?)?` +
		`\s*(?:utc|gmt)?(?:([+-])(\d\d?)(?::?(\d\d))?\b)?($|[^\d:])`)
	// scanNumber is a time as one number, perhaps with a fraction.
	scanNumber = regexp.MustCompile(`^(?:/date\()?(\d+)(?:[.,](\d+))?(?:\)/)?$`)
)

// parseScanClock returns the time of day in a cell that may have a date too, and its offset from UTC if it has one.
func parseScanClock(cell string) (clock, offset time.Duration, ok bool) {
	if t, err := time.Parse(time.DateTime, cell); err == nil { // by far the most usual, and ten times as quick
		return t.Sub(t.Truncate(wholeDay)), 0, true
	}
	text := strings.ToLower(strings.TrimSpace(toASCII(cell)))
	if m := scanNumber.FindStringSubmatch(text); m != nil {
		clock, ok = clockOfNumber(m[1], m[2])
		return clock, 0, ok
	}
	m := scanClock.FindStringSubmatch(text)
	// A half of the day in other words would be lost.
	if m == nil || strings.ContainsAny(cell, "午上下오") {
		return 0, 0, false
	}
	hours, half := atoi(m[1]), m[4]
	if half != "" {
		if hours < 1 || hours > 12 {
			return 0, 0, false
		}
		hours %= 12
	}
	if half == "p" {
		hours += 12
	}
	offset = time.Duration(atoi("0"+m[6]))*time.Hour + time.Duration(atoi("0"+m[7]))*time.Minute
	if m[5] == "-" {
		offset = -offset
	}
	clock, ok = clockOf(hours, atoi(m[2]), atoi("0"+m[3]))
	return clock, offset, ok
}

// clockOfNumber tells the spellings apart by their length, as [parseDateNumber] does.
func clockOfNumber(whole, fraction string) (clock time.Duration, ok bool) {
	switch len(whole) {
	case len("0"), len("46083"): // a spreadsheet's days
		share, _ := strconv.ParseFloat("0."+fraction, 64) // only digits
		isTime := fraction != "" && (whole == "0" || len(whole) > 1)
		return time.Duration(math.Round(share*secondsPerDay)) * time.Second, isTime
	case len("1772409600"), len("1772409600000"):
		seconds, _ := strconv.ParseInt(whole[:10], 10, 64) // only digits
		return time.Duration(seconds%secondsPerDay) * time.Second, true
	case len("202603020815"), len("20260302081500"):
		return clockOf(atoi(whole[8:10]), atoi(whole[10:12]), atoi("0"+whole[12:]))
	}
	return 0, false
}

func clockOf(hours, minutes, seconds int) (clock time.Duration, ok bool) {
	clock = time.Duration(hours*3600+minutes*60+seconds) * time.Second
	return clock, clock <= wholeDay && minutes < 60 && seconds <= 60
}
