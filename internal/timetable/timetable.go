// Package timetable drives the districts' routes on the ellipsoid or the roads, and says
// when each vehicle leaves and reaches each customer. It is the last stage to change a route.
package timetable

import (
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// Trip is a route as it is driven.
type Trip struct {
	Arrivals []Arrival
	// Path is the line driven, depot to depot.
	Path         geo.Line
	Distance     geo.Metres
	Demand, Cost float64
	Amounts      route.Loads
	// Totals are as it is driven. Once it is made, they have its type.
	Totals route.Totals
	// Depart counts from the start of distribution. Finish, the end of the last delivery,
	// and Return count from the departure.
	Depart, Finish, Return time.Duration
	IsDual                 bool
	// IsShuttle marks a vehicle that a location needs for itself alone.
	IsShuttle bool

	span route.Span
}

// Arrival is when a vehicle reaches an order, counting from its departure, and how long it then
// waits for the window.
type Arrival struct {
	Order       int
	After, Wait time.Duration
}

// Make returns the trips of each district: its routes, and then any shuttles.
//
// Behind borders that cannot move, the wait at a production line may make a route late. It
// is then halved, which must end, since a vehicle for each location is on time.
func Make(w *demand.Work, districts []territory.District) [][]Trip {
	routes := make([][][]int32, len(districts))
	for k, d := range districts {
		routes[k] = slices.Clone(d.Routes)
	}
	for {
		trips := make([][]Trip, len(districts))
		parallel.Each(len(districts), func(k int) { trips[k] = tripsOf(w, &districts[k], routes[k]) })
		queue(w, districts, trips)
		isOnTime := true
		for k := range routes {
			for i, stops := range routes[k] {
				if half := len(stops) / 2; half > 0 && isLate(w.Vehicle, &trips[k][i]) {
					routes[k][i] = stops[:half]
					routes[k] = append(routes[k], stops[half:])
					isOnTime = false
				}
			}
		}
		if isOnTime {
			complete(w, trips)
			return trips
		}
	}
}

// isLate allows a millisecond for the order of summing.
func isLate(v *route.Vehicle, t *Trip) bool {
	return v.Late(t.span, t.Depart.Seconds(), t.Totals.Back) > 1e-3
}

// complete gives the trips their types, from the fleet of all depots together, and their waits.
func complete(w *demand.Work, trips [][]Trip) {
	var totals []*route.Totals
	for k := range trips {
		for i := range trips[k] {
			totals = append(totals, &trips[k][i].Totals)
		}
	}
	w.Vehicle.ChooseTypes(totals, route.KeepCapacities)
	for k := range trips {
		for i := range trips[k] {
			trip := &trips[k][i]
			trip.Cost = w.Vehicle.CostOn(&trip.Totals, trip.Distance)
			if w.Vehicle.HasWindows() {
				trip.wait(w.Orders)
			}
		}
	}
}

// wait has a trip leave later if that saves waiting, and adds the waits that remain.
func (t *Trip) wait(orders []demand.Order) {
	t.Depart = max(t.Depart, route.Duration(t.span.Earliest))
	var waited time.Duration
	for i := range t.Arrivals {
		a := &t.Arrivals[i]
		a.After += waited
		if window := orders[a.Order].Window; window != nil {
			a.Wait = max(route.Duration(window.Opens)-t.Depart-a.After, 0)
			waited += a.Wait
		}
	}
	t.Finish += waited
	t.Return += waited
}

// Usage sums up each depot's trips, and returns the vehicles that they use beyond any limit.
func Usage(w *demand.Work, districts []territory.District, trips [][]Trip) (_ []demand.Usage, shortfall int) {
	usage := make([]demand.Usage, len(w.Travel.Depots()))
	var totals []*route.Totals
	for k, d := range districts {
		for i := range trips[k] {
			trip, u := &trips[k][i], &usage[d.Division.Depot.Index]
			u.Vehicles++
			u.Filled += w.Vehicle.Use(&trip.Totals)
			u.Seconds += trip.Totals.Finish()
			totals = append(totals, &trip.Totals)
		}
	}
	return usage, int(max(w.Shortfall(usage), w.Vehicle.Shortfall(totals)))
}

func tripsOf(w *demand.Work, d *territory.District, routes [][]int32) (trips []Trip) {
	for _, stops := range routes {
		trip := Drive(w, d.Division.Territory, stops)
		trip.IsDual = d.Division.Instance.DrivesDual(stops)
		trip.Totals.Type = d.Type
		trips = append(trips, trip)
	}
	for _, stop := range d.Stops {
		l := &d.Division.Locations[stop]
		for _, orders := range l.Shuttles {
			trip := drive(w, d.Division.Territory, []call{{l.Place, orders}})
			trip.IsDual = d.Division.Instance.Ideal[stop].Dual
			trip.IsShuttle = true
			trips = append(trips, trip)
		}
	}
	return trips
}

// call is one vehicle's deliveries at one place.
type call struct {
	place  int32
	orders []int32
}

// Drive returns the trip through some of a territory's stops, leaving at once. It has no cost
// and no waits yet.
func Drive(w *demand.Work, t *territory.Territory, stops []int32) Trip {
	calls := make([]call, len(stops))
	for i, stop := range stops {
		calls[i] = call{t.Locations[stop].Place, t.Locations[stop].Orders}
	}
	return drive(w, t, calls)
}

func drive(w *demand.Work, t *territory.Territory, calls []call) Trip {
	trip := Trip{Path: make(geo.Line, 1, len(calls)+2), Arrivals: make([]Arrival, 0, len(calls))}
	trip.Path[0] = t.Depot.At
	trip.span = route.Departure()
	clock, here := 0.0, t.Depot.Place
	driveTo := func(place int32) float64 {
		seconds, length, path := w.Travel.Drive(here, place, trip.Path)
		clock += seconds
		trip.Distance += length
		trip.Path = path
		here = place
		return seconds
	}
	for _, c := range calls {
		leg, stop := driveTo(c.place), w.Stop(&demand.Location{}, c.orders)
		trip.span = trip.span.Then(leg, stop.Span())
		trip.Totals.Drive += leg
		trip.Totals.Add(&stop)
		for i, order := range c.orders {
			trip.Arrivals = append(trip.Arrivals, Arrival{int(order), route.Duration(clock), 0})
			clock += w.Orders[order].Seconds(i == 0)
			trip.Demand += w.Orders[order].Demand
			trip.Amounts = trip.Amounts.Plus(1, w.Orders[order].Amounts)
		}
	}
	trip.Finish = route.Duration(clock)
	trip.Totals.Back = driveTo(t.Depot.Place)
	trip.Return = route.Duration(clock)
	// On roads the line ends at the kerb, and may have no length at all.
	if len(trip.Path) == 1 || trip.Path[len(trip.Path)-1] != t.Depot.At {
		trip.Path = append(trip.Path, t.Depot.At)
	}
	return trip
}

// queue delays each trip until its load is off its depot's line.
func queue(w *demand.Work, districts []territory.District, trips [][]Trip) {
	lines := make([][]*Trip, len(w.Travel.Depots()))
	for k, d := range districts {
		for i := range trips[k] {
			depot := d.Division.Depot.Index
			lines[depot] = append(lines[depot], &trips[k][i])
		}
	}
	for _, line := range lines {
		jobs := make([]route.Job, len(line))
		for i, trip := range line {
			jobs[i] = route.Job{Amount: trip.Demand, Delivery: w.Vehicle.Lead(trip.span)}
		}
		for i, ahead := range route.Queue(jobs) {
			line[i].Depart = route.Duration(w.LoadingRate.Seconds(ahead + line[i].Demand))
		}
	}
}
