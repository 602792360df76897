package roads

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

// tangledTown is a small, bent grid of short ways, thick with every rule that shapes the graph.
// Its rim is plain, and the depot is on a spur of that.
func tangledTown(rng *rand.Rand) (s *roadtest.Sketch, stops []geo.LonLat, depot geo.LonLat) {
	const side, block = 7, 50
	s = roadtest.NewSketch(somewhere)
	var corners []geo.XY
	for i := range side * side {
		at := geo.XY{X: block * (float64(i%side) + 0.6*rng.Float64()), Y: block * (float64(i/side) + 0.6*rng.Float64())}
		corners = append(corners, at)
		stops = append(stops, s.At(geo.XY{X: side * block * rng.Float64(), Y: side * block * rng.Float64()}))
	}
	pick := func(share float64, choices ...string) string {
		if rng.Float64() > share {
			return ""
		}
		return ", " + choices[rng.IntN(len(choices))]
	}
	type arm struct {
		way int64
		to  int
	}
	arms := make([][]arm, len(corners))
	isOnRim := func(i int) bool { return i%side == 0 || i%side == side-1 || i < side || i >= side*(side-1) }
	for a := range corners {
		for _, b := range []int{a + 1, a + side} {
			tags := street + pick(0.2, "oneway=yes", "oneway=-1") + pick(0.1, "bridge=yes") +
				pick(0.3, "access=private", "access=destination", "vehicle:forward=delivery", "access=no", "access=no")
			if b >= len(corners) || b == a+1 && b%side == 0 {
				continue
			}
			if isOnRim(a) && isOnRim(b) {
				tags = street
			}
			way := s.Way(tags, corners[a], corners[b])
			arms[a] = append(arms[a], arm{way, b})
			arms[b] = append(arms[b], arm{way, a})
		}
	}
	for a := range corners {
		if isOnRim(a) {
			continue
		}
		node := s.Node(corners[a], pick(0.3, "highway=traffic_signals", "barrier=gate, access=private", "barrier=bollard"))
		if rng.IntN(3) > 0 {
			continue
		}
		ways, at := []int64{arms[a][rng.IntN(4)].way}, a
		for len(ways) == 1 || rng.IntN(2) == 0 && !isOnRim(at) {
			next := arms[at][rng.IntN(4)]
			ways = append(ways, next.way)
			at = next.to
		}
		tags := pick(1, "restriction=no_left_turn", "restriction=no_entry", "restriction=only_straight_on")
		if len(ways) == 2 {
			s.Restrict(tags, ways[0], node, ways[1])
		} else {
			s.RestrictVia(tags, ways...)
		}
	}
	s.Way(street, geo.XY{X: -500, Y: -500}, corners[0])
	return s, stops, s.At(geo.XY{X: -400, Y: -400})
}

func TestTangledTownsAgreeWithDijkstra(t *testing.T) {
	for seed := range uint64(60) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			s, stops, depot := tangledTown(rand.New(rand.NewPCG(seed, 15)))
			w := newFixture(t, s.PBF(), []geo.LonLat{depot}, stops)
			w.checkSome(t, 40)
			clockwise(w, w.stops)
		})
	}
}
