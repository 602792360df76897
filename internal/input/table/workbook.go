package table

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/markup"
)

// workbook is an .xlsx file (ECMA-376). It is read here, as a stream, because
// a cell needs both its full value and its format: a coordinate must not be
// rounded as it is shown, while 007 and a date must be. excelize streams only one
// of the two, and is slower or larger; docs/architecture.md has the figures.
type workbook struct {
	parts
	texts   []string       // the shared strings
	formats []numberFormat // by style
	is1904  bool
	// isStale says that no spreadsheet has calculated the formulas.
	isStale bool
}

// Sheets lists the sheets of a workbook. Those in which finder sees a header
// hold a table, unless they are hidden.
func Sheets(files fs.FS, finder HeaderFinder) ([]dataset.Entry, error) {
	book := &workbook{parts: newParts(files), isStale: true}
	main, _ := book.main()
	targets, err := book.readLinks(main)
	if err != nil {
		return nil, err
	}
	var sheets []markup.Element
	err = book.walk(main, func(w *markup.Walker, e markup.Element) {
		switch e.Name {
		case "workbookPr":
			book.is1904 = isTrue(e.Attr("date1904"))
		case "calcPr":
			book.isStale = isTrue(e.Attr("fullCalcOnLoad")) || e.Attr("calcCompleted") == "0"
		case "sheets":
			w.Children(func(sheet markup.Element) { sheets = appendLimited(w, sheets, sheet) })
		}
	})
	if err != nil {
		return nil, err
	}
	var entries []dataset.Entry
	for _, sheet := range sheets {
		name, part := sheet.Attr("name"), targets[sheet.Attr("id")]
		read := func(b *dataset.Builder) error { return book.readSheet(b, part, finder) }
		entry := dataset.Entry{Name: name, Holds: dataset.Other, Read: read}
		if len(sheets) > 1 && !strings.HasSuffix(strings.ToLower(sheet.Attr("state")), "hidden") {
			err := book.newSheet().rows(part, func(next rowSource) error {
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

// readLinks loads the strings and styles, and returns every part's path by its id. Writers
// list those two without writing them, and the other way round.
func (book *workbook) readLinks(main string) (map[string]string, error) {
	links, err := book.links(main)
	if err != nil {
		return nil, err
	}
	beside := func(kind string) link { return link{kind: kind, target: path.Join(path.Dir(main), kind+".xml")} }
	targets := map[string]string{}
	for _, l := range append(links, beside("sharedStrings"), beside("styles")) {
		targets[l.id] = l.target
		_, exists := book.find(l.target)
		switch {
		case err != nil || !exists:
		case l.kind == "sharedStrings" && book.texts == nil:
			err = book.readTexts(l.target)
		case l.kind == "styles" && book.formats == nil:
			err = book.readFormats(l.target)
		}
	}
	return targets, err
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
