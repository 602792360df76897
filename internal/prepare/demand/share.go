package demand

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/allot"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Limits are the numbers of vehicles that a plan should keep to. Each is 0 for no limit.
type Limits struct {
	// Total is for all depots together. ByDepot is empty, or has an entry for each.
	Total   int
	ByDepot []int
	// Districts is an exact number, among which the work should be level.
	Districts int
}

func (l *Limits) areSet() bool {
	return l.Total > 0 || l.Districts > 0 || slices.ContainsFunc(l.ByDepot, func(most int) bool { return most > 0 })
}

// AtDepot is +Inf for no limit.
func (l *Limits) AtDepot(depot int) float64 {
	if depot >= len(l.ByDepot) || l.ByDepot[depot] == 0 {
		return math.Inf(1)
	}
	return float64(l.ByDepot[depot])
}

// Quota is one depot's part of a fleet: its vehicles, and the Size of the stops that they
// should serve. Either may be +Inf.
type Quota struct{ Vehicles, Size float64 }

// MaxVehicles is the most that a depot should send out, or +Inf.
func (f *Fleet) MaxVehicles(depot int32) float64 {
	most := f.Limits.AtDepot(int(depot))
	if f.Quotas != nil {
		return min(most, f.Quotas[depot].Vehicles)
	}
	if f.Limits.Total > 0 {
		return min(most, float64(f.Limits.Total))
	}
	return most
}

// Share gives each of the day's locations a depot: the one whose catchment holds its anchor,
// unless it could be served in time only from another. Quotas, or a set number of districts,
// move the catchments' borders. Under any limit they otherwise stay where the earlier handicaps, if
// there are any, put them.
func Share(day Day, f Fleet, earlier []float64) travel.Catchments {
	places, anchors := Places(day.Locations), day.Anchors()
	c := f.Travel.Catchments(places, anchors)
	depots := f.Travel.Depots()
	if len(depots) == 1 {
		return c
	}
	if f.Quotas == nil && earlier != nil && f.Limits.areSet() {
		c = c.WithHandicaps(f.Travel, places, anchors, earlier)
	} else if f.Quotas != nil || f.Limits.Districts > 0 {
		c = c.WithHandicaps(f.Travel, places, anchors, f.handicaps(day, c))
	}
	w := Work{Day: day, Fleet: f}
	parallel.Each(len(day.Locations), func(i int) {
		l := f.From(c.Depot[i], day.Locations[i])
		if slices.ContainsFunc(l.Orders, func(order int32) bool { return !w.serves(&l, order) }) {
			c.Depot[i] = travel.Quickest(f.Travel, l.Place, depots[l.Depot]).Index
		}
	})
	return c
}

// mostBids is the most lots into which neighbouring locations are gathered for the auction
// among the depots. It places a border to a few parts in a thousand of a depot's work.
const mostBids = 5000

// handicaps returns those at which the depots keep to their quotas, given the nearest catchments.
func (f *Fleet) handicaps(day Day, nearest travel.Catchments) []float64 {
	sizes, quotas := f.sizes(day), f.Quotas
	if quotas == nil {
		byDepot := f.sumByDepot(sizes, func(i int) int32 { return nearest.Depot[i] })
		quotas = f.quotas(byDepot, byDepot, f.Limits.Districts)
	}
	var bids [][]allot.Bid
	for first, step := 0, len(sizes)/mostBids+1; first < len(sizes); first += step {
		lot := sizes[first:min(first+step, len(sizes))]
		l := &day.Locations[first+len(lot)/2]
		row := make([]allot.Bid, len(quotas))
		for k, depot := range f.Travel.Depots() {
			row[k] = allot.Bid{Cost: nearest.Remoteness(f.Travel, depot, l.Place, l.Anchor), Size: sum(lot), Rate: 1}
		}
		bids = append(bids, row)
	}

	most := make([]float64, len(quotas))
	for k, q := range quotas {
		most[k] = q.Size
	}
	// Level work leaves no room, and a fleet that is too small shares what it lacks.
	if scale := sum(sizes) / sum(most); scale > 1 || f.Limits.Districts > 0 {
		for k := range most {
			most[k] *= scale
		}
	}
	handicaps, _ := allot.Auction(bids, most)
	return handicaps
}

