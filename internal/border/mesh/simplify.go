package mesh

import (
	"cmp"
	"slices"
)

// simplifier is the state of the local search on the borders.
type simplifier struct {
	*graph
	coastline                                *coastline
	obstacles                                []obstacle
	connectors                               []connector
	edgeIndex, obstacleIndex, connectorIndex rtree
	edit                                     edit
	// segmentWeight rises to 1, so that the vertices least needed go first.
	segmentWeight float64
}

const (
	// rounds is where further passes stop showing on a map.
	rounds = 6
	// minGain is the least gain, in segments, for which an edit is made. Less would
	// let vertices creep for ever.
	minGain = 0.05
	// searchPadding is how far a centre may go beyond the old edges, as a share of their length.
	searchPadding = 0.3
)

// simplify turns the borders into few, short segments that keep clear of the obstacles
// and connectors, after opening the corridors.
func simplify(g *graph, s *coastline, obstacles []obstacle, connectors []connector, corridors []corridor) {
	d := simplifier{graph: g, coastline: s, obstacles: obstacles, connectors: connectors}
	d.obstacleIndex = newRTree(obstacles, obstacle.box)
	d.edgeIndex = d.compact()
	for _, c := range corridors {
		d.openCorridor(c)
	}
	d.connectorIndex = newRTree(d.connectors, connector.box)
	for _, d.segmentWeight = range [...]float64{0.3, 1} {
		for v := range int32(len(d.vertices)) {
			d.removeVertex(v)
		}
		d.edgeIndex = d.compact()
	}
	for range rounds {
		d.straightenConnectors()
		d.round()
		d.edgeIndex = d.compact()
	}
}

// round tries every edit where anything has changed since the last round.
func (d *simplifier) round() {
	due := make([]bool, len(d.vertices))
	for v := range due {
		due[v] = !d.vertices[v].settled
		d.vertices[v].settled = true
	}
	isDue := func(v int32) bool { return int(v) >= len(due) || due[v] || !d.vertices[v].settled }
	for e := range int32(len(d.edges)) {
		u, v := d.edges[e].ends[0], d.edges[e].ends[1]
		if d.edges[e].mask != 0 && (isDue(u) || isDue(v)) {
			d.improveEdge(e)
		}
	}
	for v := range int32(len(d.vertices)) {
		if len(d.vertices[v].edges) > 0 && isDue(v) {
			d.improveVertex(v)
		}
	}
}

// improveEdge makes the first of three edits that pays.
func (d *simplifier) improveEdge(e int32) {
	u, v := d.edges[e].ends[0], d.edges[e].ends[1]
	done := d.contract(u, v) || d.flip(e)
	if !done {
		d.bevel(u, v)
	}
}

// improveVertex moves v, and then makes the first of three edits that pays.
func (d *simplifier) improveVertex(v int32) {
	d.edit.merge(d.graph, v)
	d.optimise(d.at(v))
	done := d.splitJunction(v) || d.joinEnds(v)
	if !done {
		d.bevel(v)
	}
}

// removeVertex replaces the two edges at v by one, if that pays.
func (d *simplifier) removeVertex(v int32) {
	edges := d.vertices[v].edges
	if len(edges) != 2 {
		return
	}
	// That is the same as merging v into a neighbour, which stays where it is.
	x, u := &d.edit, d.far(edges[0], v)
	x.merge(d.graph, u, v)
	if !x.allowed(d.graph) || !d.gatherNeighbourhood(0) {
		return
	}
	if old := d.oldCost(); d.newCost(d.at(u), old) < old && d.valid(d.at(u)) {
		d.apply(d.at(u))
	}
}

// contract merges the ends of an edge.
func (d *simplifier) contract(u, v int32) bool {
	x := &d.edit
	x.merge(d.graph, u, v)
	s := segment{d.at(u), d.at(v)}
	starts := append(make([]point, 0, 4), s.a, s.b, s.at(0.5))
	if len(x.spokes) == 2 && !x.dangling { // where the outer edges would meet
		p, q := segment{x.spokes[0].at, s.a}, segment{x.spokes[1].at, s.b}
		if turn := p.along().cross(q.along()); turn != 0 {
			starts = append(starts, p.at(q.a.sub(p.a).cross(q.along())/turn))
		}
	}
	return d.optimise(starts...)
}

