package mesh

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/delaunay"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

// breadth is a spine's margin, as a share of the way to its nearer site.
const breadth = 0.4

// spine is a passage between two sites of a district, or half of a winding one.
// No border may cross it, so the district stays in one piece, and the margin
// that corners keep from it is what gives a neck its width.
type spine struct {
	sites segment
	bend  *bend // nil if it runs straight from site to site
}

type bend struct {
	from, at, to point
	// taut is where it would best be, once the borders let it go there.
	taut point
}

// limb is a straight piece of a spine.
type limb struct {
	segment
	sites segment
}

// spineMargin tapers to nothing at the sites, so that a long passage through
// empty country is wide but does not crowd the borders in a village at its end.
func spineMargin(sites segment, p point) float64 { return breadth * math.Sqrt(sites.nearer2(p)) }

func (s spine) box() box {
	b := s.sites.box()
	if s.bend != nil {
		b = b.with(s.bend.from).with(s.bend.at).with(s.bend.to).with(s.bend.taut)
	}
	return b.padded(breadth * s.sites.length() / 2)
}

// path returns the passage along half-edge e.
func (m *Mesh) path(e int32) []point {
	var stretches [8]float64
	return m.passage(m.gate(e, stretches[:]), nil)
}

// spines returns the spines along half-edges that are land links.
func (m *Mesh) spines(links []int32) []spine {
	spines := make([]spine, 0, len(links)*65/64)
	slices.Sort(links) // near in memory
	for _, e := range links {
		path := m.path(e)
		sites := segment{path[0], path[len(path)-1]}
		switch len(path) {
		case 2:
			spines = append(spines, spine{sites, nil})
		case 3:
			spines = append(spines, spine{sites, &bend{path[0], path[1], path[2], m.taut(e, sites, path[1])}})
		default:
			spines = append(spines,
				spine{sites, &bend{path[0], path[1], path[2], path[1]}},
				spine{sites, &bend{path[2], path[3], path[4], path[3]}})
		}
	}
	return spines
}

// taut returns a better bend for the passage along half-edge e. A site that is
// nearly in line with the two pushes their Voronoi edge far to one side, but
// the passage needs only to pass that site with room for a border between.
func (m *Mesh) taut(e int32, sites segment, via point) point {
	aside := sites.along().unit().left()
	if sites.side(via) > 0 {
		e = m.tri.Twin[e]
	} else {
		aside = aside.times(-1)
	}
	between := m.at(m.tri.Origin[delaunay.Prev(e)])
	t := between.sub(sites.a).dot(sites.along()) / sites.along().dot(sites.along())
	const room = 0.7 // twice the comfort
	out := room*math.Sqrt(sites.nearer2(between)) + between.sub(sites.a).dot(aside)
	if t <= 0 || t >= 1 || out <= 0 {
		return sites.at(0.5)
	}
	return sites.at(t).add(aside.times(min(out, via.sub(sites.a).dot(aside))))
}

// tauten moves the bends of spines as near to where they belong as the borders
// and the shore allow.
func (d *drawing) tauten() {
	for _, s := range d.spines {
		b := s.bend
		if b == nil || b.at == b.taut {
			continue
		}
		w := windowOf(spineMargin(s.sites, b.at)/2, b.from, b.to, b.at, b.taut)
		edges, ok := d.edgesIn(&w, nil)
		if !ok {
			continue
		}
		for _, slack := range [...]float64{0, 0.25, 0.6} {
			p := segment{b.taut, b.at}.at(slack)
			in, out, clearance := segment{b.from, p}, segment{p, b.to}, spineMargin(s.sites, p)/4
			if slices.ContainsFunc(edges, func(e int32) bool {
				border := d.segment(d.edges[e])
				return border.crosses(in) || border.crosses(out) || border.distance2(p) < clearance*clearance
			}) || !d.shore.clear(b.from, p, b.to) {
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

// forest returns the half-edges of a shortest forest of land links that spans
// each owner's sites (Kruskal 1956). It takes links that are not open
// only where no others will do, and returns them apart.
func (m *Mesh) forest(owner []int32, isOpen func(e int32) bool) (open, shut []int32) {
	byLength := make([]uint64, 0, len(m.links)/2)
	m.eachPair(func(i, j, e int32) {
		isLand := func(l Link) bool { return l.To == j && l.Land }
		if e != none && owner[i] == owner[j] && slices.ContainsFunc(m.Links(i), isLand) {
			byLength = append(byLength, uint64(math.Float32bits(float32(m.apart(i, j))))<<32|uint64(e))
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
			shut = append(shut, e)
		}
	}
	return open, slices.DeleteFunc(shut, func(e int32) bool {
		i, j, _ := m.pair(e)
		return !joined.Join(i, j)
	})
}
