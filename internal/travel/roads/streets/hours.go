package streets

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Hours is a stretch of the day, which may run past midnight.
type Hours struct {
	// Start is the time since midnight.
	Start, Length time.Duration
}

const minutesPerDay = 24 * 60

// hoursRule is one rule of opening hours, such as "mo-fr 06:00-11:00,18:00-21:00" or "ph off".
type hoursRule struct {
	// on says whether it is for each weekday, from Monday. One for a month or a holiday is sometimes.
	on [7]truth
	// spans are minutes since midnight, and may run into the next day.
	spans [][2]int
	isOff bool
	// overrides says whether it takes the place of earlier rules on its days.
	overrides truth
}

const (
	weekdayNames = "mo tu we th fr sa su"
	weekday      = `(mo|tu|we|th|fr|sa|su)`
)

var (
	timeSpan    = regexp.MustCompile(`(\d\d?):(\d\d)\s*[-–]\s*(\d\d?):(\d\d)`)
	weekdaySpan = regexp.MustCompile(`\b` + weekday + `\b(?:\s*[-–]\s*` + weekday + `\b)?`)
	holidays    = regexp.MustCompile(`\b[ps]h\b`)
	modifier    = regexp.MustCompile(`\b(?:off|closed)$`)
	// additionalRule matches the comma between one rule's times and the next one's days.
	additionalRule = regexp.MustCompile(`(:\d\d|off)\s*,\s*([a-z])`)
)

// parseOpeningHours reads the rules that semicolons part. One that follows a comma adds to those before.
func parseOpeningHours(texts []string) (rules []hoursRule) {
	for _, text := range texts {
		for i, part := range strings.Split(additionalRule.ReplaceAllString(text, "$1;$2"), ";") {
			rule := parseHoursRule(strings.TrimSpace(part))
			if i > 0 {
				rule.overrides = never
			}
			rules = append(rules, rule)
		}
	}
	return rules
}

func parseHoursRule(text string) hoursRule {
	rule := hoursRule{isOff: modifier.MatchString(text), overrides: always}
	for _, span := range timeSpan.FindAllStringSubmatch(text, -1) {
		from, to := minuteOf(span[1], span[2]), minuteOf(span[3], span[4])
		if to <= from {
			to += minutesPerDay
		}
		rule.spans = append(rule.spans, [2]int{from, to})
	}
	if rule.spans == nil {
		rule.spans = [][2]int{{0, minutesPerDay}}
	}
	days := strings.Trim(modifier.ReplaceAllString(timeSpan.ReplaceAllString(text, ""), ""), ", ")
	if days == "" {
		rule.overrides = sometimes // mappers often write a semicolon for the comma between two times
	}
	others := weekdaySpan.ReplaceAllString(strings.TrimPrefix(days, "24/7"), "")
	// Holidays add to the weekdays. A month, a season or the weather narrows them.
	onWeekdays := always
	if strings.Trim(holidays.ReplaceAllString(others, ""), ", ") != "" {
		onWeekdays = sometimes
	}
	weekdays := weekdaySpan.FindAllStringSubmatch(days, -1)
	for day := range rule.on {
		if holidays.MatchString(others) {
			rule.on[day] = sometimes
		} else if weekdays == nil {
			rule.on[day] = onWeekdays
		}
	}
	for _, span := range weekdays {
		first, last := strings.Index(weekdayNames, span[1])/len("mo "), strings.Index(weekdayNames, span[2])/len("mo ")
		if span[2] == "" {
			last = first
		}
		for ahead := range (last-first+7)%7 + 1 {
			rule.on[(first+ahead)%7] = onWeekdays
		}
	}
	return rule
}

func minuteOf(hours, minutes string) int {
	h, _ := strconv.Atoi(hours) // both are digits
	m, _ := strconv.Atoi(minutes)
	return 60*h + m
}

// during says whether opening hours hold in a run on any day of the week.
func (h Hours) during(rules []hoursRule) truth {
	start := int(h.Start.Minutes())
	least, greatest := always, never
	for day := range 7 {
		for minute := range min(max(int(h.Length.Minutes()), 1), minutesPerDay) {
			minute = (start + minute) % minutesPerDay
			t := max(holdsAt(rules, day, minute), holdsAt(rules, (day+6)%7, minute+minutesPerDay))
			least, greatest = min(least, t), max(greatest, t)
			if least != greatest {
				return sometimes
			}
		}
	}
	return least
}

// holdsAt applies a weekday's rules, in their order, to a minute since its midnight.
func holdsAt(rules []hoursRule, day, minute int) truth {
	holds := never
	if len(rules) > 0 && rules[0].isOff && minute < minutesPerDay {
		holds = always // "su off" alone leaves the other days
	}
	set := func(to, when truth) {
		if when == always {
			holds = to
		} else if when == sometimes && holds != to {
			holds = sometimes
		}
	}
	for _, rule := range rules {
		isWithin := false
		for _, span := range rule.spans {
			isWithin = isWithin || span[0] <= minute && minute < span[1]
		}
		if isWithin {
			set(truthOf(!rule.isOff), rule.on[day])
		} else if !rule.isOff {
			set(never, min(rule.on[day], rule.overrides))
		}
	}
	return holds
}
