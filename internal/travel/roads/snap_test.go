package roads

import (
	"bytes"
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

const street = "highway=residential"

func wantOffset(t *testing.T, w fixture, place int32, want geo.Metres) {
	t.Helper()
	if got, ok := w.Offset(place); math.Abs(float64(got-want)) > 0.1 || ok != (want <= limit) {
		t.Errorf("place %d is %.1f m from its road (%v), want %.0f m", place, got, ok, want)
	}
}

// The stop * is 10 m from the other road, and 90 m from the depot's.
//
//	  +---- other ----+
//	  |       *       |
//	D-+---------------+
func TestAStopSkipsRoadsThatAVanCannotStopOn(t *testing.T) {
	for tags, want := range map[string]geo.Metres{
		street:                               10,
		street + ", tunnel=no":               10,
		street + ", access=destination":      10,
		"highway=motorway":                   90,
		"highway=motorway_link":              90,
		"highway=trunk, motorroad=yes":       90,
		street + ", tunnel=yes":              90,
		street + ", access=private":          10,
		"route=ferry, motor_vehicle=yes":     90,
		"highway=footway":                    90,
		street + ", motor_vehicle=no":        90,
		street + ", tunnel=building_passage": 90,
	} {
		t.Run(tags, func(t *testing.T) {
			s := roadtest.NewSketch(somewhere)
			s.Way(street, xy(-100, 0, 0, 0, 1000, 0)...)
			s.Way(tags, xy(0, 0, 0, 100, 1000, 100, 1000, 0)...)
			wantOffset(t, sketched(t, s, 500, 90, -50, 0), 0, want)
		})
	}
}

func TestAStopSkipsRoadsThatCannotBeReachedAndLeft(t *testing.T) {
	for name, draw := range map[string]func(*roadtest.Sketch){
		"stranded": func(s *roadtest.Sketch) { s.Way(street, xy(490, 100, 510, 100)...) },
		"no way back": func(s *roadtest.Sketch) {
			s.Way(street+", oneway=yes", xy(0, 0, 0, 100)...)
			s.Way(street, xy(0, 100, 600, 100)...)
		},
		"no way in": func(s *roadtest.Sketch) { s.Way(street+", oneway=-1", xy(0, 0, 0, 100, 600, 100)...) },
		"bollard": func(s *roadtest.Sketch) {
			s.Way(street, xy(0, 0, 0, 100, 600, 100)...)
			s.Node(geo.XY{Y: 100}, "barrier=bollard")
		},
		"banned turns": func(s *roadtest.Sketch) {
			side := s.Way(street, xy(1000, 0, 1000, 100, 400, 100)...)
			s.Restrict("restriction=no_left_turn", 1, s.Node(geo.XY{X: 1000}, ""), side)
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := roadtest.NewSketch(somewhere)
			s.Way(street, xy(-9000, 0, 0, 0, 1000, 0)...)
			draw(s)
			wantOffset(t, sketched(t, s, 500, 90, -50, 0), 0, 90)
		})
	}
}

func TestAFarStopGetsItsDistance(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	s.Way(street, xy(0, 0, 1000, 0)...)
	w := sketched(t, s, 500, 499, 600, -2500, 0, 0)
	wantOffset(t, w, 0, 499)
	wantOffset(t, w, 1, 2500)
}

func TestStopsOnJunctionsBendsAndOneAnother(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	s.Way(street+", junction=roundabout", xy(0, 0, 100, 0, 100, 100, 0, 100, 0, 0)...)
	s.Way(street, xy(0, 0, -100, 0)...)
	w := sketched(t, s, 0, 0, 30, -5, 30, 5, 70, -5, 100, 0, 110, -10, -100, 0, -120, 0, -50, 0)
	wantLength(t, w, 0, 8, 50) // not once round first
	wantLength(t, w, 1, 2, 0)
	wantLength(t, w, 1, 3, 40)
	wantLength(t, w, 3, 1, 360)
	wantLength(t, w, 5, 4, 0)
	wantLength(t, w, 7, 6, 0)
}

