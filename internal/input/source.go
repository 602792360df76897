package input

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/charset"
	"github.com/geodistrict/geodistrict/internal/input/crs"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/table"
)

// source is the reading of one file, from its path to one layer.
type source struct {
	// role is customers, region or districts, as the settings' names begin.
	role string
	// wants lists what the layer should hold, best first.
	wants  []dataset.Kind
	finder table.HeaderFinder
	stdin  io.Reader
	// The settings, which are zero if not given.
	layer, encoding, ogr2ogr string
	crs                      *crs.System
	delimiter                byte

	path string // as the user gave it
	file string // that holds the layer read
	// columnOptions tell ogr2ogr where a table has its coordinates.
	columnOptions []string

	scratch       string // a temporary folder, made when first needed
	unpacked      string // where the archive was unpacked, if the file is one
	unpackedBytes uint64
	opened        []io.Closer
}

// configure checks the settings that every file shares.
func (s *source) configure(system string) error {
	if system != "" {
		parsed, err := crs.Parse(system)
		if err != nil {
			return fmt.Errorf("setting crs: %w", err)
		}
		parsed = s.withUnit(parsed)
		s.crs = &parsed
	}
	if s.encoding != "" {
		if _, err := charset.Lookup(s.encoding); err != nil {
			return fmt.Errorf("setting encoding: %w", err)
		}
	}
	return nil
}

func (s *source) close() {
	for _, archive := range s.opened {
		_ = archive.Close() // it was only read
	}
	if s.scratch != "" {
		_ = os.RemoveAll(s.scratch) // the system clears what is left
	}
}

// tempFolder makes an empty folder that lasts until close.
func (s *source) tempFolder() (path string, err error) {
	if s.scratch == "" {
		s.scratch, err = os.MkdirTemp("", "geodistrict-input-")
	}
	if err != nil {
		return "", err
	}
	return os.MkdirTemp(s.scratch, "")
}

// read returns the layer wanted, with its text in UTF-8 and its columns named.
func (s *source) read(path string) (*dataset.Layer, error) {
	s.path = path
	path, err := s.spool(path)
	if err != nil {
		return nil, err
	}
	entries, err := s.open(path)
	if err != nil {
		return nil, err
	}
	l, err := s.readLayer(entries)
	if errors.Is(err, dataset.ErrNeedsGDAL) {
		entries, err = s.openWithGDAL(s.file, err)
		if err == nil {
			l, err = s.readLayer(entries)
		}
	}
	if err != nil {
		return nil, err
	}
	err = s.repairText(l)
	nameColumns(l)
	return l, err
}

// repairText makes the layer's names, keys and values valid UTF-8.
func (s *source) repairText(l *dataset.Layer) error {
	names := dataset.Names(l.Columns)
	texts := [][]string{names, l.Keys}
	for _, column := range l.Columns {
		texts = append(texts, column.Values)
	}
	note, err := charset.Repair(texts, cmp.Or(s.encoding, l.Encoding))
	if note != "" {
		l.Warnf("encoding_in_doubt", "%s", note)
	}
	for c, name := range names {
		l.Columns[c].Name = name
	}
	return err
}

func (s *source) readLayer(entries []dataset.Entry) (*dataset.Layer, error) {
	entry, err := s.choose(entries)
	if err != nil {
		return nil, err
	}
	s.file = entry.File
	l, err := dataset.Build(entry.Read)
	switch {
	case err != nil && len(entries) > 1:
		return nil, fmt.Errorf("layer %q: %w", entry.Name, err)
	case err != nil:
		return nil, err
	case entry.Name == "" && s.layer != "":
		l.Warnf("setting_ignored", "the file has no layers to choose from, so %s_layer is not used", s.role)
	}
	s.noteIncomplete(l, len(entries) > 1)
	return l, nil
}

