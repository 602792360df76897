package main

import (
	"fmt"
	"io"
	"log/slog"
	"os"
	"strings"
	"sync"

	"github.com/geodistrict/geodistrict/internal/warning"
)

// logger writes all that goes to standard error: progress, warnings and errors.
type logger struct {
	w        io.Writer
	json     *slog.Logger // nil for text
	quiet    bool
	terminal bool
	// logsProgress adds a JSON line for each step of a phase.
	logsProgress bool

	// An interrupted search may still report progress while the run ends.
	mu      sync.Mutex
	phase   string
	percent int
	bar     string // what is on the terminal's last line
	failed  bool
}

func newLogger(w io.Writer) *logger {
	l := &logger{w: w}
	if file, ok := w.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		info, err := file.Stat()
		l.terminal = err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	return l
}

func (l *logger) configure(format string, quiet bool) {
	l.quiet = quiet
	if format == "json" {
		l.json = slog.New(slog.NewJSONHandler(l.w, nil))
	}
}

// progress redraws one line on a terminal, or logs the start of a phase as JSON.
func (l *logger) progress(phase string, done float64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	done = min(max(done, 0), 1)
	percent := int(done * 100)
	switch {
	case l.quiet || l.failed:
	case l.json != nil:
		if phase != l.phase {
			l.json.Info("phase", "phase", phase)
		}
		if l.logsProgress && percent != l.percent {
			l.json.Info("progress", "percent", percent)
		}
	case l.terminal:
		const width = 24
		l.draw(fmt.Sprintf("[%-*s] %3d%%  %s", width, strings.Repeat("=", int(done*width)), percent, phase))
	}
	l.phase = phase
	l.percent = percent
}

// draw replaces the bar. It uses no escape codes, which old consoles would print.
func (l *logger) draw(bar string) {
	if bar != l.bar {
		fmt.Fprintf(l.w, "\r%-*s\r", len(l.bar), bar)
		l.bar = bar
	}
}

// done ends the progress, and in JSON logs the figures given as keys and values.
func (l *logger) done(figures ...any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.draw("")
	if l.json != nil && !l.quiet {
		l.json.Info("done", figures...)
	}
}

func (l *logger) warn(warnings ...warning.Warning) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, w := range warnings {
		switch {
		case l.quiet || l.failed:
		case l.json != nil:
			l.json.Warn(w.Text, "code", string(w.Code))
		default:
			l.draw("")
			fmt.Fprintf(l.w, "warning: %s\n", w.Text)
		}
	}
}

func (l *logger) warnf(code warning.Code, format string, args ...any) {
	l.warn(warning.New(code, format, args...))
}

// fail writes the error that ends the run. Nothing is logged after it.
func (l *logger) fail(err error, status int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.failed = true
	message := strings.TrimSpace(err.Error())
	if l.json != nil {
		l.json.Error(message, "exit_status", status)
		return
	}
	l.draw("")
	fmt.Fprintf(l.w, "error: %s\n", strings.ReplaceAll(message, "\n", "\n       "))
}
