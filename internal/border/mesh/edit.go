package mesh

import "slices"

// edit replaces a few edges by a star: straight arms from one centre to
// vertices that stay. Every change to the borders is one of these.
type edit struct {
	old []int32 // the edges that go
	// gone are the vertices that go with them.
	gone []int32
	arms []arm
	// A loose centre is the end of a border, and must stay in the water.
	loose bool
	// detour is where a border is taken to run besides the arms, so that old and
	// new enclose an area: through water, or along the edge called bridge. For a
	// loose centre it runs from the old end to the centre.
	detour     segment
	detourMask mask
	bridge     int32
	// scale is the length by which lengths are judged.
	scale float64
	surroundings
}

type arm struct {
	to   int32
	at   point
	mask mask
	// beside are the directions of the edges that stay at that vertex.
	beside []point
}

// surroundings is all that an edit may run into while its centre is in the window.
type surroundings struct {
	window window
	posts  []post
	limbs  []limb
	edges  []int32
	// Room for the results of searches, and for each post's change of district.
	found   []int32
	changes []mask
}

// begin starts an edit afresh.
func (x *edit) begin() {
	x.old, x.gone, x.arms = x.old[:0], x.gone[:0], x.arms[:0]
	x.loose, x.detourMask, x.bridge = false, 0, none
}

// addArm adds an arm. Two to one vertex become one, which closes the face between them.
func (x *edit) addArm(g *graph, to int32, m mask) {
	if k := slices.IndexFunc(x.arms, func(a arm) bool { return a.to == to }); k >= 0 {
		x.arms[k].mask ^= m
		return
	}
	x.arms = slices.Grow(x.arms, 1)[:len(x.arms)+1]
	a := &x.arms[len(x.arms)-1]
	*a = arm{to, g.at(to), m, a.beside[:0]}
}

// merge makes the edit replace one vertex, or two adjacent ones, by its centre.
func (x *edit) merge(g *graph, vertices ...int32) {
	x.begin()
	x.gone = append(x.gone, vertices...)
	for _, v := range vertices {
		for _, e := range g.vertices[v].edges {
			if to := g.far(e, v); !slices.Contains(vertices, to) {
				x.addArm(g, to, g.edges[e].mask)
			}
			if !slices.Contains(x.old, e) {
				x.old = append(x.old, e)
			}
			if g.vertices[v].loose {
				x.loose, x.detour.a, x.detourMask = true, g.at(v), g.edges[e].mask
			}
		}
	}
}

// zip makes the edit join edge e at v and edge f at w into one stem to v. The
// two vertices are one, or ends with water between, or the ends of a bridge.
func (x *edit) zip(g *graph, e, v, f, w, bridge int32) {
	x.begin()
	x.old = append(x.old, e, f)
	x.addArm(g, g.far(e, v), g.edges[e].mask)
	x.addArm(g, g.far(f, w), g.edges[f].mask)
	x.addArm(g, v, g.edges[e].mask^g.edges[f].mask)
	x.detour, x.detourMask, x.bridge = segment{g.at(w), g.at(v)}, g.edges[f].mask, bridge
}

// allowed reports whether the edit respects the holds, and leaves no edge within one district.
func (x *edit) allowed(g *graph) bool {
	if slices.ContainsFunc(x.arms, func(a arm) bool { return a.mask == 0 }) {
		return false
	}
	if b := x.bridge; b != none && (g.edges[b].mask == x.detourMask || g.edges[b].hold != free) {
		return false
	}
	least, most := fixed, free
	for _, e := range x.old {
		least, most = min(least, g.edges[e].hold), max(most, g.edges[e].hold)
	}
	return len(x.arms) > 0 && least == free && most != fixed
}

