// Package preparetest invents small problems for the tests of the stages. Places are in metres east and north
// of the depot, and the settings are round, so that a test can work out the right answer.
package preparetest

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Edge is how far the region of [Input] reaches from the depot, in metres, on each side.
const Edge = 5000

var plane = geo.NewPlane(geo.LonLat{Lon: 4.7, Lat: 50.9})

// At is the position x metres east and y metres north of the depot.
func At(x, y float64) geo.LonLat { return plane.LonLat(geo.XY{X: x, Y: y}) }

// Box is the land between four lines. It has a corner at each whole kilometre from its own south-west one, so that
// boxes on that grid share their borders vertex for vertex.
func Box(west, south, east, north float64) geo.MultiPolygon {
	var bottom, right, top, left geo.Ring
	for x := west; x < east; x += 1000 {
		bottom = append(bottom, At(x, south))
		top = append(top, At(x, north))
	}
	for y := south; y < north; y += 1000 {
		right = append(right, At(east, y))
		left = append(left, At(west, y))
	}
	top = append(top[1:], At(east, north))
	left = append(left, At(west, north))
	slices.Reverse(top)
	slices.Reverse(left)
	return geo.MultiPolygon{{slices.Concat(bottom, right, top, left)}}
}

// Order has a demand of 1, and takes a minute.
func Order(id string, x, y float64) demand.Order {
	return demand.Order{ID: id, At: At(x, y), Demand: 1, StopTime: 60, ExtraStopTime: 60, Particulars: demand.Ordinary}
}

// Scatter spreads orders evenly over the region of [Input]. Their ids count from "1".
func Scatter(seed uint64, count int) []demand.Order {
	rng := rand.New(rand.NewPCG(seed, 1))
	orders := make([]demand.Order, count)
	for i := range orders {
		orders[i] = Order(strconv.Itoa(i+1), Edge*(2*rng.Float64()-1), Edge*(2*rng.Float64()-1))
	}
	return orders
}

// Input is a problem on a square, with one depot in its middle and a deadline of an hour. Vehicles drive straight
// at 10 m/s, carry any load, and cost 100 each and 1 a kilometre.
func Input(t testing.TB, orders ...demand.Order) prepare.Input {
	t.Helper()
	region, err := geo.NewRegion(Box(-Edge, -Edge, Edge, Edge))
	if err != nil {
		t.Fatal(err)
	}
	return prepare.Input{
		Orders:   orders,
		Ground:   territory.Ground{Region: region, Tolerance: 250},
		Depots:   []travel.Depot{{Name: "depot", At: At(0, 0)}},
		Pace:     travel.Pace{Speed: 10, Detour: 1},
		Vehicle:  route.Spec{Deadline: time.Hour, TypeSpec: route.TypeSpec{FixedCost: 100, CostPerKm: 1}},
		StopTime: time.Minute,
		Limits:   demand.Limits{ByDepot: []int{0}},
		Borders:  prepare.Ring,
		Progress: Quiet,
	}
}

// AddDepot gives a problem a further depot, with no limit on its vehicles.
func AddDepot(in *prepare.Input, name string, x, y float64) {
	in.Depots = append(in.Depots, travel.Depot{Name: name, At: At(x, y)})
	in.Limits.ByDepot = append(in.Limits.ByDepot, 0)
}

// Quiet ignores progress.
func Quiet(string, float64) {}

// Placed is the result of [prepare.Place], or of [prepare.PlaceIn] if there are zones. It fails the test on an error.
func Placed(t testing.TB, in prepare.Input, zones ...previous.Zone) (placed prepare.Placed) {
	t.Helper()
	var err error
	if len(zones) > 0 {
		placed, err = prepare.PlaceIn(t.Context(), in, zones)
	} else {
		placed, err = prepare.Place(t.Context(), in)
	}
	if err != nil {
		t.Fatal(err)
	}
	return placed
}

// Day is [Placed] and then [prepare.Day].
func Day(t testing.TB, in prepare.Input, zones ...previous.Zone) prepare.Problem {
	t.Helper()
	p, err := prepare.Day(t.Context(), Placed(t, in, zones...))
	if err != nil {
		t.Fatal(err)
	}
	return p
}
