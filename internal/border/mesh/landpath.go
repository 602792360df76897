package mesh

import "github.com/geodistrict/geodistrict/internal/border/delaunay"

const (
	// minEdgeShare is the shortest Voronoi edge that joins two sites, as a share
	// of the distance between them. Each site's nearest neighbour has 0.58 or
	// more, and a grid's diagonal next to none.
	minEdgeShare = 0.05
	// minLandWidth is the width of land, in metres, that joins however distant sites.
	minLandWidth = 1.0
)

// voronoiEdge is the Voronoi edge between two sites.
type voronoiEdge struct {
	segment
	sites [2]int32
	// onLand holds the intervals of it that are on land, as shares of its length.
	onLand []float64
}

// voronoiEdge returns the Voronoi edge that is dual to half-edge e, within the frame.
// It keeps its intervals in buf.
func (m *Mesh) voronoiEdge(e int32, buf []float64) voronoiEdge {
	twin := m.tri.Twin[e]
	g := voronoiEdge{
		segment: segment{m.circumcentres[twin/3], m.circumcentres[e/3]},
		sites:   [2]int32{m.tri.Origin[e], m.tri.Origin[twin]},
		onLand:  buf[:0],
	}
	if m.inland[g.sites[0]] || m.inland[g.sites[1]] {
		g.onLand = append(g.onLand, 0, 1)
	} else if part, ok := m.frame.clip(g.segment); ok {
		g.segment = part
		g.onLand, _ = m.coast.landIntervals(part, m.coast.separates(m.at(g.sites[0]), part.a), g.onLand)
	}
	return g
}

// landPath appends a path over land between the two sites of a Voronoi edge, within
// their cells, or returns nil if it finds none. It has 2 points if it is straight, 3
// if it bends on the edge, and 5 if it also goes round water.
func (m *Mesh) landPath(g voronoiEdge, path []point) []point {
	a, b := m.at(g.sites[0]), m.at(g.sites[1])
	distance, width := b.sub(a).length(), g.length()
	if width < minEdgeShare*distance {
		return nil
	}
	middle := segment{a, b}.at(0.5)
	// Where along the edge the straight path crosses it. Other places are tried in turn.
	direct := middle.sub(g.a).dot(g.along()) / (width * width)
	for _, mayDetour := range [2]bool{false, true} {
		for k := 0; k < len(g.onLand); k += 2 {
			from, to := g.onLand[k], g.onLand[k+1]
			if (to-from)*width < min(minEdgeShare*distance, minLandWidth) {
				continue
			}
			inset := min((to-from)/3, distance/width/4)
			nearest := max(from+inset, min(direct, to-inset))
			span := min(to-from, 4*distance/width) // a cell on the hull may be vast
			from = max(from, min(nearest-span/2, to-span))
			for _, t := range [...]float64{nearest, from + span/2, from + span/8, from + span*7/8} {
				via := g.at(t)
				out, ok := m.waypoint(g.sites[0], via, mayDetour)
				if !ok {
					continue
				}
				in, ok := m.waypoint(g.sites[1], via, mayDetour)
				switch {
				case !ok:
				case out != a || in != b:
					return append(path, a, out, via, in, b)
				case t != direct:
					return append(path, a, via, b)
				default:
					return append(path, a, b)
				}
			}
		}
	}
	return nil
}

// waypoint finds a point of site i's cell from which both the site and p can be
// seen over land. That is the site itself, unless the path may detour round water.
func (m *Mesh) waypoint(i int32, p point, mayDetour bool) (point, bool) {
	site := m.at(i)
	if m.inland[i] || m.coast.misses(site, p) {
		return site, true
	}
	if !mayDetour {
		return site, false
	}
	line := segment{site, p}
	for _, aside := range [...]float64{0.15, -0.15, 0.4, -0.4, 1, -1} {
		for _, ahead := range [...]float64{0.5, 0, 0.9} {
			q := line.at(ahead).add(line.along().left().times(aside))
			if m.inCell(i, q) && m.coast.misses(site, q, p) {
				return q, true
			}
		}
	}
	return site, false
}

// inCell reports whether p is in site i's Voronoi cell, and clear of its edge.
func (m *Mesh) inCell(i int32, p point) bool {
	const clearance = 1.05 // leaves room for a border between p and the next cell
	own := p.sub(m.at(i)).length() * clearance
	for e := range m.around(i) {
		if p.sub(m.at(m.tri.Origin[delaunay.Next(e)])).length() <= own {
			return false
		}
	}
	return true
}
