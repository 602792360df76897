package layout_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

// hundredShops is a grid of shops around a depot, with two hours to serve them.
func hundredShops() layout.Problem {
	var shops []layout.Customer
	for i := range 100 {
		at := geo.LonLat{Lon: 4.68 + 0.004*float64(i%10), Lat: 50.87 + 0.003*float64(i/10)}
		shops = append(shops, layout.Customer{ID: fmt.Sprint("shop ", i), At: at, Demand: 1})
	}
	return layout.NewProblem(shops, geo.LonLat{Lon: 4.70, Lat: 50.88}, 2*time.Hour)
}

// westAndEast are two zones, with 30 of the shops and 70.
func westAndEast() []layout.Zone {
	between := func(west, east float64) geo.MultiPolygon {
		const south, north = 50.8, 51
		return geo.MultiPolygon{{{
			{Lon: west, Lat: south}, {Lon: east, Lat: south}, {Lon: east, Lat: north}, {Lon: west, Lat: north},
		}}}
	}
	return []layout.Zone{{ID: "West", Area: between(4.6, 4.69)}, {ID: "East", Area: between(4.69, 4.8)}}
}

func ExampleSolve() {
	plan, err := layout.Solve(context.Background(), hundredShops())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Totals().Vehicles, "vehicles serve", plan.Totals().Stops, "shops")
	// Output: 4 vehicles serve 100 shops
}

func ExampleForecast() {
	outlook, err := layout.Forecast(context.Background(), hundredShops())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the formulas expect", outlook.Vehicles, "vehicles")
	// Output: the formulas expect 4 vehicles
}

func ExampleRouteZones() {
	plan, err := layout.RouteZones(context.Background(), hundredShops(), westAndEast())
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range plan.Districts {
		fmt.Printf("%s: stops %d, vehicles %d\n", d.ID, d.Totals().Stops, len(d.Routes))
	}
	// Output:
	// East: stops 70, vehicles 3
	// West: stops 30, vehicles 1
}

func ExampleRouteFlex() {
	problem := hundredShops()
	problem.Deadline = 210 * time.Minute
	plan, err := layout.RouteFlex(context.Background(), problem, westAndEast(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Totals().Vehicles, "vehicles; the first stop handed over is of", plan.Flex.Handovers[0].District)
	// Output: 2 vehicles; the first stop handed over is of East
}

func ExampleCheck() {
	faults, err := layout.Check(context.Background(), hundredShops(), westAndEast())
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range faults {
		if f.Kind == layout.OverloadedDistrict {
			fmt.Println(f.Detail)
		}
	}
	// Output: East needs 3 vehicles to serve its 70 stops within the limits, and has 1
}

func ExampleDesignDistricts() {
	problem := hundredShops()
	shops := problem.Customers
	problem.Customers = nil
	var history layout.History
	for day := range 30 {
		// Each shop orders on two days in three.
		for i, shop := range shops {
			if (i+day)%3 > 0 {
				problem.Customers = append(problem.Customers, shop)
				history.Dates = append(history.Dates, time.Date(2026, time.March, 1+day, 0, 0, 0, 0, time.UTC))
			}
		}
	}
	design, err := layout.DesignDistricts(context.Background(), problem, history, 0.95)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d districts for %.0f stops a day\n", len(design.Districts), design.MeanStops)
	// Output: 3 districts for 67 stops a day
}
