package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/geodistrict/geodistrict/internal/load"
	"github.com/geodistrict/geodistrict/layout"
)

// load reads the files that the verb has a use for. One that takes a history first sets CustomerOptions.Days.
func (a *app) load(ctx context.Context) (*load.Input, error) {
	s := a.settings
	if err := cmp.Or(s.chooseDemand(), s.resolveFleet()); err != nil {
		return nil, badInput(err)
	}
	sources, problem := s.Sources, s.problem
	sources.CustomerOptions.Stdin = a.stdin
	if !s.isSet("previous") {
		sources.Previous = ""
	}
	if !s.isSet("districts") {
		sources.Districts = ""
	}
	problem.Progress = a.log.progress
	in, err := interruptible(ctx, func() (*load.Input, error) { return load.Read(ctx, sources, problem, a.log.warn) })
	if errors.Is(err, load.ErrNoDeadline) {
		why := "auto"
		if s.deadlineFromCount {
			why = "left to district_count"
		}
		return nil, badInputf("deadline is %s, but no plan that records one lies beside the districts; "+
			"give a deadline, such as --deadline 3h", why)
	}
	return in, err
}

// loadForFormulas reads the problem of estimate or site.
func (a *app) loadForFormulas(ctx context.Context) (layout.Problem, error) {
	in, err := a.load(ctx)
	if err != nil {
		return layout.Problem{}, err
	}
	a.log.warn(layout.ForecastWarnings(in.Problem)...)
	return in.Problem, nil
}

// withFileName puts a file's name in the place of its setting's, in the planner's errors.
func (s *settings) withFileName(err error) error {
	bad, isInput := errors.AsType[*layout.InputError](err)
	if !isInput {
		return err
	}
	paths := map[string]string{
		"areas": s.Areas, "roads": s.Roads, "districts": cmp.Or(s.Districts, s.Previous), "previous": s.Previous,
		"timing": s.Timing,
	}
	if path := paths[bad.Setting]; path != "" {
		return badInputf("%s: %s", path, bad.Detail)
	}
	return err
}
