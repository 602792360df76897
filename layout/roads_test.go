package layout_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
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

// onRoads reads the customers and the region in a folder and puts them on an
// extract's roads. It also returns a plain Dijkstra on those.
func onRoads(
	t *testing.T,
	folder, extract string,
	depot geo.LonLat,
	deadline time.Duration,
) (layout.Problem, *roadtest.Reference) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	list, err := input.ReadCustomers(filepath.Join(folder, "customers.csv"), input.CustomerOptions{})
	must(err)
	areas, err := input.ReadAreas(filepath.Join(folder, "region.geojson"), input.AreaOptions{})
	must(err)
	pbf, err := os.ReadFile(extract)
	must(err)
	p := layout.NewProblem(list.Rows, depot, deadline)
	p.Region = region(t, areas.Polygons()...)
	p.StopTime, p.Effort = time.Minute, quick
	p.Roads, err = layout.ReadRoads(t.Context(), bytes.NewReader(pbf), p, layout.RoadOptions{})
	must(err)
	around := []geo.LonLat{depot}
	for _, polygon := range p.Region.Polygons() {
		around = append(around, polygon[0]...)
	}
	reference, err := roadtest.NewReference(bytes.NewReader(pbf), around, streets.Options{Traffic: 1}, depot)
	must(err)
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

func TestNobodyNearARoadIsAnError(t *testing.T) {
	p, _ := river(t)
	p = after(solve(t, p), p)
	p.Customers = p.Customers[899:900] // the farm
	if _, err := layout.Solve(t.Context(), p); err == nil || !strings.Contains(err.Error(), "1 no_road") {
		t.Errorf("got %v", err)
	}
}
