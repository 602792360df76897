package roads

import (
	"bytes"
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

const limit = 500

var somewhere = geo.LonLat{Lon: 11, Lat: 48}

// fixture is a file and the places on it: the stops, and then the depots.
type fixture struct {
	*Travel
	file      []byte
	positions []geo.LonLat
	options   Options
}

func newFixture(t testing.TB, file []byte, depots, stops []geo.LonLat) fixture {
	t.Helper()
	return newFixtureWith(t, file, Options{}, depots, stops)
}

func newFixtureWith(t testing.TB, file []byte, o Options, depots, stops []geo.LonLat) fixture {
	t.Helper()
	positions := slices.Concat(stops, depots)
	n, err := Read(t.Context(), bytes.NewReader(file), positions, o)
	if err != nil {
		t.Fatal(err)
	}
	travel, err := n.Snap(t.Context(), depots, stops, limit)
	if err != nil {
		t.Fatal(err)
	}
	return fixture{travel, file, positions, o}
}

// xy pairs up coordinates.
func xy(coordinates ...float64) (points []geo.XY) {
	for pair := range slices.Chunk(coordinates, 2) {
		points = append(points, geo.XY{X: pair[0], Y: pair[1]})
	}
	return points
}

func sketchPositions(s *roadtest.Sketch, coordinates ...float64) (all []geo.LonLat) {
	for _, p := range xy(coordinates...) {
		all = append(all, s.At(p))
	}
	return all
}

// sketched puts places on a sketch, the last as the depot, and checks every pair.
func sketched(t *testing.T, s *roadtest.Sketch, coordinates ...float64) fixture {
	t.Helper()
	return sketchedWith(t, s, Options{}, coordinates...)
}

func sketchedWith(t *testing.T, s *roadtest.Sketch, o Options, coordinates ...float64) fixture {
	t.Helper()
	positions := sketchPositions(s, coordinates...)
	n := len(positions)
	w := newFixtureWith(t, s.PBF(), o, positions[n-1:], positions[:n-1])
	ref := w.reference(t)
	for i := range int32(n * n) {
		w.check(t, ref, i/int32(n), i%int32(n))
	}
	return w
}

func (w fixture) reference(t testing.TB) *roadtest.Reference {
	t.Helper()
	ref, err := roadtest.NewReference(bytes.NewReader(w.file), w.positions, w.options, w.positions[w.stops])
	if err != nil {
		t.Fatal(err)
	}
	return ref
}

// check compares a leg with the reference, and its line with its length.
func (w fixture) check(t testing.TB, ref *roadtest.Reference, from, to int32) {
	t.Helper()
	wantSeconds, wantMetres := ref.Drive(w.positions[from], w.positions[to])
	if within := w.SecondsUpTo(from, to, wantSeconds+roadtest.SecondsTolerance); math.IsInf(within, 1) {
		t.Fatalf("%d to %d: given up within its own time", from, to)
	}
	gotSeconds := w.Seconds(from, to)
	gotMetres, line := w.Leg(from, to, nil)
	if agree := math.Abs(gotSeconds-wantSeconds) <= roadtest.SecondsTolerance &&
		math.Abs(float64(gotMetres-wantMetres)) <= float64(roadtest.MetresTolerance); !agree {
		t.Fatalf("%d to %d: %.3f s and %.2f m, but Dijkstra has %.3f s and %.2f m",
			from, to, gotSeconds, gotMetres, wantSeconds, wantMetres)
	}
	if w.Seconds(from, to) != gotSeconds || w.Metres(from, to) != gotMetres {
		t.Fatalf("%d to %d: another answer when asked again", from, to)
	}
	var drawn geo.Metres
	for i, p := range line {
		if !p.Valid() || i > 0 && p == line[i-1] {
			t.Fatalf("%d to %d: the line has %v at %d", from, to, p, i)
		}
		drawn += geo.Distance(line[max(i-1, 0)], p)
	}
	// Each link's length is rounded to a centimetre.
	if math.Abs(float64(drawn-gotMetres)) > 0.02*float64(len(line)) {
		t.Fatalf("%d to %d: the line is %.2f m long, the leg %.2f m", from, to, drawn, gotMetres)
	}
	for place, end := range map[int32]geo.LonLat{from: line[0], to: line[len(line)-1]} {
		if offset, _ := w.Offset(place); math.Abs(float64(geo.Distance(end, w.positions[place])-offset)) > 0.02 {
			t.Fatalf("%d to %d: the line does not end at the road point of %d", from, to, place)
		}
	}
}

// checkSome checks seeded legs: far ones, near ones, and those of depots.
func (w fixture) checkSome(t testing.TB, rounds int) {
	t.Helper()
	ref, rng := w.reference(t), rand.New(rand.NewPCG(1, 2))
	order := hilbertOrder(w.net.streets.Box, int(w.stops), func(i int) geo.LonLat { return w.places[i].at })
	for range rounds {
		i, depot := rng.IntN(len(order)), w.stops+rng.Int32N(int32(len(w.depots)))
		far := rng.Int32N(w.stops)
		next, near := order[(i+1)%len(order)], order[(i+rng.IntN(30))%len(order)]
		for _, other := range []int32{far, next, near, depot} {
			w.check(t, ref, order[i], other)
			w.check(t, ref, other, order[i])
		}
	}
}

func wantLength(t *testing.T, w fixture, from, to int32, want geo.Metres) {
	t.Helper()
	if got := w.Metres(from, to); math.Abs(float64(got-want)) > 0.5 {
		t.Errorf("%d to %d is %.1f m, want %.0f m", from, to, got, want)
	}
}

func publishedFile(t testing.TB, name string) []byte {
	t.Helper()
	return readFile(t, testenv.Data(t, name))
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// addresses reads a table that starts with id, lon, lat.
func addresses(t testing.TB, table []byte) (all []geo.LonLat) {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		lon, _ := strconv.ParseFloat(row[1], 64)
		lat, _ := strconv.ParseFloat(row[2], 64)
		all = append(all, geo.LonLat{Lon: lon, Lat: lat})
	}
	return all
}

func liechtenstein(t testing.TB) fixture {
	t.Helper()
	stops := addresses(t, publishedFile(t, "cases/liechtenstein/customers.csv"))
	return newFixture(t, publishedFile(t, "roads/liechtenstein.osm.pbf"), []geo.LonLat{{Lon: 9.509, Lat: 47.168}}, stops)
}

// helsinki is cut to a box, so many of its ways lack nodes.
func helsinki(t testing.TB) fixture {
	t.Helper()
	town := roadtest.Grid{Centre: geo.LonLat{Lon: 24.9443, Lat: 60.1716}, Side: 2, Block: 950}
	depots := []geo.LonLat{{Lon: 24.9452, Lat: 60.1676}}
	return newFixture(t, publishedFile(t, "roads/helsinki-centre.osm.pbf"), depots, town.Scatter(600))
}
