package whatif

import (
	"bytes"
	"encoding/xml"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

var plane = geo.NewPlane(geo.LonLat{Lon: -30, Lat: 45})

// scattered is the paper's example with US = 0 and n customers.
func scattered(t *testing.T, n int) layout.Problem {
	t.Helper()
	rng, customers := rand.New(rand.NewPCG(5, 6)), make([]layout.Customer, n)
	for i := range customers {
		r := 13_000 * math.Sqrt(rng.Float64())
		y, x := math.Sincos(2 * math.Pi * rng.Float64())
		customers[i] = layout.Customer{ID: strconv.Itoa(i), At: plane.LonLat(geo.XY{X: r * x, Y: r * y}), Demand: 1}
	}
	p := layout.NewProblem(customers, plane.LonLat(geo.XY{}), time.Hour)
	p.Speed, p.Detour = 15*geo.KmPerHour, 1
	p.StopTime = 0
	p.FixedCost, p.CostPerKm = 10, 1
	var err error
	p.Region, err = geo.Hull([]geo.LonLat{p.Depots[0].At}, 13_000)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestGrowthCostsWhatAsManyRealCustomersWould(t *testing.T) {
	p := scattered(t, 2000)
	for _, share := range []float64{-0.5, 1} {
		grown := p
		grown.Customers = Grow(p.Customers, p.Region, share)
		got, err := Forecast(t.Context(), grown)
		want, _ := Forecast(t.Context(), scattered(t, int(2000*(1+share))))
		if err != nil || got.Served != want.Served || math.Abs(got.Cost/want.Cost-1) > 0.05 {
			t.Errorf("growth %g: %d cost %g, want %d and %g (%v)", share, got.Served, got.Cost, want.Served, want.Cost, err)
		}
	}
}

func TestGrowthIsNestedAndOwesNothingToOrder(t *testing.T) {
	p := scattered(t, 200)
	p.Customers = append(p.Customers,
		layout.Customer{ID: "lost", NoCoordinates: true}, layout.Customer{ID: "twin", At: p.Customers[0].At})
	less := Grow(p.Customers, p.Region, -0.5)
	slices.Reverse(p.Customers)
	for _, share := range []float64{-0.2, 0, 0.3, 2.5} {
		more := Grow(p.Customers, p.Region, share)
		if want := 1 + int(math.Round(201*(1+share))); len(more) != want {
			t.Errorf("growth %g gives %d customers, want %d", share, len(more), want)
		}
		if slices.ContainsFunc(less, func(c layout.Customer) bool { return !slices.Contains(more, c) }) {
			t.Errorf("growth %g lacks a customer that less growth has", share)
		}
		less = more
	}
	if got := Grow(p.Customers[:1], nil, 2); len(got) != 3 || got[2].At != got[0].At {
		t.Errorf("one customer grows to %+v", got)
	}
}

func TestAShorterDeadlineRaisesTheWholeCurve(t *testing.T) {
	p, disc := scattered(t, 0), Disc{13_000, 4}
	long, _ := disc.Forecast(p)
	p.Deadline = 55 * time.Minute
	short, _ := disc.Forecast(p)
	for i, at := range short.Curve { // Figure 11
		if at.CostPerStop <= long.Curve[i].CostPerStop || i > 0 && at.CostPerStop < short.Curve[i-1].CostPerStop {
			t.Fatalf("%+v, and with more time %+v", at, long.Curve[i])
		}
	}
	p.Deadline = 26 * time.Minute
	if half, _ := disc.Forecast(p); half.Served != 531 || half.Unserved != 1593 {
		t.Errorf("half the radius holds %d and leaves %d", half.Served, half.Unserved)
	}
}

func TestTheChartIsSoundWithNothingToShow(t *testing.T) {
	free, _ := Disc{1000, 4}.Forecast(layout.Problem{Deadline: time.Hour, Speed: 10})
	free.Value, free.Planned = "<0>", &Planned{}
	var chart bytes.Buffer
	study := Study{Setting: "fixed_cost", Outcomes: []Outcome{free, impossible(9, "no time")}}
	if err := writeChart(&chart, study); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(chart.Bytes(), &struct{}{}); err != nil || strings.Contains(chart.String(), "NaN") ||
		strings.Contains(chart.String(), "Inf") {
		t.Errorf("%v in\n%s", err, &chart)
	}
}

func TestDepotsThatPayForThemselves(t *testing.T) {
	option := func(depots int, total float64) Option { return Option{Depots: make([]Depot, depots), Total: total} }
	// The second new depot saves more than the first.
	s := Siting{Given: &Option{Total: 1000}, Proposals: []Option{option(1, 950), option(2, 800), option(3, 790)}}
	for cost, want := range map[float64]int{0: 3, 10: 2, 99: 2, 100: 0} {
		s.ApplyDepotCost(cost)
		if *s.Worthwhile != want || len(s.Proposed()) != want {
			t.Errorf("at %g a day %d pay, want %d", cost, *s.Worthwhile, want)
		}
	}
	s.Given = nil
	s.ApplyDepotCost(1e6)
	if *s.Worthwhile != 1 {
		t.Errorf("with none given %d pay, but one is needed", *s.Worthwhile)
	}
}
