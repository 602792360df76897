package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/layout"
)

func (a *app) routeCommand() *cobra.Command {
	return a.withSettings(&cobra.Command{
		Use:   "route --districts FILE",
		Short: "Route today's customers inside given districts, moving no border",
		Long: `Route assigns the customers to districts that were planned, edited or drawn
elsewhere, and writes the same files as plan. A district that is too much for one
vehicle gets more. A customer in a gap goes to the nearest district, and one in an
overlap to the district that served it before, or else to the smallest.

With --flex, a vehicle may take stops from a neighbouring district, where that saves
sending another.`,
		Example: `  geodistrict route --config plan.yaml --districts out/districts.geojson --out today
  geodistrict route --config plan.yaml --districts standing/districts.geojson --flex
  geodistrict route --config plan.yaml --districts postcodes.shp --district-field postcode`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.route(cmd.Context()) },
	}, a.dryRunOption())
}

func (a *app) route(ctx context.Context) error {
	s := a.settings
	if err := a.validateForRoute(); err != nil {
		return badInput(err)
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
	plan, err := interruptible(ctx, func() (*layout.Plan, error) {
		if s.flex {
			return layout.RouteFlex(ctx, in.Problem, in.Zones, s.problem.HandoverCost)
		}
		return layout.RouteZones(ctx, in.Problem, in.Zones)
	})
	if err != nil {
		return err
	}
	if err := s.refuseElsewhere(plan.Warnings); err != nil {
		return err
	}
	return a.publishPlan(ctx, folder, in, plan)
}

// refuseElsewhere refuses districts that are far from every customer. Such a plan is of no use, and must
// not replace last night's.
func (s *settings) refuseElsewhere(warnings []layout.Warning) error {
	for _, w := range warnings {
		if w.Code == "districts_elsewhere" {
			return badInputf("%s: %s", s.Districts, w.Text)
		}
	}
	return nil
}
