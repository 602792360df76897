package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/route/timetable"
	"github.com/geodistrict/geodistrict/internal/solve"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// assemble puts the stages' results into the public types.
func assemble(problem Problem, d solve.Drawn) *Plan {
	work := d.Work
	plan := publicPlan(problem, d)
	plan.addReserve(problem, &d)
	// The estimates come last, when the memory of the searches is free for them.
	tally := estimate.Forecast(work, plan.Density)
	plan.Estimate, plan.MinVehicles = Estimate{tally.Vehicles, tally.Cost}, estimate.MinVehicles(work)
	if d.IsSoft() {
		atHome, handovers := d.Handovers()
		public := each(handovers, func(h solve.Handover) Handover { return Handover(h) })
		plan.Flex = &Flex{atHome, d.Partition.Divisions[0].HandoverCost, public}
	}
	plan.addVerdicts(problem)
	return plan
}

func publicPlan(problem Problem, d solve.Drawn) *Plan {
	problem.Region, problem.Deadline = d.Region, d.Vehicle.Deadline
	plan := &Plan{
		Problem: problem, Unserved: publicUnserved(d.Unserved()), OutOfReach: d.Tiles.OutOfReach, Density: d.Density,
		Areas: publicAreas(d.Areas), AreaOf: d.AreaOf, Shortfall: d.Shortfall(),
		Isochrones: each(d.Isochrones(), func(i prepare.Isochrone) Isochrone { return Isochrone(i) }),
		LongWalks:  d.LongWalks, Changes: publicChanges(d.Changes), Imbalance: d.Imbalance,
		Warnings: d.Warnings, Memory: d.NextMemory,
	}
	for k, duties := range d.Duties {
		district := District{
			ID: d.Names.IDs[k], Depot: int(d.Zoning.DepotOf(d.Districts[k])), Ring: d.Names.Rings[k],
			Colour: d.Colours[k], Area: d.Tiles.Districts[k], Shape: Shape(d.Shapes[k]),
		}
		for i, duty := range duties {
			for n := range duty.Trips {
				id := fmt.Sprintf("%s-%d", district.ID, len(district.Routes)+1)
				district.Routes = append(district.Routes, problem.publicRoute(id, duty, n))
			}
			district.Overloaded = district.Overloaded || i >= d.OwnVehicles(k) && !duty.IsShuttle
		}
		plan.Districts = append(plan.Districts, district)
	}
	slices.SortFunc(plan.Districts, func(a, b District) int {
		return cmp.Or(cmp.Compare(a.Depot, b.Depot), strings.Compare(a.ID, b.ID))
	})
	return plan
}

func (p *Problem) publicRoute(id string, duty *timetable.Duty, trip int) Route {
	t := &duty.Trips[trip]
	r := Route{
		ID: id, Trip: trip + 1, Strategy: approx.Single,
		Stops: each(t.Arrivals, func(a timetable.Arrival) Stop { return Stop{a.Order, a.At, a.Wait} }),
		Path:  t.Path, Load: t.Demand, Loads: Loads(t.Amounts), Distance: t.Distance, Cost: t.Cost,
		Depart: t.Depart, Finish: t.Finish, Return: t.Return,
	}
	if len(p.Fleet) > 0 {
		r.VehicleType = p.Fleet[duty.Type-1].Name
	}
	if t.IsDual {
		r.Strategy = approx.Dual
	}
	return r
}

func publicUnserved(list []demand.Unserved) []Unserved {
	return each(list, func(u demand.Unserved) Unserved { return Unserved{int(u.Order), Reason(u.Reason), u.Detail} })
}

func publicAreas(list []prepare.Assigned) []AssignedArea {
	return each(list, func(a prepare.Assigned) AssignedArea { return AssignedArea(a) })
}

func publicChanges(c *previous.Changes) *Changes {
	if c == nil {
		return nil
	}
	land := each(c.Land, func(l previous.LandChange) LandChange { return LandChange(l) })
	return &Changes{c.Kept, c.Moved, c.New, c.Retired, land}
}
