//go:build linux || darwin

package publish

import (
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
)

// TestMain turns the test binary into a run that publishes the new plan, and
// is killed before the step that KILL_AT counts to.
func TestMain(m *testing.M) {
	killAt, err := strconv.Atoi(os.Getenv("KILL_AT"))
	if err != nil {
		os.Exit(m.Run())
	}
	step := func() {
		killAt--
		if killAt == 0 {
			_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
			select {}
		}
	}
	rename = func(from, to string) error { step(); return os.Rename(from, to) }
	exchange = func(a, b string) error { step(); defer step(); return exchangePaths(a, b) }
	write := func(dir string) error {
		step()
		defer step()
		return newPlan.write(dir)
	}
	if _, err := replace(os.Args[1], write); err != nil {
		panic(err)
	}
}

// killed reports whether a run started in the folder wd reached the step.
func killed(t *testing.T, wd, dir string, step int) bool {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	cmd := exec.Command(self, dir)
	cmd.Dir = wd
	cmd.Env = append(os.Environ(), "KILL_AT="+strconv.Itoa(step))
	output, err := cmd.CombinedOutput()
	if err != nil && cmd.ProcessState.Exited() {
		t.Fatalf("%v: %s", err, output)
	}
	return err != nil
}

func reopen(t *testing.T, dir string) {
	t.Helper()
	f, err := Open(dir)
	must(t, err)
	must(t, f.Close())
}

// The user has edited a style and a layer of the old plan.
var (
	edits      = files{"stops.qml": "red", "districts.geojson": "moved"}
	wholeOld   = oldPlan.with(theirs, edits)
	wholeNew   = newPlan.with(theirs, files{"stops.qml": "red", "districts.kept-1.geojson": "moved"})
	afterwards = files{"later.txt": "saved after the kill"}
)

func TestKillAtEveryStep(t *testing.T) {
	sawOld, sawNew := 0, 0
	for step := 1; ; step++ {
		dir := published(t)
		must(t, edits.write(dir))
		if !killed(t, "", dir, step) {
			break
		}
		left := visible(t, dir)
		switch {
		case maps.Equal(left, wholeOld):
			sawOld++
		case maps.Equal(left, wholeNew):
			sawNew++
		default:
			t.Fatalf("a kill at step %d left %v", step, left)
		}

		// The next run respects what the user has done since.
		must(t, afterwards.write(dir))
		must(t, os.Remove(filepath.Join(dir, "notes.txt")))
		delete(left, "notes.txt")
		reopen(t, dir)
		wantOnly(t, dir, left.with(afterwards))
	}
	if sawOld < 10 || sawNew < 10 {
		t.Errorf("kills left the old plan %d times and the new %d times; want both often", sawOld, sawNew)
	}
}

func TestReadAfterAKillSeesAWholePlan(t *testing.T) {
	for step := 1; ; step++ {
		dir := published(t)
		must(t, edits.write(dir))
		if !killed(t, dir, ".", step) {
			break
		}
		var seen files
		must(t, Read(dir, func() error { seen = visible(t, dir); return nil }))
		if !maps.Equal(seen, wholeOld) && !maps.Equal(seen, wholeNew) {
			t.Errorf("after a kill at step %d a reader sees %v", step, seen)
		}
	}
}

func TestKillWithoutAStandIn(t *testing.T) {
	partial := 0
	for step := 1; ; step++ {
		dir := published(t)
		must(t, edits.write(dir))
		if !killed(t, dir, ".", step) {
			break
		}
		left := visible(t, dir)
		if !maps.Equal(left, wholeOld) && !maps.Equal(left, wholeNew) {
			partial++
			if exists(filepath.Join(dir, manifestName)) {
				t.Errorf("step %d: the manifest vouches for part of a plan: %v", step, left)
			}
			someOld := left["stops.csv"] == "old stops" || left["plan.gpkg"] != "" || left["districts.geojson"] == "moved"
			someNew := left["stops.csv"] == "new stops" || left["map.svg"] != "" || left["districts.geojson"] == "new districts"
			if someOld && someNew {
				t.Errorf("step %d mixed two plans: %v", step, left)
			}
		}
		reopen(t, dir)
		if maps.Equal(visible(t, dir), wholeOld) {
			wantOnly(t, dir, wholeOld)
		} else {
			wantOnly(t, dir, wholeNew)
		}
	}
	if partial == 0 {
		t.Error("no kill fell among the moves")
	}
}

func TestFilesSavedDuringTheExchangeSurvive(t *testing.T) {
	dir := published(t)
	// Editors save by writing a new file and renaming it.
	save := func(name, content string) {
		must(t, files{"tmp": content}.write(dir))
		must(t, os.Rename(filepath.Join(dir, "tmp"), filepath.Join(dir, name)))
	}
	exchanges := 0
	set(t, &exchange, func(a, b string) error {
		exchanges++
		if exchanges == 1 {
			save("before.txt", "into the original")
			save("both.txt", "first")
		} else {
			save("archive/during.txt", "into the stand-in")
			save("notes.txt", "ring Bob")
			save("both.txt", "second")
		}
		return exchangePaths(a, b)
	})
	_, err := replace(dir, newPlan.write)
	must(t, err)
	wantOnly(t, dir, newPlan.with(theirs, files{
		"before.txt": "into the original", "archive/during.txt": "into the stand-in", "notes.txt": "ring Bob",
		"both.txt": "first", "both.kept-1.txt": "second",
	}))
}

func TestWithoutExchange(t *testing.T) {
	dir := published(t)
	set(t, &exchange, func(string, string) error { return errors.ErrUnsupported })
	_, err := replace(dir, newPlan.write)
	must(t, err)
	wantOnly(t, dir, newPlan.with(theirs))
}

func TestLinksStayLinks(t *testing.T) {
	dir := published(t)
	elsewhere := t.TempDir()
	link, target := filepath.Join(elsewhere, "link"), filepath.Join(elsewhere, "target.csv")
	must(t, os.Symlink(dir, link))
	must(t, files{"target.csv": "theirs"}.write(elsewhere))
	must(t, os.Symlink(target, filepath.Join(dir, "map.svg")))

	_, err := replace(link, newPlan.write)
	must(t, err)
	wantOnly(t, dir, newPlan.with(theirs, files{"map.kept-1.svg": "theirs"}))
	if to, _ := os.Readlink(link); to != dir {
		t.Errorf("the link to the folder leads to %q", to)
	}
}
