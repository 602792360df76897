package export

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/layout"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// awkward is text that one format or another would run or mangle.
var awkward = []string{
	"</script><script>console.error('ran')</script>", "<img src=x onerror=console.error(1)>", "<!--<script>",
	dataMarkLookalike,
	"=1+1", "+49 30 1234", "@SUM(A1)", "-2+3", "x;=1+1", `a"b&c`, `[% env('HOME') %]`, `'||env('HOME')||'`,
	"007", "1E5", "2024-01-02", "Zoë 東京", `back\slash`, "two\nlines", " padded ", "_x0041_",
}

const dataMarkLookalike = "<geodistrict-data>"

// side is that of a district of [gridPlan], in degrees.
const side = 0.01

var leuven = geo.LonLat{Lon: 4.7, Lat: 50.88}

// gridPlan returns square districts, row by row north and east from the depot.
// Each has one route on a circle, and the given vertices on each side.
//
//	D4 D5 D6
//	D1 D2 D3
//	depot
func gridPlan(t testing.TB, depot geo.LonLat, columns, rows, stops, vertices int) *layout.Plan {
	t.Helper()
	plan := &layout.Plan{Problem: layout.NewProblem(nil, depot, 4*time.Hour), MinVehicles: columns*rows - 1}
	plan.Estimate = layout.Estimate{Vehicles: 0.95 * float64(columns*rows), Cost: 150 * float64(columns*rows)}
	var points []geo.LonLat
	for i := range columns * rows {
		west := math.Remainder(depot.Lon+side*float64(i%columns)+1e-7, 360) - 1e-7 // the nudge turns 180 into -180
		south := depot.Lat + side*float64(i/columns)
		r := layout.Route{
			ID: fmt.Sprint("R", i+1), Strategy: approx.Dual, Path: geo.Line{depot},
			Load: float64(stops), Distance: 12 * geo.Kilometre, Cost: 157,
		}
		r.Finish = time.Duration(239-i%60) * time.Minute
		r.Return = r.Finish + 10*time.Minute
		for k := range stops {
			sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(stops))
			at := geo.LonLat{Lon: west + side*(0.5-0.4*sin), Lat: south + side*(0.5-0.4*cos)}
			r.Stops = append(r.Stops, layout.Stop{Customer: len(points), Arrival: time.Duration(k+1) * 5 * time.Minute})
			r.Path = append(r.Path, at)
			points = append(points, at)
			customer := layout.Customer{ID: fmt.Sprint("c", len(points)), At: at, Demand: 1}
			plan.Problem.Customers = append(plan.Problem.Customers, customer)
		}
		r.Path = append(r.Path, depot)
		plan.Districts = append(plan.Districts, layout.District{
			ID: fmt.Sprint("D", i+1), Ring: 1 + i/columns, Colour: (i%columns + 3*(i/columns)) % layout.Colours,
			Area: box(west, south, side, side, vertices), Routes: []layout.Route{r},
		})
	}
	var land []geo.Polygon
	for _, d := range plan.Districts[:columns] {
		corner := d.Area[0][0][0]
		land = append(land, box(corner.Lon, corner.Lat, side, side*float64(rows), 1)...)
	}
	var err error
	plan.Problem.Region, err = geo.NewRegion(land)
	if err != nil {
		t.Fatal(err)
	}
	plan.Density, err = density.New(points, plan.Problem.Region, 0)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func box(west, south, width, height float64, vertices int) geo.MultiPolygon {
	var ring geo.Ring
	corners := [][2]float64{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}
	for i, a := range corners[:4] {
		for k := range vertices {
			b, f := corners[i+1], float64(k)/float64(vertices)
			ring = append(ring, geo.LonLat{
				Lon: layer.Round(west+width*(a[0]+f*(b[0]-a[0])), 9), Lat: layer.Round(south+height*(a[1]+f*(b[1]-a[1])), 9),
			})
		}
	}
	return geo.MultiPolygon{{append(ring, ring[0])}}
}

// fullPlan has something in every layer, and awkward text wherever the user has a say.
func fullPlan(t testing.TB) (*layout.Plan, Options) {
	t.Helper()
	plan := gridPlan(t, leuven, 3, 2, 12, 3)
	plan.Problem.Depots[0].Name = `<b>[% 1+1 %] & "Co"`
	plan.OutOfReach = box(leuven.Lon+3*side, leuven.Lat, side, 2*side, 1)
	plan.Unserved = []layout.Unserved{
		{Customer: 72, Reason: layout.BeyondDeadline, Detail: "the drive alone takes 5h"},
		{Customer: 73, Reason: layout.NoCoordinates, Detail: "the row has no position"},
	}
	plan.Problem.Customers = append(plan.Problem.Customers,
		layout.Customer{ID: "far", At: geo.LonLat{Lon: leuven.Lon + 3.5*side, Lat: leuven.Lat + side}},
		layout.Customer{ID: "<i>nowhere", NoCoordinates: true})
	for i, text := range awkward {
		plan.Problem.Customers[i].ID = text
	}
	start := 22*time.Hour + 30*time.Minute
	o := Options{
		GeoPackage: true, StartTime: &start, Version: "v1.2.3", Notes: awkward,
		Settings: []Setting{{"deadline", "4h"}, {"customers", awkward[0]}},
		Inputs:   []Input{{"customers", awkward[1], "e3b0c442"}},
	}
	for _, name := range []string{"ID", "Sequence", "sequence_2", "geom", `a"b&c <%> 'd'`, ""} {
		c := Column{Name: name}
		for i := range plan.Problem.Customers {
			c.Values = append(c.Values, awkward[i%len(awkward)])
		}
		o.Columns = append(o.Columns, c)
	}
	return plan, o
}

// planWithOptionalLayers follows roads, has a previous plan and was routed in given districts.
func planWithOptionalLayers(t testing.TB) *layout.Plan {
	t.Helper()
	plan := gridPlan(t, leuven, 3, 2, 12, 1)
	plan.Problem.Roads = &layout.Roads{}
	reached := box(leuven.Lon, leuven.Lat, 1.5*side, 1.5*side, 1)
	plan.Isochrones = []layout.Isochrone{{Time: 15 * time.Minute, Area: reached}}
	plan.Changes = &layout.Changes{Kept: 60, Moved: 12, Retired: []string{"D9"}}
	plan.Changes.Land = []layout.LandChange{{From: "D9", To: "D2", Area: plan.Districts[1].Area}}
	plan.Misplaced = []layout.Misplaced{{Customer: 0, District: "D1", Holders: []string{"D1", "D2"}}}
	plan.Districts[2].Overloaded = true
	idle := layout.District{ID: "Idle", Colour: 7, Area: box(leuven.Lon+3*side, leuven.Lat, side, side, 1)}
	plan.Districts = append(plan.Districts, idle)
	plan.Notes, plan.Memory = []string{"a note"}, []byte(`{"kept":"as it is"}`)
	return plan
}

// written publishes the plan and then moves its folder, as a user would.
func written(t testing.TB, plan *layout.Plan, o Options) string {
	t.Helper()
	first, moved := filepath.Join(t.TempDir(), "out #1 100%"), filepath.Join(t.TempDir(), "moved plan é")
	if err := Write(t.Context(), first, plan, o); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(first, moved); err != nil {
		t.Fatal(err)
	}
	return moved
}

func read(t testing.TB, dir, name string) []byte {
	t.Helper()
	b, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func decode[T any](t testing.TB, text []byte) (v T) {
	t.Helper()
	if err := json.Unmarshal(text, &v); err != nil {
		t.Fatalf("%v in %.300s", err, text)
	}
	return v
}
