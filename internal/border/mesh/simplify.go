package mesh

import (
	"cmp"
	"slices"
)

// drawing is borders that are being calmed by local search.
type drawing struct {
	*graph
	shore                            *shore
	posts                            []post
	spines                           []spine
	edgeIndex, postIndex, spineIndex index
	edit                             edit
	// segmentPrice rises to 1, so that the corners least needed go first.
	segmentPrice float64
}

const (
	// rounds is where further passes stop showing on a map.
	rounds = 6
	// worthwhile is the least gain, in segments, for which an edit is made.
	worthwhile = 0.05
	// leeway is how far a centre may go beyond the old edges, as a share of their length.
	leeway = 0.3
)

// calm turns the borders into few, short segments that keep clear of the posts
// and spines, after digging the corridors.
func calm(g *graph, s *shore, posts []post, spines []spine, corridors []corridor) {
	d := drawing{graph: g, shore: s, posts: posts, spines: spines}
	d.postIndex, d.edgeIndex = newIndex(posts, post.box), d.pack()
	for _, c := range corridors {
		d.dig(c)
	}
	d.spineIndex = newIndex(d.spines, spine.box)
	for _, d.segmentPrice = range [...]float64{0.3, 1} {
		for v := range int32(len(d.vertices)) {
			d.straighten(v)
		}
		d.edgeIndex = d.pack()
	}
	for range rounds {
		d.tauten()
		d.round()
		d.edgeIndex = d.pack()
	}
}

// round tries every edit where anything has changed since the last round.
func (d *drawing) round() {
	due := make([]bool, len(d.vertices))
	for v := range due {
		due[v], d.vertices[v].settled = !d.vertices[v].settled, true
	}
	isDue := func(v int32) bool { return int(v) >= len(due) || due[v] || !d.vertices[v].settled }
	for e := range int32(len(d.edges)) {
		if ends := d.edges[e].ends; d.edges[e].mask != 0 && (isDue(ends[0]) || isDue(ends[1])) {
			_ = d.contract(ends[0], ends[1]) || d.flip(e) || d.blunt(ends[0], ends[1])
		}
	}
	for v := range int32(len(d.vertices)) {
		if len(d.vertices[v].edges) > 0 && isDue(v) {
			d.move(v)
			_ = d.fork(v) || d.joinEnds(v) || d.blunt(v)
		}
	}
}

// straighten cuts a corner.
func (d *drawing) straighten(v int32) {
	edges := d.vertices[v].edges
	if len(edges) != 2 {
		return
	}
	// One neighbour's star, moved nowhere, takes in both edges.
	x, u := &d.edit, d.far(edges[0], v)
	if x.merge(d.graph, u, v); !x.allowed(d.graph) || !d.survey(0) {
		return
	}
	if old := d.oldCost(); d.newCost(d.at(u), old) < old && d.valid(d.at(u)) {
		d.apply(d.at(u))
	}
}

// move shifts a vertex.
func (d *drawing) move(v int32) {
	d.edit.merge(d.graph, v)
	d.try(d.at(v))
}

// contract merges the ends of an edge.
func (d *drawing) contract(u, v int32) bool {
	x := &d.edit
	x.merge(d.graph, u, v)
	s := segment{d.at(u), d.at(v)}
	starts := append(make([]point, 0, 4), s.a, s.b, s.at(0.5))
	if len(x.arms) == 2 && !x.loose { // where the outer edges would meet
		p, q := segment{x.arms[0].at, s.a}, segment{x.arms[1].at, s.b}
		if turn := p.along().cross(q.along()); turn != 0 {
			starts = append(starts, p.at(q.a.sub(p.a).cross(q.along())/turn))
		}
	}
	return d.try(starts...)
}

// blunt cuts the tip off a spike. The tip is one vertex, or two with a short edge between.
func (d *drawing) blunt(tip ...int32) bool {
	if len(d.vertices[tip[0]].edges) > len(d.vertices[tip[len(tip)-1]].edges) {
		slices.Reverse(tip)
	}
	v, w := tip[0], tip[len(tip)-1]
	for _, e := range slices.Clone(d.vertices[v].edges) {
		for _, f := range slices.Clone(d.vertices[w].edges) {
			if e != f && d.far(e, v) != w && d.far(f, w) != v && d.edges[e].hold == free && d.cut(tip, e, f) {
				return true
			}
		}
	}
	return false
}

