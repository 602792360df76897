package table

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/markup"
)

// WorkbookPart is the member that makes a zip archive an Excel workbook.
const WorkbookPart = "xl/workbook.xml"

// workbook is an .xlsx file (ECMA-376). It is read here, as a stream, because
// a cell needs both its full value and its format: a coordinate must not be
// rounded as it is shown, while 007 and a date must be. excelize streams only one
// of the two, and is slower or larger; docs/architecture.md has the figures.
type workbook struct {
	files   fs.FS
	texts   []string       // the shared strings
	formats []numberFormat // by style
	is1904  bool
}

// Sheets lists the sheets of a workbook. Those in which finder sees a header
// hold a table, unless they are hidden.
func Sheets(files fs.FS, finder HeaderFinder) ([]dataset.Entry, error) {
	book := &workbook{files: files}
	parts, err := book.readParts()
	if err != nil {
		return nil, err
	}
	var sheets []markup.Element
	err = book.walk(WorkbookPart, func(w *markup.Walker, e markup.Element) {
		switch e.Name {
		case "workbookPr":
			book.is1904, _ = strconv.ParseBool(e.Attr("date1904")) // false if absent
		case "sheets":
			w.Children(func(sheet markup.Element) { sheets = appendLimited(w, sheets, sheet) })
		}
	})
	if err != nil {
		return nil, err
	}
	var entries []dataset.Entry
	for _, sheet := range sheets {
		name, part := sheet.Attr("name"), parts[sheet.Attr("id")]
		read := func(b *dataset.Builder) error { return book.readSheet(b, part, finder) }
		entry := dataset.Entry{Name: name, Holds: dataset.Other, Read: read}
		if len(sheets) > 1 && !strings.HasSuffix(strings.ToLower(sheet.Attr("state")), "hidden") {
			err := book.rows(part, func(next rowSource) error {
				rows, err := firstRows(next)
				if _, found := headerOf(rows, finder); found {
					entry.Holds = dataset.Table
				}
				return errors.Join(err, errEnough)
			})
			if err != nil && !errors.Is(err, errEnough) {
				return nil, fmt.Errorf("sheet %q: %w", name, err)
			}
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// errEnough stops the walk through a sheet.
var errEnough = errors.New("the first rows have been read")

// appendLimited bounds the lists of sheets and styles. Excel allows 65,490 styles.
func appendLimited[T any](w *markup.Walker, list []T, item T) []T {
	if len(list) >= 1<<17 {
		w.Check(fmt.Errorf("%w that Excel has for sheets and styles", dataset.ErrLimit))
	}
	return append(list, item)
}

// walk visits each child of the root of a part.
func (book *workbook) walk(part string, visit func(*markup.Walker, markup.Element)) error {
	f, err := book.files.Open(part)
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer f.Close()
	return markup.Walk(f, func(w *markup.Walker, _ markup.Element) {
		w.Children(func(e markup.Element) { visit(w, e) })
	})
}

// readParts loads the strings and styles, and returns every part's path by its id.
func (book *workbook) readParts() (map[string]string, error) {
	var links []markup.Element
	err := book.walk("xl/_rels/workbook.xml.rels", func(w *markup.Walker, e markup.Element) {
		links = appendLimited(w, links, e)
	})
	parts := map[string]string{}
	for _, link := range links {
		part, absolute := strings.CutPrefix(link.Attr("Target"), "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		parts[link.Attr("Id")] = part
		switch kind := path.Base(link.Attr("Type")); {
		case err != nil:
		case kind == "sharedStrings" && book.texts == nil:
			err = book.readTexts(part)
		case kind == "styles" && book.formats == nil:
			err = book.readFormats(part)
		}
	}
	return parts, err
}

func (book *workbook) readTexts(part string) error {
	const mostBytes, headerBytes = 256 << 20, 16
	bytes := 0
	return book.walk(part, func(w *markup.Walker, _ markup.Element) {
		text := richText(w)
		book.texts = append(book.texts, text)
		bytes += len(text) + headerBytes
		if bytes > mostBytes {
			w.Check(fmt.Errorf("%w of %d MiB for the text in a workbook; save the sheet as CSV",
				dataset.ErrLimit, mostBytes>>20))
		}
	})
}

// richText joins the runs of a string and leaves out their phonetic guides.
func richText(w *markup.Walker) string {
	var text strings.Builder
	w.Children(func(e markup.Element) {
		switch e.Name {
		case "t":
			text.WriteString(unescape(w.Text()))
		case "r":
			text.WriteString(richText(w))
		}
		if text.Len() > dataset.MaxValueBytes {
			w.Check(dataset.ErrValue)
		}
	})
	return text.String()
}

func (book *workbook) readFormats(part string) error {
	var custom, styles []markup.Element
	err := book.walk(part, func(w *markup.Walker, e markup.Element) {
		switch e.Name {
		case "numFmts":
			w.Children(func(e markup.Element) { custom = appendLimited(w, custom, e) })
		case "cellXfs":
			w.Children(func(e markup.Element) { styles = appendLimited(w, styles, e) })
		}
	})
	byID := map[string]numberFormat{}
	for _, e := range custom {
		byID[e.Attr("numFmtId")] = parseFormat(e.Attr("formatCode"))
	}
	for _, style := range styles {
		f, isCustom := byID[style.Attr("numFmtId")]
		if !isCustom {
			f = builtInFormat(style.Attr("numFmtId"))
		}
		book.formats = append(book.formats, f)
	}
	return err
}

func (book *workbook) readSheet(b *dataset.Builder, part string, finder HeaderFinder) error {
	b.RowNoun = "row"
	return book.rows(part, func(next rowSource) error {
		// A cell to the right of the header has not slipped there, as it may in text.
		return fill(b, next, finder, func(_ Header, cells []string) (_ []string, err error) {
			for len(b.Columns) < len(cells) && err == nil {
				err = b.AddColumn("")
			}
			return cells, err
		})
	})
}

// rows hands read the rows of a sheet.
func (book *workbook) rows(part string, read func(rowSource) error) error {
	return book.walk(part, func(w *markup.Walker, e markup.Element) {
		if e.Name != "sheetData" {
			return
		}
		var r row
		depth := w.Depth()
		w.Check(read(func() (row, error) {
			for e, ok := w.Next(depth); ok; e, ok = w.Next(depth) {
				r.number++
				if number, err := strconv.ParseInt(e.Attr("r"), 10, 32); err == nil {
					r.number = int(number)
				}
				r.cells = book.readRow(w, r.cells[:0])
				if len(r.cells) > 0 {
					return r, nil
				}
			}
			return row{}, nil // the walk reports its own faults
		}))
	})
}

// readRow returns the cells up to the last that is not empty.
func (book *workbook) readRow(w *markup.Walker, cells []string) []string {
	column, bytes := -1, 0
	w.Children(func(e markup.Element) {
		column = max(column+1, columnOf(e.Attr("r")))
		value := strings.TrimSpace(book.readCell(w, e))
		bytes += len(value)
		switch {
		case value == "":
		case column >= dataset.MaxColumns:
			w.Check(dataset.ErrColumns)
		case bytes > dataset.MaxValueBytes:
			w.Check(dataset.ErrValue)
		default:
			cells = append(cells, make([]string, column-len(cells))...)
			cells = append(cells, value)
		}
	})
	return cells
}

// columnOf returns 2 for C7, and -1 if there are no letters.
func columnOf(reference string) int {
	n := 0
	for _, c := range []byte(reference) {
		if c < 'A' || c > 'Z' || n > dataset.MaxColumns {
			break
		}
		n = 26*n + int(c-'A') + 1
	}
	return n - 1
}

// readCell returns the text of a cell. Only here are its type, formula and number format known.
func (book *workbook) readCell(w *markup.Walker, cell markup.Element) (value string) {
	formula := false
	w.Children(func(e markup.Element) {
		switch e.Name {
		case "v":
			value = w.Text()
		case "is":
			value = richText(w)
		case "f":
			formula = true
		}
	})
	kind := cell.Attr("t")
	switch {
	case value == "" && formula && kind != "str":
		return "#NOT_CALCULATED" // a program wrote the formula, and no spreadsheet has saved its value
	case value == "":
	case kind == "s":
		if i, err := strconv.Atoi(value); err == nil && 0 <= i && i < len(book.texts) {
			return book.texts[i]
		}
		w.Check(fmt.Errorf("the workbook is damaged: the text of cell %s is missing", cell.Attr("r")))
	case kind == "b":
		return strconv.FormatBool(value != "0")
	case kind == "" || kind == "n":
		var f numberFormat
		if i, _ := strconv.Atoi(cell.Attr("s")); 0 <= i && i < len(book.formats) { // style 0 if absent
			f = book.formats[i]
		}
		return f.apply(value, book.is1904)
	}
	return value
}
