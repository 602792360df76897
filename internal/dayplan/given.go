package dayplan

import (
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/survey"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// RouteGiven routes the customers inside given districts, each with the vehicles that it needs.
func RouteGiven(ctx context.Context, p survey.Prepared, o partition.Options) (Routed, error) {
	parts := partition.Given(territory.NewMap(p.Territory()), &p.Zoning, o)
	districts, err := partition.Districts(ctx, parts, &p.Zoning, o)
	if err != nil {
		return Routed{}, err
	}
	return dispatch(p, parts, districts), nil
}

// Flex is how far a day's routes keep to their districts.
type Flex struct {
	// AtHome is the share of the stops that their own district's vehicles serve.
	AtHome, HandoverCost float64
	// Handovers is in the order of the customers' ids.
	Handovers []partition.Handover
}

// RouteFlex is [RouteGiven], but a vehicle may take a stop from a neighbour at handoverCost. Nil
// chooses that from the cost of a stop.
func RouteFlex(
	ctx context.Context, p survey.Prepared, o partition.Options, handoverCost *float64,
) (Routed, Flex, error) {
	parts := partition.Given(territory.NewMap(p.Territory()), &p.Zoning, o)
	flex := Flex{HandoverCost: partition.HandoverCost(parts)}
	if handoverCost != nil {
		flex.HandoverCost = *handoverCost
	}
	districts, err := partition.Flex(ctx, parts, &p.Zoning, flex.HandoverCost, o)
	if err != nil {
		return Routed{}, flex, err
	}
	flex.AtHome, flex.Handovers = partition.Handovers(districts, &p.Zoning)
	slices.SortFunc(flex.Handovers, func(a, b partition.Handover) int {
		return p.Day.Compare(int32(a.Customer), int32(b.Customer))
	})
	return dispatch(p, parts, districts), flex, nil
}
