package publish

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// files maps slash-separated names to contents.
type files map[string]string

var (
	oldPlan = files{
		"districts.geojson": "old districts", "stops.csv": "old stops", "stops.qml": "old style", "plan.gpkg": "old package",
	}
	newPlan = files{
		"districts.geojson": "new districts", "stops.csv": "new stops", "stops.qml": "new style", "map.svg": "new map",
	}
	theirs = files{"notes.txt": "ring Ann", "archive/monday/stops.csv": "monday"}
)

func (f files) write(dir string) error {
	for name, content := range f {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (f files) with(more ...files) files {
	all := maps.Clone(f)
	for _, m := range more {
		maps.Copy(all, m)
	}
	return all
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// visible returns all but the hidden files.
func visible(t *testing.T, dir string) files {
	t.Helper()
	found := files{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || e.IsDir() || name[0] == '.' {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		found[name] = string(data)
		return err
	}))
	return found
}

// wantOnly checks the folder's files, and that no working file is left in or beside it.
func wantOnly(t *testing.T, dir string, want files) {
	t.Helper()
	if got := visible(t, dir); !maps.Equal(got, want) {
		t.Errorf("the folder holds\n%v, want\n%v", got, want)
	}
	inside, _ := filepath.Glob(filepath.Join(dir, ".*"))
	beside, _ := filepath.Glob(filepath.Join(filepath.Dir(dir), ".*"))
	if hidden := slices.Concat(inside, beside); !slices.Equal(hidden, []string{filepath.Join(dir, manifestName)}) {
		t.Errorf("hidden files are %v, want the manifest alone", hidden)
	}
}

func replace(dir string, write func(string) error, inputs ...string) ([]Kept, error) {
	f, err := Open(dir, inputs...)
	if err != nil {
		return nil, err
	}
	err = f.Replace(context.Background(), write)
	return f.Kept(), errors.Join(err, f.Close())
}

// published returns a folder with the old plan and the user's files.
func published(t *testing.T) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	_, err := replace(dir, oldPlan.write)
	must(t, err)
	must(t, theirs.write(dir))
	return dir
}

// eachWay runs a test behind a stand-in, where the system has one, and in the folder itself.
func eachWay(t *testing.T, test func(t *testing.T, dir string)) {
	t.Run("from outside", func(t *testing.T) { test(t, published(t)) })
	t.Run("from inside", func(t *testing.T) {
		dir := published(t)
		t.Chdir(dir)
		test(t, dir)
	})
}

func set[T any](t *testing.T, variable *T, value T) {
	before := *variable
	*variable = value
	t.Cleanup(func() { *variable = before })
}

func TestReplace(t *testing.T) {
	cases := map[string]struct {
		edits, want files
		kept        []Kept
	}{
		"untouched": {},
		"an edited style stays": {
			edits: files{"stops.qml": "red"}, want: files{"stops.qml": "red"}, kept: []Kept{{Name: "stops.qml"}},
		},
		"an edited layer is set aside": {
			edits: files{"districts.geojson": "moved", "districts.kept-1.geojson": "earlier"},
			want:  files{"districts.kept-1.geojson": "earlier", "districts.kept-2.geojson": "moved"},
			kept:  []Kept{{"districts.geojson", "districts.kept-2.geojson"}},
		},
		"another's file of the same name is set aside": {
			edits: files{"map.svg": "theirs"}, want: files{"map.kept-1.svg": "theirs"},
			kept: []Kept{{"map.svg", "map.kept-1.svg"}},
		},
		"so is a folder": {
			edits: files{"map.svg/a": "theirs"}, want: files{"map.kept-1.svg/a": "theirs"},
			kept: []Kept{{"map.svg", "map.kept-1.svg"}},
		},
		"a twin of the new file is not": {edits: files{"map.svg": "new map"}},
		"an edited file that is no longer written stays": {
			edits: files{"plan.gpkg": "edited"}, want: files{"plan.gpkg": "edited"},
		},
		"a GeoPackage takes its empty log along": {edits: files{"plan.gpkg-wal": "", "plan.gpkg-shm": "index"}},
		"a GeoPackage with edits in its log stays": {
			edits: files{"plan.gpkg-wal": "edits"}, want: files{"plan.gpkg": "old package", "plan.gpkg-wal": "edits"},
		},
		"with a damaged manifest nothing is deleted": {
			edits: files{manifestName: `{"plan": {"notes.txt`},
			want: files{"districts.kept-1.geojson": "old districts", "stops.kept-1.csv": "old stops",
				"stops.qml": "old style", "plan.gpkg": "old package"},
			kept: []Kept{
				{"districts.geojson", "districts.kept-1.geojson"}, {"stops.csv", "stops.kept-1.csv"}, {Name: "stops.qml"},
			},
		},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			eachWay(t, func(t *testing.T, dir string) {
				must(t, c.edits.write(dir))
				kept, err := replace(dir, newPlan.write)
				must(t, err)
				if !slices.Equal(kept, c.kept) {
					t.Errorf("kept %v, want %v", kept, c.kept)
				}
				wantOnly(t, dir, newPlan.with(theirs, c.want))

				// What was kept once is kept every night, and only once.
				_, err = replace(dir, newPlan.write)
				must(t, err)
				wantOnly(t, dir, newPlan.with(theirs, c.want))
			})
		})
	}
}

