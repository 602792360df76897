package demand

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// Fleet is the means of delivery.
type Fleet struct {
	Travel      travel.Travel
	Vehicle     *route.Evaluator
	LoadingRate route.LoadingRate
	Limits      Limits
	// Quotas is nil, or has an entry for each depot.
	Quotas []Quota
}

// From returns a location as it is served from a depot.
func (f *Fleet) From(depot int32, l Location) Location {
	l.Depot = depot
	l.Out = f.Travel.Seconds(f.Travel.Depots()[depot].Place, l.Place)
	l.Back = f.Travel.Back(l.Place, f.Travel.Depots()[depot], l.Out)
	return l
}

// Work is a day whose locations are all served in time, in the order of their depots.
type Work struct {
	Day
	Fleet
	// release is when each order is off the line at the latest; nil if all are ready at the start.
	release []float64
}

// Assign has each of the day's locations served from the depot with the given index.
func Assign(day Day, depots []int32, f Fleet) (*Work, error) {
	w, err := Pool(day, depots, f)
	if err == nil && f.LoadingRate > 0 {
		err = w.releaseOrders()
	}
	if err != nil {
		return nil, err
	}
	parallel.Each(len(w.Locations), func(i int) { w.pack(&w.Locations[i]) })
	return w, nil
}

// Pool is Assign for the orders of many days, which it neither queues nor packs.
func Pool(day Day, depots []int32, f Fleet) (*Work, error) {
	day.Locations = slices.Clone(day.Locations)
	parallel.Each(len(day.Locations), func(i int) { day.Locations[i] = f.From(depots[i], day.Locations[i]) })
	day, err := InTime(day, f.Vehicle)
	if err != nil {
		return nil, err
	}
	if len(f.Travel.Depots()) > 1 {
		slices.SortStableFunc(day.Locations, func(a, b Location) int { return cmp.Compare(a.Depot, b.Depot) })
	}
	return &Work{Day: day, Fleet: f}, nil
}

// ByDepot returns the locations of each depot that has any.
func (w *Work) ByDepot() (shares [][]Location) {
	first := 0
	for i := range w.Locations {
		if i+1 == len(w.Locations) || w.Locations[i+1].Depot != w.Locations[i].Depot {
			shares = append(shares, w.Locations[first:i+1])
			first = i + 1
		}
	}
	return shares
}

// Farthest is the longest drive to a location, in seconds.
func (w *Work) Farthest() (seconds float64) {
	for i := range w.Locations {
		seconds = max(seconds, w.Locations[i].Out)
	}
	return seconds
}

// Reach is the area in which a vehicle can make a stop of so many seconds in time, with every
// location that is served. It is nil if that is all of the region.
func (w *Work) Reach(region *geo.Region, stopTime float64) geo.MultiPolygon {
	seconds := w.Vehicle.TimeLeft(stopTime)
	return w.Travel.Reach(seconds, region, func(yield func(float64, geo.Metres) bool) {
		for i := range w.Locations {
			if !yield(w.Locations[i].Out, w.Locations[i].Outside) {
				return
			}
		}
	})
}

// Stop is one vehicle's work on some of a location's orders. It has no coordinates.
func (w *Work) Stop(l *Location, orders []int32) route.Stop {
	s := l.emptyStop(w.Vehicle)
	for i, order := range orders {
		w.add(&s, order, i == 0)
	}
	return s
}

func (l *Location) emptyStop(e *route.Evaluator) route.Stop {
	return route.Stop{Point: travel.Point{Out: e.Metres(l.Out), Back: e.Metres(l.Back), Place: l.Place}}
}

// serves reports whether a vehicle of its own would deliver an order within the limits.
func (w *Work) serves(l *Location, order int32) bool {
	alone := w.Stop(l, []int32{order})
	return w.Vehicle.Serves(&alone)
}

