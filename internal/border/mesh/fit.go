package mesh

import (
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

// Fit tiles the land so that each site lies in its owner's district, with
// borders of few, short segments. Reach is as in [tiling.Land.Cut].
func (m *Mesh) Fit(owner []int32, owners int, reach geo.MultiPolygon) (tiling.Tiling, error) {
	t, err := m.fit(m.coastlineOf(reach), owner, owners, reach)
	if err != nil && reach != nil {
		// Borders that stop at the edge of reach do not separate sites beyond it.
		t, err = m.fit(m.coast, owner, owners, reach)
	}
	if err != nil {
		// The Voronoi edges separate all sites that can be separated.
		t, err = m.land.Cut(m.lines(m.voronoi(owner)), reach, m.sites(owner), owners)
	}
	return t, err
}

// Bridges returns the pairs of sites, of one owner and not linked over land, that
// [Mesh.Fit] expects to join by a corridor.
func (m *Mesh) Bridges(owner []int32) (pairs [][2]int32) {
	for _, c := range m.corridors(owner, m.coast, func(int32) bool { return true }) {
		pairs = append(pairs, c.sites)
	}
	return pairs
}

// fit draws the borders up to one coastline.
func (m *Mesh) fit(s *coastline, owner []int32, owners int, reach geo.MultiPolygon) (tiling.Tiling, error) {
	g := m.voronoi(owner)
	g.trimToLand(s)
	corridors := m.corridors(owner, s, func(int32) bool { return true })
	inReach := func(e int32) bool { return s == m.coast || s.misses(m.path(e)...) }
	open, blocked, corridors := m.spanningLinks(owner, corridors, inReach)
	simplify(g, s, m.obstacles(owner), m.connectors(append(open, blocked...)), corridors)
	return m.land.Cut(m.lines(g), reach, m.sites(owner), owners)
}

// coastlineOf returns the edge of the land that is within reach.
func (m *Mesh) coastlineOf(reach geo.MultiPolygon) *coastline {
	if reach == nil {
		return m.coast
	}
	return newCoastline(m.projection.segments(m.land.Clip(reach)))
}

// voronoi returns the edges between the cells of different owners, within the frame.
func (m *Mesh) voronoi(owner []int32) *graph {
	// Four sites on a circle give two circumcentres that differ only by rounding,
	// which is far under a micrometre.
	const sameCorner = 1e-6 // metres
	corners := disjoint.New(len(m.circumcentres))
	var borders []int32
	m.eachPair(func(i, j, e int32) {
		if e == none || owner[i] == owner[j] {
			return
		}
		borders = append(borders, e)
		if s, t := e/3, m.tri.Twin[e]/3; m.circumcentres[s].sub(m.circumcentres[t]).length() < sameCorner {
			corners.Join(s, t)
		}
	})
	g := &graph{vertices: make([]vertex, 0, len(borders)), edges: make([]edge, 0, len(borders))}
	vertexOf := make([]int32, len(m.circumcentres)) // counting from 1
	vertexAt := func(corner int32, p point) int32 {
		if p != m.circumcentres[corner] {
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
		if part, ok := m.frame.clip(segment{m.circumcentres[s], m.circumcentres[t]}); ok && s != t {
			g.addEdge(vertexAt(s, part.a), vertexAt(t, part.b), mask(owner[i]^owner[j]), free)
		}
	}
	return g
}

func (m *Mesh) lines(g *graph) (lines []geo.Line) {
	for _, e := range g.edges {
		if e.mask != 0 {
			lines = append(lines, m.projection.line(g.segment(e)))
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
