package roads

import (
	"math/rand/v2"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

// BenchmarkTravel reports the time to read and prepare each network, and then
// that of each kind of query.
func BenchmarkTravel(b *testing.B) {
	million := func(plain bool) func(testing.TB) fixture {
		return func(b testing.TB) fixture {
			return gridFixture(b, roadtest.Grid{Centre: somewhere, Side: 1000, Block: 100, Plain: plain}, 100_000)
		}
	}
	for _, network := range []struct {
		name string
		load func(testing.TB) fixture
	}{{"liechtenstein", liechtenstein}, {"town", million(false)}, {"plain", million(true)}} {
		b.Run(network.name, func(b *testing.B) {
			// A filter that leaves out the preparation leaves out the rest too.
			var w fixture
			b.Run("prepare", func(b *testing.B) {
				for b.Loop() {
					w = network.load(b)
				}
			})
			if w.Travel != nil {
				benchmarkQueries(b, w)
			}
		})
	}
}

func benchmarkQueries(b *testing.B, w fixture) {
	order := hilbertOrder(w.net.streets.Box, int(w.stops), func(i int) geo.LonLat { return w.places[i].at })
	// pairs are among so many neighbours, somewhere in the first so many stops.
	ask := func(name string, among, first int, query func(from, to int32)) {
		rng, pairs := rand.New(rand.NewPCG(1, 1)), make([][2]int32, 1<<16)
		for k := range pairs {
			i := rng.IntN(first)
			pairs[k] = [2]int32{order[i], order[(i+rng.IntN(among))%len(order)]}
		}
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				pair := pairs[i&(len(pairs)-1)]
				query(pair[0], pair[1])
			}
		})
	}
	uncached := func(from, to int32) { w.Metres(from, to) }
	ask("again", 50, 500, func(from, to int32) { w.Seconds(from, to) })
	ask("new among 50", 50, len(order), uncached)
	ask("new among 500", 500, len(order), uncached)
	ask("new among all", len(order), len(order), uncached)
	ask("line", 10, len(order), func(from, to int32) { w.Leg(from, to, nil) })
	b.Run("contours", func(b *testing.B) {
		for b.Loop() {
			shared := w.newSurface()
			w.surface = func() *surface { return shared }
			for level := range 7 {
				w.Within(300 * float64(level+1))
			}
		}
	})
}