// cut shortens the spike between edge e, from the tip's first vertex, and f, from its last.
func (d *drawing) cut(tip []int32, e, f int32) bool {
	x, v, last := &d.edit, tip[0], tip[len(tip)-1]
	u, m := d.far(e, v), d.edges[e].mask
	side, other := segment{d.at(v), d.at(u)}, segment{d.at(last), d.at(d.far(f, last))}
	shorter := min(side.length(), other.length())
	along, alongOther := side.along().unit(), other.along().unit()
	if sharpness(along, alongOther) < d.segmentPrice || other.a.sub(side.a).length() > shorter/3 {
		return false
	}
	// Divide one side, then see whether the tip can slide down the other, or
	// step aside if a site is too near it.
	w := d.addVertex(side.a, false)
	d.detach(e)
	d.attach(e, u, w, m)
	stub := d.addSibling(e, w, v, m)
	outward := alongOther.sub(along).unit()
	for _, share := range [...]float64{0.85, 0.65, 0.45, 0.25, 0.1, 0.01} {
		d.vertices[w].at = side.a.add(along.times(share * shorter))
		if d.vertices[u].loose != d.shore.flips(side.b, d.at(w)) {
			continue
		}
		x.merge(d.graph, tip...)
		p := other.a.add(alongOther.times(share * shorter))
		if d.try(p, p.add(outward.times(shorter/6)), p.add(outward.times(shorter/20))) {
			return true
		}
	}
	d.detach(stub)
	d.detach(e)
	d.attach(e, u, v, m)
	return false
}

// zip joins edge e at v and edge f at w, if they enclose a wedge. That shortens
// the long thin tongues that Voronoi cells send into empty country.
func (d *drawing) zip(e, v, f, w, bridge int32) bool {
	const wedge = 0.3 // the cosine of the widest angle worth closing
	if d.heading(e, v).dot(d.heading(f, w)) < wedge {
		return false
	}
	x := &d.edit
	if x.zip(d.graph, e, v, f, w, bridge); len(x.arms) < 3 {
		return false
	}
	p, q := segment{d.at(v), x.arms[0].at}, segment{d.at(w), x.arms[1].at}
	shorter := min(p.length(), q.length())
	at := func(t float64) point {
		return segment{p.at(t * shorter / (p.length() + tiny)), q.at(t * shorter / (q.length() + tiny))}.at(0.5)
	}
	// The best place is near the root of the wedge, but beyond any sites in it.
	width := min(p.b.sub(q.b).length()/(shorter+tiny), 0.25)
	return d.try(at(0.3), at(0.6), at(0.8), at(0.93), at(1-width/2), at(1-width), at(1-2*width))
}

// fork zips two edges of a junction.
func (d *drawing) fork(v int32) bool {
	edges := d.vertices[v].edges
	for k, e := range edges {
		for _, f := range edges[:k] {
			if d.zip(e, v, f, v, none) {
				return true
			}
		}
	}
	return false
}

// flip zips edges from the two ends of a bridge, which parts the districts on its sides.
func (d *drawing) flip(bridge int32) bool {
	v, w := d.edges[bridge].ends[0], d.edges[bridge].ends[1]
	for _, e := range d.vertices[v].edges {
		for _, f := range d.vertices[w].edges {
			if e != bridge && f != bridge && d.zip(e, v, f, w, bridge) {
				return true
			}
		}
	}
	return false
}

// joinEnds zips a loose end with another that is near it across open water.
func (d *drawing) joinEnds(v int32) bool {
	if !d.vertices[v].loose || len(d.vertices[v].edges) == 0 {
		return false
	}
	e := d.vertices[v].edges[0]
	s := d.segment(d.edges[e])
	const crowd = 24
	near, _ := d.edgeIndex.narrow(d.length(d.edges[e])/2, []point{s.a, s.b}, crowd, nil)
	edges, _ := d.edgesIn(&near, nil)
	var ends []int32
	for _, f := range edges {
		for _, w := range d.edges[f].ends {
			if f != e && d.vertices[w].loose {
				ends = append(ends, w)
			}
		}
	}
	away := func(w int32) float64 { return d.at(w).sub(d.at(v)).length() }
	slices.SortStableFunc(ends, func(a, b int32) int { return cmp.Compare(away(a), away(b)) })
	return slices.ContainsFunc(ends[:min(len(ends), 3)], func(w int32) bool {
		return d.shore.clear(d.at(v), d.at(w)) && d.zip(e, v, d.vertices[w].edges[0], w, none)
	})
}
