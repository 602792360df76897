package input

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/table"
)

// The files of a folder or archive that are taken for data: the first list's
// or, if there are none, the second's.
var dataExtensions = [][]string{
	{".shp", ".gpkg", ".geojson", ".geojsonl", ".geojsons", ".json", ".kml", ".csv", ".tsv", ".xlsx"},
	{".gdb", ".gml", ".fgb", ".tab", ".mif", ".gpx", ".sqlite", ".dxf", ".ods", ".xls", ".txt"},
}

// openFolder lists the layers of all the data files in a folder and below it.
func (s *source) openFolder(root string) (entries []dataset.Entry, err error) {
	if extension(filepath.Clean(root)) == ".gdb" {
		return nil, fmt.Errorf("a file geodatabase %w", dataset.ErrNeedsGDAL)
	}
	files, err := dataFiles(root)
	if err != nil {
		return nil, err
	}
	if len(files) == 0 {
		return nil, errors.New("holds no Shapefile, GeoPackage, GeoJSON, KML or table")
	}
	if !slices.ContainsFunc(files, func(f string) bool { return extension(f) != ".kml" }) && s.unpacked != "" {
		return []dataset.Entry{s.kmlEntry(s.layer, files...)}, nil // a KMZ file
	}
	for _, path := range files {
		name, _ := filepath.Rel(root, path) // it is below root
		found, err := s.open(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if extension(path) == ".kml" { // here the setting names a file, not a folder in it
			found = []dataset.Entry{s.kmlEntry("", path)}
			found[0].File = path
		}
		for _, e := range found {
			sharesStem := slices.ContainsFunc(files, func(f string) bool { return f != path && stem(f) == stem(path) })
			if len(found) == 1 && sharesStem {
				e.Name = filepath.ToSlash(name)
			} else if e.Name == "" {
				e.Name = stem(path)
			}
			entries = append(entries, e)
		}
	}
	return entries, nil
}

// dataFiles returns the paths of the files to read in a folder and below it.
func dataFiles(root string) ([]string, error) {
	found, seen := make([][]string, len(dataExtensions)), 0
	// The separator makes the walk follow a root that is a link.
	err := filepath.WalkDir(root+string(filepath.Separator), func(path string, d fs.DirEntry, err error) error {
		seen++
		if err != nil || seen == 1 {
			return err
		}
		if seen > dataset.MaxMembers {
			return dataset.ErrMembers
		}
		hidden := strings.HasPrefix(d.Name(), ".") || strings.HasPrefix(d.Name(), "~$") || d.Name() == "__MACOSX"
		for rank, extensions := range dataExtensions {
			if !hidden && slices.Contains(extensions, extension(path)) && d.IsDir() == (extension(path) == ".gdb") {
				found[rank] = append(found[rank], path)
			}
		}
		if d.IsDir() && (hidden || extension(path) == ".gdb") {
			return fs.SkipDir
		}
		return nil
	})
	if len(found[0]) > 0 {
		return found[0], err
	}
	return found[1], err
}

// openZip opens a workbook, or unpacks any other archive.
func (s *source) openZip(path string) ([]dataset.Entry, error) {
	if err := withFile(path, checkDirectory); err != nil {
		return nil, err
	}
	archive, err := zip.OpenReader(path)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("the archive is damaged or cut short: %w", err)
	}
	s.opened = append(s.opened, archive)
	// archive/zip refuses a member that is longer than it says.
	for _, f := range archive.File {
		s.unpackedBytes += min(f.UncompressedSize64, dataset.MaxFileBytes+1)
		if s.unpackedBytes > dataset.MaxFileBytes {
			return nil, dataset.ErrUnpacked
		}
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == name })
	}
	switch {
	case len(archive.File) > dataset.MaxMembers:
		return nil, dataset.ErrMembers
	case table.IsWorkbook(archive):
		return table.Sheets(archive, s.finder)
	case has("mimetype") && has("content.xml"):
		return nil, fmt.Errorf("an OpenDocument spreadsheet %w", dataset.ErrNeedsGDAL)
	}
	root, err := s.unpackInto()
	if err != nil {
		return nil, err
	}
	for _, f := range archive.File {
		if err := extract(f, root); err != nil {
			return nil, fmt.Errorf("unpacking %s: %w", dataset.Quote(f.Name), err)
		}
	}
	return s.openFolder(root)
}

// checkDirectory counts the signatures of an archive's members, since archive/zip
// holds its whole directory in memory before it can be counted.
func checkDirectory(f *os.File) error {
	const signature = "PK\x01\x02"
	const slack = 10 // archives stored inside it have signatures too
	buffer := make([]byte, 1<<16)
	for count := 0; count <= slack*dataset.MaxMembers; {
		n, err := f.Read(buffer)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		count += bytes.Count(buffer[:n], []byte(signature))
	}
	return dataset.ErrMembers
}

// unpackInto returns the folder for the one archive that may be unpacked.
func (s *source) unpackInto() (root string, err error) {
	if s.unpacked != "" {
		return "", errors.New("is an archive inside an archive; unpack the outer one first")
	}
	s.unpacked, err = s.tempFolder()
	return s.unpacked, err
}

func extract(f *zip.File, root string) error {
	const encrypted = 1
	name := filepath.FromSlash(strings.ToValidUTF8(strings.ReplaceAll(f.Name, `\`, "/"), "_"))
	name = strings.TrimLeft(name, string(filepath.Separator))
	switch {
	case !f.Mode().IsRegular() || strings.HasSuffix(f.Name, `\`):
		return nil
	case !filepath.IsLocal(name):
		return errors.New("its name leads out of the archive")
	case f.Flags&encrypted != 0:
		return errors.New("it needs a password; unpack the archive first")
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	path := filepath.Join(root, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return save(path, r, dataset.ErrUnpacked)
}

func (s *source) openGzip(path string) ([]dataset.Entry, error) {
	root, err := s.unpackInto()
	if err != nil {
		return nil, err
	}
	inner := filepath.Join(root, "unpacked"+filepath.Ext(stem(path)))
	err = withFile(path, func(f *os.File) error {
		r, err := gzip.NewReader(f)
		if err != nil {
			return err
		}
		return save(inner, r, dataset.ErrUnpacked)
	})
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = dataset.ErrTruncated
	}
	if err != nil {
		return nil, err
	}
	return s.open(inner)
}
