package layout_test

import (
	"cmp"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/peterstace/simplefeatures/geom"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
	"github.com/geodistrict/geodistrict/layout"
)

// audit holds a plan to the guarantees, with another library's geometry.
func audit(t *testing.T, plan *layout.Plan) {
	t.Helper()
	auditCustomers(t, plan, nil)
	auditRoutes(t, plan, straightLeg(plan.Problem))
	auditLand(t, plan)
}

// legTimer times a drive.
type legTimer func(from, to geo.LonLat) (seconds float64, length geo.Metres)

func straightLeg(p layout.Problem) legTimer {
	return func(from, to geo.LonLat) (float64, geo.Metres) {
		length := geo.Distance(from, to) * geo.Metres(p.Detour)
		return float64(length) / float64(p.Speed), length
	}
}

func stopSeconds(p layout.Problem, c layout.Customer, first bool) float64 {
	if c.StopTime != nil {
		return c.StopTime.Seconds()
	}
	if !first && p.ExtraStopTime != nil {
		return p.ExtraStopTime.Seconds()
	}
	return p.StopTime.Seconds()
}

// auditCustomers takes the reference for a plan on roads, and otherwise nil.
func auditCustomers(t *testing.T, plan *layout.Plan, roads *roadtest.Reference) {
	t.Helper()
	p, listed := plan.Problem, make([]int, len(plan.Problem.Customers))
	districtAt := map[geo.LonLat]string{}
	for _, d := range plan.Districts {
		// Each extra vehicle shares a spot with another.
		routesAt, crowded := map[geo.LonLat][]int{}, map[int]bool{}
		for k, r := range d.Routes {
			for _, s := range r.Stops {
				at := p.Customers[s.Customer].At
				listed[s.Customer]++
				if cmp.Or(districtAt[at], d.ID) != d.ID {
					t.Errorf("%v is in both %s and %s", at, districtAt[at], d.ID)
				}
				districtAt[at] = d.ID
				routesAt[at] = append(routesAt[at], k)
				if routesAt[at][0] != k {
					crowded[k], crowded[routesAt[at][0]] = true, true
				}
			}
		}
		if len(d.Routes) > 1 && len(crowded) < len(d.Routes) && !d.Overloaded {
			t.Errorf("%s has %d vehicles that no crowded spot explains", d.ID, len(d.Routes))
		}
	}
	leg := straightLeg(p)
	if roads != nil {
		leg = roads.Leg
	}
	for _, u := range plan.Unserved {
		c, alone := p.Customers[u.Customer], math.Inf(1)
		for _, d := range p.Depots {
			seconds, _ := leg(d.At, c.At)
			alone = min(alone, seconds+stopSeconds(p, c, true))
		}
		_, outside := p.Region.Nearest(c.At)
		isTrue := map[layout.Reason]bool{
			layout.NoCoordinates:  c.NoCoordinates,
			layout.OutsideRegion:  outside > p.Tolerance,
			layout.OverCapacity:   c.Demand > p.Capacity && p.Capacity > 0,
			layout.BeyondDeadline: alone > p.Deadline.Seconds()-0.01,
			layout.NoRoad:         roads != nil && roads.Offset(c.At) > p.RoadTolerance,
		}
		listed[u.Customer]++
		if !isTrue[u.Reason] || u.Detail == "" {
			t.Errorf("customer %s is unserved as %s (%s), which is untrue", c.ID, u.Reason, u.Detail)
		}
	}
	if i := slices.IndexFunc(listed, func(n int) bool { return n != 1 }); i >= 0 {
		t.Errorf("customer %s is listed %d times", p.Customers[i].ID, listed[i])
	}
	if vehicles := plan.Totals().Vehicles; plan.MinVehicles < 1 || plan.MinVehicles > vehicles {
		t.Errorf("the lower bound is %d, for a plan of %d vehicles", plan.MinVehicles, vehicles)
	}
}

func auditRoutes(t *testing.T, plan *layout.Plan, leg legTimer) {
	t.Helper()
	p, lines := plan.Problem, make([][]layout.Route, len(plan.Problem.Depots))
	for _, d := range plan.Districts {
		depot := p.Depots[d.Depot].At
		for _, r := range d.Routes {
			lines[d.Depot] = append(lines[d.Depot], r)
			clock, here, load, distance := r.Depart.Seconds(), depot, 0.0, geo.Metres(0)
			// Rounding on roads is up to 0.03 s and 3 cm a leg.
			slack := 0.001
			for i, s := range r.Stops {
				c := p.Customers[s.Customer]
				seconds, length := leg(here, c.At)
				clock += seconds
				if p.Roads != nil {
					slack += 0.03
				}
				if math.Abs(s.Arrival.Seconds()-clock) > slack {
					t.Fatalf("%s arrives at stop %d at %v, not %.3f s", r.ID, i+1, s.Arrival, clock)
				}
				clock += stopSeconds(p, c, i == 0 || c.At != here)
				here = c.At
				load += c.Demand
				distance += length
			}
			_, home := leg(here, depot)
			distance += home
			if clock > p.Deadline.Seconds()+slack || math.Abs(r.Finish.Seconds()-clock) > slack {
				t.Errorf("%s finishes at %.3f s and says %v; the deadline is %v", r.ID, clock, r.Finish, p.Deadline)
			}
			if p.Capacity > 0 && load > p.Capacity+1e-9 || math.Abs(load-r.Load) > 1e-9 {
				t.Errorf("%s carries %v and says %v; the capacity is %v", r.ID, load, r.Load, p.Capacity)
			}
			cost := p.FixedCost + p.CostPerKm*r.Distance.Km()
			if math.Abs(float64(distance-r.Distance)) > 2*slack || math.Abs(cost-r.Cost) > 1e-6 {
				t.Errorf("%s drives %.2f m, and says %.2f m for %.2f", r.ID, distance, r.Distance, r.Cost)
			}
			if r.Path[0] != depot || r.Path[len(r.Path)-1] != depot {
				t.Errorf("%s does not run from depot to depot", r.ID)
			}
		}
	}
	for _, line := range lines {
		slices.SortFunc(line, func(a, b layout.Route) int { return cmp.Compare(a.Depart, b.Depart) })
		made := 0.0
		for _, r := range line {
			made += r.Load
			offTheLine := (r.Depart + time.Millisecond).Hours() * p.LoadingRate
			if p.LoadingRate == 0 && r.Depart != 0 || p.LoadingRate > 0 && offTheLine < made {
				t.Errorf("%s leaves at %v, with %v loaded in all", r.ID, r.Depart, made)
			}
		}
	}
}

