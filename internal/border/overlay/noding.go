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

// bundles holds sorted links, grouped by their segment.
type bundles struct {
	links    []link
	segments []segment
	start    []int32
}

// bundle sorts the builder's links.
func (b *Builder) bundle() bundles {
	byVertex := groupBy(len(b.links), len(b.vertices), func(e Edge) int32 { return b.links[e].segment[0] })
	links := make([]link, len(b.links))
	for i, e := range byVertex.items {
		links[i] = b.links[e]
	}
	for v := range b.vertices {
		if star := links[byVertex.start[v]:byVertex.start[v+1]]; len(star) > 1 {
			slices.SortFunc(star, func(k, l link) int { return cmp.Or(int(k.segment[1]-l.segment[1]), int(k.polygon-l.polygon)) })
		}
	}
	b.links = links
	bs := bundles{links, make([]segment, 0, len(links)), make([]int32, 0, len(links)+1)}
	for i, l := range links {
		if i == 0 || l.segment != links[i-1].segment {
			bs.segments, bs.start = append(bs.segments, l.segment), append(bs.start, int32(i))
		}
	}
	bs.start = append(bs.start, int32(len(links)))
	return bs
}

func (bs bundles) of(s int32) []link { return bs.links[bs.start[s]:bs.start[s+1]] }

// detour sends a segment through a vertex. Rank orders those of one segment.
type detour struct {
	segment, vertex int32
	rank            float64
}

// node makes links meet only at their ends, by iterated snap rounding (Halperin
// and Packer, 2002): every vertex and crossing makes its pixel hot, and a link
// is bent through each hot pixel that it meets, until it meets no more.
// It gives up if there are more crossings than the limit.
func (b *Builder) node(limit int) *crossingError {
	if err := b.sampleCrossings(limit); err != nil {
		return err
	}
	pending := b.bundle()
	tree := newQuadtree(b.vertices, pending.segments, 1)
	if err := b.addCrossings(tree, pending, limit); err != nil {
		return err
	}
	b.slots = nil
	var done []link
	for {
		straight := b.bend(pending, b.hotPixels(tree))
		if done == nil {
			done = straight
		} else {
			done = append(done, straight...)
		}
		if len(b.links) == 0 {
			b.links = done
			return nil
		}
		pending = b.bundle()
		tree = newQuadtree(b.vertices, pending.segments, 1)
	}
}

// sampleCrossings tries each link against one other, to find a large tangle
// without the cost of indexing it.
func (b *Builder) sampleCrossings(limit int) *crossingError {
	const convincing = 32 // crossings: chance will not double so many
	n, found, random := len(b.links), 0, rand.NewPCG(0, 0)
	if n*n/2 <= limit {
		return nil
	}
	for _, k := range b.links {
		l, at := b.links[random.Uint64()%uint64(n)], b.vertices
		if p, ok := crossing(at[k.segment[0]], at[k.segment[1]], at[l.segment[0]], at[l.segment[1]]); ok {
			// Each pair in the sample stands for n/2.
			if found++; found >= convincing && found*n/4 > limit {
				return &crossingError{p, [2]int32{k.polygon, l.polygon}}
			}
		}
	}
	return nil
}

func (b *Builder) addCrossings(tree *quadtree, bs bundles, limit int) (err *crossingError) {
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
					if limit--; limit < 0 {
						err = &crossingError{at, [2]int32{bs.of(list[i])[0].polygon, bs.of(list[j])[0].polygon}}
					}
				}
			}
			boxes = append(boxes, span)
		}
	})
	return err
}

func (b *Builder) hotPixels(tree *quadtree) (detours []detour) {
	for i, p := range b.vertices {
		v := int32(i)
		for _, s := range tree.around(p) {
			if ends := tree.segments[s]; ends[0] != v && ends[1] != v {
				if from, to := tree.ends(s); meetsPixel(from, to, p) {
					// The pixels that a segment meets form a staircase.
					detours = append(detours, detour{s, v, float64(abs(p.x-from.x) + abs(p.y-from.y))})
				}
			}
		}
	}
	return detours
}

// bend leaves in b.links the pieces of the links that take a detour, and
// returns the other links.
func (b *Builder) bend(bs bundles, detours []detour) (straight []link) {
	slices.SortFunc(detours, func(a, b detour) int {
		return cmp.Or(int(a.segment-b.segment), cmp.Compare(a.rank, b.rank), int(a.vertex-b.vertex))
	})
	b.links, straight = nil, bs.links[:0]
	for s := range int32(len(bs.segments)) {
		n := 0
		for n < len(detours) && detours[n].segment == s {
			n++
		}
		if n == 0 {
			straight = append(straight, bs.of(s)...)
			continue
		}
		for _, l := range bs.of(s) {
			from := l.segment[0]
			for _, d := range detours[:n] {
				b.join(from, d.vertex, l.polygon)
				from = d.vertex
			}
			b.join(from, l.segment[1], l.polygon)
		}
		detours = detours[n:]
	}
	return straight
}

// weldSteps is 1e-7 degrees, about a centimetre: how far rounding to the seven
// decimals of common map data can move a vertex off its neighbour's edge.
const weldSteps = 100

// Weld closes the cracks that rounding leaves where a vertex of one polygon
// lies on an edge of another, by bending the edge through the vertex.
func (b *Builder) Weld() {
	if len(b.labels) < 2 || b.sampleCrossings(maxCrossings) != nil {
		return
	}
	bs := b.bundle()
	tree := newQuadtree(b.vertices, bs.segments, weldSteps)
	// Only a border that is not yet shared can be the side of a crack.
	const none, several = 0, -1
	users := make([]int32, len(b.vertices)) // one more than the polygon
	for s, ends := range bs.segments {
		if links := bs.of(int32(s)); len(links) == 1 {
			for _, v := range ends {
				if user := links[0].polygon + 1; users[v] == none {
					users[v] = user
				} else if users[v] != user {
					users[v] = several
				}
			}
		}
	}
	var detours []detour
	for v, p := range b.vertices {
		if users[v] == none {
			continue
		}
		for _, s := range tree.around(p) {
			if links := bs.of(s); len(links) > 1 || links[0].polygon+1 == users[v] {
				continue
			}
			from, to := tree.ends(s)
			near := search{x: float64(p.x), y: float64(p.y), narrowing: 1, squared: weldSteps * weldSteps}
			if near.try(s, from, to); 0 < near.along && near.along < 1 && p != to {
				detours = append(detours, detour{s, int32(v), near.along})
			}
		}
	}
	straight := b.bend(bs, detours)
	b.links = append(straight, b.links...)
}
