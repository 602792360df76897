package layout_test

import (
	"errors"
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

// squares are side × side areas around the centre. Each corner of each strays by up to so many metres,
// which leaves slivers and overlaps.
func (w world) squares(side int, width, stray float64) (areas []layout.BaseArea) {
	for i := range side * side {
		var ring geo.Ring
		for _, corner := range [4][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
			x := float64(i%side+corner[0]) - float64(side)/2
			y := float64(i/side+corner[1]) - float64(side)/2
			ring = append(ring, w.at(x*width+stray*w.Float64(), y*width+stray*w.Float64()))
		}
		areas = append(areas, layout.BaseArea{ID: fmt.Sprintf("%05d", i), Area: geo.MultiPolygon{{append(ring, ring[0])}}})
	}
	return areas
}

// townInAreas has 100 areas, of which those in the corners are empty.
func (w world) townInAreas(t *testing.T) layout.Problem {
	p := w.town(t)
	p.Region = nil
	p.Borders, p.Areas = layout.Areas, w.squares(10, 1000, 0)
	return p
}

// auditAreas holds a plan to the guarantees, and each district to being whole areas in one piece.
func auditAreas(t *testing.T, plan *layout.Plan) {
	t.Helper()
	auditCustomers(t, plan, nil)
	auditRoutes(t, plan, straightLeg(plan.Problem))
	auditWholeAreas(t, plan)
	districtOf := map[string]string{}
	for _, a := range plan.Areas {
		districtOf[a.ID] = a.District
	}
	for _, d := range plan.Districts {
		areas := map[string]bool{}
		for _, r := range d.Routes {
			for _, s := range r.Stops {
				area := plan.AreaOf[s.Customer]
				if area == "" {
					continue
				}
				areas[area] = true
				if districtOf[area] != d.ID {
					t.Errorf("%s serves a customer in area %s, which is in %q", d.ID, area, districtOf[area])
				}
			}
		}
		isFixed := plan.Problem.DistrictCount > 0 || plan.Problem.Previous != nil
		if d.Overloaded && len(areas) > 1 && !isFixed {
			t.Errorf("%s has %d vehicles for %d areas with customers", d.ID, len(d.Routes), len(areas))
		}
	}
	faults, err := layout.Check(t.Context(), withoutPrevious(plan.Problem), zonesOf(plan))
	must(t, err)
	for _, f := range faults {
		if f.Kind != layout.DistrictInPieces || len(plan.Problem.Depots) == 1 {
			t.Errorf("check finds: %s", f.Detail)
		}
	}
}

func withoutPrevious(p layout.Problem) layout.Problem {
	p.Previous = nil
	return p
}

func auditWholeAreas(t *testing.T, plan *layout.Plan) {
	t.Helper()
	auditTiling(t, plan)
	land := map[string]float64{}
	for _, a := range plan.Areas {
		land[a.District] += toGeom(a.Area).Area()
	}
	for _, d := range plan.Districts {
		if got := toGeom(d.Area).Area(); math.Abs(got/land[d.ID]-1) > 1e-6 {
			t.Errorf("%s has %.7f of the land of its areas", d.ID, got/land[d.ID])
		}
	}
}

// randomInAreas draws untidy areas for a random problem: some are missing, crossed or repeated.
func randomInAreas(t *testing.T, seed uint64) (layout.Problem, world) {
	p, w := randomProblem(t, seed)
	side := 4 + w.IntN(12)
	p.Borders, p.Polish = layout.Areas, true
	p.Areas = w.squares(side, float64(11_000+w.IntN(7000))/float64(side), float64(w.IntN(3)*w.IntN(30)))
	if p.Region != nil {
		p.Areas = slices.DeleteFunc(p.Areas, func(layout.BaseArea) bool { return w.IntN(15) == 0 })
		ring := p.Areas[w.IntN(len(p.Areas))].Area[0][0]
		ring[1], ring[2] = ring[2], ring[1]
		p.Areas[1].ID = p.Areas[0].ID
	}
	if seed%4 == 1 {
		p = w.withLimits(t, p)
	}
	if seed%3 == 1 {
		p = w.withLimits(t, p)
	}
	if p.LoadingRate > 0 {
		p.LoadingRate *= 30 // an area's depot need not be each customer's nearest
	}
	return p, w
}

func TestRandomPlansAndNightsAreOfWholeAreas(t *testing.T) {
	for seed := range uint64(24) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p, w := randomInAreas(t, seed)
			if seed%3 == 0 && len(p.Customers) > 50 {
				p.DistrictCount = 3 + w.IntN(3)
			}
			plan := solve(t, p)
			auditAreas(t, plan)
			next := solve(t, after(plan, w.replace(plan.Problem, 0.1, 6000)))
			auditAreas(t, next)
			if n := p.DistrictCount; n > 0 && (len(plan.Districts) != n || len(next.Districts) != n) {
				t.Errorf("%d districts and then %d, want %d", len(plan.Districts), len(next.Districts), n)
			}
		})
	}
}

