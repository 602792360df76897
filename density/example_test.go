package density_test

import (
	"fmt"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
)

// town returns a square of 4 km with a customer every 100 m, and its centre.
func town() (customers []geo.LonLat, region *geo.Region, centre geo.LonLat) {
	centre = geo.LonLat{Lon: 4.70, Lat: 50.88}
	plane := geo.NewPlane(centre)
	for x := -1950.0; x < 2000; x += 100 {
		for y := -1950.0; y < 2000; y += 100 {
			customers = append(customers, plane.LonLat(geo.XY{X: x, Y: y}))
		}
	}
	region, err := geo.Hull(customers, 50)
	if err != nil {
		panic(err)
	}
	return customers, region, centre
}

func ExampleNew() {
	customers, region, centre := town()
	grid, err := density.New(customers, region, 500)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.0f per km², in cells of %.0f m\n", grid.At(centre), grid.CellSize())
	// Output: 100 per km², in cells of 500 m
}

// The density integrates to the number of customers.
func ExampleGrid_Cells() {
	customers, region, _ := town()
	grid, err := density.New(customers, region, 0)
	if err != nil {
		panic(err)
	}
	var total float64
	for cell := range grid.Cells() {
		total += float64(cell.Density) * float64(cell.Land)
	}
	fmt.Printf("%.0f of %d\n", total, len(customers))
	// Output: 1600 of 1600
}
