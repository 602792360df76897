package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

// TestMain puts the program on PATH, so that tests start real processes.
func TestMain(m *testing.M) {
	for _, entry := range os.Environ() {
		name, _, _ := strings.Cut(entry, "=")
		if strings.HasPrefix(name, variablePrefix) && strings.Contains(os.Args[0], ".test") {
			os.Unsetenv(name) // the developer's own settings
		}
	}
	testscript.Main(m, map[string]func(){"geodistrict": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("CHECKOUT", testenv.Root())
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": scriptExits,
			"list":  scriptList,
			"lock":  scriptLock,
		},
	})
}

// exits STATUS ARGS... runs geodistrict and checks its exit status.
func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	status, err := 0, ts.Exec("geodistrict", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// list DIR prints every name in a folder, with each file's hash.
func scriptList(ts *testscript.TestScript, _ bool, args []string) {
	dir := ts.MkAbs(args[0])
	ts.Check(fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		hash, _ := publish.Hash(dir + "/" + name) // none for a folder
		fmt.Fprintln(ts.Stdout(), name, hash)
		return err
	}))
}

// lock DIR holds a folder, as a run does, until the script ends.
func scriptLock(ts *testscript.TestScript, _ bool, args []string) {
	folder, err := publish.Open(ts.MkAbs(args[0]))
	ts.Check(err)
	ts.Defer(func() { ts.Check(folder.Close()) })
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
