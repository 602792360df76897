package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/terminal"
	"github.com/geodistrict/geodistrict/layout"
)

// The files of a comparison.
const totalsFile, curvesFile, chartFile = "whatif.csv", "whatif_by_distance.csv", "whatif.svg"

// variables are the keys that vary takes. All but growth are settings.
var variables = []string{
	"deadline", "speed", "detour", "stop_time", "extra_stop_time", "capacity",
	"fixed_cost", "cost_per_km", "loading_rate", "punctuality", "reserve", "growth",
}

// variation is a key and the texts of its values.
type variation struct {
	key    string
	values []string
}

func parseVariation(text string) (v variation, err error) {
	key, values, _ := strings.Cut(text, "=")
	v.key = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_")
	v.values, _ = list(values)
	switch {
	case v.key == "demand":
		return v, errors.New("names demand; for more or fewer customers write growth=0%,20%")
	case !slices.Contains(variables, v.key):
		return v, fmt.Errorf("does not name one of %s%s", strings.Join(variables, ", "), suggest(v.key, variables))
	case len(v.values) == 0:
		return v, errors.New("has no values; write it like deadline=2h,3h,4h")
	case len(v.values) > whatif.MaxValues:
		return v, fmt.Errorf("has %d values, and a chart holds %d", len(v.values), whatif.MaxValues)
	}
	for _, value := range v.values {
		if _, _, err := v.apply(layout.Problem{}, value); err != nil {
			return v, fmt.Errorf("is wrong at %q, which %w", value, err)
		}
	}
	return v, nil
}

// apply returns a problem with one of the values, and the share by which its
// customers are yet to grow.
func (v variation) apply(problem layout.Problem, value string) (_ layout.Problem, growth float64, err error) {
	if v.key == "growth" {
		growth, err = growthShare(value)
		return problem, growth, err
	}
	s := settings{problem: problem}
	all := s.all()
	err = all[slices.IndexFunc(all, func(one setting) bool { return one.key == v.key })].set(value)
	if err == nil && v.key == "deadline" && (s.problem.Deadline == 0 || s.deadlineClock != nil) {
		err = errors.New("is not a duration")
	}
	return s.problem, 0, err
}

// maxGrowth, in per cent, keeps the customers within memory.
const maxGrowth = 1000

func growthShare(text string) (float64, error) {
	share, ok := percent(text)
	switch {
	case !ok:
		return 0, errors.New("is not a percentage, such as 20% or -10%")
	case share <= -1 || share > maxGrowth/100:
		return 0, fmt.Errorf("must be above -100%% and at most %d%%", maxGrowth)
	}
	return share, nil
}

// compare estimates each value of the variation.
func (a *app) compare(ctx context.Context, q *estimateOptions) error {
	s := a.settings
	folder, err := s.openFolder(totalsFile, curvesFile, chartFile)
	if err != nil {
		return err
	}
	defer folder.Close()
	study, err := interruptible(ctx, func() (whatif.Study, error) { return a.study(ctx, q) })
	if err != nil {
		return err
	}
	err = a.addFiles(ctx, folder, func(staging string) error {
		return files.CreateAll(ctx, staging, files.New(totalsFile, study, whatif.WriteTotals),
			files.New(curvesFile, study, whatif.WriteCurves), files.New(chartFile, study, whatif.WriteChart))
	})
	if err != nil {
		return err
	}
	a.log.done("out", s.out)
	text := terminal.Study(study, q.exact, filepath.Join(s.out, chartFile), filepath.Join(s.out, totalsFile))
	if err := a.print(study, text); err != nil {
		return err
	}
	for _, o := range study.Outcomes {
		vehicles := o.Vehicles
		if o.Planned != nil {
			vehicles = float64(o.Planned.Vehicles)
		}
		if err := s.checkStrict(o.Unserved, vehicles); err != nil {
			return fmt.Errorf("%w, with %s %s", err, study.Setting, o.Value)
		}
	}
	return nil
}

func (a *app) study(ctx context.Context, q *estimateOptions) (whatif.Study, error) {
	study := whatif.Study{Setting: q.vary.key, Credit: a.settings.credit()}
	base := a.settings.problem
	if !q.onDisc() {
		problem, err := a.loadForFormulas(ctx)
		if err != nil {
			return study, err
		}
		base = problem
	}
	for _, value := range q.vary.values {
		base.Progress = func(phase string, done float64) { a.log.progress(q.vary.key+" "+value+": "+phase, done) }
		o, err := q.outcome(ctx, base, value)
		if err != nil {
			return study, err
		}
		o.Value = value
		study.Outcomes = append(study.Outcomes, o)
	}
	if !slices.ContainsFunc(study.Outcomes, func(o whatif.Outcome) bool { return o.Impossible == "" }) {
		return study, &layout.InputError{Reason: study.Outcomes[len(study.Outcomes)-1].Impossible}
	}
	return study, nil
}

// outcome estimates one value. One that serves nobody is an outcome, not an error.
func (q *estimateOptions) outcome(ctx context.Context, base layout.Problem, value string) (whatif.Outcome, error) {
	var o whatif.Outcome
	problem, growth, err := q.vary.apply(base, value)
	if err != nil {
		return o, err
	}
	customers := 0
	if q.onDisc() {
		disc := whatif.Disc{Radius: q.disc.Radius, Density: q.disc.Density * geo.PerKm2(1+growth)}
		customers = disc.Customers()
		o, err = disc.Forecast(problem)
	} else {
		problem.Customers = whatif.Grow(problem.Customers, problem.Region, growth)
		customers = len(problem.Customers)
		o, err = whatif.Forecast(ctx, problem)
		if err == nil && q.exact {
			o.Planned, err = plannedFor(ctx, problem)
		}
	}
	if bad, ok := errors.AsType[*layout.InputError](err); ok {
		return whatif.Impossible(customers, bad.Reason), nil
	}
	return o, err
}

// plannedFor runs the planner.
func plannedFor(ctx context.Context, problem layout.Problem) (*whatif.Planned, error) {
	plan, err := layout.Solve(ctx, problem)
	if err != nil {
		return nil, err
	}
	totals := plan.Totals()
	return &whatif.Planned{Vehicles: totals.Vehicles, Cost: layer.Round(totals.Cost, 2)}, nil
}
