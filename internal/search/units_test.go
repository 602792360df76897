package search

import (
	"math"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
)

// unitsOf makes a unit of each stop of the town, and starts from half rows of them.
func unitsOf(in *route.Instance) (land *Land, districts []rings.District) {
	land = &Land{Fewest: 6, Most: 20}
	land.Sample = Sample{Stops: in, Days: 1, Day: make([]int32, side*side)}
	graph := grid(in)
	districts = make([]rings.District, 2*side)
	for stop := range int32(side * side) {
		land.Units = append(land.Units, Unit{Centre: in.Stops[stop].Point, Work: in.Stops[stop].Work})
		land.Unit = append(land.Unit, stop)
		land.Links = append(land.Links, graph.of(stop))
		d := &districts[stop/(side/2)]
		d.Areas = append(d.Areas, stop)
	}
	return land, districts
}

func TestAUnitMovePredictsItsRealGain(t *testing.T) {
	start := func(in *route.Instance, _ []rings.District, goal Goal) *Search {
		land, districts := unitsOf(in)
		if goal.Handover != nil {
			goal = tied(districts)
		}
		return Units(in, land, districts, goal, false)
	}
	checkPredictions(t, start, func(s *Search, g *group) func() float64 {
		m := s.moves.(*wholeUnits).newMover()
		m.start(g)
		return func() float64 { return m.try(int32(g.rng.IntN(len(m.districts))), spacing) }
	}, func(s *Search) float64 {
		w := s.moves.(*wholeUnits)
		for k := range s.districts {
			d := &s.districts[k]
			if !slices.Equal(slices.Sorted(slices.Values(d.Areas)), slices.Sorted(slices.Values(d.Days[0].Stops))) {
				t.Fatalf("the route %v is not through the units %v", d.Days[0].Stops, d.Areas)
			}
			d.Totals = s.in.Total(d.Type, d.Days[0].Stops)
		}
		w.measure()
		return s.objective()
	})
}

func TestUnitsStayConnectedAndWithinTheirLimits(t *testing.T) {
	in := town(6)
	land, districts := unitsOf(in)
	land.Most = math.MaxInt32
	estimated := improve(t, Units(in, land, districts, fresh, true), 3e7)
	s := Units(in, land, estimated, fresh, false)
	if err := s.Repair(t.Context(), 0.1); err != nil {
		t.Fatal(err)
	}
	improve(t, s, 2e7)
	for _, k := range s.live() {
		if totals := in.Total(route.AnyType, s.districts[k].Days[0].Stops); !in.Fits(&totals) {
			t.Errorf("district %d has %+v", k, totals)
		}
	}
	if pieces := grid(in).InPieces(s.Districts()); pieces > 0 || len(s.live()) >= len(districts) {
		t.Errorf("%d districts of %d are left, and %d of them are in pieces", len(s.live()), len(districts), pieces)
	}
}
