package main

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/geo"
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
	})
}

func (a *app) route(ctx context.Context) error {
	s := a.settings
	if err := a.validateForRoute(); err != nil {
		return badInput(err)
	}
	folder, j, err := a.openForDistricts(ctx, s.planFiles()...)
	if err != nil {
		return err
	}
	defer folder.Close()

	plan, err := interruptible(ctx, func() (*layout.Plan, error) {
		if s.flex {
			return layout.RouteFlex(ctx, j.problem, j.zones, s.handoverCost)
		}
		return layout.RouteZones(ctx, j.problem, j.zones)
	})
	if err != nil {
		return s.withFileName(err)
	}
	// If every customer is in a gap, the districts may be of another place.
	if n := len(plan.Misplaced); n > 0 && n >= plan.Totals().Stops {
		nearest := slices.MinFunc(plan.Misplaced, func(a, b layout.Misplaced) int {
			return cmp.Compare(a.Distance, b.Distance)
		})
		if nearest.Distance > maxGap {
			return badInputf("%s: no customer is within %.0f km of any district; see whether it is the right file, "+
				"and whether its longitude and latitude are swapped", s.districts, math.Floor(nearest.Distance.Km()))
		}
	}
	return a.publishPlan(ctx, folder, j, plan)
}

// maxGap is wider than any true gap between districts.
const maxGap = 50 * geo.Kilometre
