package roads

import (
	"context"
	"io"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// Credit must be shown with anything that is made from the roads.
const Credit = "© OpenStreetMap contributors"

type (
	// Options set which roads are driven, and how fast.
	Options = streets.Options
	// ClassSpeed is the speed on one class of road.
	ClassSpeed = streets.ClassSpeed
	// Size is what the vehicle must fit through.
	Size = streets.Size
	// Hours are those of the run.
	Hours = streets.Hours
)

const (
	noEdge = -1 // the tag of an arc that follows no link
	none   = -1 // in place of a vertex, a junction or a component
)

// Network is a driving network. It never changes and is safe for concurrent use.
type Network struct {
	streets *streets.Map
	// graph is as [graphBuilder] has it, with its entries reduced by depth.
	graph, reversed *hubs.Graph
	depth           []uint8
	// tail and head are the vertices at the ends of each edge.
	tail, head []int32
	copies     map[streets.Edge][]passage
	// hasBan marks the junctions that a ban leads through.
	hasBan     map[int32]bool
	hasAvoided bool
	// component is, for each link, the strongly connected component from which a van
	// can come to it and go back, or none.
	component []int32
	// ofVertex is each vertex's component.
	ofVertex []int32
	// segments holds the links on which a van can stop.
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
	n := &Network{streets: m, hasAvoided: o.Avoid != nil}
	n.buildGraph()
	n.reduceEntries()
	n.reversed = n.graph.Reversed()
	n.assignComponents()
	n.segments = newSegmentIndex(m, func(link int32) bool { return m.Links[link].Stopping != streets.NoStopping })
	return n, ctx.Err()
}

func (n *Network) edges() streets.Edge { return streets.Edge(2 * len(n.streets.Links)) }

func componentSizes(ofVertex []int32) []int32 {
	size := make([]int32, len(ofVertex))
	for _, c := range ofVertex {
		size[c]++
	}
	return size
}

// assignComponents gives each link the largest component from which a van can come to
// it and to which it can go on, turning round at its stop if need be.
func (n *Network) assignComponents() {
	n.ofVertex = n.graph.Components(n.reversed)
	size := componentSizes(n.ofVertex)
	n.component = make([]int32, len(n.streets.Links))
	parallel.Each(len(n.component), func(link int) {
		var in, out []int32
		for _, e := range n.drivableEdges(int32(link)) {
			for _, p := range n.passages(e) {
				in = append(in, n.ofVertex[p.tail])
				out = append(out, n.ofVertex[p.head])
			}
		}
		best := int32(none)
		for _, c := range in {
			if slices.Contains(out, c) && (best == none || size[c] > size[best]) {
				best = c
			}
		}
		n.component[link] = best
	})
}

// roundTrips marks the links to which a van can come from a component, and from which it can go back.
func (n *Network) roundTrips(component int32) []bool {
	root := int32(slices.Index(n.ofVertex, component))
	isReached, leadsBack := n.graph.Reachable(root), n.reversed.Reachable(root)
	marks := make([]bool, len(n.streets.Links))
	parallel.Each(len(marks), func(link int) {
		var comes, goes bool
		for _, e := range n.drivableEdges(int32(link)) {
			comes = comes || slices.ContainsFunc(n.passages(e), func(p passage) bool { return isReached[p.tail] })
			goes = goes || leadsBack[n.head[e]]
		}
		marks[link] = comes && goes
	})
	return marks
}

// drivableEdges returns the edges of a link that may be driven.
func (n *Network) drivableEdges(link int32) []streets.Edge {
	both := []streets.Edge{streets.Forward(link), streets.Forward(link).Reverse()}
	return slices.DeleteFunc(both, func(e streets.Edge) bool { return n.streets.Millis(e) == 0 })
}
