package streets

import (
	"regexp"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/osm"
)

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
	comparison = regexp.MustCompile(`^(?:max)?([a-z_:]+?)(?:rating)?\s*([<>]=?|=)\s*(.+)$`)
	year       = regexp.MustCompile(`\b20\d\d\b`)
	// occasion matches a condition on the clock, the calendar or the weather, or a comment that may be one.
	occasion = regexp.MustCompile(`\d:\d|\d ?- ?\d|24/7|"|day|hour|when|night|season|school|market|event|flood|tide|` +
		`\b(?:mo|tu|we|th|fr|sa|su|mon|tue|wed|thu|fri|sat|sun|ph|sh|week|easter|sunrise|sunset|dawn|dusk|dark|` +
		`spring|summer|autumn|winter|wet|dry|rain|snow|ice|fog|frost|wind|storm|may|` +
		`(?:jan|feb|mar|apr|jun|jul|aug|sep|oct|nov|dec)[a-z]*)(?:\b|\d)`)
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
		case year.MatchString(part):
			return never // works that are over stay on the map for years
		default:
			all = min(all, p.holdsAny(part))
		}
	}
	return all
}

// holdsAny reads a list of users, loads and kinds of vehicle, or opening hours. The vehicle carries
// plain goods and has no trailer, so whatever else a list names, such as hazmat, is another's.
func (p *profile) holdsAny(list string) truth {
	for word := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ';' || r == ',' }) {
		word = strings.TrimSpace(word)
		if slices.Contains(p.ownModes, word) || p.isDelivering && accessValues[word] == Local {
			return always
		}
	}
	if !occasion.MatchString(list) {
		return never
	}
	hours := slices.DeleteFunc(strings.Split(list, ";"), func(rule string) bool { return !occasion.MatchString(rule) })
	return p.hours.during(parseOpeningHours(hours))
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
	case units == nil: // such as fuel=electric or stay>2 hours
		return never
	case !ok:
		return sometimes
	case own < other:
		return truthOf(strings.Contains(operator, "<"))
	case own > other:
		return truthOf(strings.Contains(operator, ">"))
	}
	return truthOf(strings.Contains(operator, "="))
}
