package learn_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/learn"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

var (
	depot = geo.LonLat{Lon: 4.7, Lat: 50.9}
	plane = geo.NewPlane(depot)
	eight = 8 * time.Hour
)

func at(x, y float64) geo.LonLat { return plane.LonLat(geo.XY{X: x, Y: y}) }

// town has 400 addresses on a square of 6 km. Vans get a kilometre across it in 3 minutes.
type town struct {
	*rand.Rand
	stops []timing.Stop
	// pace multiplies all times, and luck is the deviation of the logarithm of a stop's.
	pace, luck float64
}

const minutesPerKm, stopsPerRoute, routesPerDay = 3, 15, 8

func newTown() *town {
	w := &town{Rand: rand.New(rand.NewPCG(1, 1)), pace: 1, luck: 0.3}
	for i := range 400 {
		w.stops = append(w.stops, timing.Stop{
			ID: fmt.Sprint("A", i), Kind: []string{"house", "shop"}[i%2], Demand: float64(1 + i%5),
			At: at(6000*w.Float64()-3000, 6000*w.Float64()-3000),
		})
	}
	return w
}

// stopMinutes is twice as long at a shop, and half as long again in the east. A0 takes an hour.
func stopMinutes(s timing.Stop) float64 {
	minutes := 2 + 0.5*s.Demand
	if s.Kind == "shop" {
		minutes *= 2
	}
	if s.At.Lon > depot.Lon {
		minutes *= 1.5
	}
	if s.ID == "A0" {
		return 60
	}
	return minutes
}

func (w *town) noise(deviation float64) float64 {
	return math.Exp(deviation*w.NormFloat64() - deviation*deviation/2)
}

// drive returns the records of some days, route by route.
func (w *town) drive(from, days int) (records []learn.Record) {
	for day := from; day < from+days; day++ {
		order := w.Perm(len(w.stops))
		for driver := range routesPerDay {
			clock := time.Date(2026, 1, 1+day, 8, 0, 0, 0, time.UTC)
			here, pace := depot, w.pace*w.noise(0.1)
			for _, i := range order[driver*stopsPerRoute:][:stopsPerRoute] {
				s := w.stops[i]
				minutes := minutesPerKm*geo.Distance(here, s.At).Km()*w.noise(0.1) + stopMinutes(s)*w.noise(w.luck)
				clock = clock.Add(time.Duration(pace * minutes * float64(time.Minute)))
				here = s.At
				records = append(records, learn.Record{Stop: s, HasPosition: true, Route: fmt.Sprint("van", driver), Time: clock})
			}
		}
	}
	return records
}

func input(records []learn.Record) learn.Input {
	return learn.Input{
		Records: slices.Clone(records), IsByDriver: true, Speed: 30 * geo.KmPerHour, Detour: 1, Punctuality: 0.9,
	}
}

