package layout_test

import (
	"math"
	"reflect"
	"runtime"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/layout"
)

// auditSoft holds a plan to the guarantees, with each stop in the district that it is said to lie in.
func auditSoft(t *testing.T, plan *layout.Plan) {
	t.Helper()
	auditCustomers(t, plan, nil)
	auditRoutes(t, plan, straightLeg(plan.Problem))
	liesIn := map[int]string{}
	for _, h := range plan.Flex.Handovers {
		liesIn[h.Customer] = h.District
	}
	var areas []geo.MultiPolygon
	for _, d := range plan.Districts {
		areas = append(areas, d.Area)
	}
	locator := tiling.NewLocator(areas)
	for _, d := range plan.Districts {
		for _, r := range d.Routes {
			for _, s := range r.Stops {
				said, isHandedOver := liesIn[s.Customer]
				if !isHandedOver {
					said = d.ID
				}
				holders := locator.Holders(plan.Problem.Customers[s.Customer].At)
				if isHandedOver && said == d.ID || len(holders) == 1 && plan.Districts[holders[0]].ID != said {
					t.Errorf("%s serves a stop that is said to lie in %s, and lies in the districts %v", r.ID, said, holders)
				}
			}
		}
	}
	if want := 1 - float64(len(liesIn))/float64(plan.Totals().Stops); math.Abs(plan.Flex.AtHome-want) > 1e-9 {
		t.Errorf("%.3f are said to be at home, and %.3f are", plan.Flex.AtHome, want)
	}
}

func TestRandomPlansWithSoftBordersKeepTheGuarantees(t *testing.T) {
	for seed := range uint64(12) {
		p, w := randomProblem(t, seed)
		p.Polish, p.SoftBorders, p.Effort = true, true, quick/10
		if seed%2 == 0 {
			p.HandoverCost = new(0.0)
		}
		plan := solve(t, p)
		auditSoft(t, plan)
		if seed < 4 {
			cores := runtime.GOMAXPROCS(1)
			if again := solve(t, p); !reflect.DeepEqual(again.Districts, plan.Districts) {
				t.Errorf("seed %d: the plan differs on one core", seed)
			}
			runtime.GOMAXPROCS(cores)
		}
		night := after(plan, w.replace(p, 0.1, 4000))
		night.LoadingRate *= 2
		auditSoft(t, solve(t, night))
	}
}

// Two orders need the one truck. The rings, which count no types, give them a truck each.
func TestAFleetThatIsEnoughIsUsed(t *testing.T) {
	w := newWorld(europe, 3)
	p := w.town(t)
	p.Customers, p.Deadline, p.Effort = p.Customers[:60], 3*p.Deadline, 0.1
	p.Customers[0].At, p.Customers[1].At = w.at(-4000, 0), w.at(4000, 0)
	p.Customers[0].Demand, p.Customers[1].Demand = 80, 80
	p.Fleet = []layout.VehicleType{
		{Name: "truck", Count: 1, Capacity: 170, FixedCost: 300, CostPerKm: 1},
		{Name: "van", Count: 5, Capacity: 20, FixedCost: 100, CostPerKm: 1},
	}
	hard := solve(t, p)
	audit(t, hard)
	p.SoftBorders = true
	if soft := solve(t, p); soft.Shortfall > 0 || hard.Shortfall > 0 {
		t.Errorf("short of %d vehicles with hard borders, and %d with soft", hard.Shortfall, soft.Shortfall)
	}
}

// A few customers lie just on the far depot's side of the border. A van of the near one passes them anyway.
func TestSoftBordersLetAStopChangeDepot(t *testing.T) {
	w := newWorld(europe, 1)
	street := customers(30, func(i int) geo.LonLat { return w.at(100*float64(i), 50*w.NormFloat64()) })
	p := layout.NewProblem(street, europe, 4*time.Hour)
	p.Depots = append(p.Depots, layout.Depot{Name: "far", At: w.at(5500, 0)})
	p.Effort = quick
	if hard := solve(t, p); hard.Totals().Vehicles != 2 {
		t.Fatalf("hard borders take %d vehicles, want one from each depot", hard.Totals().Vehicles)
	}
	p.SoftBorders = true
	soft := solve(t, p)
	auditSoft(t, soft)
	if n := soft.Totals().Vehicles; n != 1 || len(soft.Flex.Handovers) != 2 {
		t.Errorf("soft borders take %d vehicles and %d handovers, want 1 and 2", n, len(soft.Flex.Handovers))
	}
}
