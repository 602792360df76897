package mesh

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
)

// Refit is [Mesh.Fit] for districts that were drawn before: before[k] is
// district k's earlier area, and is empty for a new district. Those from owners
// on are retired.
//
// A border between two districts keeps its vertices unless today's sites force
// land to change hands along it or at one of its ends. The earlier areas may be
// of any shape, overlap, leave gaps, and belong to another region or reach.
func (m *Mesh) Refit(
	before []geo.MultiPolygon, owner []int32, owners int, reach geo.MultiPolygon,
) (tiling.Tiling, error) {
	if t, err := m.refit(before, owner, owners, reach); err == nil {
		return t, nil
	}
	return m.Fit(owner, owners, reach)
}

func (m *Mesh) refit(
	before []geo.MultiPolygon, owner []int32, owners int, reach geo.MultiPolygon,
) (tiling.Tiling, error) {
	r, err := m.newReassignment(before, owner, owners, reach)
	if err != nil {
		return tiling.Tiling{}, err
	}
	r.reassignSiteFaces()
	s := m.coastlineOf(reach)
	links, corridors := r.connect(s)
	placeholders := r.reassignEmptyPieces()

	drawn := newVertexSet(m.projection, before)
	g := r.borders(drawn)
	g.extendIntoWater(s, m.projection)
	simplify(g, s, m.obstacles(owner), m.connectors(links), corridors)
	lines := append(m.lines(g), r.vertexMarkers(before, s)...)
	return m.land.Cut(lines, reach, append(m.sites(owner), placeholders...), owners)
}

// vertexSet is the vertices of the earlier districts.
type vertexSet struct {
	points []point
	tree   rtree
}

func newVertexSet(proj projection, areas []geo.MultiPolygon) vertexSet {
	var points []point
	for _, area := range areas {
		for _, s := range proj.segments(area) {
			points = append(points, s.a)
		}
	}
	return vertexSet{points, newRTree(points, func(p point) box { return box{p, p} })}
}

// near returns the nearest vertex within a distance of p, or else p.
func (c vertexSet) near(p point, within float64) (corner point, ok bool) {
	var buf [8]int32
	w := windowOf(within, p)
	corner = p
	for _, k := range c.tree.search(&w, buf[:0]) {
		if q := c.points[k]; !ok || q.sub(p).length() < corner.sub(p).length() {
			corner, ok = q, true
		}
	}
	return corner, ok
}

func (c vertexSet) has(p point) bool {
	q, ok := c.near(p, 0)
	return ok && q == p
}

// borders returns the borders between the faces' owners, with their ends on the coastline.
func (r *reassignment) borders(drawn vertexSet) *graph {
	pair := func(e overlay.Edge) [2]int32 { return [2]int32{r.current[r.Face(e)], r.current[r.across(e)]} }
	// Each border is taken in one of its two directions.
	isBorder := func(e overlay.Edge) bool { return r.isBorder(e) && pair(e)[0] < pair(e)[1] }
	isOld := func(e overlay.Edge) bool { return pair(e) == [2]int32{r.previous[r.Face(e)], r.previous[r.across(e)]} }
	changedPairs := map[[2]int32]bool{}
	onCoast := map[point]bool{}
	r.eachEdge(func(e overlay.Edge) {
		if pair(e)[1] == none {
			onCoast[r.segment(e).a] = true
		} else if isBorder(e) && !isOld(e) {
			changedPairs[pair(e)] = true
		}
	})
	// Rounding in the overlay may have put a vertex a step from where it was, or
	// several where a border meets the coastline at a slant.
	asDrawn := func(p point) point {
		within := snapDistance / 4
		if onCoast[p] {
			within = 3 * snapDistance
		}
		p, _ = drawn.near(p, within)
		return p
	}
	coastEnds := map[point]bool{}
	for p := range onCoast {
		coastEnds[asDrawn(p)] = true
	}

	g, number := new(graph), map[point]int32{}
	vertexAt := func(p point) int32 {
		v, known := number[p]
		if !known || coastEnds[p] {
			v = g.addVertex(p, coastEnds[p])
			number[p] = v
		}
		return v
	}
	r.eachEdge(func(e overlay.Edge) {
		if !isBorder(e) {
			return
		}
		mobile := fixed
		if !isOld(e) {
			mobile = free
		} else if changedPairs[pair(e)] {
			mobile = penalised
		}
		if a, b := asDrawn(r.segment(e).a), asDrawn(r.segment(e).b); a != b {
			g.addEdge(vertexAt(a), vertexAt(b), mask(pair(e)[0]^pair(e)[1]), mobile)
		}
	})
	g.restore(drawn)
	return g
}

