package table

import (
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/markup"
)

// parts is the files of a workbook. Their names ignore case (ECMA-376, part 2), and writers
// differ in their slashes and escapes.
type parts struct {
	files fs.FS
	names map[string]string // by partKey
}

func newParts(files fs.FS) parts {
	p := parts{files, map[string]string{}}
	// A folder that cannot be listed may still be opened by its exact names.
	_ = fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, _ error) error {
		// archive/zip opens a member by slashes, but lists it by its whole name if that has backslashes.
		folder, file := path.Split(name)
		name = folder + file[strings.LastIndexByte(file, '\\')+1:]
		p.names[partKey(name)] = name
		return nil
	})
	return p
}

func partKey(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return strings.ToLower(name)
}

// find returns a part's name as the archive spells it.
func (p parts) find(name string) (spelt string, exists bool) {
	if spelt, ok := p.names[partKey(name)]; ok {
		return spelt, true
	}
	_, err := fs.Stat(p.files, name)
	return name, err == nil
}

// walk visits each child of the root of a part.
func (p parts) walk(name string, visit func(*markup.Walker, markup.Element)) error {
	name, _ = p.find(name)
	f, err := p.files.Open(name)
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer f.Close()
	return markup.Walk(f, func(w *markup.Walker, _ markup.Element) {
		w.Children(func(e markup.Element) { visit(w, e) })
	})
}

// link is a relationship of one part to another.
type link struct{ id, kind, target string }

// links returns the relationships of a part, or of the whole archive if its name is empty.
func (p parts) links(name string) (links []link, err error) {
	folder, file := path.Split(name)
	err = p.walk(folder+"_rels/"+file+".rels", func(w *markup.Walker, e markup.Element) {
		target, isAbsolute := strings.CutPrefix(strings.ReplaceAll(e.Attr("Target"), `\`, "/"), "/")
		if !isAbsolute {
			target = path.Join(folder, target)
		}
		links = appendLimited(w, links, link{e.Attr("Id"), path.Base(e.Attr("Type")), target})
	})
	return links, err
}

// main returns the part that lists the sheets, if the archive is a workbook.
func (p parts) main() (name string, isWorkbook bool) {
	links, _ := p.links("") // without them, the usual name is tried
	for _, l := range links {
		if l.kind != "officeDocument" {
			continue
		}
		// Text documents and slides are archives of the same kind.
		_ = p.walk(l.target, func(_ *markup.Walker, e markup.Element) { isWorkbook = isWorkbook || e.Name == "sheets" })
		if isWorkbook {
			return l.target, true
		}
	}
	return p.find("xl/workbook.xml")
}

// IsWorkbook reports whether an archive is an Excel workbook.
func IsWorkbook(files fs.FS) bool {
	_, isWorkbook := newParts(files).main()
	return isWorkbook
}
