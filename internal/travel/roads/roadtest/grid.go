package roadtest

import (
	"math/rand/v2"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
)

// Grid is a square town of Side × Side crossroads, a Block apart.
type Grid struct {
	Centre geo.LonLat
	Side   int
	Block  geo.Metres
	// Plain makes every street straight, two-way and residential. With no main
	// roads to prefer, that is the hardest grid to prepare. Otherwise every tenth
	// street is a main road, and there are one-way streets, gaps and banned turns.
	Plain bool
	Seed  uint64
}

// Width returns the length of a side.
func (g Grid) Width() geo.Metres { return geo.Metres(g.Side-1) * g.Block }

// Corners returns the four corners.
func (g Grid) Corners() (corners []geo.LonLat) {
	r := float64(g.Width() / 2)
	for _, p := range []geo.XY{{X: -r, Y: -r}, {X: r, Y: -r}, {X: r, Y: r}, {X: -r, Y: r}} {
		corners = append(corners, geo.NewPlane(g.Centre).LonLat(p))
	}
	return corners
}

// Scatter returns n positions spread evenly at random over the grid.
func (g Grid) Scatter(n int) []geo.LonLat {
	plane := geo.NewPlane(g.Centre)
	rng := rand.New(rand.NewPCG(g.Seed, 2))
	width := float64(g.Width())
	positions := make([]geo.LonLat, n)
	for i := range positions {
		positions[i] = plane.LonLat(geo.XY{X: (rng.Float64() - 0.5) * width, Y: (rng.Float64() - 0.5) * width})
	}
	return positions
}

// wayBlocks is the length of a way, and the spacing of main roads.
const wayBlocks = 10

// Extract returns the streets.
func (g Grid) Extract() *Extract {
	e := &Extract{}
	plane := geo.NewPlane(g.Centre)
	rng := rand.New(rand.NewPCG(g.Seed, 1))
	for i := range g.Side * g.Side {
		x, y := float64(i%g.Side), float64(i/g.Side)
		if !g.Plain {
			x, y = x+0.3*(rng.Float64()-0.5), y+0.3*(rng.Float64()-0.5)
		}
		at := plane.LonLat(geo.XY{X: x*float64(g.Block) - float64(g.Width()/2), Y: y*float64(g.Block) - float64(g.Width()/2)})
		e.Nodes = append(e.Nodes, pbf.Node{ID: int64(i + 1), At: at})
	}
	ending := map[int64][]int64{} // the ways that end at each node
	for line := range g.Side {
		for _, stride := range [2][2]int{{g.Side, 1}, {1, g.Side}} { // west to east, and south to north
			for start := 0; start < g.Side-1; start += wayBlocks {
				w := pbf.Way{ID: int64(len(e.Ways) + 1), Tags: Tags(g.street(line, rng))}
				for k := start; k <= min(start+wayBlocks, g.Side-1); k++ {
					w.Nodes = append(w.Nodes, int64(line*stride[0]+k*stride[1]+1))
				}
				for _, n := range []int64{w.Nodes[0], w.Nodes[len(w.Nodes)-1]} {
					ending[n] = append(ending[n], w.ID)
				}
				e.Ways = append(e.Ways, w)
			}
		}
	}
	for _, n := range e.Nodes {
		if ways := ending[n.ID]; len(ways) == 4 && !g.Plain && rng.IntN(2) == 0 {
			kind := []string{"restriction=no_left_turn", "restriction=only_straight_on"}[rng.IntN(2)]
			e.Restrict(kind, ways[rng.IntN(4)], n.ID, ways[rng.IntN(4)])
		}
	}
	return e
}

func (g Grid) street(line int, rng *rand.Rand) string {
	switch chance := rng.Float64(); {
	case g.Plain:
	case line%(5*wayBlocks) == 0:
		return "highway=primary"
	case line%wayBlocks == 0:
		return "highway=tertiary, maxspeed=50"
	case chance < 0.1:
		return "highway=residential, oneway=yes"
	case chance < 0.2:
		return "highway=residential, oneway=-1"
	case chance < 0.3:
		return "highway=residential, maxspeed=30"
	case chance < 0.35:
		return "highway=footway"
	}
	return "highway=residential"
}
