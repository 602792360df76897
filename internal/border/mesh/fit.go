package mesh

import (
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

// Fit tiles the land so that each site lies in its owner's district, with
// borders of few, calm segments. Reach is as in [tiling.Land.Cut].
func (m *Mesh) Fit(owner []int32, owners int, reach geo.MultiPolygon) (tiling.Tiling, error) {
	t, err := m.fit(m.shoreOf(reach), owner, owners, reach)
	if err != nil && reach != nil {
		// Borders that stop at the edge of reach do not part sites beyond it.
		t, err = m.fit(m.coast, owner, owners, reach)
	}
	if err != nil {
		// The Voronoi edges part all sites that can be parted.
		t, err = m.land.Cut(m.lines(m.voronoi(owner)), reach, m.sites(owner), owners)
	}
	return t, err
}

func (m *Mesh) fit(s *shore, owner []int32, owners int, reach geo.MultiPolygon) (tiling.Tiling, error) {
	g := m.voronoi(owner)
	g.trim(s)
	corridors := m.corridors(owner, s, func(int32) bool { return true })
	open, shut, corridors := m.skeleton(owner, corridors, func(e int32) bool { return s == m.coast || s.clear(m.path(e)...) })
	calm(g, s, m.posts(owner), m.spines(append(open, shut...)), corridors)
	return m.land.Cut(m.lines(g), reach, m.sites(owner), owners)
}

// shoreOf returns the edge of the land that is within reach.
func (m *Mesh) shoreOf(reach geo.MultiPolygon) *shore {
	if reach == nil {
		return m.coast
	}
	return newShore(m.chart.segments(m.land.Clip(reach)))
}

// voronoi returns the edges between the cells of different owners, within the frame.
func (m *Mesh) voronoi(owner []int32) *graph {
	// Four sites on a circle give two corners that differ only by rounding.
	const sameCorner = 1e-6 // metres
	corners := disjoint.New(len(m.corners))
	var borders []int32
	m.eachPair(func(i, j, e int32) {
		if e == none || owner[i] == owner[j] {
			return
		}
		borders = append(borders, e)
		if s, t := e/3, m.tri.Twin[e]/3; m.corners[s].sub(m.corners[t]).length() < sameCorner {
			corners.Join(s, t)
		}
	})
	g := &graph{vertices: make([]vertex, 0, len(borders)), edges: make([]edge, 0, len(borders))}
	vertexOf := make([]int32, len(m.corners)) // counting from 1
	vertexAt := func(corner int32, p point) int32 {
		if p != m.corners[corner] {
			return g.addVertex(p, true)
		}
		if vertexOf[corner] == 0 {
			vertexOf[corner] = 1 + g.addVertex(p, false)
		}
		return vertexOf[corner] - 1
	}
	for _, e := range borders {
		i, j, _ := m.pair(e)
		s, t := corners.Find(e/3), corners.Find(m.tri.Twin[e]/3)
		if part, ok := m.frame.clip(segment{m.corners[s], m.corners[t]}); ok && s != t {
			g.addEdge(vertexAt(s, part.a), vertexAt(t, part.b), mask(owner[i]^owner[j]), free)
		}
	}
	return g
}

func (m *Mesh) lines(g *graph) (lines []geo.Line) {
	for _, e := range g.edges {
		if e.mask != 0 {
			lines = append(lines, m.chart.line(g.segment(e)))
		}
	}
	return lines
}

func (m *Mesh) sites(owner []int32) []tiling.Site {
	sites := make([]tiling.Site, len(owner))
	for i, k := range owner {
		sites[i] = tiling.Site{At: m.anchors[i], Owner: k}
	}
	return sites
}
