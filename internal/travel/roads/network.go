package roads

import (
	"context"
	"io"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// Credit must be shown with anything that is made from the roads.
const Credit = "© OpenStreetMap contributors"

type (
	// Options set how fast roads are driven.
	Options = streets.Options
	// ClassSpeed is the speed on one class of road.
	ClassSpeed = streets.ClassSpeed
)

// cost has a path's milliseconds in its upper half and its centimetres in the
// lower, so that costs add up, and the shorter of two equally fast paths wins.
type cost = hubs.Cost

func newCost(millis, centimetres uint32) cost { return cost(millis)<<32 | cost(centimetres) }

// noDart is the tag of an arc that follows no link.
const noDart = -1

// Network is a driving network. It never changes and is safe for concurrent use.
type Network struct {
	streets *streets.Map
	// graph has an arc for each dart that may be driven, tagged with it. Most
	// junctions are one vertex. One that limits turns has a vertex for each way
	// in and each way out, with a free arc for each legal turn.
	graph, reversed *hubs.Graph
	// tail and head are the vertices at the ends of each dart.
	tail, head []int32
	// part is the strongly connected component in which a van can stop on each
	// link, or nowhere.
	part  []int32
	kerbs *kerbIndex
}

const nowhere = -1

// Read loads the roads of a PBF file in a padded box around some positions,
// such as a region's corners and the depots. The file must cover them all. Its
// errors do not name the file.
func Read(ctx context.Context, r io.ReadSeeker, around []geo.LonLat, o Options) (*Network, error) {
	m, err := streets.Read(ctx, r, around, o)
	if err != nil {
		return nil, err
	}
	n := &Network{streets: m}
	n.buildGraph()
	n.findParts()
	n.kerbs = newKerbIndex(m, func(link int32) bool { return n.part[link] != nowhere })
	return n, ctx.Err()
}

func (n *Network) darts() streets.Dart { return streets.Dart(2 * len(n.streets.Links)) }

func (n *Network) buildGraph() {
	m, split := n.streets, n.splitJunctions()
	n.tail, n.head = make([]int32, n.darts()), make([]int32, n.darts())
	var vertices int32
	for j := range m.Junctions {
		for _, d := range m.Leaving(j) {
			n.tail[d], n.head[d.Reverse()] = vertices, vertices
			if split[j] {
				n.tail[d], vertices = vertices+1, vertices+2
			}
		}
		if !split[j] {
			vertices++
		}
	}
	n.graph = hubs.NewGraph(vertices, func(add func(int32, hubs.Arc)) {
		for d := range n.darts() {
			if m.Millis(d) == 0 {
				continue
			}
			add(n.tail[d], hubs.Arc{Cost: n.upTo(d, m.Length(d.Link())), To: n.head[d], Tag: int32(d)})
			if !split[m.End(d)] {
				continue
			}
			for _, next := range m.Leaving(m.End(d)) {
				if n.mayTurn(d, next) {
					add(n.head[d], hubs.Arc{To: n.tail[next], Tag: noDart})
				}
			}
		}
	})
	n.reversed = n.graph.Reversed()
}

// splitJunctions marks where a path depends on how it arrived: at a banned
// turn, and from there along each street as far as the next real junction.
// Elsewhere turning round gains nothing, so it needs no ban.
func (n *Network) splitJunctions() []bool {
	m := n.streets
	split := make([]bool, m.Junctions)
	var spread func(j int32)
	spread = func(j int32) {
		if split[j] {
			return
		}
		split[j] = true
		for _, d := range m.Leaving(j) {
			if len(m.Leaving(m.End(d))) == 2 {
				spread(m.End(d))
			}
		}
	}
	for turn := range m.Banned {
		spread(m.End(turn.From))
	}
	return split
}

func (n *Network) mayTurn(from, to streets.Dart) bool {
	m := n.streets
	if m.Millis(to) == 0 || m.Banned[streets.Turn{From: from, To: to}] {
		return false
	}
	// Where the street merely goes on, so does the van.
	if ways := m.Leaving(m.End(from)); to == from.Reverse() && len(ways) == 2 {
		return !n.mayTurn(from, ways[0]+ways[1]-to)
	}
	return true
}

// upTo returns the cost of the first centimetres of a dart. The cost of any
// other stretch is a difference of two, so stretches add up exactly.
func (n *Network) upTo(d streets.Dart, centimetres uint32) cost {
	length := uint64(n.streets.Length(d.Link()))
	return newCost(uint32((uint64(n.streets.Millis(d))*uint64(centimetres)+length/2)/length), centimetres)
}

// findParts gives each link the largest component from which a van can come to
// it and to which it can go on, turning round at its stop if need be.
func (n *Network) findParts() {
	component := n.graph.Components(n.reversed)
	size := make([]int32, len(component))
	for _, c := range component {
		size[c]++
	}
	n.part = make([]int32, len(n.streets.Links))
	for link := range int32(len(n.part)) {
		part := int32(nowhere)
		darts := n.open(link)
		for _, in := range darts {
			for _, out := range darts {
				c := component[n.tail[in]]
				if n.streets.Links[link].Kerb && c == component[n.head[out]] && (part == nowhere || size[c] > size[part]) {
					part = c
				}
			}
		}
		n.part[link] = part
	}
}

// open returns the darts of a link that may be driven.
func (n *Network) open(link int32) []streets.Dart {
	darts := make([]streets.Dart, 0, 2)
	for _, d := range [2]streets.Dart{streets.Forward(link), streets.Forward(link).Reverse()} {
		if n.streets.Millis(d) > 0 {
			darts = append(darts, d)
		}
	}
	return darts
}
