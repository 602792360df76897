package layer

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
)

func TestAppendReal(t *testing.T) {
	for _, c := range []struct {
		x        float64
		decimals int
		want     string
	}{
		{12, 2, "12.0"}, {0, 9, "0.0"}, {-1e-12, 9, "0.0"}, {0.999, 2, "1.0"}, {-0.05, 3, "-0.05"}, {1e-9, 9, "0.000000001"},
		{-179.999999999, 9, "-179.999999999"}, {100, 1, "100.0"}, {1e20, 2, "100000000000000000000.00"},
	} {
		if got := string(AppendReal(nil, c.x, c.decimals)); got != c.want {
			t.Errorf("%v to %d decimals is %s, want %s", c.x, c.decimals, got, c.want)
		}
	}
}

func TestCoordinatesOnTheGridAreWrittenExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		x := float64(random.Int64N(360e9)-180e9) / 1e9
		text := string(AppendReal(nil, x, CoordinateDecimals))
		if back, err := strconv.ParseFloat(text, 64); err != nil || back != x || Round(x, CoordinateDecimals) != x {
			t.Fatalf("%v is written as %s", x, text)
		}
	}
}

func TestAppendJSON(t *testing.T) {
	for _, s := range []string{"", "plain", "</script>", `"\`, "\x00\n\x7f", "\u2028é"} {
		var back string
		text := AppendJSON(nil, s)
		if err := json.Unmarshal(text, &back); err != nil || back != s || bytes.ContainsRune(text, '<') {
			t.Errorf("%q is written as %s", s, text)
		}
	}
	if text := AppendJSON(nil, "a\xffb"); string(text) != `"a\ufffdb"` {
		t.Errorf("a stray byte is written as %q", text)
	}
}

func TestWriteGeoJSON(t *testing.T) {
	ring := geo.Ring{{}, {Lon: 1}, {Lat: 1.5}, {}}
	const position = "[[0.0,0.0],[1.0,0.0],[0.0,1.5],[0.0,0.0]]"
	for want, areas := range map[string][]geo.MultiPolygon{
		"": nil,
		"\n" + `{"type":"Feature","properties":{"n":0.0},"geometry":null},` +
			"\n" + `{"type":"Feature","properties":{"n":2.0},"geometry":{"type":"MultiPolygon","coordinates":[[` +
			position + "," + position + "],[" + position + "]]}}": {nil, {{ring, ring}, {ring}}},
	} {
		l := Fill(Layer{Name: "a", Geometry: MultiPolygon}, slices.Values(areas), Area,
			TextColumn("unwanted", "", func(geo.MultiPolygon) string { return "" }).If(false),
			RealColumn("n", "", 3, func(a geo.MultiPolygon) float64 { return float64(len(a)) }))
		var got bytes.Buffer
		want = `{"type":"FeatureCollection","name":"a","features":[` + want + "\n]}\n"
		if err := WriteGeoJSON(&got, l); err != nil || got.String() != want {
			t.Errorf("got %v\n%s\nwant\n%s", err, &got, want)
		}
	}
}

func TestUserColumnsGetFreeNames(t *testing.T) {
	columns := func(names ...string) (list []Column[int]) {
		for _, name := range names {
			list = append(list, TextColumn(name, "", strconv.Itoa))
		}
		return list
	}
	var got []string
	ours := append(columns("cost"), columns("later")[0].If(false))
	user := columns("COST", "cost_2", "Fid", "note", "Note", "", " ", "a\nb", "later")
	for _, c := range WithUserColumns(ours, user)[len(ours):] {
		got = append(got, c.Name)
	}
	want := []string{"COST_3", "cost_2", "Fid_2", "note", "Note_2", "column", "column_2", "a b", "later_2"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLogClassesLeaveNoValueOut(t *testing.T) {
	tops := map[float64]string{0: "over 0.3", 0.02: "over 0.01", 100: "over 30", 101: "over 100", 4500: "over 3000"}
	for largest, top := range tops {
		classes := LogClasses(largest, 1)
		last := classes[len(classes)-1]
		if classes[0].From != 0 || last.To < largest || math.IsInf(last.To, 0) || last.Label != top {
			t.Errorf("up to %v the classes are %v", largest, classes)
		}
		for i, c := range classes[1:] {
			if c.From != classes[i].To || c.To <= c.From {
				t.Errorf("up to %v, %v follows %v", largest, c, classes[i])
			}
		}
	}
}
