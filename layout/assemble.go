package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/timetable"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// assemble puts the stages' results into the public types.
func assemble(r routed, tiles tiling.Tiling) *Plan {
	outlook := r.outlook()
	plan := &Plan{
		Problem:     r.problem,
		Districts:   r.publicDistricts(),
		Unserved:    outlook.Unserved,
		OutOfReach:  tiles.OutOfReach,
		Density:     r.density,
		Estimate:    outlook.Estimate,
		MinVehicles: estimate.MinVehicles(r.work),
		Isochrones:  r.isochrones(),
		Notes:       slices.Concat(r.notes, r.partition.Notes),
	}
	before := make([]border.Paint, len(r.districts))
	for k, d := range r.districts {
		before[k] = border.Paint{Colour: -1, IsLocked: r.zoning.IsLocked(d.Zone)}
		if d.Zone != territory.NoZone {
			before[k].Colour = r.zoning.Zones[d.Zone].Colour
		}
	}
	for k, colour := range border.Colour(before, tiles.Neighbours) {
		plan.Districts[k].Colour = colour
		plan.Districts[k].Area = tiles.Districts[k]
	}
	slices.SortFunc(plan.Districts, func(a, b District) int {
		return cmp.Or(cmp.Compare(a.Depot, b.Depot), strings.Compare(a.ID, b.ID))
	})
	slices.SortFunc(plan.Unserved, func(a, b Unserved) int { return r.day.Compare(int32(a.Customer), int32(b.Customer)) })
	return plan
}

// publicDistricts has all but the land and the colours.
func (r *routed) publicDistricts() []District {
	districts := make([]District, len(r.districts))
	for k, d := range r.districts {
		public := &districts[k]
		public.ID, public.Ring = r.names.IDs[k], r.names.Rings[k]
		if d.Division != nil {
			public.Depot = int(d.Division.Depot.Index)
		} else {
			public.Depot = int(max(0, r.zoning.Depots[d.Zone]))
		}
		for i, trip := range r.trips[k] {
			public.Routes = append(public.Routes, publicRoute(fmt.Sprintf("%s-%d", public.ID, i+1), trip))
			public.Overloaded = public.Overloaded || i > 0 && !trip.IsShuttle
		}
	}
	return districts
}

func publicRoute(id string, t timetable.Trip) Route {
	r := Route{
		ID: id, Strategy: approx.Single, Stops: make([]Stop, len(t.Arrivals)),
		Path: t.Path, Load: t.Demand, Distance: t.Distance, Cost: t.Cost,
		Depart: t.Depart, Finish: t.Depart + t.Finish, Return: t.Depart + t.Return,
	}
	if t.IsDual {
		r.Strategy = approx.Dual
	}
	for i, a := range t.Arrivals {
		r.Stops[i] = Stop{Customer: a.Order, Arrival: t.Depart + a.After}
	}
	return r
}

// isochrones returns contours out to the farthest customer.
func (p *prepared) isochrones() (contours []Isochrone) {
	for _, limit := range p.travel.Contours(route.Duration(p.work.Farthest())) {
		contours = append(contours, Isochrone{Time: limit})
	}
	parallel.For(len(contours), func(i int) {
		contours[i].Area = p.land.Clip(p.travel.Within(contours[i].Time.Seconds()))
	})
	return contours
}
