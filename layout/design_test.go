package layout_test

import (
	"errors"
	"fmt"
	"maps"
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

var firstMonday = time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)

// days returns the orders of so many days in a row, and their history.
func days(count int, day func(n int) []layout.Customer) (orders []layout.Customer, h layout.History) {
	for n := range count {
		for _, c := range day(n) {
			c.ID = fmt.Sprint(n, "-", c.ID)
			orders = append(orders, c)
			h.Dates = append(h.Dates, firstMonday.AddDate(0, 0, n))
		}
	}
	return orders, h
}

// townDay is about so many orders on the town's disc, a third of them in its busy quarter.
func (w world) townDay(mean float64) []layout.Customer {
	return customers(int(mean+math.Sqrt(mean)*w.NormFloat64()), func(i int) geo.LonLat {
		if i%3 == 0 {
			return w.at(1500+600*w.NormFloat64(), 1000+600*w.NormFloat64())
		}
		return w.inDisc(4900)
	})
}

// townHistory is for about twelve vehicles.
func (w world) townHistory(t *testing.T, count int) (layout.Problem, layout.History) {
	p := w.town(t)
	p.Deadline, p.Effort = 150*time.Minute, 0.2
	var h layout.History
	p.Customers, h = days(count, func(int) []layout.Customer { return w.townDay(300) })
	return p, h
}

func design(t *testing.T, p layout.Problem, h layout.History, onTime float64) *layout.Design {
	t.Helper()
	d, err := layout.DesignDistricts(t.Context(), p, h, onTime)
	if err != nil {
		t.Fatal(err)
	}
	plan := &layout.Plan{Problem: d.Problem, OutOfReach: d.OutOfReach}
	for _, s := range d.Districts {
		plan.Districts = append(plan.Districts, layout.District{ID: s.ID, Colour: s.Colour, Area: s.Area})
	}
	auditTiling(t, plan)
	return d
}

func standingZones(d *layout.Design) (zones []layout.Zone) {
	for _, s := range d.Districts {
		zones = append(zones, layout.Zone{
			ID: s.ID, Area: s.Area, Depot: d.Problem.Depots[s.Depot].Name, Ring: s.Ring, Colour: s.Colour, Vehicles: s.Vehicles,
		})
	}
	return zones
}

func hasNote(notes []string, words string) bool {
	return slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, words) })
}

// laterOnTime routes new days in a design, and returns how often each district's vehicles were enough.
func laterOnTime(t *testing.T, d *layout.Design, day func() []layout.Customer) (mean, least float64) {
	const count = 40
	onTime := map[string]float64{}
	p := d.Problem
	p.Previous, p.Effort = nil, quick
	for range count {
		p.Customers = day()
		plan, err := layout.RouteZones(t.Context(), p, standingZones(d))
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range d.Districts {
			if len(district(plan, s.ID).Routes) <= s.Vehicles {
				onTime[s.ID] += 1.0 / count
				mean += 1.0 / count / float64(len(d.Districts))
			}
		}
	}
	return mean, slices.Min(slices.Collect(maps.Values(onTime)))
}

func TestADesignKeepsItsPromiseOnNewDays(t *testing.T) {
	for _, borders := range []layout.Borders{layout.Ring, layout.Fitted} {
		for _, promise := range []float64{0.6, 0.95} {
			t.Run(fmt.Sprint(borders, promise), func(t *testing.T) {
				w := newWorld(europe, 1)
				p, h := w.townHistory(t, 45)
				p.Borders = borders
				d := design(t, p, h, promise)
				mean, least := laterOnTime(t, d, func() []layout.Customer { return w.townDay(300) })
				if d.OnTime < promise || math.Abs(mean-d.OnTime) > 0.02+(1-promise)/6 || least < 2*promise-1.1 {
					t.Errorf("forecast %.3f; on new days %.3f, and %.3f in the worst district", d.OnTime, mean, least)
				}
				i := slices.IndexFunc(d.Promises, func(p layout.Promise) bool { return p.OnTime == promise })
				byVehicles := func(a, b layout.Promise) int { return a.Vehicles - b.Vehicles }
				if d.Promises[i].Vehicles != len(d.Districts) || !slices.IsSortedFunc(d.Promises, byVehicles) {
					t.Errorf("%d districts, and the promises %+v", len(d.Districts), d.Promises)
				}
				if d.Days != 45 || d.HeldOut != 15 || len(d.Notes) > 0 || math.Abs(d.MeanStops-300) > 6 {
					t.Errorf("%d days, %d held out, %.0f stops a day, notes %q", d.Days, d.HeldOut, d.MeanStops, d.Notes)
				}
			})
		}
	}
}

// openingAt gives one order in so many a window that opens at start.
func openingAt(start time.Duration, every int, orders []layout.Customer) []layout.Customer {
	for i := 0; i < len(orders); i += every {
		orders[i].WindowStart = start
	}
	return orders
}

