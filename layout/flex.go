package layout

import (
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// RouteFlex is [RouteZones], but a vehicle may take stops from a neighbouring district, or stay at
// home. Each stop that another vehicle than its district's own serves is priced at handoverCost; nil
// chooses that from the cost of a stop. A district's routes are those whose home it is, and may be none.
func RouteFlex(ctx context.Context, problem Problem, zones []Zone, handoverCost *float64) (*Plan, error) {
	switch {
	case !problem.Polish:
		return nil, inputError("flex cannot be used with polish: false, since a literal strip keeps to its district")
	case handoverCost != nil && !isAmount(*handoverCost):
		return nil, inputError("handover_cost must not be negative")
	}
	flex := new(Flex)
	plan, err := routeZones(ctx, problem, zones, func(
		ctx context.Context, p territory.Partition, z *previous.Zoning, o partition.Options,
	) ([]territory.District, error) {
		flex.HandoverCost = partition.HandoverCost(p)
		if handoverCost != nil {
			flex.HandoverCost = *handoverCost
		}
		districts, err := partition.Flex(ctx, p, z, flex.HandoverCost, o)
		var handovers []partition.Handover
		flex.AtHome, handovers = partition.Handovers(districts, z)
		for _, h := range handovers {
			flex.Handovers = append(flex.Handovers, Handover(h))
		}
		slices.SortFunc(flex.Handovers, func(a, b Handover) int {
			return p.Work.Compare(int32(a.Customer), int32(b.Customer))
		})
		return districts, err
	})
	if err != nil {
		return nil, err
	}
	plan.Flex = flex
	return plan, nil
}

// Flex is how far a day's routes keep to their districts.
type Flex struct {
	// AtHome is the share of the stops that their own district's vehicles serve. An extra vehicle is
	// no district's own.
	AtHome float64
	// HandoverCost is the price that was used.
	HandoverCost float64
	// Handovers is in the order of the customers' ids.
	Handovers []Handover
}

// Handover is a stop on a route whose home is another district than the one that it lies in.
type Handover struct {
	// Customer is an index into [Problem.Customers].
	Customer int
	// District is the id of the district that it lies in.
	District string
}
