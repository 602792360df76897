package overlay

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// crossingError says that edges cross more often than was allowed.
type crossingError struct {
	at       point
	polygons [2]int32
}

// edgeGroups holds the input edges, sorted and grouped by their segment.
type edgeGroups struct {
	edges    []inputEdge
	segments []segment
	start    []int32
}

// groupEdges sorts the builder's input edges.
func (b *Builder) groupEdges() edgeGroups {
	byVertex := groupBy(len(b.edges), len(b.vertices), func(e Edge) int32 { return b.edges[e].segment[0] })
	edges := make([]inputEdge, len(b.edges))
	for i, e := range byVertex.items {
		edges[i] = b.edges[e]
	}
	for v := range b.vertices {
		if star := edges[byVertex.start[v]:byVertex.start[v+1]]; len(star) > 1 {
			slices.SortFunc(star, func(k, l inputEdge) int {
				return cmp.Or(int(k.segment[1]-l.segment[1]), int(k.polygon-l.polygon))
			})
		}
	}
	b.edges = edges
	grouped := edgeGroups{edges, make([]segment, 0, len(edges)), make([]int32, 0, len(edges)+1)}
	for i, l := range edges {
		if i == 0 || l.segment != edges[i-1].segment {
			grouped.segments = append(grouped.segments, l.segment)
			grouped.start = append(grouped.start, int32(i))
		}
	}
	grouped.start = append(grouped.start, int32(len(edges)))
	return grouped
}

func (grouped edgeGroups) of(s int32) []inputEdge {
	return grouped.edges[grouped.start[s]:grouped.start[s+1]]
}

// splitPoint is a vertex through which a segment is to pass. rank orders those of
// one segment.
type splitPoint struct {
	segment, vertex int32
	rank            float64
}

// node makes the edges meet only at their ends, by iterated snap rounding (Halperin
// and Packer, 2002): every vertex and crossing makes its pixel hot, and an edge is
// split at each hot pixel that it meets, until it meets no more. It gives up if
// there are more crossings than the limit.
func (b *Builder) node(limit int) *crossingError {
	if err := b.sampleCrossings(limit); err != nil {
		return err
	}
	pending := b.groupEdges()
	tree := newQuadtree(b.vertices, pending.segments, 1)
	if err := b.addCrossings(tree, pending, limit); err != nil {
		return err
	}
	b.slots = nil
	var done []inputEdge
	for {
		unsplit := b.split(pending, b.hotPixels(tree))
		if done == nil {
			done = unsplit
		} else {
			done = append(done, unsplit...)
		}
		if len(b.edges) == 0 {
			b.edges = done
			return nil
		}
		pending = b.groupEdges()
		tree = newQuadtree(b.vertices, pending.segments, 1)
	}
}

// sampleCrossings tries each edge against a random other, to tell that there are
// far more crossings than the limit without the cost of an index.
func (b *Builder) sampleCrossings(limit int) *crossingError {
	const minSample = 32 // crossings; chance will not double a count so large
	n, found := len(b.edges), 0
	random := rand.NewPCG(0, 0)
	if n*n/2 <= limit {
		return nil
	}
	for _, k := range b.edges {
		l, at := b.edges[random.Uint64()%uint64(n)], b.vertices
		if p, ok := crossing(at[k.segment[0]], at[k.segment[1]], at[l.segment[0]], at[l.segment[1]]); ok {
			// Each pair in the sample stands for n/2.
			found++
			if found >= minSample && found*n/4 > limit {
				return &crossingError{p, [2]int32{k.polygon, l.polygon}}
			}
		}
	}
	return nil
}