func fit(t *testing.T, in learn.Input) *learn.Result {
	t.Helper()
	r, err := learn.Fit(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func compare(t *testing.T, records []learn.Record, with *timing.Timing) *learn.Result {
	t.Helper()
	r, err := learn.Compare(t.Context(), input(records), with)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= share) {
		t.Errorf("%s is %.4g, want %.4g to within %g%%", what, got, want, 100*share)
	}
}

func wantCodes(t *testing.T, r *learn.Result, want ...warning.Code) {
	t.Helper()
	if !slices.EqualFunc(r.Warnings, want, func(w warning.Warning, code warning.Code) bool { return w.Code == code }) {
		t.Errorf("the warnings are %v, want %v", r.Warnings, want)
	}
}

func TestTheTownsLawsAreFound(t *testing.T) {
	w := newTown()
	r := fit(t, input(w.drive(0, 40)))
	wantCodes(t, r)
	near(t, "the speed", r.Timing.SpeedKmh, 60/minutesPerKm, 0.03)
	near(t, "the spread of whole routes", r.Timing.Spread.WholeRoute, 0.1, 0.2)
	near(t, "the slow address", r.Timing.StopMinutes(w.stops[0]), 60, 0.25)
	// Strangers show what was learned of kinds, demand and neighbourhoods alone.
	for _, kind := range []string{"house", "shop"} {
		for _, x := range []float64{-2000, 2000} {
			for _, demand := range []float64{1, 5} {
				s := timing.Stop{Kind: kind, At: at(x, 700), Demand: demand}
				near(t, fmt.Sprint(s), r.Timing.StopMinutes(s), stopMinutes(s), 0.25)
			}
		}
	}
}

func TestThePromisedShareOfLaterRoutesIsOnTime(t *testing.T) {
	w := newTown()
	learned := fit(t, input(w.drive(0, 40))).Timing
	later := compare(t, w.drive(40, 200), learned)
	if share := later.OnTime(); share < 0.89 || share > 0.96 {
		t.Errorf("%v of later routes are on time, and 0.9 was promised", share)
	}
	wantCodes(t, later)

	w.pace = 1.1
	slower := compare(t, w.drive(240, 10), learned)
	near(t, "the pace", 1+slower.Drift.Share, 1.1, 0.03)
	wantCodes(t, slower, "timing_drifted")
}

// Where each address is seen twice, the fit learns some of its noise, and only routes that it has not seen tell.
func TestTheErrorIsThatOfUnseenRoutes(t *testing.T) {
	records := newTown().drive(0, 10)
	r := fit(t, input(records))
	if seen := compare(t, records, r.Timing).Error; r.Error < 1.03*seen {
		t.Errorf("the error is given as %v, and is %v on the routes that were fitted", r.Error, seen)
	}
}

func TestATimingHasThePaceOfTheLastWeeks(t *testing.T) {
	w := newTown()
	records := w.drive(0, 60)
	w.pace = 1.25
	r := fit(t, input(append(records, w.drive(60, 45)...)))
	wantCodes(t, r, "pace_changed")
	near(t, "the speed", r.Timing.SpeedKmh, 60/minutesPerKm/1.25, 0.04)
}

func TestEachKindOfDirtIsSetAsideAndCounted(t *testing.T) {
	records := newTown().drive(0, 40)
	clean := fit(t, input(records))
	route := func(n int) []learn.Record { return records[n*stopsPerRoute:][:stopsPerRoute] }
	night := func(n int) time.Time { return route(n)[0].Time.Truncate(24 * time.Hour).Add(22 * time.Hour) }

	route(0)[14].Route = ""
	route(1)[14].Time = time.Time{}
	route(2)[5].HasPosition = false
	route(3)[14].Time = night(3)
	for i := 11; i < 15; i++ {
		route(4)[i].Time = night(4).Add(time.Duration(i) * time.Second)
	}
	for i := 7; i < 15; i++ {
		route(5)[i].Time = route(5)[i].Time.Add(90 * time.Minute)
	}
	route(6)[14].At = at(0, 90_000)
	route(7)[14].Route = "a stranger"
	again := route(8)[3]
	again.Time = again.Time.Add(5 * time.Second)

	dirty := fit(t, input(append(records, again)))
	for reason, want := range map[learn.Reason]int{
		learn.NoRoute: 1, learn.NoTime: 1, learn.NoPosition: 1, learn.Batch: 5, learn.Pause: 1,
		learn.OutOfOrder: 1, learn.Alone: 1, learn.Repeated: 1,
	} {
		if got := dirty.SetAside[reason] - clean.SetAside[reason]; got != want {
			t.Errorf("%d are set aside as %s, want %d", got, reason, want)
		}
	}
	if dirty.SetAside[learn.MissedScan] == 0 {
		t.Error("no leg is taken to hide a delivery")
	}
	near(t, "the speed", dirty.Timing.SpeedKmh, clean.Timing.SpeedKmh, 0.005)
	near(t, "the stop time", dirty.Timing.MeanStopMinutes(), clean.Timing.MeanStopMinutes(), 0.01)
}

func TestStopsThatVaryMuchAreNotTakenForPausesOrLateStarts(t *testing.T) {
	w := newTown()
	w.luck = 0.9
	for i := range w.stops {
		w.stops[i].At = at(2000+600*w.Float64(), 600*w.Float64())
		if i%10 == 9 {
			w.stops[i].Demand = 20
		}
	}
	in := input(w.drive(0, 40))
	in.Depots, in.StartTime = []geo.LonLat{depot}, &eight
	r := fit(t, in)
	wantCodes(t, r)
	var actual, expected float64
	for _, d := range r.Routes {
		actual += d.Actual
		expected += d.Expected
	}
	near(t, "the expected time", expected, actual, 0.07)
}

func TestNamesThatMayBeOneAreToldOf(t *testing.T) {
	records := newTown().drive(0, 12)
	records[3].Route = "Van0."
	wantCodes(t, fit(t, input(records)), "names_alike")
}

func TestTheOrderOfRecordsIsOfNoAccount(t *testing.T) {
	w := newTown()
	records := w.drive(0, 12)
	for i := range records {
		records[i].Time = records[i].Time.Truncate(10 * time.Minute) // so that some tie
	}
	file := func() string {
		var b bytes.Buffer
		r := fit(t, input(records))
		if err := timing.Write(&b, r.Timing); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(b.String(), "van") {
			t.Error("the timing names a driver")
		}
		return b.String() + fmt.Sprint(r.Routes, r.Cells)
	}
	first := file()
	w.Shuffle(len(records), func(i, j int) { records[i], records[j] = records[j], records[i] })
	if file() != first {
		t.Error("shuffled records give another result")
	}
}

func TestARouteMayPassMidnightAndADriverMayNot(t *testing.T) {
	records := newTown().drive(0, 3)
	for i := range records {
		records[i].Time = records[i].Time.Add(14 * time.Hour)
	}
	in := input(records)
	in.IsByDriver = false
	if routes := fit(t, in).Routes; len(routes) != 3*routesPerDay || routes[0].Stops != stopsPerRoute {
		t.Errorf("there are %d routes, and the first is %+v", len(routes), routes[0])
	}
	if first := fit(t, input(records)).Routes[0]; first.Stops == stopsPerRoute {
		t.Errorf("a driver's first route is %+v, which is of two dates", first)
	}
}

func TestDrivesFromTheDepotCountOnlyIfRoutesLeftAtTheStartTime(t *testing.T) {
	records := newTown().drive(0, 15)
	for i := range stopsPerRoute { // one van leaves at noon
		records[i].Time = records[i].Time.Add(4 * time.Hour)
	}
	for start, isUsed := range map[time.Duration]bool{eight: true, eight - time.Hour: false, eight + time.Hour: false} {
		in := input(records)
		in.Depots, in.StartTime = []geo.LonLat{at(50_000, 0), depot}, &start
		if r := fit(t, in); r.UsesStarts != isUsed || isUsed != (len(r.Warnings) == 0) {
			t.Errorf("from %v, the first legs are used: %t, with %v", start, r.UsesStarts, r.Warnings)
		}
	}
}

func TestRoadsGetAFactor(t *testing.T) {
	in := input(newTown().drive(0, 20))
	in.RoadTimes = func(_ context.Context, drives [][2]geo.LonLat) (times []time.Duration, _ error) {
		for _, d := range drives {
			times = append(times, time.Duration(2*geo.Distance(d[0], d[1]).Km()*float64(time.Minute)))
		}
		times[1] = -1
		return times, nil
	}
	r := fit(t, in)
	near(t, "the factor", r.Timing.RoadFactor, minutesPerKm/2.0, 0.03)
	if r.Timing.SpeedKmh != 0 || r.SetAside[learn.NoRoad] != 1 {
		t.Errorf("the speed is %v, and set aside are %v", r.Timing.SpeedKmh, r.SetAside)
	}
}

func TestRecordsThatShowLittleSaySo(t *testing.T) {
	records := newTown().drive(0, 12)
	oneRoute, oneTime := slices.Clone(records[:60]), slices.Clone(records[:60])
	for i := range 60 {
		oneRoute[i].Route, oneRoute[i].Time = "van", records[0].Time.Add(time.Duration(i)*10*time.Minute)
		oneTime[i].At, oneTime[i].Time = at(float64(i), 0), records[0].Time
	}
	for want, few := range map[string][]learn.Record{
		"14 sound legs": records[:stopsPerRoute], "how routes vary": oneRoute, "hardly advance": oneTime,
	} {
		if _, err := learn.Fit(t.Context(), input(few)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	wantCodes(t, fit(t, input(records[:4*stopsPerRoute])), "few_records")

	for i := range records {
		records[i].Time = records[i].Time.Truncate(24 * time.Hour).Add(time.Duration(i%stopsPerRoute) * 12 * time.Minute)
	}
	r := fit(t, input(records))
	wantCodes(t, r, "driving_not_learned")
	near(t, "the speed", r.Timing.SpeedKmh, 30, 0)
}
