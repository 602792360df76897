package roads

import (
	"context"
	"io"
	"slices"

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

const (
	noEdge = -1 // the tag of an arc that follows no link
	none   = -1 // in place of a vertex, a junction or a component
)

// Network is a driving network. It never changes and is safe for concurrent use.
type Network struct {
	streets *streets.Map
	// graph has an arc for each edge that may be driven, tagged with it. Most
	// junctions are one vertex. One that limits turns has a vertex for each way
	// in and each way out, with a free arc for each legal turn.
	graph, reversed *hubs.Graph
	// tail and head are the vertices at the ends of each edge.
	tail, head []int32
	// component is, for each link, the strongly connected component in which a van
	// can stop on it, or none.
	component []int32
	// segments holds the links that have a component.
	segments *segmentIndex
}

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
	n.assignComponents()
	n.segments = newSegmentIndex(m, func(link int32) bool { return n.component[link] != none })
	return n, ctx.Err()
}

func (n *Network) edges() streets.Edge { return streets.Edge(2 * len(n.streets.Links)) }

func (n *Network) buildGraph() {
	m := n.streets
	split := n.splitJunctions()
	n.tail = make([]int32, n.edges())
	n.head = make([]int32, n.edges())
	var vertices int32
	for j := range m.Junctions {
		for _, e := range m.Leaving(j) {
			n.head[e.Reverse()] = vertices
			n.tail[e] = vertices
			if split[j] {
				n.tail[e]++
				vertices += 2
			}
		}
		if !split[j] {
			vertices++
		}
	}
	n.graph = hubs.NewGraph(vertices, func(add func(int32, hubs.Arc)) {
		for e := range n.edges() {
			if m.Millis(e) == 0 {
				continue
			}
			add(n.tail[e], hubs.Arc{Cost: n.costUpTo(e, m.Length(e.Link())), To: n.head[e], Tag: int32(e)})
			if !split[m.End(e)] {
				continue
			}
			for _, next := range m.Leaving(m.End(e)) {
				if n.mayTurn(e, next) {
					add(n.head[e], hubs.Arc{To: n.tail[next], Tag: noEdge})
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
		for _, e := range m.Leaving(j) {
			if len(m.Leaving(m.End(e))) == 2 {
				spread(m.End(e))
			}
		}
	}
	for turn := range m.Banned {
		spread(m.End(turn.From))
	}
	return split
}

func (n *Network) mayTurn(from, to streets.Edge) bool {
	m := n.streets
	if m.Millis(to) == 0 || m.Banned[streets.Turn{From: from, To: to}] {
		return false
	}
	// Where only two links meet, a van turns round only if it cannot go on.
	if leaving := m.Leaving(m.End(from)); to == from.Reverse() && len(leaving) == 2 {
		onward := leaving[0] + leaving[1] - to
		return !n.mayTurn(from, onward)
	}
	return true
}

// costUpTo returns the cost of the first centimetres of an edge. The cost of any
// other stretch is a difference of two, so stretches add up exactly.
func (n *Network) costUpTo(e streets.Edge, centimetres uint32) cost {
	length := uint64(n.streets.Length(e.Link()))
	millis := (uint64(n.streets.Millis(e))*uint64(centimetres) + length/2) / length
	return cost(millis)<<32 | cost(centimetres)
}

// assignComponents gives each link the largest component from which a van can come to
// it and to which it can go on, turning round at its stop if need be.
func (n *Network) assignComponents() {
	ofVertex := n.graph.Components(n.reversed)
	size := make([]int32, len(ofVertex))
	for _, c := range ofVertex {
		size[c]++
	}
	n.component = make([]int32, len(n.streets.Links))
	for link := range int32(len(n.component)) {
		best := int32(none)
		edges := n.drivableEdges(link)
		for _, in := range edges {
			for _, out := range edges {
				c := ofVertex[n.tail[in]]
				if n.streets.Links[link].CanStop && c == ofVertex[n.head[out]] && (best == none || size[c] > size[best]) {
					best = c
				}
			}
		}
		n.component[link] = best
	}
}

// drivableEdges returns the edges of a link that may be driven.
func (n *Network) drivableEdges(link int32) []streets.Edge {
	both := []streets.Edge{streets.Forward(link), streets.Forward(link).Reverse()}
	return slices.DeleteFunc(both, func(e streets.Edge) bool { return n.streets.Millis(e) == 0 })
}
