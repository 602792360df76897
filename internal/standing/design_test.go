package standing_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/preparetest"
	"github.com/geodistrict/geodistrict/internal/solve"
	"github.com/geodistrict/geodistrict/internal/standing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// design promises a share of days on time, from so many days of orders.
func design(
	t *testing.T, in prepare.Input, onTime float64, days int, ordersOn func(int) []demand.Order,
) standing.Outcome {
	t.Helper()
	var dates []time.Time
	for day := range days {
		orders := ordersOn(day)
		in.Orders = append(in.Orders, orders...)
		dates = append(dates, slices.Repeat([]time.Time{date(day)}, len(orders))...)
	}
	pooled, err := standing.PoolOrders(t.Context(), in, dates, onTime)
	if err != nil {
		t.Fatal(err)
	}
	options := solve.Options{Balance: 0.05, Compactness: 1, Progress: preparetest.Quiet}
	outcome, err := standing.Design(t.Context(), pooled, onTime, options)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func oneDistrict(t *testing.T, capacity float64) prepare.Input {
	in := preparetest.Input(t)
	in.Vehicle.Capacity, in.Limits.Districts = capacity, 1
	return in
}

// atOneSpot is so many orders 3 km from the depot. A vehicle gets there in 5 minutes, and costs 106.
func atOneSpot(count int, each float64) []demand.Order {
	order := preparetest.Order("flat", 3000, 0)
	order.Demand = each
	return slices.Repeat([]demand.Order{order}, count)
}

func TestAMeanDayPaysForExtraVehicles(t *testing.T) {
	// The days take one, two and three vehicles in turn.
	stops := [3]int{8, 12, 22}
	o := design(t, oneDistrict(t, 10), 0.95, 21, func(day int) []demand.Order { return atOneSpot(stops[day%3], 1) })
	if distance, cost := o.MeanDay(); math.Abs(distance.Km()-12) > 0.001 || math.Abs(cost-212) > 0.001 {
		t.Errorf("a mean day is %.3f km for %.3f, want 12 km for 212", distance.Km(), cost)
	}
	if r := o.Records[0]; r.Days != 21 || r.DaysOnTime != 7 || math.Abs(r.MeanStops-14) > 1e-9 {
		t.Errorf("the record is %+v, want 7 of 21 days on time, with 14 stops", r)
	}
}

func TestTheForecastComesFromHeldOutDays(t *testing.T) {
	// The fitted days fill 76% to 84% of the vehicle in both histories.
	stops := func(day int) int { return 19 + day%3 }
	days := calendar(90, stops).Days
	forecast := func(heldOutDemand float64) (onTime float64, isWarned bool) {
		o := design(t, oneDistrict(t, 25), 0.95, len(days), func(day int) []demand.Order {
			if days[day].Role == standing.HeldOut {
				return atOneSpot(stops(day), heldOutDemand)
			}
			return atOneSpot(stops(day), 1)
		})
		isMiss := func(w warning.Warning) bool { return w.Code == "promise_missed" }
		return o.OnTime, slices.ContainsFunc(o.Drawing.Warnings, isMiss)
	}
	if onTime, isWarned := forecast(1); onTime < 0.99 || isWarned {
		t.Errorf("every held-out day fits, but the forecast is %.3f (warned: %v)", onTime, isWarned)
	}
	if onTime, isWarned := forecast(2); onTime > 0.5 || !isWarned {
		t.Errorf("no held-out day fits, but the forecast is %.3f (warned: %v)", onTime, isWarned)
	}
}

func TestAFleetHasAReserveAgainstDrift(t *testing.T) {
	// Every day is the same, and just fills 100 vehicles. Drift adds 2% for each standard deviation, of which
	// 99% takes 2.33 and 99.99% takes 3.72. A lower promise would hide that among the seats that cuts leave empty.
	in, orders := preparetest.Input(t), preparetest.Scatter(1, 5000)
	in.Vehicle.Capacity, in.Vehicle.Deadline = 50, 10*time.Hour
	o := design(t, in, 0.9999, 9, func(int) []demand.Order { return orders })
	if o.TotalVehicles() < 107 {
		t.Errorf("%d vehicles, want at least 107", o.TotalVehicles())
	}
	vehicles := map[float64]int{}
	for _, p := range o.Promises {
		vehicles[p.OnTime] = p.Vehicles
	}
	if more := vehicles[0.99] - vehicles[0.5]; more < 3 || more > 6 {
		t.Errorf("promises take %v vehicles, want 3 to 6 more for 99%% than for 50%%", vehicles)
	}
}

func TestAMissingDeadlineIsTheFirstMinuteThatKeepsThePromise(t *testing.T) {
	// Every day ends at 5 + 9 × 1.5 = 18.5 minutes.
	in, orders := oneDistrict(t, 0), atOneSpot(9, 1)
	in.Vehicle.Deadline = prepare.NoDeadline
	for i := range orders {
		orders[i].StopTime, orders[i].ExtraStopTime = 90, 90
	}
	if o := design(t, in, 0.95, 30, func(int) []demand.Order { return orders }); o.Deadline != 19*time.Minute {
		t.Errorf("the deadline is %v, want 19 minutes", o.Deadline)
	}
}