// addCrossings adds a vertex wherever two segments cross.
func (b *Builder) addCrossings(tree *quadtree, grouped edgeGroups, limit int) (err *crossingError) {
	var boxes []box
	tree.leaves(tree.root, func(c cell) {
		list := tree.list(c.node)
		boxes = boxes[:0]
		for i := 0; i < len(list) && err == nil; i++ {
			s := tree.segments[list[i]]
			p, q := tree.ends(list[i])
			span := boxOf(p, q)
			for j, other := range boxes {
				if !span.meets(other) {
					continue
				}
				t := tree.segments[list[j]]
				if s[0] == t[0] || s[0] == t[1] || s[1] == t[0] || s[1] == t[1] {
					continue
				}
				// A pair can share many leaves, but only one holds its crossing.
				if at, ok := crossing(p, q, b.vertices[t[0]], b.vertices[t[1]]); ok && c.holds(at) {
					b.vertex(at)
					limit--
					if limit < 0 {
						first, second := grouped.of(list[i])[0], grouped.of(list[j])[0]
						err = &crossingError{at, [2]int32{first.polygon, second.polygon}}
					}
				}
			}
			boxes = append(boxes, span)
		}
	})
	return err
}

// hotPixels finds the vertices whose pixels a segment passes through.
func (b *Builder) hotPixels(tree *quadtree) (splits []splitPoint) {
	for i, p := range b.vertices {
		v := int32(i)
		for _, s := range tree.around(p) {
			if ends := tree.segments[s]; ends[0] != v && ends[1] != v {
				if from, to := tree.ends(s); meetsPixel(from, to, p) {
					// The pixels that a segment meets form a staircase.
					splits = append(splits, splitPoint{s, v, float64(abs(p.x-from.x) + abs(p.y-from.y))})
				}
			}
		}
	}
	return splits
}

// split leaves in b.edges the pieces of the edges that have a split point, and
// returns the other edges.
func (b *Builder) split(grouped edgeGroups, splits []splitPoint) (unsplit []inputEdge) {
	slices.SortFunc(splits, func(a, b splitPoint) int {
		return cmp.Or(int(a.segment-b.segment), cmp.Compare(a.rank, b.rank), int(a.vertex-b.vertex))
	})
	b.edges = nil
	unsplit = grouped.edges[:0]
	for s := range int32(len(grouped.segments)) {
		n := 0
		for n < len(splits) && splits[n].segment == s {
			n++
		}
		if n == 0 {
			unsplit = append(unsplit, grouped.of(s)...)
			continue
		}
		for _, l := range grouped.of(s) {
			from := l.segment[0]
			for _, d := range splits[:n] {
				b.join(from, d.vertex, l.polygon)
				from = d.vertex
			}
			b.join(from, l.segment[1], l.polygon)
		}
		splits = splits[n:]
	}
	return unsplit
}

// weldSteps is 1e-7 degrees, about a centimetre: how far rounding to the seven
// decimals of common map data can move a vertex off its neighbour's edge.
const weldSteps = 100

// Weld closes the cracks that rounding leaves where a vertex of one polygon
// lies on an edge of another, by splitting the edge at the vertex.
func (b *Builder) Weld() {
	if len(b.labels) < 2 || b.sampleCrossings(maxCrossings) != nil {
		return
	}
	grouped := b.groupEdges()
	tree := newQuadtree(b.vertices, grouped.segments, weldSteps)
	// Only a border that is not yet shared can be the side of a crack.
	const none, several = 0, -1
	polygonAt := make([]int32, len(b.vertices)) // of each vertex, plus one
	for s, ends := range grouped.segments {
		if edges := grouped.of(int32(s)); len(edges) == 1 {
			for _, v := range ends {
				if polygon := edges[0].polygon + 1; polygonAt[v] == none {
					polygonAt[v] = polygon
				} else if polygonAt[v] != polygon {
					polygonAt[v] = several
				}
			}
		}
	}
	var splits []splitPoint
	for v, p := range b.vertices {
		if polygonAt[v] == none {
			continue
		}
		for _, s := range tree.around(p) {
			if edges := grouped.of(s); len(edges) > 1 || edges[0].polygon+1 == polygonAt[v] {
				continue
			}
			from, to := tree.ends(s)
			near := nearestSearch{x: float64(p.x), y: float64(p.y), lonScale: 1, squared: weldSteps * weldSteps}
			near.consider(s, from, to)
			if 0 < near.along && near.along < 1 && p != to {
				splits = append(splits, splitPoint{s, int32(v), near.along})
			}
		}
	}
	unsplit := b.split(grouped, splits)
	b.edges = append(unsplit, b.edges...)
}
