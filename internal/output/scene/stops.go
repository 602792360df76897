package scene

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

// OnMap reports whether a customer has a position to draw. An unserved one may not.
func OnMap(c layout.Customer) bool { return !c.NoCoordinates && c.At.Valid() }

// AppendCustomers appends the customers of a route, in order. They lie scattered in
// memory, and a loop that only copies them lets the processor fetch many at once.
func AppendCustomers(to []layout.Customer, r *layout.Route, customers []layout.Customer) []layout.Customer {
	for _, stop := range r.Stops {
		to = append(to, customers[stop.Customer])
	}
	return to
}

// FirstStop returns the vertex of the route's path at which deliveries begin.
func FirstStop(r *layout.Route, customers []layout.Customer) int {
	return nearest(r.Path, customers[r.Stops[0].Customer].At, 0, len(r.Path), 1)
}

// LastStop returns the vertex at which they end, not before [FirstStop].
func LastStop(r *layout.Route, customers []layout.Customer) int {
	last := r.Stops[len(r.Stops)-1]
	return nearest(r.Path, customers[last.Customer].At, len(r.Path)-1, FirstStop(r, customers)-1, -1)
}

// nearest returns the first vertex nearest to p on the way from start to before
// end. A path along roads passes beside its stops, not through them.
func nearest(path geo.Line, p geo.LonLat, start, end, step int) int {
	best, least := start, math.Inf(1)
	east := math.Cos(p.Lat * radian)
	for i := start; i != end && least > 0; i += step {
		dx, dy := wrap(path[i].Lon-p.Lon)*east, path[i].Lat-p.Lat
		if d := dx*dx + dy*dy; d < least {
			best, least = i, d
		}
	}
	return best
}

// HandedFrom returns, for each customer that another district's route serves, the id of
// the district in which it lies.
func HandedFrom(plan *layout.Plan) map[int]string {
	from := map[int]string{}
	if plan.Flex != nil {
		for _, h := range plan.Flex.Handovers {
			from[h.Customer] = h.District
		}
	}
	return from
}