// restore mends the earlier edges where Voronoi edges merely crossed them, and
// frees what is left of those that have lost a part.
func (g *graph) restore(drawn vertexSet) {
	isFree := func(e int32) bool { return g.edges[e].mobility == free }
	for v := range int32(len(g.vertices)) {
		edges := g.vertices[v].edges
		if len(edges) != 2 || drawn.has(g.at(v)) || slices.ContainsFunc(edges, isFree) {
			continue
		}
		// Where earlier districts overlapped, such a vertex may be a real corner.
		e, f := edges[0], edges[1]
		u, w, m := g.far(e, v), g.far(f, v), g.edges[e].mask
		if u != w && (segment{g.at(u), g.at(w)}).distance2(g.at(v)) < snapDistance*snapDistance {
			g.detach(e)
			g.detach(f)
			g.attach(e, u, w, m)
		}
	}
	for k, e := range g.edges {
		if !drawn.has(g.at(e.ends[0])) || !drawn.has(g.at(e.ends[1])) {
			g.edges[k].mobility = free
		}
	}
}

// extendIntoWater moves the dangling ends from the coastline out into the water.
func (g *graph) extendIntoWater(s *coastline, proj projection) {
	for v := range int32(len(g.vertices)) {
		if !g.vertices[v].dangling {
			continue
		}
		e, coastEnd := g.vertices[v].edges[0], g.at(v)
		from := g.at(g.far(e, v))
		end, ok := s.pointBeyond(segment{from, coastEnd}, proj)
		g.vertices[v].at = end
		if !ok {
			g.edges[e].mobility = fixed
		}
		// An end that is to move needs room.
		for out := searchPadding; g.edges[e].mobility == free && out > searchPadding/100; out /= 4 {
			if further := (segment{from, coastEnd}).at(1 + out); s.misses(end, further) {
				g.vertices[v].at = further
				break
			}
		}
	}
}

// pointBeyond returns a point in the water just past the end of a border, which is on
// the coastline. It prefers one from which the border, once rounded, will meet the
// coastline exactly where it does now.
func (s *coastline) pointBeyond(border segment, proj projection) (end point, ok bool) {
	const tries, step = 2000, snapDistance / 10 // a step is about that of the rounding
	ahead := border.along().unit().times(step)
	end = border.b
	for k := range tries {
		aside := 2*math.Mod(float64(k)*math.Phi, 1) - 1 // the golden ratio never repeats a place on the grid
		p := proj.rounded(border.b.add(ahead.times(float64(10 + k))).add(ahead.left().times(aside)))
		back, exact := segment{p, border.a}, false
		s.eachCrossing(back, func(t float64, _ segment) { exact = exact || proj.rounded(back.at(t)) == border.b })
		switch {
		case ok && !exact || !s.inWater(p): // no better than what we have
		case !exact:
			end, ok = p, true
		case !ok || s.misses(end, p):
			return p, true
		}
	}
	return end, ok
}

// vertexMarkers returns a millimetre of line at each vertex that an unchanged district has in
// the middle of a straight piece of coastline or of the antimeridian. They separate
// nothing, but keep the vertex.
func (r *reassignment) vertexMarkers(before []geo.MultiPolygon, s *coastline) (lines []geo.Line) {
	proj := r.mesh.projection
	for k, area := range before[:min(len(before), len(r.changed))] {
		if r.changed[k] {
			continue
		}
		for _, ring := range slices.Concat(area...) {
			for n := 1; n < len(ring); n++ {
				p := proj.point(ring[n])
				straight := segment{proj.point(ring[n-1]), proj.point(ring[n%(len(ring)-1)+1])}
				if straight.distance2(p) > snapDistance*snapDistance {
					continue
				}
				aside := straight.along().unit().left().times(snapDistance)
				if !s.misses(p, p.add(aside)) {
					aside = aside.times(-1)
				}
				if s.separates(p.sub(aside), p.add(aside)) || math.Abs(ring[n].Lon) == 180 {
					lines = append(lines, geo.Line{proj.lonLat(p.add(aside)), ring[n]})
				}
			}
		}
	}
	return lines
}
