package solve

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
)

// Flex is the terms on which vehicles serve their neighbours' stops.
type Flex struct {
	// HandoverCost is the price for each order. Nil chooses that from the cost of a stop.
	HandoverCost *float64
}

// flexed starts from given zones and their own vehicles, and prices each order that another vehicle serves.
// The borders stay, so the routes may cross and come apart.
func flexed(z *previous.Zoning, handoverCost *float64) Method {
	return func(s solver) (territory.Partition, []stage, error) {
		p, _, err := Given(z)(s)
		usual := orderCost(p)
		p.HandoverCost = *cmp.Or(handoverCost, new(handoverShare*usual))
		for _, d := range p.Divisions {
			shareAmongOwn(d, z)
		}
		neighbours := tiling.Neighbours(z.Areas())
		goal := func(j *job) search.Goal {
			goal := search.Goal{Surplus: usableSurplus}
			goal.Friction, goal.Hops = p.HandoverCost/usual, 2
			for _, l := range j.Locations {
				goal.Pinned = append(goal.Pinned, z.IsPinned(l.Place))
			}
			goal.Handover = j.handover(p.HandoverCost, neighbours, goal.Pinned)
			return goal
		}
		crossing := func(j *job, districts []rings.District) opened {
			s := search.Free(j.Instance, districts, j.Graph(j.Territory, nil), j.goal, search.Pieces{})
			return j.open(s, 1, "handing stops over")
		}
		starts := slices.Concat(attempt(asConstructed, crossing), attempt(withExtraVehicles, crossing))
		return p, []stage{{starts: starts, budget: flexBudget, goal: goal, choose: housed(neighbours)}}, err
	}
}

// orderCost is what an order costs on a full vehicle.
func orderCost(p territory.Partition) float64 {
	var cost, orders float64
	for _, d := range p.Divisions {
		for _, district := range d.Districts {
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

// shareAmongOwn shares each zone's stops among the vehicles that it has, even if they are too few.
func shareAmongOwn(d *territory.Division, z *previous.Zoning) {
	router := route.NewRouter(d.Instance)
	for k, zone := range d.Zones {
		vehicles := z.Zones[zone].Vehicles
		if vehicles < 2 || d.Instance.Fits(&d.Districts[k].Totals) {
			continue
		}
		filled := router.Split(d.Districts[k].Stops)
		d.Districts[k].Duty = filled[0]
		for i, duty := range filled[1:] {
			if i+1 < vehicles {
				d.Districts, d.Zones = append(d.Districts, rings.District{}), append(d.Zones, zone)
			}
			router.Amend(&d.Districts[len(d.Districts)-1].Duty, duty.Stops)
		}
	}
}

// handover prices a stop's being on each vehicle. Those past the zones' own are extra ones.
func (j *job) handover(price float64, neighbours [][]int32, pinned []bool) func(stop, k int32) float64 {
	// No saving repays a stop on the vehicle of a zone that is no neighbour, or one that leaves its own shuttles.
	ban := 10 * j.constructedCost()
	return func(stop, k int32) float64 {
		zone, home := j.StartZone[stop], j.ZoneOf(int(k))
		switch l := &j.Locations[stop]; {
		case home == zone:
			return 0
		case pinned[stop]:
			return math.Inf(1)
		case home != territory.NoZone && !isBeside(zone, home, neighbours), len(l.Shuttles) > 0:
			return ban
		default:
			return price * float64(len(l.Orders))
		}
	}
}

// withExtraVehicles leaves each own vehicle as much as fits, and gives the rest to new ones. A repair
// would rather hand that to the neighbours, whatever the price.
func withExtraVehicles(j *job) ([]rings.District, int) {
	districts, router := slices.Clone(j.constructed), route.NewRouter(j.Instance)
	for k, own := range j.constructed {
		if j.Instance.Fits(&own.Totals) || slices.ContainsFunc(own.Stops, func(stop int32) bool { return j.goal.Pinned[stop] }) {
			continue
		}
		filled := router.Split(own.Stops)
		districts[k].Duty = filled[0]
		for _, duty := range filled[1:] {
			districts = append(districts, rings.District{Duty: duty})
		}
	}
	return when(len(districts) > len(j.constructed), districts)
}

// housed gives each extra vehicle a home: of the zones that border most of its stops, the one that holds most.
// Any stops that are left beyond its neighbours get another vehicle.
func housed(neighbours [][]int32) func(_ solver, _, after territory.Partition) territory.Partition {
	return func(_ solver, _, after territory.Partition) territory.Partition {
		for _, d := range after.Divisions {
			for k := len(d.Zones); k < len(d.Districts); k++ {
				stops := d.Districts[k].Stops
				home := bestHome(d, stops, neighbours)
				d.Zones = append(d.Zones, home)
				isNear := func(stop int32) bool { return isBeside(d.StartZone[stop], home, neighbours) }
				if far := slices.DeleteFunc(slices.Clone(stops), isNear); len(far) > 0 {
					d.Districts[k].Stops = slices.DeleteFunc(stops, func(stop int32) bool { return !isNear(stop) })
					d.Districts = append(d.Districts, rings.District{Duty: route.Duty{Stops: far}})
					d.Instance.Update(&d.Districts[k].Duty)
					d.Instance.Update(&d.Districts[len(d.Districts)-1].Duty)
				}
			}
		}
		return after
	}
}

func isBeside(zone, home int32, neighbours [][]int32) bool {
	return zone == home || slices.Contains(neighbours[zone], home)
}

func bestHome(d *territory.Division, stops []int32, neighbours [][]int32) int32 {
	claims := make([]int, len(neighbours))
	for _, stop := range stops {
		zone := d.StartZone[stop]
		claims[zone] += len(stops) + 1
		for _, beside := range neighbours[zone] {
			claims[beside] += len(stops)
		}
	}
	best := int32(territory.NoZone)
	for _, stop := range stops {
		if zone := d.StartZone[stop]; best == territory.NoZone || claims[zone] > claims[best] {
			best = zone
		}
	}
	return best
}
