package layout_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
	"github.com/geodistrict/geodistrict/layout"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// onRoads reads the customers and the region in a folder and puts them on an
// extract's roads. It also returns a plain Dijkstra on those.
func onRoads(
	t *testing.T,
	folder, extract string,
	depot geo.LonLat,
	deadline time.Duration,
) (layout.Problem, *roadtest.Reference) {
	t.Helper()
	list, err := input.ReadCustomers(layout.Problem{}, "", filepath.Join(folder, "customers.csv"), input.CustomerOptions{})
	must(t, err)
	areas, err := input.ReadAreas(filepath.Join(folder, "region.geojson"), input.AreaOptions{})
	must(t, err)
	pbf, err := os.ReadFile(extract)
	must(t, err)
	p := layout.NewProblem(list.Rows, depot, deadline)
	p.Region = region(t, areas.Polygons()...)
	p.StopTime, p.Effort = time.Minute, quick
	p.Roads, err = layout.ReadRoads(t.Context(), bytes.NewReader(pbf), p, layout.RoadOptions{})
	must(t, err)
	around := []geo.LonLat{depot}
	for _, polygon := range p.Region.Polygons() {
		around = append(around, polygon[0]...)
	}
	reference, err := roadtest.NewReference(bytes.NewReader(pbf), around, streets.Options{}, depot)
	must(t, err)
	return p, reference
}

func river(t *testing.T) (layout.Problem, *roadtest.Reference) {
	folder := filepath.Join(testenv.Root(), "samples", "river")
	return onRoads(t, folder, filepath.Join(folder, "roads.osm.pbf"), geo.LonLat{Lon: -27.0115, Lat: 43.9895}, time.Hour)
}

func auditOnRoads(t *testing.T, plan *layout.Plan, roads *roadtest.Reference) {
	t.Helper()
	auditCustomers(t, plan, roads)
	auditRoutes(t, plan, roads.Leg)
	auditLand(t, plan)
}

func TestDistrictsKeepToOneBankOfTheRiver(t *testing.T) {
	p, roads := river(t)
	// straddling counts the districts with stops near each other that are far apart by road.
	straddling := func(plan *layout.Plan) (count int) {
		for _, d := range plan.Districts {
			stops := d.Routes[0].Stops
			for i := range stops[1:] {
				from, to := p.Customers[stops[i].Customer].At, p.Customers[stops[i+1].Customer].At
				if _, length := roads.Leg(from, to); length > 2500 && geo.Distance(from, to) < 500 {
					count++
					break
				}
			}
		}
		return count
	}
	for _, p.Borders = range []layout.Borders{layout.Ring, layout.Fitted} {
		plan := solve(t, p)
		auditOnRoads(t, plan, roads)
		if n := straddling(plan); n > 0 || len(plan.Unserved) != 1 || plan.Unserved[0].Reason != layout.NoRoad ||
			len(plan.Isochrones) < 3 {
			t.Errorf("%d districts straddle the river; unserved %v; %d isochrones", n, plan.Unserved, len(plan.Isochrones))
		}
	}
	p.Roads = nil
	if straddling(solve(t, p)) == 0 {
		t.Error("straight lines do not cross the river either, so the sample shows nothing")
	}
}

func TestRoadsWorkWithEverySetting(t *testing.T) {
	p, roads := river(t)
	p.Depots = append(p.Depots, layout.Depot{Name: "east", At: geo.LonLat{Lon: -26.989, Lat: 44}})
	roads.Depots = append(roads.Depots, p.Depots[1].At)
	p.Capacity, p.LoadingRate = 40, 2000
	p.ExtraStopTime = new(10 * time.Second)
	all := p.Customers
	for _, p.Polish = range []bool{true, false} {
		p.Customers = all[50:]
		plan := solve(t, p)
		auditOnRoads(t, plan, roads)
		if faults, err := layout.Check(t.Context(), p, zonesOf(plan)); err != nil || len(faults) > 0 {
			t.Errorf("Check finds %+v, %v", faults, err)
		}
		if byID(solve(t, after(plan, p))) != byID(plan) {
			t.Error("unchanged input gives another plan")
		}

		p.Customers = slices.Concat(all[:50], all[100:])
		auditOnRoads(t, solve(t, after(plan, p)), roads)
		routed, err := layout.RouteZones(t.Context(), p, zonesOf(plan))
		if err != nil {
			t.Fatal(err)
		}
		auditRoutes(t, routed, roads.Leg)
	}
}

