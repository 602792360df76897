package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
)

// withOptions gives a verb all settings, and some options of its own. Those ask
// the question of one run, so they are flags only.
func (a *app) withOptions(cmd *cobra.Command, own ...setting) *cobra.Command {
	given := make([][]string, len(own))
	for i, s := range own {
		cmd.Flags().StringArrayVar(&given[i], s.flagName(), nil, s.help)
		if s.kind == kindSwitch {
			cmd.Flags().Lookup(s.flagName()).NoOptDefVal = "true"
		}
		// It fails only for a flag that does not exist.
		_ = cmd.RegisterFlagCompletionFunc(s.flagName(), s.completions())
	}
	a.withSettings(cmd)
	cmd.SetUsageFunc(func(cmd *cobra.Command) error {
		groups := append([]group{{title: "For " + cmd.Name() + " (flags only)", settings: own}}, a.settings.table()...)
		_, err := fmt.Fprint(cmd.OutOrStderr(), usage(cmd, groups))
		return err
	})
	readSettings := cmd.PreRunE
	cmd.PreRunE = func(cmd *cobra.Command, args []string) error {
		errs := []error{readSettings(cmd, args)}
		for i, s := range own {
			if len(given[i]) > 1 {
				errs = append(errs, fmt.Errorf("--%s is given %d times; give it once", s.flagName(), len(given[i])))
			} else if len(given[i]) == 1 && given[i][0] != "" {
				if err := s.set(strings.TrimSpace(given[i][0])); err != nil {
					errs = append(errs, fmt.Errorf("%s (--%s): %q %w", s.key, s.flagName(), given[i][0], err))
				}
			}
		}
		return badInput(errors.Join(errs...))
	}
	return cmd
}

// settleForFormulas refuses what only a verb with routes can honour.
func (a *app) settleForFormulas(verb string, needsDeadline bool) error {
	s := a.settings
	errs := []error{s.passOver("cannot be used with "+verb+", which takes the districts to be drawn afresh",
		"previous", "lock", "districts", "district_field", "districts_layer", "districts_filter")}
	if needsDeadline {
		errs = append(errs, s.require("deadline"))
		if s.autoDeadline() {
			errs = append(errs, fmt.Errorf("deadline is auto, which only plan can find; give %s a duration, as in --deadline 3h", verb))
		}
	}
	return errors.Join(append(errs, a.settleDependents())...)
}

// loadWithRoads reads all that the formulas use.
func (a *app) loadWithRoads(ctx context.Context) (*job, error) {
	j, err := a.load()
	if err != nil {
		return nil, err
	}
	return j, j.readRoads(ctx, a.settings)
}

// credit is what must be shown with the figures.
func (s *settings) credit() string {
	if s.roads == "" {
		return ""
	}
	return "Roads " + roads.Credit + "."
}

// addition is a file that goes beside any plan.
type addition struct {
	name  string
	write func(io.Writer) error
}

func (a *app) addFiles(ctx context.Context, folder *publish.Folder, files ...addition) error {
	a.log.progress("writing", 0)
	err := folder.Add(ctx, func(staging string) error {
		for _, f := range files {
			var content bytes.Buffer
			if err := f.write(&content); err != nil {
				return fmt.Errorf("writing %s: %w", f.name, err)
			}
			if err := os.WriteFile(filepath.Join(staging, f.name), content.Bytes(), 0o666); err != nil {
				return err
			}
		}
		return nil
	})
	a.warnOfKept(folder)
	return err
}

// columns lines up rows of cells on the right.
func columns(rows [][]string) string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t")+"\t")
	}
	_ = w.Flush() // a Builder cannot fail
	return b.String()
}

// underStrict fails, if asked to, for an estimate that leaves something undone.
func (s *settings) underStrict(unserved int, vehicles float64) error {
	switch {
	case s.strict && unserved > 0:
		return statusError{errors.New("strict: " + counted(unserved, "customer is", "customers are") + " unserved"), exitFlagged}
	case s.strict && s.beyondFleet(vehicles):
		return statusError{fmt.Errorf("strict: the estimate is %g vehicles, and max_vehicles is %d", vehicles, s.maxVehicles), exitFlagged}
	}
	return nil
}

func (s *settings) beyondFleet(vehicles float64) bool {
	return s.maxVehicles > 0 && vehicles > float64(s.maxVehicles)
}
