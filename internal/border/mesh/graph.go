package mesh

import "slices"

const none = -1

// mask tells an edge's two districts by the exclusive or of their numbers.
// The masks that a path over land crosses then add up to the mask of the
// districts at its ends. So an edit leaves a site in its district if a ray from
// the site crosses old and new edges whose masks cancel, and no edit needs to
// know which district is on which side.
type mask int32

// graph is the borders, as far as they are on land.
type graph struct {
	vertices []vertex
	edges    []edge
}

// vertex is on land, where the masks of its edges cancel, or else it is the
// loose end of one edge, anywhere in the water.
type vertex struct {
	at    point
	edges []int32
	loose bool
	// settled is set while nothing has changed here since edits were last tried.
	settled bool
}

type edge struct {
	ends [2]int32
	mask mask // 0 once it is removed
	hold hold
	// An edge is indexed under its own number, or that of one which it replaced.
	// Those with one number are chained.
	indexed, sibling int32
}

// hold says how firmly an edge stays where it is.
type hold uint8

const (
	free  hold = iota
	loath      // to be changed, at a price, along with a free edge
	fixed
)

func (g *graph) addVertex(at point, loose bool) int32 {
	g.vertices = append(g.vertices, vertex{at: at, loose: loose})
	return int32(len(g.vertices) - 1)
}

func (g *graph) addEdge(u, v int32, m mask, h hold) int32 {
	e := int32(len(g.edges))
	g.edges = append(g.edges, edge{hold: h, indexed: e, sibling: none})
	g.attach(e, u, v, m)
	return e
}

// addSibling adds an edge that is indexed along with its elder.
func (g *graph) addSibling(elder, u, v int32, m mask) int32 {
	e := g.addEdge(u, v, m, free)
	g.edges[e].indexed, g.edges[e].sibling = g.edges[elder].indexed, g.edges[elder].sibling
	g.edges[elder].sibling = e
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

// loosen gives each edge of a vertex in the water an end of its own, and drops
// those that touch no land. What lies beyond the water then no longer pulls at them.
func (g *graph) loosen(v int32, s *shore) {
	g.vertices[v].loose = true
	for k := len(g.vertices[v].edges) - 1; k >= 0; k-- {
		e := g.vertices[v].edges[k]
		u, m := g.far(e, v), g.edges[e].mask
		switch {
		case g.vertices[u].loose && s.clear(g.at(u), g.at(v)):
			g.detach(e)
		case len(g.vertices[v].edges) > 1:
			g.detach(e)
			g.attach(e, u, g.addVertex(g.at(v), true), m)
		}
	}
}

// trim loosens every vertex that is in the water.
func (g *graph) trim(s *shore) {
	seen := make([]bool, len(g.vertices))
	var stack []int32
	for start := range int32(len(seen)) {
		if seen[start] {
			continue
		}
		seen[start], g.vertices[start].loose = true, s.wet(g.at(start))
		for stack = append(stack, start); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, e := range g.vertices[v].edges {
				if u := g.far(e, v); !seen[u] {
					seen[u], g.vertices[u].loose = true, g.vertices[v].loose != s.flips(g.at(v), g.at(u))
					stack = append(stack, u)
				}
			}
		}
	}
	for v := range int32(len(seen)) {
		if g.vertices[v].loose {
			g.loosen(v, s)
		}
	}
}

// pack drops what has been removed, and returns an index of the edges. Edges
// and vertices are renumbered so that those near each other are near in memory.
func (g *graph) pack() index {
	g.edges = slices.DeleteFunc(g.edges, func(e edge) bool { return e.mask == 0 })
	x := newIndex(g.edges, func(e edge) box { return g.segment(e).box() })
	number := slices.Repeat([]int32{none}, len(g.vertices))
	vertices := make([]vertex, 0, len(g.edges))
	room := make([]int32, 2*len(g.edges))
	for k := range g.edges {
		e := &g.edges[k]
		e.indexed, e.sibling = int32(k), none
		for side, was := range e.ends {
			if number[was] == none {
				v := g.vertices[was]
				degree := len(v.edges)
				v.edges, room = room[:0:degree], room[degree:]
				number[was], vertices = int32(len(vertices)), append(vertices, v)
			}
			e.ends[side] = number[was]
			v := &vertices[number[was]]
			v.edges = append(v.edges, int32(k))
		}
	}
	g.vertices = vertices
	return x
}
