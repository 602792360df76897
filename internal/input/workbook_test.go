package input

import (
	"fmt"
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
