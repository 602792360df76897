// Generate writes the samples into the current folder.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

func main() {
	for name, content := range files() {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			log.Fatal(err)
		}
		if err := os.WriteFile(name, content, 0o644); err != nil {
			log.Fatal(err)
		}
	}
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