// LastOpening is the latest time, in seconds, at which the window of a served order opens.
func (w *Work) LastOpening() (seconds float64) {
	for i := range w.Locations {
		for order := range w.Locations[i].AllOrders() {
			seconds = max(seconds, w.Orders[order].Span(true).Earliest)
		}
	}
	return seconds
}

// Missed counts a location's orders that no vehicle from a depot could serve in time.
func (w *Work) Missed(l Location, depot int32) (orders int) {
	l = w.From(depot, l)
	for _, order := range l.Orders {
		if !w.serves(&l, order) {
			orders++
		}
	}
	return orders
}

func (w *Work) add(s *route.Stop, order int32, isFirst bool) {
	w.Orders[order].addTo(s, w.Vehicle, isFirst)
	if w.release != nil {
		s.Release = max(s.Release, w.release[order])
	}
}

func (o *Order) addTo(s *route.Stop, e *route.Evaluator, isFirst bool) {
	if s.Window != nil || o.Window != nil {
		span := o.Span(isFirst)
		if !isFirst {
			span = s.Span().Then(0, span)
		}
		s.Window = new(span)
	}
	s.Join(&route.Work{Service: o.Seconds(isFirst), Load: e.Load(o.Demand, o.Amounts)})
}

// openLoads is how many of the latest vehicles an order is offered to, which keeps
// packing linear however many orders share a location.
const openLoads = 100

// pack gives a location that is too much for one vehicle full shuttles, by first fit
// decreasing. The last and lightest load stays for the district's own route.
func (w *Work) pack(l *Location) {
	if whole := w.Stop(l, l.Orders); w.Vehicle.Serves(&whole) {
		return
	}
	var (
		loads [][]int32
		stops []route.Stop
	)
	for _, order := range slices.SortedStableFunc(slices.Values(l.Orders), w.comparePacking) {
		k := max(0, len(loads)-openLoads)
		for ; k < len(loads); k++ {
			fuller := stops[k]
			w.add(&fuller, order, false)
			if w.Vehicle.Serves(&fuller) {
				stops[k] = fuller
				loads[k] = append(loads[k], order)
				break
			}
		}
		if k == len(loads) {
			loads = append(loads, []int32{order})
			stops = append(stops, w.Stop(l, loads[k]))
		}
	}
	l.Shuttles, l.Orders = loads[:len(loads)-1], loads[len(loads)-1]
}

// comparePacking sorts orders as they come off the line, or else by their windows and the largest first.
func (w *Work) comparePacking(a, b int32) int {
	if w.release != nil {
		return cmp.Compare(w.release[a], w.release[b])
	}
	first, second := &w.Orders[a], &w.Orders[b]
	return cmp.Or(
		compareWindows(first, second),
		cmp.Compare(w.Vehicle.Load(second.Demand, route.Amounts{})[0], w.Vehicle.Load(first.Demand, route.Amounts{})[0]),
		cmp.Compare(second.StopTime, first.StopTime),
	)
}

// Density estimates δ from the orders that are served.
func (d *Day) Density(region *geo.Region, cell geo.Metres) (*density.Grid, error) {
	points := make([]geo.LonLat, 0, len(d.Orders))
	for i := range d.Locations {
		for range d.Locations[i].AllOrders() {
			points = append(points, d.Locations[i].Anchor)
		}
	}
	return density.New(points, region, cell)
}

// Model is the paper's model for the mean order at some of the day's locations.
func (d *Day) Model(locations []Location, v route.Spec, pace travel.Pace) approx.Model {
	var count, service, demand float64
	for i := range locations {
		for order, isFirst := range locations[i].AllOrders() {
			count++
			service += d.Orders[order].Seconds(isFirst)
			demand += d.Orders[order].Demand
		}
	}
	m := approx.Model{
		Deadline: v.Deadline, StopTime: route.Duration(service / count),
		Speed: pace.Speed, Detour: pace.Detour,
		FixedCost: v.FixedCost, CostPerKm: v.CostPerKm,
	}
	if demand > 0 {
		m.MaxStops = v.Capacity / (demand / count)
	}
	return m
}
