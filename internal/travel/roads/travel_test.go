package roads

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

func gridFixture(t testing.TB, g roadtest.Grid, stops int) fixture {
	t.Helper()
	positions := g.Scatter(stops + 2)
	return newFixture(t, g.Extract().PBF(), positions[stops:], positions[:stops])
}

func TestGridsAgreeWithDijkstra(t *testing.T) {
	centres := []geo.LonLat{somewhere, {Lon: 180, Lat: -16.8}, {Lon: 15.6, Lat: 78.2}, {Lon: 0, Lat: 0}}
	for seed, centre := range centres {
		t.Run(fmt.Sprint(centre), func(t *testing.T) {
			gridFixture(t, roadtest.Grid{Centre: centre, Side: 35, Block: 90, Seed: uint64(seed)}, 1500).checkSome(t, 20)
		})
	}
}

func TestLiechtensteinAgreesWithDijkstra(t *testing.T) { liechtenstein(t).checkSome(t, 20) }

func TestAachenAgreesWithDijkstra(t *testing.T) {
	stops := addresses(t, publishedFile(t, "borders/aachen/customers.csv"))
	newFixture(t, publishedFile(t, "roads/aachen.osm.pbf"), []geo.LonLat{{Lon: 6.11, Lat: 50.785}}, stops).checkSome(t, 60)
}

func TestAnExtractCutToABoxAgreesWithDijkstra(t *testing.T) {
	w := helsinki(t)
	w.checkSome(t, 150)
	if len(w.net.streets.Banned) == 0 {
		t.Error("no turn is banned in the centre of Helsinki")
	}
	for stop := range w.stops {
		if offset, ok := w.Offset(stop); !ok {
			t.Errorf("%v is %.0f m from a road", w.positions[stop], offset)
		}
	}
}

func TestAnswersDependOnNeitherOrderNorCores(t *testing.T) {
	const stops = 1100 // more than a row of the cache holds
	answers := func(cores int, shuffle func(int) int) ([]float64, geo.Line) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		w := gridFixture(t, roadtest.Grid{Centre: somewhere, Side: 25, Block: 90, Plain: true}, stops)
		times := make([]float64, 20*stops)
		parallel.Each(3*len(times), func(i int) {
			k := shuffle(i) % len(times)
			if seconds := w.Seconds(int32(k/stops), int32(k%stops)); i >= 2*len(times) {
				times[k] = seconds
			}
		})
		var line geo.Line
		for stop := range int32(50) {
			_, line = w.Leg(stop, stop+1, line)
		}
		return times, line
	}
	times1, line1 := answers(1, func(i int) int { return i })
	times4, line4 := answers(4, func(i int) int { return i * 7919 })
	if !slices.Equal(times1, times4) || !slices.Equal(line1, line4) {
		t.Error("the answers differ")
	}
}
