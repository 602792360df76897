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
func (m *Mesh) Refit(before []geo.MultiPolygon, owner []int32, owners int, reach geo.MultiPolygon) (tiling.Tiling, error) {
	if t, err := m.refit(before, owner, owners, reach); err == nil {
		return t, nil
	}
	return m.Fit(owner, owners, reach)
}

func (m *Mesh) refit(before []geo.MultiPolygon, owner []int32, owners int, reach geo.MultiPolygon) (tiling.Tiling, error) {
	h, err := m.newHandover(before, owner, owners, reach)
	if err != nil {
		return tiling.Tiling{}, err
	}
	h.houseSites()
	s := m.shoreOf(reach)
	links, corridors := h.connect(s)
	standIns := h.clearOut()

	drawn := newCorners(m.chart, before)
	g := h.borders(drawn)
	g.launch(s, m.chart)
	calm(g, s, m.posts(owner), m.spines(links), corridors)
	lines := append(m.lines(g), h.stubs(before, s)...)
	return m.land.Cut(lines, reach, append(m.sites(owner), standIns...), owners)
}

// corners is the vertices of the earlier districts.
type corners struct {
	points []point
	index  index
}

func newCorners(c chart, areas []geo.MultiPolygon) corners {
	var points []point
	for _, area := range areas {
		for _, s := range c.segments(area) {
			points = append(points, s.a)
		}
	}
	return corners{points, newIndex(points, func(p point) box { return box{p, p} })}
}

// near returns the nearest corner within a distance of p, or else p.
func (c corners) near(p point, within float64) (corner point, ok bool) {
	var room [8]int32
	w, corner := windowOf(within, p), p
	for _, k := range c.index.search(&w, room[:0]) {
		if q := c.points[k]; !ok || q.sub(p).length() < corner.sub(p).length() {
			corner, ok = q, true
		}
	}
	return corner, ok
}

func (c corners) has(p point) bool {
	q, ok := c.near(p, 0)
	return ok && q == p
}

// borders returns the borders between the faces' owners, with their ends on the shore.
func (h *handover) borders(drawn corners) *graph {
	pair := func(e overlay.Edge) [2]int32 { return [2]int32{h.now[h.Face(e)], h.now[h.across(e)]} }
	isBorder := func(e overlay.Edge) bool { return h.parts(e) && pair(e)[0] < pair(e)[1] }
	isOld := func(e overlay.Edge) bool { return pair(e) == [2]int32{h.was[h.Face(e)], h.was[h.across(e)]} }
	forced, ashore := map[[2]int32]bool{}, map[point]bool{}
	h.eachEdge(func(e overlay.Edge) {
		if pair(e)[1] == none {
			ashore[h.segment(e).a] = true
		} else if isBorder(e) && !isOld(e) {
			forced[pair(e)] = true
		}
	})
	// Rounding in the overlay may have put a vertex a step from where it was, or
	// several where a border meets the shore at a slant.
	asDrawn := func(p point) point {
		within := hair / 4
		if ashore[p] {
			within = 3 * hair
		}
		p, _ = drawn.near(p, within)
		return p
	}
	landfalls := map[point]bool{}
	for p := range ashore {
		landfalls[asDrawn(p)] = true
	}

	g, number := new(graph), map[point]int32{}
	vertexAt := func(p point) int32 {
		v, known := number[p]
		if !known || landfalls[p] {
			v = g.addVertex(p, landfalls[p])
			number[p] = v
		}
		return v
	}
	h.eachEdge(func(e overlay.Edge) {
		if !isBorder(e) {
			return
		}
		held := fixed
		if !isOld(e) {
			held = free
		} else if forced[pair(e)] {
			held = loath
		}
		if a, b := asDrawn(h.segment(e).a), asDrawn(h.segment(e).b); a != b {
			g.addEdge(vertexAt(a), vertexAt(b), mask(pair(e)[0]^pair(e)[1]), held)
		}
	})
	g.restore(drawn)
	return g
}

