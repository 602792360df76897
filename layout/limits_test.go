package layout_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

// withLimits draws windows, a shift, named capacities, types and limits on vehicles, each half of the time.
func (w world) withLimits(t testing.TB, p layout.Problem) layout.Problem {
	often := func() bool { return w.IntN(2) == 0 }
	shareOfDay := func(share float64) time.Duration {
		return time.Duration(share * float64(p.Deadline)).Round(time.Minute)
	}
	p.Customers, p.Depots = slices.Clone(p.Customers), slices.Clone(p.Depots)
	hasWindows := p.Polish && often()
	if often() {
		p.Shift = max(shareOfDay(0.7+0.5*w.Float64()), time.Hour)
	}
	if often() {
		p.Capacities = []layout.NamedCapacity{{Name: "weight", Limit: 500}, {Name: "volume", Limit: 2.5}}
	}
	// The first customer can always be served.
	for i := range p.Customers[1:] {
		c := &p.Customers[i+1]
		if hasWindows && w.IntN(3) == 0 {
			c.WindowStart = shareOfDay(w.Float64())
		}
		if hasWindows && w.IntN(3) == 0 {
			c.WindowEnd = new(c.WindowStart + shareOfDay(0.1*float64(w.IntN(8))))
		}
		if p.Capacities != nil {
			c.Loads = layout.Loads{math.Round(60 * w.ExpFloat64()), math.Round(40*w.ExpFloat64()) / 100}
		}
	}
	if often() {
		p.Fleet = []layout.VehicleType{
			{Name: "bike", Count: 20 * w.IntN(3), Capacity: 6, FixedCost: 30, CostPerKm: 0.1},
			{Name: "van", Count: 1 + w.IntN(12), Capacity: 30, FixedCost: 100, CostPerKm: 0.5},
			{Name: "lorry", Count: 1 + w.IntN(3), FixedCost: 160, CostPerKm: 1},
		}
		if p.Capacities != nil {
			p.Fleet[0].Capacities = layout.Loads{100, 2}
			p.Fleet[1].Capacities = layout.Loads{600, 1.5}
			p.Fleet[2].Capacities = layout.Loads{500, 4}
		}
	}
	if often() {
		p.Depots[0].MaxVehicles = 1 + w.IntN(10)
	}
	if w.IntN(4) == 0 {
		p.MaxVehicles = 5 + w.IntN(25)
	}
	if p.LoadingRate > 0 {
		p.LoadingRate = max(p.LoadingRate, 1.2*leastLoadingRate(t, p))
	}
	return p
}

func districtsOf(plan *layout.Plan) map[int]string {
	districts := map[int]string{}
	for _, d := range plan.Districts {
		for _, r := range d.Routes {
			for _, s := range r.Stops {
				districts[s.Customer] = d.ID
			}
		}
	}
	return districts
}

// withPins pins some served customers, at distinct spots: two to another district, and the others to their own.
func (w world) withPins(plan *layout.Plan, p layout.Problem) layout.Problem {
	p.Customers = slices.Clone(p.Customers)
	districts, isPinned := districtsOf(plan), map[geo.LonLat]bool{}
	for range 8 {
		i := w.IntN(len(p.Customers))
		c := &p.Customers[i]
		if districts[i] == "" || isPinned[c.At] || c.At != plan.Problem.Customers[i].At {
			continue
		}
		c.Pin, isPinned[c.At] = districts[i], true
		if len(isPinned) <= 2 {
			c.Pin = plan.Districts[w.IntN(len(plan.Districts))].ID
		}
	}
	return p
}

func auditPins(t *testing.T, plan *layout.Plan) {
	t.Helper()
	for i, district := range districtsOf(plan) {
		if c := plan.Problem.Customers[i]; c.Pin != "" && c.Pin != district {
			t.Errorf("customer %s is pinned to %s, and served by %s; with flex: %v", c.ID, c.Pin, district, plan.Flex != nil)
		}
	}
}

func TestEveryLimitHoldsInPlansAndOnLaterNights(t *testing.T) {
	for seed := range 20 * *seedFactor {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			p, w := randomProblem(t, seed)
			plan := solve(t, w.withLimits(t, p))
			audit(t, plan)
			faults, err := layout.Check(t.Context(), plan.Problem, zonesOf(plan))
			if err != nil || len(faults) > 0 {
				t.Errorf("Check finds %+v, %v", faults, err)
			}

			tonight := w.withPins(plan, w.replace(plan.Problem, 0.1, 4000))
			// A pin may take a customer to a further depot, whose line is slower for it.
			tonight.LoadingRate *= 1000
			routed, err := layout.RouteZones(t.Context(), tonight, zonesOf(plan))
			if err != nil {
				t.Fatal(err)
			}
			nights := []*layout.Plan{routed, solve(t, after(plan, tonight))}
			auditLand(t, nights[1])
			if tonight.Polish {
				flexed, err := layout.RouteFlex(t.Context(), tonight, zonesOf(plan), nil)
				if err != nil {
					t.Fatal(err)
				}
				nights = append(nights, flexed)
			}
			for _, night := range nights {
				auditRoutes(t, night, straightLeg(p))
				auditPins(t, night)
			}
		})
	}
}

