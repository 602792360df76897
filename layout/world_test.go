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

// quick is an effort at which every kind of move is made, and a test is still short.
const quick = 0.02

// world invents places in metres east and north of a centre.
type world struct {
	geo.Plane
	*rand.Rand
}

var (
	europe       = geo.LonLat{Lon: 4.7, Lat: 50.9}
	south        = geo.LonLat{Lon: -58.4, Lat: -34.6}
	arctic       = geo.LonLat{Lon: 15.6, Lat: 78.2}
	antimeridian = geo.LonLat{Lon: 179.995, Lat: -16.8}
)

func newWorld(centre geo.LonLat, seed uint64) world {
	return world{geo.NewPlane(centre), rand.New(rand.NewPCG(seed, 7))}
}

func (w world) at(x, y float64) geo.LonLat { return w.LonLat(geo.XY{X: x, Y: y}) }

// blob is a ring whose radius strays by up to the share rough.
func (w world) blob(x, y, radius, rough float64) (ring geo.Ring) {
	const corners = 48
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		r := radius * (1 - rough*w.Float64())
		ring = append(ring, w.at(x+r*cos, y+r*sin))
	}
	return append(ring, ring[0])
}

func (w world) box(west, south, east, north float64) geo.Polygon {
	return geo.Polygon{{w.at(west, south), w.at(east, south), w.at(east, north), w.at(west, north), w.at(west, south)}}
}

