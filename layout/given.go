package layout

import (
	"context"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// RouteZones routes the problem's customers inside given districts, and moves no
// border. A district that is too much for one vehicle gets more. A customer in a
// gap goes to the nearest district; one in an overlap goes to the district that
// served it before, or else to the smallest. Zones with one id are one district,
// and an id that does not start with a letter gets a D before it.
func RouteZones(ctx context.Context, problem Problem, zones []Zone) (*Plan, error) {
	p, err := surveyForZones(ctx, problem)
	if err != nil {
		return nil, err
	}
	if err := p.fixZones(p.tidyZones(zones)); err != nil {
		return nil, err
	}
	plots, err := p.routeFixedZones()
	if err != nil {
		return nil, err
	}

	tiles := tiling.Tiling{Districts: make([]geo.MultiPolygon, len(plots))}
	parallel.Each(len(plots), func(k int) { tiles.Districts[k] = tiling.Repair(p.zones[plots[k].zone].Area) })
	if reach := p.reach(); reach != nil {
		tiles.OutOfReach = p.land.Beyond(reach)
	}
	tiles.Neighbours = tiling.Neighbours(tiles.Districts)
	plan := p.assemble(plots, tiles)
	plan.Misplaced = p.misplaced()
	return plan, ctx.Err()
}

func surveyForZones(ctx context.Context, problem Problem) (*planner, error) {
	if problem.Previous != nil {
		return nil, inputError("previous cannot be used with districts: given borders do not move")
	}
	return survey(ctx, problem)
}

// fixZones places the spots in zones whose borders may not move.
func (p *planner) fixZones(zones []Zone) error {
	if err := p.placeInZones(zones, slices.Repeat([]bool{true}, len(zones))); err != nil {
		return err
	}
	return p.prepare()
}

func (p *planner) routeFixedZones() ([]plot, error) {
	p.report("routing districts", 0)
	for _, t := range p.territories {
		p.listZones(t)
		p.routeZones(t)
	}
	return p.plots()
}

// tidyZones makes the ids fit to write, joins the zones that share one, and puts
// them in order.
func (p *planner) tidyZones(zones []Zone) (tidy []Zone) {
	zones = slices.Clone(zones)
	taken := map[string]bool{}
	for _, z := range zones {
		taken[z.ID] = true
	}
	for i := range zones {
		// GDAL reads 12-03-04 as a date.
		if id := zones[i].ID; id == "" || id[0]|0x20 < 'a' || id[0]|0x20 > 'z' {
			for id = "D" + id; taken[id]; {
				id = "D" + id
			}
			zones[i].ID = id
		}
	}
	slices.SortStableFunc(zones, func(a, b Zone) int { return compareIDs(a.ID, b.ID) })
	for i, z := range zones {
		if i == 0 || z.ID != zones[i-1].ID {
			tidy = append(tidy, z)
			continue
		}
		last := &tidy[len(tidy)-1]
		last.Area, last.Routes = slices.Concat(last.Area, z.Area), slices.Concat(last.Routes, z.Routes)
		if i < 2 || z.ID != zones[i-2].ID {
			p.note(fmt.Sprintf("the features with the id %q are taken as one district", z.ID))
		}
	}
	return tidy
}

// Misplaced is a served customer that no zone holds, or that several do.
type Misplaced struct {
	// Customer is an index into [Problem.Customers].
	Customer int
	// District is the id of the district that serves it.
	District string
	// Holders are the ids of the zones that hold it. In a gap there is none, and
	// Distance is that to the district.
	Holders  []string
	Distance geo.Metres
}

func (p *planner) misplaced() (misplaced []Misplaced) {
	for i := range p.spots {
		s := &p.spots[i]
		holders := p.locator.Holders(s.anchor)
		if len(holders) == 1 {
			continue
		}
		m := Misplaced{District: p.zones[s.zone].ID, Holders: p.idsOf(holders)}
		_, m.Distance = p.locator.Nearest(s.anchor)
		s.eachRow(func(row int32, _ bool) {
			m.Customer = int(row)
			misplaced = append(misplaced, m)
		})
	}
	slices.SortFunc(misplaced, func(a, b Misplaced) int { return p.compareCustomers(a.Customer, b.Customer) })
	return misplaced
}

func (p *planner) idsOf(zones []int32) (ids []string) {
	for _, z := range zones {
		ids = append(ids, p.zones[z].ID)
	}
	return ids
}
