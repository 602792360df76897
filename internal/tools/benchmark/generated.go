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
	// crowd is the rows at one location, at most a fifth of all.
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
	printHeading(reportColumns...)
	for _, size := range sizes {
		n, err := strconv.Atoi(size)
		if err != nil {
			return err
		}
		name := fmt.Sprintf("%s-%d", k.name, n)
		if err := b.measureCustomers(name, towns(n, min(k.crowd, n/5)), k.settings...); err != nil {
			return err
		}
	}
	return nil
}

// measureCustomers plans generated customers, numbered from 1, from a depot at the centre.
func (b bench) measureCustomers(name string, positions []geo.LonLat, settings ...string) error {
	file := b.path(name + ".csv")
	if err := writeCustomers(file, numbered(positions)); err != nil {
		return err
	}
	return b.measure(name, append(settings, "--customers", file, "--depot", centreFlag)...)
}

// towns scatters customers over a disc of 25 km: a tenth evenly, and the rest in 60
// towns whose densities differ by three orders of magnitude.
func towns(n, crowd int) []geo.LonLat {
	const radius, count = 25e3, 60
	rng := rand.New(rand.NewPCG(1, 1))
	plane := geo.NewPlane(centre)
	inDisc := func(r float64) geo.XY {
		sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
		r *= math.Sqrt(rng.Float64())
		return geo.XY{X: r * sin, Y: r * cos}
	}
	var centres [count]geo.XY
	var spreads [count]float64
	for i := range centres {
		centres[i] = inDisc(0.8 * radius)
		spreads[i] = 200 * math.Pow(12, rng.Float64())
	}
	positions := make([]geo.LonLat, n)
	for i := range positions {
		at := inDisc(radius)
		town := int(count * math.Pow(rng.Float64(), 2))
		switch {
		case i < crowd:
			at = centres[0]
		case i%10 > 0:
			at.X = centres[town].X + spreads[town]*rng.NormFloat64()
			at.Y = centres[town].Y + spreads[town]*rng.NormFloat64()
		}
		positions[i] = plane.LonLat(at)
	}
	return positions
}

// streets plans 100,000 customers on a street grid of a million nodes.
func (b bench) streets([]string) error {
	grid := roadtest.Grid{Centre: centre, Side: 1000, Block: 60, Seed: 1}
	extract := b.path("grid.osm.pbf")
	if err := os.WriteFile(extract, grid.Extract().PBF(), 0o644); err != nil {
		return err
	}
	printHeading(reportColumns...)
	return b.measureCustomers("streets", grid.Scatter(100_000), append(clustered.settings, "--roads", extract)...)
}
