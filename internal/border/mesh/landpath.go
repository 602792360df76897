package mesh

import "github.com/geodistrict/geodistrict/internal/border/delaunay"

const (
	// narrowest is the shortest Voronoi edge that joins two sites, as a share
	// of the distance between them. Each site's nearest neighbour has 0.58 or
	// more, and a grid's diagonal next to none.
	narrowest = 0.05
	// isthmus is the width of land, in metres, that joins however distant sites.
	isthmus = 1.0
)

// gate is the Voronoi edge between two sites.
type gate struct {
	segment
	sites [2]int32
	// dry holds the stretches of it that are on land.
	dry []float64
}

// gate returns the Voronoi edge that is dual to half-edge e, within the frame.
// It keeps its stretches in room.
func (m *Mesh) gate(e int32, room []float64) gate {
	twin := m.tri.Twin[e]
	g := gate{segment{m.corners[twin/3], m.corners[e/3]}, [2]int32{m.tri.Origin[e], m.tri.Origin[twin]}, room[:0]}
	if m.inland[g.sites[0]] || m.inland[g.sites[1]] {
		g.dry = append(g.dry, 0, 1)
	} else if part, ok := m.frame.clip(g.segment); ok {
		g.segment = part
		g.dry, _ = m.coast.dry(part, m.coast.flips(m.at(g.sites[0]), part.a), g.dry)
	}
	return g
}

// passage appends a path over land between the two sites of a gate, within
// their cells, or returns nil if it finds none.
func (m *Mesh) passage(g gate, path []point) []point {
	a, b := m.at(g.sites[0]), m.at(g.sites[1])
	apart, width := b.sub(a).length(), g.length()
	if width < narrowest*apart {
		return nil
	}
	middle := segment{a, b}.at(0.5)
	direct := middle.sub(g.a).dot(g.along()) / (width * width)
	for _, round := range [2]bool{false, true} {
		for k := 0; k < len(g.dry); k += 2 {
			from, to := g.dry[k], g.dry[k+1]
			if (to-from)*width < min(narrowest*apart, isthmus) {
				continue
			}
			inset := min((to-from)/3, apart/width/4)
			nearest := max(from+inset, min(direct, to-inset))
			span := min(to-from, 4*apart/width) // a cell on the hull may be vast
			from = max(from, min(nearest-span/2, to-span))
			for _, t := range [...]float64{nearest, from + span/2, from + span/8, from + span*7/8} {
				via := g.at(t)
				out, ok := m.approach(g.sites[0], via, round)
				if !ok {
					continue
				}
				in, ok := m.approach(g.sites[1], via, round)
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

// approach finds a point of site i's cell from which both the site and p can be
// seen over land. That is the site itself, unless it may go round an obstacle.
func (m *Mesh) approach(i int32, p point, round bool) (point, bool) {
	site := m.at(i)
	if m.inland[i] || m.coast.clear(site, p) {
		return site, true
	}
	if !round {
		return site, false
	}
	line := segment{site, p}
	for _, aside := range [...]float64{0.15, -0.15, 0.4, -0.4, 1, -1} {
		for _, ahead := range [...]float64{0.5, 0, 0.9} {
			q := line.at(ahead).add(line.along().left().times(aside))
			if m.inCell(i, q) && m.coast.clear(site, q, p) {
				return q, true
			}
		}
	}
	return site, false
}

// inCell reports whether p is in site i's Voronoi cell, and clear of its edge.
func (m *Mesh) inCell(i int32, p point) bool {
	const clearance = 1.05
	own := p.sub(m.at(i)).length() * clearance
	for e := range m.around(i) {
		if p.sub(m.at(m.tri.Origin[delaunay.Next(e)])).length() <= own {
			return false
		}
	}
	return true
}
