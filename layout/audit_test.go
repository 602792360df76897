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
		// Each extra vehicle shares a spot with another. With soft borders, auditSoft says where a stop lies.
		routesAt, crowded := map[geo.LonLat][]int{}, map[int]bool{}
		for k, r := range d.Routes {
			for _, s := range r.Stops {
				at := p.Customers[s.Customer].At
				listed[s.Customer]++
				if cmp.Or(districtAt[at], d.ID) != d.ID && !p.SoftBorders {
					t.Errorf("%v is in both %s and %s", at, districtAt[at], d.ID)
				}
				districtAt[at] = d.ID
				routesAt[at] = append(routesAt[at], k)
				if routesAt[at][0] != k {
					crowded[k], crowded[routesAt[at][0]] = true, true
				}
			}
		}
		if len(d.Routes) > 1 && len(crowded) < len(d.Routes) && !d.Overloaded && !p.SoftBorders && !outlastsShift(p) {
			t.Errorf("%s has %d vehicles that no crowded spot explains", d.ID, len(d.Routes))
		}
	}
	leg := straightLeg(p)
	if roads != nil {
		leg = roads.Leg
	}
	for _, u := range plan.Unserved {
		c := p.Customers[u.Customer]
		arrival, away := math.Inf(1), 0.0
		for _, d := range p.Depots {
			out, _ := leg(d.At, c.At)
			back, _ := leg(c.At, d.At)
			if out < arrival {
				arrival, away = out, out+stopSeconds(p, c, true)+back
			}
		}
		alone := max(arrival, c.WindowStart.Seconds()) + stopSeconds(p, c, true)
		hasRoom := func(v layout.VehicleType) bool { return carries(v, c.Demand, c.Loads) }
		_, outside := p.Region.Nearest(c.At)
		isTrue := map[layout.Reason]bool{
			layout.NoCoordinates:  c.NoCoordinates,
			layout.OutsideRegion:  outside > p.Tolerance,
			layout.OverCapacity:   !slices.ContainsFunc(typesOf(p), hasRoom),
			layout.BeyondWindow:   c.WindowEnd != nil && arrival > c.WindowEnd.Seconds()-0.01,
			layout.BeyondShift:    p.Shift > 0 && away > p.Shift.Seconds()-0.01,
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

// typesOf is a problem's fleet, or the one type that its plain settings describe.
// outlastsShift reports whether the windows span more than a shift, so that a district may have several vehicles.
func outlastsShift(p layout.Problem) bool {
	first, last := p.Deadline, time.Duration(0)
	for _, c := range p.Customers {
		if c.WindowStart > 0 || c.WindowEnd != nil {
			first, last = min(first, c.WindowStart), max(last, *cmp.Or(c.WindowEnd, &p.Deadline))
		}
	}
	return p.Shift > 0 && last-first > p.Shift
}

func typesOf(p layout.Problem) []layout.VehicleType {
	if len(p.Fleet) > 0 {
		return p.Fleet
	}
	plain := layout.VehicleType{Capacity: p.Capacity, FixedCost: p.FixedCost, CostPerKm: p.CostPerKm}
	for i, c := range p.Capacities {
		plain.Capacities[i] = c.Limit
	}
	return []layout.VehicleType{plain}
}

func carries(v layout.VehicleType, demand float64, loads layout.Loads) bool {
	isOver := func(amount, limit float64) bool { return limit > 0 && amount > limit+1e-9 }
	for i := range loads {
		if isOver(loads[i], v.Capacities[i]) {
			return false
		}
	}
	return !isOver(demand, v.Capacity)
}

// auditLoad holds a route to its type's capacities and costs.
func auditLoad(t *testing.T, p layout.Problem, r layout.Route) {
	t.Helper()
	var (
		demand float64
		loads  layout.Loads
	)
	for _, s := range r.Stops {
		demand += p.Customers[s.Customer].Demand
		for i, load := range p.Customers[s.Customer].Loads {
			loads[i] += load
		}
	}
	types := typesOf(p)
	v := types[slices.IndexFunc(types, func(v layout.VehicleType) bool { return v.Name == r.VehicleType })]
	if !carries(v, demand, loads) || math.Abs(demand-r.Load) > 1e-9 || loads != r.Loads {
		t.Errorf("%s carries %v and %v, and says %v and %v, on %+v", r.ID, demand, loads, r.Load, r.Loads, v)
	}
	if cost := v.FixedCost + v.CostPerKm*r.Distance.Km(); math.Abs(cost-r.Cost) > 1e-6 {
		t.Errorf("%s costs %.2f, and says %.2f", r.ID, cost, r.Cost)
	}
}

// auditFleet holds a plan to owning up to every vehicle beyond a limit.
func auditFleet(t *testing.T, plan *layout.Plan) {
	t.Helper()
	p, byType, byDepot := plan.Problem, map[string]int{}, map[int]int{}
	for _, d := range plan.Districts {
		for _, r := range d.Routes {
			byType[r.VehicleType]++
			byDepot[d.Depot]++
		}
	}
	beyond := func(used, limit int) int { return max(used-cmp.Or(limit, used), 0) }
	var ofTypes, ofDepots int
	for _, v := range p.Fleet {
		ofTypes += beyond(byType[v.Name], v.Count)
	}
	for k, d := range p.Depots {
		ofDepots += beyond(byDepot[k], d.MaxVehicles)
	}
	if want := max(ofTypes, ofDepots, beyond(plan.Totals().Vehicles, p.MaxVehicles)); plan.Shortfall != want {
		t.Errorf("the shortfall is %d, want %d", plan.Shortfall, want)
	}
}

func auditRoutes(t *testing.T, plan *layout.Plan, leg legTimer) {
	t.Helper()
	auditFleet(t, plan)
	p, lines := plan.Problem, make([][]layout.Route, len(plan.Problem.Depots))
	for _, d := range plan.Districts {
		depot := p.Depots[d.Depot].At
		for _, r := range d.Routes {
			lines[d.Depot] = append(lines[d.Depot], r)
			auditLoad(t, p, r)
			clock, here, distance := r.Depart.Seconds(), depot, geo.Metres(0)
			// leeway is how much later it could leave and meet every window.
			waited, leeway := 0.0, math.Inf(1)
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
				wait := max(c.WindowStart.Seconds()-clock, 0)
				clock += wait
				waited += wait
				if c.WindowEnd != nil {
					leeway = min(leeway, c.WindowEnd.Seconds()-clock+waited)
				}
				if math.Abs(s.Wait.Seconds()-wait) > slack || c.WindowEnd != nil && clock > c.WindowEnd.Seconds()+slack {
					t.Fatalf("%s begins stop %d at %.3f s after waiting %v, for %+v", r.ID, i+1, clock, s.Wait, c)
				}
				clock += stopSeconds(p, c, i == 0 || c.At != here)
				here = c.At
				distance += length
			}
			if min(waited, leeway) > slack {
				t.Errorf("%s waits %.3f s, and could leave %.3f s later", r.ID, waited, leeway)
			}
			back, home := leg(here, depot)
			if away := clock + back - r.Depart.Seconds(); p.Shift > 0 && away > p.Shift.Seconds()+slack {
				t.Errorf("%s is away for %.3f s; the shift is %v", r.ID, away, p.Shift)
			}
			distance += home
			if clock > p.Deadline.Seconds()+slack || math.Abs(r.Finish.Seconds()-clock) > slack {
				t.Errorf("%s finishes at %.3f s and says %v; the deadline is %v", r.ID, clock, r.Finish, p.Deadline)
			}
			if math.Abs(float64(distance-r.Distance)) > 2*slack {
				t.Errorf("%s drives %.2f m, and says %.2f m", r.ID, distance, r.Distance)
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
			if p.LoadingRate == 0 && r.Depart != 0 && !p.HasWindows() || p.LoadingRate > 0 && offTheLine < made {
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
