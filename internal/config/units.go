package config

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/geo"
)

// An error here continues a sentence that starts with the value, as in `"90" needs a unit`.

const decimal = `[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`

var (
	plainNumber   = regexp.MustCompile(`^` + decimal + `$`)
	commaInNumber = regexp.MustCompile(`\d,\d`)
	// ErrComma refuses a comma, which may separate thousands or decimals.
	ErrComma    = errors.New("has a comma; write a decimal point, and no mark between thousands")
	errTooLarge = errors.New("is too large")
)

// IsNumber reports whether text is written as a number, however large.
func IsNumber(text string) bool { return plainNumber.MatchString(text) }

// maxNumber keeps sums and products of settings finite.
const maxNumber = 1e15

// Number is stricter than strconv, which also takes NaN, Inf and 0x10.
func Number(text string) (float64, error) {
	if commaInNumber.MatchString(text) {
		return 0, ErrComma
	}
	if !plainNumber.MatchString(text) {
		return 0, errors.New("is not a number")
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.Abs(value) > maxNumber {
		return 0, errTooLarge
	}
	return value, nil
}

// unit is a size in seconds, metres or metres a second, and its spellings.
type unit struct {
	size  float64
	names string
}

var (
	timeUnits = []unit{{1, "s sec secs second seconds"}, {60, "m min mins minute minutes"}, {3600, "h hr hrs hour hours"}}

	lengthUnits = []unit{
		{1, "m metre metres meter meters"}, {1000, "km kilometre kilometres kilometer kilometers"},
		{0.3048, "ft foot feet"}, {1609.344, "mi mile miles"},
	}
	speedUnits = []unit{{float64(geo.KmPerHour), "km/h kmh kph km/hr"}, {1609.344 / 3600, "mph mi/h"}, {1, "m/s"}}

	numberAndUnit = regexp.MustCompile(`^(` + decimal + `)[\s\pZ]*([a-z/]*)[\s\pZ]*`)
)

// quantity adds up terms, each a number and one of the units, as in 1h30m.
func quantity(text string, units []unit, examples string) (sum float64, err error) {
	if commaInNumber.MatchString(text) {
		return 0, ErrComma
	}
	for rest := strings.ToLower(text); rest != ""; {
		term := numberAndUnit.FindStringSubmatch(rest)
		if term == nil || term[2] == "" && len(term[0]) < len(rest) {
			return 0, fmt.Errorf("is not a number and a unit, such as %s", examples)
		}
		if term[2] == "" {
			return 0, fmt.Errorf("needs a unit, as in %s", examples)
		}
		i := slices.IndexFunc(units, func(u unit) bool { return slices.Contains(strings.Fields(u.names), term[2]) })
		if i < 0 {
			return 0, fmt.Errorf("has the unknown unit %s; write it like %s", term[2], examples)
		}
		value, err := Number(term[1])
		if err == nil && value < 0 {
			err = errors.New("must be at least 0")
		}
		if err != nil {
			return 0, err
		}
		sum += value * units[i].size
		rest = rest[len(term[0]):]
	}
	return sum, nil
}

// maxDuration is far beyond any delivery and far below the overflow of time.Duration.
const maxDuration = 365 * 24 * time.Hour

// Duration reads 90m or 1h30m.
func Duration(text string) (time.Duration, error) {
	seconds, err := quantity(text, timeUnits, "45s, 90m or 1h30m")
	if seconds > maxDuration.Seconds() {
		return 0, errTooLarge
	}
	return time.Duration(math.Round(seconds * float64(time.Second))), err
}

// Length reads 250m or 1mi.
func Length(text string) (geo.Metres, error) {
	metres, err := quantity(text, lengthUnits, "250m, 2km or 1mi")
	return geo.Metres(metres), err
}

// Speed reads 30km/h or 20mph.
func Speed(text string) (geo.Speed, error) {
	metresPerSecond, err := quantity(text, speedUnits, "30km/h or 20mph")
	return geo.Speed(metresPerSecond), err
}

// Tonnes reads a weight, such as 3.5t or 2800kg.
func Tonnes(text string) (float64, error) {
	const perTonne = 1000 // whole kilograms add up exactly
	kg, err := quantity(text, []unit{{perTonne, "t tonne tonnes"}, {1, "kg"}, {0.45359237, "lb lbs"}}, "3.5t or 2800kg")
	return kg / perTonne, err
}