func TestPlansWithLimitsRepeatOnAnyCoresAndRowOrder(t *testing.T) {
	for seed := range 6 * *seedFactor {
		p, w := randomProblem(t, seed)
		p = w.withLimits(t, p)
		want := byID(solve(t, p))
		w.Shuffle(len(p.Customers), func(i, j int) { p.Customers[i], p.Customers[j] = p.Customers[j], p.Customers[i] })
		cores := runtime.GOMAXPROCS(5)
		if byID(solve(t, p)) != want {
			t.Errorf("seed %d: the plan differs", seed)
		}
		runtime.GOMAXPROCS(cores)
	}
}

// Two shops lie on one road, 10 and 20 minutes out.
func twoShops() layout.Problem {
	w := newWorld(europe, 1)
	p := layout.NewProblem(customers(2, func(i int) geo.LonLat { return w.at(0, 5000*float64(i+1)) }), europe, 3*time.Hour)
	p.Detour, p.Effort = 1, quick
	return p
}

func TestAVehicleLeavesLateRatherThanWait(t *testing.T) {
	p := twoShops()
	p.Customers[0].WindowEnd = new(time.Hour)
	p.Customers[1].WindowStart = 2 * time.Hour
	r := solve(t, p).Districts[0].Routes[0]
	got := []time.Duration{r.Depart, r.Stops[0].Wait, r.Stops[1].Arrival, r.Stops[1].Wait, r.Finish}
	want := []float64{50, 0, 73, 47, 123}
	isNear := func(d time.Duration, minutes float64) bool { return math.Round(d.Minutes()) == minutes }
	if !slices.EqualFunc(got, want, isNear) {
		t.Errorf("departure, wait, arrival, wait and finish are %v, want %v minutes", got, want)
	}
	// That wait makes the round 93 minutes long.
	p.Shift = 90 * time.Minute
	if vehicles := solve(t, p).Totals().Vehicles; vehicles != 2 {
		t.Errorf("with a shift of 90 minutes there are %d vehicles, want 2", vehicles)
	}
}

func TestAnUnservedRowGivesTheLimitAndItsFigures(t *testing.T) {
	for _, c := range []struct {
		change func(p *layout.Problem, far *layout.Customer)
		reason layout.Reason
		detail string
	}{
		{func(_ *layout.Problem, c *layout.Customer) { c.WindowEnd = new(15 * time.Minute) },
			layout.BeyondWindow, "arrive at 20.0 min; the window ends at 15.0 min"},
		{func(_ *layout.Problem, c *layout.Customer) { c.WindowStart = 3 * time.Hour },
			layout.BeyondDeadline, "finish at 183.0 min"},
		{func(p *layout.Problem, _ *layout.Customer) { p.Shift = 30 * time.Minute },
			layout.BeyondShift, "away for 43.0 min; the shift is 30.0 min"},
		{func(p *layout.Problem, c *layout.Customer) {
			p.Capacities, c.Loads = []layout.NamedCapacity{{Name: "volume", Limit: 2}}, layout.Loads{2.5}
		}, layout.OverCapacity, "volume 2.5 is over the capacity of 2"},
	} {
		p := twoShops()
		c.change(&p, &p.Customers[1])
		unserved := solve(t, p).Unserved
		if len(unserved) != 1 || unserved[0].Reason != c.reason || !strings.Contains(unserved[0].Detail, c.detail) {
			t.Errorf("got %+v, want %s with %q", unserved, c.reason, c.detail)
		}
	}
}

func TestAMixedFleetCostsLessThanItsSmallestTypeAndKeepsItsCounts(t *testing.T) {
	p := newWorld(europe, 2).town(t)
	p.Fleet = []layout.VehicleType{{Name: "bike", Capacity: 8, FixedCost: 70, CostPerKm: 0.2}}
	bikes := solve(t, p).Totals().Cost
	p.Fleet = append(p.Fleet, layout.VehicleType{Name: "van", Count: 8, Capacity: 24, FixedCost: 100, CostPerKm: 0.4})
	plan := solve(t, p)
	audit(t, plan)
	// Each van does the work of nearly three bikes.
	if saving := bikes - plan.Totals().Cost; plan.Shortfall > 0 || saving < 8*70 {
		t.Errorf("eight vans save %.0f with a shortfall of %d, want at least 560 with none", saving, plan.Shortfall)
	}
	if byID(solve(t, after(plan, p))) != byID(plan) {
		t.Error("unchanged input gives another plan the next night")
	}
}

