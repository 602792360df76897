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
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>` +
		`<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill>` +
		`<fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="3">` +
		`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>` +
		`</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`

	frozenHeading = `<sheetViews><sheetView workbookViewId="0">` +
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>` +
		`<sheetFormatPr defaultColWidth="16" defaultRowHeight="15"/>`

	// maxCellLength is Excel's limit for a cell; past it the whole file is refused.
	maxCellLength = 32767
)

// WriteWorkbook writes an .xlsx file with a sheet for each layer. Its cells are
// typed, so text such as 007 or =1+1 is shown as it is, in any locale.
func WriteWorkbook(w io.Writer, layers []layer.Layer) error {
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	for _, p := range parts(layers) {
		fixedTime := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC) // the earliest that ZIP holds
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: p.name, Method: zip.Deflate, Modified: fixedTime})
		if err != nil {
			return err
		}
		buffer := bufio.NewWriterSize(entry, 64<<10) // keeps its first error for Flush
		_, _ = buffer.WriteString(prologue + p.xml)
		if p.sheet != nil {
			writeSheet(buffer, *p.sheet)
		}
		if err := buffer.Flush(); err != nil {
			return err
		}
	}
	return archive.Close()
}

// part is a file of the archive. It holds XML, or else a layer as a sheet.
type part struct {
	name, xml string
	sheet     *layer.Layer
}

func parts(layers []layer.Layer) []part {
	const (
		override = `<Override PartName="/xl/%s" ContentType="` + mediaTypes + `%s+xml"/>`
		link     = `<Relationship Id="%s" Type="` + relation + `/%s" Target="%s"/>`
	)
	types := `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		`<Default Extension="xml" ContentType="application/xml"/>` +
		fmt.Sprintf(override, "workbook.xml", "sheet.main") + fmt.Sprintf(override, "styles.xml", "styles")
	var tabs, links string
	var sheets []part
	for i, l := range layers {
		id, path := fmt.Sprint("rId", i+1), fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		types += fmt.Sprintf(override, path, "worksheet")
		tabs += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="%s"/>`, l.Name, i+1, id)
		links += fmt.Sprintf(link, id, "worksheet", path)
		sheets = append(sheets, part{name: "xl/" + path, sheet: &l})
	}
	links += fmt.Sprintf(link, "styles", "styles", "styles.xml")
	root := fmt.Sprintf(link, "rId1", "officeDocument", "xl/workbook.xml")
	return append([]part{
		{name: "[Content_Types].xml", xml: `<Types xmlns="` + schemas + `package/2006/content-types">` + types + `</Types>`},
		{name: "_rels/.rels", xml: relations + root + `</Relationships>`},
		{name: "xl/workbook.xml", xml: `<workbook xmlns="` + mainSpace + `" xmlns:r="` + relation + `">` +
			`<bookViews><workbookView/></bookViews><sheets>` + tabs + `</sheets></workbook>`},
		{name: "xl/_rels/workbook.xml.rels", xml: relations + links + `</Relationships>`},
		{name: "xl/styles.xml", xml: styles},
	}, sheets...)
}

func writeSheet(w *bufio.Writer, l layer.Layer) {
	const headingCell, textCell = `" s="2" t="inlineStr"><is>`, `" s="1" t="inlineStr"><is>`
	b := []byte(`<worksheet xmlns="` + mainSpace + `">` + frozenHeading + `<sheetData>`)
	textStart, n := headingCell, 0
	for row := range rows(l) {
		n++
		number := strconv.Itoa(n)
		b = append(b, `<row r="`+number+`">`...)
		for i, c := range row {
			isText := c.field.Type == layer.Text
			if isText && c.Text == "" {
				continue
			}
			b = append(b, `<c r="`...)
			b = append(appendColumn(b, i), number...)
			if isText {
				b = append(b, textStart...)
				b = append(appendCellText(b, c.Text), `</is></c>`...)
			} else {
				b = append(b, `"><v>`...)
				b = append(c.field.AppendValue(b, c.Value), `</v></c>`...)
			}
		}
		b = append(b, `</row>`...)
		if _, err := w.Write(b); err != nil {
			return
		}
		b, textStart = b[:0], textCell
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
	s = s[:min(len(s), maxCellLength)] // bytes are never fewer than Excel's characters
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
		case r < ' ' && r != '\n' && r != '\t', r == 0xfffe, r == 0xffff,
			r == '_' && len(s) > i+6 && s[i+1] == 'x' && s[i+6] == '_':
			b = fmt.Appendf(b, "_x%04X_", r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return append(b, `</t>`...)
}
