package layout

import (
	"cmp"
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/mesh"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
)

// Solve plans the problem. One that cannot be planned as it stands gives an
// [*InputError].
func Solve(ctx context.Context, problem Problem) (*Plan, error) {
	p, err := survey(ctx, problem)
	if err != nil {
		return nil, err
	}
	if err := p.divide(); err != nil {
		return nil, err
	}
	return p.draw()
}

// planner holds a problem while it is solved. Its times are in seconds.
type planner struct {
	Problem
	ctx      context.Context
	deadline float64
	scale    float64 // of loads

	land *tiling.Land
	grid *density.Grid

	travel     travel
	firstDepot int32 // its place
	// speed and detour are the problem's, or on roads their means.
	speed  geo.Speed
	detour float64
	shares shares
	// out is the drive to each place from its depot.
	out []float64
	// release is when each row is off the line; nil if all are ready at the start.
	release []float64

	zoning
	memory memory

	// spots are those that are served, by depot.
	spots         []spot
	unserved      []Unserved
	territories   []*territory
	neighbourhood *mesh.Mesh
	// isFreeForm says that the districts have no polar shapes to draw.
	isFreeForm bool
	notes      []string
}

// survey does all the placing of customers that owes nothing to the deadline.
func survey(ctx context.Context, problem Problem) (*planner, error) {
	if err := problem.validate(); err != nil {
		return nil, err
	}
	p := &planner{Problem: problem, ctx: ctx}
	p.scale = p.loadScale()
	p.report("placing customers", 0)
	if p.gatherSpots(); len(p.spots) == 0 {
		return nil, p.nobodyServable()
	}
	if err := p.findLand(); err != nil {
		return nil, err
	}
	if p.screenByLand(); len(p.spots) == 0 {
		return nil, p.nobodyServable()
	}
	p.separateAnchors()
	if err := p.findTravel(); err != nil {
		return nil, err
	}
	if p.Previous != nil {
		return p, p.recall()
	}
	return p, nil
}

// divide makes the districts and their routes.
func (p *planner) divide() error {
	if err := p.prepare(); err != nil {
		return err
	}
	return p.partition()
}

// prepare decides who is served and from where, and makes the territories.
func (p *planner) prepare() error {
	p.deadline = p.Deadline.Seconds()
	p.shareOut()
	p.serveFixedZones()
	if p.screenByTime(); len(p.spots) == 0 {
		return p.nobodyServable()
	}
	if err := p.scheduleProduction(); err != nil {
		return err
	}

	p.report("estimating density", 0)
	points := make([]geo.LonLat, 0, len(p.Customers))
	for i := range p.spots {
		s := &p.spots[i]
		for range s.rows {
			points = append(points, s.anchor)
		}
		p.packLoads(s)
	}
	var err error
	if p.grid, err = density.New(points, p.Region, p.CellSize); err != nil {
		return &InputError{err.Error()}
	}

	slices.SortStableFunc(p.spots, func(a, b spot) int { return cmp.Compare(a.depot, b.depot) })
	for first, i := 0, 1; i <= len(p.spots); i++ {
		if i == len(p.spots) || p.spots[i].depot != p.spots[first].depot {
			p.territories, first = append(p.territories, p.newTerritory(first, i)), i
		}
	}
	return p.ctx.Err()
}

// draw makes the plan of a divided problem.
func (p *planner) draw() (*Plan, error) {
	plots, err := p.plots()
	if err != nil {
		return nil, err
	}
	tiles, err := p.drawBorders(plots)
	if err != nil {
		return nil, err
	}
	plan := p.assemble(plots, tiles)
	if p.Previous != nil {
		plan.Changes = p.changes(plots, tiles.Districts)
	}
	if plan.Memory, err = p.memorise(plots, tiles.Districts); err != nil {
		return nil, err
	}
	return plan, p.ctx.Err()
}

// hullPadding is the margin of the region that stands in for a missing one.
const hullPadding geo.Metres = 500

func (p *planner) findLand() (err error) {
	if p.Region == nil {
		if p.Region, err = geo.Hull(p.positions(), hullPadding); err == nil {
			err = p.keepLockedLand()
		}
		if err != nil {
			return &InputError{err.Error()}
		}
	}
	p.land = tiling.NewLand(p.Region)
	return nil
}

func (p *planner) positions() []geo.LonLat {
	positions := make([]geo.LonLat, len(p.spots), len(p.spots)+len(p.Depots))
	for i := range p.spots {
		positions[i] = p.spots[i].at
	}
	return positions
}

func (p *planner) note(text string) { p.notes = append(p.notes, text) }

func (p *planner) report(phase string, done float64) {
	if p.Progress != nil {
		p.Progress(phase, done)
	}
}

// phase returns a function that reports progress through one territory.
func (p *planner) phase(name string, t *territory) func(done float64) {
	if len(p.Depots) > 1 {
		name += " for " + p.Depots[t.depot].Name
	}
	p.report(name, 0)
	return func(done float64) { p.report(name, done) }
}
