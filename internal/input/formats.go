package input

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/charset"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/geojson"
	"github.com/geodistrict/geodistrict/internal/input/geopackage"
	"github.com/geodistrict/geodistrict/internal/input/kml"
	"github.com/geodistrict/geodistrict/internal/input/shapefile"
	"github.com/geodistrict/geodistrict/internal/input/table"
)

// headBytes is how much of a file tells its format.
const headBytes = 4096

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// open lists the layers of a file or folder.
func (s *source) open(path string) ([]dataset.Entry, error) {
	if slices.Contains([]string{".dbf", ".shx", ".prj", ".cpg"}, extension(path)) {
		if shp := sidecar(path, ".shp"); shp != "" {
			path = shp
		}
	}
	entries, err := s.openBuiltIn(path)
	if errors.Is(err, dataset.ErrNeedsGDAL) {
		return s.openWithGDAL(path, err)
	}
	for i := range entries {
		if entries[i].File == "" {
			entries[i].File = path
		}
	}
	return entries, err
}

// openBuiltIn goes by a file's content, since names are often wrong.
func (s *source) openBuiltIn(path string) ([]dataset.Entry, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return s.openFolder(path)
	case info.Size() > dataset.MaxFileBytes:
		return nil, dataset.ErrFileSize
	}
	head, err := readStart(path, headBytes)
	switch {
	case err != nil:
		return nil, err
	case strings.HasPrefix(head, "PK\x03\x04"), strings.HasPrefix(head, "PK\x05\x06"):
		return s.openZip(path)
	case strings.HasPrefix(head, "\x1f\x8b"):
		return s.openGzip(path)
	case strings.HasPrefix(head, geopackage.Magic):
		return geopackage.Layers(path)
	case strings.HasPrefix(head, shapefile.Magic):
		read := func(b *dataset.Builder) error { return readShapefile(b, path) }
		return []dataset.Entry{{Name: stem(path), Holds: shapefile.Holds([]byte(head)), Read: read}}, nil
	}
	decoded, _ := io.ReadAll(charset.NewReader(strings.NewReader(head))) // from memory
	entry, err := s.openText(path, strings.TrimLeft(string(decoded), " \t\r\n\x1e"), info.Size() <= headBytes)
	return []dataset.Entry{entry}, err
}

var (
	tableExtensions  = []string{".csv", ".tsv", ".psv"}
	binaryExtensions = []string{".shp", ".gpkg", ".xlsx", ".zip", ".kmz"}
	// gdalTextExtensions lists the text formats that GDAL reads and that could pass for a table.
	gdalTextExtensions = []string{".mif", ".dxf", ".gmt", ".e00", ".sos", ".itf", ".vfk"}
)

// openText takes the start of a file's text, which may be all of it.
func (s *source) openText(path, text string, whole bool) (dataset.Entry, error) {
	starts := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(text, p) })
	}
	ext := extension(path)
	namedAsTable := slices.Contains(tableExtensions, ext)
	switch {
	case len(text) == 0 && whole:
		return dataset.Entry{}, errors.New("the file is empty")
	case starts("version https://git-lfs"):
		return dataset.Entry{}, errors.New("is a Git LFS pointer, not the data; run git lfs pull")
	case starts("<!DOCTYPE html", "<!doctype html", "<html"):
		return dataset.Entry{}, errors.New("is a web page, not data; download the file itself")
	case slices.Contains(binaryExtensions, ext) && len(text) < len(geopackage.Magic):
		return dataset.Entry{}, dataset.ErrTruncated
	case starts("{"), starts("[") && !namedAsTable && !isBracketedName(text), strings.Contains(ext, "json"):
		return dataset.Entry{Read: func(b *dataset.Builder) error {
			return withFile(path, func(f *os.File) error { return geojson.Read(b, charset.NewReader(f)) })
		}}, nil
	case starts("<") && (ext == ".kml" || strings.Contains(text, "<kml") || strings.Contains(text, ":kml ")):
		return s.kmlEntry(s.layer, path), nil
	case starts("<", "!table"), slices.Contains(gdalTextExtensions, ext), strings.Contains(text, "\x00") && !namedAsTable:
		return dataset.Entry{}, fmt.Errorf("the format %w", dataset.ErrNeedsGDAL)
	}
	return dataset.Entry{Holds: dataset.Table, Read: func(b *dataset.Builder) (err error) {
		b.CRS, err = readSidecar(path, ".prj")
		if err != nil {
			return err
		}
		return withFile(path, func(f *os.File) error {
			return table.ReadText(b, charset.NewReader(f), s.delimiter, s.finder)
		})
	}}, nil
}