// spool copies standard input or a pipe to a file, since formats are told
// apart by looking ahead, and some must be read out of order.
func (s *source) spool(path string) (string, error) {
	stream := s.stdin
	if path != "-" {
		info, err := os.Stat(path)
		if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
			return "", pathErr.Err // the caller names the file
		}
		if err != nil || info.Mode().IsRegular() || info.IsDir() {
			return path, err
		}
		f, err := os.Open(path)
		if err != nil {
			return "", err
		}
		defer f.Close()
		stream = f
	}
	if stream == nil {
		return "", errors.New("only the customers can be read from there")
	}
	folder, err := s.tempFolder()
	if err != nil {
		return "", err
	}
	path = filepath.Join(folder, "input")
	return path, save(path, stream, dataset.ErrFileSize)
}

// save writes r to a new file, and returns tooLarge if r is past the limit.
func save(path string, r io.Reader, tooLarge error) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	n, err := io.Copy(f, io.LimitReader(r, dataset.MaxFileBytes+1))
	if n > dataset.MaxFileBytes {
		err = tooLarge
	}
	return cmp.Or(err, f.Close())
}

// choose picks the layer that the setting names, or else the only one that fits.
func (s *source) choose(entries []dataset.Entry) (dataset.Entry, error) {
	names := func(entries []dataset.Entry) string {
		all := make([]string, len(entries))
		for i, e := range entries {
			all[i] = e.Name
		}
		return quoteList(all)
	}
	where := func(keep func(dataset.Entry) bool) []dataset.Entry {
		return slices.DeleteFunc(slices.Clone(entries), func(e dataset.Entry) bool { return !keep(e) })
	}
	if len(entries) == 0 {
		return dataset.Entry{}, errors.New("the file holds no layer of features and no table")
	}
	if s.layer != "" && entries[0].Name != "" {
		named := where(func(e dataset.Entry) bool { return e.Name == s.layer })
		if len(named) == 0 {
			named = where(func(e dataset.Entry) bool { return strings.EqualFold(e.Name, s.layer) })
		}
		if len(named) == 0 {
			return dataset.Entry{}, fmt.Errorf("%s_layer is %q, but the layers are %s", s.role, s.layer, names(entries))
		}
		entries = named
	}
	if len(entries) == 1 {
		return entries[0], nil
	}
	for i := range entries {
		if err := detectKind(&entries[i]); err != nil {
			return dataset.Entry{}, fmt.Errorf("layer %q: %w", entries[i].Name, err)
		}
	}
	for _, kind := range s.wants {
		switch fit := where(func(e dataset.Entry) bool { return e.Holds&kind != 0 }); {
		case len(fit) == 1:
			return fit[0], nil
		case len(fit) > 1:
			return dataset.Entry{}, fmt.Errorf("several layers could be the %s: %s; set %[1]s_layer to one of them",
				s.role, names(fit))
		}
	}
	return dataset.Entry{}, fmt.Errorf("no layer looks like the %s; set %[1]s_layer to one of %s", s.role, names(entries))
}

// detectKind reads a layer to see what it holds, if its file does not say.
func detectKind(e *dataset.Entry) error {
	if e.Holds != 0 {
		return nil
	}
	l, err := dataset.Build(e.Read)
	if errors.Is(err, dataset.ErrNeedsGDAL) {
		e.Holds = dataset.Points | dataset.Polygons // for all that is known
		return nil
	} else if err != nil {
		return err
	}
	for _, g := range l.Geometries {
		e.Holds |= dataset.Split(g).Kind()
	}
	if e.Holds == 0 && l.Rows > 0 {
		e.Holds = dataset.Table
	}
	return nil
}

// nameColumns drops the columns that have neither a name nor a value, and names
// the other nameless ones by their position.
func nameColumns(l *dataset.Layer) {
	for c := len(l.Columns) - 1; c >= 0; c-- {
		l.Columns[c].Place = c + 1
		switch {
		case l.Columns[c].Name != "":
		case slices.ContainsFunc(l.Columns[c].Values, func(v string) bool { return v != "" }):
			l.Columns[c].Name = fmt.Sprintf("column_%d", c+1)
		default:
			l.Columns = slices.Delete(l.Columns, c, c+1)
		}
	}
}
