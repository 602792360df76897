package publish

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// The journal has its own name only while its moves are under way.
var (
	journalName     = filepath.Join(workName, "journal.json")
	idleJournalName = filepath.Join(workName, "idle.json")
)

// move is one rename within the folder.
type move struct {
	From, To string
	// Modified is From's time in nanoseconds when the move was decided. A file
	// saved since then is not the one that was meant.
	Modified int64
}

// Tests replace these to stop a run at each step and to hold a file open.
var (
	rename   = os.Rename
	heldOpen = isSharingViolation
)

// A virus scanner or an indexer lets go of a file within a second or two; QGIS
// and Excel do not. Doubling from the first wait, the retries take 5 s in all.
var firstWait = 20 * time.Millisecond

const retries = 8

// writeJournal records the moves, and returns them between two more that start
// and end the journal.
func writeJournal(dir string, moves []move) ([]move, error) {
	for i := range moves {
		if err := moves[i].recordTime(dir); err != nil {
			return nil, err
		}
	}
	if err := writeJSON(filepath.Join(dir, idleJournalName), moves); err != nil {
		return nil, err
	}
	flushDir(filepath.Join(dir, stagedDir))
	start := move{From: idleJournalName, To: journalName}
	if err := start.recordTime(dir); err != nil {
		return nil, err
	}
	end := move{From: journalName, To: idleJournalName, Modified: start.Modified}
	return slices.Concat([]move{start}, moves, []move{end}), nil
}

func (m *move) recordTime(dir string) error {
	info, err := os.Lstat(filepath.Join(dir, m.From))
	if err == nil {
		m.Modified = info.ModTime().UnixNano()
	}
	return err
}

// pending reports whether the move is yet to be made and would destroy nothing.
func (m move) pending(dir string) bool {
	now := m
	return now.recordTime(dir) == nil && now == m && !exists(filepath.Join(dir, m.To))
}

// apply renames the file, with retries while another program holds it open.
func (m move) apply(dir string) error {
	for try := 0; ; try++ {
		err := rename(filepath.Join(dir, m.From), filepath.Join(dir, m.To))
		if err == nil || !heldOpen(err) {
			return err
		}
		if try == retries {
			return fmt.Errorf("%s is open in another program, such as QGIS or Excel; close it and run again",
				filepath.Base(m.From))
		}
		time.Sleep(firstWait << try)
	}
}

// applyAll makes all of the moves or, by undoing those made, none.
func applyAll(dir string, moves []move) error {
	for i, m := range moves {
		err := fmt.Errorf("%s was changed while it was being replaced; run again", filepath.Base(m.From))
		if m.pending(dir) {
			err = m.apply(dir)
		}
		if err == nil {
			continue
		}
		for _, made := range slices.Backward(moves[:i]) {
			if undoErr := (move{From: made.To, To: made.From}).apply(dir); undoErr != nil {
				return errors.Join(err, undoErr)
			}
		}
		return err
	}
	flushDir(dir)
	return nil
}

// finishJournal makes the moves that a killed run left.
func finishJournal(dir string) error {
	data, err := os.ReadFile(filepath.Join(dir, journalName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	var moves []move
	if err := json.Unmarshal(data, &moves); err != nil {
		return fmt.Errorf("%s is damaged; delete %s and run again: %w", journalName, workName, err)
	}
	for _, m := range moves {
		if filepath.IsLocal(m.From) && filepath.IsLocal(m.To) && m.pending(dir) {
			if err := m.apply(dir); err != nil {
				return err
			}
		}
	}
	return os.Remove(filepath.Join(dir, journalName))
}
