package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// plainFormat is always written, so it asks for nothing more.
const plainFormat = "geojson"

var formats = []string{plainFormat, "gpkg", "sheets", "gpx", "kml"}

var errFormatList = errors.New("must be a list of formats, as in [sheets, gpx]")

func formatList(text string) ([]string, error) {
	entries, _ := list(strings.ToLower(text))
	isUnknown := func(entry string) bool { return !slices.Contains(formats, entry) }
	if len(entries) == 0 || slices.ContainsFunc(entries, isUnknown) {
		return nil, fmt.Errorf("is not %s, or several with commas between", strings.Join(formats, " or "))
	}
	return entries, nil
}

func (s *settings) writes(format string) bool { return slices.Contains(s.formats, format) }

// refuseDriversFormats refuses a flag that asks a design for routes. A config file
// may ask for them, since route reads it too.
func (s *settings) refuseDriversFormats() error {
	if s.flagged["format"] && (s.writes("sheets") || s.writes("gpx")) {
		return errors.New("format cannot be sheets or gpx with design, which makes no routes; give them to route")
	}
	return nil
}
