package mesh

import "slices"

// edit replaces a few edges by a star: straight spokes from one centre to
// vertices that stay. Every change to the borders is one of these.
type edit struct {
	old []int32 // the edges that go
	// gone are the vertices that go with them.
	gone   []int32
	spokes []spoke
	// A dangling centre is the end of a border, and must stay in the water.
	dangling bool
	// closing is a segment that closes the loop of the old edges and the spokes, so that
	// they enclose an area: through water, or along the middle edge. For a dangling
	// centre it runs from the old end to the centre.
	closing     segment
	closingMask mask
	// middle is the edge between the two that a flip joins, or none.
	middle int32
	// scale is the length by which lengths are judged.
	scale float64
	neighbourhood
}

type spoke struct {
	to   int32
	at   point
	mask mask
	// beside are the directions of the edges that stay at that vertex.
	beside []point
}

// neighbourhood is all that an edit may run into while its centre is in the window.
type neighbourhood struct {
	window    window
	obstacles []obstacle
	legs      []leg
	edges     []int32
	// Buffers for the results of searches, and for each obstacle's change of district.
	found   []int32
	changes []mask
}

// begin starts an edit afresh.
func (x *edit) begin() {
	x.old = x.old[:0]
	x.gone = x.gone[:0]
	x.spokes = x.spokes[:0]
	x.dangling = false
	x.closingMask = 0
	x.middle = none
}

// addSpoke adds a spoke. Two to one vertex become one, which closes the face between them.
func (x *edit) addSpoke(g *graph, to int32, m mask) {
	if k := slices.IndexFunc(x.spokes, func(a spoke) bool { return a.to == to }); k >= 0 {
		x.spokes[k].mask ^= m
		return
	}
	x.spokes = slices.Grow(x.spokes, 1)[:len(x.spokes)+1]
	a := &x.spokes[len(x.spokes)-1]
	*a = spoke{to, g.at(to), m, a.beside[:0]}
}

// merge makes the edit replace one vertex, or two adjacent ones, by its centre.
func (x *edit) merge(g *graph, vertices ...int32) {
	x.begin()
	x.gone = append(x.gone, vertices...)
	for _, v := range vertices {
		for _, e := range g.vertices[v].edges {
			if to := g.far(e, v); !slices.Contains(vertices, to) {
				x.addSpoke(g, to, g.edges[e].mask)
			}
			if !slices.Contains(x.old, e) {
				x.old = append(x.old, e)
			}
			if g.vertices[v].dangling {
				x.dangling = true
				x.closing.a = g.at(v)
				x.closingMask = g.edges[e].mask
			}
		}
	}
}

// addJunction makes the edit join edge e at v and edge f at w into one stem to v. The
// two vertices are one, or ends with water between, or the ends of a middle edge.
func (x *edit) addJunction(g *graph, e, v, f, w, middle int32) {
	x.begin()
	x.old = append(x.old, e, f)
	x.addSpoke(g, g.far(e, v), g.edges[e].mask)
	x.addSpoke(g, g.far(f, w), g.edges[f].mask)
	x.addSpoke(g, v, g.edges[e].mask^g.edges[f].mask)
	x.closing = segment{g.at(w), g.at(v)}
	x.closingMask = g.edges[f].mask
	x.middle = middle
}

// allowed reports whether the edit respects the edges' mobility, and leaves no edge within one district.
func (x *edit) allowed(g *graph) bool {
	if slices.ContainsFunc(x.spokes, func(a spoke) bool { return a.mask == 0 }) {
		return false
	}
	if b := x.middle; b != none && (g.edges[b].mask == x.closingMask || g.edges[b].mobility != free) {
		return false
	}
	least, most := fixed, free
	for _, e := range x.old {
		least, most = min(least, g.edges[e].mobility), max(most, g.edges[e].mobility)
	}
	return len(x.spokes) > 0 && least == free && most != fixed
}

