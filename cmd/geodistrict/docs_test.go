package main

import (
	"bytes"
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

var (
	// A block that follows a line such as "`shops.csv`:" is the content of that file.
	fencedBlock = regexp.MustCompile("(?ms)(?:`([\\w./-]+)`:\n\n)?^```(\\w*)\n(.*?)^```")
	// A command that is meant to fail says so in its comment.
	shownCommand = regexp.MustCompile(`(?m)^geodistrict (.*?)(?:\s+#(?: exits (\d))?.*)?$`)
	shellWord    = regexp.MustCompile(`(?:[^\s"']|"[^"]*"|'[^']*')+`)
)

// Each page's commands run in order, in a checkout where init has made demo.
func TestTheManualsExamplesRun(t *testing.T) {
	const pages = "../README nightly review fleet depots roads borders estimate site drivers timing"
	for page := range strings.FieldsSeq(pages) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", page+".md"))
			must(t, err)
			w := town{t, t.TempDir()}
			for _, folder := range []string{"configs", "samples"} {
				must(t, os.CopyFS(w.path(folder), os.DirFS(filepath.Join(testenv.Root(), folder))))
			}
			effort := "0.005"
			if page == "../README" { // what its check finds depends on a design made in earnest
				effort = "1"
			}
			w.shell("init demo", effort, exitDone)
			w.write("shops.csv", "lon,lat\n4.71,50.89\n4.69,50.87\n4.72,50.87\n") // stands for the reader's own
			ran := 0
			joined := strings.NewReplacer("\r", "", "\\\n", "").Replace(string(text))
			for _, block := range fencedBlock.FindAllStringSubmatch(joined, -1) {
				file, language, content := block[1], block[2], block[3]
				if language != "sh" {
					if filepath.IsLocal(file) {
						w.write(file, content)
					}
					continue
				}
				for _, command := range shownCommand.FindAllStringSubmatch(content, -1) {
					status, _ := strconv.Atoi(cmp.Or(command[2], "0"))
					ran++
					if command[1] != "init demo" {
						w.shell(command[1], effort, status)
					}
				}
			}
			if ran == 0 && page != "roads" { // the page on review has its examples
				t.Error("the page has no example")
			}
		})
	}
}

// shell runs the program in the folder.
func (w town) shell(line, effort string, status int) {
	w.Helper()
	line, _, _ = strings.Cut(line, " > ")
	args := shellWord.FindAllString(line, -1)
	for i := range args {
		args[i] = strings.NewReplacer(`"`, "", "'", "").Replace(args[i])
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(w.Context(), "geodistrict", args...)
	cmd.Dir, cmd.Stderr = w.dir, &stderr
	cmd.Env = append(os.Environ(), "GEODISTRICT_EFFORT="+effort)
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != status {
		w.Errorf("geodistrict %s: %v, want exit status %d\n%s", line, err, status, &stderr)
	}
}