// sizes returns each location's share of a vehicle, apart from the line haul.
func (f *Fleet) sizes(day Day) []float64 {
	w, anchors := Work{Day: day, Fleet: *f}, NewAnchorMap(day.Locations)
	sizes := make([]float64, len(day.Locations))
	parallel.Each(len(sizes), func(i int) {
		nearest, second := anchors.Nearest(i)
		hop := min((nearest+second)/2*f.Travel.Pace().SecondsPerMetre(), longestHop)
		for order := range day.Locations[i].AllOrders() {
			stop := w.Stop(&Location{}, []int32{order})
			sizes[i] += f.Vehicle.Size(route.AnyType, &stop, f.Vehicle.Metres(hop))
			hop = 0
		}
	})
	return sizes
}

// longestHop, in seconds, stands for the drive to a location that has no neighbours.
const longestHop = 1800

func (f *Fleet) sumByDepot(sizes []float64, depotOf func(location int) int32) []float64 {
	sums := make([]float64, len(f.Travel.Depots()))
	for i, size := range sizes {
		sums[depotOf(i)] += size
	}
	return sums
}

// quotas shares so many vehicles among the depots, or unless that is above 0 leaves each its own
// limit. Each depot's stops have a size, and fill so many vehicles.
func (f *Fleet) quotas(sizes, filled []float64, total int) []Quota {
	vehicles, first := make([]float64, len(sizes)), make([]int, len(sizes))
	for k := range vehicles {
		vehicles[k] = f.Limits.AtDepot(k)
		if total >= len(sizes) {
			first[k] = 1
		}
	}
	if total > 0 {
		for k, seats := range allot.Seats(first, filled, vehicles, total) {
			vehicles[k] = float64(seats)
		}
	}
	quotas := make([]Quota, len(sizes))
	for k := range quotas {
		each := sum(sizes) / sum(filled)
		// A depot with little work tells little of what a vehicle can do there.
		if filled[k] > vehicles[k]/2 {
			each = sizes[k] / filled[k]
		}
		quotas[k] = Quota{vehicles[k], each * vehicles[k]}
	}
	return quotas
}

// Usage is what one depot's routes come to.
type Usage struct {
	// Filled is the sum of their shares of a vehicle, and Seconds that of their working times.
	Vehicles, Filled, Seconds float64
}

// Shortfall is the vehicles that the depots use beyond the limits.
func (f *Fleet) Shortfall(usage []Usage) (short float64) {
	total := 0.0
	for k, u := range usage {
		short += max(u.Vehicles-f.Limits.AtDepot(k), 0)
		total += u.Vehicles
	}
	if f.Limits.Total > 0 {
		return max(short, total-float64(f.Limits.Total))
	}
	return short
}

const (
	// usualFill is how full a search leaves its routes.
	usualFill = 0.97
	// leastShed is the least share of its work that a depot gives up if it is over its quota.
	leastShed = 0.02
	// hopelessFill is the share of a fleet beyond which no sharing brings the work within it.
	hopelessFill = 1.25
)

// NextQuotas returns quotas that should mend a plan of this work which passes the limits, or is not
// level. It is nil if none can.
func (w *Work) NextQuotas(usage []Usage) []Quota {
	if len(usage) == 1 || w.Limits.Districts == 0 && w.Shortfall(usage) == 0 {
		return nil
	}
	var all Usage
	for _, u := range usage {
		all.Vehicles += u.Vehicles
		all.Seconds += u.Seconds
	}
	filled := make([]float64, len(usage))
	for k, u := range usage {
		filled[k] = min(u.Filled/usualFill, u.Vehicles)
		if most := w.MaxVehicles(int32(k)); u.Vehicles > most {
			filled[k] = max(filled[k], most*(1+leastShed))
		}
		if w.Limits.Districts > 0 {
			filled[k] = u.Seconds / max(all.Seconds, 1) * all.Vehicles
		}
	}
	total := w.Limits.Districts
	if total == 0 && all.Vehicles > float64(w.Limits.Total) {
		total = w.Limits.Total
	}
	if total > 0 && sum(filled) > hopelessFill*float64(total) || sum(filled) == 0 {
		return nil
	}
	sizes := w.sumByDepot(w.sizes(w.Day), func(i int) int32 { return w.Locations[i].Depot })
	return w.quotas(sizes, filled, total)
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
