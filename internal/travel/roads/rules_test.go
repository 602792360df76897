package roads

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

func wantSeconds(t *testing.T, w fixture, from, to int32, want float64) {
	t.Helper()
	if got := w.Seconds(from, to); math.Abs(got-want) > 0.1 {
		t.Errorf("%d to %d takes %.1f s, want %.1f s", from, to, got, want)
	}
}

// bypassed draws a short street with a long way round it.
//
//	  +-------+
//	  |       |
//	D-+- 1 ---+-0
func bypassed(tags string) *roadtest.Sketch {
	s := roadtest.NewSketch(somewhere)
	s.Way(street, xy(-200, 0, 0, 0, 0, 9000, 1000, 9000, 1000, 0, 1200, 0)...)
	s.Way(tags, xy(0, 0, 500, 0, 1000, 0)...)
	return s
}

func TestARestrictedStreetServesItsOwnStopsAndIsNoShortCut(t *testing.T) {
	gated := bypassed(street)
	gated.Node(geo.XY{X: 500}, "barrier=gate, access=private")
	for name, s := range map[string]*roadtest.Sketch{
		"private":     bypassed(street + ", access=private"),
		"destination": bypassed(street + ", motor_vehicle=destination"),
		"customers":   bypassed(street + ", access=customers"),
		"gated":       gated,
	} {
		t.Run(name, func(t *testing.T) {
			w := sketched(t, s, 1100, 0, 300, 5, 0, 0, -100, 0)
			wantLength(t, w, 3, 0, 19200)
			wantLength(t, w, 2, 0, 19100) // nor from its very mouth
			wantLength(t, w, 3, 1, 400)
			wantSeconds(t, w, 3, 1, 48) // at 30 km/h
		})
	}
}

func TestADrivewayDoesNotPartARestrictedStreet(t *testing.T) {
	s := bypassed(street + ", access=destination")
	s.Way("highway=service", xy(500, 0, 500, -30)...)
	wantLength(t, sketched(t, s, 100, 0, 900, 0, -100, 0), 0, 1, 800)
}

func TestADepotGetsOutOfAYardThatIsLargerThanTheTown(t *testing.T) {
	s := bypassed(street + ", access=destination")
	s.Way("highway=service", xy(-200, 0, -300, 0, -9000, 0, -9000, 9000, -400, 9000, -400, 800)...)
	s.Node(geo.XY{X: -300}, "barrier=lift_gate, access=private")
	wantLength(t, sketched(t, s, 1100, 0, -2000, 0), 1, 0, 21100)
}

// The stop 0 is beyond the barrier B, and 1 is on the side road.
//
//	    1
//	    |
//	D---B---0
func TestABarrierOnAJunctionIsTheSideRoads(t *testing.T) {
	const gate = "barrier=gate, access=no"
	for _, c := range []struct {
		barrier, side string
		isThrough     bool
	}{
		{gate, "highway=service", true},
		{gate, street, true},
		{gate, "highway=track", true},
		{"barrier=bollard", "highway=service", true},
		{"barrier=bollard", street, false},
		{"barrier=bollard", "highway=footway", false},
	} {
		t.Run(c.barrier+" on "+c.side, func(t *testing.T) {
			s := roadtest.NewSketch(somewhere)
			s.Way(c.side, xy(0, 0, 0, 900)...)
			s.Way(street, xy(-2000, 0, 0, 0)...)
			s.Way(street, xy(0, 0, 900, 0)...)
			s.Node(geo.XY{}, c.barrier)
			w := sketched(t, s, 800, 0, 0, 800, -1000, 0)
			if _, isServed := w.Offset(0); isServed != c.isThrough {
				t.Errorf("the stop on the through road is served: %v", isServed)
			}
			wantOffset(t, w, 1, 800)
		})
	}
}

func TestAStopPrefersAnOrdinaryStreetThatIsNearlyAsClose(t *testing.T) {
	for _, tags := range []string{street + ", bridge=yes", "highway=primary, expressway=yes", "highway=trunk"} {
		s := roadtest.NewSketch(somewhere)
		s.Way(street, xy(-100, 0, 0, 0, 1000, 0)...)
		s.Way(tags, xy(0, 0, 1000, 300)...)
		w := sketched(t, s, 200, 60, 900, 270, -50, 0)
		wantOffset(t, w, 0, 60)
		wantOffset(t, w, 1, 0)
	}
}

