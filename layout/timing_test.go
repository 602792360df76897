package layout_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

const straightLines = `"speed_kmh": 24, "detour": 1.2`

// timingWith has stops of 2 minutes, or 6 at a shop. At 95%, a route of an hour is allowed 30% more.
func timingWith(t *testing.T, driving string) *layout.Timing {
	t.Helper()
	learned, err := layout.ReadTiming(strings.NewReader(`{"format_version": 1, ` + driving + `, "stop_min": 2,
		"kinds": [{"kind": "shop", "factor": 3}],
		"spread": {"whole_route": 0.09, "one_hour": 0.12,
			"quantiles": [{"share": 0.5, "deviations": 0}, {"share": 0.95, "deviations": 2}]}}`))
	must(t, err)
	return learned
}

func allowedFor(expected time.Duration) time.Duration {
	return time.Duration(float64(expected) * (1 + 2*math.Sqrt(0.09*0.09+0.12*0.12/expected.Hours())))
}

// smallTown has every fifth customer at a shop, and one with a stop time of its own.
func smallTown(t *testing.T) layout.Problem {
	p := newWorld(geo.LonLat{Lon: 4.7, Lat: 50.9}, 1).town(t)
	p.Customers, p.Effort = p.Customers[:150], 0
	for i := 0; i < len(p.Customers); i += 5 {
		p.Customers[i].Kind = "shop"
	}
	p.Customers[0].StopTime = new(9 * time.Minute)
	return p
}

// drive returns when a route reaches each stop and when it finishes, at the times of [timingWith] by a factor.
func drive(p *layout.Problem, r layout.Route, factor float64) (arrivals []time.Duration, finish time.Duration) {
	here, clock := p.Depots[0].At, r.Depart
	for _, s := range r.Stops {
		c := p.Customers[s.Customer]
		clock += time.Duration(factor * geo.Distance(here, c.At).Km() * 3 * float64(time.Minute))
		arrivals = append(arrivals, clock)
		stop := 2 * time.Minute
		if c.StopTime != nil {
			stop = *c.StopTime
		} else if c.Kind == "shop" && p.Timing != nil {
			stop *= 3
		}
		here, clock = c.At, max(clock, c.WindowStart)+time.Duration(factor*float64(stop))
	}
	return arrivals, clock
}

func TestTimesAreAsExpectedAndLimitsHoldWhenAllTakesLonger(t *testing.T) {
	withTiming, withReserve := smallTown(t), smallTown(t)
	withTiming.Timing = timingWith(t, straightLines)
	withReserve.Speed, withReserve.Detour = 24*geo.KmPerHour, 1.2
	withReserve.StopTime, withReserve.Reserve = 2*time.Minute, 0.2
	for _, p := range []layout.Problem{withTiming, withReserve} {
		for i := 1; i < len(p.Customers); i += 3 {
			p.Customers[i].WindowStart = time.Duration(i%2) * 40 * time.Minute
			p.Customers[i].WindowEnd = new(p.Customers[i].WindowStart + 45*time.Minute)
		}
		plan := solve(t, p)
		if len(plan.Unserved) > 0 || plan.Reserve.Share < 0.199 {
			t.Fatalf("the plan leaves %v, and has the reserve %+v", plan.Unserved, plan.Reserve)
		}
		for _, d := range plan.Districts {
			for _, r := range d.Routes {
				expected, finish := drive(&p, r, 1)
				slow, slowFinish := drive(&p, r, 1+plan.Reserve.Share)
				if (r.Finish-finish).Abs() > time.Second || slowFinish > p.Deadline+time.Second {
					t.Errorf("%s is said to finish at %v; it does at %v, or slowly at %v", r.ID, r.Finish, finish, slowFinish)
				}
				for i, s := range r.Stops {
					end := p.Customers[s.Customer].WindowEnd
					if (s.Arrival-expected[i]).Abs() > time.Second || end != nil && slow[i] > *end+time.Second {
						t.Errorf("%s is said to arrive at %v; it does at %v, or slowly at %v", r.ID, s.Arrival, expected[i], slow[i])
					}
					if p.Timing != nil && end != nil && r.Depart+allowedFor(s.Arrival-r.Depart) > *end && *end < time.Hour {
						t.Errorf("%s arrives at %v, too near %v for so short a way", r.ID, s.Arrival, *end)
					}
				}
			}
		}
	}
}

func TestThePromiseIsKeptAndPriced(t *testing.T) {
	p := smallTown(t)
	p.Timing = timingWith(t, straightLines)
	plan := solve(t, p)
	if allowed := allowedFor(plan.Totals().Finish); (allowed - p.Deadline).Abs() > time.Minute {
		t.Errorf("the latest route is allowed %v, and the deadline is %v", allowed, p.Deadline)
	}
	p.Punctuality = 0.5
	cost := plan.Totals().Vehicles - solve(t, p).Totals().Vehicles
	if cost < 2 || max(cost-plan.Reserve.Vehicles, plan.Reserve.Vehicles-cost) > 1 {
		t.Errorf("the promise costs %d vehicles, and is said to cost %d", cost, plan.Reserve.Vehicles)
	}
}

