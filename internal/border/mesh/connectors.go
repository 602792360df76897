package mesh

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/delaunay"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

// connectorMarginShare is a connector's margin, as a share of the distance to its
// nearer site. It makes the middle of a neck 0.4 times as wide as the neck is long.
const connectorMarginShare = 0.4

// connector is a land path between two sites of a district, or half of one with three
// bends. No border may cross it, so the district stays in one piece, and the margin
// that vertices keep from it gives a neck its width.
type connector struct {
	sites segment
	bend  *bend // nil if it runs straight from site to site
}

type bend struct {
	from, at, to point
	// target is where it would best be, once the borders let it go there.
	target point
}

// leg is a straight piece of a connector.
type leg struct {
	segment
	sites segment
}

// connectorMargin tapers to nothing at the sites, so that a long land path through
// empty country is wide but does not crowd the borders in a village at its end.
func connectorMargin(sites segment, p point) float64 {
	return connectorMarginShare * math.Sqrt(sites.nearerEnd2(p))
}

func (s connector) box() box {
	b := s.sites.box()
	if s.bend != nil {
		b = b.with(s.bend.from).with(s.bend.at).with(s.bend.to).with(s.bend.target)
	}
	return b.padded(connectorMarginShare * s.sites.length() / 2)
}

// path returns the land path along half-edge e.
func (m *Mesh) path(e int32) []point {
	var intervals [8]float64
	return m.landPath(m.voronoiEdge(e, intervals[:]), nil)
}

// connectors returns the connectors along half-edges that are land links.
func (m *Mesh) connectors(links []int32) []connector {
	connectors := make([]connector, 0, len(links)*65/64) // a few take two
	slices.Sort(links)                                   // for locality in memory
	for _, e := range links {
		path := m.path(e)
		sites := segment{path[0], path[len(path)-1]}
		switch len(path) {
		case 2:
			connectors = append(connectors, connector{sites, nil})
		case 3:
			connectors = append(connectors, connector{sites, &bend{path[0], path[1], path[2], m.target(e, sites, path[1])}})
		default:
			connectors = append(connectors,
				connector{sites, &bend{path[0], path[1], path[2], path[1]}},
				connector{sites, &bend{path[2], path[3], path[4], path[3]}})
		}
	}
	return connectors
}

// target returns a better bend for the land path along half-edge e. A site that is
// nearly in line with the two pushes their Voronoi edge far to one side, but
// the land path needs only to pass that site with room for a border between.
func (m *Mesh) target(e int32, sites segment, via point) point {
	aside := sites.along().unit().left()
	if sites.side(via) > 0 {
		e = m.tri.Twin[e]
	} else {
		aside = aside.times(-1)
	}
	between := m.at(m.tri.Origin[delaunay.Prev(e)])
	t := between.sub(sites.a).dot(sites.along()) / sites.along().dot(sites.along())
	const clearance = 0.7 // twice siteMarginShare
	out := clearance*math.Sqrt(sites.nearerEnd2(between)) + between.sub(sites.a).dot(aside)
	if t <= 0 || t >= 1 || out <= 0 {
		return sites.at(0.5)
	}
	return sites.at(t).add(aside.times(min(out, via.sub(sites.a).dot(aside))))
}

// straightenConnectors moves each bend as near to its target as the borders and the
// coastline allow.
func (d *simplifier) straightenConnectors() {
	for _, s := range d.connectors {
		b := s.bend
		if b == nil || b.at == b.target {
			continue
		}
		w := windowOf(connectorMargin(s.sites, b.at)/2, b.from, b.to, b.at, b.target)
		edges, ok := d.edgesIn(&w, nil)
		if !ok {
			continue
		}
		for _, slack := range [...]float64{0, 0.25, 0.6} {
			p := segment{b.target, b.at}.at(slack)
			in, out := segment{b.from, p}, segment{p, b.to}
			clearance := connectorMargin(s.sites, p) / 4
			inWay := func(e int32) bool {
				border := d.segment(d.edges[e])
				return border.crosses(in) || border.crosses(out) || border.distance2(p) < clearance*clearance
			}
			if slices.ContainsFunc(edges, inWay) || !d.coastline.misses(b.from, p, b.to) {
				continue
			}
			b.at = p
			for _, e := range edges {
				for _, v := range d.edges[e].ends {
					d.vertices[v].settled = false
				}
			}
			break
		}
	}
}

// spanningForest returns the half-edges of a minimum forest of land links that spans
// each owner's sites (Kruskal 1956). It takes links that are not open
// only where no others will do, and returns them separately.
func (m *Mesh) spanningForest(owner []int32, isOpen func(e int32) bool) (open, blocked []int32) {
	// Each key is a length above a half-edge: positive floats sort as their bits do.
	byLength := make([]uint64, 0, len(m.links)/2)
	m.eachPair(func(i, j, e int32) {
		isLand := func(l Link) bool { return l.To == j && l.Land }
		if e != none && owner[i] == owner[j] && slices.ContainsFunc(m.Links(i), isLand) {
			byLength = append(byLength, uint64(math.Float32bits(float32(m.distance(i, j))))<<32|uint64(e))
		}
	})
	slices.Sort(byLength)
	joined := disjoint.New(len(owner))
	for _, key := range byLength {
		e := int32(key)
		i, j, _ := m.pair(e)
		if joined.Find(i) == joined.Find(j) {
			continue
		}
		if isOpen(e) {
			joined.Join(i, j)
			open = append(open, e)
		} else {
			blocked = append(blocked, e)
		}
	}
	return open, slices.DeleteFunc(blocked, func(e int32) bool {
		i, j, _ := m.pair(e)
		return !joined.Join(i, j)
	})
}
