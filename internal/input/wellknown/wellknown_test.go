package wellknown

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// One and two as doubles.
const (
	oneTwo    = "000000000000F03F0000000000000040"
	oneTwoBig = "3FF00000000000004000000000000000"
	nan       = "000000000000F87F"
)

var cases = map[string]string{ // points, lines, polygons and SRID
	"POINT ZM (1 2 3 NaN)":                                          "{[{1 2}] [] []} 0",
	"SRID=3857;pointm(1 2 3)":                                       "{[{1 2}] [] []} 3857",
	"POINT EMPTY":                                                   "{[] [] []} 0",
	"MULTIPOINT (1 2, (3 4), EMPTY)":                                "{[{1 2} {3 4}] [] []} 0",
	"MULTILINESTRING ((1 2,3 4),(5 6,7 8))":                         "{[] [[{1 2} {3 4}] [{5 6} {7 8}]] []} 0",
	"GEOMETRYCOLLECTION(POLYGON((1 2),(3 4)))":                      "{[] [] [[[{1 2}] [{3 4}]]]} 0",
	`\x0101000000` + oneTwo:                                         "{[{1 2}] [] []} 0",
	"0000000001" + oneTwoBig:                                        "{[{1 2}] [] []} 0",
	"01B90B0000" + oneTwo + nan + nan:                               "{[{1 2}] [] []} 0",
	"01010000A0E6100000" + oneTwo + nan:                             "{[{1 2}] [] []} 4326",
	"0101000000" + nan + nan:                                        "{[] [] []} 0",
	"010600000001000000" + "00000000030000000100000001" + oneTwoBig: "{[] [] [[[{1 2}]]]} 0",
}

func TestParse(t *testing.T) {
	for text, want := range cases {
		g, srid, err := Parse(text, new(dataset.Vertices))
		if got := fmt.Sprint(g, srid); err != nil || got != want || !Looks(text) {
			t.Errorf("%s: got %s, %v, want %s", text, got, err, want)
		}
		for n := range len(text) {
			if _, _, err := Parse(text[:n], new(dataset.Vertices)); err == nil {
				t.Errorf("%s: no error", text[:n])
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]error{
		strings.Repeat("GEOMETRYCOLLECTION(", 100): dataset.ErrNesting,
		strings.Repeat("010700000001000000", 100):  dataset.ErrNesting,
		"0102000000FFFFFFFF" + oneTwo:              errDamaged,
		"0101000000" + oneTwo[:16] + nan:           dataset.ErrNotFinite,
	} {
		if _, _, err := Parse(text, new(dataset.Vertices)); !errors.Is(err, want) {
			t.Errorf("%.40s: got %v, want %v", text, err, want)
		}
	}
	for _, text := range []string{"Point Road 5", "00000000000000000000000000000000000000000001", "Polygon"} {
		if Looks(text) {
			t.Errorf("%s looks like a geometry", text)
		}
	}
}

func checkParts(t *testing.T, g dataset.Geometry) {
	for _, part := range slices.Concat(slices.Concat(g.Polygons...), g.Lines, [][]dataset.Point{append(g.Points, dataset.Point{})}) {
		if len(part) == 0 || slices.ContainsFunc(part, func(p dataset.Point) bool { return !p.Finite() }) {
			t.Errorf("bad part %v", part)
		}
	}
}

func FuzzText(f *testing.F) {
	for text := range cases {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if g, _, err := Parse(text, new(dataset.Vertices)); err == nil {
			checkParts(t, g)
		}
	})
}

func FuzzBinary(f *testing.F) {
	for text := range cases {
		if data, err := hex.DecodeString(text); err == nil {
			f.Add(data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if g, _, err := ParseBinary(data, new(dataset.Vertices)); err == nil {
			checkParts(t, g)
		}
	})
}
