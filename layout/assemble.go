package layout

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// plot is a district on its way into the plan.
type plot struct {
	// territory is nil for a zone that is kept though it has no customer.
	*territory
	route.District
	// zone is the given district that it comes from, or noZone.
	zone int32
	// tours are its vehicles' routes, apart from shuttles.
	tours [][]int32
	id    string
	ring  int
}

// plots lists the districts that have customers, and then the zones that are kept
// without any.
func (p *planner) plots() ([]plot, error) {
	var plots []plot
	served := make([]bool, len(p.zones))
	for _, t := range p.territories {
		for k, d := range t.districts {
			if len(d.Stops) == 0 {
				continue
			}
			pl := plot{territory: t, District: d, zone: noZone}
			if k < len(t.zones) {
				pl.zone, served[t.zones[k]] = t.zones[k], true
			}
			plots = append(plots, pl)
		}
	}
	errs := make([]error, len(plots))
	parallel.For(len(plots), func(k int) { plots[k].tours, errs[k] = p.toursOf(&plots[k]) })
	for z := range int32(len(p.zones)) {
		if !served[z] && p.isFixed(z) {
			plots = append(plots, plot{zone: z, id: p.zones[z].ID, ring: p.zones[z].Ring})
		}
	}
	return plots, errors.Join(errs...)
}

// toursOf returns a plot's one route or, if that is too much for a vehicle, several:
// those that were stored if they still do, or else a plan of its spots alone.
func (p *planner) toursOf(pl *plot) (tours [][]int32, err error) {
	if pl.in.Fits(&pl.Sums) {
		return [][]int32{pl.Stops}, nil
	}
	if pl.zone != noZone {
		stored, others := p.storedTours(pl.territory, pl.zone, pl.Stops)
		if len(others) == 0 && !slices.ContainsFunc(stored, func(stops []int32) bool { sums := pl.in.Sum(stops); return !pl.in.Fits(&sums) }) {
			return stored, nil
		}
	}

	spots := slices.Sorted(slices.Values(pl.Stops))
	own := &territory{in: pl.cautious.Subset(spots), spots: make([]spot, len(spots))}
	districts, err := rings.NewIndex(own.in, pl.rim).Cut(p.ctx, p.radials(), func(float64) {})
	if err != nil {
		return nil, err
	}
	s := search.Walls(own.in, districts, nil)
	if err := s.Improve(p.ctx, p.work(own, wallBudget), func(float64) {}); err != nil {
		return nil, err
	}
	for _, d := range p.finishRoutes(own, s.Districts()) {
		if len(d.Stops) > 0 && own.in.Fits(&d.Sums) {
			tours = append(tours, d.Stops)
		} else {
			tours = append(tours, route.NewRouter(own.in).Split(d.Stops)...)
		}
	}
	for _, stops := range tours {
		for i, s := range stops {
			stops[i] = spots[s]
		}
	}
	return tours, nil
}

// districts names and times the plots.
func (p *planner) districts(plots []plot) []District {
	p.report("timing routes", 0)
	p.memory.issue(p.zones)
	for _, t := range p.territories {
		var own []*plot
		for k := range plots {
			if plots[k].territory == t {
				own = append(own, &plots[k])
			}
		}
		if len(own) > 0 {
			p.name(t, own)
		}
	}
	districts := make([]District, len(plots))
	for k, pl := range plots {
		d := &districts[k]
		d.ID, d.Ring, d.Colour = pl.id, pl.ring, noColour
		if pl.zone != noZone {
			d.Depot = int(max(0, p.zoneDepots[pl.zone]))
			if c := p.zones[pl.zone].Colour; c >= 0 && c < Colours {
				d.Colour = c
			}
		}
		if pl.territory != nil {
			d.Depot = int(pl.depot)
		}
	}
	p.timeRoutes(plots, districts)
	return districts
}

func (p *planner) assemble(plots []plot, tiles tiling.Tiling) *Plan {
	plan := &Plan{
		Problem: p.Problem, Districts: p.districts(plots), Unserved: p.unserved, OutOfReach: tiles.OutOfReach,
		Density: p.grid, Estimate: p.outlook().Estimate, MinVehicles: p.minVehicles(), Isochrones: p.isochrones(), Notes: p.notes,
	}
	for k := range plan.Districts {
		plan.Districts[k].Area = tiles.Districts[k]
	}
	colour(plan.Districts, tiles.Neighbours, func(k int32) bool { return p.isFixed(plots[k].zone) })
	slices.SortFunc(plan.Districts, func(a, b District) int {
		return cmp.Or(cmp.Compare(a.Depot, b.Depot), strings.Compare(a.ID, b.ID))
	})
	slices.SortFunc(plan.Unserved, func(a, b Unserved) int { return p.compareCustomers(a.Customer, b.Customer) })
	return plan
}

func (p *planner) compareCustomers(a, b int) int {
	return cmp.Or(compareIDs(p.Customers[a].ID, p.Customers[b].ID), cmp.Compare(a, b))
}