// A dual carriageway has a crossing of two ways, and a far end. A side road joins from the south.
//
//	0--<--+--<--+
//	      |     |
//	D-->--+-->--+
//	      1
func TestBansViaWays(t *testing.T) {
	const oneway, across, round = street + ", oneway=yes", 240, 2240
	for name, c := range map[string]struct {
		ban  func(s *roadtest.Sketch, in, on, first, second, back int64)
		want geo.Metres
	}{
		"no U-turn": {func(s *roadtest.Sketch, in, _, first, second, back int64) {
			s.RestrictVia("restriction=no_u_turn", in, first, second, back)
		}, round},
		"listed out of order": {func(s *roadtest.Sketch, in, _, first, second, back int64) {
			s.RestrictVia("restriction=no_u_turn", in, second, first, back)
		}, round},
		"at times": {func(s *roadtest.Sketch, in, _, first, second, back int64) {
			s.RestrictVia("restriction:conditional=no_u_turn @ (07:00-09:00)", in, first, second, back)
		}, round},
		"only onward": {func(s *roadtest.Sketch, in, on, _, _, back int64) {
			s.RestrictVia("restriction=only_u_turn", in, on, back)
		}, round},
		"broken": {func(s *roadtest.Sketch, in, _, first, _, back int64) {
			s.RestrictVia("restriction=no_u_turn", in, first, back)
		}, across},
	} {
		t.Run(name, func(t *testing.T) {
			s := roadtest.NewSketch(somewhere)
			in, on := s.Way(oneway, xy(-500, 0, 0, 0)...), s.Way(oneway, xy(0, 0, 1000, 0, 1000, 40, 0, 40)...)
			first, second := s.Way(oneway, xy(0, 0, 0, 20)...), s.Way(oneway, xy(0, 20, 0, 40)...)
			back := s.Way(oneway, xy(0, 40, -500, 40, -500, 0)...)
			s.Way(street, xy(-500, 0, 0, -2000, 0, 0)...)
			c.ban(s, in, on, first, second, back)
			w := sketched(t, s, -100, 40, 0, -100, 3, 15, 0, 0, -100, 0)
			wantLength(t, w, 4, 0, c.want)
			wantLength(t, w, 1, 0, across)
			// Nor does a stop on the way undo the ban.
			for _, stop := range []int32{2, 3} {
				if by := w.Metres(4, stop) + w.Metres(stop, 0); by < c.want-1 {
					t.Errorf("by stop %d it is %.0f m", stop, by)
				}
			}
		})
	}
}

// Each arm's stop is 30 s from the crossing. The depot is on the south arm.
func TestTurnsAndSignalsTakeTime(t *testing.T) {
	const lights = "highway=traffic_signals"
	for name, c := range map[string]struct {
		signals     map[geo.XY]string
		north, back float64
	}{
		"no lights":        {nil, 60, 60},
		"on the crossing":  {map[geo.XY]string{{}: lights}, 70, 70},
		"on each approach": {map[geo.XY]string{{Y: -10}: lights, {Y: 10}: lights}, 70, 70},
		"facing one way":   {map[geo.XY]string{{Y: -10}: lights + ", traffic_signals:direction=forward"}, 70, 60},
	} {
		t.Run(name, func(t *testing.T) {
			s := roadtest.NewSketch(somewhere)
			s.Way(street, xy(0, -500, 0, -10, 0, 0, 0, 10, 0, 500)...)
			s.Way(street, xy(-500, 0, 0, 0, 500, 0)...)
			for at, tags := range c.signals {
				s.Node(at, tags)
			}
			w := sketched(t, s, 0, 250, 250, 0, 0, -250)
			wantSeconds(t, w, 2, 0, c.north)
			wantSeconds(t, w, 0, 2, c.back)
			wantSeconds(t, w, 2, 1, c.north+5)

			o := Options{TurnTime: new(20 * time.Second), SignalTime: new(time.Duration(0)), Traffic: 2}
			wantSeconds(t, sketchedWith(t, s, o, 250, 0, 0, -250), 1, 0, 160)
		})
	}
}

func wantClosure(t *testing.T, w fixture, place int32, want string) {
	t.Helper()
	if _, isServed := w.Offset(place); isServed || !strings.Contains(w.Closure(place), want) {
		t.Errorf("place %d is served (%v) and cut off by %q, want %q", place, isServed, w.Closure(place), want)
	}
}

func TestWhatCutsAStopOffIsNamed(t *testing.T) {
	for want, tags := range map[string][2]string{
		`"Mill Lane", way 2 (access=no)`: {street + ", access=no, name=Mill Lane"},
		"way 2 (maxheight=2)":            {street + ", maxheight=2"},
		"way 2 (highway=construction)":   {"highway=construction"},
		"(barrier=block)":                {street, "barrier=block"},
		"(barrier=gate, vehicle=no)":     {street, "barrier=gate, vehicle=no"},
	} {
		s := roadtest.NewSketch(somewhere)
		s.Way(street, xy(-1000, 0, 0, 0)...)
		s.Way(tags[0], xy(0, 0, 10, 0, 1000, 0)...)
		s.Way(street, xy(1000, 0, 2000, 0)...)
		s.Node(geo.XY{X: 10}, tags[1])
		w := sketched(t, s, 900, 10, 1900, 10, 0, 3000, -900, 0)
		wantClosure(t, w, 0, want)
		wantClosure(t, w, 1, want)
		if got := w.Closure(2); got != "" {
			t.Errorf("a stop far from any road is cut off by %s", got)
		}
	}
}

func TestAnAreaToAvoid(t *testing.T) {
	for _, centre := range []geo.LonLat{somewhere, {Lon: 179.995, Lat: -17}} {
		s := roadtest.NewSketch(centre)
		s.Way(street, xy(-200, 0, 0, 0, 0, 2000, 1000, 2000, 1000, 0, 1200, 0)...)
		s.Way(street, xy(0, 0, 1000, 0)...) // which has no node in the area
		s.Way(street, xy(0, 0, 0, -100, 450, -100, 450, -400)...)
		ring := sketchPositions(s, 300, -150, 700, -150, 700, 50, 300, 50, 300, -150)
		flood, err := geo.NewRegion([]geo.Polygon{{ring}})
		if err != nil {
			t.Fatal(err)
		}
		w := sketchedWith(t, s, Options{Avoid: flood}, 1100, 0, 290, 0, 500, 10, 450, -300, -100, 0)
		wantLength(t, w, 4, 0, 5200)
		wantLength(t, w, 4, 1, 390)
		wantClosure(t, w, 2, "way 2, which lies in an area to avoid")
		wantClosure(t, w, 3, "way 3, which lies in an area to avoid")
	}
}
