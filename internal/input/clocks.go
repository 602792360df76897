package input

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const wholeDay, noon = 24 * time.Hour, 12 * time.Hour

// clock is a time of day as a cell writes it. The zero value is none.
type clock struct {
	isSet bool
	time  time.Duration
	// half is "a" or "p", if the cell says. An hour is loose if it could be of either half: 2 or 2:30, but not 02:30.
	half                string
	isLoose, hasMinutes bool
	// isBare marks 8 and 8.30, which could be any number.
	isBare bool
	// date is what stands before it, and offset how far its zone is ahead of UTC.
	date    string
	offset  time.Duration
	hasZone bool
}

// on returns the clock's time on a day. It is converted to the zone, if there is one and the clock states its own.
func (c clock) on(d day, zone *time.Location) time.Time {
	t := d.time().Add(c.time)
	if c.hasZone {
		if zone == nil {
			zone = time.FixedZone("", int(c.offset.Seconds()))
		}
		return t.Add(-c.offset).In(zone)
	}
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, cmp.Or(zone, time.UTC))
}

func (c clock) isUTC() bool { return c.hasZone && c.offset == 0 }

var (
	// timeOfDay matches lower-case text. Its groups are a date, hours, their mark, minutes, seconds, the half of
	// the day, UTC, and an offset's sign, hours and minutes. A zone's name and the rest of a date may follow.
	timeOfDay = regexp.MustCompile(`^([^:]*?[^\d:]|[^:]*\d{4}:)??` +
		`(\d\d?)(?:([:h.u])(?:([0-5]\d)(?::([0-5]\d|60)(?:[.,]\d+)?)?)?)? ?(?:([ap])(?:\.? ?m\.?)?|uhr|uur|h|hrs)?` +
		` ?(z|utc|gmt)?(?:([-+])(\d\d?):?(\d\d)?)?` +
		`(?: (?:[bcempw]e?[sd]?t|mes?z|utc))?(?: ?[(\[][\pL/_ ]+[)\]]| \d{4}| \d+[-./]\d+[-./]\d+)?$`)
	noonWords = strings.NewReplacer("12 noon", "12pm", "noon", "12pm", "midday", "12pm")
	// momentNumber is a date and a time as one number, perhaps with a fraction, or as in 20260302T081500Z.
	momentNumber = regexp.MustCompile(`^(?:/Date\()?(\d+)(?:[.,](\d+)|T(\d+)(Z?))?(?:\)/)?$`)
)

// scanClock finds the time of day in a cell, whatever stands before it.
func scanClock(cell string) (c clock, found bool) {
	m := timeOfDay.FindStringSubmatch(noonWords.Replace(strings.ToLower(strings.TrimSpace(toASCII(cell)))))
	if m == nil {
		return c, false
	}
	hours, mark, sign := atoi(m[2]), m[3], m[8]
	c = clock{isSet: true, date: m[1], half: m[6], hasMinutes: m[4] != "", hasZone: m[7]+sign != ""}
	c.isLoose = c.half == "" && c.date == "" && m[2][0] != '0' && hours <= 12
	c.isBare = c.half == "" && (mark == "" || mark == ".")
	c.offset = sinceMidnight(atoi(sign+m[9]), atoi(sign+m[10]), 0)
	lacksMinutes := (mark == ":" || mark == ".") && !c.hasMinutes
	isSpan := sign == "-" && c.date+m[5]+m[7] == "" || sign != "" && mark != ":" // 08:00-10:00, or 8-10
	if lacksMinutes || isSpan || c.half != "" && (hours < 1 || hours > 12) {
		return clock{}, false
	}
	if c.half != "" {
		hours %= 12
	}
	if c.half == "p" {
		hours += 12
	}
	c.time = sinceMidnight(hours, atoi(m[4]), atoi(m[5]))
	return c, c.time <= wholeDay
}

func sinceMidnight(hours, minutes, seconds int) time.Duration {
	return time.Duration(hours*3600+minutes*60+seconds) * time.Second
}

var errNotClock = errors.New("is not a time of day, such as 08:30 or 2pm")

// parseClock reads a time of day, perhaps after a date. A bare one is a time only within a window.
func parseClock(cell string, inWindow bool) (clock, error) {
	cell = strings.TrimSpace(cell)
	if inWindow && (len(cell) == len("0830") || len(cell) == len("830")) && allDigits(cell) {
		cell = cell[:len(cell)-2] + ":" + cell[len(cell)-2:]
	}
	c, found := scanClock(cell)
	numbers, month := dateFields(c.date)
	isDated := len(numbers) == 3 || month != 0 && len(numbers) > 0
	if cell != "" && (!found || c.isBare && !inWindow || c.date != "" && !isDated) {
		return clock{}, errNotClock
	}
	return c, nil
}

// parseMoment reads the time of day of a timestamp. Numbers are told apart as in [parseDateNumber].
func parseMoment(cell string) (c clock, found bool) {
	for _, usual := range []string{time.RFC3339, time.DateTime} { // ten times as quick
		if t, err := time.Parse(usual, cell); err == nil {
			_, offset := t.Zone()
			c.time, c.offset, c.hasZone = sinceMidnight(t.Clock()), sinceMidnight(0, 0, offset), usual == time.RFC3339
			return c, true
		}
	}
	m := momentNumber.FindStringSubmatch(cell)
	if m == nil {
		c, found = scanClock(cell)
		// A half of the day in other words would be lost.
		return c, found && c.hasMinutes && !c.isBare && !strings.ContainsAny(cell, "午上下오")
	}
	switch digits := m[1] + m[3]; len(digits) {
	case len("0"), len("46083"): // a spreadsheet's days
		share, _ := strconv.ParseFloat("0."+m[2], 64) // only digits
		c.time = time.Duration(math.Round(share*secondsPerDay)) * time.Second
		return c, m[2] != "" && (digits == "0" || len(digits) > 1)
	case len("1772409600"), len("1772409600000"):
		seconds, _ := strconv.ParseInt(digits[:10], 10, 64) // only digits
		return clock{time: time.Duration(seconds%secondsPerDay) * time.Second, hasZone: true}, true
	case len("202603020815"), len("20260302081500"):
		return scanClock(digits[8:10] + ":" + digits[10:12] + ":" + cmp.Or(digits[12:], "00") + m[4])
	}
	return c, false
}

func clockText(d time.Duration) string { return time.Time{}.Add(d).Format("15:04") }