func TestAShiftShorterThanTheDeadlineSetsTheAllowance(t *testing.T) {
	p := smallTown(t)
	p.Timing, p.Deadline, p.Shift = timingWith(t, straightLines), 8*time.Hour, 90*time.Minute
	var longest time.Duration
	for _, d := range solve(t, p).Districts {
		for _, r := range d.Routes {
			longest = max(longest, r.Return-r.Depart)
		}
	}
	if allowed := allowedFor(longest); (allowed - p.Shift).Abs() > time.Minute {
		t.Errorf("the longest route is allowed %v, and the shift is %v", allowed, p.Shift)
	}
}

func TestADeadlineThatIsFoundHasItsOwnReserve(t *testing.T) {
	byFleet, byCount := smallTown(t), smallTown(t)
	byFleet.MaxVehicles, byCount.DistrictCount = 12, 12
	for _, p := range []layout.Problem{byFleet, byCount} {
		p.Timing, p.Deadline = timingWith(t, straightLines), 0
		plan, err := layout.SolveForFleet(t.Context(), p)
		must(t, err)
		spare := plan.Problem.Deadline - allowedFor(plan.Totals().Finish)
		if plan.Totals().Vehicles > 12 || spare < -15*time.Second || spare > 4*time.Minute {
			t.Errorf("%d vehicles have %v to spare by %v", plan.Totals().Vehicles, spare, plan.Problem.Deadline)
		}
	}
}

// Days that are all alike have no swing in orders, so a design's promise is about the road alone.
func TestADesignsPromiseIsAboutTheRoad(t *testing.T) {
	p, history := smallTown(t), layout.History{}
	day := p.Customers[1:21]
	p.Customers = nil
	for n := range 12 {
		for _, c := range day {
			p.Customers = append(p.Customers, c)
			history.Dates = append(history.Dates, time.Date(2026, 3, 1+n, 0, 0, 0, 0, time.UTC))
		}
	}
	p.Timing, p.DistrictCount, p.Deadline = timingWith(t, straightLines), 1, 0
	design, err := layout.DesignDistricts(t.Context(), p, history, 0.95)
	must(t, err)
	district, deadline := design.Districts[0], design.Problem.Deadline
	if want := allowedFor(district.MeanFinish); math.Abs(deadline.Minutes()/want.Minutes()-1) > 0.06 {
		t.Errorf("a day of %v gets a deadline of %v, want about %v", district.MeanFinish, deadline, want)
	}

	p.Deadline = district.MeanFinish
	zones := []layout.Zone{{ID: district.ID, Area: district.Area}}
	_, records, err := layout.CheckHistory(t.Context(), p, history, zones, 0.95)
	must(t, err)
	if r := records[0]; r.DaysOnTime != 6 {
		t.Errorf("with no time to spare, %d of %d days are on time, want half", r.DaysOnTime, r.Days)
	}
}

func TestARoadFactorLengthensEveryDrive(t *testing.T) {
	p, _ := river(t)
	drives := [][2]geo.LonLat{{p.Depots[0].At, p.Customers[0].At}, {p.Customers[0].At, {Lon: -27.5, Lat: 44}}}
	plain, err := layout.DrivingTimes(t.Context(), p, drives)
	must(t, err)
	if plain[0] <= 0 || plain[1] >= 0 {
		t.Fatalf("a drive in town and one to sea take %v", plain)
	}
	p.Customers, p.Timing = p.Customers[:1], timingWith(t, `"road_factor": 1.5`)
	if got := solve(t, p).Totals().Finish; (got - plain[0]*3/2 - 2*time.Minute).Abs() > time.Second {
		t.Errorf("a drive of %v and a stop end at %v", plain[0], got)
	}
}

func TestATimingThatCannotHoldIsRefused(t *testing.T) {
	for want, change := range map[string]func(*layout.Problem){
		"reserve cannot be used": func(p *layout.Problem) { p.Reserve = 0.1 },
		"reserve must be":        func(p *layout.Problem) { p.Reserve = math.NaN() },
		"punctuality must be":    func(p *layout.Problem) { p.Punctuality = 1 },
		"timing is empty":        func(p *layout.Problem) { p.Timing = &layout.Timing{} },
		"learned with roads":     func(p *layout.Problem) { p.Timing = timingWith(t, `"road_factor": 1`) },
	} {
		p := smallTown(t)
		p.Timing = timingWith(t, straightLines)
		change(&p)
		_, err := layout.Solve(t.Context(), p)
		if bad, ok := errors.AsType[*layout.InputError](err); !ok || !strings.Contains(bad.Reason, want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