// isBracketedName tells a header such as [id],[lon] from an array of features.
func isBracketedName(text string) bool {
	inside := strings.TrimSpace(text[1:])
	return len(inside) > 0 && inside[0] != '{' && inside[0] != ']'
}

func withFile(path string, read func(*os.File) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	return read(f)
}

func readStart(path string, most int64) (text string, err error) {
	err = withFile(path, func(f *os.File) error {
		data, err := io.ReadAll(io.LimitReader(f, most))
		text = string(data)
		return err
	})
	return text, err
}

// sidecar returns the file beside path that has this extension, in any case, or "".
func sidecar(path, ext string) string {
	files, _ := os.ReadDir(filepath.Dir(path)) // a folder may forbid listing
	names := []string{stem(path) + ext}
	for _, f := range files {
		if strings.EqualFold(f.Name(), names[0]) {
			names = append(names, f.Name())
		}
	}
	for _, name := range names {
		candidate := filepath.Join(filepath.Dir(path), name)
		if info, err := os.Stat(candidate); err == nil && info.Mode().IsRegular() {
			return candidate
		}
	}
	return ""
}

// readSidecar returns the text of a .prj or .cpg file, or "" if there is none.
func readSidecar(path, ext string) (string, error) {
	path = sidecar(path, ext)
	if path == "" {
		return "", nil
	}
	text, err := readStart(path, 1<<20)
	return strings.TrimSpace(strings.TrimPrefix(text, "\ufeff")), err
}

func readShapefile(b *dataset.Builder, path string) (err error) {
	b.CRS, err = readSidecar(path, ".prj")
	if err != nil {
		return err
	}
	page, err := readSidecar(path, ".cpg")
	if err != nil {
		return err
	}
	if _, err := charset.Lookup(page); err == nil { // else it is inferred, with a note
		b.Encoding = page
	}
	var shx, dbf io.Reader
	for ext, r := range map[string]*io.Reader{".shx": &shx, ".dbf": &dbf} {
		if name := sidecar(path, ext); name != "" {
			f, err := os.Open(name)
			if err != nil {
				return err
			}
			defer f.Close()
			*r = f
		}
	}
	return withFile(path, func(shp *os.File) error { return shapefile.Read(b, shp, shx, dbf) })
}

// kmlEntry reads documents as one layer, or only one folder of them. Several
// documents are those of a KMZ file, whose links lead to each other.
func (s *source) kmlEntry(folder string, paths ...string) dataset.Entry {
	return dataset.Entry{Name: folder, Read: func(b *dataset.Builder) error {
		var c kml.Contents
		for _, path := range paths {
			if err := withFile(path, func(f *os.File) error { return kml.Read(b, f, folder, &c) }); err != nil {
				return err
			}
		}
		switch {
		case b.Rows == 0 && len(c.Folders) > 0:
			return fmt.Errorf("%s_layer is %q, but the folders are %s", s.role, folder, quoteList(c.Folders))
		case b.Rows == 0 && c.Linked:
			return errors.New("holds only a link to a map elsewhere; export it again with its data")
		case folder == "" && len(c.Folders) > 1:
			b.Warnf("folders_merged", "the folders %s were read together; %s_layer picks one", quoteList(c.Folders), s.role)
		}
		if c.Linked && len(paths) == 1 {
			b.Warnf("links_not_followed", "its links to other maps were not followed")
		}
		return nil
	}}
}
