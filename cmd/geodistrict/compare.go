package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
	"github.com/geodistrict/geodistrict/internal/output/terminal"
)

func (a *app) compareCommand() *cobra.Command {
	return a.withSettings(&cobra.Command{
		Use:   "compare",
		Short: "Show what each kind of border costs, and the share of stops that stay at home",
		Long: `Compare plans with ring, fitted and soft borders, and with free handovers, and prints
a table. It takes the settings of plan, and writes no file.`,
		Example: "  geodistrict compare --config plan.yaml",
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.compareBorders(cmd.Context()) },
	})
}

func (a *app) compareBorders(ctx context.Context) error {
	s := a.settings
	s.problem.SoftBorders = true // so that handover_cost applies
	if err := a.validateForPlan(); err != nil {
		return err
	}
	if s.autoDeadline() {
		return badInputf("deadline is auto, but compare needs one deadline for all its plans; give a duration")
	}
	in, err := a.load(ctx)
	if err != nil {
		return err
	}
	plans, err := interruptible(ctx, func() ([]whatif.BorderPrice, error) { return whatif.PriceBorders(ctx, in.Problem) })
	if err != nil {
		return err
	}
	a.log.warn(plans[0].Warnings...)
	result := terminal.Borders{Plans: plans, Credit: s.credit()}
	return cmp.Or(a.print(result, result.Text()), s.checkStrict(plans[0].Unserved, float64(plans[0].Vehicles)))
}
