package layout

import (
	"context"

	"github.com/geodistrict/geodistrict/geo"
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
	problem.Previous = nil
	s, err := locate(problem)
	if err != nil {
		return nil, nil, err
	}
	in := site.Input{
		Day: s.day, Region: s.problem.Region, CellSize: problem.CellSize,
		Vehicle: problem.vehicle(problem.Speed), Travel: problem.travelOptions(),
		Add: max(add, 1), Gap: 2 * minDepotGap,
	}
	for _, d := range problem.Depots {
		in.Kept = append(in.Kept, d.At)
	}
	found, best, err := site.Find(ctx, in)
	for _, s := range found {
		sites = append(sites, Site(s))
	}
	return sites, best, blameInput(ctx, err)
}
