package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/config"
	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
	"github.com/geodistrict/geodistrict/internal/output/terminal"
)

// estimateOptions are the flags that only estimate has.
type estimateOptions struct {
	// disc stands in for the customers, if its radius is set.
	disc  whatif.Disc
	vary  variation
	exact bool
}

func (q *estimateOptions) onDisc() bool { return q.disc != whatif.Disc{} }

func (a *app) estimateCommand() *cobra.Command {
	var q estimateOptions
	return a.withSettings(&cobra.Command{
		Use:   "estimate",
		Short: "Estimate the fleet and its cost from the formulas alone, and ask what if",
		Long: `Estimate gives the rings, the fleet and the cost from the formulas, without
routing anyone. With --vary it compares values of one setting, and adds two tables
and a chart to the output folder. Otherwise it writes no file.`,
		Example: `  geodistrict estimate --config plan.yaml
  geodistrict estimate --config plan.yaml --vary deadline=2h,3h,4h
  geodistrict estimate --radius 13km --density 4 --deadline 1h --speed 15km/h --detour 1`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.estimate(cmd.Context(), &q) },
	},
		setting{key: "radius", kind: "LENGTH", set: into(&q.disc.Radius, positive(length)),
			help: "Take a uniform disc around the depot, in place of customers and a region"},
		setting{key: "density", kind: "NUMBER", set: into(&q.disc.Density, perKm2),
			help: "The customers on each square kilometre of that disc"},
		setting{key: "vary", kind: "KEY=VALUE,...", set: into(&q.vary, parseVariation),
			help: "Compare values of one of " + strings.Join(variables, ", ") +
				". Growth is in the number of customers, as in growth=0%,20%"},
		setting{key: "exact", kind: kindSwitch, set: into(&q.exact, boolean),
			help: "Also run the planner for each value of vary"},
	)
}

func perKm2(text string) (geo.PerKm2, error) {
	value, err := positive(config.Number)(text)
	return geo.PerKm2(value), err
}

func (a *app) validateForEstimate(q *estimateOptions) error {
	s := a.settings
	errs := []error{a.validateForFormulas("estimate", q.vary.key != "deadline")}
	refuse := func(when bool, format string, args ...any) {
		if when {
			errs = append(errs, fmt.Errorf(format, args...))
		}
	}
	refuse(q.exact && q.vary.key == "", "exact means nothing without vary; add --vary, or use plan")
	refuse(s.Roads != "" && (q.vary.key == "speed" || q.vary.key == "detour"),
		"vary names %s, which has no effect with roads; give --roads= to travel in straight lines", q.vary.key)
	refuse(s.Timing != "" && slices.Contains([]string{"speed", "detour", "stop_time", "reserve"}, q.vary.key),
		"vary names %s, whose place timing takes; vary punctuality, or give --timing=", q.vary.key)
	refuse(s.Timing == "" && q.vary.key == "punctuality", "vary names punctuality, which means nothing without timing")
	if !q.onDisc() {
		if err := s.require("customers", "depot"); err != nil {
			const hint = "a uniform disc needs neither customers nor a depot: give --radius and --density"
			errs = append(errs, err, errors.New(hint))
		}
		return badInput(errors.Join(errs...))
	}

	refuse(q.disc.Radius == 0, "density means nothing without radius; add one, as in --radius 13km")
	refuse(q.disc.Density == 0,
		"radius means nothing without density; add the customers on a square kilometre, as in --density 4")
	refuse(q.exact, "exact cannot be used with radius, since a disc has no customers to route")
	for _, key := range []string{"roads", "loading_rate", "extra_stop_time", "timing"} {
		isSet := s.Given[key] != "" && !strings.EqualFold(s.Given[key], "none")
		refuse(isSet || q.vary.key == key, "%s cannot be used with radius, since it needs real customers", key)
	}
	// A config file may set these, and still give a disc its vehicles.
	for _, key := range []string{"customers", "region", "depot", "depots"} {
		isOverride := s.flagged[key] || os.Getenv(setting{key: key}.variable()) != ""
		refuse(isOverride && s.Given[key] != "",
			"%s cannot be used with radius, which takes a uniform disc around one depot; keep one of them", key)
	}
	err := errors.Join(errs...)
	if err == nil && s.Customers != "" {
		a.log.warnf("setting_ignored",
			"radius takes a uniform disc, so the customers, region and depot in %s are not used", s.Config)
	}
	return badInput(err)
}

func (a *app) estimate(ctx context.Context, q *estimateOptions) error {
	if err := a.validateForEstimate(q); err != nil {
		return err
	}
	if q.vary.key != "" {
		return a.compare(ctx, q)
	}
	s := a.settings
	o, err := interruptible(ctx, func() (whatif.Outcome, error) {
		if q.onDisc() {
			return q.disc.Forecast(s.problem)
		}
		problem, err := a.loadForFormulas(ctx)
		if err != nil {
			return whatif.Outcome{}, err
		}
		return whatif.Forecast(ctx, problem)
	})
	if err != nil {
		return err
	}
	a.log.done("vehicles", o.Vehicles, "cost", o.Cost, "served", o.Served, "unserved", o.Unserved)
	result := terminal.Estimate{Outcome: o, Credit: s.credit(), Radius: q.disc.Radius, MaxVehicles: s.problem.MaxVehicles}
	if err := a.print(result, result.Text()); err != nil {
		return err
	}
	return s.checkStrict(o.Unserved, o.Vehicles)
}
