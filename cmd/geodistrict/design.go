package main

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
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
	})
}

func (a *app) design(ctx context.Context) error {
	s := a.settings
	if err := a.validateForDesign(); err != nil {
		return err
	}
	folder, err := s.openFolder(s.designFiles()...)
	if err != nil {
		return err
	}
	defer folder.Close()

	s.customerOptions.Days = input.ManyDays
	j, err := interruptible(ctx, a.load)
	if err != nil {
		return err
	}
	design, err := interruptible(ctx, func() (*layout.Design, error) { return j.design(ctx, s) })
	if err != nil {
		return s.withFileName(err)
	}
	return a.publishDesign(ctx, folder, j, design)
}

func (j *job) design(ctx context.Context, s *settings) (*layout.Design, error) {
	if err := j.readPrevious(s); err != nil {
		return nil, err
	}
	if previous := j.problem.Previous; previous != nil {
		for i := range previous.Zones {
			previous.Zones[i].Routes = nil // those of a plan's one day
		}
	}
	if err := j.readRoads(ctx, s); err != nil {
		return nil, err
	}
	j.noteStrays()
	j.options.OnTime = s.onTime
	design, err := layout.DesignDistricts(ctx, j.problem, j.history, s.onTime)
	if err != nil {
		return nil, err
	}
	if s.previous != "" && design.Changes == nil {
		design.Changes = &layout.Changes{} // as for a plan's first night
		for _, d := range design.Districts {
			design.Changes.New = append(design.Changes.New, d.ID)
		}
	}
	return design, nil
}

// publishDesign is publishPlan for standing districts.
func (a *app) publishDesign(ctx context.Context, folder *publish.Folder, j *job, design *layout.Design) error {
	s := a.settings
	for _, note := range design.Notes {
		a.log.warn(note)
	}
	var shortfalls []string
	if n := len(design.Unserved); n > 0 {
		shortfalls = append(shortfalls, words.Count(n, "past order")+" could not have been served")
		a.log.warn(shortfalls[0])
	}
	if vehicles := export.SummariseDesign(design, j.options).Vehicles; s.exceedsFleet(float64(vehicles)) {
		over := s.fleetShortfall("design", vehicles)
		shortfalls = append(shortfalls, over)
		j.note(over + "; district_count fits a design to the fleet")
	}

	passed := passedDepotLimits(design.Problem.Depots, designedByDepot(design), "design")
	shortfalls = append(shortfalls, passed...)
	j.note(passed...)
	if len(design.Problem.Fleet) > 1 {
		j.note("districts are sized for the largest type in fleet, whatever its count; route chooses each day's types")
	}

	err := a.replaceFiles(ctx, folder, j.options, func(staging string, o export.Options) error {
		return export.WriteDesignFiles(ctx, staging, design, o)
	})
	if err != nil {
		return err
	}
	summary := export.SummariseDesign(design, j.options)
	a.log.done("out", s.out, "districts", summary.Districts, "vehicles", summary.Vehicles, "on_time", summary.OnTime)
	if err := a.print(summary, describeDesign(design, summary, s)); err != nil {
		return err
	}
	if s.strict && shortfalls != nil {
		return flaggedf("strict: %s. The design was written", strings.Join(shortfalls, "; "))
	}
	return nil
}

// describeDesign sums up standing districts for whoever signs them off.
func describeDesign(design *layout.Design, sum export.DesignSummary, s *settings) string {
	var b strings.Builder
	row := rowsTo(&b)
	basis := "the stops expected in each area"
	if sum.Days > 0 {
		basis = words.Count(sum.Orders, "order") + " on " + words.Count(sum.Days, "day")
	}
	fmt.Fprintf(&b, "Designed %s from %s.\n\n", words.Count(sum.Districts, "standing district"), basis)

	judgedOn := "days drawn from the density"
	if sum.HeldOut > 0 {
		judgedOn = words.Count(sum.HeldOut, "day") + " that the design was not fitted to"
	}
	row("Vehicles", "%s", words.Int(sum.Vehicles))
	row("On time", "%-13sof days, forecast on %s", words.Percent(sum.OnTime), judgedOn)
	row("Deadline", "%s", s.timeText(sum.DeadlineMin))
	row("Stops", "%-13sa day", words.Number(sum.MeanStops, 0))
	row("Cost", "%-13sa day, with the extra vehicles of busy days", words.Money(sum.MeanCost))
	row("Distance", "%-13sa day", words.Number(math.Round(sum.MeanDistanceKm), 0)+" km")
	describeBalance(row, sum.Imbalance)
	describeTravel(row, &design.Problem)
	if design.Problem.Previous != nil {
		c := sum.Changes
		row("Moved", "%-13sof %s a day", words.Int(c.Moved), words.Count(c.Kept+c.Moved, "stop"))
		describeNewAndRetired(row, c)
	}
	describeInput(row, &design.Problem, design.Unserved, s)

	if len(sum.Promises) > 0 {
		table := [][]string{{"On time", "Vehicles", "Cost a day"}}
		for _, p := range sum.Promises {
			table = append(table, []string{words.Percent(p.OnTime), words.Int(p.Vehicles), words.Number(p.Cost, 0)})
		}
		b.WriteString("\nWhat the promise costs, by estimate:\n" + alignRight(table))
	}
	if len(sum.Weekdays) > 1 {
		table := [][]string{{"Weekday", "Stops a day", "On time"}}
		for _, w := range sum.Weekdays {
			table = append(table, []string{w.Name, words.Number(w.MeanStops, 0), words.Percent(w.OnTime)})
		}
		b.WriteString("\nThe busiest weekdays:\n" + alignRight(table))
	}
	fmt.Fprintf(&b, "\n%s\nEach night, run route with --districts %s.\n",
		s.whatToOpen(), filepath.Join(s.out, stored.DistrictsFile))
	return b.String()
}
