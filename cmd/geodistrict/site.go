package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
	"github.com/geodistrict/geodistrict/internal/output/files"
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
	if s.used["depot"] == "" && s.used["depots"] == "" {
		s.problem.Depots = nil
	}
	folder, err := s.openFolder(whatif.SurfaceLayer+".geojson", whatif.ProposedLayer+".geojson")
	if err != nil {
		return err
	}
	defer folder.Close()

	siting, err := interruptible(ctx, func() (*whatif.Siting, error) {
		j, err := a.loadWithRoads(ctx)
		if err != nil {
			return nil, err
		}
		return whatif.Site(ctx, j.problem, add)
	})
	if err != nil {
		return s.withFileName(err)
	}
	siting.Credit = s.credit()
	if depotCost != nil {
		siting.ApplyDepotCost(*depotCost)
	}
	if len(siting.Proposals) < add {
		a.log.warn("the region has room for only " + words.Count(len(siting.Proposals), "more depot"))
	}
	layers := files.ForLayers(siting.Layers()...)
	err = a.addFiles(ctx, folder, func(staging string) error { return files.CreateAll(ctx, staging, layers...) })
	if err != nil {
		return err
	}
	a.log.done("out", s.out, "lon", siting.Best.Lon, "lat", siting.Best.Lat)
	if err := a.print(siting, describeSiting(siting, add, depotCost, s)); err != nil {
		return err
	}
	advised := siting.Advised()
	return s.checkStrict(advised.Unserved, advised.Vehicles)
}

func describeSiting(siting *whatif.Siting, add int, depotCost *float64, s *settings) string {
	var b strings.Builder
	what := "The best site"
	if add > 0 && siting.Given != nil {
		what += " for one more depot"
	}
	fmt.Fprintf(&b, "%s is %s.\n\n%s\n", what, lonLat(siting.Best), optionsTable(siting, add, depotCost))

	if n := siting.Worthwhile; n != nil {
		verdict := words.Plural(*n, "new depot pays for itself", "new depots pay for themselves")
		switch *n {
		case 0:
			verdict = "no new depot pays for itself"
		case add:
			verdict += ", and more might: raise --add"
		}
		fmt.Fprintf(&b, "At %s a day, %s.\n", words.Money(*depotCost), verdict)
	}
	switch saving := siting.Proposals[0].Saving; {
	case add > 0 && len(siting.Proposed()) > 0:
		fmt.Fprintf(&b, "Plan with --depot= --depots %s\n", depotsFlag(siting.Given, siting.Proposed()))
	case add > 0:
	case saving != nil && *saving <= 0:
		b.WriteString("By the estimate, moving there saves nothing.\n")
	case s.used["depots"] != "":
		fmt.Fprintf(&b, "Plan from there with --depots= --depot=%s\n", lonLat(siting.Best))
	default:
		fmt.Fprintf(&b, "Plan from there with --depot=%s\n", lonLat(siting.Best))
	}
	if siting.Credit != "" {
		b.WriteString(siting.Credit + "\n")
	}
	fmt.Fprintf(&b, "Open %s and %s in QGIS.\n",
		filepath.Join(s.out, whatif.SurfaceLayer+".geojson"), filepath.Join(s.out, whatif.ProposedLayer+".geojson"))
	return b.String()
}

// optionsTable has a row for the given depots and for each proposal, and then
// the notes that those need.
func optionsTable(siting *whatif.Siting, add int, depotCost *float64) string {
	rows := [][]string{{"Depots", "Vehicles", "Cost", "Unserved", "Total"}}
	hasSaving := siting.Given != nil && siting.Given.Impossible == ""
	if hasSaving {
		rows[0] = append(rows[0], "Saving")
	}
	if hasSaving && depotCost != nil {
		rows[0] = append(rows[0], "Less the depots")
	}
	var notes strings.Builder
	hasExtraTrips := false
	line := func(label string, o whatif.Option) {
		row := []string{label, fleetSize(o.Vehicles), words.Money(o.Cost), words.Int(o.Unserved), words.Money(o.Total)}
		hasExtraTrips = hasExtraTrips || o.Total > o.Cost
		if o.Impossible != "" {
			row = []string{label, "-", "-", words.Int(o.Unserved)}
			fmt.Fprintf(&notes, "  %s: %s.\n", label, o.Impossible)
		}
		if o.Saving != nil {
			row = append(row, words.Money(*o.Saving))
		}
		if o.Saving != nil && depotCost != nil {
			row = append(row, words.Money(*o.Saving-*depotCost*float64(len(o.Depots))))
		}
		rows = append(rows, row)
	}
	if siting.Given != nil {
		line("given", *siting.Given)
	}
	for _, o := range siting.Proposals {
		if add == 0 {
			line("best site", o)
		} else {
			line(fmt.Sprintf("%d new", len(o.Depots)), o)
		}
	}
	if hasExtraTrips {
		notes.WriteString("  The total adds a trip of its own for each customer beyond reach.\n")
	}
	return alignRight(rows) + notes.String()
}

func lonLat(d whatif.Depot) string { return fmt.Sprintf("%.6f,%.6f", d.Lon, d.Lat) }

// depotsFlag writes the given and the new depots as a shell takes them.
func depotsFlag(given *whatif.Option, proposed []whatif.Depot) string {
	if given != nil {
		proposed = slices.Concat(given.Depots, proposed)
	}
	entries := make([]string, len(proposed))
	for i, d := range proposed {
		entries[i] = printable(d.Name) + "=" + lonLat(d)
	}
	return "'" + strings.ReplaceAll(strings.Join(entries, depotSeparator), "'", `'\''`) + "'"
}
