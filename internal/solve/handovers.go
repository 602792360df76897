package solve

import "slices"

// Handover is an order on a route whose home is another zone than the one with this id, which it lies in.
type Handover struct {
	Customer int
	District string
}

// Handovers lists those of a flexed day, in the order of the customers' ids. It also returns the share of the
// orders that their zone's own vehicles serve. Those are the ones with most of its orders, as many as it has.
func (r *Routed) Handovers() (atHome float64, handovers []Handover) {
	var own, all int
	z := &r.Zoning
	for _, d := range r.Districts {
		var served []int
		for _, duty := range d.Duties {
			home := 0
			for _, stop := range duty.Stops {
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
	slices.SortFunc(handovers, func(a, b Handover) int { return r.Day.Compare(int32(a.Customer), int32(b.Customer)) })
	return float64(own) / float64(max(all, 1)), handovers
}
