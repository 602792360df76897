package input

import (
	"errors"
	"regexp"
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
	// date is what stands before it, and offset how far its zone is ahead of UTC.
	date    string
	offset  time.Duration
	hasZone bool
}

// clockWindow is a window as times of day.
type clockWindow struct {
	start, end clock
	// isPartOfDay marks one that was given as a word, such as morning.
	isPartOfDay bool
}

var (
	errNotClock  = errors.New("is not a time of day, such as 08:30 or 2pm")
	errNotWindow = errors.New("is not a window such as 08:00-10:30")

	timeOfDay = regexp.MustCompile(`^(?:(\d+[-./]\d+[-./]\d+)(?:t|,? ))?` +
		`(\d\d?)(?:([:h.u])(?:([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?)?)? ?(?:([ap])(?:\.?m\.?)?|uhr|uur|h|hrs)?$`)
	noonWords  = strings.NewReplacer("12 noon", "12pm", "noon", "12pm", "midday", "12pm")
	windowDash = regexp.MustCompile(`[-–—/~]|\b(?:to|till|until|and|before|by|bis|und|vor|tot|voor|avant|hasta|a)\b|à`)
	// labelledWindow matches Morning (9-12) and Mon 9-12.
	labelledWindow = regexp.MustCompile(`^(?:[\pL ]+[(:]|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?) ?(\d[^)]*)\)?$`)
	windowOpener   = regexp.MustCompile(`^(?:from|after|between|von|ab|nach|zwischen|van|vanaf|na|de|apr[eè]s|desde) `)
)

// anyTime has what people and databases write for no window.
const anyTime vocabulary = " any anytime anytimeofday all allday wholeday fullday daytime flexible flex open " +
	"whenever asap nopreference nowindow notimewindow notspecified unspecified notset unrestricted norestriction " +
	"tbc tbd 247 24h 0 00000000000000 jederzeit ganztags ganztagig egal beliebig flexibel keine heledag altijd " +
	"geenvoorkeur toutelajournee journee indifferent peuimporte todoeldia cualquierhora indiferente tuttoilgiorno qualsiasi "

func isAnyTime(cell string) bool { return isBlank(cell) || anyTime.has(parseHeading(cell).whole()) }

// partOfDay returns the window that a word such as morning stands for.
func partOfDay(cell string) (w clockWindow, found bool) {
	const evening = 17 * time.Hour
	at := func(t time.Duration) clock { return clock{isSet: true, time: t} }
	switch word := parseHeading(cell); {
	case named(" am morning vormittag vormittags ochtend voormiddag matin manana mattina ")(word):
		w.end = at(noon)
	case named(" pm afternoon nachmittag nachmittags middag namiddag apresmidi tarde pomeriggio ")(word):
		w.start = at(noon)
	case named(" evening abend abends avond soir sera ")(word):
		w.start = at(evening)
	}
	w.isPartOfDay = w != clockWindow{}
	return w, w.isPartOfDay
}

// parseEnd reads a cell that holds one end of a window.
func parseEnd(cell string) (clock, error) {
	if isAnyTime(cell) {
		return clock{}, nil
	}
	return parseClock(cell, false)
}

// parseClock reads a time of day. A bare number or one with a point could be anything, so it is
// a time only within a window.
func parseClock(cell string, inWindow bool) (c clock, _ error) {
	cell = strings.ToLower(strings.TrimSpace(toASCII(cell)))
	if cell == "" {
		return c, nil
	}
	if inWindow && len(cell) == len("0830") && allDigits(cell) {
		cell = cell[:2] + ":" + cell[2:]
	}
	cell, c.offset, c.hasZone = cutZone(noonWords.Replace(cell))
	m := timeOfDay.FindStringSubmatch(cell)
	if m == nil {
		return clock{}, errNotClock
	}
	hours, mark := atoi(m[2]), m[3]
	c.isSet, c.date, c.half, c.hasMinutes = true, m[1], m[6], m[4] != ""
	c.isLoose = c.half == "" && c.date == "" && m[2][0] != '0' && hours <= 12
	isBare := c.half == "" && (mark == "" || mark == ".")
	lacksMinutes := (mark == ":" || mark == ".") && !c.hasMinutes
	if isBare && !inWindow || lacksMinutes || c.half != "" && (hours < 1 || hours > 12) {
		return clock{}, errNotClock
	}
	if c.half != "" {
		hours %= 12
	}
	if c.half == "p" {
		hours += 12
	}
	c.time = time.Duration(hours*3600+atoi(m[4])*60+atoi(m[5])) * time.Second
	if c.time > wholeDay {
		return clock{}, errNotClock
	}
	return c, nil
}

// parseWindow reads 08:00-10:30, 8-12, 1-3pm, after 14:00 or morning. Either end may be left out.
func parseWindow(cell string) (clockWindow, error) {
	const longest = 80
	text := strings.ToLower(cell)
	if m := labelledWindow.FindStringSubmatch(text); m != nil {
		text = m[1]
	} else if w, found := partOfDay(cell); found || isAnyTime(cell) {
		return w, nil
	}
	if opener := windowOpener.FindString(text); opener != "" {
		text = text[len(opener):]
		if !windowDash.MatchString(text) {
			text += "-"
		}
	}
	// Dates and offsets have dashes too, so each is tried.
	for _, dash := range windowDash.FindAllStringIndex(text[:min(len(text), longest)], -1) {
		start, startErr := parseClock(text[:dash[0]], true)
		end, endErr := parseClock(text[dash[1]:], true)
		if startErr != nil || endErr != nil {
			continue
		}
		if start.isSet && start.half == "" && end.half == "p" && start.time+noon <= end.time {
			start.time += noon
		}
		return clockWindow{start: start, end: end}, nil
	}
	return clockWindow{}, errNotWindow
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

func clockText(d time.Duration) string { return time.Time{}.Add(d).Format("15:04") }
