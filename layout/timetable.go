package layout

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// call is one vehicle's deliveries at one spot.
type call struct {
	*spot
	served []int32
}

func (t *territory) calls(stops []int32) []call {
	calls := make([]call, len(stops))
	for i, s := range stops {
		calls[i] = call{&t.spots[s], t.spots[s].rows}
	}
	return calls
}

// timeRoutes gives each district the routes of its plot.
func (p *planner) timeRoutes(plots []plot, districts []District) {
	for again := true; again; {
		parallel.Each(len(plots), func(k int) {
			districts[k].Routes, districts[k].Overloaded = p.routesOf(&plots[k]), len(plots[k].tours) > 1
		})
		p.waitForLoads(districts)
		// Behind borders that cannot move, the wait may make a route late. Halving it
		// must end, since a vehicle for each spot is on time.
		again = false
		for k := range plots {
			for i, stops := range plots[k].tours {
				if half := len(stops) / 2; half > 0 && districts[k].Routes[i].Finish > p.Deadline+time.Millisecond {
					plots[k].tours[i], again = stops[:half], true
					plots[k].tours = append(plots[k].tours, stops[half:])
				}
			}
		}
	}
}

// routesOf times the vehicles of a plot: its tours, then any shuttles.
func (p *planner) routesOf(pl *plot) (routes []Route) {
	t := pl.territory
	for _, stops := range pl.tours {
		// A polished route is named for what it does; one of two stops is too short to tell.
		dual := t.in.IsDual(stops)
		if p.Polish && len(stops) > 2 {
			dual = t.in.EndsNear(stops)
		}
		routes = append(routes, p.timetable(t.calls(stops), dual))
	}
	for _, s := range pl.Stops {
		for _, rows := range t.spots[s].shuttles {
			routes = append(routes, p.timetable([]call{{&t.spots[s], rows}}, t.in.Ideal[s].Dual))
		}
	}
	for i := range routes {
		routes[i].ID = fmt.Sprintf("%s-%d", pl.id, i+1)
	}
	return routes
}

// timetable drives a route that leaves at once.
func (p *planner) timetable(calls []call, dual bool) Route {
	r := Route{Strategy: approx.Single, Path: make(geo.Line, 0, len(calls)+2), Stops: make([]Stop, 0, len(calls))}
	if dual {
		r.Strategy = approx.Dual
	}
	depot := p.depotPlace(calls[0].depot)
	r.Path = append(r.Path, p.Depots[calls[0].depot].At)
	clock, here := 0.0, depot
	driveTo := func(place int32) {
		seconds, length, path := p.travel.drive(here, place, r.Path)
		clock, here, r.Distance, r.Path = clock+seconds, place, r.Distance+length, path
	}
	for _, c := range calls {
		driveTo(c.place)
		for i, row := range c.served {
			r.Stops = append(r.Stops, Stop{int(row), duration(clock)})
			clock += p.stopTime(row, i == 0)
			r.Load += p.Customers[row].Demand
		}
	}
	r.Finish = duration(clock)
	if driveTo(depot); r.Path[len(r.Path)-1] != r.Path[0] || len(r.Path) == 1 {
		r.Path = append(r.Path, r.Path[0])
	}
	r.Return, r.Cost = duration(clock), p.FixedCost+p.CostPerKm*r.Distance.Km()
	return r
}

// waitForLoads delays each route until its load is off the line. The longest go
// first, which meets the deadline if any order does (Jackson's rule).
func (p *planner) waitForLoads(districts []District) {
	if p.LoadingRate == 0 {
		return
	}
	lines := make([][]*Route, len(p.Depots))
	for _, d := range districts {
		for i := range d.Routes {
			lines[d.Depot] = append(lines[d.Depot], &d.Routes[i])
		}
	}
	for _, line := range lines {
		slices.SortStableFunc(line, func(a, b *Route) int { return cmp.Compare(b.Finish, a.Finish) })
		made := 0.0
		for _, r := range line {
			made += r.Load
			r.Depart = duration(p.productionTime(made))
			r.Finish, r.Return = r.Finish+r.Depart, r.Return+r.Depart
			for i := range r.Stops {
				r.Stops[i].Arrival += r.Depart
			}
		}
	}
}