// gatherNeighbourhood gathers the edit's neighbourhood, with room for the centre to move
// the given share of the scale beyond the old edges. It fails among too many edges.
func (d *simplifier) gatherNeighbourhood(padding float64) (ok bool) {
	x := &d.edit
	corners := make([]point, 0, 16)
	x.scale = 1 // metres, or a border across a neck of land would shrink without end
	for _, e := range x.old {
		s := d.segment(d.edges[e])
		corners = append(corners, s.a, s.b)
		x.scale += d.length(d.edges[e]) / float64(len(x.old))
	}
	for k := range x.spokes {
		a := &x.spokes[k]
		for _, e := range d.vertices[a.to].edges {
			if !slices.Contains(x.old, e) {
				a.beside = append(a.beside, d.heading(e, a.to))
			}
		}
	}
	x.obstacles, x.legs = x.obstacles[:0], x.legs[:0]
	const maxNear = 200 // obstacles; every trial of a centre visits them all
	x.window, x.found = d.obstacleIndex.boundedWindow(padding*x.scale, corners, maxNear, x.found)
	x.edges, ok = d.edgesIn(&x.window, x.edges)
	if !ok {
		return false
	}
	x.edges = slices.DeleteFunc(x.edges, func(e int32) bool { return slices.Contains(x.old, e) })
	if len(x.found) >= maxNear {
		x.found = d.obstacleIndex.search(&x.window, x.found[:0])
	}
	for _, k := range x.found {
		x.obstacles = append(x.obstacles, d.obstacles[k])
	}
	x.found = d.connectorIndex.search(&x.window, x.found[:0])
	for _, k := range x.found {
		s := &d.connectors[k]
		if b := s.bend; b == nil {
			x.legs = append(x.legs, leg{s.sites, s.sites})
		} else {
			x.legs = append(x.legs, leg{segment{b.from, b.at}, s.sites}, leg{segment{b.at, b.to}, s.sites})
			x.obstacles = append(x.obstacles, obstacle{b.at, connectorMargin(s.sites, b.at) / 2})
		}
	}
	return true
}

// edgesIn returns the edges that may enter w, reusing buf. It gives up if there are
// very many, such as the parallel borders of sites that are all on one line, where the
// work would grow with the square of their number.
func (d *simplifier) edgesIn(w *window, buf []int32) (edges []int32, ok bool) {
	const maxEdges = 500
	edges = d.edgeIndex.searchUpTo(w, buf[:0], maxEdges)
	if len(edges) >= maxEdges {
		return edges[:0], false
	}
	for k := 0; k < len(edges); k++ {
		if next := d.edges[edges[k]].sibling; next != none {
			edges = append(edges, next)
		}
	}
	return slices.DeleteFunc(edges, func(e int32) bool { return d.edges[e].mask == 0 }), true
}

// valid reports whether a centre at p crosses nothing and moves no site to
// another district.
func (d *simplifier) valid(p point) bool {
	x := &d.edit
	if x.dangling {
		x.closing.b = p
	}
	for k := range x.spokes {
		if d.blocked(segment{p, x.spokes[k].at}, x.spokes[k].to) {
			return false
		}
	}
	x.changes = append(x.changes[:0], make([]mask, len(x.obstacles))...)
	for _, e := range x.old {
		x.toggle(d.segment(d.edges[e]), d.edges[e].mask)
	}
	for k := range x.spokes {
		x.toggle(segment{p, x.spokes[k].at}, x.spokes[k].mask)
	}
	if x.closingMask != 0 {
		x.toggle(x.closing, x.closingMask)
	}
	swept := slices.ContainsFunc(x.changes, func(change mask) bool { return change != 0 })
	return !swept && (!x.dangling || d.coastline.misses(x.closing.a, p))
}

// toggle adds or removes an edge, as the ray from each obstacle sees it.
func (x *edit) toggle(s segment, m mask) {
	for k := range x.obstacles {
		if s.eastOf(x.obstacles[k].at) {
			x.changes[k] ^= m
		}
	}
}

// blocked reports whether a spoke to the given vertex crosses a connector or a border.
func (d *simplifier) blocked(spoke segment, to int32) bool {
	for k := range d.edit.legs {
		if spoke.crosses(d.edit.legs[k].segment) {
			return true
		}
	}
	for _, k := range d.edit.edges {
		if e := d.edges[k]; e.ends[0] != to && e.ends[1] != to && spoke.crosses(d.segment(e)) {
			return true
		}
	}
	return false
}

// apply makes the edit with its centre at p.
func (d *simplifier) apply(p point) {
	x := &d.edit
	for _, e := range x.old {
		d.detach(e)
	}
	if x.middle != none {
		d.edges[x.middle].mask ^= x.closingMask
	}
	var centre int32
	if len(x.gone) > 0 {
		centre = x.gone[0]
		d.vertices[centre] = vertex{at: p, edges: d.vertices[centre].edges}
	} else {
		centre = d.addVertex(p, false)
	}
	for k, a := range x.spokes {
		var e int32
		if k < len(x.old) {
			e = x.old[k]
			d.attach(e, centre, a.to, a.mask)
		} else {
			e = d.addSibling(x.old[0], centre, a.to, a.mask)
		}
		d.edges[e].mobility = free
		d.vertices[a.to].settled = false
		d.edgeIndex.grow(d.edges[e].indexed, segment{p, a.at}.box())
	}
	if known := x.spokes[0]; d.vertices[known.to].dangling != d.coastline.separates(known.at, p) {
		d.splitInWater(centre, d.coastline)
	}
}
