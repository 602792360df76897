// Geodistrict cuts a region into delivery districts around a depot, and writes
// the districts and their routes as map layers. Run it with --help for more.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/layout"
)

// The exit statuses.
const (
	exitDone       = 0
	exitUnfinished = 1 // the disk, the lock, an interrupt
	exitBadInput   = 2 // nothing was written
	exitFlagged    = 3 // done, with findings that the user asked to fail on
)

// statusError is an error that knows its exit status.
type statusError struct {
	error
	status int
}

func (e statusError) Unwrap() error { return e.error }

// badInput marks an error, unless nil, as one that the user can mend.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return statusError{err, exitBadInput}
}

func badInputf(format string, args ...any) error { return badInput(fmt.Errorf(format, args...)) }

// flaggedf returns the error of a run that is done, but has findings.
func flaggedf(format string, args ...any) error {
	return statusError{fmt.Errorf(format, args...), exitFlagged}
}

func exitStatus(err error) int {
	if e, ok := errors.AsType[statusError](err); ok {
		return e.status
	}
	_, problem := errors.AsType[*layout.InputError](err)
	_, folder := errors.AsType[*publish.UsageError](err)
	if problem || folder {
		return exitBadInput
	}
	return exitUnfinished
}

// app is one run of the program.
type app struct {
	stdin    io.Reader
	stdout   io.Writer
	log      *logger
	settings *settings
	// started is set once the command line has been understood.
	started bool
}

// gcPercent is below Go's 100, since a large plan's heap is a few big arrays, which
// cost little to collect and much to double.
const gcPercent = 25

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first signal a second one kills at once, which is safe too.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, log: newLogger(stderr), settings: newSettings()}
	root := a.rootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted; the output folder is as it was")
	case !a.started:
		a.log.configure(earlyLogFormat(args), false)
		err = badInput(err)
	}
	err = a.settings.withFileName(err)
	a.log.fail(err, exitStatus(err))
	return exitStatus(err)
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "geodistrict",
		Short: "Cut a region into delivery districts, each with a route that meets the deadline",
		Long: `Geodistrict cuts a region into delivery districts around a depot. Each district
is the work of one vehicle, and its route meets the deadline.

Exit status: 0 done; 1 could not finish (disk, lock, interrupt); 2 bad usage or
input, nothing written; 3 done, but check or --strict found fault.`,
		Example: `  geodistrict init demo
  geodistrict plan --config demo/plan.yaml`,
		Version:          programVersion(),
		SilenceErrors:    true,
		SilenceUsage:     true,
		PersistentPreRun: func(*cobra.Command, []string) { a.started = true },
	}
	root.SetVersionTemplate("geodistrict {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(a.initCommand(), a.planCommand(), a.designCommand(), a.routeCommand(), a.checkCommand())
	root.AddCommand(a.compareCommand(), a.estimateCommand(), a.siteCommand(), a.learnCommand(), a.qgisCommand())
	return root
}

// version is set by the linker in a release.
var version string

func programVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// interruptible returns as soon as ctx ends, even if work cannot, as when it
// waits for standard input. So work must write no files.
func interruptible[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		// Ctrl-C also ends whatever feeds us, and that is not bad input.
		if ctx.Err() == nil {
			return result, err
		}
	case <-ctx.Done():
	}
	var none T
	return none, ctx.Err()
}
