package input

import (
	"errors"
	"regexp"
	"strings"
	"time"
)

// timeUnit returns the unit that a word names, or 0.
func timeUnit(word string) time.Duration {
	const (
		seconds vocabulary = " s sec secs second seconds sek sekunden secondes segundos secondi seconden "
		minutes vocabulary = " m min mins minute minutes minuten minutos minuti "
		hours   vocabulary = " h hr hrs hour hours std stunden heures horas ore uur "
	)
	switch {
	case seconds.has(word):
		return time.Second
	case minutes.has(word):
		return time.Minute
	case hours.has(word):
		return time.Hour
	}
	return 0
}

// timeUnit returns the unit in "stop_time [min]" or stop_time_min, or 0.
func (h heading) timeUnit() time.Duration {
	if unit := timeUnit(strings.TrimPrefix(h.unit, "in ")); unit != 0 || len(h.words) < 2 {
		return unit
	}
	return timeUnit(h.words[len(h.words)-1])
}

// namesStopTime matches one of the names, with or without a unit after it.
func namesStopTime(names vocabulary) matcher {
	return func(h heading) bool {
		hasUnit := h.timeUnit() != 0
		if n := len(h.words); n > 1 && timeUnit(h.words[n-1]) != 0 {
			h.words = h.words[:n-1]
		}
		name := strings.TrimSuffix(h.whole(), "in")
		isCutShort := name == "stoptimem" && names.has("stoptime") // in a Shapefile
		isBare := hasUnit && names.has(name+"duration")            // service_minutes
		return names.has(name) || isCutShort || isBare
	}
}

var (
	errNotDuration = errors.New("is not a duration such as 90s, 3m or 00:03:00")
	errNoUnit      = errors.New("has no unit; write 3m or 180s, name the column stop_time_min, or set stop_time_unit")
	errShortClock  = errors.New("could be hours and minutes or minutes and seconds; write all three, as in 00:03:00")

	clockTime     = regexp.MustCompile(`^(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$`)
	amountAndUnit = regexp.MustCompile(`^(\d[\d.,]*|\.\d+) *([a-z]+)\.? *`)
)

// longestStop keeps sums of stop times far from overflowing.
const longestStop = 7 * 24 * time.Hour

// parseStopTime reads 90s, 1 min 30 s or 00:01:30, or a bare number in the unit
// given, which may be 0 for none.
func parseStopTime(s string, unit time.Duration, decimal byte) (time.Duration, error) {
	total, _, err := parseNumber(s, decimal)
	switch {
	case errors.Is(err, errNotNumber):
		total, err = parseWithUnits(strings.ToLower(toASCII(s)), decimal)
	case err == nil && unit == 0 && total != 0:
		err = errNoUnit
	default:
		total *= float64(unit)
	}
	switch {
	case err != nil:
		return 0, err
	case total < 0:
		return 0, errors.New("is negative")
	case total > float64(longestStop):
		return 0, errors.New("is longer than a week")
	}
	return time.Duration(total).Round(time.Millisecond), nil
}

// parseWithUnits reads a clock time or amounts with their units, and returns nanoseconds.
func parseWithUnits(s string, decimal byte) (total float64, err error) {
	if m := clockTime.FindStringSubmatch(s); m != nil {
		if m[3] == "" {
			return 0, errShortClock
		}
		decimal = cellMark(s)
		s = m[1] + "h" + m[2] + "m" + m[3] + "s"
	}
	for s != "" {
		m := amountAndUnit.FindStringSubmatch(s)
		if m == nil || timeUnit(m[2]) == 0 {
			return 0, errNotDuration
		}
		amount, _, err := parseNumber(m[1], decimal)
		if err != nil {
			return 0, err
		}
		total += amount * float64(timeUnit(m[2]))
		s = s[len(m[0]):]
	}
	return total, nil
}
