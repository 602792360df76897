package layout_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

var seedFactor = flag.Uint64("seeds", 1, "multiplies the number of random problems")

// eachRandomPlan tests the plans of seeded problems.
func eachRandomPlan(t *testing.T, count uint64, test func(*testing.T, world, *layout.Plan)) {
	for seed := range count * *seedFactor {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			p, w := randomProblem(t, seed)
			test(t, w, solve(t, p))
		})
	}
}

func TestOnlyALineThatCannotKeepUpIsRefused(t *testing.T) {
	for seed := range 12 * *seedFactor {
		p, _ := randomProblem(t, seed)
		least := leastLoadingRate(t, p)
		p.LoadingRate = 1.01 * least
		audit(t, solve(t, p))
		p.LoadingRate = 0.99 * least
		if _, err := layout.Solve(t.Context(), p); err == nil || !strings.HasPrefix(err.Error(), "no schedule") {
			t.Errorf("seed %d: at 99%% of the least loading rate got %v, want no schedule", seed, err)
		}
	}
}

func TestRandomPlansKeepTheGuarantees(t *testing.T) {
	eachRandomPlan(t, 48, func(t *testing.T, _ world, plan *layout.Plan) {
		audit(t, plan)
		if slices.ContainsFunc(plan.Districts, func(d layout.District) bool { return d.Overloaded }) {
			t.Error("a district of a fresh plan is overloaded")
		}
		if faults, err := layout.Check(t.Context(), plan.Problem, zonesOf(plan)); err != nil || len(faults) > 0 {
			t.Errorf("Check finds %+v, %v", faults, err)
		}
	})
}

// byID is all of a plan that does not depend on the order of the customers.
func byID(plan *layout.Plan) string {
	var text strings.Builder
	for _, d := range plan.Districts {
		fmt.Fprintln(&text, d.ID, d.Ring, d.Colour, d.Area)
		for _, r := range d.Routes {
			fmt.Fprintln(&text, r.ID, r.Strategy, r.Path, r.Depart, r.Finish, r.Cost)
			for _, s := range r.Stops {
				fmt.Fprintln(&text, plan.Problem.Customers[s.Customer].ID, s.Arrival)
			}
		}
	}
	for _, u := range plan.Unserved {
		fmt.Fprintln(&text, plan.Problem.Customers[u.Customer].ID, u.Reason, u.Detail)
	}
	fmt.Fprintln(&text, plan.OutOfReach, plan.Estimate, plan.MinVehicles, slices.Collect(plan.Density.Cells()))
	return text.String()
}

func TestPlansRepeatOnAnyCoresAndRowOrder(t *testing.T) {
	eachRandomPlan(t, 12, func(t *testing.T, w world, plan *layout.Plan) {
		p := plan.Problem
		p.Customers = slices.Clone(p.Customers)
		w.Shuffle(len(p.Customers), func(i, j int) { p.Customers[i], p.Customers[j] = p.Customers[j], p.Customers[i] })
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1 + 4*w.IntN(2)))
		if byID(solve(t, p)) != byID(plan) {
			t.Error("the plan differs")
		}
	})
}

