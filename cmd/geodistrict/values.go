package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/config"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/layout"
)

// parser reads a setting's value. Its error continues a sentence that starts with
// the value, as in `"90" needs a unit`.
type parser[T any] func(text string) (T, error)

func into[T any](field *T, parse parser[T]) func(string) error {
	return func(text string) error {
		value, err := parse(text)
		if err == nil {
			*field = value
		}
		return err
	}
}

// orElse lets a word stand for the zero value, so that a flag can unset
// what a file has set.
func orElse[T any](word string, parse parser[T]) parser[T] {
	return func(text string) (zero T, err error) {
		if strings.EqualFold(text, word) {
			return zero, nil
		}
		return parse(text)
	}
}

func orNone[T any](parse parser[T]) parser[T] { return orElse("none", parse) }

func pointer[T any](parse parser[T]) parser[*T] {
	return func(text string) (*T, error) {
		value, err := parse(text)
		return &value, err
	}
}

func positive[T ~int64 | ~float64](parse parser[T]) parser[T] {
	return func(text string) (T, error) {
		value, err := parse(text)
		if err == nil && value <= 0 {
			err = errors.New("must be more than 0")
		}
		return value, err
	}
}

func oneOf[T ~string](choices ...T) parser[T] {
	return func(text string) (T, error) {
		names := make([]string, len(choices))
		for i, choice := range choices {
			names[i] = string(choice)
			if strings.EqualFold(text, names[i]) {
				return choice, nil
			}
		}
		return "", fmt.Errorf("is not %s", strings.Join(names, " or "))
	}
}

func text(text string) (string, error) { return text, nil }

// listSeparator stands between the entries of any list but that of depots.
const listSeparator = ","

// filterSeparator stands between filters, whose values may hold any other sign.
const filterSeparator = "\n"

func list(text string) (entries []string, err error) {
	for entry := range strings.SplitSeq(text, listSeparator) {
		entry = strings.TrimSpace(entry)
		if entry != "" {
			entries = append(entries, entry)
		}
	}
	return entries, nil
}

func boolean(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, errors.New("is not true or false")
}

func atLeast(least float64) parser[float64] {
	return func(text string) (float64, error) {
		value, err := config.Number(text)
		if err == nil && value < least {
			err = fmt.Errorf("must be at least %g", least)
		}
		return value, err
	}
}

func count(text string) (int, error) {
	value, err := atLeast(1)(text)
	if err == nil && value != math.Trunc(value) {
		err = errors.New("is not a whole number")
	}
	return int(min(value, math.MaxInt32)), err
}

// percent returns a share. A bare number could be either, so it is refused.
func percent(text string) (share float64, ok bool) {
	digits, hasSign := strings.CutSuffix(text, "%")
	value, err := config.Number(strings.TrimSpace(digits))
	const decimals = 12 // so that 99.9% is 0.999, and not a hair above
	return layer.Round(value/100, decimals), err == nil && (hasSign || value == 0)
}

func shareOfDays(text string) (float64, error) {
	share, ok := percent(text)
	switch {
	case !ok:
		return 0, errors.New("is not a percentage, such as 95%")
	case share < 0.05 || share > 0.999:
		return 0, errors.New("must be from 5% to 99.9%")
	}
	return share, nil
}

func balance(text string) (float64, error) {
	if strings.EqualFold(text, "off") {
		return math.Inf(1), nil
	}
	share, ok := percent(text)
	if !ok || share < 0 {
		return 0, errors.New("is not off or a percentage from 0%, such as 5%")
	}
	return share, nil
}

// The parsers of values with a unit.
var duration, length, speed = config.Duration, config.Length, config.Speed

// clockTime returns the time since midnight.
func clockTime(text string) (time.Duration, error) {
	for _, form := range []string{"15:04", time.TimeOnly} {
		if t, err := time.Parse(form, text); err == nil {
			return t.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)), nil
		}
	}
	return 0, errors.New("is not a time of day on the 24-hour clock, such as 04:30")
}

func position(text string) (geo.LonLat, error) {
	lonText, latText, _ := strings.Cut(text, ",")
	lon, lonErr := config.Number(strings.TrimSpace(lonText))
	lat, latErr := config.Number(strings.TrimSpace(latText))
	at := geo.LonLat{Lon: lon, Lat: lat}
	switch {
	case lonErr != nil || latErr != nil:
		return at, errors.New("is not a longitude and a latitude with decimal points, such as 4.70,50.88")
	case at.Valid():
		return at, nil
	case geo.LonLat{Lon: lat, Lat: lon}.Valid():
		return at, errors.New("has a latitude beyond 90; longitude and latitude seem to be swapped")
	}
	return at, errors.New("is not in degrees; a depot is a WGS 84 longitude and latitude, whatever crs is")
}

func oneDepot(text string) ([]layout.Depot, error) {
	at, err := position(text)
	return []layout.Depot{{Name: "depot", At: at}}, err
}

// depotSeparator stands between the entries of a list of depots.
const depotSeparator = ";"

func namedDepots(text string) (depots []layout.Depot, err error) {
	for entry := range strings.SplitSeq(strings.TrimSuffix(text, depotSeparator), depotSeparator) {
		equals := strings.LastIndex(entry, "=")
		name := strings.TrimSpace(entry[:max(equals, 0)])
		if name == "" {
			return nil, errors.New("has a depot without a name; write north=4.70,50.92;south=4.72,50.84")
		}
		if slices.ContainsFunc(depots, func(d layout.Depot) bool { return d.Name == name }) {
			return nil, fmt.Errorf("has two depots named %s", name)
		}
		place, most, hasLimit := strings.Cut(entry[equals+1:], ":")
		depot := layout.Depot{Name: name}
		depot.At, err = position(place)
		if err == nil && hasLimit {
			depot.MaxVehicles, err = orNone(count)(strings.TrimSpace(most))
		}
		if err != nil {
			return nil, fmt.Errorf("is wrong at %s, which %w", name, err)
		}
		depots = append(depots, depot)
	}
	return depots, nil
}
