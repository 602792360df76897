package mesh

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

const (
	// corridorHops is how many links a detached group may be from its district.
	corridorHops = 6
	// maxAspectRatio is the longest corridor, in widths between the sites it passes.
	maxAspectRatio = 25
	// maxVisited bounds the sites that one search looks at.
	maxVisited = 300
)

// corridor joins two sites of a district that no land links connect. It runs
// straight between other districts' sites, without separating any of those.
type corridor struct {
	segment
	sites [2]int32
	// halfWidth is how far it may extend to each side.
	halfWidth float64
}

func (c corridor) box() box { return c.segment.box().padded(c.halfWidth) }

// meets reports whether a path comes into the corridor.
func (c corridor) meets(path ...point) bool {
	for k := 1; k < len(path); k++ {
		if s := (segment{path[k-1], path[k]}); c.crosses(s) || c.gap(s) < c.halfWidth {
			return true
		}
	}
	return false
}

// corridorFinder is the state of [Mesh.corridors].
type corridorFinder struct {
	*Mesh
	owner     []int32
	coastline *coastline
	// groups are the sites that are connected so far.
	groups disjoint.Sets
	// beside holds the corridors that run near each site.
	beside map[int32][]corridor
}

// corridors joins detached groups to the districts that are wanted, where a
// corridor fits.
func (m *Mesh) corridors(owner []int32, s *coastline, wanted func(district int32) bool) (found []corridor) {
	v := corridorFinder{m, owner, s, disjoint.New(len(owner)), map[int32][]corridor{}}
	for _, group := range v.detachedGroups() {
		if !wanted(owner[group[0]]) {
			continue
		}
		for _, c := range v.candidates(group) {
			if v.groups.Find(c.sites[0]) != v.groups.Find(c.sites[1]) && v.accept(c) {
				v.groups.Join(c.sites[0], c.sites[1])
				found = append(found, c)
			}
		}
	}
	return found
}

// detachedGroups returns the connected groups of sites, less each district's largest on
// each land mass.
func (v corridorFinder) detachedGroups() (groups [][]int32) {
	for i := range int32(len(v.owner)) {
		for _, link := range v.Links(i) {
			if link.Land && v.owner[link.To] == v.owner[i] {
				v.groups.Join(i, link.To)
			}
		}
	}
	size := make([]int32, len(v.owner))
	for i := range int32(len(size)) {
		size[v.groups.Find(i)]++
	}
	largest, place := map[[2]int32]int32{}, map[int32]int{}
	key := func(i int32) [2]int32 { return [2]int32{v.owner[i], v.masses[i]} }
	for i := range int32(len(size)) {
		if size[i] == 0 {
			continue
		}
		best, known := largest[key(i)]
		if !known {
			largest[key(i)] = i
			continue
		}
		detached := i
		if size[i] > size[best] {
			largest[key(i)], detached = i, best
		}
		place[detached] = len(groups)
		groups = append(groups, nil)
	}
	for i := range int32(len(size)) {
		if k, isDetached := place[v.groups.Find(i)]; isDetached {
			groups[k] = append(groups[k], i)
		}
	}
	return groups
}

// breadthFirst returns the sites within hops links of the first, over links that pass.
func (v corridorFinder) breadthFirst(first int32, hops int, passes func(from int32, link Link) bool) []int32 {
	seen := []int32{first}
	for k := 0; hops > 0; hops-- {
		for end := len(seen); k < end && len(seen) < maxVisited; k++ {
			for _, link := range v.Links(seen[k]) {
				if !slices.Contains(seen, link.To) && passes(seen[k], link) {
					seen = append(seen, link.To)
				}
			}
		}
	}
	return seen
}

