package input

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// day counts days from 1 January 1970.
type day int32

const (
	noDay         day = math.MinInt32
	secondsPerDay     = 24 * 60 * 60
	// Outside these years are the placeholders of databases, such as 1900-01-01 and 9999-12-31.
	earliestYear, latestYear = 1971, 2099
)

func (d day) time() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

func (d day) String() string {
	if d == noDay {
		return ""
	}
	return d.time().Format(time.DateOnly)
}

// dayOf returns noDay for a date that does not exist.
func dayOf(year, month, date int) day {
	t := time.Date(year, time.Month(month), date, 0, 0, 0, 0, time.UTC)
	if year < earliestYear || year > latestYear || int(t.Month()) != month || t.Day() != date {
		return noDay
	}
	return day(t.Unix() / secondsPerDay)
}

// dateOrder is a way to read three numbers as a date.
type dateOrder int

const (
	dayFirst dateOrder = iota
	monthFirst
	yearFirst
	dateOrders
)

// dateOrderNames has the words that the setting date_order accepts.
var dateOrderNames = []string{"dmy", "mdy", "ymd"}

// readings is the day that a cell means in each order, or noDay. They are all the same
// if its spelling leaves nothing open.
type readings [dateOrders]day

var noReadings = certain(noDay)

func certain(d day) readings { return readings{d, d, d} }

var errNotDate = errors.New("is not a date such as 2026-03-02; correct it, or set date_column to another column")

// withoutClock drops the time of day and the zone, so that a day is as it was written.
func withoutClock(cell string) string {
	colon := strings.IndexByte(cell, ':')
	if colon < 0 {
		return cell
	}
	const longestHour = 2
	before := cell[:colon]
	date := strings.TrimRight(before, "0123456789")
	if len(before)-len(date) > longestHour { // 02MAR2026:08:15:00
		return before
	}
	_, after, _ := strings.Cut(cell[colon:], " ")
	if date == "" { // 08:15 2.3.2026
		return after
	}
	last := after[strings.LastIndexByte(after, ' ')+1:]
	if len(last) == len("2026") && allDigits(last) { // Mon Mar 2 08:15:00 CET 2026
		return date + last
	}
	return date
}

// parseDate reads a cell that has no clock time.
func parseDate(text string) readings {
	const longest = 60
	if len(text) > longest {
		return noReadings
	}
	text = toASCII(text)
	numbers, month := dateFields(text)
	switch {
	case len(numbers) == 2 && month != 0:
		if len(numbers[0]) == len("2026") {
			slices.Reverse(numbers)
		}
		return certain(dayOf(fullYear(numbers[1]), month, atoi(numbers[0])))
	case len(numbers) == 0:
		return noReadings
	case len(numbers[0]) > len("2026") && (allDigits(text[:1]) || strings.HasPrefix(text, "/Date(")):
		return parseDateNumber(numbers[0])
	case len(numbers) == 1 && month != 0:
		return certain(dayOf(noYear, month, atoi(numbers[0])))
	case len(numbers) == 2 && !strings.Contains(text, ":") && !shortDecimal.MatchString(text):
		monthLeads := dayOf(noYear, atoi(numbers[0]), atoi(numbers[1]))
		return readings{dayOf(noYear, atoi(numbers[1]), atoi(numbers[0])), monthLeads, monthLeads}
	case len(numbers) < 3 || len(numbers[1]) > 2:
		return noReadings
	}
	first, second, third := atoi(numbers[0]), atoi(numbers[1]), atoi(numbers[2])
	if len(numbers[0]) == len("2026") {
		return certain(dayOf(first, second, third))
	}
	return readings{
		dayFirst:   dayOf(fullYear(numbers[2]), second, first),
		monthFirst: dayOf(fullYear(numbers[2]), first, second),
		yearFirst:  dayOf(fullYear(numbers[0]), second, third),
	}
}

// shortDecimal matches 1.5, which is no date, as 1.5. and 01.05 are.
var shortDecimal = regexp.MustCompile(`^(?:\d[.,]\d+|\d+[.,]\d)$`)

