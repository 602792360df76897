package mesh

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

const (
	// corridorHops is how many links a stray group may be from its district.
	corridorHops = 6
	// slenderest is the longest corridor, in widths between the sites it passes.
	slenderest = 25
	// explored bounds the sites that one search looks at.
	explored = 300
)

// corridor joins two sites of a district that no land links connect. It runs
// straight between other districts' sites, without parting any of those.
type corridor struct {
	segment
	sites [2]int32
	// room is how far it may spread to each side.
	room float64
}

func (c corridor) box() box { return c.segment.box().padded(c.room) }

// meets reports whether a path comes into the corridor's room.
func (c corridor) meets(path ...point) bool {
	for k := 1; k < len(path); k++ {
		if s := (segment{path[k-1], path[k]}); c.crosses(s) || c.gap(s) < c.room {
			return true
		}
	}
	return false
}

// surveyor finds corridors.
type surveyor struct {
	*Mesh
	owner []int32
	shore *shore
	// groups are the sites that are connected so far.
	groups disjoint.Sets
	// beside holds the corridors that run near each site.
	beside map[int32][]corridor
}

// corridors joins stray groups to the districts that are wanted, where there is
// a decent way.
func (m *Mesh) corridors(owner []int32, s *shore, wanted func(district int32) bool) (found []corridor) {
	v := surveyor{m, owner, s, disjoint.New(len(owner)), map[int32][]corridor{}}
	for _, group := range v.strays() {
		if !wanted(owner[group[0]]) {
			continue
		}
		for _, c := range v.candidates(group) {
			if v.groups.Find(c.sites[0]) != v.groups.Find(c.sites[1]) && v.admit(c) {
				v.groups.Join(c.sites[0], c.sites[1])
				found = append(found, c)
			}
		}
	}
	return found
}

// strays returns the connected groups of sites, less each district's largest on
// each land mass.
func (v surveyor) strays() (strays [][]int32) {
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
	home := func(i int32) [2]int32 { return [2]int32{v.owner[i], v.masses[i]} }
	for i := range int32(len(size)) {
		if size[i] == 0 {
			continue
		}
		stray := i
		if best, known := largest[home(i)]; !known {
			largest[home(i)] = i
			continue
		} else if size[i] > size[best] {
			largest[home(i)], stray = i, best
		}
		place[stray], strays = len(strays), append(strays, nil)
	}
	for i := range int32(len(size)) {
		if k, isStray := place[v.groups.Find(i)]; isStray {
			strays[k] = append(strays[k], i)
		}
	}
	return strays
}

// spread returns the sites within so many links of the first, over links that pass.
func (v surveyor) spread(first int32, hops int, passes func(from int32, link Link) bool) []int32 {
	seen := []int32{first}
	for k := 0; hops > 0; hops-- {
		for end := len(seen); k < end && len(seen) < explored; k++ {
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
// stoutest first.
func (v surveyor) candidates(group []int32) (all []corridor) {
	k := v.owner[group[0]]
	for _, i := range group {
		near := v.spread(i, corridorHops, func(from int32, link Link) bool {
			return from == i && v.owner[link.To] != k || v.owner[from] != k
		})
		for _, j := range near {
			if v.owner[j] != k || v.groups.Find(j) == v.groups.Find(i) {
				continue
			}
			c := corridor{segment{v.at(i), v.at(j)}, [2]int32{i, j}, math.Inf(1)}
			for _, other := range near {
				if v.owner[other] != k {
					c.room = min(c.room, math.Sqrt(c.distance2(v.at(other))))
				}
			}
			if c.length() < slenderest*2*c.room {
				c.room /= 4 // the other district needs some of it too
				all = append(all, c)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b corridor) int { return cmp.Compare(a.length()/a.room, b.length()/b.room) })
	return all[:min(len(all), explored/10)]
}

// admit records a corridor unless it leaves the land, meets another or parts a district.
func (v surveyor) admit(c corridor) bool {
	if !v.shore.clear(c.a, c.b) {
		return false
	}
	k := v.owner[c.sites[0]]
	near := v.spread(c.sites[0], explored, func(from int32, link Link) bool {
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
		isKin := func(link Link) bool { return link.Land && v.owner[link.To] == v.owner[i] }
		for _, link := range v.Links(i) {
			if v.owner[i] == k || i > link.To || !isKin(link) || !c.crosses(segment{v.at(i), v.at(link.To)}) {
				continue
			}
			const detour = 12 // links
			if !slices.Contains(v.spread(i, detour, func(from int32, l Link) bool { return isKin(l) && !isCut(from, l.To) }), link.To) {
				return false
			}
		}
	}
	for _, i := range near {
		v.beside[i] = append(v.beside[i], c)
	}
	return true
}

// skeleton returns what holds each district together: land links as
// [Mesh.forest] does, and the corridors that none of those links runs into.
func (m *Mesh) skeleton(owner []int32, corridors []corridor, isOpen func(e int32) bool) (open, shut []int32, _ []corridor) {
	x := newIndex(corridors, corridor.box)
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
	open, shut = m.forest(owner, func(e int32) bool { return len(inWay(e)) == 0 && isOpen(e) })
	for _, e := range shut {
		for _, k := range inWay(e) {
			corridors[k].room = 0
		}
	}
	return open, shut, slices.DeleteFunc(corridors, func(c corridor) bool { return c.room == 0 })
}

// dig opens a corridor, as narrow as it must be to pass every vertex, and gives
// it a spine to widen it. Each border that it crosses is cut, and the cut ends
// on either side are joined.
//
//	  |   |          |___|
//	a-|---|-b  to  a  ___  b
//	  |   |          |   |
func (d *drawing) dig(c corridor) {
	w := windowOf(c.room, c.a, c.b)
	width := c.room
	for _, k := range d.shore.index.search(&w, nil) {
		width = min(width, c.gap(d.shore.edges[k]))
	}
	for _, k := range d.postIndex.search(&w, nil) {
		if p := d.posts[k].at; p != c.a && p != c.b {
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
	if !ok || width < 2*closest {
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
	d.spines = append(d.spines, spine{sites: c.segment})
}
