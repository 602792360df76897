package layout

import (
	"cmp"
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/internal/estimate/site"
)

// Site is a position for a depot.
type Site struct {
	At geo.LonLat
	// Cell is the square of the map that it stands for.
	Cell geo.MultiPolygon
	// Cost is the formulas' total with a depot here. Each customer out of reach
	// counts as a trip of its own. It is for comparing sites: it is smoother than
	// [Forecast] but less exact, and takes all goods to be ready at the start.
	Cost float64
	// Beyond is about how many customers are too far away.
	Beyond int
}

// FindSites prices one more depot, beside the problem's own if it has any, all
// over the land around the customers. best[k] is where to put k+1 more, up to add
// or until there is no room. The one position of best[0] is among the sites.
func FindSites(ctx context.Context, problem Problem, add int) (sites []Site, best [][]geo.LonLat, err error) {
	kept, roads := problem.Depots, problem.Roads
	if problem.Roads, problem.Previous = nil, nil; len(kept) == 0 {
		problem.Depots = []Depot{{}} // nothing is measured from it
	}
	p, err := survey(ctx, problem)
	if err != nil {
		return nil, nil, err
	}
	// The places are the spots, the depots that are kept, and the cells.
	places := p.positions()
	cells := site.Grid(places, p.Region)
	for _, d := range kept {
		places = append(places, d.At)
	}
	for _, c := range cells {
		places = append(places, c.At)
	}
	s := siting{planner: p, places: places, kept: len(kept)}
	if err := s.findDistances(roads); err != nil {
		return nil, nil, err
	}
	clusters, err := s.cluster()
	if err != nil {
		return nil, nil, err
	}

	var candidates []int32
	for place := p.firstDepot; int(place) < len(places); place++ {
		if int(place-p.firstDepot) < len(kept) || s.hasRoad(place) {
			candidates = append(candidates, place)
		}
	}
	// Customers' own positions are candidates too, for a town within one cell.
	mapped := len(candidates)
	for _, c := range clusters {
		candidates = append(candidates, c.Place)
	}

	p.report("pricing sites", 0)
	table, err := site.NewTable(ctx, clusters, len(kept), len(candidates), func(i, k int) geo.Metres {
		return s.rho(candidates[i], clusters[k].Place)
	})
	if err != nil {
		return nil, nil, err
	}
	sets, err := table.Choose(ctx, max(add, 1), func(a, b int) bool {
		return geo.Distance(places[candidates[a]], places[candidates[b]]) >= 2*minDepotGap
	})
	for _, set := range sets {
		var positions []geo.LonLat
		for _, i := range set {
			positions = append(positions, places[candidates[i]])
		}
		best = append(best, positions)
	}
	costs, beyond := table.Surface()
	for i := len(kept); i < mapped; i++ {
		cell := cells[int(candidates[i]-p.firstDepot)-len(kept)]
		sites = append(sites, Site{cell.At, cell.Outline, costs[i], beyond[i]})
	}
	if len(sets) > 0 && len(sites) > 0 { // the best position stands for the cell nearest to it
		away := func(s Site) geo.Metres { return geo.Distance(s.At, best[0][0]) }
		holder := 0
		for i := range sites {
			if away(sites[i]) < away(sites[holder]) {
				holder = i
			}
		}
		sites[holder] = Site{best[0][0], sites[holder].Cell, costs[sets[0][0]], beyond[sets[0][0]]}
	}
	return sites, best, err
}

// siting is a surveyed problem, with further places where a depot might stand.
type siting struct {
	*planner
	places []geo.LonLat
	kept   int
	// rho is the distance of the formulas: on roads, the one that takes as long.
	rho     func(from, to int32) geo.Metres
	hasRoad func(place int32) bool
	// road is rho on roads, and otherwise nil.
	road estimate.Road
}

const (
	// anyOffset lets every place snap to a road, since many cells have none near.
	anyOffset = 1000 * geo.Kilometre
	// meanTrips is how many trips between spots give the roads' mean speed and detour.
	meanTrips = 1000
)

func (s *siting) findDistances(roads *Roads) error {
	s.rho = site.StraightLines(s.places)
	s.hasRoad = func(int32) bool { return true }
	if roads == nil {
		return nil
	}
	s.report("finding roads", 0)
	// The network wants a depot, to know which of its parts is meant.
	hub := s.spots[len(s.spots)/2].at
	if s.kept > 0 {
		hub = s.Depots[0].At
	}
	t, err := roads.network.Snap(s.ctx, []geo.LonLat{hub}, s.places, anyOffset)
	if err != nil {
		return cmp.Or(s.ctx.Err(), inputError("roads: %v", err))
	}
	s.hasRoad = func(place int32) bool {
		offset, _ := t.Offset(place)
		return offset <= s.RoadTolerance
	}
	if s.spots = slices.DeleteFunc(s.spots, func(at spot) bool { return !s.hasRoad(at.place) }); len(s.spots) == 0 {
		return inputError("roads: no customer is within the road_tolerance of %.0f m", s.RoadTolerance)
	}
	var seconds, driven, straight float64
	for i, n := 0, len(s.spots); i < n; i += 1 + n/meanTrips {
		from, to := s.spots[i].place, s.spots[(i+n/4+1)%n].place
		seconds, driven, straight = seconds+t.Seconds(from, to), driven+float64(t.Metres(from, to)), straight+float64(s.rho(from, to))
	}
	if seconds > 0 && straight > 0 {
		s.speed, s.detour = geo.Speed(driven/seconds), max(1, driven/straight)
	}
	s.rho = func(from, to int32) geo.Metres { return geo.Metres(t.Seconds(from, to) / s.pace()) }
	s.road = s.rho
	return nil
}

// cluster groups the customers whom a depot at their own door could serve.
func (s *siting) cluster() ([]estimate.Cluster, error) {
	s.deadline, s.out = s.Deadline.Seconds(), make([]float64, s.firstDepot)
	if s.screenByTime(); len(s.spots) == 0 {
		return nil, s.nobodyServable()
	}
	s.report("estimating density", 0)
	var points []geo.LonLat
	for _, at := range s.spots {
		for range at.rows {
			points = append(points, at.anchor)
		}
	}
	grid, err := density.New(points, s.Region, s.CellSize)
	if err != nil {
		return nil, &InputError{err.Error()}
	}
	return estimate.Clusters(s.model(s.spots), s.Capacity, s.stopsAt(s.spots), grid, s.road, site.MostClusters), nil
}