// noYear stands in for the year of a date that has none. It is a leap year, and long before any order.
const noYear = 1972

func (d day) lacksYear() bool { return d != noDay && d.time().Year() == noYear }

func (all readings) lackYear() bool { return slices.ContainsFunc(all[:], day.lacksYear) }

// giveYears completes the days that have no year, and returns the year of the last, or 0 if there are none.
// They start after their longest gap, which may be before New Year, and end in the year of the latest full date.
func giveYears(days []day) (lastYear int) {
	all := slices.Sorted(maps.Keys(countDays(days)))
	open := slices.DeleteFunc(slices.Clone(all), func(d day) bool { return !d.lacksYear() })
	if len(open) == 0 {
		return 0
	}
	last, longestGap := open[len(open)-1], open[0]+366-open[len(open)-1]
	for i := range len(open) - 1 {
		if gap := open[i+1] - open[i]; gap > longestGap {
			last, longestGap = open[i], gap
		}
	}
	lastYear = 2026 // not the clock's, so that a result repeats
	if full := all[len(all)-1]; !full.lacksYear() {
		lastYear = full.time().Year()
	} else if slices.Contains(open, dayOf(noYear, 2, 29)) {
		lastYear = 2024
	}
	for row, d := range days {
		if year, month, date := d.time().Date(); year == noYear && d > last {
			days[row] = dayOf(lastYear-1, int(month), date)
		} else if year == noYear {
			days[row] = dayOf(lastYear, int(month), date)
		}
	}
	return lastYear
}

// parseDateNumber reads a date that is one number, which its length tells apart.
func parseDateNumber(digits string) readings {
	const serialOf1970 = 25569 // in a spreadsheet, which counts from 1900
	var d day
	switch len(digits) {
	case len("46083"):
		d = day(atoi(digits) - serialOf1970)
	case len("1772409600"), len("1772409600000"): // Unix time, which ArcGIS gives in milliseconds
		seconds, _ := strconv.ParseInt(digits[:10], 10, 64) // only digits
		d = day(seconds / secondsPerDay)
	case len("260302"):
		return parseDate(digits[:2] + "-" + digits[2:4] + "-" + digits[4:])
	case len("20260302"), len("202603020815"), len("20260302081500"):
		d = dayOf(atoi(digits[:4]), atoi(digits[4:6]), atoi(digits[6:8]))
		if d == noDay {
			return parseDate(digits[:2] + "-" + digits[2:4] + "-" + digits[4:8])
		}
	default:
		return noReadings
	}
	year, month, date := d.time().Date()
	return certain(dayOf(year, int(month), date))
}

// dateFields returns the runs of digits in a date, and the month that it names, or 0.
// The last such word counts, since "mar" is also Tuesday in French and Spanish.
func dateFields(text string) (numbers []string, month int) {
	numbers = strings.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) }) {
		month = cmp.Or(monthNamed(parseHeading(word).whole()), month)
	}
	return numbers, month
}

// monthStems has how the months begin in English, German, Dutch, French, Spanish,
// Italian, Portuguese and the Scandinavian languages.
var monthStems = [12]vocabulary{
	" jan ene gen ", " feb fev ", " mar mrz mrt maa mae ", " apr avr abr ", " may mai mei mag maj ", " jun juin giu ",
	" jul juil lug ", " aug aou ago ", " sep set ", " oct okt ott out ", " nov ", " dec dez dic des ",
}

func monthNamed(word string) int {
	return 1 + slices.IndexFunc(monthStems[:], func(stems vocabulary) bool {
		return stems.has(word[:min(3, len(word))]) || stems.has(word[:min(4, len(word))])
	})
}

// fullYear takes 26 for 2026. One digit is no year.
func fullYear(digits string) int {
	if len(digits) == len("26") {
		return 2000 + atoi(digits)
	}
	return atoi(digits)
}

func atoi(digits string) int {
	n, _ := strconv.Atoi(digits) // too many digits give a number that is in no date
	return n
}
