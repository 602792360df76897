package invent

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

// Each bank has avenues that follow the river, and streets that lead away from it.
const (
	avenues, streets = 10, 25
	block            = 170 // metres
	halfRiver        = 70  // metres from its middle to a quay
	bridgeStreet     = 21
	footbridgeStreet = 5
	riverCustomers   = 900
)

// town is drawn in metres east and north of its centre.
type town struct {
	*roadtest.Sketch
	rng *rand.Rand
	// fronts are the stretches of street that have houses.
	fronts [][2]geo.XY
}

// river is a town on both banks of a river, with one bridge that a van can cross.
func river() (customers, region, roads []byte) {
	t := town{Sketch: roadtest.NewSketch(geo.LonLat{Lon: -27, Lat: 44}), rng: rand.New(rand.NewPCG(8, 1))}
	west, east := t.bank(-1), t.bank(1)
	t.Way("highway=secondary, bridge=yes, maxspeed=50, name=The Bridge", west[0][bridgeStreet], east[0][bridgeStreet])
	t.Way("highway=footway, bridge=yes", west[0][footbridgeStreet], east[0][footbridgeStreet])
	var course []geo.XY
	for street := -1; street <= streets; street++ {
		course = append(course, corner(0, float64(street)))
	}
	t.Way("waterway=river, name=River Wend", course...)
	// A position to 10 cm hides how machines differ in rounding.
	for i, n := range t.Nodes {
		t.Nodes[i].At = geo.LonLat{Lon: math.Round(n.At.Lon*1e6) / 1e6, Lat: math.Round(n.At.Lat*1e6) / 1e6}
	}
	t.Raw = true
	return t.customers(), t.region(), t.PBF()
}

// corner is so many metres east of the river, level with a street. The town
// bends with the river, less so further from it.
func corner(east, street float64) geo.XY {
	north := (street - (streets-1)/2) * block
	return geo.XY{X: east + 260*math.Sin(north/620)/(1+math.Abs(east)/900), Y: north + 70*math.Sin(east/500)}
}

// bank lays out one side and returns its crossroads, by avenue and street.
func (t *town) bank(side float64) (grid [avenues][streets]geo.XY) {
	for a := range avenues {
		for s := range streets {
			grid[a][s] = corner(side*(halfRiver+block*(float64(a)+0.2*t.rng.Float64())), float64(s)+0.2*t.rng.Float64())
		}
	}
	bank := "East"
	if side < 0 {
		bank = "West"
	}
	join := func(name string, main bool, from, to geo.XY) {
		tags := "highway=secondary, maxspeed=50"
		if !main {
			chance := t.rng.Float64()
			if chance < 0.14 {
				return // a gap in the grid
			}
			tags = "highway=residential"
			if chance < 0.2 {
				tags += ", oneway=yes"
			}
		}
		t.Way(tags+", name="+name, from, to)
		t.fronts = append(t.fronts, [2]geo.XY{from, to})
	}
	for a := range avenues {
		for s := range streets {
			if s > 0 {
				join(fmt.Sprintf("%s Avenue %d", bank, a+1), a == 0 || a == avenues/2, grid[a][s-1], grid[a][s])
			}
			if a > 0 {
				join(fmt.Sprintf("%s Street %d", bank, s+1), s == bridgeStreet || s == footbridgeStreet, grid[a-1][s], grid[a][s])
			}
		}
	}
	return grid
}

// customers stand a little back from their streets. The last is a farm that no road reaches.
func (t *town) customers() []byte {
	table := []byte("id,lon,lat\n")
	for id := range riverCustomers - 1 {
		front := t.fronts[t.rng.IntN(len(t.fronts))]
		along := 0.15 + 0.7*t.rng.Float64()
		dx, dy := front[1].X-front[0].X, front[1].Y-front[0].Y
		back := float64(2*t.rng.IntN(2)-1) * (10 + 10*t.rng.Float64()) / math.Hypot(dx, dy)
		door := geo.XY{X: front[0].X + along*dx - back*dy, Y: front[0].Y + along*dy + back*dx}
		table = fmt.Appendf(table, "%d,%s\n", id+1, lonLat(t.At(door)))
	}
	return fmt.Appendf(table, "%d,%s\n", riverCustomers, lonLat(t.At(corner(halfRiver+(avenues+4)*block, streets/2))))
}

// region is one piece with the river in it, so only the roads show that it divides the town.
func (t *town) region() []byte {
	const edge = halfRiver + avenues*block
	var outline ring // as arguments of corner
	for s := -1.0; s <= streets; s++ {
		fromFarm := (s - streets/2) / 4
		outline = append(outline, point{edge + 5*block*math.Exp(-fromFarm*fromFarm), s})
	}
	for s := float64(streets); s >= -1; s-- {
		outline = append(outline, point{-edge, s})
	}
	position := func(p point) string { return lonLat(t.At(corner(p.X(), p.Y()))) }
	return geoJSON(position, area{"River town", orb.Polygon{outline}})
}