// candidates returns the corridors from a group to others of its district, the
// least elongated first.
func (v corridorFinder) candidates(group []int32) (all []corridor) {
	k := v.owner[group[0]]
	for _, i := range group {
		near := v.breadthFirst(i, corridorHops, func(from int32, link Link) bool {
			return from == i && v.owner[link.To] != k || v.owner[from] != k
		})
		for _, j := range near {
			if v.owner[j] != k || v.groups.Find(j) == v.groups.Find(i) {
				continue
			}
			c := corridor{segment{v.at(i), v.at(j)}, [2]int32{i, j}, math.Inf(1)}
			for _, other := range near {
				if v.owner[other] != k {
					c.halfWidth = min(c.halfWidth, math.Sqrt(c.distance2(v.at(other))))
				}
			}
			if c.length() < maxAspectRatio*2*c.halfWidth {
				c.halfWidth /= 4 // the other district needs some of it too
				all = append(all, c)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b corridor) int {
		return cmp.Compare(a.length()/a.halfWidth, b.length()/b.halfWidth)
	})
	return all[:min(len(all), maxVisited/10)]
}

// accept records a corridor unless it leaves the land, meets another or splits a district.
func (v corridorFinder) accept(c corridor) bool {
	if !v.coastline.misses(c.a, c.b) {
		return false
	}
	k := v.owner[c.sites[0]]
	near := v.breadthFirst(c.sites[0], maxVisited, func(from int32, link Link) bool {
		return from == c.sites[0] || slices.ContainsFunc(v.Links(link.To), func(next Link) bool {
			return c.crosses(segment{v.at(link.To), v.at(next.To)})
		})
	})
	isCut := func(i, j int32) bool {
		link := segment{v.at(i), v.at(j)}
		return c.crosses(link) || slices.ContainsFunc(v.beside[i], func(o corridor) bool { return o.crosses(link) })
	}
	for _, i := range near {
		if slices.ContainsFunc(v.beside[i], func(o corridor) bool {
			return v.owner[o.sites[0]] != k && (o.meets(c.a, c.b) || c.meets(o.a, o.b))
		}) {
			return false
		}
		sameDistrict := func(link Link) bool { return link.Land && v.owner[link.To] == v.owner[i] }
		for _, link := range v.Links(i) {
			if v.owner[i] == k || i > link.To || !sameDistrict(link) || !c.crosses(segment{v.at(i), v.at(link.To)}) {
				continue
			}
			// The link is cut, so its ends need another way between them.
			const maxDetour = 12 // links
			uncut := func(from int32, l Link) bool { return sameDistrict(l) && !isCut(from, l.To) }
			if !slices.Contains(v.breadthFirst(i, maxDetour, uncut), link.To) {
				return false
			}
		}
	}
	for _, i := range near {
		v.beside[i] = append(v.beside[i], c)
	}
	return true
}

// spanningLinks returns what holds each district together: land links as
// [Mesh.spanningForest] does, and the corridors that none of those links runs into.
func (m *Mesh) spanningLinks(
	owner []int32, corridors []corridor, isOpen func(e int32) bool,
) (open, blocked []int32, _ []corridor) {
	x := newRTree(corridors, corridor.box)
	inWay := func(e int32) []int32 {
		if len(corridors) == 0 {
			return nil
		}
		path := m.path(e)
		w := windowOf(0, path...)
		return slices.DeleteFunc(x.search(&w, nil), func(k int32) bool {
			return owner[corridors[k].sites[0]] == owner[m.tri.Origin[e]] || !corridors[k].meets(path...)
		})
	}
	open, blocked = m.spanningForest(owner, func(e int32) bool { return len(inWay(e)) == 0 && isOpen(e) })
	for _, e := range blocked {
		for _, k := range inWay(e) {
			corridors[k].halfWidth = 0
		}
	}
	return open, blocked, slices.DeleteFunc(corridors, func(c corridor) bool { return c.halfWidth == 0 })
}

// openCorridor draws a corridor, as narrow as it must be to pass every vertex, and gives
// it a connector to widen it. Each border that it crosses is cut, and the cut ends
// on either side are joined.
//
//	  |   |          |___|
//	a-|---|-b  to  a  ___  b
//	  |   |          |   |
func (d *simplifier) openCorridor(c corridor) {
	w := windowOf(c.halfWidth, c.a, c.b)
	width := c.halfWidth
	for _, k := range d.coastline.tree.search(&w, nil) {
		width = min(width, c.gap(d.coastline.edges[k]))
	}
	for _, k := range d.obstacleIndex.search(&w, nil) {
		if p := d.obstacles[k].at; p != c.a && p != c.b {
			width = min(width, math.Sqrt(c.distance2(p)))
		}
	}
	type cut struct {
		t    float64
		edge int32
	}
	var cuts []cut
	edges, ok := d.edgesIn(&w, nil)
	for _, e := range edges {
		s := d.segment(d.edges[e])
		if t, ok := c.crossing(s); ok {
			cuts = append(cuts, cut{t, e})
		}
		width = min(width, c.gap(s))
	}
	if !ok || width < 2*minClearance {
		return
	}
	slices.SortFunc(cuts, func(a, b cut) int { return cmp.Compare(a.t, b.t) })
	var last [2]int32
	var between mask // of the corridor's district and the one that it is passing through
	for _, cut := range cuts {
		e := d.edges[cut.edge]
		d.detach(cut.edge)
		if c.side(d.at(e.ends[0])) < 0 {
			e.ends[0], e.ends[1] = e.ends[1], e.ends[0]
		}
		for side, end := range e.ends {
			out := segment{c.at(cut.t), d.at(end)}
			v := d.addVertex(out.at(width/2*c.length()/math.Abs(c.side(out.b))), false)
			d.addSibling(cut.edge, v, end, e.mask)
			if between != 0 {
				wall := d.addSibling(cut.edge, v, last[side], between)
				d.edgeIndex.grow(e.indexed, d.segment(d.edges[wall]).box())
			}
			last[side] = v
		}
		between ^= e.mask
	}
	d.connectors = append(d.connectors, connector{sites: c.segment})
}
