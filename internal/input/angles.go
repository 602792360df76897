package input

import (
	"errors"
	"regexp"
	"strings"

	"github.com/paulmach/orb"
)

// direction is the axis that a hemisphere letter puts a coordinate on.
type direction byte

const (
	unlettered direction = iota
	eastWest
	northSouth
)

var errNotCoordinate = errors.New("is not a coordinate")

// sexagesimal matches 52°31'12.5"N, N 52 31.2 and 52:31:12. Its groups are a
// letter, a sign, degrees, minutes, seconds and a letter.
var sexagesimal = regexp.MustCompile(`^([NSEWO]?) *([-+]?)(\d+(?:[.,]\d+)?)` +
	`(?: *(?:°|:|DEG|D| ) *(?:(\d+(?:[.,]\d+)?)(?: *[': ] *(?:(\d+(?:[.,]\d+)?) *(?:"|'')?)?)?)?)? *([NSEWO]?)$`)

// parseCoordinate reads a number, or degrees, minutes and seconds.
func parseCoordinate(s string, decimal byte) (float64, direction, error) {
	v, _, err := parseNumber(s, decimal)
	if !errors.Is(err, errNotNumber) {
		return v, unlettered, err
	}
	m := sexagesimal.FindStringSubmatch(strings.ToUpper(toASCII(s)))
	if m == nil {
		return 0, 0, errNotCoordinate
	}
	partsPerDegree, whole := 1.0, true // only the last part may have a fraction
	for i, part := range m[3:6] {
		if part == "" {
			break
		}
		n, mark, ok := parseUngrouped(part)
		if !ok || !whole || i > 0 && n > 60 { // rounding gives 60″ itself
			return 0, 0, errNotCoordinate
		}
		v += n / partsPerDegree
		partsPerDegree *= 60
		whole = mark == 0
	}
	letter := m[1] + m[6]
	switch {
	case letter == "O":
		return 0, 0, errors.New("has an O, which is east in German and west in French; write E or W")
	case len(letter) > 1, m[2] == "-" && (letter == "N" || letter == "E"):
		return 0, 0, errNotCoordinate
	case m[2] == "-" || letter == "S" || letter == "W":
		v = -v
	}
	return v, map[string]direction{"E": eastWest, "W": eastWest, "N": northSouth, "S": northSouth}[letter], nil
}

// parsePair reads two coordinates from one cell. Degrees have the latitude first,
// unless lonFirst or their letters say otherwise. Lengths have the easting first.
func parsePair(s string, lonFirst bool) (orb.Point, bool) {
	const longest = 100
	if len(s) > longest {
		return orb.Point{}, false
	}
	s = strings.TrimSpace(strings.Trim(s, "()[]"))
	// A comma may also be a decimal mark, and a space may part degrees from minutes.
	separators := []string{";", "|", "/", ", ", ",", " "}
	if strings.Count(s, " ") == 1 {
		separators = []string{";", "|", "/", ", ", " ", ","}
	}
	for _, separator := range separators {
		var readings []orb.Point
		for at := range len(s) {
			if rest, ok := strings.CutPrefix(s[at:], separator); ok {
				if p, ok := joinPair(strings.TrimSpace(s[:at]), strings.TrimSpace(rest), lonFirst); ok {
					readings = append(readings, p)
				}
			}
		}
		if len(readings) > 0 {
			return readings[0], len(readings) == 1
		}
	}
	return orb.Point{}, false
}

// joinPair reports whether two texts are the coordinates of one point.
func joinPair(first, second string, lonFirst bool) (orb.Point, bool) {
	a, dirA, errA := parseCoordinate(first, cellMark(first))
	b, dirB, errB := parseCoordinate(second, cellMark(second))
	p := orb.Point{a, b}
	if dirA == northSouth || dirA == unlettered && !lonFirst && couldBeDegrees(p) {
		p = orb.Point{b, a}
	}
	// Both have a letter, on different axes, or neither has.
	lettersFit := dirA+dirB == eastWest+northSouth || dirA+dirB == unlettered
	return p, errA == nil && errB == nil && lettersFit
}

// cellMark takes a cell's mark for a decimal one, as it must be in degrees.
func cellMark(cell string) byte {
	if strings.IndexByte(cell, ',') >= 0 {
		return ','
	}
	return '.'
}
