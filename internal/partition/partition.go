// Package partition divides each depot's territory into districts: afresh, from the
// districts of an earlier plan, or along given borders. It decides which of the
// partitioner and the searches run, and for how long.
package partition

import (
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Options say how a map is divided.
type Options struct {
	// Fitted frees the borders from arcs and radials, to save cost.
	Fitted bool
	// Effort scales the searches: 2 does twice the work of 1, and 0 does none.
	Effort float64
	// Counts, unless nil, is the number of districts in each territory. Their working times are
	// then held within the share Balance of their mean.
	Counts  []int
	Balance float64
	// Compactness multiplies the price of a length of free border; 0 counts as 1.
	Compactness float64
	// Samples, for standing districts of whole units, has some days of each depot's history.
	Samples []search.Sample
	// Progress is told of each phase as it advances, with done from 0 to 1.
	Progress func(phase string, done float64)
}

// Fresh divides a map with no regard to any earlier plan.
func Fresh(ctx context.Context, m *territory.Map, o Options) (territory.Partition, error) {
	c := cutter{ctx, m, o}
	p := territory.Partition{Map: m, IsFree: m.Units != nil || !m.Work.Travel.Legs().IsPlanar()}
	for i := range m.Territories {
		d, err := c.divide(i, p.IsFree)
		if err != nil {
			return p, err
		}
		p.Divisions = append(p.Divisions, d)
	}
	switch {
	case o.Fitted && m.Literal:
		p.Notes = []warning.Warning{warning.New("borders_stay_rings",
			"borders stay arcs and radials, since literal strips (polish: false) need districts of that shape")}
	case o.Fitted:
		return c.fitBorders(p)
	case slices.ContainsFunc(p.Divisions, func(d *territory.Division) bool { return d.Fewer != nil }):
		p.Notes = []warning.Warning{warning.New("fitted_saves_vehicle",
			"borders: fitted would save a vehicle that arcs and radials could not")}
	}
	return p, nil
}

// cutter holds the inputs that all ways of dividing share.
type cutter struct {
	ctx context.Context
	*territory.Map
	Options
}

// divide cuts territory i into ring districts. If they cannot be drawn as such, it then
// frees their borders to get each into one piece.
func (c cutter) divide(i int, isFree bool) (*territory.Division, error) {
	if c.Units != nil {
		return c.divideInUnits(i)
	}
	t := c.Territories[i]
	districts, err := c.cut(i)
	if err != nil {
		return nil, err
	}
	s := c.wallSearch(t, districts)
	if t.Instance.HasTypes() {
		// The rings are cut with no regard to how many vehicles of each type there are.
		if err := s.Repair(c.ctx, c.repairEffort(false)); err != nil {
			return nil, err
		}
	}
	if t.Instance.Legs.IsPlanar() {
		if err := s.Improve(c.ctx, c.work(wallBudget, t.Instance), c.phase("moving arcs and radials", t)); err != nil {
			return nil, err
		}
	}
	d := &territory.Division{Territory: t, Districts: c.finalRoutes(t.Instance, s.Districts())}
	if !isFree {
		return d, c.retryRings(d)
	}
	d.Districts, err = c.fit(t, d.Districts, joiningBudget, "joining up districts")
	if err != nil {
		return nil, err
	}
	d.Districts, err = c.retryFree(t, d.Districts)
	return d, err
}

func (c cutter) cut(i int) ([]rings.District, error) {
	t := c.Territories[i]
	report := c.phase("cutting rings", t)
	if c.Counts != nil {
		return cutEven(t, c.Counts[i], byWorkingTime), c.ctx.Err()
	}
	return rings.Cut(c.ctx, t.Cautious, t.Rim, c.radials(), report)
}

// finalRoutes gives each of the districts' routes its last polish, for cost alone.
func (c cutter) finalRoutes(in *route.Instance, districts []rings.District) []rings.District {
	newRouter := func() *route.Router { return route.NewRouter(in) }
	parallel.With(len(districts), newRouter, func(r *route.Router, k int) { r.Finalise(&districts[k].Route, c.kicks()) })
	return districts
}

// phase starts a phase in one territory, and returns a function that reports its progress.
func (c cutter) phase(name string, t *territory.Territory) func(done float64) {
	if len(c.Work.Travel.Depots()) > 1 {
		name += " for " + t.Depot.Name
	}
	c.Progress(name, 0)
	return func(done float64) { c.Progress(name, done) }
}