func TestEveryLegInLiechtensteinAgreesWithAPlainDijkstra(t *testing.T) {
	p, roads := onRoads(
		t,
		testenv.Data(t, "cases/liechtenstein"),
		testenv.Data(t, "roads/liechtenstein.osm.pbf"),
		geo.LonLat{Lon: 9.509, Lat: 47.168},
		3*time.Hour,
	)
	plan := solve(t, p)
	auditCustomers(t, plan, roads)
	auditRoutes(t, plan, roads.Leg)
}

// sketchedProblem has one street east of the depot, and a customer at each point.
func sketchedProblem(t *testing.T, tags string, o layout.RoadOptions, points ...geo.XY) layout.Problem {
	t.Helper()
	s := roadtest.NewSketch(geo.LonLat{Lon: 11, Lat: 48})
	s.Way("highway=residential", geo.XY{X: -500}, geo.XY{X: 1000})
	s.Way(tags, geo.XY{X: 1000}, geo.XY{X: 2000})
	p := layout.NewProblem(nil, s.At(geo.XY{}), time.Hour)
	for i, at := range points {
		p.Customers = append(p.Customers, layout.Customer{ID: strconv.Itoa(i), At: s.At(at)})
	}
	var err error
	p.Roads, err = layout.ReadRoads(t.Context(), bytes.NewReader(s.PBF()), p, o)
	must(t, err)
	return p
}

func TestALongWalkTakesTimeBothWays(t *testing.T) {
	p := sketchedProblem(t, "highway=residential", layout.RoadOptions{}, geo.XY{X: 500, Y: 300}, geo.XY{X: 1500, Y: 45})
	plan := solve(t, p)
	r := plan.Districts[0].Routes[0]
	// 3 km at 30 km/h, two stops, and 250 m each way at 5 km/h.
	want := 6*time.Minute + 2*p.StopTime + 6*time.Minute
	if plan.LongWalks != 1 || (r.Return-want).Abs() > time.Second {
		t.Errorf("%d long walks, and back after %v; want 1 and %v", plan.LongWalks, r.Return, want)
	}
}

func TestDeliveryHoursAreReadAgainstTheRun(t *testing.T) {
	const rule = "motor_vehicle:conditional=delivery @ (06:00-11:00)"
	planFrom := func(start *time.Duration) *layout.Plan {
		o := layout.RoadOptions{StartTime: start}
		return solve(t, sketchedProblem(t, "highway=pedestrian, "+rule, o, geo.XY{X: 500}, geo.XY{X: 1900}))
	}
	if plan := planFrom(new(7 * time.Hour)); len(plan.Unserved) > 0 || len(plan.Notes) > 0 {
		t.Errorf("at 07:00: unserved %v, notes %q", plan.Unserved, plan.Notes)
	}
	if plan := planFrom(new(14 * time.Hour)); len(plan.Unserved) != 1 || !strings.Contains(plan.Unserved[0].Detail, rule) {
		t.Errorf("at 14:00: unserved %v", plan.Unserved)
	}
	if plan := planFrom(nil); len(plan.Unserved) > 0 || !strings.Contains(strings.Join(plan.Notes, " "), rule) {
		t.Errorf("with no start: unserved %v, notes %q", plan.Unserved, plan.Notes)
	}
}

func TestNobodyNearARoadIsAnError(t *testing.T) {
	p, _ := river(t)
	p = after(solve(t, p), p)
	p.Customers = p.Customers[899:900] // the farm
	if _, err := layout.Solve(t.Context(), p); err == nil || !strings.Contains(err.Error(), "1 no_road") {
		t.Errorf("got %v", err)
	}
}

func TestRoadsWorkWithEveryLimit(t *testing.T) {
	for seed := range 4 * *seedFactor {
		p, roads := river(t)
		p.Customers = p.Customers[:120]
		p.Depots = append(p.Depots, layout.Depot{Name: "east", At: geo.LonLat{Lon: -26.989, Lat: 44}})
		roads.Depots = append(roads.Depots, p.Depots[1].At)
		p = newWorld(europe, seed).withLimits(t, p)
		plan := solve(t, p)
		auditOnRoads(t, plan, roads)
		p.Customers = p.Customers[:110]
		auditOnRoads(t, solve(t, after(plan, p)), roads)
	}
}
