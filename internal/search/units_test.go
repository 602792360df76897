package search

import (
	"math"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
)

// unitsOf makes a unit of each stop of the town, and starts from half rows of them.
func unitsOf(in *route.Instance) (land Land, districts []rings.District) {
	land = Land{Instance: in, IsAlone: make([]bool, side*side), Fewest: 6, Most: 20}
	land.Sample = Sample{Stops: in, Days: 1, Day: make([]int32, side*side)}
	graph := grid(in)
	districts = make([]rings.District, 2*side)
	for stop := range int32(side * side) {
		land.Unit = append(land.Unit, stop)
		land.Links = append(land.Links, graph.of(stop))
		d := &districts[stop/(side/2)]
		d.Stops = append(d.Stops, stop)
	}
	return land, districts
}

func TestAUnitMovePredictsItsRealGain(t *testing.T) {
	start := func(in *route.Instance, _ []rings.District, b *Baseline) *Search {
		land, districts := unitsOf(in)
		if b != nil {
			b = baselineOf(districts)
		}
		return Units(land, districts, b, 1).Search
	}
	checkPredictions(t, start, func(s *Search, g *group) func() float64 {
		m := s.moves.(*wholeUnits).newMover()
		m.start(g)
		return func() float64 { return m.try(int32(g.rng.IntN(len(m.districts))), spacing) }
	}, func(s *Search) float64 {
		w := s.moves.(*wholeUnits)
		for k := range s.districts {
			d := &s.districts[k]
			if !slices.Equal(slices.Sorted(slices.Values(d.Stops)), slices.Sorted(slices.Values(d.Days[0].Stops))) {
				t.Fatalf("the route %v is not through the units %v", d.Days[0].Stops, d.Stops)
			}
			d.Totals = s.in.Total(d.Days[0].Stops)
		}
		w.measure()
		return s.objective()
	})
}

func TestUnitsStayConnectedAndWithinTheirLimits(t *testing.T) {
	in := town(6)
	land, districts := unitsOf(in)
	land.Most = math.MaxInt32
	s := Units(land, districts, nil, 1)
	s.Estimate()
	improve(t, s.Search, 3e7)
	s.Route()
	if err := s.Repair(t.Context(), 0.1); err != nil {
		t.Fatal(err)
	}
	improve(t, s.Search, 2e7)
	for _, k := range s.live() {
		if totals := in.Total(s.districts[k].Days[0].Stops); !in.Fits(&totals) {
			t.Errorf("district %d has %+v", k, totals)
		}
	}
	if share := Free(in, s.Districts(), grid(in), nil).FragmentedShare(); share > 0 || len(s.live()) >= len(districts) {
		t.Errorf("%d districts of %d are left, and %.2f of them are in pieces", len(s.live()), len(districts), share)
	}
}
