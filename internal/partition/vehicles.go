package partition

import (
	"context"
	"errors"
	"slices"

	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// List returns a partition's districts that have customers, and then the locked zones that have
// none. They have no routes yet.
func List(p territory.Partition, z *previous.Zoning) (districts []territory.District) {
	for _, division := range p.Divisions {
		for k, d := range division.Districts {
			if len(d.Stops) == 0 {
				continue
			}
			district := territory.District{Division: division, Zone: territory.NoZone, District: d}
			if k < len(division.Zones) {
				district.Zone = division.Zones[k]
			}
			districts = append(districts, district)
		}
	}
	for _, zone := range z.Retired(districts) {
		if z.Locked[zone] {
			districts = append(districts, territory.District{Zone: zone})
		}
	}
	return districts
}

// Districts is [List] with as many routes for each district as it needs.
func Districts(
	ctx context.Context, p territory.Partition, z *previous.Zoning, o Options,
) ([]territory.District, error) {
	c, districts := cutter{ctx, p.Map, o}, List(p, z)
	errs := make([]error, len(districts))
	parallel.For(len(districts), func(k int) {
		if d := &districts[k]; d.Division != nil {
			d.Routes, errs[k] = c.routesOf(d, z)
		}
	})
	return districts, errors.Join(errs...)
}

// routesOf returns the route through a whole district or, if that is too much for a vehicle,
// several: those that were stored if they still do, or else a plan of its stops alone.
func (c cutter) routesOf(d *territory.District, z *previous.Zoning) ([][]int32, error) {
	in := d.Division.Instance
	if in.Fits(&d.Totals) {
		return [][]int32{d.Stops}, nil
	}
	stored, others := z.StoredRoutes(d.Division.Territory, d.Zone, d.Stops)
	isTooMuch := func(stops []int32) bool { return !in.Fits(new(in.Total(stops))) }
	if len(others) == 0 && !slices.ContainsFunc(stored, isTooMuch) {
		return stored, nil
	}
	return c.split(d.Division.Territory, slices.Sorted(slices.Values(d.Stops)))
}

// split plans some of a territory's stops by themselves.
func (c cutter) split(t *territory.Territory, stops []int32) (routes [][]int32, err error) {
	in, quiet := t.Cautious.Subset(stops), func(float64) {}
	parts, err := rings.Cut(c.ctx, in, t.Rim, c.radials(), quiet)
	if err != nil {
		return nil, err
	}
	s := search.Walls(in, parts, nil)
	if err := s.Improve(c.ctx, c.work(wallBudget, in), quiet); err != nil {
		return nil, err
	}
	for _, part := range c.finalRoutes(in, s.Districts()) {
		routes = append(routes, withinLimits(in, &part.Route)...)
	}
	for _, r := range routes {
		for i := range r {
			r[i] = stops[r[i]]
		}
	}
	return routes, nil
}

// withinLimits returns a route as it is if it fits, and otherwise its stops on several.
func withinLimits(in *route.Instance, r *route.Route) [][]int32 {
	if len(r.Stops) > 0 && in.Fits(&r.Totals) {
		return [][]int32{r.Stops}
	}
	return route.NewRouter(in).Split(r.Stops)
}