func TestTheFolderItselfIsNotReplaced(t *testing.T) {
	dir := published(t)
	before, err := os.Stat(dir)
	must(t, err)
	_, err = replace(dir, newPlan.write)
	must(t, err)
	if after, _ := os.Stat(dir); !os.SameFile(before, after) {
		t.Error("the path leads to another folder, so a shell or a mount that had it is stale")
	}
}

func TestInputsAreSafe(t *testing.T) {
	dir := published(t)
	_, err := replace(dir, newPlan.write, filepath.Join(dir, "archive", "..", "stops.csv"))
	if usage, ok := errors.AsType[*UsageError](err); !ok || !strings.Contains(usage.Reason, "stops.csv") {
		t.Errorf("overwriting an input gave %v", err)
	}
	wantOnly(t, dir, oldPlan.with(theirs))

	_, err = replace(dir, newPlan.write, filepath.Join(dir, "plan.gpkg"))
	must(t, err)
	wantOnly(t, dir, newPlan.with(theirs, files{"plan.gpkg": "old package"}))
}

func TestAdd(t *testing.T) {
	eachWay(t, func(t *testing.T, dir string) {
		f, err := Open(dir)
		must(t, err)
		must(t, f.Add(t.Context(), files{"problems.geojson": "first"}.write))
		must(t, f.Add(t.Context(), files{"problems.geojson": "second"}.write))
		if _, ok := errors.AsType[*UsageError](f.Add(t.Context(), files{"stops.csv": "other"}.write)); !ok {
			t.Error("Add did not refuse a file of the plan")
		}
		must(t, f.Close())
		wantOnly(t, dir, oldPlan.with(theirs, files{"problems.geojson": "second"}))

		_, err = replace(dir, newPlan.write)
		must(t, err)
		wantOnly(t, dir, newPlan.with(theirs))
	})
}

func TestSecondRunStops(t *testing.T) {
	eachWay(t, func(t *testing.T, dir string) {
		tries := 0
		set(t, &rename, func(from, to string) error {
			if _, err := Open(dir); !errors.Is(err, ErrBusy) {
				t.Errorf("before moving %s, a second Open gave %v", from, err)
			}
			tries++
			return os.Rename(from, to)
		})
		_, err := replace(dir, newPlan.write)
		must(t, err)
		if tries == 0 {
			t.Error("nothing was moved")
		}
		wantOnly(t, dir, newPlan.with(theirs))
	})
}

func TestFailureLeavesNoNewFolder(t *testing.T) {
	parent := t.TempDir()
	failure := errors.New("no plan")
	writeAndFail := func(dir string) error { return errors.Join(newPlan.write(dir), failure) }
	_, err := replace(filepath.Join(parent, "a", "b"), writeAndFail)
	if left, _ := os.ReadDir(parent); !errors.Is(err, failure) || len(left) > 0 {
		t.Errorf("got %v and left %v", err, left)
	}
}

func TestInterruptKeepsTheOldPlan(t *testing.T) {
	dir := published(t)
	f, err := Open(dir)
	must(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err = f.Replace(ctx, func(dir string) error { cancel(); return newPlan.write(dir) })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	must(t, f.Close())
	wantOnly(t, dir, oldPlan.with(theirs))
}

func TestAnyFailedMoveLeavesAWholePlan(t *testing.T) {
	failure := errors.New("no space left")
	eachWay(t, func(t *testing.T, dir string) {
		for failAt, step := 1, 0; failAt == 1 || step >= failAt-1; failAt++ {
			rename = os.Rename
			_, err := replace(dir, oldPlan.write)
			must(t, err)
			step = 0
			set(t, &rename, func(from, to string) error {
				step++
				if step == failAt {
					return failure
				}
				return os.Rename(from, to)
			})
			// A failure in making the stand-in only means doing without it.
			_, err = replace(dir, newPlan.write)
			if errors.Is(err, failure) {
				wantOnly(t, dir, oldPlan.with(theirs))
			} else {
				must(t, err)
				wantOnly(t, dir, newPlan.with(theirs))
			}
		}
	})
}

func TestFileHeldOpen(t *testing.T) {
	errHeld := errors.New("sharing violation")
	set(t, &heldOpen, func(err error) bool { return errors.Is(err, errHeld) })
	set(t, &firstWait, 0)
	refusals := 0
	set(t, &rename, func(from, to string) error {
		if refusals > 0 && filepath.Base(from) == "stops.csv" {
			refusals--
			return errHeld
		}
		return os.Rename(from, to)
	})
	dir := published(t)
	t.Chdir(dir)

	refusals = retries + 1
	if _, err := replace(dir, newPlan.write); err == nil ||
		!strings.Contains(err.Error(), "stops.csv is open in another program") {
		t.Errorf("a file held for good gave %v", err)
	}
	wantOnly(t, dir, oldPlan.with(theirs))

	refusals = retries
	_, err := replace(dir, newPlan.write)
	must(t, err)
	wantOnly(t, dir, newPlan.with(theirs))
}

func TestReadStartsAgainIfThePlanIsReplaced(t *testing.T) {
	dir, reads := published(t), 0
	must(t, Read(dir, func() error {
		reads++
		if reads > 1 {
			return nil
		}
		_, err := replace(dir, newPlan.write)
		must(t, err)
		return errors.New("the files do not agree")
	}))
	if reads != 2 {
		t.Errorf("read %d times, want twice", reads)
	}
}