// restore mends the earlier edges where Voronoi edges merely crossed them, and
// frees what is left of those that have lost a part.
func (g *graph) restore(drawn corners) {
	isFree := func(e int32) bool { return g.edges[e].hold == free }
	for v := range int32(len(g.vertices)) {
		edges := g.vertices[v].edges
		if len(edges) != 2 || drawn.has(g.at(v)) || slices.ContainsFunc(edges, isFree) {
			continue
		}
		// Where earlier districts overlapped, such a vertex may be a real corner.
		e, f := edges[0], edges[1]
		u, w, m := g.far(e, v), g.far(f, v), g.edges[e].mask
		if u != w && (segment{g.at(u), g.at(w)}).distance2(g.at(v)) < hair*hair {
			g.detach(e)
			g.detach(f)
			g.attach(e, u, w, m)
		}
	}
	for k, e := range g.edges {
		if !drawn.has(g.at(e.ends[0])) || !drawn.has(g.at(e.ends[1])) {
			g.edges[k].hold = free
		}
	}
}

// launch moves the loose ends from the shore out into the water.
func (g *graph) launch(s *shore, c chart) {
	for v := range int32(len(g.vertices)) {
		if !g.vertices[v].loose {
			continue
		}
		e, landfall := g.vertices[v].edges[0], g.at(v)
		from := g.at(g.far(e, v))
		end, ok := s.aim(segment{from, landfall}, c)
		if g.vertices[v].at = end; !ok {
			g.edges[e].hold = fixed
		}
		// An end that is to move needs room.
		for out := leeway; g.edges[e].hold == free && out > leeway/100; out /= 4 {
			if further := (segment{from, landfall}).at(1 + out); s.clear(end, further) {
				g.vertices[v].at = further
				break
			}
		}
	}
}

// aim returns a point in the water just past the end of a border, which is on
// the shore. It prefers one from which the border, once rounded, will meet the
// shore exactly where it does now.
func (s *shore) aim(border segment, c chart) (end point, ok bool) {
	const tries, step = 2000, hair / 10 // a step is about that of the rounding
	ahead := border.along().unit().times(step)
	end = border.b
	for k := range tries {
		aside := 2*math.Mod(float64(k)*math.Phi, 1) - 1 // never in step with the grid
		p := c.rounded(border.b.add(ahead.times(float64(10 + k))).add(ahead.left().times(aside)))
		back, exact := segment{p, border.a}, false
		s.eachCrossing(back, func(t float64, _ segment) { exact = exact || c.rounded(back.at(t)) == border.b })
		switch {
		case ok && !exact || !s.wet(p):
		case !exact:
			end, ok = p, true
		case !ok || s.clear(end, p):
			return p, true
		}
	}
	return end, ok
}

// stubs returns a hair of line at each vertex that an unchanged district has in
// the middle of a straight piece of shore or of the antimeridian. They part
// nothing, but keep the vertex.
func (h *handover) stubs(before []geo.MultiPolygon, s *shore) (lines []geo.Line) {
	c := h.mesh.chart
	for k, area := range before[:min(len(before), len(h.changed))] {
		if h.changed[k] {
			continue
		}
		for _, ring := range slices.Concat(area...) {
			for n := 1; n < len(ring); n++ {
				p, straight := c.point(ring[n]), segment{c.point(ring[n-1]), c.point(ring[n%(len(ring)-1)+1])}
				if straight.distance2(p) > hair*hair {
					continue
				}
				aside := straight.along().unit().left().times(hair)
				if !s.clear(p, p.add(aside)) {
					aside = aside.times(-1)
				}
				if s.flips(p.sub(aside), p.add(aside)) || math.Abs(ring[n].Lon) == 180 {
					lines = append(lines, geo.Line{c.lonLat(p.add(aside)), ring[n]})
				}
			}
		}
	}
	return lines
}
