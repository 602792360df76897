// Package timetable drives the districts' duties on the ellipsoid or the roads, and says
// when each vehicle leaves and reaches each customer. It is the last stage to change a duty.
package timetable

import (
	"iter"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Duty is one vehicle's day as it is driven.
type Duty struct {
	Trips []Trip
	route.Totals
	// IsShuttle marks a vehicle that a location needs for itself alone.
	IsShuttle bool

	depot travel.Depot
	calls []call
	span  route.Span
}

// call is one vehicle's deliveries at one place, and the drive there.
type call struct {
	place  int32
	orders []int32
	leg    geo.Metres
}

// Trip runs from the depot and back. Its times count from the start of distribution.
type Trip struct {
	Arrivals []Arrival
	// Path is the line driven, and Distance its true length.
	Path     geo.Line
	Distance geo.Metres
	Demand   float64
	Amounts  route.Amounts
	// Finish is the end of the last delivery.
	Depart, Finish, Return time.Duration
	// Cost includes that of the vehicle on its first trip.
	Cost   float64
	IsDual bool
}

// Arrival is when a vehicle reaches an order, and how long it then waits for the window.
type Arrival struct {
	Order    int
	At, Wait time.Duration
}

// Make returns the duties of each district: its own, and then any shuttles.
//
// Behind borders that cannot move, the wait at a production line may make a duty late. It
// is then halved, which must end, since a vehicle for each location is on time.
func Make(w *demand.Work, districts []territory.District) [][]*Duty {
	planned := make([][]route.Duty, len(districts))
	for k, d := range districts {
		planned[k] = slices.Clone(d.Duties)
	}
	for {
		duties := make([][]*Duty, len(districts))
		parallel.Each(len(districts), func(k int) { duties[k] = driveAll(w, &districts[k], planned[k]) })
		all := slices.Concat(duties...)
		// The types come from the fleet of all depots together.
		w.Vehicle.ChooseTypes(Totals(all), route.KeepLimits)
		queue(w, all)
		isOnTime := true
		for k := range planned {
			for i, d := range planned[k] {
				if half := len(d.Stops) / 2; half > 0 && duties[k][i].isLate(w.Vehicle) {
					planned[k][i].Stops = d.Stops[:half]
					planned[k] = append(planned[k], route.Duty{Stops: d.Stops[half:]})
					isOnTime = false
				}
			}
		}
		if isOnTime {
			parallel.Each(len(all), func(i int) { all[i].time(w) })
			return duties
		}
	}
}

// Totals lists those of some duties.
func Totals(duties []*Duty) (totals []*route.Totals) {
	for _, d := range duties {
		totals = append(totals, &d.Totals)
	}
	return totals
}

// isLate allows a millisecond for the order of summing.
func (d *Duty) isLate(e *route.Evaluator) bool {
	return e.Late(d.Type, d.span, d.Release, d.Back) > 1e-3
}

func driveAll(w *demand.Work, d *territory.District, planned []route.Duty) (duties []*Duty) {
	for _, p := range planned {
		duty := Drive(w, d.Division.Driven(), p)
		duty.Trips[0].IsDual = d.Division.Driven().Instance.DrivesDual(p.Stops)
		duties = append(duties, duty)
	}
	for _, stop := range d.Stops {
		l := &d.Division.Locations[stop]
		for _, orders := range l.Shuttles {
			duty := &Duty{IsShuttle: true, depot: d.Division.Depot, calls: []call{{place: l.Place, orders: orders}}}
			duty.drive(w)
			duty.Trips[0].IsDual = d.Division.Instance.Ideal[stop].Dual
			duties = append(duties, duty)
		}
	}
	return duties
}

// Drive follows a duty through a territory's stops. The result has its line and its sums, but no times or cost.
func Drive(w *demand.Work, t *territory.Territory, planned route.Duty) *Duty {
	d := &Duty{depot: t.Depot, calls: make([]call, len(planned.Stops))}
	d.Type = planned.Type
	for i, stop := range planned.Stops {
		d.calls[i] = call{place: t.Locations[stop].Place, orders: t.Locations[stop].Orders}
	}
	d.drive(w)
	return d
}

func (d *Duty) drive(w *demand.Work) {
	trip := Trip{Path: append(make(geo.Line, 0, len(d.calls)+2), d.depot.At)}
	here := d.depot.Place
	driveTo := func(place int32) geo.Metres {
		seconds, length, path := w.Travel.Drive(here, place, trip.Path)
		trip.Distance += length
		trip.Path = path
		here = place
		return w.Vehicle.Metres(seconds)
	}
	for i := range d.calls {
		c := &d.calls[i]
		c.leg = driveTo(c.place)
		d.Drive += c.leg
		stop := w.Stop(&demand.Location{}, c.orders)
		d.Join(&stop.Work)
		for _, order := range c.orders {
			trip.Demand += w.Orders[order].Demand
			for k, amount := range w.Orders[order].Amounts {
				trip.Amounts[k] += amount
			}
		}
	}
	d.Back = driveTo(d.depot.Place)
	// On roads the line ends at the kerb, and may have no length at all.
	if len(trip.Path) == 1 || trip.Path[len(trip.Path)-1] != d.depot.At {
		trip.Path = append(trip.Path, d.depot.At)
	}
	d.Trips = []Trip{trip}
}

// queue releases each duty once its load is off its depot's line.
func queue(w *demand.Work, duties []*Duty) {
	parallel.Each(len(duties), func(i int) {
		d := duties[i]
		d.span = route.Departure()
		for _, c := range d.calls {
			stop := w.Stop(&demand.Location{}, c.orders)
			d.span = d.span.Then(w.Vehicle.Seconds(d.Type, c.leg), stop.Span())
		}
	})
	lines := make([][]*Duty, len(w.Travel.Depots()))
	for _, d := range duties {
		lines[d.depot.Index] = append(lines[d.depot.Index], d)
	}
	for _, line := range lines {
		jobs := make([]route.Job, len(line))
		for i, d := range line {
			jobs[i] = route.Job{Amount: d.Trips[0].Demand, Delivery: w.Vehicle.Lead(d.span)}
		}
		for i, ahead := range route.Queue(jobs) {
			line[i].Release = w.LoadingRate.Seconds(ahead + jobs[i].Amount)
		}
	}
}

// time runs the clock through a duty, which leaves later than its release if that saves waiting.
func (d *Duty) time(w *demand.Work) {
	trip, clock := &d.Trips[0], max(d.Release, d.span.Earliest)
	trip.Depart = route.Duration(clock)
	trip.Arrivals = make([]Arrival, 0, len(d.calls))
	for _, c := range d.calls {
		clock += w.Vehicle.Seconds(d.Type, c.leg)
		for i, order := range c.orders {
			span := w.Orders[order].Span(i == 0)
			wait := max(span.Earliest-clock, 0)
			trip.Arrivals = append(trip.Arrivals, Arrival{int(order), route.Duration(clock), route.Duration(wait)})
			clock += wait + span.Seconds
		}
	}
	trip.Finish = route.Duration(clock)
	trip.Return = route.Duration(clock + w.Vehicle.Seconds(d.Type, d.Back))
	trip.Cost = w.Vehicle.CostOver(d.Type, trip.Distance)
	d.calls = nil
}

// Deliveries counts the orders on all the duty's trips.
func (d *Duty) Deliveries() (count int) {
	for _, trip := range d.Trips {
		count += len(trip.Arrivals)
	}
	return count
}

// Orders yields those on all the duty's trips.
func (d *Duty) Orders() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, trip := range d.Trips {
			for _, a := range trip.Arrivals {
				if !yield(a.Order) {
					return
				}
			}
		}
	}
}
