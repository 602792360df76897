package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/terminal"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

// maxAdded bounds the work, since each number of depots gets a full estimate.
const maxAdded = 20

func (a *app) siteCommand() *cobra.Command {
	var (
		add       int
		depotCost *float64
	)
	return a.withSettings(&cobra.Command{
		Use:   "site",
		Short: "Map the estimated cost of every depot position, and name the best",
		Long: `Site estimates the total cost for each position of a depot, and adds that map to
the output folder. It needs no depot; one that is given is shown for comparison.
With --add, the given depots stay and more are proposed.`,
		Example: `  geodistrict site --config plan.yaml
  geodistrict site --config plan.yaml --add 3 --depot-cost 400`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.site(cmd.Context(), add, depotCost) },
	},
		setting{key: "add", kind: "COUNT", set: into(&add, count),
			help: fmt.Sprintf("Propose up to this many depots beside those given, at most %d", maxAdded)},
		setting{key: "depot_cost", kind: "NUMBER", set: into(&depotCost, pointer(atLeast(0))),
			help: "The daily cost of an added depot, to learn how many pay for themselves"},
	)
}

func (a *app) site(ctx context.Context, add int, depotCost *float64) error {
	s := a.settings
	errs := []error{s.require("customers"), a.validateForFormulas("site", true)}
	if depotCost != nil && add == 0 {
		errs = append(errs, errors.New("depot_cost means nothing without add; give the most depots to weigh, as in --add 3"))
	}
	if add > maxAdded {
		errs = append(errs, fmt.Errorf("add must be at most %d", maxAdded))
	}
	if err := errors.Join(errs...); err != nil {
		return badInput(err)
	}
	if s.Given["depot"] == "" && s.Given["depots"] == "" {
		s.problem.Depots = nil
	}
	folder, err := s.openFolder(whatif.SurfaceLayer+".geojson", whatif.ProposedLayer+".geojson")
	if err != nil {
		return err
	}
	defer folder.Close()

	siting, err := interruptible(ctx, func() (*whatif.Siting, error) {
		problem, err := a.loadForFormulas(ctx)
		if err != nil {
			return nil, err
		}
		return whatif.Site(ctx, problem, add)
	})
	if err != nil {
		return err
	}
	siting.Credit = s.credit()
	if depotCost != nil {
		siting.ApplyDepotCost(*depotCost)
	}
	if len(siting.Proposals) < add {
		a.log.warnf("no_room_for_depots", "the region has room for only %s", words.Count(len(siting.Proposals), "more depot"))
	}
	if err := a.addAll(ctx, folder, files.ForLayers(siting.Layers()...)); err != nil {
		return err
	}
	a.log.done("out", s.out, "lon", siting.Best.Lon, "lat", siting.Best.Lat)
	result := terminal.Site{Siting: siting, Add: add, DepotCost: depotCost, HasDepotList: s.isSet("depots"), Dir: s.out}
	if err := a.print(siting, result.Text()); err != nil {
		return err
	}
	advised := siting.Advised()
	return s.checkStrict(advised.Unserved, advised.Vehicles)
}
