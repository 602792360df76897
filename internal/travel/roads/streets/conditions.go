package streets

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/osm"
)

// Hours is a stretch of the day, which may run past midnight.
type Hours struct {
	// Start is the time since midnight.
	Start, Length time.Duration
}

// truth says when, during a run, a condition holds. The date of a run is not known, so
// one about weekdays, seasons or the weather holds sometimes.
type truth int

const (
	never truth = iota
	sometimes
	always
)

const conditional = ":conditional"

// values returns each value that a key may have during the run, given its conditional rules.
// An empty one stands for none. Of the rules that hold at one time, the last wins.
func (p *profile) values(tags osm.Tags, key string) []string {
	values := []string{tags.Get(key)}
	for _, rule := range splitRules(tags.Get(key + conditional)) {
		value, condition, _ := strings.Cut(rule, "@")
		switch p.holds(strings.ToLower(condition)) {
		case always:
			values = []string{strings.TrimSpace(value)}
		case sometimes:
			values = append(values, strings.TrimSpace(value))
		}
	}
	return values
}

// firstValues is values for the first of the keys that has one, which may differ with the time.
func (p *profile) firstValues(tags osm.Tags, keys []string) (values []string) {
	if !hasConditions(tags) {
		return []string{tags.First(keys...)}
	}
	for _, key := range keys {
		own := p.values(tags, key)
		if !slices.Contains(own, "") {
			return append(values, own...)
		}
		values = append(values, slices.DeleteFunc(own, func(v string) bool { return v == "" })...)
	}
	return append(values, "")
}

func hasConditions(tags osm.Tags) bool {
	return slices.ContainsFunc(tags, func(t osm.Tag) bool { return strings.HasSuffix(t.Key, conditional) })
}

// splitRules parts "a @ (x; y); b @ z" into its rules. Brackets are often left out, so a
// piece without an @ belongs to the rule before.
func splitRules(text string) (rules []string) {
	for piece := range strings.SplitSeq(text, ";") {
		if strings.Contains(piece, "@") {
			rules = append(rules, piece)
		} else if len(rules) > 0 {
			rules[len(rules)-1] += ";" + piece
		}
	}
	return rules
}

var (
	comparison = regexp.MustCompile(`^(?:max)?(weight|height|width|length)(?:rating)?\s*([<>]=?|=)\s*(.+)$`)
	timeSpan   = regexp.MustCompile(`(\d\d?):(\d\d)\s*[-–]\s*(\d\d?):(\d\d)`)
	year       = regexp.MustCompile(`\b20\d\d\b`)
	everyDay   = regexp.MustCompile(`^(mo-su|24/7)?$`)
	noBrackets = strings.NewReplacer("(", " ", ")", " ")
)

// holds reads a condition in lower case.
func (p *profile) holds(condition string) truth {
	all := always
	for part := range strings.SplitSeq(noBrackets.Replace(condition), " and ") {
		part = strings.TrimSpace(part)
		switch match := comparison.FindStringSubmatch(part); {
		case match != nil:
			all = min(all, p.compare(match[1], match[2], match[3]))
		case accessValues[strings.TrimSpace(strings.Split(part, ";")[0])] == Local:
			all = min(all, truthOf(p.isDelivering))
		case year.MatchString(part):
			return never // works that are over stay on the map for years
		default:
			all = min(all, p.during(part))
		}
	}
	return all
}

func truthOf(holds bool) truth {
	if holds {
		return always
	}
	return never
}

// compare reads a condition such as "weight > 7.5".
func (p *profile) compare(dimension, operator, text string) truth {
	own, units := p.dimension(dimension)
	other, ok := parseSize(text, units)
	switch {
	case !ok:
		return sometimes
	case own < other:
		return truthOf(strings.Contains(operator, "<"))
	case own > other:
		return truthOf(strings.Contains(operator, ">"))
	}
	return truthOf(strings.Contains(operator, "="))
}

const minutesPerDay = 24 * 60

// during compares opening hours, such as "mo-fr 06:00-11:00,18:00-21:00; ph off", with the run.
func (p *profile) during(hours string) truth {
	var minutes [minutesPerDay]truth
	mark := func(from, to int, t truth) {
		for minute := from; minute < to; minute++ {
			minutes[minute%minutesPerDay] = max(minutes[minute%minutesPerDay], t)
		}
	}
	most := always
	for rule := range strings.SplitSeq(hours, ";") {
		rule = strings.TrimSpace(rule)
		if strings.HasSuffix(rule, " off") || strings.HasSuffix(rule, " closed") {
			most = sometimes
			continue
		}
		onDays := sometimes
		if everyDay.MatchString(strings.Trim(timeSpan.ReplaceAllString(rule, ""), ", ")) {
			onDays = always
		}
		for _, span := range timeSpan.FindAllStringSubmatch(rule, -1) {
			from, to := minuteOf(span[1], span[2]), minuteOf(span[3], span[4])
			if to <= from {
				to += minutesPerDay
			}
			mark(from, to, onDays)
		}
		// Days that no times follow are meant whole.
		if rest := timeSpan.Split(rule, -1); strings.Trim(rest[len(rest)-1], ", ") != "" {
			mark(0, minutesPerDay, onDays)
		}
	}
	start := int(p.hours.Start.Minutes())
	least, greatest := always, never
	for minute := range min(max(int(p.hours.Length.Minutes()), 1), minutesPerDay) {
		t := min(minutes[(start+minute)%minutesPerDay], most)
		least = min(least, t)
		greatest = max(greatest, t)
	}
	if least == greatest {
		return least
	}
	return sometimes
}

func minuteOf(hours, minutes string) int {
	h, _ := strconv.Atoi(hours) // both are digits
	m, _ := strconv.Atoi(minutes)
	return 60*h + m
}
