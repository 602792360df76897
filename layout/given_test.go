package layout_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/layout"
)

func TestRoutingAPlansOwnDistrictsGivesItBack(t *testing.T) {
	eachRandomPlan(t, 16, func(t *testing.T, _ world, plan *layout.Plan) {
		routed, err := layout.RouteZones(t.Context(), plan.Problem, zonesOf(plan))
		if err != nil {
			t.Fatal(err)
		}
		auditCustomers(t, routed, nil)
		auditRoutes(t, routed, straightLeg(plan.Problem))
		if got, want := routed.Totals(), plan.Totals(); got != want || len(routed.Misplaced) > 0 {
			t.Errorf("totals are %+v, want %+v; misplaced: %v", got, want, routed.Misplaced)
		}
	})
}

// +------+ +-----------+
// |      | |   east    |
// | 1000 | |   +---+   |   +-------+
// |      | |   |hub|   |   | empty |
// +------+ +---+---+---+   +-------+
func TestForeignZones(t *testing.T) {
	w := newWorld(europe, 1)
	p := w.town(t)
	p.LoadingRate = 2000
	zones := []layout.Zone{
		{ID: "1000", Area: geo.MultiPolygon{w.box(-5000, -5000, -200, 5000)}},
		{ID: "east", Area: geo.MultiPolygon{w.box(200, -5000, 5000, 5000)}},
		{ID: "hub", Area: geo.MultiPolygon{w.box(2000, 0, 3000, 1000)}},
		{ID: "empty", Area: geo.MultiPolygon{w.box(6000, 0, 7000, 1000)}},
	}
	plan, err := layout.RouteZones(t.Context(), p, zones)
	if err != nil {
		t.Fatal(err)
	}
	auditCustomers(t, plan, nil)
	auditRoutes(t, plan, straightLeg(p))
	for id, overloaded := range map[string]bool{"D1000": true, "east": true, "hub": false, "empty": false} {
		if d := district(plan, id); d.ID != id || d.Overloaded != overloaded || (len(d.Routes) == 0) != (id == "empty") {
			t.Errorf("%s: overloaded %v with %d vehicles", id, d.Overloaded, len(d.Routes))
		}
	}
	want := map[int]string{}
	for i, c := range p.Customers {
		switch at := w.XY(c.At); {
		case at.X > -200 && at.X < 0:
			want[i] = "D1000"
		case at.X > 0 && at.X < 200:
			want[i] = "east"
		case at.X > 2000 && at.X < 3000 && at.Y > 0 && at.Y < 1000:
			want[i] = "hub"
		}
	}
	got := map[int]string{}
	for _, m := range plan.Misplaced {
		got[m.Customer] = m.District
	}
	if !maps.Equal(got, want) {
		t.Errorf("misplaced: %v, want %v", got, want)
	}
	if free := solve(t, p).Totals().Vehicles; plan.Totals().Vehicles > free+4 {
		t.Errorf("%d vehicles in the zones, and %d without", plan.Totals().Vehicles, free)
	}
}

func TestCheckFindsExactlyTheEdit(t *testing.T) {
	w := newWorld(europe, 1)
	p := w.town(t)
	plan := solve(t, p)
	const edited = 3
	stops := plan.Districts[edited].Totals().Stops
	var areas []geo.MultiPolygon
	for _, d := range plan.Districts {
		areas = append(areas, d.Area)
	}
	neighbour := tiling.Neighbours(areas)[edited][0]

	type counts map[layout.FaultKind]int
	for name, c := range map[string]struct {
		edit func(zones []layout.Zone) []layout.Zone
		want counts
	}{
		"delete": {func(z []layout.Zone) []layout.Zone {
			return slices.Delete(z, edited, edited+1)
		}, counts{layout.Gap: 1, layout.CustomerInNoZone: stops}},
		"merge": {func(z []layout.Zone) []layout.Zone {
			z[neighbour].Area = region(t, slices.Concat(z[neighbour].Area, z[edited].Area)...).Polygons()
			return slices.Delete(z, edited, edited+1)
		}, counts{layout.OverloadedDistrict: 1}},
		"rename": {func(z []layout.Zone) []layout.Zone { z[edited].ID = z[0].ID; return z }, counts{layout.RepeatedID: 1}},
		"add at sea": {func(z []layout.Zone) []layout.Zone {
			z[edited].Area = append(slices.Clone(z[edited].Area), w.box(6000, 0, 7000, 1000))
			return z
		}, counts{layout.LandOutsideRegion: 1}},
		"add a bow tie": {func(z []layout.Zone) []layout.Zone {
			bow := geo.Ring{w.at(6000, 0), w.at(7000, 1000), w.at(7000, 0), w.at(6000, 1000), w.at(6000, 0)}
			return append(z, layout.Zone{ID: "bow", Area: geo.MultiPolygon{{bow}}})
		}, counts{layout.InvalidPolygon: 1, layout.LandOutsideRegion: 2}},
		"copy": {func(z []layout.Zone) []layout.Zone {
			return append(z, layout.Zone{ID: "copy", Area: z[edited].Area})
		}, counts{layout.Overlap: 1}},
	} {
		faults, err := layout.Check(t.Context(), p, c.edit(zonesOf(plan)))
		got := counts{}
		for _, f := range faults {
			got[f.Kind]++
			if f.Detail == "" || geo.Distance(f.At, europe) > 8000 {
				t.Errorf("%s: %+v has no words or no place", name, f)
			}
		}
		if err != nil || !maps.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
}
