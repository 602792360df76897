package export

import (
	"iter"
	"math"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/layout"
)

// district, route and stop are the records behind the features, each with what
// it belongs to.
type (
	district struct {
		*layout.District
		layout.Totals
		area geo.Km2
		// takenOver counts the neighbours' stops on its routes, and handedOver its own on theirs.
		takenOver, handedOver int
	}
	route struct {
		*layout.Route
		district *layout.District
	}
	stop struct {
		route
		layout.Stop
		row      *layout.Customer
		sequence int
	}
)

// measure works out each district's figures once, for all formats.
func measure(plan *layout.Plan, handedFrom map[int]string) []*district {
	handedOver := map[string]int{}
	for _, id := range handedFrom {
		handedOver[id]++
	}
	districts := make([]*district, len(plan.Districts))
	for i := range districts {
		d := &plan.Districts[i]
		districts[i] = &district{District: d, Totals: d.Totals(), area: d.Area.Area(), handedOver: handedOver[d.ID]}
		for _, r := range d.Routes {
			for _, s := range r.Stops {
				if handedFrom[s.Customer] != "" {
					districts[i].takenOver++
				}
			}
		}
	}
	return districts
}

// strategy is empty for a given district that has no customer today.
func (d *district) strategy() string {
	if len(d.Routes) == 0 {
		return ""
	}
	return string(d.Routes[0].Strategy)
}

func (d *district) overloaded() int {
	if d.Overloaded {
		return 1
	}
	return 0
}

// density counts the stops that lie in the district, whoever serves them.
func (d *district) density() float64 {
	return perKm2(float64(d.Stops-d.takenOver+d.handedOver), d.area)
}

func perKm2(stops float64, area geo.Km2) float64 {
	if area == 0 {
		return 0
	}
	return stops / float64(area)
}

func routesOf(plan *layout.Plan) iter.Seq[route] {
	return func(yield func(route) bool) {
		for i := range plan.Districts {
			d := &plan.Districts[i]
			for j := range d.Routes {
				if !yield(route{&d.Routes[j], d}) {
					return
				}
			}
		}
	}
}

// stopsOn yields each stop, which is valid only until the next.
func stopsOn(routes iter.Seq[route], customers []layout.Customer) iter.Seq[*stop] {
	return func(yield func(*stop) bool) {
		var rows []layout.Customer
		var current stop
		for r := range routes {
			rows = scene.AppendCustomers(rows[:0], r.Route, customers)
			for i, s := range r.Stops {
				current = stop{r, s, &rows[i], i + 1}
				if !yield(&current) {
					return
				}
			}
		}
	}
}

// handedOver yields the stops that lie in another district than their route's home.
func (s *source) handedOver(yield func(*stop) bool) {
	for v := range stopsOn(routesOf(s.Plan), s.Problem.Customers) {
		if s.handedFrom[v.Customer] != "" && !yield(v) {
			return
		}
	}
}

func (s *source) cells() iter.Seq[density.Cell] {
	if s.Density == nil {
		return func(func(density.Cell) bool) {}
	}
	return s.Density.Cells()
}

// line returns the route's path, with longitudes running on past ±180 where it
// crosses the antimeridian. A jump would be drawn right round the world.
func (r route) line() orb.Geometry {
	if len(r.Path) == 0 {
		return nil
	}
	line := r.Path.Orb()
	for i := 1; i < len(line); i++ {
		line[i] = unwrap(line[i], line[i-1].Lon())
	}
	return line
}

// unwrap adds whole turns to the longitude of p, to bring it within 180° of lon.
func unwrap(p orb.Point, lon float64) orb.Point {
	p[0] += 360 * math.Round((lon-p.Lon())/360)
	return p
}
