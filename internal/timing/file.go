package timing

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/geodistrict/geodistrict/geo"
)

// FileName is the name under which learn writes a timing.
const FileName = "timing.json"

// FormatVersion rises with any change to the file that an older program would misread.
const FormatVersion = 1

// Write writes JSON with each entry of a list on a line of its own, for a person to read and edit.
func Write(w io.Writer, t *Timing) error {
	text, err := json.MarshalIndent(t, "", "  ")
	if err != nil {
		return err
	}
	var out []byte
	isEntry := false
	for line := range bytes.Lines(text) {
		content := bytes.TrimSpace(line)
		switch {
		case string(content) == "{" && len(out) > 0:
			isEntry = true
			out = append(out, bytes.TrimSuffix(line, []byte("\n"))...)
		case !isEntry:
			out = append(out, line...)
		case content[0] == '}':
			isEntry = false
			out = fmt.Appendf(out, " %s\n", content)
		default:
			out = fmt.Appendf(out, " %s", content)
		}
	}
	_, err = w.Write(append(out, '\n'))
	return err
}

// Read reads a timing that may have been edited. An error says what is wrong with it, and where.
func Read(r io.Reader) (*Timing, error) {
	// An editor on Windows may add a byte-order mark, or save UTF-16.
	text, err := io.ReadAll(transform.NewReader(r, unicode.BOMOverride(unicode.UTF8.NewDecoder())))
	if err != nil {
		return nil, err
	}
	t := &Timing{}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(t) // it goes on past an unknown field, so the version is known
	_, isSyntax := errors.AsType[*json.SyntaxError](err)
	_, isMistyped := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("it is empty or cut short; copy it again, or run learn again")
	case t.FormatVersion > FormatVersion:
		return nil, fmt.Errorf("it has format_version %d, and this program reads up to %d; "+
			"use a newer geodistrict, or run learn again", t.FormatVersion, FormatVersion)
	case !isSyntax && !isMistyped && (t.FormatVersion < 1 || t.Spread.Quantiles == nil && t.StopMin == 0):
		return nil, errors.New("it is not a " + FileName + " from learn, which has format_version, stop_min and spread")
	case err != nil:
		return nil, damaged(text, err)
	case len(bytes.TrimSpace(text[decoder.InputOffset():])) > 0:
		return nil, fmt.Errorf("it is damaged: more follows its end, on line %d", lineAt(text, decoder.InputOffset()))
	}
	if err := t.validate(); err != nil {
		return nil, err
	}
	t.Index()
	return t, nil
}

func damaged(text []byte, err error) error {
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("it is damaged on line %d: %w", lineAt(text, e.Offset), e)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("it is damaged on line %d: %s takes no %s", lineAt(text, e.Offset), cmp.Or(e.Field, "it"), e.Value)
	}
	return fmt.Errorf("it is damaged: %s", strings.TrimPrefix(err.Error(), "json: "))
}

func lineAt(text []byte, offset int64) int { return 1 + bytes.Count(text[:offset], []byte("\n")) }

// These are far beyond any real figure, and keep every time within a [time.Duration].
const mostMinutes, mostFactor = 1440, 100

func isWithin(x, least, most float64) bool { return x >= least && x <= most }

func (e Effect) isSound() bool { return e.Factor > 0 && e.Factor <= mostFactor }

func (t *Timing) validate() error {
	isOnRoads := t.RoadFactor != 0
	for _, rule := range []struct {
		holds bool
		says  string
	}{
		{!isOnRoads || t.SpeedKmh == 0 && t.Detour == 0, "it may have road_factor, or speed_kmh and detour, but not both"},
		{!isOnRoads || isWithin(t.RoadFactor, 0.01, mostFactor), "road_factor must be from 0.01 to 100"},
		{isOnRoads || isWithin(t.SpeedKmh, 0.01, 1000), "speed_kmh must be from 0.01 to 1000"},
		{isOnRoads || isWithin(t.Detour, 1, mostFactor), "detour must be from 1 to 100"},
		{t.StopMin > 0 && t.StopMin <= mostMinutes, "stop_min must be above 0, and at most a day"},
		{isWithin(t.MinPerDemand, 0, mostMinutes), "min_per_demand must be from 0 to a day"},
		{t.ExtraStopMin == nil || isWithin(*t.ExtraStopMin, 0, mostMinutes), "extra_stop_min must be from 0 to a day"},
		{t.LearnedFrom.MeanDemand >= 0, "mean_demand must not be negative"},
		{isWithin(t.Spread.WholeRoute, 0, mostFactor), "whole_route must be from 0 to 100"},
		{isWithin(t.Spread.OneHour, 0, mostFactor), "one_hour must be from 0 to 100"},
		{t.Spread.hasRisingQuantiles(),
			"spread needs two quantiles or more, whose shares lie between 0 and 1 and rise with their deviations"},
	} {
		if !rule.holds {
			return errors.New(rule.says)
		}
	}
	return t.validateLists()
}

func (s *Spread) hasRisingQuantiles() bool {
	last := Quantile{0, -mostFactor}
	for _, q := range s.Quantiles {
		if q.Share <= last.Share || q.Share >= 1 || !isWithin(q.Deviations, last.Deviations, mostFactor) {
			return false
		}
		last = q
	}
	return len(s.Quantiles) >= 2
}

func (t *Timing) validateLists() error {
	const needs = "entry %d of %s needs %s, and a factor above 0 and at most 100"
	isListed := map[string]bool{"": true}
	for i, k := range t.Kinds {
		if isListed[Folded(k.Name)] || !k.isSound() {
			return fmt.Errorf(needs, i+1, "kinds", "a kind of its own")
		}
		isListed[Folded(k.Name)] = true
	}
	for i, n := range t.Neighbourhoods {
		hasSize := slices.Contains(NeighbourhoodSizes[:], n.Size)
		if !hasSize || !(geo.LonLat{Lon: n.Lon, Lat: n.Lat}).Valid() || !n.isSound() {
			return fmt.Errorf(needs, i+1, "neighbourhoods", fmt.Sprint("lon, lat, a size_m among ", NeighbourhoodSizes))
		}
	}
	for i, a := range t.Addresses {
		if at := a.at(); at == (geo.LonLat{}) || !at.Valid() || !a.isSound() {
			return fmt.Errorf(needs, i+1, "addresses", "lon, lat")
		}
	}
	return nil
}