func TestWholeAreasCostLittleAndRepeat(t *testing.T) {
	w := newWorld(europe, 1)
	p := w.townInAreas(t)
	p.Areas = w.squares(20, 500, 0)
	plan := solve(t, p)
	auditAreas(t, plan)

	free := p
	free.Borders = layout.Ring
	if got, rings := plan.Totals().Cost, solve(t, free).Totals().Cost; got > 1.04*rings {
		t.Errorf("whole areas cost %.0f, and rings %.0f", got, rings)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	slices.Reverse(p.Areas)
	if byID(solve(t, p)) != byID(plan) {
		t.Error("the plan differs on one core, with the areas in another order")
	}
	again := solve(t, after(plan, p))
	if byID(again) != byID(plan) || len(again.Changes.Land) > 0 {
		t.Errorf("the same customers moved %d pieces of land, or changed a route", len(again.Changes.Land))
	}
}

func TestAnAreaThatIsTooMuchGetsMoreVehicles(t *testing.T) {
	w := newWorld(europe, 2)
	p := w.townInAreas(t)
	for i := range 70 {
		p.Customers[i].At = w.at(2100+800*w.Float64(), 100+800*w.Float64())
	}
	plan := solve(t, p)
	auditAreas(t, plan)
	shared := slices.DeleteFunc(slices.Clone(plan.Districts), func(d layout.District) bool { return len(d.Routes) == 1 })
	if len(shared) != 1 || !shared[0].Overloaded || !hasNote(plan.Notes, "too much for one vehicle") {
		t.Errorf("%d districts have several vehicles, want one that is flagged; notes: %q", len(shared), plan.Notes)
	}
}

func TestLockedDistrictsKeepTheirAreas(t *testing.T) {
	w := newWorld(europe, 3)
	p := w.townInAreas(t)
	plan := solve(t, p)
	busy, idle := plan.Districts[0], plan.Districts[len(plan.Districts)-1]
	for _, s := range idle.Routes[0].Stops {
		p.Customers[s.Customer].NoCoordinates = true
	}
	p.Deadline -= 20 * time.Minute
	p = after(plan, p)
	p.Previous.Locked = []string{busy.ID, idle.ID}
	next := solve(t, p)
	auditWholeAreas(t, next)
	for _, c := range next.Changes.Land {
		if slices.Contains(p.Previous.Locked, c.From) || slices.Contains(p.Previous.Locked, c.To) {
			t.Errorf("land went from %q to %q, though %v are locked", c.From, c.To, p.Previous.Locked)
		}
	}
}

func TestDesignsHaveTheirNumberOfAreas(t *testing.T) {
	w := newWorld(europe, 4)
	p := layout.NewProblem(nil, w.at(-3000, 0), 0)
	p.Effort = quick
	p.Borders, p.Areas = layout.Areas, w.squares(6, 1000, 0)
	p.DistrictCount, p.Balance = 9, math.Inf(1)
	p.MinAreas, p.MaxAreas = 3, 5
	var h layout.History
	for _, a := range p.Areas {
		h.Areas = append(h.Areas, layout.ExpectedArea{Area: a.Area, Stops: 1 + 4*w.Float64()})
	}
	d, err := layout.DesignDistricts(t.Context(), p, h, 0.95)
	must(t, err)
	counts := map[string]int{}
	for _, a := range d.Areas {
		counts[a.District]++
	}
	for _, district := range d.Districts {
		if n := counts[district.ID]; n < 3 || n > 5 || len(district.Area) != 1 || len(counts) != 9 {
			t.Errorf("%s, one of %d, has %d areas in %d pieces", district.ID, len(counts), n, len(district.Area))
		}
	}

	p.MinAreas = 5
	_, err = layout.DesignDistricts(t.Context(), p, h, 0.95)
	if _, isInput := errors.AsType[*layout.InputError](err); !isInput || !strings.Contains(err.Error(), "36 areas") {
		t.Errorf("nine districts of five areas each, out of 36, give %v", err)
	}
}

func TestADesignOfWholeAreasKeepsItsPromiseAndItsBorders(t *testing.T) {
	w := newWorld(europe, 5)
	p, h := w.townHistory(t, 30)
	p.Borders, p.Areas = layout.Areas, w.squares(20, 500, 3)
	p.Depots = append(p.Depots, layout.Depot{Name: "second", At: w.at(-3000, 1000)})
	d := design(t, p, h, 0.9)
	if d.OnTime < 0.9 || len(d.Areas) != 400 {
		t.Errorf("%d areas, forecast to be on time on %.3f of days", len(d.Areas), d.OnTime)
	}
	p.Previous = &layout.Previous{Zones: standingZones(d), Memory: d.Memory}
	if again := design(t, p, h, 0.9); again.Changes.Moved > 0 {
		t.Errorf("the same history moves %d stops a day", again.Changes.Moved)
	}
}

func TestCheckFindsADistrictInPieces(t *testing.T) {
	p := newWorld(europe, 6).townInAreas(t)
	p.Deadline = 48 * time.Hour
	zones := []layout.Zone{{ID: "A"}, {ID: "B"}}
	for i, a := range p.Areas {
		// A has the southern half, and one area that meets it only at a corner.
		k := 1
		if i < 50 && i != 44 || i == 54 {
			k = 0
		}
		zones[k].Area = append(zones[k].Area, a.Area...)
	}
	faults, err := layout.Check(t.Context(), p, zones)
	must(t, err)
	var details []string
	for _, f := range faults {
		if f.Kind == layout.DistrictInPieces {
			details = append(details, f.Detail[:1]+f.Detail[len(f.Detail)-5:])
		}
	}
	if want := []string{"B00044", "A00054"}; !slices.Equal(details, want) {
		t.Errorf("cut off are %q, want %q", details, want)
	}
}

func TestCompactnessBuysRounderDistricts(t *testing.T) {
	w := newWorld(europe, 7)
	p := w.townInAreas(t)
	p.Areas = w.squares(25, 400, 0)
	for _, p.Borders = range []layout.Borders{layout.Fitted, layout.Areas} {
		var means []float64
		for _, p.Compactness = range []float64{1, 20} {
			plan, mean := solve(t, p), 0.0
			for _, d := range plan.Districts {
				mean += d.Area.Compactness() / float64(len(plan.Districts))
			}
			means = append(means, mean)
		}
		if means[1] <= means[0] {
			t.Errorf("with %s borders the mean compactness goes from %.3f to %.3f", p.Borders, means[0], means[1])
		}
	}
}
