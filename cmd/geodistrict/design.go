package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/layout"
)

func (a *app) designCommand() *cobra.Command {
	return a.withSettings(&cobra.Command{
		Use:   "design",
		Short: "Make standing districts for many days, from dated orders",
		Long: `Design draws districts for customers who change from day to day. It reads past
orders with their dates, or the stops expected in each area, and sizes each district
so that its own vehicle is enough on most days. It writes no routes: run route on
its districts each night.`,
		Example: `  geodistrict design --config plan.yaml --customers history.csv --out standing
  geodistrict design --config plan.yaml --customers history.csv --district-count 12
  geodistrict design --config plan.yaml --customers history.csv --previous standing --out standing`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.design(cmd.Context()) },
	}, a.dryRunOption())
}

func (a *app) design(ctx context.Context) error {
	s := a.settings
	if err := a.validateForDesign(); err != nil {
		return err
	}
	s.CustomerOptions.Days = input.ManyDays
	if s.isDryRun {
		return a.dryRun(ctx)
	}
	folder, err := s.openFolder(s.designFiles()...)
	if err != nil {
		return err
	}
	defer folder.Close()

	in, err := a.load(ctx)
	if err != nil {
		return err
	}
	design, err := interruptible(ctx, func() (*layout.Design, error) {
		return layout.DesignDistricts(ctx, in.Problem, in.History, s.onTime)
	})
	if err != nil {
		return err
	}
	return a.publishDesign(ctx, folder, in, design)
}