func TestAwkwardInputs(t *testing.T) {
	w := newWorld(europe, 1)
	scattered := func(int) geo.LonLat { return w.inDisc(3000) }
	square := w.box(-4000, -4000, 4000, 4000)
	for _, c := range []struct {
		name  string
		count int
		place func(i int) geo.LonLat
		depot geo.LonLat
		// vehicles is 0 where the right number is not plain.
		vehicles, unserved int
	}{
		{"one customer", 1, scattered, europe, 1, 0},
		{"one customer on the depot", 1, func(int) geo.LonLat { return europe }, europe, 1, 0},
		{"all on one spot", 15, func(int) geo.LonLat { return w.at(900, 0) }, europe, 1, 0},
		{"500 rows at one address", 500, func(int) geo.LonLat { return w.at(900, 0) }, europe, 27, 0},
		{"500 rows on the depot, and others", 560, func(i int) geo.LonLat {
			return w.inDisc(float64(i/500) * 3000)
		}, europe, 0, 0},
		{"on a radial", 200, func(i int) geo.LonLat { return w.at(0, float64(i)*15) }, europe, 0, 0},
		{"on a line past the depot", 200, func(i int) geo.LonLat { return w.at(float64(i)*30-3000, 500) }, europe, 0, 0},
		{"on a circle", 200, func(i int) geo.LonLat {
			return w.at(3000*math.Cos(float64(i)), 3000*math.Sin(float64(i)))
		}, europe, 0, 0},
		{"on a grid", 225, func(i int) geo.LonLat { return w.at(float64(i/15-7)*200, float64(i%15-7)*200) }, europe, 0, 0},
		{"within two metres", 200, func(int) geo.LonLat {
			return w.at(700+float64(w.IntN(40))/20, float64(w.IntN(40))/20)
		}, europe, 0, 0},
		{"on the region's corners", 80, func(i int) geo.LonLat { return square[0][i%4] }, europe, 0, 0},
		{"off one corner", 80, func(int) geo.LonLat {
			return w.at(4010+100*w.Float64(), 4010+100*w.Float64())
		}, europe, 0, 0},
		{"in pairs a hair apart", 200, func(i int) geo.LonLat {
			return geo.LonLat{Lon: 4.7 + 1e-4*float64(i/2) + 4.9e-8 + 2e-9*float64(i%2), Lat: 50.91}
		}, europe, 0, 0},
		{"the depot outside", 200, scattered, w.at(-9000, 1000), 0, 0},
		{"the depot in the lake", 200, scattered, w.at(-3500, -3500), 0, 0},
		{"some beyond reach", 100, func(i int) geo.LonLat {
			return w.at(float64(i%2*6000-3000), float64(i))
		}, w.at(-21000, 0), 0, 50},
	} {
		for _, borders := range []layout.Borders{layout.Ring, layout.Fitted} {
			t.Run(c.name+"/"+string(borders), func(t *testing.T) {
				p := layout.NewProblem(customers(c.count, c.place), c.depot, time.Hour)
				p.Region = region(t, geo.Polygon{square[0], w.blob(-3500, -3500, 300, 0)})
				p.Borders, p.Effort = borders, quick
				plan := solve(t, p)
				audit(t, plan)
				if slices.ContainsFunc(plan.Districts, func(d layout.District) bool { return d.Overloaded }) {
					t.Error("a district is overloaded")
				}
				if got := plan.Totals().Vehicles; c.vehicles > 0 && got != c.vehicles || len(plan.Unserved) != c.unserved {
					t.Errorf("%d vehicles and %d unserved, want %d and %d", got, len(plan.Unserved), c.vehicles, c.unserved)
				}
				if (len(plan.OutOfReach) > 0) != (c.unserved > 0) {
					t.Errorf("%v km² is out of reach", plan.OutOfReach.Area())
				}
			})
		}
	}
}

func TestBadProblemsAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(p *layout.Problem){
		"there are no customers": func(p *layout.Problem) { p.Customers = nil },
		"shorter than one stop":  func(p *layout.Problem) { p.Deadline = 2 * time.Minute },
		"600 beyond_deadline":    func(p *layout.Problem) { p.Depots[0].At = south },
		"600 over_capacity":      func(p *layout.Problem) { p.Capacity = 0.5 },
		"speed must be":          func(p *layout.Problem) { p.Speed = geo.Speed(math.NaN()) },
		`customer "3": demand`:   func(p *layout.Problem) { p.Customers[2].Demand = -1 },
		"not a longitude":        func(p *layout.Problem) { p.Customers[2].At.Lat = 91 },
		"are at the same place": func(p *layout.Problem) {
			p.Depots = append(p.Depots, layout.Depot{Name: "twin", At: p.Depots[0].At})
		},
		"a loading_rate of at least ": func(p *layout.Problem) { p.LoadingRate = 100 },
		`no district "R99"`:           func(p *layout.Problem) { p.Previous = &layout.Previous{Locked: []string{"R99"}} },
	} {
		p := newWorld(europe, 1).town(t)
		spoil(&p)
		_, err := layout.Solve(t.Context(), p)
		if _, ok := errors.AsType[*layout.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an InputError with %q", err, want)
		}
	}
}

func TestCancellingStopsThePlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p := newWorld(europe, 1).town(t)
	p.Effort, p.Progress = 1000, func(_ string, done float64) {
		if done > 0 {
			cancel()
		}
	}
	if _, err := layout.Solve(ctx, p); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestDecimalDemandsFillTheCapacity(t *testing.T) {
	w := newWorld(europe, 1)
	p := layout.NewProblem(customers(3, func(int) geo.LonLat { return w.inDisc(500) }), europe, time.Hour)
	for i := range p.Customers {
		p.Customers[i].Demand = 0.1
	}
	p.Capacity, p.Effort = 0.3, quick
	if solve(t, p).Totals().Vehicles != 1 {
		t.Error("three loads of 0.1 do not fit in 0.3")
	}
}

func TestFurtherRowsAtADoorTakeTheExtraStopTime(t *testing.T) {
	p := layout.NewProblem(customers(20, func(int) geo.LonLat { return europe }), europe, time.Hour)
	p.ExtraStopTime = new(10 * time.Second)
	if got, want := solve(t, p).Totals().Finish, 3*time.Minute+190*time.Second; got != want {
		t.Errorf("finishes at %v, want %v", got, want)
	}
}

func TestIDsReadByRingAndThenClockwise(t *testing.T) {
	w := newWorld(europe, 2)
	p := w.town(t)
	p.Depots[0].At, p.Deadline = europe, 28*time.Minute
	var (
		ring, descents int
		last           float64
		radii          []float64
	)
	for _, d := range solve(t, p).Districts {
		var sum geo.XY
		for _, s := range d.Routes[0].Stops {
			at := w.XY(p.Customers[s.Customer].At)
			sum.X, sum.Y = sum.X+at.X/float64(len(d.Routes[0].Stops)), sum.Y+at.Y/float64(len(d.Routes[0].Stops))
		}
		bearing := math.Atan2(sum.X, sum.Y)
		if d.Ring != ring {
			ring++
			if d.Ring != ring || d.ID != fmt.Sprintf("R%02d-01", ring) {
				t.Fatalf("ring %d starts with %s", ring, d.ID)
			}
			radii = append(radii, math.Hypot(sum.X, sum.Y))
		} else if step := math.Remainder(bearing-last, 2*math.Pi); step < -0.1 && ring > 1 {
			descents++
		}
		last = bearing
	}
	if ring < 3 || descents > 0 || !slices.IsSorted(radii) {
		t.Errorf("%d rings at %v, with %d steps anticlockwise", ring, radii, descents)
	}
}

func TestSpareWorkIsSpread(t *testing.T) {
	// Work for a little over four vehicles.
	w := newWorld(europe, 3)
	p := layout.NewProblem(customers(150, func(int) geo.LonLat { return w.inDisc(1500) }), europe, 2*time.Hour)
	for _, p.Borders = range []layout.Borders{layout.Ring, layout.Fitted} {
		p.Effort = 0.2
		var finishes []time.Duration
		for _, d := range solve(t, p).Districts {
			finishes = append(finishes, d.Totals().Finish)
		}
		if len(finishes) != 5 || slices.Min(finishes) < p.Deadline*6/10 {
			t.Errorf("%s routes finish at %v", p.Borders, finishes)
		}
	}
}

