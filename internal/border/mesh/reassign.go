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

// handover is the earlier districts overlaid with today's Voronoi borders. Each
// face starts with its earlier owner, and is ceded to its Voronoi owner only if
// it must be. No face is taken back, so at worst all becomes Voronoi.
type handover struct {
	*overlay.Arrangement
	mesh  *Mesh
	owner []int32 // by site
	home  []int32 // the face of each site
	// turn is added to longitudes in the overlay, to keep it off the antimeridian.
	turn float64

	// These are by face, and none off the land that districts share.
	was, voronoi, now []int32
	// changed is whether each district has gained or lost land.
	changed []bool
}

// The labels of the overlay.
const (
	landLabel = iota
	reachLabel
	firstDistrictLabel
)

// hair is far below what shows on a map and well above the rounding of
// coordinates, in metres.
const hair = 0.001

func (m *Mesh) newHandover(before []geo.MultiPolygon, owner []int32, owners int, reach geo.MultiPolygon) (*handover, error) {
	staffed := make([]bool, owners)
	for _, k := range owner {
		staffed[k] = true
	}
	h := &handover{mesh: m, owner: owner, home: make([]int32, len(owner)), changed: make([]bool, owners)}
	if m.chart.wraps {
		h.turn = -math.Round(m.chart.centre.Lon)
	}
	var b overlay.Builder
	h.addArea(&b, landLabel, m.area)
	h.addArea(&b, reachLabel, reach)
	for k, area := range before[:min(len(before), owners)] {
		if staffed[k] {
			h.addArea(&b, int32(firstDistrictLabel+k), area)
		}
	}
	lines := m.lines(m.voronoi(owner))
	for _, line := range lines {
		for k, p := range line {
			line[k] = h.turned(p)
		}
	}
	overlay.AddLines(&b, lines)
	var err error
	if h.Arrangement, err = b.BuildUnlessTangled(); err != nil {
		return nil, err
	}
	parallel.Each(len(owner), func(i int) { h.home[i] = h.Locate(h.turned(m.anchors[i])) })
	h.findVoronoiOwners(reach == nil)
	h.findEarlierOwners()
	return h, nil
}

func (h *handover) turned(p geo.LonLat) geo.LonLat {
	return geo.LonLat{Lon: math.Remainder(p.Lon+h.turn, 360), Lat: p.Lat}
}

func (h *handover) addArea(b *overlay.Builder, label int32, area geo.MultiPolygon) {
	turned := make(geo.MultiPolygon, len(area))
	for k, polygon := range area {
		for _, ring := range polygon {
			ring = slices.Clone(ring)
			for n, p := range ring {
				ring[n] = h.turned(p)
			}
			turned[k] = append(turned[k], ring)
		}
	}
	overlay.AddArea(b, label, turned)
}

// across returns the face on the other side of e.
func (h *handover) across(e overlay.Edge) int32 { return h.Face(e.Twin()) }

func (h *handover) segment(e overlay.Edge) segment {
	onChart := func(p geo.LonLat) point {
		return h.mesh.chart.point(geo.LonLat{Lon: math.Remainder(p.Lon-h.turn, 360), Lat: p.Lat})
	}
	from, to := h.Ends(e)
	return segment{onChart(from), onChart(to)}
}

// longest returns the longest edge of a face among those that count.
func (h *handover) longest(face int32, counts func(overlay.Edge) bool) (best overlay.Edge, ok bool) {
	length := 0.0
	for _, e := range h.Boundary(face) {
		if l := h.Length(e); l > length && counts(e) {
			best, length = e, l
		}
	}
	return best, length > 0
}

// inside returns a point of a face, unless that is thinner than a hair.
func (h *handover) inside(face int32) point {
	e, _ := h.longest(face, func(overlay.Edge) bool { return true })
	s := h.segment(e)
	return s.at(0.5).add(s.along().unit().left().times(hair))
}

func (h *handover) findVoronoiOwners(allInReach bool) {
	// Spreading from face to face keeps each walk to the nearest site short.
	nearest := slices.Repeat([]int32{none}, int(h.Faces()))
	var queue []int32
	for i, f := range h.home {
		if nearest[f] == none {
			nearest[f], queue = int32(i), append(queue, f)
		}
	}
	h.voronoi = slices.Repeat([]int32{none}, len(nearest))
	for ; len(queue) > 0; queue = queue[1:] {
		f := queue[0]
		if cover := h.Cover(f); slices.Contains(cover, landLabel) && (allInReach || slices.Contains(cover, reachLabel)) {
			h.voronoi[f] = h.owner[nearest[f]]
		}
		for _, e := range h.Boundary(f) {
			if g := h.across(e); nearest[g] == none {
				nearest[g], queue = h.mesh.nearest(h.inside(g), nearest[f]), append(queue, g)
			}
		}
	}
}

