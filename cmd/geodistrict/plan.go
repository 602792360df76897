package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/layout"
)

func (a *app) planCommand() *cobra.Command {
	return a.withSettings(&cobra.Command{
		Use:   "plan",
		Short: "Make districts and routes from customers and a region",
		Long: `Plan cuts the region into districts, routes a vehicle through each, and writes
them to the output folder. An earlier plan there is replaced whole or not at all.`,
		Example: `  geodistrict plan --config plan.yaml
  geodistrict plan --config plan.yaml --previous out --lock R01-02,R01-03
  geodistrict plan --customers shops.csv --depot 4.70,50.88 --deadline 3h --borders fitted`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.plan(cmd.Context()) },
	}, a.dryRunOption())
}

func (a *app) plan(ctx context.Context) error {
	s := a.settings
	if err := a.validateForPlan(); err != nil {
		return err
	}
	if s.isDryRun {
		return a.dryRun(ctx)
	}
	folder, err := s.openFolder(s.planFiles()...)
	if err != nil {
		return err
	}
	defer folder.Close()

	in, err := a.load(ctx)
	if err != nil {
		return err
	}
	plan, err := interruptible(ctx, func() (*layout.Plan, error) { return layout.SolveForFleet(ctx, in.Problem) })
	if err != nil {
		return err
	}
	return a.publishPlan(ctx, folder, in, plan)
}