// The depot is on the south arm.
//
//	     north
//	       |
//	west --+-- east
//	       |
//	     south
//
// The east arm is two ways, and ends 300 m out.
func TestTurnRestrictions(t *testing.T) {
	const straight, roundTheEastEnd = 100, 700
	for _, c := range []struct {
		tags, to          string
		west, north, east geo.Metres
	}{
		{"restriction=no_left_turn", "west", roundTheEastEnd, straight, straight},
		{"restriction:motorcar=no_left_turn", "west", roundTheEastEnd, straight, straight},
		{"restriction=no_left_turn, except=psv;bicycle", "west", roundTheEastEnd, straight, straight},
		{"restriction=no_entry", "north", straight, roundTheEastEnd, straight},
		{"restriction=only_right_turn", "east", roundTheEastEnd, roundTheEastEnd, straight},
		{"restriction=no_left_turn, except=psv;motorcar", "west", straight, straight, straight},
		{"restriction:hgv=no_left_turn", "west", straight, straight, straight},
		{"restriction=no_right_turn_on_red", "east", straight, straight, straight},
		{"restriction=only_right_turn", "missing", straight, straight, straight},
	} {
		t.Run(c.tags+" to "+c.to, func(t *testing.T) {
			s := roadtest.NewSketch(somewhere)
			south := s.Way(street, xy(0, -900, 0, 0)...)
			ways := map[string]int64{
				"west": s.Way(street, xy(0, 0, -900, 0)...), "north": s.Way(street, xy(0, 0, 0, 900)...),
				"east": s.Way(street, xy(0, 0, 20, 0)...), "missing": 99,
			}
			s.Way(street, xy(20, 0, 300, 0)...)
			s.Restrict(c.tags, south, s.Node(geo.XY{}, ""), ways[c.to])
			w := sketched(t, s, -50, 0, 0, 50, 50, 0, 0, 0, 20, 0, 0, -50)
			for place, want := range []geo.Metres{c.west, c.north, c.east} {
				wantLength(t, w, 5, int32(place), want)
				wantLength(t, w, int32(place), 5, straight)
			}
		})
	}
}

func TestARestrictionBetweenWaysThatRunThroughTheJunction(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	from, to := s.Way(street, xy(0, -900, 0, 0, 0, 900)...), s.Way(street, xy(-900, 0, 0, 0, 300, 0)...)
	s.Restrict("restriction=no_left_turn", from, s.Node(geo.XY{}, ""), to)
	w := sketched(t, s, -50, 0, 50, 0, 0, -50)
	wantLength(t, w, 2, 0, 700)
	wantLength(t, w, 2, 1, 100)
}

func TestAFerryJoinsAnIsland(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	s.Way(street, xy(-1000, 0, 0, 0)...)
	s.Way("route=ferry, motorcar=yes, duration=00:25", xy(0, 0, 1000, 500, 2000, 0)...)
	s.Way(street, xy(2000, 0, 3000, 0)...)
	if got := sketched(t, s, 2250, 0, -250, 0).Seconds(1, 0); math.Abs(got-(30+25*60+30)) > 0.1 {
		t.Errorf("%.1f s", got)
	}
}

