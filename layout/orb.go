package layout

import (
	"strconv"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

// CustomersAt returns a customer of demand 1 at each point. Their ids count from "1".
func CustomersAt(points []orb.Point) []Customer {
	customers := make([]Customer, len(points))
	for i, p := range points {
		customers[i] = Customer{ID: strconv.Itoa(i + 1), At: geo.FromPoint(p), Demand: 1}
	}
	return customers
}
