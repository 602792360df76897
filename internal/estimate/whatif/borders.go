package whatif

import (
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/layout"
)

// BorderPrice is what a plan comes to with one kind of border.
type BorderPrice struct {
	// Borders is a value of that setting, "soft", or "none" for soft borders with free handovers.
	Borders    string  `json:"borders"`
	Districts  int     `json:"districts"`
	Vehicles   int     `json:"vehicles"`
	DistanceKm float64 `json:"distance_km"`
	Cost       float64 `json:"cost"`
	// Price is the share by which the cost is over that of the cheapest kind.
	Price  float64 `json:"price"`
	AtHome float64 `json:"at_home"`
	// Shortfall is the vehicles beyond the fleet's.
	Shortfall int `json:"shortfall"`
	Unserved  int `json:"unserved"`
	// Warnings are the plan's.
	Warnings []layout.Warning `json:"-"`
}

// PriceBorders plans a problem with each kind of border, from the hardest to none. Whole areas or blocks are
// among them if the problem asks for those.
func PriceBorders(ctx context.Context, p layout.Problem) (prices []BorderPrice, _ error) {
	type kind struct {
		name         string
		borders      layout.Borders
		isSoft       bool
		handoverCost *float64
	}
	kinds := []kind{
		{"ring", layout.Ring, false, nil},
		{"fitted", layout.Fitted, false, nil},
		{"soft", layout.Fitted, true, p.HandoverCost},
		{"none", layout.Fitted, true, new(0.0)},
	}
	if p.Borders == layout.Areas || p.Borders == layout.Streets {
		kinds = slices.Insert(kinds, 0, kind{name: string(p.Borders), borders: p.Borders})
	}
	// Soft borders go first, since they refuse some settings.
	for _, k := range slices.Backward(kinds) {
		p.Borders, p.SoftBorders, p.HandoverCost = k.borders, k.isSoft, k.handoverCost
		plan, err := layout.Solve(ctx, p)
		if err != nil {
			return nil, err
		}
		prices = slices.Insert(prices, 0, borderPrice(k.name, plan))
	}
	least := prices[0].Cost
	for _, price := range prices {
		least = min(least, price.Cost)
	}
	for i := 0; i < len(prices) && least > 0; i++ {
		prices[i].Price = prices[i].Cost/least - 1
	}
	return prices, nil
}

func borderPrice(name string, plan *layout.Plan) BorderPrice {
	sum := plan.Totals()
	price := BorderPrice{
		Borders: name, Districts: len(plan.Districts), Vehicles: sum.Vehicles, DistanceKm: sum.Distance.Km(), Cost: sum.Cost,
		AtHome: 1, Shortfall: plan.Shortfall, Unserved: len(plan.Unserved), Warnings: plan.Warnings,
	}
	if plan.Flex != nil {
		price.AtHome = plan.Flex.AtHome
	}
	return price
}
