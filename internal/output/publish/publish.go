// Package publish replaces the plan in an output folder without ever mixing
// two plans or losing a file of the user's.
//
// New files are written to a hidden folder and then moved into place by a
// journal of renames, which the next [Open] finishes if the run is killed.
// Where the system can exchange two folders atomically, a finished copy made of
// hard links stands in for the folder during those renames, so that at every
// moment its path leads to the whole old plan or the whole new one. Elsewhere a
// kill during the renames leaves part of one plan until the next run.
//
// A manifest of hashes tells our files from the user's. A style or project that
// is not as we wrote it stays in place of the new one; any other such file that
// is in the way is renamed, never deleted.
package publish

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// What we keep in the folder besides the plan. Only the manifest outlives a run.
const (
	manifestName = ".geodistrict.json"
	lockName     = ".geodistrict.lock"
	workName     = ".geodistrict.work"
)

var (
	stagedDir  = filepath.Join(workName, "new")
	discardDir = filepath.Join(workName, "old")
)

// ErrBusy says that another run has the folder open.
var ErrBusy = errors.New("another geodistrict run is using it; wait for that run to end, or choose another folder")

// UsageError says that the folder cannot be used as asked. Nothing was changed.
type UsageError struct{ Reason string }

func (e *UsageError) Error() string { return e.Reason }

// Kept is a file of the user's that had the name of a new one.
type Kept struct {
	Name string
	// As is its new name, or empty if it stayed and the new file was dropped.
	As string
}

// Folder is an output folder that no other run can open.
type Folder struct {
	name    string // as the user gave it
	path    string // absolute, without links
	inputs  []fs.FileInfo
	created []string // folders that Open made, innermost first
	unlock  func() error
	kept    []Kept
}

// Open locks the folder, making it if need be, and clears up after a run that
// was killed. The files named by inputs will never be replaced or removed.
func Open(dir string, inputs ...string) (*Folder, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, &UsageError{fmt.Sprintf("the output folder %s is a file", dir)}
	}
	f := &Folder{name: dir}
	for _, path := range inputs {
		if info, err := os.Stat(path); err == nil {
			f.inputs = append(f.inputs, info)
		}
	}
	if err := f.open(); err != nil {
		return nil, f.failed(errors.Join(err, f.Close()))
	}
	return f, nil
}

func (f *Folder) open() error {
	dir, err := filepath.Abs(f.name)
	if err != nil {
		return err
	}
	for d := dir; !exists(d) && d != filepath.Dir(d); d = filepath.Dir(d) {
		f.created = append(f.created, d)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	f.path, err = filepath.EvalSymlinks(dir)
	if err != nil {
		return err
	}
	f.unlock, err = lock(f.join(lockName))
	if err != nil {
		return err
	}
	return f.cleanUp()
}

// cleanUp finishes whatever was begun and removes all working files.
func (f *Folder) cleanUp() error {
	if err := removeStandIn(f.path); err != nil {
		return err
	}
	if err := finishJournal(f.path); err != nil {
		return err
	}
	return os.RemoveAll(f.join(workName))
}

// RefuseInputs returns the error that publishing files of these names would give because
// one of them is an input, so that a caller can learn it before it does the work.
func (f *Folder) RefuseInputs(names ...string) error {
	for _, name := range names {
		if f.isInput(name) {
			return f.failed(inputInTheWay(name))
		}
	}
	return nil
}

// Replace calls write to fill an empty folder with plain files, and makes those
// the plan. Our earlier files go. After an error the earlier plan is still there.
func (f *Folder) Replace(ctx context.Context, write func(staging string) error) error {
	return f.publish(ctx, write, true)
}

// Add is like [Folder.Replace], but puts the files beside the plan and refuses
// to replace any of the plan's. They go when the plan is next replaced.
func (f *Folder) Add(ctx context.Context, write func(staging string) error) error {
	return f.publish(ctx, write, false)
}

func (f *Folder) publish(ctx context.Context, write func(string) error, newPlan bool) (err error) {
	defer func() { err = f.failed(errors.Join(err, f.cleanUp())) }()
	for _, dir := range []string{stagedDir, discardDir} {
		if err := os.MkdirAll(f.join(dir), 0o777); err != nil {
			return err
		}
	}
	if err := write(f.join(stagedDir)); err != nil {
		return err
	}
	change, err := f.compare(ctx, newPlan)
	if err != nil {
		return err
	}
	moves, err := writeJournal(f.path, append(change.out, change.in...))
	if err != nil {
		return err
	}
	// The last chance to stop: what follows takes milliseconds.
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := moveBehindStandIn(f.path, moves); err != nil {
		return err
	}
	f.kept = append(f.kept, change.kept...)
	return nil
}

// Kept lists the user's files that were in the way of those published so far.
func (f *Folder) Kept() []Kept { return f.kept }

// Close releases the folder. If [Open] made it and it is still empty, it goes.
func (f *Folder) Close() (err error) {
	if f.unlock != nil {
		err, f.unlock = f.unlock(), nil
	}
	for _, dir := range f.created {
		_ = os.Remove(dir) // fails, as it should, unless the folder is empty
	}
	f.created = nil
	return err
}

func (f *Folder) join(name ...string) string { return filepath.Join(f.path, filepath.Join(name...)) }

func (f *Folder) failed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write to %s: %w", f.name, err)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
