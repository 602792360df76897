package mesh

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// reassignment is the earlier districts overlaid with today's Voronoi borders. Each
// face starts with its earlier owner, and is reassigned to its Voronoi owner only if
// it must be. No face is taken back, so at worst all becomes Voronoi.
type reassignment struct {
	*overlay.Arrangement
	mesh     *Mesh
	owner    []int32 // by site
	siteFace []int32 // the face of each site
	// lonShift is added to longitudes in the overlay, to keep it off the antimeridian.
	lonShift float64

	// The owners of each face. They are none outside the land that districts share.
	previous, voronoi, current []int32
	// changed is whether each district has gained or lost land.
	changed []bool
}

// The labels of the overlay.
const (
	landLabel = iota
	reachLabel
	firstDistrictLabel
)

// snapDistance is the metres within which two positions are one: far below what
// shows on a map, and ten times the rounding of coordinates.
const snapDistance = 0.001

func (m *Mesh) newReassignment(
	before []geo.MultiPolygon, owner []int32, owners int, reach geo.MultiPolygon,
) (*reassignment, error) {
	hasSites := make([]bool, owners)
	for _, k := range owner {
		hasSites[k] = true
	}
	r := &reassignment{mesh: m, owner: owner, siteFace: make([]int32, len(owner)), changed: make([]bool, owners)}
	if m.projection.wraps {
		r.lonShift = -math.Round(m.projection.centre.Lon)
	}
	var b overlay.Builder
	r.addArea(&b, landLabel, m.area)
	r.addArea(&b, reachLabel, reach)
	for k, area := range before[:min(len(before), owners)] {
		if hasSites[k] {
			r.addArea(&b, int32(firstDistrictLabel+k), area)
		}
	}
	lines := m.lines(m.voronoi(owner))
	for _, line := range lines {
		for k, p := range line {
			line[k] = r.shifted(p)
		}
	}
	overlay.AddLines(&b, lines)
	var err error
	r.Arrangement, err = b.BuildUnlessTangled()
	if err != nil {
		return nil, err
	}
	parallel.Each(len(owner), func(i int) { r.siteFace[i] = r.Locate(r.shifted(m.anchors[i])) })
	r.findVoronoiOwners(reach == nil)
	r.findEarlierOwners()
	return r, nil
}

func (r *reassignment) shifted(p geo.LonLat) geo.LonLat {
	return geo.LonLat{Lon: math.Remainder(p.Lon+r.lonShift, 360), Lat: p.Lat}
}

func (r *reassignment) addArea(b *overlay.Builder, label int32, area geo.MultiPolygon) {
	shifted := make(geo.MultiPolygon, len(area))
	for k, polygon := range area {
		for _, ring := range polygon {
			ring = slices.Clone(ring)
			for n, p := range ring {
				ring[n] = r.shifted(p)
			}
			shifted[k] = append(shifted[k], ring)
		}
	}
	overlay.AddArea(b, label, shifted)
}

// across returns the face on the other side of e.
func (r *reassignment) across(e overlay.Edge) int32 { return r.Face(e.Twin()) }

func (r *reassignment) segment(e overlay.Edge) segment {
	project := func(p geo.LonLat) point {
		return r.mesh.projection.point(geo.LonLat{Lon: math.Remainder(p.Lon-r.lonShift, 360), Lat: p.Lat})
	}
	from, to := r.Ends(e)
	return segment{project(from), project(to)}
}

// longest returns the longest edge of a face among those that count.
func (r *reassignment) longest(face int32, counts func(overlay.Edge) bool) (best overlay.Edge, ok bool) {
	length := 0.0
	for _, e := range r.Boundary(face) {
		if l := r.Length(e); l > length && counts(e) {
			best, length = e, l
		}
	}
	return best, length > 0
}

// interiorPoint returns a point of a face, unless that is thinner than snapDistance.
func (r *reassignment) interiorPoint(face int32) point {
	e, _ := r.longest(face, func(overlay.Edge) bool { return true })
	s := r.segment(e)
	return s.at(0.5).add(s.along().unit().left().times(snapDistance))
}

func (r *reassignment) findVoronoiOwners(allInReach bool) {
	// Going from face to face keeps each walk to the nearest site short.
	nearest := slices.Repeat([]int32{none}, int(r.Faces()))
	var queue []int32
	for i, f := range r.siteFace {
		if nearest[f] == none {
			nearest[f] = int32(i)
			queue = append(queue, f)
		}
	}
	r.voronoi = slices.Repeat([]int32{none}, len(nearest))
	for ; len(queue) > 0; queue = queue[1:] {
		f := queue[0]
		cover := r.Cover(f)
		if slices.Contains(cover, landLabel) && (allInReach || slices.Contains(cover, reachLabel)) {
			r.voronoi[f] = r.owner[nearest[f]]
		}
		for _, e := range r.Boundary(f) {
			if g := r.across(e); nearest[g] == none {
				nearest[g] = r.mesh.nearest(r.interiorPoint(g), nearest[f])
				queue = append(queue, g)
			}
		}
	}
}