func TestASecondDepotServesItsOwnSide(t *testing.T) {
	w := newWorld(europe, 4)
	p := w.town(t)
	p.Depots[0].At = w.at(-4000, 0)
	one := solve(t, p)
	p.Depots = append(p.Depots, layout.Depot{Name: "east", At: w.at(4000, 0)})
	two := solve(t, p)
	audit(t, two)
	if two.Totals().Cost >= one.Totals().Cost || len(two.Notes) > 0 {
		t.Errorf("two depots cost %v and one %v; notes: %v", two.Totals().Cost, one.Totals().Cost, two.Notes)
	}
	for _, d := range two.Districts {
		for _, at := range d.Area[0][0] {
			if x := w.XY(at).X; d.ID[0] != "AB"[d.Depot] || x*float64(2*d.Depot-1) < -1 {
				t.Fatalf("%s of depot %d reaches %.0f m east", d.ID, d.Depot, x)
			}
		}
	}
}

func TestProductionLoadsTheRemotestFirst(t *testing.T) {
	w := newWorld(europe, 5)
	p := w.town(t)
	p.Depots[0].At = europe
	p.Deadline, p.LoadingRate = 70*time.Minute, 900
	p.Effort = 0.2
	plan := solve(t, p)
	audit(t, plan)
	var routes []layout.Route
	for _, d := range plan.Districts {
		routes = append(routes, d.Routes...)
	}
	slices.SortFunc(routes, func(a, b layout.Route) int { return int(a.Depart - b.Depart) })
	means := func(routes []layout.Route) (distance, stops, finish float64) {
		for _, r := range routes {
			n := float64(len(routes))
			distance += float64(geo.Distance(europe, p.Customers[r.Stops[len(r.Stops)/2].Customer].At)) / n
			stops, finish = stops+float64(len(r.Stops))/n, finish+r.Finish.Minutes()/n
		}
		return distance, stops, finish
	}
	farFirst, stopsFirst, finishFirst := means(routes[:len(routes)/3])
	farLast, stopsLast, finishLast := means(routes[len(routes)*2/3:])
	if farFirst < 1.5*farLast || stopsFirst <= stopsLast || min(finishFirst, finishLast) < 63 {
		t.Errorf("the first third go %.0f m with %.1f stops and finish at %.0f min; the last %.0f m, %.1f and %.0f min",
			farFirst, stopsFirst, finishFirst, farLast, stopsLast, finishLast)
	}
}

func TestEarliestDeadlineIsMetAndTight(t *testing.T) {
	p := newWorld(europe, 6).town(t)
	p.Effort = 0.2
	deadline, err := layout.EarliestDeadline(t.Context(), p, 12)
	if err != nil {
		t.Fatal(err)
	}
	p.Deadline = deadline
	plan := solve(t, p)
	p.Deadline -= time.Minute
	if got := []int{plan.Totals().Vehicles, len(plan.Unserved), solve(t, p).Totals().Vehicles}; !reflect.DeepEqual(
		got,
		[]int{12, 0, 13},
	) {
		t.Errorf("at %v: vehicles, unserved, and vehicles a minute earlier are %v", deadline, got)
	}
	for _, d := range plan.Districts {
		if finish := d.Totals().Finish; finish < deadline*9/10 {
			t.Errorf("%s finishes at %v of %v", d.ID, finish, deadline)
		}
	}
	p.Capacity = 40
	if _, err := layout.EarliestDeadline(t.Context(), p, 12); err == nil || !strings.Contains(err.Error(), "capacity") {
		t.Errorf("600 customers on 12 vehicles of 40: %v", err)
	}
}

func TestRandomFleetsMeetTheirEarliestDeadline(t *testing.T) {
	eachRandomPlan(t, 6, func(t *testing.T, _ world, plan *layout.Plan) {
		p, fleet := plan.Problem, plan.Totals().Vehicles+len(plan.Unserved)
		deadline, err := layout.EarliestDeadline(t.Context(), p, fleet)
		if err != nil {
			t.Fatal(err)
		}
		p.Deadline = deadline
		plan = solve(t, p)
		audit(t, plan)
		if slices.ContainsFunc(plan.Unserved, func(u layout.Unserved) bool { return u.Reason == layout.BeyondDeadline }) ||
			plan.Totals().Vehicles > fleet {
			t.Errorf("at %v, %d vehicles of %d, and unserved %v", p.Deadline, plan.Totals().Vehicles, fleet, plan.Unserved)
		}
	})
}
