package layout

import (
	"context"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/internal/estimate/site"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// Outlook is what the formulas expect of a problem.
type Outlook struct {
	// Estimate is the same as a plan's.
	Estimate
	// Rings shares it out by even steps of distance from the depots, from the
	// outside in. It leaves out what rounds each depot's fleet up to a whole number.
	Rings []approx.Ring
	// Unserved holds the same as a plan's.
	Unserved []Unserved
	// Reserve is as in [Plan], by the formulas.
	Reserve Reserve
}

// Forecast applies the formulas to a problem, and routes nobody. Its errors are
// those of [Solve].
func Forecast(ctx context.Context, problem Problem) (Outlook, error) {
	s, err := problem.place(ctx)
	if err != nil {
		return Outlook{}, err
	}
	p, err := prepare.Day(ctx, s)
	if err != nil {
		return Outlook{}, publicError(err)
	}
	tally := estimate.Forecast(p.Work, p.Density)
	unserved := mentionReserve(publicUnserved(p.Unserved()), problem.stretch())
	reserve := reserveByFormulas(&p, tally.Vehicles)
	return Outlook{Estimate{tally.Vehicles, tally.Cost}, tally.Rings(), unserved, reserve}, ctx.Err()
}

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
	if err := problem.validate(); err != nil {
		return nil, nil, err
	}
	s, err := prepare.Locate(ctx, problem.input())
	if err != nil {
		return nil, nil, publicError(err)
	}
	found, best, err := site.Find(ctx, site.Input{
		Day: s.Day, Region: s.Region, CellSize: s.CellSize, Vehicle: new(route.NewEvaluator(s.Vehicle, s.Pace.Speed)),
		Travel: s.TravelOptions(), Kept: s.DepotPositions(), Add: max(add, 1), Gap: 2 * minDepotGap,
	})
	return each(found, func(s site.Site) Site { return Site(s) }), best, publicError(refusal.From(ctx, err))
}