// bevel cuts the tip off a spike. The tip is one vertex, or two with a short edge between.
func (d *simplifier) bevel(tip ...int32) {
	if len(d.vertices[tip[0]].edges) > len(d.vertices[tip[len(tip)-1]].edges) {
		slices.Reverse(tip)
	}
	v, w := tip[0], tip[len(tip)-1]
	for _, e := range slices.Clone(d.vertices[v].edges) {
		for _, f := range slices.Clone(d.vertices[w].edges) {
			areSides := e != f && d.far(e, v) != w && d.far(f, w) != v
			if areSides && d.edges[e].mobility == free && d.bevelBetween(tip, e, f) {
				return
			}
		}
	}
}

// bevelBetween shortens the spike between edge e, from the tip's first vertex, and f, from its last.
func (d *simplifier) bevelBetween(tip []int32, e, f int32) bool {
	x, v, last := &d.edit, tip[0], tip[len(tip)-1]
	u, m := d.far(e, v), d.edges[e].mask
	side := segment{d.at(v), d.at(u)}
	other := segment{d.at(last), d.at(d.far(f, last))}
	shorter := min(side.length(), other.length())
	along, alongOther := side.along().unit(), other.along().unit()
	if angleCost(along, alongOther) < d.segmentWeight || other.a.sub(side.a).length() > shorter/3 {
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
		if d.vertices[u].dangling != d.coastline.separates(side.b, d.at(w)) {
			continue
		}
		x.merge(d.graph, tip...)
		p := other.a.add(alongOther.times(share * shorter))
		if d.optimise(p, p.add(outward.times(shorter/6)), p.add(outward.times(shorter/20))) {
			return true
		}
	}
	d.detach(stub)
	d.detach(e)
	d.attach(e, u, v, m)
	return false
}

// addJunction joins edge e at v and edge f at w in a Y, if they enclose a wedge, as a
// Steiner point would. That shortens the long thin strips that Voronoi cells make in
// empty country.
func (d *simplifier) addJunction(e, v, f, w, middle int32) bool {
	const wedge = 0.3 // the cosine of the widest angle worth closing
	if d.heading(e, v).dot(d.heading(f, w)) < wedge {
		return false
	}
	x := &d.edit
	x.addJunction(d.graph, e, v, f, w, middle)
	if len(x.spokes) < 3 {
		return false
	}
	p, q := segment{d.at(v), x.spokes[0].at}, segment{d.at(w), x.spokes[1].at}
	shorter := min(p.length(), q.length())
	at := func(t float64) point {
		return segment{p.at(t * shorter / (p.length() + tiny)), q.at(t * shorter / (q.length() + tiny))}.at(0.5)
	}
	// The best place is near the root of the wedge, but beyond any sites in it.
	width := min(p.b.sub(q.b).length()/(shorter+tiny), 0.25)
	return d.optimise(at(0.3), at(0.6), at(0.8), at(0.93), at(1-width/2), at(1-width), at(1-2*width))
}

// splitJunction joins two edges of a junction in a Y.
func (d *simplifier) splitJunction(v int32) bool {
	edges := d.vertices[v].edges
	for k, e := range edges {
		for _, f := range edges[:k] {
			if d.addJunction(e, v, f, v, none) {
				return true
			}
		}
	}
	return false
}

// flip joins in a Y two edges from the ends of a middle edge, which separates the
// districts on its sides. It is the dual of an edge flip.
func (d *simplifier) flip(middle int32) bool {
	v, w := d.edges[middle].ends[0], d.edges[middle].ends[1]
	for _, e := range d.vertices[v].edges {
		for _, f := range d.vertices[w].edges {
			if e != middle && f != middle && d.addJunction(e, v, f, w, middle) {
				return true
			}
		}
	}
	return false
}

// joinEnds joins in a Y a dangling end and another that is near it across open water.
func (d *simplifier) joinEnds(v int32) bool {
	if !d.vertices[v].dangling || len(d.vertices[v].edges) == 0 {
		return false
	}
	e := d.vertices[v].edges[0]
	s := d.segment(d.edges[e])
	const maxNear = 24 // edges; only the nearest three ends are tried
	near, _ := d.edgeIndex.boundedWindow(d.length(d.edges[e])/2, []point{s.a, s.b}, maxNear, nil)
	edges, _ := d.edgesIn(&near, nil)
	var ends []int32
	for _, f := range edges {
		for _, w := range d.edges[f].ends {
			if f != e && d.vertices[w].dangling {
				ends = append(ends, w)
			}
		}
	}
	away := func(w int32) float64 { return d.at(w).sub(d.at(v)).length() }
	slices.SortStableFunc(ends, func(a, b int32) int { return cmp.Compare(away(a), away(b)) })
	return slices.ContainsFunc(ends[:min(len(ends), 3)], func(w int32) bool {
		return d.coastline.misses(d.at(v), d.at(w)) && d.addJunction(e, v, d.vertices[w].edges[0], w, none)
	})
}
