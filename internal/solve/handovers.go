package solve

import "slices"

// Handover is an order that lies in the district with this id, and is served by another district's vehicle.
type Handover struct {
	Customer int
	District string
}

// Handovers lists those of a plan with soft borders, in the order of the customers' ids. It also returns the
// share of the orders that their district's own vehicles serve. In a given district those are the ones with
// most of its orders, as many as it has.
func (r *Routed) Handovers() (atHome float64, handovers []Handover) {
	liesIn := make([]int, len(r.Day.Orders))
	for k, d := range r.Districts {
		for _, stop := range d.Stops {
			for order := range d.Division.Locations[stop].AllOrders() {
				liesIn[order] = k
			}
		}
	}
	var own, all int
	for k, duties := range r.Duties {
		served := make([]int, len(duties))
		for i, duty := range duties {
			all += duty.Deliveries()
			for order := range duty.Orders() {
				if liesIn[order] == k {
					served[i]++
				} else {
					handovers = append(handovers, Handover{order, r.Names.IDs[liesIn[order]]})
				}
			}
		}
		if slices.SortFunc(served, func(a, b int) int { return b - a }); r.IsGiven {
			served = served[:min(len(served), max(r.Zoning.Zones[r.Districts[k].Zone].Vehicles, 1))]
		}
		for _, orders := range served {
			own += orders
		}
	}
	slices.SortFunc(handovers, func(a, b Handover) int { return r.Day.Compare(int32(a.Customer), int32(b.Customer)) })
	return float64(own) / float64(max(all, 1)), handovers
}

// IsSoft reports whether vehicles were let serve other districts' stops.
func (r *Routed) IsSoft() bool { return r.Partition.Divisions[0].OrderCost > 0 }
