package input

import (
	"fmt"
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // Windows and small containers have no zone data
)

// parseTimeZone returns nil for an empty setting.
func parseTimeZone(name string) (*time.Location, error) {
	if name == "" {
		return nil, nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil || zone == time.Local { // which differs between machines
		return nil, fmt.Errorf("setting time_zone: %q is not an IANA name, such as Europe/Brussels or UTC", name)
	}
	return zone, nil
}

// zoneSuffix matches what may follow a clock time's digits: Z, UTC, +01:00, -0800 or GMT+1.
var zoneSuffix = regexp.MustCompile(`(?i)^(?: ?[ap]m)?( ?(?:z|utc|gmt)| ?(?:utc|gmt)?([-+])(\d\d?):?(\d\d)?)$`)

// cutZone parts a cell into what stands before its zone, and how far that zone is ahead of UTC.
func cutZone(cell string) (before string, offset time.Duration, found bool) {
	colon := strings.IndexByte(cell, ':')
	if colon < 0 {
		return cell, 0, false
	}
	rest := strings.TrimLeft(cell[colon:], "0123456789:.")
	m := zoneSuffix.FindStringSubmatch(rest)
	if m == nil || m[2] == "-" && len(cell)-len(rest) <= len("08:00") { // 08:00-10:00 is a window
		return cell, 0, false
	}
	offset = time.Duration(atoi(m[3]))*time.Hour + time.Duration(atoi(m[4]))*time.Minute
	if m[2] == "-" {
		offset = -offset
	}
	return strings.TrimSuffix(cell, m[1]), offset, true
}

// sinceUTCMidnight returns the time from the UTC midnight of a cell's date to its instant, if it gives one.
func sinceUTCMidnight(cell string) (since time.Duration, isUTC, found bool) {
	if t, err := time.Parse(time.RFC3339, cell); err == nil { // the most usual, and quickly
		_, offset := t.Zone()
		return t.Sub(dayOf(t.Year(), int(t.Month()), t.Day()).time()), offset == 0, true
	}
	isUnixTime := (len(cell) == len("1772409600") || len(cell) == len("1772409600000")) && allDigits(cell)
	if _, _, hasZone := cutZone(cell); !hasZone && !isUnixTime {
		return 0, false, false
	}
	clock, offset, found := parseScanClock(cell)
	return clock - offset, offset == 0, found
}

// moveToZone converts the days of the cells that state a zone to time_zone.
func (r *customerReader) moveToZone(days []day, cells []string) {
	for row := 0; r.zone != nil && row < len(days); row++ {
		if since, _, found := sinceUTCMidnight(cells[row]); found && days[row] != noDay {
			year, month, date := days[row].time().Add(since).In(r.zone).Date()
			days[row] = dayOf(year, int(month), date)
		}
	}
}

const setTimeZone = "set time_zone to the IANA name of the depot's zone, such as Europe/Brussels, or to UTC"

// noteUTCDays warns where the days of a column in UTC may not be the depot's. Midnight stands for a plain date.
func (r *customerReader) noteUTCDays(column int) {
	inUTC := func(atMidnight bool) func(string) bool {
		return func(cell string) bool {
			since, isUTC, _ := sinceUTCMidnight(cell)
			return isUTC && (since == 0) == atMidnight
		}
	}
	name := r.Columns[column].Name
	if r.zone == nil {
		if some(inUTC(false))(r, column) {
			r.Warnf("times_in_utc", "the column %q has times in UTC, whose days may not be the local ones; %s",
				name, setTimeZone)
		}
	} else if _, ahead := r.days[0].time().In(r.zone).Zone(); ahead < 0 && nearlyAll(inUTC(true))(r, column) {
		r.Warnf("times_in_utc", "the column %q has midnights in UTC, which time_zone moves to the day before; "+
			"if they stand for plain dates, set time_zone to UTC", name)
	}
}
