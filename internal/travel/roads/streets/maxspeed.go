package streets

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/osm"
)

// Speeds in km/h.
const (
	mph     = 1.609344
	knot    = 1.852
	walking = 7
	// unlimited stands for a road without a limit.
	unlimited = 2 * fastest
)

// limits are a country's speed limits, in km/h, where no sign gives another.
type limits struct{ urban, rural, trunk, motorway float64 }

// countryLimits has the usual figure where a country's provinces differ.
var countryLimits = map[string]limits{
	"":       {50, 90, 100, 120},
	"AR":     {40, 110, 120, 130},
	"AT":     {50, 100, 100, 130},
	"AU":     {50, 100, 100, 110},
	"BE":     {50, 70, 120, 120},
	"BE-BRU": {30, 70, 120, 120},
	"BE-VLG": {50, 70, 120, 120},
	"BE-WAL": {50, 90, 120, 120},
	"BG":     {50, 90, 120, 140},
	"BR":     {40, 100, 110, 110},
	"BY":     {60, 90, 90, 110},
	"CA":     {50, 80, 90, 100},
	"CH":     {50, 80, 100, 120},
	"CZ":     {50, 90, 110, 130},
	"DE":     {50, 100, 100, unlimited},
	"DK":     {50, 80, 80, 130},
	"EE":     {50, 90, 90, 110},
	"ES":     {30, 90, 90, 120},
	"FI":     {50, 80, 100, 120},
	"FR":     {50, 80, 110, 130},
	"GB":     {30 * mph, 60 * mph, 70 * mph, 70 * mph},
	"GR":     {50, 90, 110, 130},
	"HR":     {50, 90, 110, 130},
	"HU":     {50, 90, 110, 130},
	"IE":     {50, 80, 100, 120},
	"IT":     {50, 90, 110, 130},
	"JP":     {40, 60, 60, 100},
	"LI":     {50, 80, 80, 80},
	"LT":     {50, 90, 110, 130},
	"LU":     {50, 90, 90, 130},
	"LV":     {50, 90, 90, 110},
	"NL":     {50, 80, 100, 100},
	"NO":     {50, 80, 80, 110},
	"NZ":     {50, 100, 100, 100},
	"PH":     {40, 80, 80, 100},
	"PL":     {50, 90, 120, 140},
	"PT":     {50, 90, 100, 120},
	"RO":     {50, 90, 100, 130},
	"RS":     {50, 80, 100, 130},
	"RU":     {60, 90, 90, 110},
	"SE":     {50, 70, 90, 110},
	"SI":     {50, 90, 110, 130},
	"SK":     {50, 90, 90, 130},
	"TR":     {50, 90, 110, 120},
	"UA":     {50, 90, 110, 130},
	"US":     {25 * mph, 55 * mph, 55 * mph, 65 * mph},
	"ZA":     {60, 100, 120, 120},
}

// limitKeys hold a way's limit, forward and backward, the most specific first.
// The last four name the rule behind a limit, and often stand alone.
var limitKeys = [2][]string{
	{"maxspeed:forward", "maxspeed", "maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic"},
	{"maxspeed:backward", "maxspeed", "maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic"},
}

// limit returns the vehicle's speed limit on a way in one direction, in km/h: the lowest of the general
// one and those for its kinds of traffic.
func (p *profile) limit(tags osm.Tags, class string, direction int) float64 {
	lowest, isSigned := p.firstLimit(tags, limitKeys[direction])
	if !isSigned {
		lowest = p.implicitLimit(tags, class)
	}
	if !slices.ContainsFunc(tags, func(t osm.Tag) bool { return strings.HasPrefix(t.Key, "maxspeed:") }) {
		return lowest // most ways, and quickly
	}
	for _, keys := range p.limitKeys {
		kmh, _ := p.firstLimit(tags, keys[direction])
		lowest = min(lowest, kmh)
	}
	return lowest
}

// firstLimit reads the first of the keys that holds a limit. Without one it is infinite.
func (p *profile) firstLimit(tags osm.Tags, keys []string) (kmh float64, ok bool) {
	for _, key := range keys {
		value := tags.Get(key)
		if hasConditions(tags) {
			value = p.values(tags, key)[0] // a limit for a part of the run is passed over
		}
		if kmh, ok := parseLimits(value); ok {
			return kmh, true
		}
	}
	return math.Inf(1), false
}

// implicitLimit is the country's limit where no sign gives one.
func (p *profile) implicitLimit(tags osm.Tags, class string) float64 {
	country := countryLimits[p.country]
	switch {
	case strings.HasPrefix(class, "motorway"):
		return country.motorway
	case strings.HasPrefix(class, "trunk"):
		return country.trunk
	case class == "residential", class == "living_street", class == "service", tags.Get("lit") == "yes":
		return country.urban
	}
	return country.rural
}

// parseLimits returns the lowest of the limits in a list such as "50;30".
func parseLimits(list string) (kmh float64, ok bool) {
	kmh = math.Inf(1)
	for value := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ';' || r == '|' }) {
		if limit := parseLimit(strings.ToLower(strings.TrimSpace(value))); limit >= slowest && limit < kmh {
			kmh = limit
		}
	}
	return kmh, !math.IsInf(kmh, 1)
}

// parseLimit reads "50", "30 mph", "walk", "none", "de:urban" or "de:zone30".
// It returns 0 for anything else, such as "signals".
func parseLimit(value string) float64 {
	code, zone, implicit := strings.Cut(value, ":")
	if !implicit {
		return parseSpeed(value)
	}
	code = strings.Replace(strings.ToUpper(code), "UK", "GB", 1)
	if _, known := countryLimits[code]; !known {
		code, _, _ = strings.Cut(code, "-") // a province has its country's limits
	}
	country := cmp.Or(countryLimits[code], countryLimits[""])
	switch zone {
	case "urban", "nsl_restricted":
		return country.urban
	case "rural", "nsl_single":
		return country.rural
	case "trunk", "expressway", "motorroad", "nsl_dual":
		return country.trunk
	case "motorway":
		return country.motorway
	case "living_street":
		return 20
	case "bicycle_road", "cyclestreet":
		return 30
	}
	zone = strings.TrimLeft(strings.TrimPrefix(zone, "zone"), ":")
	if (code == "GB" || code == "US") && !strings.HasSuffix(zone, "mph") {
		zone += "mph"
	}
	return parseSpeed(zone)
}

func parseSpeed(value string) float64 {
	switch value {
	case "none":
		return unlimited
	case "walk":
		return walking
	}
	unit := strings.TrimLeft(value, "0123456789.")
	number, err := strconv.ParseFloat(strings.TrimSuffix(value, unit), 64)
	if err != nil {
		return 0
	}
	switch strings.TrimSpace(unit) {
	case "", "km/h", "kmh", "kph":
		return number
	case "mph":
		return number * mph
	case "knots":
		return number * knot
	}
	return 0
}

// parseDuration reads a ferry's "mm", "hh:mm", "hh:mm:ss" or "PT1H30M". It
// returns 0 for anything else.
func parseDuration(value string) time.Duration {
	text, iso := strings.CutPrefix(strings.ToLower(value), "pt")
	if !iso {
		switch parts := strings.Split(value, ":"); len(parts) {
		case 1:
			text = parts[0] + "m"
		case 2:
			text = parts[0] + "h" + parts[1] + "m"
		case 3:
			text = parts[0] + "h" + parts[1] + "m" + parts[2] + "s"
		}
	}
	d, err := time.ParseDuration(text)
	if err != nil {
		return 0
	}
	return max(d, 0)
}
