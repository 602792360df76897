package whatif

import (
	"context"
	"errors"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/layout"
)

// The files of a study.
const (
	TotalsFile = "whatif.csv"
	CurvesFile = "whatif_by_distance.csv"
	ChartFile  = "whatif.svg"
)

// Files returns the study's tables and chart.
func (s Study) Files() []files.File {
	return []files.File{
		files.New(TotalsFile, s, writeTotals), files.New(CurvesFile, s, writeCurves), files.New(ChartFile, s, writeChart),
	}
}

// Variant is a problem with one value of the setting that varies.
type Variant struct {
	// Value is as the user wrote it.
	Value   string
	Problem layout.Problem
	// Growth is the share by which the customers are yet to grow.
	Growth float64
}

// Comparison says how variants are estimated.
type Comparison struct {
	Setting string
	// Disc, unless zero, stands in for the customers.
	Disc Disc
	// Exact runs the planner too.
	Exact    bool
	Progress func(phase string, done float64)
}

// Study estimates each variant. One that serves nobody is an outcome, unless all are like that.
func (c Comparison) Study(ctx context.Context, variants []Variant) (Study, error) {
	study := Study{Setting: c.Setting}
	for _, v := range variants {
		v.Problem.Progress = func(phase string, done float64) { c.Progress(c.Setting+" "+v.Value+": "+phase, done) }
		o, err := c.outcome(ctx, v)
		if err != nil {
			return study, err
		}
		o.Value = v.Value
		study.Outcomes = append(study.Outcomes, o)
	}
	if !slices.ContainsFunc(study.Outcomes, func(o Outcome) bool { return o.Impossible == "" }) {
		return study, &layout.InputError{Reason: study.Outcomes[len(study.Outcomes)-1].Impossible}
	}
	return study, nil
}

func (c Comparison) outcome(ctx context.Context, v Variant) (o Outcome, err error) {
	problem, customers := v.Problem, 0
	if c.Disc != (Disc{}) {
		disc := Disc{c.Disc.Radius, c.Disc.Density * geo.PerKm2(1+v.Growth)}
		customers = disc.Customers()
		o, err = disc.Forecast(problem)
	} else {
		problem.Customers = Grow(problem.Customers, problem.Region, v.Growth)
		customers = len(problem.Customers)
		o, err = Forecast(ctx, problem)
		if err == nil && c.Exact {
			o.Planned, err = planned(ctx, problem)
		}
	}
	if bad, ok := errors.AsType[*layout.InputError](err); ok {
		return impossible(customers, bad.Reason), nil
	}
	return o, err
}

func planned(ctx context.Context, problem layout.Problem) (*Planned, error) {
	plan, err := layout.Solve(ctx, problem)
	if err != nil {
		return nil, err
	}
	totals := plan.Totals()
	return &Planned{Vehicles: totals.Vehicles, Cost: layer.Round(totals.Cost, moneyDecimals)}, nil
}
