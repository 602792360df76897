//go:build unix

package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

var centre = geo.LonLat{Lon: 10, Lat: 50}

const centreFlag = "10,50"

// kind is a family of generated inputs.
type kind struct {
	name string
	// crowd is the rows on one spot, at most a fifth of all.
	crowd    int
	settings []string
}

var (
	clustered  = kind{name: "clustered", settings: []string{"--deadline", "4h", "--stop-time", "4m"}}
	longRoutes = kind{name: "long", settings: []string{"--deadline", "12h", "--stop-time", "5s", "--capacity", "2000"}}
	crowded    = kind{name: "crowded", crowd: 20_000, settings: clustered.settings}
)

func (b bench) generated(k kind, sizes []string) error {
	if len(sizes) == 0 {
		sizes = []string{"10000", "100000", "1000000"}
	}
	printHeading()
	for _, size := range sizes {
		n, err := strconv.Atoi(size)
		if err != nil {
			return err
		}
		name := fmt.Sprintf("%s-%d", k.name, n)
		if err := writeCustomers(b.path(name+".csv"), towns(n, min(k.crowd, n/5))); err != nil {
			return err
		}
		if err := b.measure(name, append([]string{"--customers", b.path(name + ".csv"), "--depot", centreFlag}, k.settings...)...); err != nil {
			return err
		}
	}
	return nil
}

// towns scatters customers over a disc of 25 km: a tenth evenly, and the rest in 60
// towns whose densities differ by three orders of magnitude.
func towns(n, crowd int) []customer {
	const radius, count = 25e3, 60
	rng, plane := rand.New(rand.NewPCG(1, 1)), geo.NewPlane(centre)
	inDisc := func(r float64) geo.XY {
		sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
		r *= math.Sqrt(rng.Float64())
		return geo.XY{X: r * sin, Y: r * cos}
	}
	var (
		centres [count]geo.XY
		spreads [count]float64
	)
	for i := range centres {
		centres[i], spreads[i] = inDisc(0.8*radius), 200*math.Pow(12, rng.Float64())
	}
	customers := make([]customer, n)
	for i := range customers {
		at, town := inDisc(radius), int(count*math.Pow(rng.Float64(), 2))
		switch {
		case i < crowd:
			at = centres[0]
		case i%10 > 0:
			at = geo.XY{X: centres[town].X + spreads[town]*rng.NormFloat64(), Y: centres[town].Y + spreads[town]*rng.NormFloat64()}
		}
		customers[i] = customer{strconv.Itoa(i + 1), plane.LonLat(at)}
	}
	return customers
}

// streets plans 100,000 customers on a street grid of a million nodes.
func (b bench) streets([]string) error {
	grid := roadtest.Grid{Centre: centre, Side: 1000, Block: 60, Seed: 1}
	if err := os.WriteFile(b.path("grid.osm.pbf"), grid.Extract().PBF(), 0o644); err != nil {
		return err
	}
	var customers []customer
	for i, at := range grid.Scatter(100_000) {
		customers = append(customers, customer{strconv.Itoa(i + 1), at})
	}
	if err := writeCustomers(b.path("grid.csv"), customers); err != nil {
		return err
	}
	printHeading()
	return b.measure("streets", append([]string{"--customers", b.path("grid.csv"), "--depot", centreFlag, "--roads", b.path("grid.osm.pbf")}, clustered.settings...)...)
}