// Windows that all open late make a day fail abruptly, while its vehicles seem to have time to spare.
func TestADesignWithWindowsKeepsItsPromise(t *testing.T) {
	w := newWorld(europe, 5)
	day := func() []layout.Customer { return openingAt(100*time.Minute, 3, w.townDay(300)) }
	p := w.town(t)
	p.Deadline, p.Effort = 150*time.Minute, 0.2
	var h layout.History
	p.Customers, h = days(45, func(int) []layout.Customer { return day() })
	mean, least := laterOnTime(t, design(t, p, h, 0.95), day)
	if mean < 0.93 || least < 0.8 {
		t.Errorf("new days are on time on %.3f of days, and %.2f in the worst district; want 0.95 and 0.8", mean, least)
	}
}

func TestADesignsOwnDeadlineLeavesTimeAfterTheWindows(t *testing.T) {
	w := newWorld(europe, 5)
	day := func() []layout.Customer { return openingAt(5*time.Hour, 4, w.townDay(120)) }
	p := w.town(t)
	p.Deadline, p.DistrictCount, p.Effort = 0, 4, 0.2
	var h layout.History
	p.Customers, h = days(15, func(int) []layout.Customer { return day() })
	d := design(t, p, h, 0.9)
	if got := d.Problem.Deadline; got < 5*time.Hour+20*time.Minute || got > 7*time.Hour {
		t.Errorf("the deadline is %v, want time for a quarter of the stops after 5h", got)
	}
	if mean, _ := laterOnTime(t, d, day); mean < 0.8 {
		t.Errorf("new days are on time on %.2f of days, want about 0.9", mean)
	}
}

func TestOneDayIsTakenForARandomDraw(t *testing.T) {
	w := newWorld(europe, 2)
	p, h := w.townHistory(t, 1)
	h.Dates = nil
	d := design(t, p, h, 0.95)
	mean, _ := laterOnTime(t, d, func() []layout.Customer { return w.townDay(300) })
	if mean < 0.9 || len(d.Districts) > 16 || !hasNote(d.Notes, "too short") {
		t.Errorf("%d districts are on time on %.3f of new days; notes %q", len(d.Districts), mean, d.Notes)
	}
}

func TestFreakDaysAndATrendAreNamed(t *testing.T) {
	w := newWorld(europe, 3)
	p, _ := w.townHistory(t, 0)
	var h layout.History
	p.Customers, h = days(42, func(n int) []layout.Customer {
		switch {
		case n == 17:
			return w.townDay(900)
		case n%7 == 5: // a quiet Saturday is no freak
			return w.townDay(80)
		}
		return w.townDay(200 + 3*float64(n))
	})
	d := design(t, p, h, 0.9)
	if len(d.FreakDays) != 1 || !hasNote(d.Notes, "2026-03-19") || d.Weekdays[6].Weekday != time.Saturday {
		t.Errorf("freak days %v, weekdays %v, notes %q", d.FreakDays, d.Weekdays, d.Notes)
	}
	if d.Trend < 0.25 || d.Trend > 0.45 || !hasNote(d.Notes, "trend") {
		t.Errorf("the trend is %.2f, want about 0.33; notes %q", d.Trend, d.Notes)
	}
}

// sectorOf is the paper's disc between two bearings.
func (w world) sectorOf(from, to float64) geo.MultiPolygon {
	var ring geo.Ring
	for i := range 181 {
		sin, cos := math.Sincos(from + (to-from)*float64(i)/180)
		ring = append(ring, w.at(13_000*sin, 13_000*cos))
	}
	return geo.MultiPolygon{{append(ring, ring[0])}}
}

// radii returns the least and the greatest distance of an area from the centre, in kilometres.
func (w world) radii(area geo.MultiPolygon) (near, far float64) {
	near = math.Inf(1)
	for _, at := range slices.Concat(slices.Concat(area...)...) {
		xy := w.XY(at)
		near, far = min(near, math.Hypot(xy.X, xy.Y)/1000), max(far, math.Hypot(xy.X, xy.Y)/1000)
	}
	return near, far
}

func TestThePapersDiscGivesItsFigure8(t *testing.T) {
	w := newWorld(europe, 1)
	p := paperDisc(t, w, nil, 0)
	p.FixedCost, p.Polish = 10, false
	p.Effort = 0
	d := design(t, p, layout.History{Areas: []layout.ExpectedArea{{Area: p.Region.Polygons(), Stops: 2124}}}, 0.5)
	inner := map[int][]float64{}
	for _, s := range d.Districts {
		near, _ := w.radii(s.Area)
		inner[s.Ring] = append(inner[s.Ring], near)
	}
	for ring, radii := range inner {
		if slices.Max(radii)-slices.Min(radii) > 0.002 {
			t.Errorf("ring %d starts from %.3f to %.3f km, want one circle", ring, slices.Min(radii), slices.Max(radii))
		}
	}
	start, count := inner[len(inner)][0], float64(len(d.Districts))
	if math.Abs(start/6.15-1) > 0.05 || math.Abs(count/102.5-1) > 0.1 {
		t.Errorf("%v districts, with the outer ring from %.2f km; want 102.5 and 6.15", count, start)
	}
}

