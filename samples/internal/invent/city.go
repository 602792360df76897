package invent

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/geodistrict/geodistrict/geo"
)

// cityLand is a mainland with a bay to the south and a long cape to the east,
// a lake in it, and an island.
func cityLand(rng *rand.Rand) (mainland, island orb.Polygon) {
	coast := roughen(rng, []point{
		{-12, -4.5}, {-10, -5.6}, {-7.6, -5}, {-5.8, -6.2}, {-4.4, -5}, {-3.8, -3.2}, {-2.2, -2.1}, {-0.4, -2.2},
		{0.6, -1.3}, {1.5, -1.9}, {3.2, -1.8}, {4.8, -2.9}, {6.6, -3}, {8.4, -4.4}, {10.8, -4.6}, {13, -6.2},
		{15.6, -6.8}, {17.8, -8.6}, {20.4, -9.2}, {22.6, -10.4}, {23.8, -9.2}, {22.6, -7.2}, {20.4, -6.4},
		{18.8, -4.6}, {16.4, -3.8}, {14.6, -1.8}, {12.6, -0.6}, {12.2, 1.8}, {13.2, 3.6}, {12.2, 6},
	})
	limits := ring{
		{12.2, 6}, {9.8, 7.1}, {8.9, 9.6}, {5.2, 10.2}, {3.6, 12}, {-0.8, 12.4}, {-3.1, 11.2},
		{-7.2, 11.5}, {-8.6, 8.9}, {-11.4, 7.4}, {-11.7, 3.9}, {-13.2, 1.2}, {-12.1, -1.4},
	}
	lake := roughen(rng, []point{
		{-6.6, 4.2}, {-6.2, 5.8}, {-4.6, 6.8}, {-2.8, 6.9}, {-2.2, 5.6}, {-3.6, 4.9}, {-4.8, 3.6}, {-6.6, 4.2},
	})
	shore := roughen(rng, []point{
		{-0.6, -6.4}, {0.4, -8}, {2.4, -8.5}, {4.4, -9.3}, {6, -8.2}, {5.2, -6.6}, {3.2, -6.2}, {1.4, -5.2}, {-0.6, -6.4},
	})
	return orb.Polygon{append(coast, limits...), lake}, orb.Polygon{shore}
}

// quarter is a cluster of streets. Lengths are in kilometres.
type quarter struct {
	name      string
	centre    point
	spread    float64
	customers int
	// frontage is the mean distance between customers along a street.
	frontage float64
}

var quarters = []quarter{
	{"Old Quellmouth", point{0, -0.4}, 0.9, 850, 0.05},
	{"Quellmouth", point{0, 0.8}, 2.4, 700, 0.09},
	{"Varrowby", point{-7.4, -2.6}, 1.1, 230, 0.08},
	{"Ilsmere", point{-7, 7}, 1, 140, 0.09},
	{"Tessick", point{2.6, 7.2}, 1.2, 250, 0.08},
	{"Ombrey", point{7.6, 0.2}, 1.3, 260, 0.08},
	{"Drevane", point{2.4, -7}, 0.9, 130, 0.08},
	{"Sarnwick", point{14, -4.4}, 0.7, 50, 0.08},
	{"Outer Quell", point{0, 3}, 7, 190, 0.5},
}

// unserved are customers whom the sample's settings leave unserved.
var unserved = []struct {
	at      point
	address string
}{
	{point{22.6, -9.1}, "1 Farrowness Light,Farrowness"}, // beyond the deadline
	{point{22.2, -8.7}, "3 Farrowness Light,Farrowness"},
	{point{22.9, -9.5}, "4 Farrowness Light,Farrowness"},
	{point{-10.6, 10.4}, "2 Hethrin Farm,Hethrin"}, // outside the region
	{point{7.4, 11.6}, "7 Ulvane Farm,Ulvane"},
}

func city() (customers, region []byte) {
	position := kilometresFrom(geo.LonLat{Lon: -24.5, Lat: 46.2})
	mainland, island := cityLand(rand.New(rand.NewPCG(1, 1)))
	onLand := func(p point) bool { return planar.MultiPolygonContains(orb.MultiPolygon{mainland, island}, p) }
	rng := rand.New(rand.NewPCG(2, 2))

	customers = []byte("id,lon,lat,demand,address,quarter\n")
	rows := 0
	add := func(p point, address string) {
		rows++
		demand := 1 + min(int(rng.ExpFloat64()), 5)
		customers = fmt.Appendf(customers, "C%04d,%s,%d,%s\n", rows, position(p), demand, address)
	}
	names := streetNames(rng)
	for _, q := range quarters {
		// The streets of a quarter share a grid, and bend a little.
		grid := rng.Float64() * math.Pi
		for end := rows + q.customers; rows < end; names = names[1:] {
			p := point{q.centre.X() + q.spread*rng.NormFloat64(), q.centre.Y() + q.spread*rng.NormFloat64()}
			heading := grid + float64(rng.IntN(4))*math.Pi/2
			number := 1 + rng.IntN(9)
			for houses := 2 + rng.IntN(8); houses > 0 && rows < end && onLand(p); houses-- {
				add(p, fmt.Sprintf("%d %s,%s", number, names[0], q.name))
				const sameDoor = 0.04
				if rng.Float64() < sameDoor {
					continue
				}
				number += 1 + rng.IntN(9)
				heading += 0.15 * rng.NormFloat64()
				p = step(p, q.frontage*(0.3+1.4*rng.Float64()), heading)
			}
		}
	}
	for _, s := range unserved {
		add(s.at, s.address)
	}
	return customers, geoJSON(position, area{"Mainland", mainland}, area{"Island", island})
}

// streetNames returns distinct invented names in a random order.
func streetNames(rng *rand.Rand) (names []string) {
	const starts = "Al Bren Cor Dru Esk Fal Gant Hol Isk Jor Kel Lum Mor Nev Orl Pel Ruv Sil Tor Vel"
	for start := range strings.FieldsSeq(starts) {
		for _, end := range []string{"amere", "bry", "dane", "essa", "ick", "owen", "thy", "una", "varn", "wyth"} {
			for _, kind := range []string{"Street", "Road", "Lane", "Row", "Way"} {
				names = append(names, start+end+" "+kind)
			}
		}
	}
	rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return names
}
