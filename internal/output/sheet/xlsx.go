package sheet

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/geodistrict/geodistrict/internal/output/layer"
)

// The parts of a workbook, after ECMA-376.
const (
	prologue   = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas    = "http://schemas.openxmlformats.org/"
	mainSpace  = schemas + "spreadsheetml/2006/main"
	relation   = schemas + "officeDocument/2006/relationships"
	relations  = `<Relationships xmlns="` + schemas + `package/2006/relationships">`
	mediaTypes = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	// Style 1 is text, which stays so when it is edited, and 2 is a heading.
	styles = `<styleSheet xmlns="` + mainSpace + `">` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="3">` +
		`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>` +
		`</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`

	frozenHeading = `<sheetViews><sheetView workbookViewId="0">` +
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>` +
		`<sheetFormatPr defaultColWidth="16" defaultRowHeight="15"/>`

	// longestText is Excel's limit for a cell; past it the whole file is refused.
	longestText = 32767
)

// WriteWorkbook writes an .xlsx file with a sheet for each layer. Its cells are
// typed, so text such as 007 or =1+1 is shown as it is, in any locale.
func WriteWorkbook(w io.Writer, layers []layer.Layer) error {
	var types, sheets, links string
	for i, l := range layers {
		types += fmt.Sprintf(`<Override PartName="/xl/worksheets/sheet%d.xml" ContentType="%sworksheet+xml"/>`, i+1, mediaTypes)
		sheets += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, l.Name, i+1)
		links += fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, i+1, relation)
	}
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	var err error
	add := func(name string, write func(*bufio.Writer)) {
		var part io.Writer
		if err == nil {
			earliest := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)
			part, err = archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: earliest})
		}
		if err == nil {
			buffer := bufio.NewWriterSize(part, 64<<10) // keeps its first error for Flush
			_, _ = buffer.WriteString(prologue)
			write(buffer)
			err = buffer.Flush()
		}
	}
	for _, part := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Default Extension="xml" ContentType="application/xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + mediaTypes + `sheet.main+xml"/>` +
			`<Override PartName="/xl/styles.xml" ContentType="` + mediaTypes + `styles+xml"/>` + types + `</Types>`},
		{"_rels/.rels", relations + `<Relationship Id="rId1" Type="` + relation + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/workbook.xml", `<workbook xmlns="` + mainSpace + `" xmlns:r="` + relation + `">` +
			`<bookViews><workbookView/></bookViews><sheets>` + sheets + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", relations + links + `<Relationship Id="styles" Type="` + relation + `/styles" Target="styles.xml"/></Relationships>`},
		{"xl/styles.xml", styles},
	} {
		add(part[0], func(w *bufio.Writer) { _, _ = w.WriteString(part[1]) })
	}
	for i, l := range layers {
		add(fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1), func(w *bufio.Writer) { writeSheet(w, l) })
	}
	if err != nil {
		return err
	}
	return archive.Close()
}

func writeSheet(w *bufio.Writer, l layer.Layer) {
	b := []byte(`<worksheet xmlns="` + mainSpace + `">` + frozenHeading + `<sheetData>`)
	style, n := byte('2'), 0
	for row := range rows(l) {
		n++
		number := strconv.Itoa(n)
		b = append(append(append(b, `<row r="`...), number...), `">`...)
		for i, c := range row {
			if c.number == nil && c.Text == "" {
				continue
			}
			b = append(appendColumn(append(b, `<c r="`...), i), number...)
			if c.number != nil {
				b = append(c.number.AppendNumber(append(b, `"><v>`...), c.Number), `</v></c>`...)
				continue
			}
			b = append(append(append(b, `" s="`...), style), `" t="inlineStr"><is>`...)
			b = append(appendCellText(b, c.Text), `</is></c>`...)
		}
		b = append(b, `</row>`...)
		if _, err := w.Write(b); err != nil {
			return
		}
		b, style = b[:0], '1'
	}
	_, _ = w.WriteString(`</sheetData></worksheet>`)
}

// appendColumn appends A for 0, Z for 25, AA for 26 and so on.
func appendColumn(b []byte, i int) []byte {
	if i >= 26 {
		b = appendColumn(b, i/26-1)
	}
	return append(b, 'A'+byte(i%26))
}

func appendCellText(b []byte, s string) []byte {
	s = s[:min(len(s), longestText)] // bytes are never fewer than Excel's characters
	if s == strings.TrimSpace(s) {
		b = append(b, `<t>`...)
	} else {
		b = append(b, `<t xml:space="preserve">`...)
	}
	for i, r := range s {
		switch {
		case r == '<' || r == '>' || r == '&' || r == '\r':
			b = fmt.Appendf(b, "&#%d;", r)
		// What XML cannot hold is written _xHHHH_, and so is the start of text that looks like that.
		case r < ' ' && r != '\n' && r != '\t', r == 0xfffe, r == 0xffff, r == '_' && len(s) > i+6 && s[i+1] == 'x' && s[i+6] == '_':
			b = fmt.Appendf(b, "_x%04X_", r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return append(b, `</t>`...)
}