func TestADesignIsHalfAsWideAtFourTimesTheDensity(t *testing.T) {
	for _, stop := range []time.Duration{0, 2 * time.Minute} {
		w := newWorld(europe, 1)
		p := paperDisc(t, w, nil, stop)
		p.Deadline, p.FixedCost = 2*time.Hour, 50
		p.Region = nil
		halves := []layout.ExpectedArea{
			{Area: w.sectorOf(0, math.Pi), Stops: 1200},
			{Area: w.sectorOf(math.Pi, 2*math.Pi), Stops: 300},
		}
		var width, count [2]float64
		for _, s := range design(t, p, layout.History{Areas: halves}, 0.5).Districts {
			near, far := w.radii(s.Area)
			half := 0
			if w.XY(s.Area[0][0][len(s.Area[0][0])/2]).X < 0 {
				half = 1
			}
			width[half] += float64(s.Area.Area()) / (far - near)
			count[half]++
		}
		dense, sparse := width[0]/count[0], width[1]/count[1]
		if ratio := dense / sparse; ratio < 0.4 || ratio > 0.62 {
			t.Errorf("with stops of %v, districts are %.2f km wide in the dense half and %.2f in the other", stop, dense, sparse)
		}
	}
}

func TestRandomDesignsTileAndRepeat(t *testing.T) {
	for seed := range 8 * *seedFactor {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			p, w := randomProblem(t, seed)
			p.LoadingRate = 0
			if seed%2 == 1 {
				p = w.withLimits(t, p)
			}
			all := p.Customers
			var h layout.History
			p.Customers, h = days([]int{1, 4, 14}[seed%3], func(int) []layout.Customer {
				rest := slices.DeleteFunc(slices.Clone(all[1:]), func(layout.Customer) bool { return w.IntN(2) == 0 })
				return append(rest, all[0])
			})
			d := design(t, p, h, 0.9)
			if d.OnTime < 0.88 {
				t.Errorf("the forecast is %.3f, want 0.9; notes %q", d.OnTime, d.Notes)
			}
			p.Customers = slices.Clone(p.Customers)
			slices.Reverse(p.Customers)
			slices.Reverse(h.Dates)
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1 + 4*w.IntN(2)))
			if again := design(t, p, h, 0.9); !reflect.DeepEqual(again.Districts, d.Districts) {
				t.Error("the design differs on other cores, with the rows reversed")
			}
			p.Previous = &layout.Previous{Zones: standingZones(d), Memory: d.Memory}
			if c := design(t, p, h, 0.9).Changes; len(c.Land) > 0 {
				t.Errorf("the same history moves %d pieces of land", len(c.Land))
			}
		})
	}
}

func TestADesignIsRedrawnOnlyWhereItHasDrifted(t *testing.T) {
	for _, borders := range []layout.Borders{layout.Ring, layout.Fitted} {
		t.Run(string(borders), func(t *testing.T) {
			w := newWorld(europe, 4)
			p, h := w.townHistory(t, 30)
			p.Borders = borders
			before := design(t, p, h, 0.9)
			redraw := func(day func(int) []layout.Customer, locked ...string) *layout.Design {
				p.Customers, h = days(30, day)
				p.Previous = &layout.Previous{Zones: standingZones(before), Memory: before.Memory, Locked: locked}
				return design(t, p, h, 0.9)
			}
			if c := redraw(func(int) []layout.Customer { return w.townDay(300) }).Changes; c.Moved > 0 || len(c.Land) > 0 {
				t.Errorf("with the same demand, %d stops a day and %d pieces of land move", c.Moved, len(c.Land))
			}

			// A new estate is built in the south-west.
			grown := func(int) []layout.Customer {
				return append(w.townDay(300), customers(25, func(int) geo.LonLat {
					return w.at(-2500+300*w.NormFloat64(), -2500+300*w.NormFloat64())
				})...)
			}
			d := redraw(grown)
			mean, least := laterOnTime(t, d, func() []layout.Customer { return grown(0) })
			if c := d.Changes; len(c.Retired) > 0 || len(c.New) > 2 || c.Moved > c.Kept/4 || mean < 0.86 || least < 0.6 {
				t.Errorf("retired %v, new %v, %d moved and %d kept; on time %.3f, and at worst %.3f",
					c.Retired, c.New, c.Moved, c.Kept, mean, least)
			}

			estate := before.Districts[slices.IndexFunc(before.Districts, func(s layout.StandingDistrict) bool {
				return region(t, s.Area...).Contains(w.at(-2500, -2500))
			})]
			for _, s := range redraw(grown, estate.ID).Districts {
				if s.ID == estate.ID && (s.Vehicles < 2 || math.Abs(float64(s.Area.Area()/estate.Area.Area())-1) > 1e-4) {
					t.Errorf("locked, %s has %d vehicles and %v km², and had %v", s.ID, s.Vehicles, s.Area.Area(), estate.Area.Area())
				}
			}

			d = redraw(func(int) []layout.Customer { return w.townDay(180) })
			if len(d.Changes.Retired) < 2 || d.OnTime < 0.88 {
				t.Errorf("with 40%% fewer orders, %v are retired and the forecast is %.3f", d.Changes.Retired, d.OnTime)
			}
		})
	}
}

