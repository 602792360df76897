package publish

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// Files move for milliseconds, so a few short waits outlast any publishing.
const readTries, readWait = 20, 100 * time.Millisecond

// Read calls read, and again if the plan in dir was replaced meanwhile, so that its
// last call saw one whole plan. It needs no lock: the folder may be read-only, have
// many readers, or be one that the caller has open.
func Read(dir string, read func() error) error {
	manifest := func() []byte {
		data, _ := os.ReadFile(filepath.Join(dir, manifestName)) // none is a state too
		return data
	}
	moving := func() bool { return exists(filepath.Join(dir, journalName)) }
	for range readTries {
		if !moving() {
			before := manifest()
			if err := read(); !moving() && bytes.Equal(before, manifest()) {
				return err
			}
			continue
		}
		// If the run that was moving them was killed, this finishes its work.
		switch f, err := Open(dir); {
		case errors.Is(err, ErrBusy):
			time.Sleep(readWait)
		case err != nil:
			return err
		default:
			if err := f.Close(); err != nil {
				return err
			}
		}
	}
	return fmt.Errorf("cannot read %s: %w", dir, ErrBusy)
}

// Intact reports whether a file of ours in dir is still as it was published.
func Intact(dir, name string) bool {
	m, err := readManifest(filepath.Join(dir, manifestName))
	return err == nil && (&Folder{path: dir}).hasHash(name, m.hash(name))
}
