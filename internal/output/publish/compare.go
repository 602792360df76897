package publish

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// change is what turns the folder as it is into the folder as it should be.
// All of out comes before any of in, so that two plans are never mixed.
type change struct {
	out, in []move
	kept    []Kept
}

func (c *change) discard(name string) {
	c.out = append(c.out, move{From: name, To: filepath.Join(discardDir, name)})
}

func (c *change) install(name string) {
	c.in = append(c.in, move{From: filepath.Join(stagedDir, name), To: name})
}

// compare decides what happens to each staged and each earlier file, and stages
// the manifest. That leaves first and arrives last, so it marks a whole plan.
func (f *Folder) compare(ctx context.Context, newPlan bool) (*change, error) {
	staged, err := f.syncStaged(ctx)
	if err != nil {
		return nil, err
	}
	before, err := readManifest(f.join(manifestName))
	if err != nil {
		return nil, err
	}
	c := &change{}
	if exists(f.join(manifestName)) {
		c.discard(manifestName)
	}
	after := newManifest()
	written := after.Plan
	if !newPlan {
		after.Plan, after.Added = before.Plan, maps.Clone(before.Added)
		written = after.Added
	}

	for _, name := range slices.Sorted(maps.Keys(staged)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if _, ofPlan := before.Plan[name]; ofPlan && !newPlan {
			return nil, &UsageError{name + " belongs to the plan there; choose another output folder"}
		}
		free, err := f.freeName(c, name, before.hash(name), staged[name])
		if err != nil {
			return nil, err
		}
		if free {
			c.install(name)
			written[name] = staged[name]
		}
	}
	if newPlan {
		entries, err := os.ReadDir(f.path)
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			name := e.Name()
			if hash := before.hash(name); hash != "" && staged[name] == "" && !f.isInput(name) && f.hasHash(name, hash) {
				f.moveOut(c, name, filepath.Join(discardDir, name))
			}
		}
	}
	c.install(manifestName)
	return c, writeJSON(f.join(stagedDir, manifestName), after)
}

// syncStaged flushes the staged files and returns their hashes by name.
func (f *Folder) syncStaged(ctx context.Context) (map[string]string, error) {
	entries, err := os.ReadDir(f.join(stagedDir))
	if err != nil {
		return nil, err
	}
	hashes := make([]string, len(entries))
	errs := make([]error, len(entries))
	parallel.For(len(entries), func(i int) {
		if ctx.Err() == nil {
			path := f.join(stagedDir, entries[i].Name())
			hash, err := Hash(path)
			hashes[i], errs[i] = hash, cmp.Or(err, flush(path))
		}
	})
	byName := map[string]string{}
	for i, e := range entries {
		byName[e.Name()] = hashes[i]
	}
	return byName, cmp.Or(ctx.Err(), cmp.Or(errs...))
}

// freeName clears a name for a new file, and reports whether it did. What is
// there may be discarded only if it has one of the hashes given.
func (f *Folder) freeName(c *change, name string, hashes ...string) (bool, error) {
	switch {
	case !exists(f.join(name)):
	case f.isInput(name):
		return false, inputInTheWay(name)
	case f.hasHash(name, hashes...):
		f.moveOut(c, name, filepath.Join(discardDir, name))
	case isStyle(name):
		c.kept = append(c.kept, Kept{Name: name})
		return false, nil
	default:
		as := spareName(f.path, name)
		f.moveOut(c, name, as)
		c.kept = append(c.kept, Kept{Name: name, As: as})
	}
	return true, nil
}

// moveOut moves a file and the logs that SQLite keeps beside an open
// GeoPackage, which would corrupt a new one of the same name.
func (f *Folder) moveOut(c *change, name, to string) {
	for _, suffix := range []string{"", "-wal", "-shm", "-journal"} {
		if exists(f.join(name+suffix)) && (suffix == "" || filepath.Ext(name) == ".gpkg") {
			c.out = append(c.out, move{From: name + suffix, To: to + suffix})
		}
	}
}

// hasHash reports whether name is a plain file with one of the hashes. A file
// that cannot be read does not, nor a GeoPackage with edits waiting in its log.
func (f *Folder) hasHash(name string, hashes ...string) bool {
	if info, err := os.Lstat(f.join(name)); err != nil || !info.Mode().IsRegular() {
		return false
	}
	if log, err := os.Lstat(f.join(name + "-wal")); err == nil && log.Size() > 0 {
		return false
	}
	hash, err := Hash(f.join(name))
	return err == nil && slices.Contains(hashes, hash)
}

func inputInTheWay(name string) error {
	return &UsageError{name + " there is an input of this run and would be overwritten; " +
		"choose another folder with --out, or give the input another name"}
}

func (f *Folder) isInput(name string) bool {
	info, err := os.Stat(f.join(name))
	return err == nil && slices.ContainsFunc(f.inputs, func(in fs.FileInfo) bool { return os.SameFile(in, info) })
}

// isStyle reports whether a file says how a plan looks, and so suits the next.
func isStyle(name string) bool {
	return filepath.Ext(name) == ".qml" || filepath.Ext(name) == ".qgs"
}

// spareName returns an unused name in dir that opens as name does:
// stops.kept-1.csv for stops.csv.
func spareName(dir, name string) string {
	ext := filepath.Ext(name)
	for n := 1; ; n++ {
		spare := fmt.Sprintf("%s.kept-%d%s", strings.TrimSuffix(name, ext), n, ext)
		if !exists(filepath.Join(dir, spare)) {
			return spare
		}
	}
}
