//go:build unix

package main

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/geodistrict/geodistrict/geo"
)

// areas plans so many generated areas, with ten customers for each.
func (b bench) areas(args []string) error {
	count, err := strconv.Atoi(cmp.Or(append(args, "20000")...))
	if err != nil {
		return err
	}
	layer, customers := warpedGrid(int(math.Round(math.Sqrt(float64(count)))))
	name := fmt.Sprintf("areas-%d", len(layer.Features))
	file := b.path(name + ".geojson")
	if err := writeLayer(file, layer); err != nil {
		return err
	}
	printHeading(reportColumns...)
	b.borders = []string{"areas"}
	return b.measureCustomers(name, customers, append(clustered.settings, "--areas", file, "--area-field", "code")...)
}

// warpedGrid is side × side areas over 50 km, smaller toward the middle. Each has 32 corners on wavy
// sides, and from none to twenty customers.
func warpedGrid(side int) (layer *geojson.FeatureCollection, customers []geo.LonLat) {
	const halfWidth, steps = 25e3, 8
	plane, rng := geo.NewPlane(centre), rand.New(rand.NewPCG(1, 1))
	metres := func(along, across float64) float64 {
		u := 2*(along+0.15*math.Sin(3*across))/float64(side) - 1
		return halfWidth * u * (0.3 + 0.7*u*u)
	}
	at := func(x, y float64) geo.LonLat { return plane.LonLat(geo.XY{X: metres(x, y), Y: metres(y, x)}) }
	layer = geojson.NewFeatureCollection()
	for i := range side * side {
		west, south := float64(i%side), float64(i/side)
		x, y := west, south
		ring := orb.Ring{at(x, y).Orb()}
		for _, heading := range [4]geo.XY{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}} {
			for range steps {
				x, y = x+heading.X/steps, y+heading.Y/steps
				ring = append(ring, at(x, y).Orb())
			}
		}
		feature := geojson.NewFeature(orb.Polygon{ring})
		feature.Properties["code"] = fmt.Sprintf("%05d", i)
		layer.Append(feature)
		for range rng.IntN(21) {
			customers = append(customers, at(west+rng.Float64(), south+rng.Float64()))
		}
	}
	return layer, customers
}

func writeLayer(path string, layer *geojson.FeatureCollection) error {
	text, err := layer.MarshalJSON()
	if err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o644)
}

// districting designs the instances of Ferraz, Ahmed, Cappart and Vidal. Their table has the columns
// instance, city, areas, size, lon and lat. A layer for each city lies beside it, with each area's POPULATION.
func (b bench) districting(args []string) error {
	if len(args) != 1 {
		return errors.New("districting takes a table of instances")
	}
	file, err := os.Open(args[0])
	if err != nil {
		return err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 2 || len(rows[0]) < 6 {
		return errors.Join(err, fmt.Errorf("%s is not a table of instances", args[0]))
	}
	printHeading(reportColumns...)
	for _, row := range rows[1:] {
		name, city, depot := row[0], filepath.Join(filepath.Dir(args[0]), row[1]+".geojson"), row[4]+","+row[5]
		areas, areasErr := strconv.Atoi(row[2])
		size, sizeErr := strconv.Atoi(row[3])
		if err := errors.Join(areasErr, sizeErr); err != nil {
			return err
		}
		if err := writeInstance(b.path(name+".geojson"), city, areas, size); err != nil {
			return err
		}
		_, err := b.report(name, "areas", "design", name, "--depot="+depot,
			"--areas", b.path(name+".geojson"), "--area-field=code", "--area-stops-field=stops",
			fmt.Sprint("--district-count=", areas/size), fmt.Sprintf("--areas-per-district=%d-%d", 4*size/5, (6*size+4)/5),
			"--balance=off", "--stop-time=0s", "--detour=1", "--fixed-cost=0", "--cost-per-km=1")
		if err != nil {
			return err
		}
	}
	return nil
}

// writeInstance takes a city's first areas, with the stops that give a district of the usual size about 96.
func writeInstance(path, city string, areas, size int) error {
	text, err := os.ReadFile(city)
	if err != nil {
		return err
	}
	layer, err := geojson.UnmarshalFeatureCollection(text)
	if err != nil {
		return err
	}
	layer.Features = layer.Features[:min(areas, len(layer.Features))]
	for i, f := range layer.Features {
		stops := f.Properties.MustFloat64("POPULATION", 0) * 0.012 / float64(size)
		f.Properties = geojson.Properties{"code": fmt.Sprint("A", i), "stops": stops}
	}
	return writeLayer(path, layer)
}
