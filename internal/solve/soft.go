package solve

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
)

// Soft is the terms on which vehicles serve the stops of other districts.
type Soft struct {
	// HandoverCost is the price for each order. Nil chooses that from the cost of a stop.
	HandoverCost *float64
}

// crossing is the search from hard borders to none, by the price of a handover. The land stays as it is,
// so the routes may cross and come apart. The first share of the budget goes on saving vehicles.
func crossing(b budget, first float64) stage {
	starts := slices.Concat(
		attempt(ifFleetMatters, across(first)),
		slices.Repeat(attempt(againWithTypes, across(first)), mostRetries/2),
		attempt(withExtraVehicles, across(first)),
		slices.Repeat(attempt(bestOnFewer, across(0.05)), mostRetries/2),
		attempt(theBestAsItIs, withWhatIsLeft(across(1-first))),
	)
	return stage{starts: starts, budget: b, serves: acrossBorders}
}

// handoverShare is the usual price of handing an order over, against what one costs on a full vehicle. So a
// vehicle stays at home only on a quiet day.
const handoverShare = 1.3

func (s solver) priceHandovers(p territory.Partition) {
	usual := orderCost(p)
	for _, d := range p.Divisions {
		d.OrderCost, d.HandoverCost = usual, *cmp.Or(s.Soft.HandoverCost, new(handoverShare*usual))
	}
}

// orderCost is what an order costs on a full vehicle.
func orderCost(p territory.Partition) float64 {
	var cost, orders float64
	for _, d := range p.Divisions {
		for _, district := range d.Vehicles() {
			if in, stops := d.Instance, district.Stops; len(stops) > 0 {
				cost += in.Cost(&district.Totals) * min(in.Need(&district.Totals, in.LineHaul(stops)), float64(len(stops)))
			}
		}
	}
	for i := range p.Work.Locations {
		orders += float64(len(p.Work.Locations[i].Orders))
	}
	return max(cost/orders, math.SmallestNonzeroFloat32)
}

// crossingGoal prices each order that a vehicle serves away from home. mayServe bans some altogether.
func (j *job) crossingGoal(mayServe func(land, home int32) bool) search.Goal {
	goal, landOf := search.Goal{Surplus: usableSurplus, MostVehicles: j.MaxVehicles}, j.LandOf()
	goal.Friction, goal.Hops = j.HandoverCost/j.OrderCost, 1
	if !j.isSmall() {
		// It has no retries, so work must be able to pass through a neighbour that is full.
		goal.Hops = 2
	}
	goal.Pinned = j.Pinned
	// No saving repays a ban. A stop may not leave its own shuttles either.
	ban := 10 * j.constructedCost()
	goal.Handover = func(stop, home int32) float64 {
		switch l := &j.Locations[stop]; {
		case home == landOf[stop]:
			return 0
		case j.Pinned != nil && j.Pinned[stop]:
			return math.Inf(1)
		case len(l.Shuttles) > 0 || !mayServe(landOf[stop], home):
			return ban
		default:
			return j.HandoverCost * float64(len(l.Orders))
		}
	}
	return goal
}

// softening lets any vehicle serve any stop. In a fresh plan that holds across depots, and free borders may
// then follow the routes.
func softening(isFresh bool) stage {
	st := crossing(softBudget, 0.15)
	st.begin = func(s solver, p territory.Partition) territory.Partition {
		s.priceHandovers(p)
		if !isFresh {
			return p
		}
		return poolDepots(p)
	}
	st.goal = func(j *job) search.Goal {
		goal := j.crossingGoal(func(_, _ int32) bool { return true })
		if j.Pinned == nil {
			goal.LandOf = j.LandOf()
		}
		for _, district := range j.Districts {
			goal.DepotOf = append(goal.DepotOf, district.Depot)
		}
		return goal
	}
	st.choose = func(s solver, before, after territory.Partition) territory.Partition {
		after = partDepots(before, after)
		isRedrawn := isFresh && s.Units == nil && (s.Fitted || after.IsFree)
		for _, d := range after.Divisions {
			house(d)
			if isRedrawn {
				s.redraw(d)
			}
		}
		after.IsFree = after.IsFree || isRedrawn
		return after
	}
	return st
}

// redraw gives each vehicle the land round its own stops, in one piece with a short border, if more stops are
// then at home.
func (s solver) redraw(d *territory.Division) {
	if len(d.Duties) == 0 {
		return
	}
	drawn := *d
	drawn.Districts, drawn.Duties = make([]rings.District, len(d.Duties)), slices.Clone(d.Duties)
	// A stop that another depot serves goes with its old district's vehicle, or with any.
	vehicleAt, own := make([]int32, len(d.Districts)), d.LandOf()
	for k, duty := range d.Duties {
		vehicleAt[max(duty.Home, 0)] = int32(k)
	}
	for stop, land := range own {
		own[stop] = vehicleAt[land]
	}
	for k, duty := range d.Duties {
		for _, stop := range d.OwnStops(duty.Stops) {
			own[stop] = int32(k)
		}
	}
	graph := s.Graph(d.Territory, nil)
	for stop, k := range graph.Smooth(own) {
		drawn.Districts[k].Stops = append(drawn.Districts[k].Stops, int32(stop))
	}
	routeAfresh(d.Instance, drawn.Districts)
	whole := search.NoMore
	whole.GiveAway = func(int) bool { return true }
	drawn.Districts = search.Free(d.Instance, drawn.Districts, graph, search.Goal{}, whole).Districts()
	homes := search.Homes{LandOf: drawn.LandOf()}
	for k := range drawn.Duties {
		drawn.Duties[k].Home = homes.HomeFor(0, d.OwnStops(drawn.Duties[k].Stops)...)
	}
	if house(&drawn); stopsAtHome(&drawn) > stopsAtHome(d) {
		*d = drawn
	}
}

func stopsAtHome(d *territory.Division) (count int) {
	landOf := d.LandOf()
	for _, duty := range d.Duties {
		for _, stop := range d.OwnStops(duty.Stops) {
			if landOf[stop] == duty.Home {
				count++
			}
		}
	}
	return count
}
