package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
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
	})
}

func (a *app) plan(ctx context.Context) error {
	s := a.settings
	if err := a.validateForPlan(); err != nil {
		return err
	}
	folder, err := s.openFolder(s.planFiles()...)
	if err != nil {
		return err
	}
	defer folder.Close()

	j, err := interruptible(ctx, a.load)
	if err != nil {
		return err
	}
	plan, err := interruptible(ctx, func() (*layout.Plan, error) { return j.solve(ctx, s) })
	if err != nil {
		return s.withFileName(err)
	}
	return a.publishPlan(ctx, folder, j, plan)
}

func (j *job) solve(ctx context.Context, s *settings) (*layout.Plan, error) {
	if err := j.readPrevious(s); err != nil {
		return nil, err
	}
	if err := j.readRoads(ctx, s); err != nil {
		return nil, err
	}
	if s.autoDeadline() {
		deadline, err := layout.EarliestDeadline(ctx, j.problem, j.problem.MaxVehicles)
		if err != nil {
			return nil, fmt.Errorf("deadline is auto: %w", err)
		}
		j.setDeadline(deadline)
		j.options.EarliestDeadline = deadline
	}
	j.noteStrays()
	plan, err := layout.Solve(ctx, j.problem)
	if err == nil && plan.Shortfall > 0 && !s.autoDeadline() && j.problem.DistrictCount == 0 {
		plan, err = j.seekDeadline(ctx, plan)
	}
	if err != nil {
		return nil, err
	}
	if s.previous != "" && plan.Changes == nil {
		// The first night has the same layers as the next, so that a project made then suits both.
		plan.Changes = &layout.Changes{}
		for _, d := range plan.Districts {
			plan.Changes.New = append(plan.Changes.New, d.ID)
		}
	}
	return plan, nil
}

// seekDeadline finds when a fleet that is too small for a plan could finish. That it never could is no
// reason to withhold the plan. If it can finish in time after all, that plan takes its place.
func (j *job) seekDeadline(ctx context.Context, plan *layout.Plan) (*layout.Plan, error) {
	if j.problem.MaxVehicles == 0 {
		return plan, nil
	}
	earliest, err := layout.EarliestDeadline(ctx, j.problem, j.problem.MaxVehicles)
	if never, ok := errors.AsType[*layout.InputError](err); ok {
		j.noDeadline = never.Reason
		return plan, nil
	}
	if err != nil || earliest > j.problem.Deadline {
		j.options.EarliestDeadline = earliest
		return plan, err
	}
	j.note("the fleet was enough only in a plan for " + words.Setting(earliest) + ", so that is the deadline")
	j.setDeadline(earliest)
	return layout.Solve(ctx, j.problem)
}

func (j *job) readPrevious(s *settings) error {
	if s.previous == "" {
		return nil
	}
	j.log.progress("reading the previous plan", 0)
	previous, dir, err := j.readPreviousPlan(s)
	switch {
	case errors.Is(err, publish.ErrBusy):
		return err
	case err != nil:
		return badInputf("previous: %w\nto plan afresh, give --previous=", err)
	case previous == nil && s.lock != nil:
		return badInputf("lock names districts, but previous (%s) holds no plan; "+
			"correct previous, or give --lock= to plan afresh", s.previous)
	case previous == nil:
		j.note(fmt.Sprintf("there is no previous plan in %s, so this one is made afresh", s.used["previous"]))
		return nil
	}
	j.note(stored.UnkeptEdits(previous.Zones, j.problem.Customers)...)
	previous.Locked, j.problem.Previous = s.lock, previous
	for _, name := range []string{stored.DistrictsFile, stored.StopsFile, stored.MemoryFile} {
		j.recordInput("previous", filepath.Join(dir, name), s.besidePrevious(dir, name))
	}
	return nil
}
