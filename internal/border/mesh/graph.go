package mesh

import "slices"

const none = -1

// mask is the exclusive or of the numbers of an edge's two districts. The masks
// that a path over land crosses then combine to the mask of the districts at its
// ends. So an edit leaves a site in its district if the masks of the old and new
// edges that a ray from the site crosses cancel, and no edit needs to know which
// district is on which side.
type mask int32

// graph is the borders, as far as they are on land.
type graph struct {
	vertices []vertex
	edges    []edge
}

// vertex is on land, where the masks of its edges cancel, or else it is the
// dangling end of one edge, anywhere in the water.
type vertex struct {
	at       point
	edges    []int32
	dangling bool
	// settled is a don't-look bit: nothing has changed here since edits were last tried.
	settled bool
}

type edge struct {
	ends     [2]int32
	mask     mask // 0 once it is removed
	mobility mobility
	// An edge is indexed under its own number, or that of one which it replaced.
	// Those with one number are chained.
	indexed, sibling int32
}

// mobility says whether the simplifier may change an edge.
type mobility uint8

const (
	free      mobility = iota
	penalised          // only along with a free edge, and at a cost
	fixed
)

func (g *graph) addVertex(at point, dangling bool) int32 {
	g.vertices = append(g.vertices, vertex{at: at, dangling: dangling})
	return int32(len(g.vertices) - 1)
}

func (g *graph) addEdge(u, v int32, m mask, mobile mobility) int32 {
	e := int32(len(g.edges))
	g.edges = append(g.edges, edge{mobility: mobile, indexed: e, sibling: none})
	g.attach(e, u, v, m)
	return e
}

// addSibling adds an edge that is indexed along with its parent.
func (g *graph) addSibling(parent, u, v int32, m mask) int32 {
	e := g.addEdge(u, v, m, free)
	g.edges[e].indexed, g.edges[e].sibling = g.edges[parent].indexed, g.edges[parent].sibling
	g.edges[parent].sibling = e
	return e
}

func (g *graph) attach(e, u, v int32, m mask) {
	g.edges[e].ends, g.edges[e].mask = [2]int32{u, v}, m
	for _, end := range g.edges[e].ends {
		g.vertices[end].edges = append(g.vertices[end].edges, e)
	}
}

func (g *graph) detach(e int32) {
	g.edges[e].mask = 0
	for _, end := range g.edges[e].ends {
		v := &g.vertices[end]
		k := slices.Index(v.edges, e)
		v.edges = slices.Delete(v.edges, k, k+1)
	}
}

func (g *graph) at(v int32) point { return g.vertices[v].at }

// far returns the end of e that is not v.
func (g *graph) far(e, v int32) int32 { return g.edges[e].ends[0] ^ g.edges[e].ends[1] ^ v }

// heading returns the direction in which e leaves v.
func (g *graph) heading(e, v int32) point { return g.at(g.far(e, v)).sub(g.at(v)).unit() }

func (g *graph) segment(e edge) segment { return segment{g.at(e.ends[0]), g.at(e.ends[1])} }

// splitInWater gives each edge of a vertex in the water an end of its own, and drops
// those that touch no land. Borders on different shores can then move independently.
func (g *graph) splitInWater(v int32, s *coastline) {
	g.vertices[v].dangling = true
	for k := len(g.vertices[v].edges) - 1; k >= 0; k-- {
		e := g.vertices[v].edges[k]
		u, m := g.far(e, v), g.edges[e].mask
		switch {
		case g.vertices[u].dangling && s.misses(g.at(u), g.at(v)):
			g.detach(e)
		case len(g.vertices[v].edges) > 1:
			g.detach(e)
			g.attach(e, u, g.addVertex(g.at(v), true), m)
		}
	}
}

// trimToLand splits every vertex that is in the water.
func (g *graph) trimToLand(s *coastline) {
	seen := make([]bool, len(g.vertices))
	var stack []int32
	for start := range int32(len(seen)) {
		if seen[start] {
			continue
		}
		seen[start] = true
		g.vertices[start].dangling = s.inWater(g.at(start))
		for stack = append(stack, start); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, e := range g.vertices[v].edges {
				if u := g.far(e, v); !seen[u] {
					seen[u] = true
					g.vertices[u].dangling = g.vertices[v].dangling != s.separates(g.at(v), g.at(u))
					stack = append(stack, u)
				}
			}
		}
	}
	for v := range int32(len(seen)) {
		if g.vertices[v].dangling {
			g.splitInWater(v, s)
		}
	}
}

// compact drops what has been removed, and returns an index of the edges. Edges
// and vertices are renumbered so that those near each other are near in memory.
func (g *graph) compact() rtree {
	g.edges = slices.DeleteFunc(g.edges, func(e edge) bool { return e.mask == 0 })
	x := newRTree(g.edges, func(e edge) box { return g.segment(e).box() })
	number := slices.Repeat([]int32{none}, len(g.vertices))
	vertices := make([]vertex, 0, len(g.edges))
	pool := make([]int32, 2*len(g.edges))
	for k := range g.edges {
		e := &g.edges[k]
		e.indexed, e.sibling = int32(k), none
		for side, old := range e.ends {
			if number[old] == none {
				v := g.vertices[old]
				degree := len(v.edges)
				v.edges = pool[:0:degree]
				pool = pool[degree:]
				number[old] = int32(len(vertices))
				vertices = append(vertices, v)
			}
			e.ends[side] = number[old]
			v := &vertices[number[old]]
			v.edges = append(v.edges, int32(k))
		}
	}
	g.vertices = vertices
	return x
}
