//go:build linux || darwin

package publish

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// maxLinks bounds the size of a stand-in. An output folder holds a few dozen
// files; one with thousands is a home or a share, and is better left in place.
const maxLinks = 5000

// exchange swaps two paths in one step. Tests replace it.
var exchange = exchangePaths

// standIn lives in a hidden folder beside the output folder.
type standIn struct {
	home string
	// twin is the copy, or the original while the copy stands in for it.
	twin string
	// record lists the inodes of the files that were linked.
	record string
}

func standInFor(dir string) standIn {
	home := filepath.Join(filepath.Dir(dir), "."+filepath.Base(dir)+".geodistrict.swap")
	return standIn{home, filepath.Join(home, "twin"), filepath.Join(home, "linked.json")}
}

// moveBehindStandIn makes the moves in dir while a finished copy takes its path.
// The original then returns, so that it keeps its permissions, and the shells,
// watchers and containers that have it open. Where no copy can take its place,
// the moves are made in the folder itself.
func moveBehindStandIn(dir string, moves []move) error {
	s := standInFor(dir)
	if holdsWorkingDir(dir) || s.build(dir, moves) != nil || exchange(s.twin, dir) != nil {
		return applyAll(dir, moves)
	}
	err := applyAll(s.twin, moves)
	err = errors.Join(err, exchange(s.twin, dir))
	flushDir(filepath.Dir(dir))
	return err
}

// holdsWorkingDir reports whether we were started inside dir. A kill would then
// strand the caller's shell in the hidden folder.
func holdsWorkingDir(dir string) bool {
	wd, err := syscall.Getwd()
	return err != nil || strings.HasPrefix(wd+"/", dir+"/")
}

// build makes the copy out of hard links, the lock among them, and makes the
// moves in it.
func (s standIn) build(dir string, moves []move) error {
	if err := os.Mkdir(s.home, 0o700); err != nil {
		return err
	}
	home, err := os.Lstat(s.home)
	if err != nil {
		return err
	}
	linked, entries := map[uint64]bool{}, 0
	err = walk(dir, func(name string, info fs.FileInfo) error {
		entries++
		if entries > maxLinks || stat(info).Dev != stat(home).Dev {
			return errors.ErrUnsupported
		}
		link := filepath.Join(s.twin, name)
		if !info.IsDir() {
			linked[stat(info).Ino] = true
			return os.Link(filepath.Join(dir, name), link)
		}
		if err := os.Mkdir(link, 0o700); err != nil {
			return err
		}
		// Only root can give a folder away, but anyone may choose among their groups.
		_ = os.Chown(link, -1, int(stat(info).Gid))
		_ = os.Chown(link, int(stat(info).Uid), -1)
		return os.Chmod(link, info.Mode()|0o700)
	})
	if err != nil {
		return err
	}
	if err := applyAll(s.twin, moves); err != nil {
		return err
	}
	return writeJSON(s.record, linked)
}

// removeStandIn removes whichever twin is not at dir. A file that was saved
// into that twin alone, in the moment that it was in view, is moved to dir.
func removeStandIn(dir string) error {
	s := standInFor(dir)
	// In a shared parent, such as /tmp, the name may be somebody else's.
	if home, _ := os.Lstat(s.home); home == nil || !home.IsDir() || int(stat(home).Uid) != os.Geteuid() {
		return nil
	}
	data, err := os.ReadFile(s.record)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	// Without a whole record, the copy was never in view.
	var linked map[uint64]bool
	if json.Unmarshal(data, &linked) == nil && exists(s.twin) {
		err := walk(s.twin, func(name string, info fs.FileInfo) error {
			if info.IsDir() || linked[stat(info).Ino] {
				return nil
			}
			if other, err := os.Lstat(filepath.Join(dir, name)); err == nil && !linked[stat(other).Ino] {
				return rescue(s.twin, name, filepath.Join(dir, spareName(dir, name)))
			}
			return rescue(s.twin, name, filepath.Join(dir, name))
		})
		if err != nil {
			return err
		}
	}
	return os.RemoveAll(s.home)
}

func rescue(twin, name, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	return rename(filepath.Join(twin, name), to)
}

// walk visits root and all below it, by names relative to root.
func walk(root string, visit func(name string, info fs.FileInfo) error) error {
	return filepath.Walk(root, func(path string, info fs.FileInfo, err error) error {
		if err != nil {
			return err
		}
		name, err := filepath.Rel(root, path)
		if err != nil {
			return err
		}
		return visit(name, info)
	})
}

func stat(info fs.FileInfo) *syscall.Stat_t { return info.Sys().(*syscall.Stat_t) }
