package input

import (
	"errors"
	"regexp"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// direction is the axis that a hemisphere letter puts a coordinate on.
type direction byte

const (
	unlettered direction = iota
	eastWest
	northSouth
)

var errNotCoordinate = errors.New("is not a coordinate; correct it, or empty the cell to leave the row unserved")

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
	m := sexagesimal.FindStringSubmatch(strings.ToUpper(plain(s)))
	if m == nil {
		return 0, 0, errNotCoordinate
	}
	unit, whole := 1.0, true
	for i, part := range m[3:6] {
		if part == "" {
			break
		}
		n, mark, ok := parseUngrouped(part)
		if !ok || !whole || i > 0 && n > 60 { // rounding gives 60″ itself
			return 0, 0, errNotCoordinate
		}
		v, unit, whole = v+n/unit, unit*60, mark == 0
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
func parsePair(s string, lonFirst bool) (dataset.Point, bool) {
	const longest = 100
	if len(s) > longest {
		return dataset.Point{}, false
	}
	s = strings.TrimSpace(strings.Trim(s, "()[]"))
	// A comma may also be a decimal mark, and a space may part degrees from minutes.
	separators := []string{";", "|", "/", ", ", ",", " "}
	if strings.Count(s, " ") == 1 {
		separators = []string{";", "|", "/", ", ", " ", ","}
	}
	for _, separator := range separators {
		var readings []dataset.Point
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
	return dataset.Point{}, false
}

func joinPair(first, second string, lonFirst bool) (dataset.Point, bool) {
	a, dirA, errA := parseCoordinate(first, ownMark(first))
	b, dirB, errB := parseCoordinate(second, ownMark(second))
	p := dataset.Point{X: a, Y: b}
	if dirA == northSouth || dirA == unlettered && !lonFirst && couldBeDegrees(p) {
		p = dataset.Point{X: b, Y: a}
	}
	// Both have a letter, on different axes, or neither has.
	lettersFit := dirA+dirB == eastWest+northSouth || dirA+dirB == unlettered
	return p, errA == nil && errB == nil && lettersFit
}

// ownMark takes a cell's mark for a decimal one, as it must be in degrees.
func ownMark(cell string) byte {
	if strings.IndexByte(cell, ',') >= 0 {
		return ','
	}
	return '.'
}
