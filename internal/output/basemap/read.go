package basemap

import (
	"cmp"
	"context"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
)

type node struct {
	id int64
	at geo.LonLat
}

// way is a line, a ring of water, or a part of such a ring.
type way struct {
	id    int64
	nodes []int64
	// positions are those of its nodes, in an extract that has them on its ways.
	positions []geo.LonLat
	kind
	isLine, isWater, inView bool
}

// kind is what ways must share to be joined into one line.
type kind struct {
	class Class
	name  string
}

// nodeBlock is a block with nodes, and the range of their ids.
type nodeBlock struct {
	pbf.Span
	first, last int64
}

type reader struct {
	file       *pbf.File
	inView     func(geo.LonLat) bool
	nodeBlocks []nodeBlock
	wayBlocks  []pbf.Span
	// nodes and ways are in the order of their ids.
	nodes []node
	ways  []way
	// waters has the ids of the ways of each relation that is water.
	waters map[int64][]int64
}

// Read returns all that has a node in view. inView is called from several goroutines.
func Read(ctx context.Context, extract io.ReadSeeker, inView func(geo.LonLat) bool) (*Map, error) {
	file, err := pbf.Open(extract)
	if err != nil {
		return nil, err
	}
	r := &reader{file: file, inView: inView, waters: map[int64][]int64{}}
	for _, pass := range []func(context.Context) error{r.readNodesAndRelations, r.readWays, r.readOuterNodes} {
		if err := pass(ctx); err != nil {
			return nil, err
		}
	}
	return r.assemble(), nil
}

func (r *reader) readNodesAndRelations(ctx context.Context) error {
	type found struct {
		nodes       []node
		first, last int64
		waters      map[int64][]int64
		onlyNodes   bool
	}
	blocks, err := pbf.Decode(ctx, r.file, r.file.Blocks, func(b *pbf.Block) found {
		f := found{first: math.MaxInt64, last: math.MinInt64, waters: map[int64][]int64{}, onlyNodes: b.OnlyNodes()}
		b.Nodes(func(n pbf.Node) {
			f.first = min(f.first, n.ID)
			f.last = max(f.last, n.ID)
			if r.shows(n.At) {
				f.nodes = append(f.nodes, node{n.ID, n.At})
			}
		})
		b.Relations(func(relation pbf.Relation) {
			if !isWater(relation.Tags) {
				return
			}
			for _, m := range relation.Members {
				if m.Kind == pbf.WayMember {
					f.waters[relation.ID] = append(f.waters[relation.ID], m.ID)
				}
			}
		})
		return f
	})
	for i, f := range blocks {
		r.nodes = append(r.nodes, f.nodes...)
		r.nodeBlocks = append(r.nodeBlocks, nodeBlock{r.file.Blocks[i], f.first, f.last})
		maps.Copy(r.waters, f.waters)
		if !f.onlyNodes {
			r.wayBlocks = append(r.wayBlocks, r.file.Blocks[i])
		}
	}
	r.sortNodes()
	return err
}

// readWays keeps the ways in view, and the waters in view with all their shores.
func (r *reader) readWays(ctx context.Context) error {
	shores := r.shores()
	blocks, err := pbf.Decode(ctx, r.file, r.wayBlocks, func(b *pbf.Block) (ways []way) {
		b.Ways(func(w pbf.Way) {
			found := way{id: w.ID, isWater: isWater(w.Tags)}
			found.class, found.name, found.isLine = classify(w.Tags)
			if len(w.Nodes) < 2 || !found.isLine && !found.isWater && !shores[w.ID] {
				return
			}
			found.inView = slices.ContainsFunc(w.Nodes, r.hasNode) || slices.ContainsFunc(w.Positions, r.shows)
			if found.inView || shores[w.ID] {
				found.nodes = slices.Clone(w.Nodes)
				found.positions = slices.Clone(w.Positions)
				ways = append(ways, found)
			}
		})
		return ways
	})
	r.ways = slices.Concat(blocks...)
	slices.SortStableFunc(r.ways, func(a, b way) int { return cmp.Compare(a.id, b.id) })
	// Extracts that were merged repeat the ways along their seam.
	r.ways = slices.CompactFunc(r.ways, func(a, b way) bool { return a.id == b.id })

	maps.DeleteFunc(r.waters, func(_ int64, members []int64) bool {
		return !slices.ContainsFunc(members, func(id int64) bool { return r.way(id).inView })
	})
	shores = r.shores()
	r.ways = slices.DeleteFunc(r.ways, func(w way) bool { return !w.inView && !shores[w.id] })
	return err
}

// readOuterNodes adds the nodes by which ways leave the view. A lake cannot be filled without them.
func (r *reader) readOuterNodes(ctx context.Context) error {
	for _, w := range r.ways {
		for i, at := range w.positions {
			if at.Valid() {
				r.nodes = append(r.nodes, node{w.nodes[i], at})
			}
		}
	}
	r.sortNodes()
	var wanted []int64
	for _, w := range r.ways {
		wanted = append(wanted, slices.DeleteFunc(slices.Clone(w.nodes), r.hasNode)...)
	}
	slices.Sort(wanted)
	var spans []pbf.Span
	for _, b := range r.nodeBlocks {
		i, _ := slices.BinarySearch(wanted, b.first)
		if i < len(wanted) && wanted[i] <= b.last {
			spans = append(spans, b.Span)
		}
	}
	blocks, err := pbf.Decode(ctx, r.file, spans, func(b *pbf.Block) (nodes []node) {
		b.Nodes(func(n pbf.Node) {
			if _, ok := slices.BinarySearch(wanted, n.ID); ok && n.At.Valid() {
				nodes = append(nodes, node{n.ID, n.At})
			}
		})
		return nodes
	})
	r.nodes = append(r.nodes, slices.Concat(blocks...)...)
	r.sortNodes()
	return err
}

// shores returns the set of ways that belong to the waters.
func (r *reader) shores() map[int64]bool {
	ids := map[int64]bool{}
	for _, members := range r.waters {
		for _, id := range members {
			ids[id] = true
		}
	}
	return ids
}

func (r *reader) shows(at geo.LonLat) bool { return at.Valid() && r.inView(at) }

func (r *reader) sortNodes() {
	slices.SortFunc(r.nodes, func(a, b node) int { return cmp.Compare(a.id, b.id) })
}

func (r *reader) findNode(id int64) (int, bool) {
	return slices.BinarySearchFunc(r.nodes, id, func(n node, id int64) int { return cmp.Compare(n.id, id) })
}

func (r *reader) hasNode(id int64) bool {
	_, ok := r.findNode(id)
	return ok
}

// way returns the zero value for a way that the extract lacks.
func (r *reader) way(id int64) way {
	i, ok := slices.BinarySearchFunc(r.ways, id, func(w way, id int64) int { return cmp.Compare(w.id, id) })
	if !ok {
		return way{}
	}
	return r.ways[i]
}
