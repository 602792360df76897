package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/internal/parcel"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/timetable"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// assemble puts the stages' results into the public types.
func assemble(r routed, tiles tiling.Tiling) *Plan {
	outlook := r.outlook()
	longWalks, roadNotes := approaches(r.work)
	plan := &Plan{
		Problem:     r.problem,
		Districts:   r.publicDistricts(),
		Unserved:    outlook.Unserved,
		OutOfReach:  tiles.OutOfReach,
		Density:     r.density,
		Estimate:    outlook.Estimate,
		MinVehicles: estimate.MinVehicles(r.work),
		Shortfall:   r.shortfall,
		Isochrones:  r.isochrones(),
		Notes:       slices.Concat(r.notes, roadNotes, r.partition.Notes),
		LongWalks:   longWalks,
	}
	land := r.describeLand(r.districts, r.names.IDs, tiles, func(k int) int { return len(r.districts[k].Routes) })
	var strays []string
	plan.AreaOf, strays = parcel.AreasOfOrders(r.areas, r.day)
	plan.Areas, plan.Notes = land.areas, slices.Concat(plan.Notes, land.notes, strays)
	for k, colour := range r.zoning.Colours(r.districts, tiles.Neighbours) {
		plan.Districts[k].Colour = colour
		plan.Districts[k].Shape = land.shapes[k]
		plan.Districts[k].Area = tiles.Districts[k]
	}
	slices.SortFunc(plan.Districts, func(a, b District) int {
		return cmp.Or(cmp.Compare(a.Depot, b.Depot), strings.Compare(a.ID, b.ID))
	})
	return plan
}

// unserved is in the order of the customers' ids.
func (s *surveyed) unserved() (unserved []Unserved) {
	for _, u := range s.day.Unserved {
		unserved = append(unserved, Unserved{int(u.Order), Reason(u.Reason), u.Detail})
	}
	slices.SortFunc(unserved, func(a, b Unserved) int { return s.day.Compare(int32(a.Customer), int32(b.Customer)) })
	return unserved
}

// publicDistricts has all but the land and the colours.
func (r *routed) publicDistricts() []District {
	districts := make([]District, len(r.districts))
	for k, d := range r.districts {
		public := &districts[k]
		public.ID, public.Ring = r.names.IDs[k], r.names.Rings[k]
		public.Depot = int(r.zoning.DepotOf(d))
		for i, trip := range r.trips[k] {
			public.Routes = append(public.Routes, r.problem.publicRoute(fmt.Sprintf("%s-%d", public.ID, i+1), trip))
			public.Overloaded = public.Overloaded || i > 0 && !trip.IsShuttle
		}
	}
	return districts
}

func (p *Problem) publicRoute(id string, t timetable.Trip) Route {
	r := Route{
		ID: id, Strategy: approx.Single, Stops: make([]Stop, len(t.Arrivals)),
		Path: t.Path, Load: t.Demand, Loads: Loads(t.Amounts), Distance: t.Distance, Cost: t.Cost,
		Depart: t.Depart, Finish: t.Depart + t.Finish, Return: t.Depart + t.Return,
	}
	if len(p.Fleet) > 0 {
		r.VehicleType = p.Fleet[t.Totals.Type-1].Name
	}
	if t.IsDual {
		r.Strategy = approx.Dual
	}
	for i, a := range t.Arrivals {
		r.Stops[i] = Stop{Customer: a.Order, Arrival: t.Depart + a.After, Wait: a.Wait}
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
