package overlay

import (
	"cmp"
	"slices"
)

// onEdgeSteps is how far a position on an edge can be from it once both are on
// the grid, with room for the edge to have been snapped: 0.2 mm.
const onEdgeSteps = 2

// Locate returns the face that holds p. A position on an edge belongs to the
// face on its west or, failing that, its north.
func (a *Arrangement) Locate(p LonLat) int32 {
	if !Usable(p) {
		return Outside
	}
	return a.locate(snap(p))
}

// locate follows a ray to the west, leaf by leaf, until it meets an edge.
func (a *Arrangement) locate(p point) int32 {
	var (
		hit      = Edge(-1) // runs south, so that p is on its left
		top, low point
	)
	for at := p; a.tree.root.holds(at); at.x-- {
		c := a.tree.leaf(at)
		list := a.tree.list(c.node)
		if len(list) == 0 && a.emptyLeaf != nil {
			return a.emptyLeaf[c.node]
		}
		for _, s := range list {
			e := Edge(2 * s)
			from, to := a.tree.ends(s)
			if (from.y > p.y) == (to.y > p.y) {
				continue
			}
			if from.y < to.y {
				e = e.Twin()
				from, to = to, from
			}
			if side(from, to, p) > 0 && (hit < 0 || eastOf(to, from, low, top)) {
				hit = e
				top = from
				low = to
			}
		}
		at.x = c.corner.x
		if hit >= 0 && side(top, low, at) <= 0 {
			break
		}
	}
	if hit < 0 {
		return Outside
	}
	return a.face[hit]
}

// eastOf reports whether ab is east of cd. Both run north, over some common
// latitude, and do not cross.
func eastOf(a, b, c, d point) bool {
	if a.y < c.y {
		return side(a, b, c) > 0
	}
	return cmp.Or(side(c, d, a), side(c, d, b)) < 0
}

// Touching returns an edge that p lies on, as nearly as the grid can tell.
func (a *Arrangement) Touching(p LonLat) (Edge, bool) {
	if !Usable(p) {
		return 0, false
	}
	at := snap(p)
	e, ok := a.touching(at)
	if !ok && at.onAntimeridian() {
		return a.touching(point{-at.x, at.y})
	}
	return e, ok
}

func (a *Arrangement) touching(p point) (Edge, bool) {
	for _, s := range a.tree.around(p) {
		if from, to := a.tree.ends(s); passesNear(from, to, p, onEdgeSteps) {
			return Edge(2 * s), true
		}
	}
	return 0, false
}

// Foot is the point of an edge that is nearest to some position.
type Foot struct {
	Edge Edge
	At   LonLat
	// Along is 0 at the start of the edge and 1 at its end.
	Along  float64
	Metres float64
}

// Nearest returns the point of any edge that is nearest to p, unless none is
// within that many metres. It measures as if the Earth were flat around p.
func (a *Arrangement) Nearest(p LonLat, within float64) (Foot, bool) {
	return a.foot(a.tree.nearest(p, within, nil))
}

// NearestWhere is Nearest among the edges that pass the filter. It may ask about either
// direction of an edge.
func (a *Arrangement) NearestWhere(p LonLat, within float64, filter func(Edge) bool) (Foot, bool) {
	return a.foot(a.tree.nearest(p, within, func(s int32) bool { return filter(Edge(2 * s)) }))
}

func (a *Arrangement) foot(s nearestSearch) (Foot, bool) {
	if s.segment < 0 {
		return Foot{}, false
	}
	e := Edge(2 * s.segment)
	from, to := a.Ends(e)
	if s.along < 1 {
		to = LonLat{from.Lon + s.along*(to.Lon-from.Lon), from.Lat + s.along*(to.Lat-from.Lat)}
	}
	return Foot{e, to, s.along, s.metres()}, true
}

// Meets reports whether the segment between two usable positions touches an
// edge that passes the filter. It may ask about either direction of an edge.
func (a *Arrangement) Meets(from, to LonLat, filter func(Edge) bool) bool {
	touches := func(p, q point) bool {
		return a.tree.touches(a.tree.enclosing(p, q), p, q, func(s int32) bool { return filter(Edge(2 * s)) })
	}
	p, q := snap(from), snap(to)
	// Across the antimeridian, try the segment from each side.
	turn := point{q.x - p.x - wrap(q.x-p.x), 0}
	return touches(p, q.minus(turn)) || turn.x != 0 && touches(point{p.x + turn.x, p.y}, q)
}

// Seams returns the pairs of edges that lie against each other along the
// antimeridian: one of a face that ends at 180, and one of a face that starts
// at -180.
func (a *Arrangement) Seams() (pairs [][2]Edge) {
	var ending, starting []Edge // at 180 and at -180, both turned to run north
	for _, e := range a.Boundary(Outside) {
		switch p, q := a.from(e), a.from(e.Twin()); {
		case p.x != q.x:
		case p.x == halfTurn && p.y > q.y:
			ending = append(ending, e.Twin())
		case p.x == -halfTurn && p.y < q.y:
			starting = append(starting, e)
		}
	}
	byStart := func(e, f Edge) int { return a.from(e).compare(a.from(f)) }
	slices.SortFunc(ending, byStart)
	slices.SortFunc(starting, byStart)
	for len(ending) > 0 && len(starting) > 0 {
		e, f := ending[0], starting[0]
		endE, endF := a.from(e.Twin()).y, a.from(f.Twin()).y
		if min(endE, endF) > max(a.from(e).y, a.from(f).y) {
			pairs = append(pairs, [2]Edge{e, f.Twin()})
		}
		if endE < endF {
			ending = ending[1:]
		} else {
			starting = starting[1:]
		}
	}
	return pairs
}
