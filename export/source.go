package export

import (
	"cmp"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/internal/output/basemap"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// source is what a description is made from. Its methods make the layers.
type source struct {
	// Plan, for a design, has its districts without routes.
	*layout.Plan
	Options
	totals layout.Totals
	travel Travel
	// handedFrom has the district in which each customer lies that another district's route serves.
	handedFrom map[int]string
}

func planSource(plan *layout.Plan, o Options) *source {
	o.MaxVehicles = cmp.Or(o.MaxVehicles, plan.Problem.MaxVehicles)
	o.EarliestDeadline = cmp.Or(o.EarliestDeadline, plan.EarliestDeadline)
	if o.TrackChanges && plan.Changes == nil {
		plan = withAllNew(*plan)
	}
	return &source{plan, o, plan.Totals(), travel(&plan.Problem, true), scene.HandedFrom(plan)}
}

func designSource(design *layout.Design, o Options) *source {
	land := &layout.Plan{
		Problem: design.Problem, Unserved: design.Unserved, OutOfReach: design.OutOfReach, Areas: design.Areas,
		Density: design.Density, Changes: design.Changes, Imbalance: design.Imbalance, Reserve: design.Reserve,
		Warnings: design.Warnings, Notes: design.Notes, Memory: design.Memory,
	}
	vehicles := 0
	for _, d := range design.Districts {
		land.Districts = append(land.Districts, layout.District{ID: d.ID, Colour: d.Colour, Area: d.Area})
		vehicles += d.Vehicles
	}
	s := planSource(land, o)
	s.totals.Vehicles = vehicles
	s.travel = travel(&design.Problem, false)
	return s
}

func withAllNew(plan layout.Plan) *layout.Plan {
	plan.Changes = &layout.Changes{}
	for _, d := range plan.Districts {
		plan.Changes.New = append(plan.Changes.New, d.ID)
	}
	return &plan
}

// notes and warnings are never nil, since JSON would write null.
func (s *source) notes() []string {
	return append([]string{}, slices.Concat(s.Options.Notes, warning.Texts(s.Options.Warnings), s.Plan.Notes)...)
}

func (s *source) warnings() []layout.Warning {
	warnings := []layout.Warning{}
	for _, note := range s.Options.Notes {
		warnings = append(warnings, warning.New("note", "%s", note))
	}
	warnings = append(warnings, s.Options.Warnings...)
	return append(warnings, s.Plan.Warnings...)
}

// imbalance is nil unless the number of districts was set.
func (s *source) imbalance() *float64 {
	if s.Problem.DistrictCount == 0 {
		return nil
	}
	return new(layer.Round(s.Imbalance, shareDecimals))
}

// mapNote says what a map's lines mean, and gives a base map its credit unless the roads have.
func (s *source) mapNote() string {
	if s.BaseMap != nil && s.Problem.Roads == nil {
		return s.travel.Note + " " + basemap.Credit
	}
	return s.travel.Note
}

// when gives a time by the clock if the start is known.
func (s *source) when(after time.Duration) string {
	if s.StartTime != nil {
		return words.Clock(*s.StartTime + after)
	}
	return words.Duration(after)
}
