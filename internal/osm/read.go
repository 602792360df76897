package osm

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
)

// Filter says which nodes to keep.
type Filter struct {
	Box Box
	// Within, unless nil, narrows the box.
	Within func(geo.LonLat) bool
	// NeedsTags, unless nil, picks those of the nodes that are kept with their tags.
	NeedsTags func(Node) bool
	// MustCover, unless nil, is a region that the file must be a map of.
	MustCover *Box
}

// Extract is a file whose nodes have been read. The file must stay open while it is in use.
type Extract struct {
	Nodes Nodes
	// Tagged are those that [Filter.NeedsTags] picked.
	Tagged []Node

	file   *pbf.File
	blocks []block // for each of the file's
}

// block is what the first pass learns of a block, so that later ones decode only those that they need.
type block struct {
	// firstNode and lastNode bound the ids of its nodes, and extent their positions.
	firstNode, lastNode   int64
	extent                orb.Bound
	hasWays, hasRelations bool
}

// Read makes the one pass over the whole file. Its errors do not name the file.
func Read(ctx context.Context, r io.ReadSeeker, f Filter) (*Extract, error) {
	file, err := pbf.Open(r)
	if err != nil {
		return nil, err
	}
	x := &Extract{file: file}
	if err := x.checkHeader(f.MustCover); err != nil {
		return nil, err
	}
	scans, err := pbf.Decode(ctx, file, file.Blocks, func(b *pbf.Block) scan { return x.scan(b, f) })
	if err != nil {
		return nil, err
	}
	var nodes []Nodes
	for _, s := range scans {
		x.blocks = append(x.blocks, s.block)
		x.Tagged = append(x.Tagged, s.tagged...)
		nodes = append(nodes, s.nodes)
	}
	x.Nodes = inOrder(slices.Concat(nodes...), position.key)
	x.Tagged = inOrder(x.Tagged, func(n Node) int64 { return n.ID })
	return x, x.checkContent(f.MustCover)
}

// scan is a block with the nodes that are kept of it.
type scan struct {
	block
	nodes  Nodes
	tagged []Node
}

func (x *Extract) scan(b *pbf.Block, f Filter) scan {
	s := scan{block: block{firstNode: math.MaxInt64, lastNode: math.MinInt64, extent: emptyBound}}
	s.hasWays, s.hasRelations = b.Holds()
	x.eachNode(b, func(n Node) {
		if !n.At.Valid() {
			return
		}
		s.firstNode = min(s.firstNode, n.ID)
		s.lastNode = max(s.lastNode, n.ID)
		at := f.Box.Unwrap(n.At).Orb()
		s.extent = s.extent.Extend(at)
		if !f.Box.Contains(at) || f.Within != nil && !f.Within(n.At) {
			return
		}
		s.nodes = append(s.nodes, newPosition(n.ID, n.At))
		if len(n.Tags) > 0 && f.NeedsTags != nil && f.NeedsTags(n) {
			n.Tags = slices.Clone(n.Tags)
			s.tagged = append(s.tagged, n)
		}
	})
	return s
}

// eachNode visits the nodes whose positions a block gives, as nodes or on its ways.
func (x *Extract) eachNode(b *pbf.Block, visit func(Node)) {
	b.Nodes(visit)
	if x.file.HasPositionsOnWays {
		b.Ways(func(w Way) {
			for i, at := range w.Positions {
				visit(Node{ID: w.Nodes[i], At: at})
			}
		})
	}
}
