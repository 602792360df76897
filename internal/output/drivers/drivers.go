// Package drivers writes what a driver takes along: a sheet to print or to read on
// a phone, and a GPX file for a navigator.
//
// The user's text is always escaped, and never decides more of a path than a file's stem.
package drivers

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// Route is one vehicle's day.
type Route struct {
	*layout.Route
	// District is the index of its home in the plan.
	District int
	Depot    layout.Depot
	// Facts sum it up, such as when it leaves.
	Facts []Fact
	// Table has a point for each stop, in order, with the fields that a driver needs.
	// The first is the customer's id.
	Table layer.Layer
	// OnRoads says that the path is the way to drive, and not just the order of the stops.
	OnRoads bool
}

// Fact is a named value.
type Fact struct{ Name, Value string }

// cells words the values of a stop.
func (r Route) cells(stop *layer.Feature) []string {
	cells := make([]string, len(stop.Values))
	for i, v := range stop.Values {
		switch f := r.Table.Fields[i]; {
		case f.Type == layer.Text:
			cells[i] = strings.ToValidUTF8(v.Text, "\ufffd")
		case strings.HasSuffix(f.Name, "_min"):
			cells[i] = words.Number(v.Number, 0)
		default:
			cells[i] = words.Exact(v.Number)
		}
	}
	return cells
}

// maxStem keeps a name within 255 bytes, at four to a letter.
const maxStem = 48

// GPXNames returns a file name for each route. They hold only letters, digits, - and _,
// and differ even on a disk that ignores case.
func GPXNames(routes []Route) []string {
	names := make([]string, len(routes))
	taken := map[string]bool{}
	for i, r := range routes {
		letters := []rune(norm.NFC.String(r.ID))
		letters = letters[:min(len(letters), maxStem)]
		for k, c := range letters {
			if !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '-' {
				letters[k] = '_'
			}
		}
		stem := "route-" + string(letters)
		name := stem
		for n := 2; taken[caseless(name)]; n++ {
			name = stem + "_" + strconv.Itoa(n)
		}
		taken[caseless(name)] = true
		names[i] = name + ".gpx"
	}
	return names
}

// caseless goes by way of capitals, where σ and ς are one.
func caseless(name string) string { return strings.ToLower(strings.ToUpper(name)) }
