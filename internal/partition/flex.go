package partition

import (
	"cmp"
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// handoverShare is the usual price of handing a stop over, against what a stop costs on a full
// vehicle. So a vehicle stays at home only on a quiet day. At a third, days cost up to 4% less, and
// twice as many customers see another driver.
const handoverShare = 1.2

// HandoverCost is the usual price of handing a stop over, given the routes of [Given].
func HandoverCost(p territory.Partition) float64 {
	var cost, orders float64
	for _, d := range p.Divisions {
		for r := range rings.Routes(d.Districts) {
			if in := d.Instance; len(r.Stops) > 0 {
				cost += in.Cost(&r.Totals) * min(in.Need(&r.Totals, in.LineHaul(r.Stops)), float64(len(r.Stops)))
			}
		}
	}
	for i := range p.Work.Locations {
		orders += float64(len(p.Work.Locations[i].Orders))
	}
	return handoverShare * cost / orders
}

// Flex is [Districts] for the result of [Given], but a vehicle may take stops from a neighbouring
// zone, at a price for each order. A district's stops are those of the routes whose home it is.
func Flex(
	ctx context.Context, p territory.Partition, z *previous.Zoning, price float64, o Options,
) ([]territory.District, error) {
	c := cutter{ctx, p.Map, o}
	districts := make([]territory.District, len(z.Zones))
	for zone := range districts {
		districts[zone].Zone = int32(zone)
	}
	neighbours := tiling.Neighbours(z.Areas())
	for _, d := range p.Divisions {
		c.phase("handing stops over", d.Territory)
		own, homes := ownRoutes(d, z)
		// No saving repays a stop on the vehicle of a district that is no neighbour, or one that leaves its
		// own shuttles or its pin.
		ban := 10 * d.Instance.TotalCost(rings.Routes(d.Districts))
		cost := func(stop, k int32) float64 {
			zone, isOwn := d.StartZone[stop], int(k) < len(homes)
			switch {
			case isOwn && homes[k] == zone:
				return 0
			case isOwn && !slices.Contains(neighbours[zone], homes[k]), len(d.Locations[stop].Shuttles) > 0,
				z.IsPinned(d.Locations[stop].Place):
				return ban
			}
			return price * float64(len(d.Locations[stop].Orders))
		}
		h := search.Handover{Instance: d.Instance, Graph: c.Graph(d.Territory, nil), Own: own, Cost: cost, Effort: o.Effort}
		routes, err := search.Flex(ctx, h)
		if err != nil {
			return nil, err
		}
		routes, homes = withPinsAtHome(d, z, routes, homes)
		for k, r := range c.finalRoutes(d.Instance, routes) {
			if len(r.Stops) == 0 {
				continue
			}
			home := &districts[homes[k]]
			home.Division = d
			home.Stops = append(home.Stops, r.Stops...)
			home.Routes = append(home.Routes, withinLimits(d.Instance, &r.Route)...)
		}
	}
	return districts, nil
}

// withPinsAtHome gives the extra routes their homes too. A repair may have taken a pinned stop from its
// zone's routes, so it returns each such stop to the first of them.
func withPinsAtHome(
	d *territory.Division, z *previous.Zoning, routes []rings.District, homes []int32,
) ([]rings.District, []int32) {
	isPinned := func(stop int32) bool { return z.IsPinned(d.Locations[stop].Place) }
	homes = slices.Clone(homes)
	for _, r := range routes[len(homes):] {
		home := int32(territory.NoZone)
		if pinned := slices.IndexFunc(r.Stops, isPinned); pinned >= 0 {
			home = d.StartZone[r.Stops[pinned]]
		} else if len(r.Stops) > 0 {
			home = mostCommonZone(d, r.Stops)
		}
		homes = append(homes, home)
	}
	router := route.NewRouter(d.Instance)
	for k := range routes {
		for _, stop := range slices.Clone(routes[k].Stops) {
			if zone := d.StartZone[stop]; isPinned(stop) && zone != homes[k] {
				routes[k].Stops = slices.DeleteFunc(routes[k].Stops, func(s int32) bool { return s == stop })
				router.Amend(&routes[k].Route, nil)
				router.Amend(&routes[slices.Index(homes, zone)].Route, []int32{stop})
			}
		}
	}
	return routes, homes
}

// ownRoutes shares each zone's stops among the vehicles that it has, and returns each route's zone.
func ownRoutes(d *territory.Division, z *previous.Zoning) (routes []rings.District, homes []int32) {
	router := route.NewRouter(d.Instance)
	for k, zone := range d.Zones {
		whole := d.Districts[k].Route
		parts := []route.Route{whole}
		if vehicles := z.Zones[zone].Vehicles; vehicles > 1 && !d.Instance.Fits(&whole.Totals) {
			filled := router.Split(whole.Stops)
			parts = make([]route.Route, min(vehicles, len(filled)))
			for i, stops := range filled {
				router.Amend(&parts[min(i, len(parts)-1)], stops)
			}
		}
		for _, part := range parts {
			routes = append(routes, rings.District{Route: part})
			homes = append(homes, zone)
		}
	}
	return routes, homes
}

func mostCommonZone(d *territory.Division, stops []int32) int32 {
	counts := map[int32]int{}
	for _, stop := range stops {
		counts[d.StartZone[stop]]++
	}
	most := slices.MaxFunc(stops, func(a, b int32) int {
		return cmp.Compare(counts[d.StartZone[a]], counts[d.StartZone[b]])
	})
	return d.StartZone[most]
}

// Handover is an order on a route whose home is another zone than the one with this id, which it lies in.
type Handover struct {
	Customer int
	District string
}

// Handovers lists those of the result of [Flex], and the share of the orders that their zone's own
// vehicles serve. Those are the ones with most of its orders, as many as it has.
func Handovers(districts []territory.District, z *previous.Zoning) (atHome float64, handovers []Handover) {
	var own, all int
	for _, d := range districts {
		var served []int
		for _, stops := range d.Routes {
			home := 0
			for _, stop := range stops {
				l, zone := &d.Division.Locations[stop], d.Division.StartZone[stop]
				all += len(l.Orders)
				if zone == d.Zone {
					home += len(l.Orders)
					continue
				}
				for order := range l.AllOrders() {
					handovers = append(handovers, Handover{int(order), z.Zones[zone].ID})
				}
			}
			served = append(served, home)
		}
		for _, stop := range d.Stops {
			for _, shuttle := range d.Division.Locations[stop].Shuttles {
				all += len(shuttle)
				served = append(served, len(shuttle))
			}
		}
		slices.SortFunc(served, func(a, b int) int { return b - a })
		for _, orders := range served[:min(len(served), max(z.Zones[d.Zone].Vehicles, 1))] {
			own += orders
		}
	}
	return float64(own) / float64(max(all, 1)), handovers
}
