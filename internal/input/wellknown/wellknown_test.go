package wellknown

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// One and two as doubles.
const (
	oneTwo    = "000000000000F03F0000000000000040"
	oneTwoBig = "3FF00000000000004000000000000000"
	nan       = "000000000000F87F"
)

// cases gives the points, lines, polygons and SRID of each text.
var cases = map[string]string{
	"POINT ZM (1 2 3 NaN)":                      "{[[1 2]] [] []} 0",
	"SRID=3857;pointm(1 2 3)":                   "{[[1 2]] [] []} 3857",
	"POINT(+1 2e0)":                             "{[[1 2]] [] []} 0",
	"POINT( +1  2e0 )":                          "{[[1 2]] [] []} 0",
	"POINT EMPTY":                               "{[] [] []} 0",
	"POLYGON Z EMPTY":                           "{[] [] []} 0",
	"MULTIPOINT (1 2, (3 4), EMPTY)":            "{[[1 2] [3 4]] [] []} 0",
	"LINESTRING (1 2)":                          "{[] [[[1 2]]] []} 0",
	"MULTILINESTRING ((1 2,3 4 9),EMPTY,(5 6))": "{[] [[[1 2] [3 4]] [[5 6]]] []} 0",
	"POLYGON((0 0,4 0,4 4),EMPTY)":              "{[] [] [[[[0 0] [4 0] [4 4]]]]} 0",
	"MULTIPOLYGON(EMPTY,(EMPTY),((1 2,1 2)))":   "{[] [] [[[[1 2] [1 2]]]]} 0",
	"GEOMETRYCOLLECTION(POLYGON((1 2),(3 4)))":  "{[] [] [[[[1 2]] [[3 4]]]]} 0",

	"GEOMETRYCOLLECTION Z(LINESTRING(1 2),POINT M EMPTY,POINT Z(3 4 5))": "{[[3 4]] [[[1 2]]] []} 0",

	`\x0101000000` + oneTwo:             "{[[1 2]] [] []} 0",
	"0000000001" + oneTwoBig:            "{[[1 2]] [] []} 0",
	"01B90B0000" + oneTwo + nan + nan:   "{[[1 2]] [] []} 0",
	"01010000A0E6100000" + oneTwo + nan: "{[[1 2]] [] []} 4326",
	"0101000000" + nan + nan:            "{[] [] []} 0",

	"0104000020E610000001000000" + "01E9030000" + oneTwo + nan:      "{[[1 2]] [] []} 4326",
	"010600000001000000" + "00000000030000000100000001" + oneTwoBig: "{[] [] [[[[1 2]]]]} 0",
}

func TestParse(t *testing.T) {
	for text, want := range cases {
		g, srid, err := Parse(text, new(dataset.VertexCount))
		if got := fmt.Sprint(dataset.Split(g), srid); err != nil || got != want || !IsGeometry(text) {
			t.Errorf("%s: got %s, %v, want %s", text, got, err, want)
		}
		for n := range len(text) {
			if _, _, err := Parse(text[:n], new(dataset.VertexCount)); err == nil {
				t.Errorf("%s: no error", text[:n])
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]error{
		strings.Repeat("GEOMETRYCOLLECTION(", 100):           dataset.ErrNesting,
		strings.Repeat("010700000001000000", 100):            dataset.ErrNesting,
		"0102000000FFFFFFFF" + oneTwo:                        errDamaged,
		"0103000000FFFFFFFF" + oneTwo:                        errDamaged,
		"0107000000FFFFFFFF" + oneTwo:                        errDamaged,
		"010700000001000000" + "010800000000000000" + oneTwo: dataset.ErrNeedsGDAL,
		"0101000000" + oneTwo[:16] + nan:                     dataset.ErrNotFinite,
	} {
		if _, _, err := Parse(text, new(dataset.VertexCount)); !errors.Is(err, want) {
			t.Errorf("%.40s: got %v, want %v", text, err, want)
		}
	}
	for _, text := range []string{"Point Road 5", "00000000000000000000000000000000000000000001", "Polygon"} {
		if IsGeometry(text) {
			t.Errorf("%s looks like a geometry", text)
		}
	}
}

func TestVerticesAreCountedAcrossGeometries(t *testing.T) {
	for text, n := range map[string]int{"POINT(1 2)": 1, "POLYGON((0 0,1 0,1 1,0 1,0 0))": 5, "0101000000" + oneTwo: 1} {
		vertices := dataset.VertexCount(dataset.MaxVertices - n)
		if _, _, err := Parse(text, &vertices); err != nil {
			t.Errorf("%s up to the limit: got %v", text, err)
		}
		if _, _, err := Parse(text, &vertices); !errors.Is(err, dataset.ErrVertices) {
			t.Errorf("%s past the limit: got %v, want %v", text, err, dataset.ErrVertices)
		}
	}
}

func checkParts(t *testing.T, g orb.Geometry) {
	parts := dataset.Split(g)
	points := slices.Concat(parts.Lines...)
	points = append(points, parts.Points...)
	for _, polygon := range parts.Polygons {
		points = append(points, slices.Concat(polygon...)...)
	}
	if slices.ContainsFunc(points, func(p orb.Point) bool { return !dataset.Finite(p) }) {
		t.Errorf("%v is not finite", g)
	}
}

func FuzzText(f *testing.F) {
	for text := range cases {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if g, _, err := Parse(text, new(dataset.VertexCount)); err == nil {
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
		if g, _, err := ParseBinary(data, new(dataset.VertexCount)); err == nil {
			checkParts(t, g)
		}
	})
}
