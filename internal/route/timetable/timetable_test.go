package timetable_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/preparetest"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/route/timetable"
)

var order = preparetest.Order

// drive times a district for each list of orders, whose one duty visits their spots in that order.
func drive(t *testing.T, in prepare.Input, visits ...[]int32) [][]*timetable.Duty {
	t.Helper()
	p := preparetest.Day(t, in)
	m, err := territory.NewMap(p.Territories())
	if err != nil {
		t.Fatal(err)
	}
	division := &territory.Division{Territory: m.Territories[0]}
	var districts []territory.District
	for _, orders := range visits {
		var stops []int32
		for _, o := range orders {
			isThere := func(l demand.Location) bool { return l.At == in.Orders[o].At }
			stops = append(stops, int32(slices.IndexFunc(division.Locations, isThere)))
		}
		duties := []route.Duty{{Stops: stops}}
		districts = append(districts, territory.District{Division: division, Stops: stops, Duties: duties})
	}
	return timetable.Make(p.Work, districts)
}

// checkClock wants the seconds of the departure, each arrival, the finish and the return.
func checkClock(t *testing.T, duty *timetable.Duty, want ...float64) {
	t.Helper()
	trip := duty.Trips[0]
	got := []float64{trip.Depart.Seconds()}
	for _, a := range trip.Arrivals {
		got = append(got, a.At.Seconds())
	}
	got = append(got, trip.Finish.Seconds(), trip.Return.Seconds())
	if !slices.EqualFunc(got, want, isNear) {
		t.Errorf("the clock reads %.2f, want %v", got, want)
	}
}

func isNear(a, b float64) bool { return math.Abs(a-b) < 0.01 }

func within(o demand.Order, opens, closes float64) demand.Order {
	o.Particulars = &demand.Particulars{Window: &demand.Window{Opens: opens, Closes: closes}}
	return o
}

func TestATripAddsUpItsLegsAndStops(t *testing.T) {
	//           c
	//      5 ╱  │ 4 km
	//  depot ─ a,b
	//        3
	b := order("b", 3000, 0)
	b.ExtraStopTime, b.Demand = 10, 2.5
	in := preparetest.Input(t, order("a", 3000, 0), b, order("c", 3000, 4000))
	in.Pace.Detour = 1.5
	duty := drive(t, in, []int32{0, 2})[0][0]

	checkClock(t, duty, 0, 450, 510, 1120, 1180, 1930)
	trip := duty.Trips[0]
	if !isNear(trip.Distance.Km(), 18) || !isNear(trip.Cost, 118) || trip.Demand != 4.5 || duty.Deliveries() != 3 {
		t.Errorf("%.3f km for %.2f, with %v in %d deliveries; want 18 km for 118, with 4.5 in 3",
			trip.Distance.Km(), trip.Cost, trip.Demand, duty.Deliveries())
	}
	depot := in.Depots[0].At
	if want := (geo.Line{depot, b.At, in.Orders[2].At, depot}); !slices.Equal(trip.Path, want) {
		t.Errorf("the path is %v, want %v", trip.Path, want)
	}
}

func TestATypeDrivesAtItsOwnSpeedAndCost(t *testing.T) {
	in := preparetest.Input(t, order("a", 3000, 0))
	in.Vehicle.Types = []route.TypeSpec{{Speed: 5, FixedCost: 20, CostPerKm: 0.5}}
	duty := drive(t, in, []int32{0})[0][0]
	checkClock(t, duty, 0, 600, 660, 1260)
	if trip := duty.Trips[0]; !isNear(trip.Distance.Km(), 6) || !isNear(trip.Cost, 23) {
		t.Errorf("%.3f km for %.2f, want 6 km for 23", trip.Distance.Km(), trip.Cost)
	}
}

func TestAVehicleWaitsOnlyWhereLeavingLaterWouldMissAWindow(t *testing.T) {
	in := preparetest.Input(t, within(order("a", 1000, 0), 0, 500), within(order("b", 2000, 0), 1000, 2000))
	in.Vehicle.HasWindows = true
	duty := drive(t, in, []int32{0, 1})[0][0]
	checkClock(t, duty, 400, 500, 660, 1060, 1260)
	if a := duty.Trips[0].Arrivals; !isNear(a[0].Wait.Seconds(), 0) || !isNear(a[1].Wait.Seconds(), 340) {
		t.Errorf("it waits %v and %v, want nothing and 340 s", a[0].Wait, a[1].Wait)
	}
}

func TestTheLongestDeliveryIsLoadedFirst(t *testing.T) {
	in := preparetest.Input(t, order("near", 1000, 0), order("far", 0, 4000))
	in.Orders[1].Demand = 3
	in.LoadingRate = 36 // one every 100 s
	duties := drive(t, in, []int32{0}, []int32{1})
	checkClock(t, duties[1][0], 300, 700, 760, 1160)
	checkClock(t, duties[0][0], 400, 500, 560, 660)
}

func TestADutyThatTheLineMakesLateIsHalved(t *testing.T) {
	// One vehicle would leave at 200 s and finish at 1020 s.
	in := preparetest.Input(t, order("near", -1500, 0), order("far", 4000, 0))
	in.LoadingRate, in.Vehicle.Deadline = 36, 1000*time.Second
	duties := drive(t, in, []int32{0, 1})[0]
	if len(duties) != 2 {
		t.Fatalf("%d vehicles, want 2", len(duties))
	}
	checkClock(t, duties[0], 200, 350, 410, 560)
	checkClock(t, duties[1], 100, 500, 560, 960)
}

func TestShuttlesFollowTheDistrictsOwnDuty(t *testing.T) {
	in := preparetest.Input(t, slices.Repeat([]demand.Order{order("flat", 1000, 0)}, 5)...)
	in.Vehicle.Capacity = 3
	duties := drive(t, in, []int32{0})[0]
	if len(duties) != 2 || duties[0].IsShuttle || !duties[1].IsShuttle {
		t.Fatalf("duties: %+v, want its own and then a shuttle", duties)
	}
	checkClock(t, duties[0], 0, 100, 160, 220, 320)
	checkClock(t, duties[1], 0, 100, 160, 220, 280, 380)
}