func toGeom(area geo.MultiPolygon) geom.MultiPolygon {
	var polygons [][][]float64
	for _, polygon := range area {
		var rings [][]float64
		for _, ring := range polygon {
			var xy []float64
			for _, at := range ring {
				xy = append(xy, at.Lon, at.Lat)
			}
			rings = append(rings, xy)
		}
		polygons = append(polygons, rings)
	}
	return geom.NewMultiPolygonXY(polygons...)
}

type edge [2]geo.LonLat

func edgesOf(polygons ...geo.Polygon) (edges []edge) {
	for _, ring := range slices.Concat(polygons...) {
		for i := range ring[1:] {
			edges = append(edges, edge{ring[i], ring[i+1]})
		}
	}
	return edges
}

// degreesFrom is the distance from a position to a geometry, in degrees.
func degreesFrom(at geo.LonLat, g geom.Geometry) float64 {
	distance, _ := geom.Distance(geom.NewPointXY(at.Lon, at.Lat).AsGeometry(), g)
	return distance
}

// auditTiling holds the districts and the land out of reach to tiling the region. It returns the
// owner of each edge.
func auditTiling(t *testing.T, plan *layout.Plan) map[edge]int {
	t.Helper()
	p, owner, sum := plan.Problem, map[edge]int{}, 0.0
	tiles := append(slices.Clone(plan.Districts), layout.District{ID: "out of reach", Area: plan.OutOfReach, Colour: -1})
	for k, d := range tiles {
		g := toGeom(d.Area)
		if err := g.Validate(); err != nil || !g.IsCCW() {
			t.Fatalf("%s is invalid or wound wrongly: %v", d.ID, err)
		}
		sum += g.Area()
		for _, e := range edgesOf(d.Area...) {
			if other, ok := owner[e]; ok {
				t.Fatalf("%s and %s overlap along %v", d.ID, tiles[other].ID, e)
			}
			owner[e] = k
		}
	}
	land := toGeom(p.Region.Polygons())
	if math.Abs(sum/land.Area()-1) > 1e-6 {
		t.Errorf("the tiles cover %.7f of the region", sum/land.Area())
	}
	coast := land.Boundary().AsGeometry()
	for e, k := range owner {
		middle := geo.LonLat{Lon: (e[0].Lon + e[1].Lon) / 2, Lat: (e[0].Lat + e[1].Lat) / 2}
		if other, ok := owner[edge{e[1], e[0]}]; ok && other != k && tiles[other].Colour == tiles[k].Colour {
			t.Errorf("%s and %s are neighbours of one colour", tiles[k].ID, tiles[other].ID)
		} else if !ok && degreesFrom(middle, coast) > 1e-8 {
			t.Fatalf("%s has an inner edge with no twin: %v", tiles[k].ID, e)
		}
	}
	return owner
}

func auditLand(t *testing.T, plan *layout.Plan) {
	t.Helper()
	p, owner := plan.Problem, auditTiling(t, plan)
	for k, d := range plan.Districts {
		if k > 0 && plan.Districts[k-1].ID == d.ID {
			t.Errorf("two districts are %s", d.ID)
		}
		holds := make([]bool, len(d.Area))
		parts := make([]*geo.Region, len(d.Area))
		for i, polygon := range d.Area {
			parts[i], _ = geo.NewRegion([]geo.Polygon{polygon})
		}
		for _, r := range d.Routes {
			for _, s := range r.Stops {
				c, isHome := p.Customers[s.Customer], false
				_, room := p.Region.Nearest(c.At)
				if room > 0 {
					room++
				}
				for i, part := range parts {
					if part != nil {
						_, distance := part.Nearest(c.At)
						holds[i], isHome = holds[i] || distance <= room+0.05, isHome || distance <= room+0.05
					}
				}
				if !isHome {
					t.Errorf("customer %s is outside its district, %s", c.ID, d.ID)
				}
			}
		}
		for i, polygon := range d.Area {
			bordersAnother := slices.ContainsFunc(edgesOf(polygon), func(e edge) bool {
				other, ok := owner[edge{e[1], e[0]}]
				return ok && other < len(plan.Districts)
			})
			isLocked := p.Previous != nil && slices.Contains(p.Previous.Locked, d.ID)
			if !holds[i] && bordersAnother && !isLocked {
				t.Errorf("an empty piece of %s, at %v, borders another district", d.ID, polygon[0][0])
			}
		}
	}
}