// lopsided has a depot in the middle of the town, and one at its edge.
func lopsided(t *testing.T) layout.Problem {
	w := newWorld(europe, 3)
	p := w.town(t)
	p.Depots = append(p.Depots, layout.Depot{Name: "edge", At: w.at(5500, 0)})
	return p
}

func TestLandIsSharedToKeepADepotsLimit(t *testing.T) {
	p := lopsided(t)
	p.Depots[0].MaxVehicles = 10
	plan := solve(t, p)
	audit(t, plan)
	own := slices.IndexFunc(plan.Districts, func(d layout.District) bool { return d.Depot == 1 })
	if own < 9 || own > 10 || plan.Notes != nil {
		t.Errorf("the first depot has %d districts, want 9 or 10; notes: %v", own, plan.Notes)
	}
	if byID(solve(t, after(plan, p))) != byID(plan) {
		t.Error("unchanged input gives another plan the next night")
	}
}

func TestASetNumberOfDistrictsIsLevelAcrossDepots(t *testing.T) {
	p := lopsided(t)
	p.Deadline, p.DistrictCount = 0, 2
	plan := solve(t, p)
	audit(t, plan)
	if plan.Imbalance > p.Balance {
		t.Errorf("the imbalance is %.3f, want at most %v", plan.Imbalance, p.Balance)
	}
}

func TestLimitsThatMakeNoSenseAreRefused(t *testing.T) {
	for want, change := range map[string]func(p *layout.Problem){
		"polish: false cannot be used with windows": func(p *layout.Problem) {
			p.Polish, p.Customers[0].WindowStart = false, time.Hour
		},
		"window_end is before window_start": func(p *layout.Problem) {
			p.Customers[0].WindowStart, p.Customers[0].WindowEnd = time.Hour, new(time.Minute)
		},
		"shift must not":    func(p *layout.Problem) { p.Shift = -1 },
		"loads must not":    func(p *layout.Problem) { p.Customers[0].Loads[0] = math.NaN() },
		"a name of its own": func(p *layout.Problem) { p.Fleet = []layout.VehicleType{{Name: "van"}, {Name: "van"}} },
		"may have 3":        func(p *layout.Problem) { p.Capacities = make([]layout.NamedCapacity, 4) },
	} {
		p := twoShops()
		change(&p)
		if _, err := layout.Solve(t.Context(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestADesignKeepsADepotsLimit(t *testing.T) {
	w := newWorld(europe, 3)
	p, h := w.townHistory(t, 21)
	p.Depots = append(p.Depots, layout.Depot{Name: "edge", At: w.at(5500, 0)})
	atFirst := func(d *layout.Design) (vehicles int) {
		for _, s := range d.Districts {
			vehicles += s.Vehicles * (1 - s.Depot)
		}
		return vehicles
	}
	p.Depots[0].MaxVehicles = atFirst(design(t, p, h, 0.9)) - 2
	if d := design(t, p, h, 0.9); len(d.Undone()) > 0 || d.OnTime < 0.9 {
		t.Errorf("%d vehicles at a depot of %d; forecast %.3f", atFirst(d), p.Depots[0].MaxVehicles, d.OnTime)
	}
}

func TestADesignKeepsTheCountsOfTypes(t *testing.T) {
	w := newWorld(europe, 3)
	p, h := w.townHistory(t, 21)
	p.Deadline *= 3
	p.Fleet = []layout.VehicleType{
		{Name: "van", Capacity: 25, FixedCost: 100, CostPerKm: 1},
		{Name: "truck", Count: 2, Capacity: 80, FixedCost: 200, CostPerKm: 1},
	}
	d := design(t, p, h, 0.9)
	trucks := 0
	for _, s := range d.Districts {
		if s.VehicleType == "truck" {
			trucks += s.Vehicles
		} else if s.MeanStops > 25*float64(s.Vehicles) {
			t.Errorf("%s has %d of %q for %.0f stops a day", s.ID, s.Vehicles, s.VehicleType, s.MeanStops)
		}
	}
	// The trucks take some 135 of the 300 orders, and a van 19.
	if trucks != 2 || len(d.Districts) > 13 || len(d.Undone()) > 0 || d.OnTime < 0.9 {
		t.Errorf("%d trucks in %d districts; forecast %.3f; undone %v", trucks, len(d.Districts), d.OnTime, d.Undone())
	}
}

func TestANightMakesTheAttemptsOfAFreshPlanForItsFleet(t *testing.T) {
	eachBorders(t, func(t *testing.T, _ world, p layout.Problem) {
		p.Effort = 0.1
		roomy := p
		roomy.Deadline -= 8 * time.Minute
		before := solve(t, roomy)
		p.MaxVehicles = solve(t, p).Totals().Vehicles
		if night := solve(t, after(before, p)); night.Shortfall > 0 || before.Totals().Vehicles <= p.MaxVehicles {
			t.Errorf("%d vehicles became %d, for a fleet of %d",
				before.Totals().Vehicles, night.Totals().Vehicles, p.MaxVehicles)
		}
	})
}
