package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"
)

// clockWindow is a window as times of day.
type clockWindow struct {
	start, end clock
	// guess is the note for one that was given in words, such as morning.
	guess string
}

var (
	errNotWindow = errors.New("is not a window such as 08:00-10:30")

	windowDash = regexp.MustCompile(
		`[-–—/~<]|\b(?:to|till|until|and|before|by|bis|und|vor|tot|voor|avant|hasta|a|alle|et|y|en|do|til)\b|às?`)
	// labelledWindow matches Morning (9-12) and Mon 9-12.
	labelledWindow = regexp.MustCompile(`^(?:[\pL ]+[(:]|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?|kl\.?) ?(\d[^)]*)\)?$`)
	windowOpener   = regexp.MustCompile(
		`^(?:>|(?:from|after|between|von|ab|nach|zwischen|van|vanaf|tussen|na|de|apr[eè]s|entre|desde|dalle|das|od) )`)
)

const (
	// anyTime has what people and databases write for no window.
	anyTime vocabulary = " allday wholeday fullday daytime flex open asap standard tbc tbd notspecified notset nil na " +
		"ka nvt 247 24h 0 00000000000000 19000101 18991230 19700101 00000000 00010101 "
	// anyWords say the same in a phrase, unless it has one of limitWords.
	anyWords vocabulary = " any anytime all whole whenever flexible no none unspecified unrestricted jederzeit ganztags " +
		"ganztagig ganzen ganzer egal beliebig flexibel kein keine hele hela altijd geen toute importe journee " +
		"indifferent aucun aucune sans todo cualquier indiferente sin tutto qualsiasi nessuna qualquer sem caly dowolna "
	limitWords vocabulary = " but except after before until not lunch noon mornings afternoons " +
		mornings + afternoons + evenings
	mornings   vocabulary = " am morning vormittag vormittags ochtend voormiddag matin matinee manana mattina manha "
	afternoons vocabulary = " pm afternoon nachmittag nachmittags middag namiddag apresmidi tarde pomeriggio "
	evenings   vocabulary = " evening abend abends avond soir sera "
)

func isAnyTime(cell string) bool {
	phrase := parseHeading(cell)
	return isBlank(cell) || strings.Trim(cell, "-–—*?/") == "" || anyTime.has(phrase.whole()) ||
		phrase.mentions(anyWords) && !phrase.mentions(limitWords) && !hasDigit(cell)
}

// parseEnd reads a cell that holds one end of a window.
func parseEnd(cell string) (clock, error) {
	if isAnyTime(cell) {
		return clock{}, nil
	}
	return parseClock(cell, false)
}

// parseWindow reads 08:00-10:30, 8-12, 1-3pm, after 14:00 or morning. Either end may be left out.
func parseWindow(cell string) (clockWindow, error) {
	const longest = 80
	text, word := strings.ToLower(cell), parseHeading(cell).whole()
	switch m := labelledWindow.FindStringSubmatch(text); {
	case m != nil:
		text = m[1]
	case mornings.has(word):
		return clockWindow{end: clock{isSet: true, time: noon}, guess: guessPartOfDay}, nil
	case afternoons.has(word):
		return clockWindow{start: clock{isSet: true, time: noon}, guess: guessPartOfDay}, nil
	case evenings.has(word):
		return clockWindow{start: clock{isSet: true, time: 17 * time.Hour}, guess: guessPartOfDay}, nil
	case isAnyTime(cell):
		return clockWindow{}, nil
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

// moveTo converts a window to a zone. Its offset there depends on the date, which is the cell's or else d.
func (w *clockWindow) moveTo(zone *time.Location, d day) error {
	stated := w.end
	if !stated.hasZone {
		stated = w.start
	}
	if dates := parseDate(cmp.Or(w.start.date, w.end.date)); dates != noReadings && dates == certain(dates[dayFirst]) {
		d = dates[dayFirst]
	}
	if d == noDay {
		return errors.New("has a zone but no plain date, so it cannot be converted to time_zone")
	}
	for _, c := range []*clock{&w.start, &w.end} {
		if !c.hasZone {
			c.hasZone, c.offset = true, stated.offset // as in 08:00-10:00Z
		}
		if c.isSet {
			c.time = sinceMidnight(c.on(d, zone).Clock())
		}
	}
	return nil
}

// Later hours than these are as likely to be the morning's.
const latestStart, latestOpening = 7 * time.Hour, 5 * time.Hour

// moveToAfternoon reads 12-2 and 9-5 as a person would, and 2-4 too if that is over before the run starts.
func (w *clockWindow) moveToAfternoon(runStart time.Duration, has24Hours bool) (isMoved bool) {
	isLoose := func(c clock) bool { return c.isLoose && (!c.hasMinutes || !has24Hours) }
	start, end := &w.start, &w.end
	isPast := func(c clock) bool { return isLoose(c) && c.time <= runStart && runStart < c.time+noon }
	isBackward := isLoose(*end) && end.time < start.time && start.time < end.time+noon
	switch {
	case isBackward && (start.time < noon+time.Hour || start.half != ""),
		isPast(*end) && !start.isSet && end.time <= latestStart:
		end.time += noon
	case isPast(*end) && isLoose(*start) && start.time <= min(latestStart, end.time):
		start.time += noon
		end.time += noon
	case isPast(*start) && !end.isSet && start.time <= latestOpening && start.time != runStart:
		start.time += noon
	default:
		return false
	}
	return true
}

const (
	// longestNight is the longest window that is taken to run past midnight, rather than to be a slip.
	longestNight = 16 * time.Hour
	// A window that ended up to justMissed before the run starts is missed. An earlier one is the next day's.
	justMissed = 6 * time.Hour
)

// from returns the window as times since a run starts at a time of day.
func (w clockWindow) from(runStart time.Duration) (start time.Duration, end *time.Duration, _ error) {
	if w.start.isSet {
		start = w.start.time - runStart
	}
	if !w.end.isSet {
		if start < -noon {
			start += wholeDay
		}
		return max(start, 0), nil, nil
	}
	end = new(w.end.time - runStart)
	switch {
	case w.end.time < w.start.time:
		if w.start.time < noon || w.end.time >= noon || *end+wholeDay-start > longestNight {
			return 0, nil, fmt.Errorf("cannot be kept: the window ends at %s, before it starts at %s",
				clockText(w.end.time), clockText(w.start.time))
		}
		if *end >= 0 {
			return 0, end, nil // it began the evening before
		}
		*end += wholeDay
	case *end < -justMissed:
		*end += wholeDay
		if w.start.isSet {
			start += wholeDay
		}
	}
	return max(start, 0), end, nil
}
