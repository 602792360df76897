package osm

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

// PerDegree is the number of OpenStreetMap's units in a degree. One is about a centimetre.
const PerDegree = 1e7

// Nodes holds positions, in the order of their ids.
type Nodes []position

// position is kept small, since every node in the box has one, a building's too.
type position struct {
	id       int64
	lon, lat int32 // in OpenStreetMap's unit
}

func newPosition(id int64, at geo.LonLat) position {
	return position{id, int32(math.Round(at.Lon * PerDegree)), int32(math.Round(at.Lat * PerDegree))}
}

func (p position) key() int64 { return p.id }

// At returns the position of the node at an index.
func (nodes Nodes) At(i int32) geo.LonLat {
	return geo.LonLat{Lon: float64(nodes[i].lon) / PerDegree, Lat: float64(nodes[i].lat) / PerDegree}
}

// Find returns the index of a node, and whether it is held.
func (nodes Nodes) Find(id int64) (int32, bool) {
	i, ok := slices.BinarySearchFunc(nodes, id, func(p position, id int64) int { return cmp.Compare(p.id, id) })
	return int32(i), ok
}

// Has reports whether a node is held.
func (nodes Nodes) Has(id int64) bool {
	_, ok := nodes.Find(id)
	return ok
}

// Add holds a position that is no node of the map, and returns its index.
func (nodes *Nodes) Add(at geo.LonLat) int32 {
	*nodes = append(*nodes, newPosition(math.MaxInt64, at)) // the greatest id keeps them in order
	return int32(len(*nodes) - 1)
}

// Runs returns the unbroken stretches of a way, as indices. It is broken wherever a node is not
// held, for nobody knows where it goes in between. A node that is left alone is dropped.
func (nodes Nodes) Runs(ids []int64) (runs [][]int32, isWhole bool) {
	var run []int32
	endRun := func() {
		if len(run) > 1 {
			runs = append(runs, slices.Clip(run))
		}
		run = run[len(run):]
	}
	isWhole = true
	for k, id := range ids {
		if i, ok := nodes.Find(id); ok {
			run = append(slices.Grow(run, len(ids)-k), i) // one array holds all the runs
		} else {
			isWhole = false
			endRun()
		}
	}
	endRun()
	return runs, isWhole
}

// Lines returns the positions of a way's [Nodes.Runs].
func (nodes Nodes) Lines(ids []int64) (lines []geo.Line) {
	runs, _ := nodes.Runs(ids)
	for _, run := range runs {
		line := make(geo.Line, len(run))
		for k, i := range run {
			line[k] = nodes.At(i)
		}
		lines = append(lines, line)
	}
	return lines
}
