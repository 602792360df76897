package main

import (
	"cmp"
	"context"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/layout"
)

func (a *app) dryRunOption() setting {
	return setting{key: "dry_run", kind: kindSwitch, set: into(&a.settings.isDryRun, boolean),
		help: "Read and check the input, print what was read, and write nothing"}
}

// dryRun ends plan, design or route before anything is solved. It leaves the output folder alone.
func (a *app) dryRun(ctx context.Context) error {
	s := a.settings
	in, err := a.load(ctx)
	if err != nil {
		return err
	}
	screening, err := interruptible(ctx, func() (layout.Screening, error) { return in.Screen(ctx, &s.Sources, s.onTime) })
	if err = cmp.Or(err, s.refuseElsewhere(screening.Warnings)); err != nil {
		return err
	}
	a.log.warn(screening.Warnings...)
	account := export.NewDryRun(screening, s.exportOptions(in, in.Problem.Deadline))
	return cmp.Or(a.print(account, account.Text()), s.checkStrict(len(screening.Unserved), 0))
}
