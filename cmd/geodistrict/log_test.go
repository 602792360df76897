package main

import (
	"errors"
	"strings"
	"testing"
)

func TestProgressOnATerminal(t *testing.T) {
	var screen strings.Builder
	l := &logger{w: &screen, terminal: true}
	l.progress("rings", 0.5)
	l.progress("rings", 0.501)
	l.fail(errors.New("stop"), exitUnfinished)
	l.progress("late", 1)
	const bar = "[============            ]  50%  rings"
	if want := "\r" + bar + "\r\r" + strings.Repeat(" ", len(bar)) + "\rerror: stop\n"; screen.String() != want {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}

func TestAWarningInJSONHasItsCode(t *testing.T) {
	var lines strings.Builder
	l := newLogger(&lines)
	l.configure("json", false)
	l.warnf("own_file_kept", "kept %s", "plan.qgs")
	if want := `"level":"WARN","msg":"kept plan.qgs","code":"own_file_kept"}`; !strings.Contains(lines.String(), want) {
		t.Errorf("got %s, want %s in it", &lines, want)
	}
}
