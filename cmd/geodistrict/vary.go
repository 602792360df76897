package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/config"
	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
	"github.com/geodistrict/geodistrict/internal/output/terminal"
	"github.com/geodistrict/geodistrict/layout"
)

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
		return v, fmt.Errorf("does not name one of %s%s", strings.Join(variables, ", "), config.Suggest(v.key, variables))
	case len(v.values) == 0:
		return v, errors.New("has no values; write it like deadline=2h,3h,4h")
	case len(v.values) > whatif.MaxValues:
		return v, fmt.Errorf("has %d values, and a chart holds %d", len(v.values), whatif.MaxValues)
	}
	for _, value := range v.values {
		if _, err := v.apply(layout.Problem{}, value); err != nil {
			return v, fmt.Errorf("is wrong at %q, which %w", value, err)
		}
	}
	return v, nil
}

// apply returns a problem with one of the values.
func (v variation) apply(problem layout.Problem, value string) (_ whatif.Variant, err error) {
	if v.key == "growth" {
		growth, err := growthShare(value)
		return whatif.Variant{Value: value, Problem: problem, Growth: growth}, err
	}
	s := settings{problem: problem}
	all := s.all()
	err = all[slices.IndexFunc(all, func(one setting) bool { return one.key == v.key })].set(value)
	if err == nil && v.key == "deadline" && (s.problem.Deadline == 0 || s.deadlineClock != nil) {
		err = errors.New("is not a duration")
	}
	return whatif.Variant{Value: value, Problem: s.problem}, err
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
	folder, err := s.openFolder(whatif.TotalsFile, whatif.CurvesFile, whatif.ChartFile)
	if err != nil {
		return err
	}
	defer folder.Close()
	study, err := interruptible(ctx, func() (whatif.Study, error) { return a.study(ctx, q) })
	if err != nil {
		return err
	}
	if err := a.addAll(ctx, folder, study.Files()); err != nil {
		return err
	}
	a.log.done("out", s.out)
	text := terminal.Study(study, q.exact, filepath.Join(s.out, whatif.ChartFile), filepath.Join(s.out, whatif.TotalsFile))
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

func (a *app) study(ctx context.Context, q *estimateOptions) (study whatif.Study, err error) {
	base := a.settings.problem
	if !q.onDisc() {
		base, err = a.loadForFormulas(ctx)
	}
	variants := make([]whatif.Variant, len(q.vary.values))
	for i := 0; err == nil && i < len(variants); i++ {
		variants[i], err = q.vary.apply(base, q.vary.values[i])
	}
	if err != nil {
		return study, err
	}
	comparison := whatif.Comparison{Setting: q.vary.key, Disc: q.disc, Exact: q.exact, Progress: a.log.progress}
	study, err = comparison.Study(ctx, variants)
	study.Credit = a.settings.credit()
	return study, err
}
