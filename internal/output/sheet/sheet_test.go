package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io/fs"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/output/layer"
)

func points(ids ...string) layer.Layer {
	return layer.Fill(layer.Layer{Name: "points", Geometry: layer.Point}, slices.Values(ids),
		func(id string) orb.Geometry {
			if id == "nowhere" {
				return nil
			}
			return orb.Point{-4.5, 50}
		},
		layer.TextColumn("=name", "", func(id string) string { return id }),
		layer.StyleColumn("colour", "", func(string) int { return 7 }),
		layer.RealColumn("slack", "", 2, func(string) float64 { return -1 }))
}

func TestCSV(t *testing.T) {
	var got bytes.Buffer
	want := "\ufeff\"'=name\",slack,lon,lat\r\na,-1.0,-4.5,50.0\r\nnowhere,-1.0,,\r\n"
	if err := WriteCSV(&got, points("a", "nowhere")); err != nil || got.String() != want {
		t.Errorf("got %q, %v, want %q", &got, err, want)
	}
}

func TestOnlyFormulasAreMarked(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "007": "007", "R01-02": "R01-02", "a=b": "a=b", "Zoë": `"Zoë"`, `a"b,c`: `"a""b,c"`,
		"-3.5": `"-3.5"`, "-": `"-"`, "a;b\r\nc": "\"a;b\r\nc\"", "=1+1": `"'=1+1"`,
		"+49 30": `"'+49 30"`, "-2+3": `"'-2+3"`, "@A1": `"'@A1"`, "＝1": `"'＝1"`,
		" =1": `"' =1"`, "\t=1": "\"'\t=1\"", `"=1`: `"'""=1"`, "x;=1": `"x;'=1"`, "x\r\n=1": "\"x\r\n'=1\"",
	} {
		if got := string(appendText(nil, text)); got != want {
			t.Errorf("%q is written as %q, want %q", text, got, want)
		}
	}
}

func TestWorkbookHoldsTextAsText(t *testing.T) {
	var file bytes.Buffer
	if err := WriteWorkbook(&file, []layer.Layer{points(), points("=1+1", "<a>&\r\n", "\x01_x0041_")}); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil {
		t.Fatal(err)
	}
	type cell struct {
		Place  string `xml:"r,attr"`
		Text   string `xml:"is>t"`
		Number string `xml:"v"`
	}
	var sheet struct {
		Cells []cell `xml:"sheetData>row>c"`
	}
	for _, f := range archive.File { // all must be well formed; the last is the second sheet
		part, err := fs.ReadFile(archive, f.Name)
		sheet.Cells = nil
		if err == nil {
			err = xml.Unmarshal(part, &sheet)
		}
		if err != nil {
			t.Fatalf("%s: %v", f.Name, err)
		}
	}
	for _, want := range []cell{
		{"A1", "=name", ""}, {"A2", "=1+1", ""}, {"B2", "", "-1.0"},
		{"A3", "<a>&\r\n", ""}, {"A4", "_x0001__x005F_x0041_", ""},
	} {
		if !slices.Contains(sheet.Cells, want) {
			t.Errorf("no cell %q in %q", want, sheet.Cells)
		}
	}
	for i, want := range map[int]string{25: "Z", 26: "AA", 701: "ZZ", 702: "AAA"} {
		if got := string(appendColumn(nil, i)); got != want {
			t.Errorf("column %d is %s, want %s", i, got, want)
		}
	}
}
