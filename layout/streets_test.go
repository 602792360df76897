package layout_test

import (
	"bytes"
	"fmt"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
	"github.com/geodistrict/geodistrict/layout"
)

// randomInStreets has no customers yet, and so many places for them. By its seed it has a second depot,
// or a set number of districts.
func randomInStreets(t *testing.T, seed uint64, count int) (layout.Problem, []geo.LonLat) {
	grid := roadtest.Grid{Centre: []geo.LonLat{europe, south, arctic}[seed%3], Side: 14, Block: 150, Seed: seed}
	w, places := newWorld(grid.Centre, seed), grid.Scatter(count)
	p := layout.NewProblem(nil, places[0], 2*time.Hour)
	p.Region = region(t, geo.Polygon{w.blob(0, 0, float64(geo.Distance(grid.Centre, grid.Corners()[0])), 0)})
	p.Borders, p.Effort = layout.Streets, quick
	if seed%2 == 0 {
		p.Depots = append(p.Depots, layout.Depot{Name: "second", At: places[1]})
	}
	if seed >= 4 {
		p.DistrictCount = 15
	}
	var err error
	p.Roads, err = layout.ReadRoads(t.Context(), bytes.NewReader(grid.Extract().PBF()), p, layout.RoadOptions{})
	must(t, err)
	return p, places
}

func TestRandomPlansAndNightsAreOfWholeBlocks(t *testing.T) {
	for seed := range uint64(6) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p, places := randomInStreets(t, seed, 440)
			p.Customers = customers(400, func(i int) geo.LonLat { return places[i] })
			plan := solve(t, p)
			p.Customers = customers(400, func(i int) geo.LonLat { return places[i+40] })
			next := solve(t, after(plan, p))
			for _, plan := range []*layout.Plan{plan, next} {
				auditLand(t, plan)
				totals := plan.Totals()
				if totals.Stops != 400 || totals.Finish > p.Deadline || totals.Vehicles != len(plan.Districts) {
					t.Errorf("%d districts have %+v", len(plan.Districts), totals)
				}
				if p.DistrictCount > 0 && len(plan.Districts) != p.DistrictCount {
					t.Errorf("%d districts, want %d", len(plan.Districts), p.DistrictCount)
				}
			}
			if c := next.Changes; c.Moved > c.Kept/3 {
				t.Errorf("a tenth of the customers are new, and %d move while %d stay", c.Moved, c.Kept)
			}
		})
	}
}

func TestRandomDesignsAreOfWholeBlocks(t *testing.T) {
	for _, seed := range []uint64{1, 4} {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p, places := randomInStreets(t, seed, 1000)
			w := newWorld(europe, seed)
			var h layout.History
			p.Customers, h = days(12, func(int) []layout.Customer {
				return customers(200, func(int) geo.LonLat { return places[w.IntN(len(places))] })
			})
			first := design(t, p, h, 0.9)
			p.Previous = &layout.Previous{Zones: standingZones(first), Memory: first.Memory}
			p.StopTime += 30 * time.Second
			for _, d := range []*layout.Design{first, design(t, p, h, 0.9)} {
				if p.DistrictCount > 0 && len(d.Districts) != p.DistrictCount || p.DistrictCount == 0 && d.OnTime < 0.85 {
					t.Errorf("%d districts are on time on %.3f of days", len(d.Districts), d.OnTime)
				}
			}
		})
	}
}
