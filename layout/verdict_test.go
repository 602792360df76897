package layout_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

// hurriedShops needs several vehicles.
func hurriedShops() layout.Problem {
	p := hundredShops()
	p.Deadline = time.Hour
	p.Effort = 0
	return p
}

// textOf is that of the warning with the code, or "".
func textOf(warnings []layout.Warning, code string) string {
	for _, w := range warnings {
		if string(w.Code) == code {
			return w.Text
		}
	}
	return ""
}

func solveForFleet(t *testing.T, p layout.Problem) *layout.Plan {
	t.Helper()
	plan, err := layout.SolveForFleet(t.Context(), p)
	must(t, err)
	return plan
}

func TestFleetSizeIsTheTightestLimit(t *testing.T) {
	counted := []layout.VehicleType{{Count: 2}, {Count: 3}}
	for want, p := range map[int]layout.Problem{
		0: {Fleet: []layout.VehicleType{{Count: 2}, {}}, Depots: []layout.Depot{{MaxVehicles: 1}, {}}},
		3: {MaxVehicles: 4, Fleet: counted, Depots: []layout.Depot{{MaxVehicles: 1}, {MaxVehicles: 2}}},
		4: {MaxVehicles: 4, Fleet: counted},
		5: {MaxVehicles: 9, Fleet: counted},
	} {
		if got := p.FleetSize(); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

func TestSolveWarnsOfStraysAndOfTheFleet(t *testing.T) {
	p := hurriedShops()
	p.MaxVehicles = 2
	p.Customers = append(p.Customers, layout.Customer{ID: "lost", At: geo.LonLat{Lon: 40, Lat: 10}})
	plan := solve(t, p)
	for code, want := range map[string]string{
		"stray_rows": `"lost"`, "fleet_exceeded": "max_vehicles is 2", "customers_unserved": "1 customer is",
	} {
		text := textOf(plan.Warnings, code)
		isNoted := slices.Contains(plan.Notes, text)
		if !strings.Contains(text, want) || isNoted == (code == "customers_unserved") {
			t.Errorf("%s: got %q, want %q; the notes are %q", code, text, want, plan.Notes)
		}
	}
	if len(plan.Undone()) != 2 || plan.EarliestDeadline != 0 || plan.Problem.Deadline != p.Deadline {
		t.Errorf("undone %q, with the deadlines %v and %v", plan.Undone(), plan.Problem.Deadline, plan.EarliestDeadline)
	}
}

func TestSolveForFleetFindsTheDeadlineThatItCanMeet(t *testing.T) {
	p := hurriedShops()
	p.Fleet = []layout.VehicleType{{Name: "van", Count: 2, FixedCost: 100}}
	short := solveForFleet(t, p)
	text := textOf(short.Warnings, "fleet_exceeded")
	if short.Problem.Deadline != p.Deadline || short.EarliestDeadline <= p.Deadline {
		t.Errorf("the deadline is %v, and the earliest %v", short.Problem.Deadline, short.EarliestDeadline)
	}
	const want = "has 2; the fleet is too small, since no plan can do with fewer than 7; the earliest deadline"
	if !strings.Contains(text, want) || strings.Contains(text, "max_vehicles") {
		t.Errorf("the warning is %q", text)
	}

	p.Deadline = 0
	found := solveForFleet(t, p)
	if found.Problem.Deadline != short.EarliestDeadline || len(found.Undone()) > 0 {
		t.Errorf("got %v with %q undone, want %v", found.Problem.Deadline, found.Undone(), short.EarliestDeadline)
	}
}

func TestAFleetThatNoDeadlineSuitsStillGetsAPlan(t *testing.T) {
	p := hurriedShops()
	p.MaxVehicles, p.Capacity = 2, 10
	plan := solveForFleet(t, p)
	if textOf(plan.Warnings, "no_deadline_suffices") == "" || plan.EarliestDeadline != 0 || len(plan.Unserved) > 0 {
		t.Errorf("got %q, and the earliest deadline %v", plan.Warnings, plan.EarliestDeadline)
	}
}

func TestDistrictsOfAnotherPlaceAreNamed(t *testing.T) {
	p := hurriedShops()
	for metres, isElsewhere := range map[float64]bool{20_000: false, 80_000: true} {
		land := newWorld(p.Depots[0].At, 1).box(metres, 0, metres+1000, 1000)
		plan, err := layout.RouteZones(t.Context(), p, []layout.Zone{{ID: "A", Area: geo.MultiPolygon{land}}})
		must(t, err)
		isWarned := textOf(plan.Warnings, "districts_elsewhere") != ""
		if isWarned != isElsewhere || textOf(plan.Warnings, "customers_misplaced") == "" {
			t.Errorf("at %.0f m: got %q", metres, plan.Warnings)
		}
	}
}

func TestWithoutARegionOnlyAHoleIsAGap(t *testing.T) {
	p := hurriedShops()
	p.Deadline = 12 * time.Hour
	w := newWorld(p.Depots[0].At, 1)
	holed := append(w.box(-9000, -9000, 9000, 9000), w.box(6000, 6000, 7000, 7000)[0])
	zones := []layout.Zone{{ID: "A", Area: geo.MultiPolygon{holed}}}
	found, err := layout.AuditZones(t.Context(), p, zones, layout.AuditOptions{})
	must(t, err)
	if len(found.Faults) != 1 || found.Faults[0].Kind != layout.Gap || textOf(found.Warnings, "no_region") == "" {
		t.Errorf("got the faults %v and the warnings %q", found.Faults, found.Warnings)
	}
}

// Where driving fills the routes the bound is loose, and proves nothing of a fleet that is one short.
func TestAFleetIsNotCalledTooSmallWithoutProof(t *testing.T) {
	w := newWorld(europe, 2)
	p := layout.NewProblem(customers(100, func(int) geo.LonLat { return w.inDisc(15_000) }), europe, time.Hour)
	p.StopTime, p.Effort = 0, quick
	p.MaxVehicles = solve(t, p).MinVehicles
	text := textOf(solve(t, p).Warnings, "fleet_exceeded")
	if !strings.Contains(text, "no plan within the limits was found") || strings.Contains(text, "too small") {
		t.Errorf("the warning is %q", text)
	}
}