// survey gathers the edit's surroundings, with room for the centre to move
// the given share of the scale beyond the old edges. It fails in a thicket.
func (d *drawing) survey(room float64) (ok bool) {
	x := &d.edit
	corners := make([]point, 0, 16)
	x.scale = 1 // metres, or a border across a pinch of land would shrink without end
	for _, e := range x.old {
		s := d.segment(d.edges[e])
		corners = append(corners, s.a, s.b)
		x.scale += d.length(d.edges[e]) / float64(len(x.old))
	}
	for k := range x.arms {
		a := &x.arms[k]
		for _, e := range d.vertices[a.to].edges {
			if !slices.Contains(x.old, e) {
				a.beside = append(a.beside, d.heading(e, a.to))
			}
		}
	}
	x.posts, x.limbs = x.posts[:0], x.limbs[:0]
	const crowd = 200
	x.window, x.found = d.postIndex.narrow(room*x.scale, corners, crowd, x.found)
	if x.edges, ok = d.edgesIn(&x.window, x.edges); !ok {
		return false
	}
	x.edges = slices.DeleteFunc(x.edges, func(e int32) bool { return slices.Contains(x.old, e) })
	if len(x.found) >= crowd {
		x.found = d.postIndex.search(&x.window, x.found[:0])
	}
	for _, k := range x.found {
		x.posts = append(x.posts, d.posts[k])
	}
	x.found = d.spineIndex.search(&x.window, x.found[:0])
	for _, k := range x.found {
		s := &d.spines[k]
		if b := s.bend; b == nil {
			x.limbs = append(x.limbs, limb{s.sites, s.sites})
		} else {
			x.limbs = append(x.limbs, limb{segment{b.from, b.at}, s.sites}, limb{segment{b.at, b.to}, s.sites})
			x.posts = append(x.posts, post{b.at, spineMargin(s.sites, b.at) / 2})
		}
	}
	return true
}

// edgesIn returns the edges that may enter w, reusing room. It gives up in a
// thicket, such as the parallel borders of sites that are all on one line, where
// the work would grow with the square of their number.
func (d *drawing) edgesIn(w *window, room []int32) (edges []int32, ok bool) {
	const thicket = 500
	if edges = d.edgeIndex.some(w, room[:0], thicket); len(edges) >= thicket {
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
func (d *drawing) valid(p point) bool {
	x := &d.edit
	if x.loose {
		x.detour.b = p
	}
	for k := range x.arms {
		if d.blocked(segment{p, x.arms[k].at}, x.arms[k].to) {
			return false
		}
	}
	x.changes = append(x.changes[:0], make([]mask, len(x.posts))...)
	for _, e := range x.old {
		x.toggle(d.segment(d.edges[e]), d.edges[e].mask)
	}
	for k := range x.arms {
		x.toggle(segment{p, x.arms[k].at}, x.arms[k].mask)
	}
	if x.detourMask != 0 {
		x.toggle(x.detour, x.detourMask)
	}
	swept := slices.ContainsFunc(x.changes, func(change mask) bool { return change != 0 })
	return !swept && (!x.loose || d.shore.clear(x.detour.a, p))
}

// toggle adds or removes an edge, as the ray from each post sees it.
func (x *edit) toggle(s segment, m mask) {
	for k := range x.posts {
		if s.eastOf(x.posts[k].at) {
			x.changes[k] ^= m
		}
	}
}

// blocked reports whether an arm to the given vertex crosses a spine or a border.
func (d *drawing) blocked(arm segment, to int32) bool {
	for k := range d.edit.limbs {
		if arm.crosses(d.edit.limbs[k].segment) {
			return true
		}
	}
	for _, k := range d.edit.edges {
		if e := d.edges[k]; e.ends[0] != to && e.ends[1] != to && arm.crosses(d.segment(e)) {
			return true
		}
	}
	return false
}

// apply makes the edit with its centre at p.
func (d *drawing) apply(p point) {
	x := &d.edit
	for _, e := range x.old {
		d.detach(e)
	}
	if x.bridge != none {
		d.edges[x.bridge].mask ^= x.detourMask
	}
	var centre int32
	if len(x.gone) > 0 {
		centre = x.gone[0]
		d.vertices[centre] = vertex{at: p, edges: d.vertices[centre].edges}
	} else {
		centre = d.addVertex(p, false)
	}
	for k, a := range x.arms {
		var e int32
		if k < len(x.old) {
			e = x.old[k]
			d.attach(e, centre, a.to, a.mask)
		} else {
			e = d.addSibling(x.old[0], centre, a.to, a.mask)
		}
		d.edges[e].hold, d.vertices[a.to].settled = free, false
		d.edgeIndex.grow(d.edges[e].indexed, segment{p, a.at}.box())
	}
	if known := x.arms[0]; d.vertices[known.to].loose != d.shore.flips(known.at, p) {
		d.loosen(centre, d.shore)
	}
}
