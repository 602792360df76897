package site

import (
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Input is what a choice of sites depends on.
type Input struct {
	// Day is from [demand.OnLand].
	Day      demand.Day
	Region   *geo.Region
	CellSize geo.Metres
	Vehicle  *route.Evaluator
	Travel   travel.Options
	// Kept are the depots that stay, and Add is the most new ones.
	Kept []geo.LonLat
	Add  int
	// Gap is the least distance between depots.
	Gap geo.Metres
}

// Site is a priced position for a depot. It has the fields of layout.Site, which describes them.
type Site struct {
	At     geo.LonLat
	Cell   geo.MultiPolygon
	Cost   float64
	Beyond int
}

// Find prices one more depot all over the land around the customers, and returns the best
// positions for one more, for two, and so on. Its errors, unless the context's, are faults
// of the input.
func Find(ctx context.Context, in Input) (sites []Site, best [][]geo.LonLat, err error) {
	// The places are the customers, the depots that are kept, and the cells.
	places := in.Day.Positions()
	customers := int32(len(places))
	cells := Grid(places, in.Region)
	places = append(places, in.Kept...)
	firstCell := int32(len(places))
	for _, c := range cells {
		places = append(places, c.At)
	}
	hub := places[customers/2]
	if len(in.Kept) > 0 {
		hub = in.Kept[0]
	}
	area := travel.SurveyInput{Places: places, Customers: customers, Straight: StraightLines(places), Hub: hub}
	survey, err := travel.NewSurvey(ctx, area, in.Travel)
	if err != nil {
		return nil, nil, err
	}
	clusters, err := in.clusters(survey)
	if err != nil {
		return nil, nil, err
	}

	var candidates []int32
	for place := customers; int(place) < len(places); place++ {
		if place < firstCell || survey.IsAccessible(place) {
			candidates = append(candidates, place)
		}
	}
	// Customers' own positions are candidates too, for a town within one cell.
	mapped := len(candidates)
	for _, c := range clusters {
		candidates = append(candidates, c.Place)
	}

	in.Travel.Progress("pricing sites", 0)
	table, err := NewTable(ctx, clusters, len(in.Kept), len(candidates), func(i, k int) geo.Metres {
		return survey.Metres(candidates[i], clusters[k].Place)
	})
	if err != nil {
		return nil, nil, err
	}
	sets, err := table.Choose(ctx, in.Add, func(a, b int) bool {
		return geo.Distance(places[candidates[a]], places[candidates[b]]) >= in.Gap
	})
	best = make([][]geo.LonLat, len(sets))
	for k, set := range sets {
		for _, i := range set {
			best[k] = append(best[k], places[candidates[i]])
		}
	}
	costs, beyond := table.Surface()
	for i := len(in.Kept); i < mapped; i++ {
		cell := cells[candidates[i]-firstCell]
		sites = append(sites, Site{cell.At, cell.Outline, costs[i], beyond[i]})
	}
	if len(sets) > 0 && len(sites) > 0 {
		holder := nearest(sites, best[0][0])
		*holder = Site{best[0][0], holder.Cell, costs[sets[0][0]], beyond[sets[0][0]]}
	}
	return sites, best, err
}

func nearest(sites []Site, to geo.LonLat) *Site {
	best := &sites[0]
	for i := range sites {
		if geo.Distance(sites[i].At, to) < geo.Distance(best.At, to) {
			best = &sites[i]
		}
	}
	return best
}

// clusters groups the customers whom a depot at their own door could serve.
func (in *Input) clusters(survey travel.Survey) ([]estimate.Cluster, error) {
	day := in.Day
	isCutOff := func(l demand.Location) bool { return !survey.IsAccessible(l.Place) }
	day.Locations = slices.DeleteFunc(slices.Clone(day.Locations), isCutOff)
	day, err := demand.InTime(day, in.Vehicle)
	if err != nil {
		return nil, err
	}
	in.Travel.Progress("estimating density", 0)
	grid, err := day.Density(in.Region, in.CellSize)
	if err != nil {
		return nil, err
	}
	vehicle := in.Vehicle.Spec()
	model := day.Model(day.Locations, vehicle, survey.Pace)
	stops := estimate.Stops(day.Orders, day.Locations, survey.Pace, 0)
	return estimate.Clusters(model, vehicle.Capacity, stops, grid, survey.Circuity, MostClusters), nil
}
