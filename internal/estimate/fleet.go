package estimate

import (
	"math"
	"time"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// Stop is one customer whom a vehicle can serve.
type Stop struct {
	At geo.LonLat
	// Rho is the straight-line distance from the depot or, on roads, the one
	// that would take as long.
	Rho      geo.Metres
	Demand   float64
	StopTime time.Duration
	// Making is the time that its goods take on the depot's production line.
	Making time.Duration
	// Place is its number for a [Circuity].
	Place int32
}

// Circuity is how many times longer, in time and in length, a visit to some neighbouring places is than
// straight lines between their points would be.
type Circuity func(places []int32, points []geo.XY) (inTime, inLength float64)

// Tally adds up the fleets of one or more depots.
type Tally struct {
	// Vehicles is a whole number.
	Vehicles, Cost float64

	step  geo.Metres
	bands []band
}

// band sums up the customers within one step of distance.
type band struct {
	customers, onSingle, vehicles, cost float64
	land                                geo.Km2
}

// maxBands keeps a table of them to one screen.
const maxBands = 16

// NewTally returns an empty tally for stops up to some distance from their depots.
func NewTally(farthest geo.Metres) *Tally {
	step := geo.Metres(10)
	for i := 0; step*maxBands < farthest; i++ {
		// 10, 20, 50, 100 and so on.
		step *= [...]geo.Metres{2, 2.5, 2}[i%3]
	}
	return &Tally{step: step, bands: make([]band, max(1, int(math.Ceil(float64(farthest/step)))))}
}

// roundingError keeps a count that should be whole from being rounded the wrong way.
// It is above the error of a sum of a million terms, and far below one stop.
const roundingError = 1e-9

// Add counts in one depot's customers. A capacity of 0 is no limit. The stops'
// own times and demands replace the model's StopTime and MaxStops.
func (t *Tally) Add(m approx.Model, capacity float64, stops []Stop, grid *density.Grid, circuity Circuity) {
	if len(stops) == 0 {
		return
	}
	f := newFormulas(m, capacity)
	locations := locationsOf(stops, grid, circuity, f.Reach())
	sortForRings(locations)
	vehicles, nearest := 0.0, geo.Metres(math.Inf(1))
	for len(locations) > 0 {
		r := f.outerRing(locations)
		d := f.lessPackingLoss(locations[:r.locations], r).meanDistrict(r)
		vehicles += r.customers / d.Stops
		nearest = min(nearest, r.centre())
		t.Cost += r.customers * d.CostPerStop
		for i := range r.locations {
			t.count(&locations[i], d)
		}
		locations = locations[r.locations:]
	}
	// The last vehicle is paid for in full, and it is the one that stays nearest.
	whole := math.Ceil(vehicles * (1 - roundingError))
	t.Vehicles += whole
	t.Cost += (whole - vehicles) * f.trip(nearest)
}

func (t *Tally) count(s *location, d approx.District) {
	b := &t.bands[min(int(s.rho/t.step), len(t.bands)-1)]
	b.customers += s.customers
	b.vehicles += s.customers / d.Stops
	b.cost += s.customers * d.CostPerStop
	b.land += geo.Km2(s.customers / float64(s.density))
	if d.Strategy == approx.Single {
		b.onSingle += s.customers
	}
}

// Rings returns the fleet by even steps of distance, from the outside in, less
// those that hold nobody. Districts vary with the density, so each ring gives
// their mean, and the strategy of most of its customers.
func (t *Tally) Rings() (rings []approx.Ring) {
	for i := len(t.bands) - 1; i >= 0; i-- {
		b := t.bands[i]
		if b.customers == 0 {
			continue
		}
		r := approx.Ring{
			Outer: t.step * geo.Metres(i+1), Inner: t.step * geo.Metres(i), Strategy: approx.Dual,
			Stops: b.customers / b.vehicles, Area: b.land / geo.Km2(b.vehicles), Districts: b.vehicles, Cost: b.cost,
		}
		if b.onSingle > b.customers/2 {
			r.Strategy = approx.Single
		}
		rings = append(rings, r)
	}
	return rings
}
