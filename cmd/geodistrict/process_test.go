//go:build linux || darwin

package main

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/internal/output/publish"
)

// nights is a folder in which real runs replace one plan with another.
type nights struct {
	*testing.T
	dir, out string
	// old and fresh are the hashes of the two plans' files, and of one of the user's.
	old, fresh map[string]string
}

var (
	oldNight   = []string{"--deadline", "1h", "--format", "gpkg"}
	freshNight = []string{"--deadline", "40m"}
)

func newNights(t *testing.T) *nights {
	dir := t.TempDir()
	n := &nights{T: t, dir: dir, out: filepath.Join(dir, "out")}
	rows := []string{"id,lon,lat"}
	for i := range 100 {
		rows = append(rows, fmt.Sprintf("c%d,%.3f,%.3f", i, 4.68+0.004*float64(i%10), 50.86+0.004*float64(i/10)))
	}
	must(t, os.WriteFile(filepath.Join(dir, "customers.csv"), []byte(strings.Join(rows, "\n")), 0o666))
	must(t, os.Mkdir(n.out, 0o777))
	must(t, os.WriteFile(filepath.Join(n.out, "notes.txt"), []byte("the user's"), 0o666))
	n.fresh = n.plan(freshNight)
	n.old = n.plan(oldNight)
	return n
}

func (n *nights) command(flags ...string) *exec.Cmd {
	args := []string{"plan", "--customers", "customers.csv", "--depot", "4.7,50.88", "--effort", "0", "--quiet"}
	cmd := exec.Command("geodistrict", append(args, flags...)...)
	cmd.Dir, cmd.Stderr = n.dir, &bytes.Buffer{}
	return cmd
}

// plan runs to the end, and returns what the folder then holds.
func (n *nights) plan(flags []string) map[string]string {
	n.Helper()
	cmd := n.command(flags...)
	if err := cmd.Run(); err != nil {
		n.Fatalf("%v: %s", err, cmd.Stderr)
	}
	n.wantTidy()
	return n.hashes()
}

func (n *nights) hashes() map[string]string {
	paths, _ := filepath.Glob(filepath.Join(n.out, "[^.]*"))
	hashes := map[string]string{}
	for _, path := range paths {
		hash, err := publish.Hash(path)
		must(n.T, err)
		hashes[filepath.Base(path)] = hash
	}
	return hashes
}

func (n *nights) wantTidy() {
	n.Helper()
	inside, _ := filepath.Glob(filepath.Join(n.out, ".*"))
	beside, _ := filepath.Glob(filepath.Join(n.dir, ".*"))
	if len(inside) != 1 || len(beside) != 0 {
		n.Errorf("hidden files are %v and %v, want the manifest alone", inside, beside)
	}
}

// wantFailure checks a run that has ended without publishing.
func (n *nights) wantFailure(cmd *exec.Cmd, words string) {
	n.Helper()
	status := cmd.ProcessState.ExitCode()
	if status != exitUnfinished || !strings.Contains(fmt.Sprint(cmd.Stderr), words) {
		n.Errorf("exit status %d and %q, want 1 and %q", status, cmd.Stderr, words)
	}
	if !maps.Equal(n.hashes(), n.old) {
		n.Error("the old plan was not left whole")
	}
	n.wantTidy()
}

// startWriting starts a run, and returns when it begins to write or has ended.
func (n *nights) startWriting(flags []string) (cmd *exec.Cmd, ended chan error) {
	cmd, ended = n.command(flags...), make(chan error, 1)
	must(n.T, cmd.Start())
	go func() { ended <- cmd.Wait() }()
	for len(ended) == 0 {
		if _, err := os.Stat(filepath.Join(n.out, ".geodistrict.work")); err == nil {
			break
		}
		time.Sleep(time.Millisecond)
	}
	return cmd, ended
}

func TestSignalsWhileWritingLeaveAWholePlan(t *testing.T) {
	t.Parallel()
	n := newNights(t)
	flags, other := freshNight, oldNight
	_, ended := n.startWriting(flags)
	start := time.Now()
	must(t, <-ended)
	writing := time.Since(start)

	const moments = 18
	for i := range moments {
		// Each run tries for whichever plan is not there.
		if !maps.Equal(n.hashes(), n.old) {
			n.old, n.fresh = n.fresh, n.old
			flags, other = other, flags
		}
		signal := []os.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGINT}[i%3]
		cmd, ended := n.startWriting(flags)
		time.Sleep(writing * time.Duration(i) / (moments - 2))
		_ = cmd.Process.Signal(signal) // the run may have ended
		err := <-ended
		switch left := n.hashes(); {
		case err != nil && cmd.ProcessState.Exited():
			n.wantFailure(cmd, "interrupted")
		case !maps.Equal(left, n.fresh) && (err == nil || !maps.Equal(left, n.old)):
			t.Fatalf("%v at moment %d ended in %v and left %v", signal, i, err, left)
		}

		// Even a run that gets no further than its input clears up.
		next := n.command(append(flags, "--customers", "missing.csv")...)
		_ = next.Run()
		if next.ProcessState.ExitCode() != exitBadInput {
			t.Fatalf("after moment %d the next run gave %v: %s", i, next.ProcessState, next.Stderr)
		}
		n.wantTidy()
	}
}

func TestSignalsWhileReading(t *testing.T) {
	t.Parallel()
	n := newNights(t)
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		cmd := n.command(append(freshNight, "--customers", "-")...)
		stdin, err := cmd.StdinPipe()
		must(t, err)
		must(t, cmd.Start())
		// More than a pipe holds, so the run is reading when this returns.
		_, err = io.WriteString(stdin, "lon,lat\n"+strings.Repeat("4.7,50.88\n", 50_000))
		must(t, err)

		second := n.command(freshNight...)
		if second.Run() == nil || second.ProcessState.ExitCode() != exitUnfinished ||
			!strings.Contains(fmt.Sprint(second.Stderr), "another geodistrict run") {
			t.Errorf("a second run gave %v: %s", second.ProcessState, second.Stderr)
		}

		must(t, cmd.Process.Signal(signal))
		_ = cmd.Wait()
		n.wantFailure(cmd, "interrupted")
	}
}

// A limit on the size of files fails a write as a full disk does, without root.
func TestFailedWriteKeepsTheOldPlan(t *testing.T) {
	t.Parallel()
	n := newNights(t)
	for _, blocks := range []int{0, 1, 8} {
		cmd := n.command(freshNight...)
		cmd.Path = "/bin/sh"
		cmd.Args = append([]string{"sh", "-c", fmt.Sprintf(`ulimit -f %d && exec "$@"`, blocks), "sh"}, cmd.Args...)
		_ = cmd.Run()
		n.wantFailure(cmd, "file too large")
	}
}
