package layout_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

// Each weekday has its own fifth of the town, so most districts lie idle on any day.
func TestEveryPromisePaysForTheDaysWork(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	problem := layout.NewProblem(nil, geo.LonLat{Lon: 4.7, Lat: 50.88}, 3*time.Hour)
	problem.StopTime, problem.Effort = 10*time.Minute, 0
	var history layout.History
	for i := range 20 * 24 { // four hours of stops a day, which takes two vehicles
		day := i / 24
		east, north := math.Sincos((float64(day%5) + rng.Float64()) * 2 * math.Pi / 5)
		reach := 0.01 + 0.03*rng.Float64()
		at := geo.LonLat{Lon: 4.7 + reach*east, Lat: 50.88 + reach*north}
		problem.Customers = append(problem.Customers, layout.Customer{ID: strconv.Itoa(i), At: at, Demand: 1})
		history.Dates = append(history.Dates, time.Date(2026, 3, 2+day/5*7+day%5, 0, 0, 0, 0, time.UTC))
	}
	design, err := layout.DesignDistricts(t.Context(), problem, history, 0.95)
	if err != nil || len(design.Promises) == 0 {
		t.Fatalf("got no promises: %v", err)
	}
	for _, promise := range design.Promises {
		if promise.Cost < 2*problem.FixedCost {
			t.Errorf("%+v costs less than two vehicles", promise)
		}
	}
}
