package table

import (
	"encoding/csv"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

func firstRow(rows [][]string) (Header, bool) { return Header{}, len(rows) > 0 }

func readText(text string, delimiter byte) (*dataset.Layer, error) {
	return dataset.Build(func(b *dataset.Builder) error {
		return ReadText(b, strings.NewReader(text), delimiter, firstRow)
	})
}

// FuzzText checks that whatever encoding/csv writes is read back, and that no
// text gives ragged columns.
func FuzzText(f *testing.F) {
	f.Add("a;b\r\n\"1\"\"\n\";2\r", "x, \"y\"")
	f.Add("sep=|\na|b\n1", "\n.\r")
	f.Fuzz(func(t *testing.T, text, cell string) {
		if l, err := readText(text, 0); err == nil {
			checkShape(t, l)
		}
		cell = strings.TrimSpace(cell)
		if strings.Contains(cell, "\x00") || cell != unwrapDigits(cell) {
			return
		}
		var file strings.Builder
		if err := csv.NewWriter(&file).WriteAll([][]string{{"a", "b"}, {cell, "1"}, {"2", cell}}); err != nil {
			t.Fatal(err)
		}
		l, err := readText(file.String(), ',')
		want := []dataset.Column{{Name: "a", Values: []string{cell, "2"}}, {Name: "b", Values: []string{"1", cell}}}
		if err != nil || !reflect.DeepEqual(l.Columns, want) {
			t.Errorf("%q: got %+v, %v", file.String(), l, err)
		}
	})
}

func checkShape(t *testing.T, l *dataset.Layer) {
	isRagged := func(c dataset.Column) bool { return len(c.Values) != l.Rows }
	if len(l.Numbers) != l.Rows || slices.ContainsFunc(l.Columns, isRagged) {
		t.Errorf("ragged: %+v", l)
	}
}

func FuzzWorkbook(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" t="s"><v>0</v></c><c t="inlineStr"><is><r><t>_x000A_</t></r></is></c></row>`+
		`<row><c s="1"><v>45292.5</v></c><c><f/></c></row>`,
		`<si><t>a</t></si>`, `[$-409]d/m/yy h:mm;@`)
	f.Fuzz(func(t *testing.T, rows, texts, code string) {
		files := fstest.MapFS{}
		for name, content := range map[string]string{
			"xl/workbook.xml": `<w><sheets><sheet name="a" id="s"/><sheet name="b" id="s"/></sheets></w>`,
			"xl/_rels/workbook.xml.rels": `<r><r Id="s" Target="s"/><r Type="styles" Target="f"/>` +
				`<r Type="sharedStrings" Target="t"/></r>`,
			"xl/s": "<w><sheetData>" + rows + "</sheetData></w>",
			"xl/t": "<sst>" + texts + "</sst>",
			"xl/f": `<s><numFmts><f numFmtId="164" formatCode="` + code + `"/></numFmts>` +
				`<cellXfs><xf/><xf numFmtId="164"/></cellXfs></s>`,
		} {
			files[name] = &fstest.MapFile{Data: []byte(content)}
		}
		sheets, _ := Sheets(files, firstRow)
		for _, sheet := range sheets {
			if l, err := dataset.Build(sheet.Read); err == nil {
				checkShape(t, l)
			}
		}
	})
}

func TestCellFormats(t *testing.T) {
	for _, c := range []struct{ code, stored, want string }{
		{"General", "0.30000000000000004", "0.3"},
		{"General", "1.2345678901E+12", "1234567890100"},
		{"0.00", "52.123456", "52.123456"},
		{`#,##0.0 "days"`, "1200", "1200"},
		{`0\ \m`, "3", "3"},
		{"[Red]0.0;[Blue]-0.0", "3", "3"},
		{"00000", "1067", "01067"},
		{`"K"0000`, "7", "K0007"},
		{`\K\-General`, "7.0", "K-7"},
		{`K0000`, "123456", "K123456"},
		{`"2026-"000"A"`, "7", "2026-007A"},
		{"00000-000", "1310100", "01310-100"},
		{`000\.000\.000\-00`, "1.23456789E9", "012.345.678-90"},
		{`[<=99999]00000;00000\-0000`, "501", "00501"},
		{`[<=99999]00000;00000\-0000`, "5011234", "00501-1234"},
		{"###-####", "5551234", "555-1234"},
		{"0000", "1.5", "1.5"},
		{"0E+00", "1200", "1200"},
		{"0%", "1", "1"},
		{"yyyy-mm-dd 00:00", "45292", "2024-01-01"},
		{"mm:ss.0", "0.125", "03:00:00"},
		{"dd/mm/yyyy", "45292", "2024-01-01"},
		{"yyyy-mm-dd hh:mm", "45292.5", "2024-01-01 12:00:00"},
		{"[h]:mm", "1.5", "36:00:00"},
		{"[mm]", "0.125", "03:00:00"},
	} {
		if got, _ := parseFormat(c.code).apply(c.stored, false); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
	if got, _ := builtInFormat("14").apply("43830", true); got != "2024-01-01" {
		t.Errorf("in the 1904 system: got %s", got)
	}
}