func TestADesignOnRoadsWithTwoDepotsAndACapacity(t *testing.T) {
	p, _ := river(t)
	p.Depots = append(p.Depots, layout.Depot{Name: "east", At: geo.LonLat{Lon: -26.989, Lat: 44}})
	p.Capacity = 30
	w, all := newWorld(europe, 1), p.Customers
	day := func() []layout.Customer {
		return slices.DeleteFunc(slices.Clone(all), func(layout.Customer) bool { return w.IntN(4) > 0 })
	}
	var h layout.History
	p.Customers, h = days(30, func(int) []layout.Customer { return day() })
	d := design(t, p, h, 0.9)
	if mean, _ := laterOnTime(t, d, day); d.OnTime < 0.9 || math.Abs(mean-d.OnTime) > 0.05 {
		t.Errorf("forecast %.3f; on new days %.3f", d.OnTime, mean)
	}
}

// The zones are the town's west and east halves, and the busy quarter is in the east.
func TestCheckHistoryCountsTheDaysThatRoutingWould(t *testing.T) {
	w := newWorld(europe, 5)
	p, _ := w.townHistory(t, 0)
	p.Deadline = 4 * time.Hour
	zones := []layout.Zone{
		{ID: "west", Area: geo.MultiPolygon{w.box(-5000, -5000, 0, 5000)}},
		{ID: "east", Area: geo.MultiPolygon{w.box(0, -5000, 5000, 5000)}},
	}
	var h layout.History
	want := 0
	p.Customers, h = days(30, func(int) []layout.Customer {
		p.Customers = w.townDay(82)
		plan, err := layout.RouteZones(t.Context(), p, zones)
		if err != nil {
			t.Fatal(err)
		}
		if !district(plan, "east").Overloaded {
			want++
		}
		return p.Customers
	})
	faults, records, err := layout.CheckHistory(t.Context(), p, h, zones, 0.95)
	if err != nil {
		t.Fatal(err)
	}
	if west, east := records[0], records[1]; west.DaysOnTime != 30 || max(east.DaysOnTime-want, want-east.DaysOnTime) > 1 {
		t.Errorf("on time on %d and %d days, want 30 and %d", west.DaysOnTime, east.DaysOnTime, want)
	}
	faults = slices.DeleteFunc(faults, func(f layout.Fault) bool { return f.Kind != layout.OverloadedDistrict })
	if len(faults) != 1 || faults[0].Districts[0] != "east" {
		t.Errorf("overloaded: %+v; want the east alone, which is on time on %d days", faults, want)
	}
}

func TestBadHistoriesAreNamed(t *testing.T) {
	area := geo.MultiPolygon{newWorld(europe, 1).box(0, 0, 100, 100)}
	for want, spoil := range map[string]func(p *layout.Problem, h *layout.History){
		"loading_rate": func(p *layout.Problem, _ *layout.History) { p.LoadingRate = 100 },
		"1 dates for":  func(_ *layout.Problem, h *layout.History) { h.Dates = h.Dates[:1] },
		"only one of the two": func(_ *layout.Problem, h *layout.History) {
			h.Areas = []layout.ExpectedArea{{Area: area, Stops: 5}}
		},
		"expect 0 stops": func(p *layout.Problem, h *layout.History) {
			p.Customers, *h = nil, layout.History{Areas: []layout.ExpectedArea{{Area: area, Stops: 0}}}
		},
		"district_count is 100000, but": func(p *layout.Problem, _ *layout.History) { p.DistrictCount = 100_000 },
	} {
		p, h := newWorld(europe, 1).townHistory(t, 9)
		spoil(&p, &h)
		_, err := layout.DesignDistricts(t.Context(), p, h, 0.95)
		if _, ok := errors.AsType[*layout.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an InputError with %q", err, want)
		}
	}
}