func region(t testing.TB, polygons ...geo.Polygon) *geo.Region {
	t.Helper()
	r, err := geo.NewRegion(polygons)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// coast is a rough mainland of 6 km with a lake, and two islands.
func (w world) coast(t testing.TB) *geo.Region {
	return region(t, geo.Polygon{w.blob(0, 0, 6000, 0.4), w.blob(1500, 0, 900, 0.3)},
		geo.Polygon{w.blob(-7500, 0, 1200, 0.3)}, geo.Polygon{w.blob(0, 7000, 500, 0.3)})
}

func customers(n int, place func(i int) geo.LonLat) []layout.Customer {
	list := make([]layout.Customer, n)
	for i := range list {
		list[i] = layout.Customer{ID: strconv.Itoa(i + 1), At: place(i), Demand: 1}
	}
	return list
}

func (w world) inDisc(radius float64) geo.LonLat {
	sin, cos := math.Sincos(2 * math.Pi * w.Float64())
	radius *= math.Sqrt(w.Float64())
	return w.at(radius*cos, radius*sin)
}

// town is 600 customers on a plain disc, for about 25 vehicles.
func (w world) town(t testing.TB) layout.Problem {
	p := layout.NewProblem(
		customers(600, func(int) geo.LonLat { return w.inDisc(4900) }),
		w.at(300, -200),
		100*time.Minute,
	)
	p.Region, p.Effort = region(t, geo.Polygon{w.blob(0, 0, 5000, 0)}), quick
	return p
}

// randomProblem draws a region, customers in and around it, and every setting.
func randomProblem(t testing.TB, seed uint64) (layout.Problem, world) {
	w := newWorld([]geo.LonLat{europe, south, arctic, antimeridian}[seed%4], seed)
	sometimes := func() bool { return w.IntN(3) == 0 }
	var last geo.LonLat
	list := customers(1+w.IntN(400), func(i int) geo.LonLat {
		switch draw := w.IntN(10); {
		case draw < 4 || i == 0:
			last = w.inDisc(8500)
		case draw < 8:
			last = w.at(-2000+400*w.NormFloat64(), 1000+400*w.NormFloat64())
		}
		return last
	})
	list[0].At = w.at(-1000, 500)
	p := layout.NewProblem(list, w.inDisc(5000), time.Duration(40+w.IntN(100))*time.Minute)
	p.Effort = quick
	p.Polish = w.IntN(5) > 0
	p.StopTime = time.Duration(w.IntN(300)) * time.Second
	p.FixedCost, p.CostPerKm = float64(w.IntN(4)*50), float64(w.IntN(4))/2
	if w.IntN(5) > 0 {
		p.Region = w.coast(t)
	}
	if w.IntN(2) == 0 {
		p.Borders = layout.Fitted
	}
	if sometimes() {
		p.Speed = 13 * geo.KmPerHour
		p.Deadline += 15 * time.Minute
	}
	if sometimes() {
		p.Depots = append(
			p.Depots,
			layout.Depot{Name: "second", At: w.inDisc(8000)},
			layout.Depot{Name: "third", At: w.inDisc(8000)},
		)
	}
	if sometimes() {
		p.ExtraStopTime = new(20 * time.Second)
	}
	if sometimes() {
		p.Capacity = 30
	}
	demand, ownTimes := 0.0, sometimes()
	for i := range list[1:] {
		c := &list[i+1]
		c.NoCoordinates = w.IntN(100) == 0
		if p.Capacity > 0 {
			c.Demand = math.Round(w.ExpFloat64()*50) / 10
		}
		demand += c.Demand
		if ownTimes && sometimes() {
			c.StopTime = new(time.Duration(w.IntN(600)) * time.Second)
		}
	}
	if sometimes() {
		p.LoadingRate = max((demand+1)/p.Deadline.Hours()*3, 1.05*leastLoadingRate(t, p))
	}
	return p, w
}

// leastLoadingRate is the slowest line that keeps up if each customer has a vehicle. Whatever
// must leave by some time must be made by then.
func leastLoadingRate(t testing.TB, p layout.Problem) (rate float64) {
	p.LoadingRate = 0
	outlook, err := layout.Forecast(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	type load struct {
		depot                   int
		demand, latestDeparture float64
	}
	loads := make([]load, len(p.Customers))
	for i, c := range p.Customers {
		for k, d := range p.Depots {
			seconds, _ := straightLeg(p)(d.At, c.At)
			latest := p.Deadline.Seconds() - seconds - stopSeconds(p, c, true)
			if c.WindowEnd != nil {
				latest = min(latest, c.WindowEnd.Seconds()-seconds)
			}
			if latest > loads[i].latestDeparture {
				loads[i] = load{k, c.Demand, latest}
			}
		}
	}
	for _, u := range outlook.Unserved {
		loads[u.Customer] = load{latestDeparture: math.Inf(1)}
	}
	for _, l := range loads {
		due := 0.0
		for _, other := range loads {
			if other.depot == l.depot && other.latestDeparture <= l.latestDeparture {
				due += other.demand
			}
		}
		rate = max(rate, due/l.latestDeparture*3600)
	}
	return rate
}

func solve(t testing.TB, p layout.Problem) *layout.Plan {
	t.Helper()
	plan, err := layout.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// zonesOf is a plan as its output folder would give it back.
func zonesOf(plan *layout.Plan) (zones []layout.Zone) {
	for _, d := range plan.Districts {
		z := layout.Zone{
			ID:       d.ID,
			Area:     d.Area,
			Depot:    plan.Problem.Depots[d.Depot].Name,
			Ring:     d.Ring,
			Colour:   d.Colour,
			Vehicles: len(d.Routes),
		}
		for _, r := range d.Routes {
			var stops geo.Line
			for _, s := range r.Stops {
				stops = append(stops, plan.Problem.Customers[s.Customer].At)
			}
			z.Routes = append(z.Routes, stops)
		}
		zones = append(zones, z)
	}
	return zones
}

func after(plan *layout.Plan, p layout.Problem) layout.Problem {
	p.Previous = &layout.Previous{Zones: zonesOf(plan), Memory: plan.Memory}
	return p
}

// replace moves a share of the customers to new places, under new ids.
func (w world) replace(p layout.Problem, share float64, radius float64) layout.Problem {
	p.Customers = append([]layout.Customer(nil), p.Customers...)
	for i := range p.Customers[1:] {
		if c := &p.Customers[i+1]; w.Float64() < share {
			c.ID, c.At = c.ID+"'", w.inDisc(radius)
		}
	}
	return p
}
