package export

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/layout"
)

// WriteDesign is [Write] for standing districts. The folder has no routes and no stops.
func WriteDesign(ctx context.Context, dir string, design *layout.Design, o Options) error {
	s, err := newDesignSource(design, o)
	if err != nil {
		return err
	}
	list, err := s.files(ctx)
	if err != nil {
		return err
	}
	return replace(ctx, dir, list)
}

// WriteDesignFiles is [WriteFiles] for standing districts.
func WriteDesignFiles(ctx context.Context, dir string, design *layout.Design, o Options) error {
	s, err := newDesignSource(design, o)
	if err != nil {
		return err
	}
	list, err := s.files(ctx)
	if err != nil {
		return err
	}
	return files.CreateAll(ctx, dir, list...)
}

// designSource is all that a design's files are made from.
type designSource struct {
	*layout.Design
	// land has the layers and the map that a design shares with a plan: its plan is the
	// same districts, without routes.
	land    *source
	summary DesignSummary
}

func newDesignSource(design *layout.Design, o Options) (*designSource, error) {
	if design == nil {
		return nil, errors.New("there is no design to write")
	}
	plan := &layout.Plan{
		Problem: design.Problem, Unserved: design.Unserved, OutOfReach: design.OutOfReach,
		Density: design.Density, Changes: design.Changes, Memory: design.Memory, Areas: design.Areas,
	}
	for _, d := range design.Districts {
		plan.Districts = append(plan.Districts, layout.District{ID: d.ID, Colour: d.Colour, Area: d.Area})
	}
	if err := o.check(plan); err != nil {
		return nil, err
	}
	return &designSource{design, &source{Plan: plan, Options: o}, SummariseDesign(design, o)}, nil
}

func (s *designSource) files(ctx context.Context) ([]files.File, error) {
	drawn, err := s.land.draw(ctx)
	if err != nil {
		return nil, err
	}
	return s.land.filesOf(contents{
		layers: s.layers(), sheets: []layer.Layer{s.districts()}, tables: []layer.Layer{s.districts()},
		page: s.page(drawn), picture: s.picture(drawn), summary: summaryFile(s.summary),
	}), nil
}

// layers lists the layers from the top of the map down.
func (s *designSource) layers() []layer.Layer {
	layers := []layer.Layer{s.land.depot(), s.unserved()}
	if s.Changes != nil {
		layers = append(layers, s.land.changes())
	}
	if len(s.Areas) > 0 {
		layers = append(layers, s.land.areas())
	}
	density := s.land.density("Stops a day per km²", "The smoothed density of a mean day's stops on land.")
	return append(layers, density, s.districts(), s.land.outOfReach())
}

func (s *designSource) unserved() layer.Layer {
	l := s.land.unserved()
	l.Title = "Unserved orders"
	l.About = "The past orders that no vehicle could serve, each with the reason."
	return l
}

func (s *designSource) districts() layer.Layer {
	type R = layout.StandingDistrict
	finish := func(d R) time.Duration { return d.MeanFinish }
	area := func(d R) geo.Km2 { return d.Area.Area() }
	density := func(d R) float64 { return perKm2(d.MeanStops, area(d)) }
	return layer.Fill(
		districtsLayer(),
		slices.Values(s.Districts),
		func(d R) orb.Geometry { return layer.Area(d.Area) },
		layer.TextColumn("district_id", "District", func(d R) string { return d.ID }),
		layer.TextColumn("depot", "Depot", func(d R) string { return s.Problem.Depots[d.Depot].Name }),
		layer.IntegerColumn("ring", "Ring", func(d R) int { return d.Ring }),
		layer.TextColumn("strategy", "Strategy", func(d R) string { return string(d.Strategy) }),
		layer.IntegerColumn("vehicles", "Vehicles", func(d R) int { return d.Vehicles }),
		layer.RealColumn("mean_stops", "Stops a day", meanDecimals, func(d R) float64 { return d.MeanStops }),
		areaColumn(area),
		layer.RealColumn("density_per_km2", "Stops per km²", densityDecimals, density),
		minutesColumn("mean_finish_min", "Mean finish (min)", finish),
		clockColumn("mean_finish_time", "Mean finish time", s.land.StartTime, finish),
		onTimeColumn(func(d R) float64 { return d.OnTime }),
		compactnessColumn(func(d R) geo.MultiPolygon { return d.Area }),
		piecesColumn(func(d R) layout.Shape { return d.Shape }),
		streetsColumn(&s.Problem, func(d R) layout.Shape { return d.Shape }),
		layer.StyleColumn("colour", "Colour", func(d R) int { return d.Colour }))
}

func onTimeColumn[R any](get func(R) float64) layer.Column[R] {
	c := layer.RealColumn("on_time", "Days on time", shareDecimals, get)
	c.Share = true
	return c
}
