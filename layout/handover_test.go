package layout_test

import (
	"math"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

func TestAHandoverIsPricedForEachOrderAtASpot(t *testing.T) {
	//    A   │   B
	//   10 ● │ ● 10 orders
	//      depot
	// One vehicle for both spots saves 150, and under 5 in driving.
	w := newWorld(europe, 1)
	spots := []geo.LonLat{w.at(-100, 1000), w.at(100, 1000)}
	p := layout.NewProblem(customers(20, func(i int) geo.LonLat { return spots[i%2] }), w.at(0, 0), 4*time.Hour)
	west, east := w.box(-2000, -2000, 0, 2000), w.box(0, -2000, 2000, 2000)
	p.Region, p.Effort = region(t, west, east), quick
	zones := []layout.Zone{{ID: "A", Area: geo.MultiPolygon{west}}, {ID: "B", Area: geo.MultiPolygon{east}}}

	for _, c := range []struct {
		price, atHome float64
		vehicles      int
	}{
		{price: 5, atHome: 0.5, vehicles: 1},
		// This would pay if the spot were priced once.
		{price: 20, atHome: 1, vehicles: 2},
	} {
		plan := flex(t, p, zones, &c.price)
		if vehicles := plan.Totals().Vehicles; vehicles != c.vehicles || math.Abs(plan.Flex.AtHome-c.atHome) > 1e-9 {
			t.Errorf("at %v an order, %d vehicles go out with %v at home; want %d and %v",
				c.price, vehicles, plan.Flex.AtHome, c.vehicles, c.atHome)
		}
	}
}