func TestDepotsChooseTheNetwork(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	s.Way(street, xy(-9000, 0, 0, 0, 9000, 0)...)        // the mainland
	s.Way(street, xy(0, 3000, 900, 3000)...)             // an island
	s.Way(street, xy(0, 100, 50, 100)...)                // a fragment
	s.Way(street, xy(0, -300, 100, -300, 9000, -300)...) // the far bank
	n, err := Read(t.Context(), bytes.NewReader(s.PBF()), sketchPositions(s, 0, 0), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		depots []float64
		offset geo.Metres
		err    DepotError
	}{
		"on the island":     {depots: []float64{0, 2990}, offset: 10},
		"beside a fragment": {depots: []float64{20, 110}, offset: 110},
		"on the far bank":   {depots: []float64{20, -280}, offset: 20},
		"at sea":            {depots: []float64{0, 0, 0, 2000}, err: DepotError{1, 1000, limit, false}},
		"apart":             {depots: []float64{0, 3000, 0, 0}, err: DepotError{1, 3000, limit, true}},
	} {
		t.Run(name, func(t *testing.T) {
			travel, err := n.Snap(t.Context(), sketchPositions(s, c.depots...), nil, limit)
			var far *DepotError
			if errors.As(err, &far) {
				far.Distance = geo.Metres(math.Round(float64(far.Distance)))
			}
			switch {
			case c.offset > 0 && err == nil:
				wantOffset(t, fixture{Travel: travel}, 0, c.offset)
			case far == nil || *far != c.err:
				t.Errorf("error %v, want %+v", err, c)
			}
		})
	}
}

func TestADepotWhereNoVanCanStop(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	s.Way("highway=motorway", xy(0, 0, 1000, 0)...)
	depot := sketchPositions(s, 0, 0)
	n, err := Read(t.Context(), bytes.NewReader(s.PBF()), depot, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := n.Snap(t.Context(), depot, nil, limit); !errors.Is(err, streets.ErrNotCovered) {
		t.Errorf("error %v, want %v", err, streets.ErrNotCovered)
	}
}

func TestSnapRefuses(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	s.Way(street, xy(0, 0, 1000, 0)...)
	depot := sketchPositions(s, 0, 0)
	n, err := Read(t.Context(), bytes.NewReader(s.PBF()), depot, Options{})
	if err != nil {
		t.Fatal(err)
	}
	offRoads := slices.Repeat(sketchPositions(s, 0, 2000), 30)
	if _, err := n.Snap(t.Context(), depot, offRoads, limit); !errors.Is(err, streets.ErrNotCovered) {
		t.Errorf("with all stops off the roads: %v", err)
	}
	if _, err := n.Snap(t.Context(), depot, []geo.LonLat{{Lon: math.NaN()}}, limit); err == nil {
		t.Error("NaN was snapped")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := n.Snap(ctx, depot, depot, limit); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: %v", err)
	}
}

// FuzzNetwork takes whatever can be read all the way to its legs.
func FuzzNetwork(f *testing.F) {
	s := roadtest.NewSketch(somewhere)
	from := s.Way(street+", maxspeed=20 mph", xy(0, -90, 0, 0, 0, 90)...)
	s.Restrict("restriction=only_left_turn", from, s.Node(geo.XY{}, ""), s.Way(street, xy(0, 0, -90, 0, 0, 90)...))
	s.Way("route=ferry, duration=1:30", xy(0, 90, 90, 90)...)
	s.Node(geo.XY{X: -90}, "barrier=gate")
	positions := sketchPositions(s, 5, 50, -40, 5, 0, -50)
	s.Bounds = &orb.Bound{Min: s.At(geo.XY{X: -99, Y: -99}).Orb(), Max: s.At(geo.XY{X: 99, Y: 99}).Orb()}
	f.Add(s.PBF())
	s.Raw = true
	f.Add(s.PBF())
	f.Fuzz(func(t *testing.T, file []byte) {
		n, err := Read(t.Context(), bytes.NewReader(file), positions, Options{})
		if err != nil {
			return
		}
		travel, err := n.Snap(t.Context(), positions[2:], positions[:2], limit)
		if err != nil {
			return
		}
		travel.Clockwise(2, []int32{0, 1})
		for pair := range int32(9) {
			if _, line := travel.Leg(pair/3, pair%3, nil); len(line) == 0 || math.IsInf(travel.Seconds(pair/3, pair%3), 0) {
				t.Errorf("no path from %d to %d", pair/3, pair%3)
			}
		}
	})
}
