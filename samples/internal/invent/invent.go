// Package invent makes the samples from seeds.
package invent

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

// Write replaces the files in the samples folder whose paths there start with the prefix.
func Write(samples, prefix string) error {
	for name, content := range files() {
		if !strings.HasPrefix(name, prefix) {
			continue
		}
		if err := os.WriteFile(filepath.Join(samples, name), content, 0o644); err != nil {
			return err
		}
	}
	return nil
}

// files returns the content of each sample file by its path.
func files() map[string][]byte {
	cityCustomers, cityRegion := city()
	discCustomers, discRegion := disc()
	riverCustomers, riverRegion, riverRoads := river()
	return map[string][]byte{
		"city/customers.csv":     cityCustomers,
		"city/region.geojson":    cityRegion,
		"city/postcodes.geojson": postcodes(),
		"disc/customers.csv":     discCustomers,
		"disc/region.geojson":    discRegion,
		"river/customers.csv":    riverCustomers,
		"river/region.geojson":   riverRegion,
		"river/roads.osm.pbf":    riverRoads,
	}
}

// disc is the paper's example in kilometres: R = 13 and δ = 4.
func disc() (customers, region []byte) {
	const radius, delta, corners = 13, 4, 360
	position := kilometresFrom(geo.LonLat{Lon: -30, Lat: 45})
	rng := rand.New(rand.NewPCG(13, 4))
	var rim ring
	for i := range corners {
		rim = append(rim, step(point{}, radius, 2*math.Pi*float64(i)/corners))
	}
	customers = []byte("id,lon,lat\n")
	for id := range int(math.Round(math.Pi * radius * radius * delta)) {
		p := step(point{}, radius*math.Sqrt(rng.Float64()), 2*math.Pi*rng.Float64())
		customers = fmt.Appendf(customers, "%d,%s\n", id+1, position(p))
	}
	return customers, geoJSON(position, area{"Disc", orb.Polygon{rim}})
}
