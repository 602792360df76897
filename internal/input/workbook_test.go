package input

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

// workbookParts returns the files of a workbook whose sheets, S1, S2 and so on,
// have these rows. Its styles are General, 0.00, 000, a date and a time.
func workbookParts(sheets ...string) map[string]string {
	files := map[string]string{
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/>
			<numFmt numFmtId="165" formatCode="[$-F400]mm:ss"/></numFmts>
			<cellXfs><xf numFmtId="0"/><xf numFmtId="2"/><xf numFmtId="164"/><xf numFmtId="14"/>
			<xf numFmtId="165"/></cellXfs></styleSheet>`,
		"xl/sharedStrings.xml": `<sst><si><t>id</t></si>
			<si><r><t>l</t></r><r><t>on</t></r><rPh><t>x</t></rPh></si><si><t>lat</t></si></sst>`,
	}
	list := ""
	links := `<Relationship Id="a" Type="x/styles" Target="styles.xml"/>
		<Relationship Id="b" Type="x/sharedStrings" Target="/xl/sharedStrings.xml"/>`
	for i, rows := range sheets {
		list += fmt.Sprintf(`<sheet name="S%d" r:id="r%[1]d"/>`, i+1)
		links += fmt.Sprintf(`<Relationship Id="r%d" Type="x/worksheet" Target="s%[1]d.xml"/>`, i+1)
		files[fmt.Sprintf("xl/s%d.xml", i+1)] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
	}
	files["xl/workbook.xml"] = "<workbook><sheets>" + list + "</sheets></workbook>"
	files["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	return files
}

func inline(text string) string { return `<c t="inlineStr"><is><t>` + text + `</t></is></c>` }

const (
	sheetHeader = `<row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c>`
	sheetRow    = `</row><row r="5"><c r="B5" s="2"><v>7</v></c><c s="1"><v>4.123456</v></c>` +
		`<c s="1"><f>1+1</f><v>52.123455999999997</v></c>`
	sheet = sheetHeader + sheetRow + "</row>"
)

func TestWorkbooks(t *testing.T) {
	const want = "007 4.123456 52.123456"
	book := func(sheets ...string) string { return zipped(t, workbookParts(sheets...)) }
	notes := "<row>" + inline("Read me") + "</row>"
	cutSheet := workbookParts(sheet)
	cutSheet["xl/s1.xml"] = strings.TrimSuffix(cutSheet["xl/s1.xml"], "</sheetData></worksheet>")
	runCustomerCases(t, "c.xlsx", []customerCase{
		{name: "formats do not round", content: book(sheet), want: want},
		{name: "title", content: book(notes + sheet), want: want, note: "the header is row 3"},
		{name: "other sheets", content: book(notes, sheet, ""), want: want},
		{
			name: "sheet by setting", content: book(strings.ReplaceAll(sheet, ">7<", ">8<"), sheet),
			options: CustomerOptions{Layer: "s2"}, want: want,
		},
		{
			name: "dates, times and flags",
			content: book(sheetHeader + inline("day") + inline("stop_time") + inline("cold") + sheetRow +
				`<c s="3"><v>45292</v></c><c s="4"><v>1.0416666666666667E-3</v></c><c t="b"><v>1</v></c>` +
				inline("a_x000A_b") + "</row>"),
			want: want + " 1m30s day=2024-01-01 stop_time=00:01:30 cold=true column_8=a\nb",
		},
		{name: "two sheets fit", content: book(sheet, notes, sheet), fail: `"S1", "S3"; set customers_layer`},
		{
			name: "no such sheet", content: book(sheet), options: CustomerOptions{Layer: "May"},
			fail: `customers_layer is "May", but the layers are "S1"`,
		},
		{
			name:    "formula never calculated",
			content: book(strings.ReplaceAll(sheet, "<v>52.123455999999997</v>", "")),
			fail:    `row 5, column "lat": "#NOT_CALCULATED"`,
		},
		{name: "missing text", content: book(strings.ReplaceAll(sheet, "<v>2</v>", "<v>9</v>")), fail: "damaged"},
		{name: "cut sheet", content: zipped(t, cutSheet), fail: "cut short"},
		{name: "cut file", content: book(sheet)[:300], fail: "cut short"},
		{name: "empty sheet", content: book(""), fail: "the table is empty"},
	})
}

// cells writes a row: a number as one, anything that starts with < as it is, and the rest as text.
func cells(attributes string, values ...string) string {
	row := "<row " + attributes + ">"
	for _, value := range values {
		switch _, err := strconv.ParseFloat(value, 64); {
		case err == nil:
			row += "<c><v>" + value + "</v></c>"
		case strings.HasPrefix(value, "<"):
			row += value
		default:
			row += inline(value)
		}
	}
	return row + "</row>"
}

// changed returns a workbook of one sheet, in whose parts and their names some texts are replaced.
func changed(t *testing.T, rows string, oldNew ...string) string {
	replacer := strings.NewReplacer(oldNew...)
	files := map[string]string{}
	for name, content := range workbookParts(rows) {
		files[replacer.Replace(name)] = replacer.Replace(content)
	}
	return zipped(t, files)
}

func TestWorkbookCells(t *testing.T) {
	loads := cells("", "id", "lon", "lat", "demand")
	row := func(id, last string) string { return cells("", id, "4", "5", last) }
	saved := func(settings, rows string) string { return changed(t, loads+rows, "</sheets>", "</sheets>"+settings) }
	clock := func(format string) string {
		return changed(t, loads+row("A", `<c s="4"><v>0.0625</v></c>`), "mm:ss", format, "demand", "stop_time")
	}
	const zero, eight = "<c><f>4*2</f><v>0</v></c>", "<c><f>4*2</f><v>8</v></c>"
	const calculated, stale = `<calcPr calcId="191029"/>`, `<calcPr fullCalcOnLoad="1"/>`
	coded := changed(t, loads+row(`<c s="2"><v>7</v></c>`, `<c s="2"><v>12</v></c>`), `"000"`, `"\K000"`)
	hidden := changed(t, loads+row("A", "2")+cells(`hidden="1"`, "B", "4", "5", "3"))
	runCustomerCases(t, "c.xlsx", []customerCase{
		{name: "beside text", content: changed(t, loads+row("A", "1.234")+row("B", "2,5")), want: "A 4 5 x1.234; B 4 5 x2.5"},
		{name: "stand-in", content: saved(stale, row("A", zero)), fail: "recalculate"},
		{name: "true zero", content: saved(calculated, row("A", zero)), want: "A 4 5 x0"},
		{name: "zero among results", content: saved(stale, row("A", zero)+row("B", eight)), want: "A 4 5 x0; B 4 5 x8"},
		{name: "1:30", content: clock("h:mm"), fail: "hours and minutes or"},
		{name: "1:30:00", content: clock("h:mm:ss"), want: "A 4 5 1h30m0s stop_time=01:30:00"},
		{name: "codes", content: coded, want: "K007 4 5 x12"},
		{name: "emoji", content: changed(t, loads+row("_xD83D__xDE00_", "2")), want: "😀 4 5 x2"},
		{name: "hidden", content: hidden, want: "A 4 5 x2; B 4 5 x3", note: "1 of its 2 rows hidden...row 3...hidden_rows"},
		{name: "hidden kept", content: hidden, options: CustomerOptions{HiddenRows: "keep"}, want: "A 4 5 x2; B 4 5 x3"},
		{name: "hidden skipped", content: hidden, options: CustomerOptions{HiddenRows: "skip"}, want: "A 4 5 x2"},
		{
			name: "merged, with the demand counted once",
			content: changed(t, loads+cells("", "A", "4.7", "50", "5")+cells("", "B"), "</sheetData>",
				`</sheetData><mergeCells><m ref="B2:B3"/><m ref="C2:C3"/><m ref="D2:D9"/><m ref="A1:A2"/></mergeCells>`),
			want: "A 4.7 50 x5; B 4.7 50 x0",
		},
	})
}

func TestWorkbooksOfOtherWriters(t *testing.T) {
	const want = "007 4.123456 52.123456"
	elsewhere := map[string]string{"_rels/.rels": `<r><r Type="x/officeDocument" Target="/Book/Main.xml"/></r>`}
	moved := strings.NewReplacer("xl/", "book/", "workbook.xml", "main.xml")
	backslashes := map[string]string{}
	for name, content := range workbookParts(sheet) {
		elsewhere[moved.Replace(name)] = moved.Replace(content)
		backslashes[strings.ToUpper(strings.ReplaceAll(name, "/", `\`))] = strings.ReplaceAll(content, "/xl/", `\xl\`)
	}
	runCustomerCases(t, "c.xlsx", []customerCase{
		{name: "another folder", content: zipped(t, elsewhere), want: want},
		{name: "capitals and backslashes", content: zipped(t, backslashes), want: want},
		{name: "escaped name", content: changed(t, sheet, "xl/s1.xml", "xl/s 1.xml", `"s1.xml`, `"s%201.xml`), want: want},
		{name: "strings not listed", content: changed(t, sheet, "x/sharedStrings", "x/other"), want: want},
		{name: "styles not written", content: changed(t, sheet, "xl/styles.xml", "xl/other.xml"), want: want[2:]},
	})
}
