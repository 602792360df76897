package mesh

import (
	"iter"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Link leads to a site whose Voronoi cell touches this one's.
type Link struct {
	To int32
	// Border is the metres of land along the edge between the cells.
	Border float32
	// Land says that a district which holds both sites joins them over land.
	Land bool
}

// Mesh is the Voronoi diagram of the sites, on the land. It is safe for
// concurrent use.
type Mesh struct {
	land    *tiling.Land
	area    geo.MultiPolygon // of the land
	anchors []geo.LonLat
	masses  []int32
	links   []Link
	first   []int32 // where each site's links start

	projection    projection
	coast         *coastline
	frame         box // with water all round the land
	tri           *delaunay.Triangulation
	circumcentres []point // the Voronoi vertex of each triangle
	inland        []bool  // whether each site's cell is clear of the coast
}

// New builds the mesh of anchors from [tiling.Land.Anchor], true to scale at
// the centre of the plane. It keeps the slice.
//
// No border fits between sites less than 2 mm apart, so those must share an
// owner. A site that repeats an earlier one is linked to that one alone.
func New(land *tiling.Land, plane geo.Plane, anchors []geo.LonLat) *Mesh {
	area := land.Beyond(geo.MultiPolygon{}) // beyond nothing is all of it
	m := &Mesh{land: land, area: area, anchors: anchors}
	m.projection = newProjection(plane.LonLat(geo.XY{}), area)
	m.coast = newCoastline(m.projection.segments(area))
	m.frame = m.coast.bounds.padded(m.coast.bounds.hi.sub(m.coast.bounds.lo).length() / 8)

	points := make([]geo.XY, len(anchors))
	for i, p := range anchors {
		points[i] = geo.XY(m.projection.point(p))
	}
	m.tri = delaunay.New(points, geo.Metres(m.frame.lo.length()+m.frame.hi.length()))
	m.circumcentres = make([]point, len(m.tri.Origin)/3)
	parallel.Each(len(m.circumcentres), func(t int) { m.circumcentres[t] = point(m.tri.Centre(int32(3 * t))) })

	m.masses, m.inland = make([]int32, len(anchors)), make([]bool, len(anchors))
	parallel.Each(len(anchors), func(i int) {
		cell := make([]point, 0, 16)
		for e := range m.around(int32(i)) {
			cell = append(cell, m.circumcentres[e/3])
		}
		m.masses[i] = land.Mass(anchors[i])
		m.inland[i] = !m.coast.near(windowOf(0, cell...))
	})
	m.link()
	return m
}

// Links returns site i's links, which the caller must not change. Each has an
// equal one that leads back.
func (m *Mesh) Links(i int32) []Link { return m.links[m.first[i]:m.first[i+1]:m.first[i+1]] }

// Mass returns the land mass that site i is on.
func (m *Mesh) Mass(i int32) int32 { return m.masses[i] }

func (m *Mesh) at(i int32) point { return point(m.tri.Points[i]) }

func (m *Mesh) distance(i, j int32) float64 { return m.at(i).sub(m.at(j)).length() }

// original returns the first site at site i's position.
func (m *Mesh) original(i int32) int32 { return m.tri.Origin[m.tri.Leaving[i]] }

// around yields the half-edges that leave site i, counter-clockwise.
func (m *Mesh) around(i int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for e := m.tri.Leaving[i]; yield(e); {
			e = m.tri.Twin[delaunay.Prev(e)]
			if e == m.tri.Leaving[i] {
				return
			}
		}
	}
}

// nearest returns the site nearest to p, by walking from another.
func (m *Mesh) nearest(p point, from int32) int32 {
	best, least := from, p.sub(m.at(from)).length()
	for i := int32(none); i != best; {
		i = best
		for e := range m.around(i) {
			j := m.tri.Origin[delaunay.Next(e)]
			if d := p.sub(m.at(j)).length(); d < least && int(j) < len(m.anchors) {
				best, least = j, d
			}
		}
	}
	return best
}

// pair returns the sites at the ends of half-edge e, for just one of each two
// half-edges between sites.
func (m *Mesh) pair(e int32) (i, j int32, ok bool) {
	i, j = m.tri.Origin[e], m.tri.Origin[delaunay.Next(e)]
	return i, j, i < j && int(j) < len(m.anchors)
}

// link fills in every site's links.
func (m *Mesh) link() {
	// Count each site's links, then hand out their places from the back.
	m.first = make([]int32, len(m.anchors)+1)
	m.eachPair(func(i, j, _ int32) {
		m.first[i]++
		m.first[j]++
	})
	for i := range m.anchors {
		m.first[i+1] += m.first[i]
	}
	m.links = make([]Link, m.first[len(m.anchors)])
	places := make([]int32, len(m.tri.Origin))
	m.eachPair(func(i, j, e int32) {
		m.first[i]--
		m.first[j]--
		m.links[m.first[i]] = Link{To: j, Land: true}
		m.links[m.first[j]] = Link{To: i, Land: true}
		if e != delaunay.None {
			places[e], places[m.tri.Twin[e]] = m.first[i], m.first[j]
		}
	})
	parallel.Each(len(places), func(k int) {
		e := int32(k)
		if _, _, ok := m.pair(e); !ok {
			return
		}
		var intervals [8]float64
		var path [5]point
		g := m.voronoiEdge(e, intervals[:])
		there, back := &m.links[places[e]], &m.links[places[m.tri.Twin[e]]]
		there.Border = float32(totalLength(g.onLand) * g.length())
		there.Land = m.masses[g.sites[0]] == m.masses[g.sites[1]] && m.landPath(g, path[:0]) != nil
		back.Border, back.Land = there.Border, there.Land
	})
}

// eachPair visits each two linked sites once, with the half-edge between them,
// or None if they are at one position.
func (m *Mesh) eachPair(visit func(i, j, e int32)) {
	for e := range int32(len(m.tri.Origin)) {
		if i, j, ok := m.pair(e); ok {
			visit(i, j, e)
		}
	}
	for j := range int32(len(m.anchors)) {
		if i := m.original(j); i != j {
			visit(i, j, delaunay.None)
		}
	}
}