func (h *handover) findEarlierOwners() {
	h.was = slices.Repeat([]int32{none}, len(h.voronoi))
	for f := range h.Faces() {
		for _, label := range h.Cover(f) {
			// Of districts that overlapped, prefer today's owner.
			if k := label - firstDistrictLabel; k >= 0 && h.voronoi[f] != none && (h.was[f] == none || k == h.voronoi[f]) {
				h.was[f] = k
			}
		}
	}
	h.now = slices.Clone(h.was)
	for f := range h.Faces() {
		if h.now[f] != none || h.voronoi[f] == none {
			continue
		}
		// Rounding leaves cracks between a district and the coast.
		e, ok := h.longest(f, func(e overlay.Edge) bool { return h.was[h.across(e)] != none })
		if ok && h.MeanWidth(f) < hair {
			h.now[f], h.was[f] = h.was[h.across(e)], h.was[h.across(e)]
		} else {
			h.cede(f)
		}
	}
}

// cede gives a face to its Voronoi owner, and reports whether that is a change.
func (h *handover) cede(face int32) bool {
	from, to := h.now[face], h.voronoi[face]
	if from == to {
		return false
	}
	if h.now[face], h.changed[to] = to, true; from != none {
		h.changed[from] = true
	}
	return true
}

// parts reports whether e is a border between two districts.
func (h *handover) parts(e overlay.Edge) bool {
	left, right := h.now[h.Face(e)], h.now[h.across(e)]
	return left != right && left != none && right != none
}

// houseSites puts every site in its district, and clear of its border.
func (h *handover) houseSites() {
	for _, f := range h.home {
		h.cede(f)
	}
	const tooNear = 0.0004 // metres: just short of what any drawn border keeps
	for _, p := range h.mesh.anchors {
		for {
			foot, ok := h.NearestWhere(h.turned(p), tooNear, h.parts)
			if !ok || !h.cede(h.Face(foot.Edge)) && !h.cede(h.across(foot.Edge)) {
				break
			}
		}
	}
}

// foreign returns the faces that other districts hold along a path from site i.
func (h *handover) foreign(i int32, path ...point) (faces []int32) {
	k := h.owner[i]
	for n := 1; n < len(path); n++ {
		step := segment{path[n-1], path[n]}
		h.Meets(h.turned(h.mesh.chart.lonLat(step.a)), h.turned(h.mesh.chart.lonLat(step.b)), func(e overlay.Edge) bool {
			for _, f := range [2]int32{h.Face(e), h.across(e)} {
				if h.now[f] != k && h.now[f] != none && step.crosses(h.segment(e)) {
					faces = append(faces, f)
				}
			}
			return false
		})
	}
	return faces
}

// connect opens passages until each changed district is as connected as its
// sites, and returns the half-edges of the links that hold districts together,
// and the corridors to dig.
func (h *handover) connect(s *shore) ([]int32, []corridor) {
	m := h.mesh
	foreign := func(e int32) []int32 { return h.foreign(m.tri.Origin[e], m.path(e)...) }
	corridors := m.corridors(h.owner, s, func(k int32) bool { return h.changed[k] })
	open, shut, corridors := m.skeleton(h.owner, corridors, func(e int32) bool { return len(foreign(e)) == 0 })
	for _, c := range corridors {
		for _, f := range h.foreign(c.sites[0], c.a, c.b) {
			h.changed[h.now[f]] = true
		}
	}
	for before := -1; before != len(shut); {
		before = len(shut)
		shut = slices.DeleteFunc(shut, func(e int32) bool {
			if !h.changed[h.owner[m.tri.Origin[e]]] {
				return false
			}
			for _, f := range foreign(e) {
				h.cede(f)
			}
			open = append(open, e)
			return true
		})
	}
	return open, corridors
}

// clearOut cedes the pieces of districts that hold no site. It leaves an empty
// island to its owner, and returns a stand-in site for each.
func (h *handover) clearOut() (standIns []tiling.Site) {
	for again := true; again; {
		again, standIns = false, nil
		pieces := disjoint.New(int(h.Faces()))
		bordered, inhabited := make([]bool, len(pieces)), make([]bool, len(pieces))
		h.eachEdge(func(e overlay.Edge) {
			if f, g := h.Face(e), h.across(e); h.now[f] == h.now[g] {
				pieces.Join(f, g)
			}
		})
		h.eachEdge(func(e overlay.Edge) {
			if h.parts(e) {
				bordered[pieces.Find(h.Face(e))] = true
			}
		})
		for _, f := range h.home {
			inhabited[pieces.Find(f)] = true
		}
		for f := range h.Faces() {
			switch piece := pieces.Find(f); {
			case inhabited[piece]:
			case bordered[piece]:
				again = h.cede(f) || again
			case h.was[f] != none && h.was[f] == h.now[f]:
				if p := h.mesh.chart.lonLat(h.inside(f)); h.Locate(h.turned(p)) == f {
					standIns, inhabited[piece] = append(standIns, tiling.Site{At: p, Owner: h.now[f]}), true
				}
			}
		}
	}
	return standIns
}

// eachEdge visits the edges that have a district on their left.
func (h *handover) eachEdge(visit func(overlay.Edge)) {
	for f := range h.Faces() {
		if h.now[f] != none {
			for _, e := range h.Boundary(f) {
				visit(e)
			}
		}
	}
}