func (r *reassignment) findEarlierOwners() {
	r.previous = slices.Repeat([]int32{none}, len(r.voronoi))
	for f := range r.Faces() {
		for _, label := range r.Cover(f) {
			// Of districts that overlapped, prefer today's owner.
			k := label - firstDistrictLabel
			if k >= 0 && r.voronoi[f] != none && (r.previous[f] == none || k == r.voronoi[f]) {
				r.previous[f] = k
			}
		}
	}
	r.current = slices.Clone(r.previous)
	for f := range r.Faces() {
		if r.current[f] != none || r.voronoi[f] == none {
			continue
		}
		// Rounding leaves cracks between a district and the coast.
		e, ok := r.longest(f, func(e overlay.Edge) bool { return r.previous[r.across(e)] != none })
		if ok && r.MeanWidth(f) < snapDistance {
			r.previous[f] = r.previous[r.across(e)]
			r.current[f] = r.previous[f]
		} else {
			r.reassign(f)
		}
	}
}

// reassign gives a face to its Voronoi owner, and reports whether that is a change.
func (r *reassignment) reassign(face int32) bool {
	from, to := r.current[face], r.voronoi[face]
	if from == to {
		return false
	}
	r.current[face] = to
	r.changed[to] = true
	if from != none {
		r.changed[from] = true
	}
	return true
}

// isBorder reports whether e is a border between two districts.
func (r *reassignment) isBorder(e overlay.Edge) bool {
	left, right := r.current[r.Face(e)], r.current[r.across(e)]
	return left != right && left != none && right != none
}

// reassignSiteFaces puts every site in its district, and clear of its border.
func (r *reassignment) reassignSiteFaces() {
	for _, f := range r.siteFace {
		r.reassign(f)
	}
	const tooNear = 0.0004 // metres: just short of what any drawn border keeps
	for _, p := range r.mesh.anchors {
		for {
			foot, ok := r.NearestWhere(r.shifted(p), tooNear, r.isBorder)
			if !ok {
				break
			}
			changed := r.reassign(r.Face(foot.Edge)) || r.reassign(r.across(foot.Edge))
			if !changed {
				break
			}
		}
	}
}

// blockingFaces returns the faces that other districts hold along a path from site i.
func (r *reassignment) blockingFaces(i int32, path ...point) (faces []int32) {
	k := r.owner[i]
	for n := 1; n < len(path); n++ {
		step := segment{path[n-1], path[n]}
		from, to := r.mesh.projection.lonLat(step.a), r.mesh.projection.lonLat(step.b)
		// The filter refuses every edge, so that all of them are visited.
		r.Meets(r.shifted(from), r.shifted(to), func(e overlay.Edge) bool {
			for _, f := range [2]int32{r.Face(e), r.across(e)} {
				if r.current[f] != k && r.current[f] != none && step.crosses(r.segment(e)) {
					faces = append(faces, f)
				}
			}
			return false
		})
	}
	return faces
}

// connect reassigns the faces along land paths until each changed district is as
// connected as its sites, and returns the half-edges of the links that hold
// districts together, and the corridors to open.
func (r *reassignment) connect(s *coastline) ([]int32, []corridor) {
	m := r.mesh
	blocking := func(e int32) []int32 { return r.blockingFaces(m.tri.Origin[e], m.path(e)...) }
	corridors := m.corridors(r.owner, s, func(k int32) bool { return r.changed[k] })
	open, blocked, corridors := m.spanningLinks(r.owner, corridors, func(e int32) bool { return len(blocking(e)) == 0 })
	for _, c := range corridors {
		for _, f := range r.blockingFaces(c.sites[0], c.a, c.b) {
			r.changed[r.current[f]] = true
		}
	}
	for before := -1; before != len(blocked); {
		before = len(blocked)
		blocked = slices.DeleteFunc(blocked, func(e int32) bool {
			if !r.changed[r.owner[m.tri.Origin[e]]] {
				return false
			}
			for _, f := range blocking(e) {
				r.reassign(f)
			}
			open = append(open, e)
			return true
		})
	}
	return open, corridors
}

// reassignEmptyPieces reassigns the pieces of districts that hold no site. It leaves an empty
// island to its owner, and returns a placeholder site for each.
func (r *reassignment) reassignEmptyPieces() (placeholders []tiling.Site) {
	for again := true; again; {
		again, placeholders = false, nil
		pieces := disjoint.New(int(r.Faces()))
		bordered, inhabited := make([]bool, len(pieces)), make([]bool, len(pieces))
		r.eachEdge(func(e overlay.Edge) {
			if f, g := r.Face(e), r.across(e); r.current[f] == r.current[g] {
				pieces.Join(f, g)
			}
		})
		r.eachEdge(func(e overlay.Edge) {
			if r.isBorder(e) {
				bordered[pieces.Find(r.Face(e))] = true
			}
		})
		for _, f := range r.siteFace {
			inhabited[pieces.Find(f)] = true
		}
		for f := range r.Faces() {
			switch piece := pieces.Find(f); {
			case inhabited[piece]:
			case bordered[piece]:
				changed := r.reassign(f)
				again = again || changed
			case r.previous[f] != none && r.previous[f] == r.current[f]:
				if p := r.mesh.projection.lonLat(r.interiorPoint(f)); r.Locate(r.shifted(p)) == f {
					placeholders = append(placeholders, tiling.Site{At: p, Owner: r.current[f]})
					inhabited[piece] = true
				}
			}
		}
	}
	return placeholders
}

// eachEdge visits the edges that have a district on their left.
func (r *reassignment) eachEdge(visit func(overlay.Edge)) {
	for f := range r.Faces() {
		if r.current[f] != none {
			for _, e := range r.Boundary(f) {
				visit(e)
			}
		}
	}
}
