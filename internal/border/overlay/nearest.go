package overlay

import "math"

// nearestSearch is the state of a search for the segment nearest to (x, y). Lengths
// are in grid steps of latitude.
type nearestSearch struct {
	x, y, lonScale float64
	squared, along float64
	segment        int32
	// filter, unless nil, picks the segments to consider.
	filter func(s int32) bool
}

// nearest finds the segment nearest to p within so many metres, on either side
// of the antimeridian. Its segment is -1 if there is none.
func (t *quadtree) nearest(p LonLat, within float64, filter func(s int32) bool) nearestSearch {
	s := nearestSearch{y: p.Lat * stepsPerDegree, lonScale: LonScale(p.Lat), segment: -1, filter: filter}
	if !Usable(p) {
		return s
	}
	s.squared = within / metresPerStep * within / metresPerStep
	for _, lon := range [2]float64{p.Lon, p.Lon - math.Copysign(360, p.Lon)} {
		s.x = lon * stepsPerDegree
		t.searchNearest(t.root, &s)
	}
	return s
}

// searchNearest searches under c, skipping cells farther than the best so far.
func (t *quadtree) searchNearest(c cell, s *nearestSearch) {
	n, mid, half := t.nodes[c.node], c.centre(), float64(c.size/2)
	east, north := s.x-float64(mid.x), s.y-float64(mid.y)
	dx, dy := max(math.Abs(east)-half, 0)*s.lonScale, max(math.Abs(north)-half, 0)
	if dx*dx+dy*dy > s.squared {
		return
	}
	if n.count != inner {
		for _, i := range t.list(c.node) {
			a, b := t.ends(i)
			s.consider(i, a, b)
		}
		return
	}
	// Start with the quarter on the position's side, found from the signs without a branch.
	own := int64(math.Float64bits(east)>>63|math.Float64bits(north)>>63<<1) ^ 3
	for i := range int64(4) {
		if child := c.quarter(n.first, own^i); t.nodes[child.node].count != 0 {
			t.searchNearest(child, s)
		}
	}
}

// consider keeps segment i, from a to b, if it is the nearest so far.
func (s *nearestSearch) consider(i int32, a, b point) {
	px, py := (s.x-float64(a.x))*s.lonScale, s.y-float64(a.y)
	dx, dy := float64(b.x-a.x)*s.lonScale, float64(b.y-a.y)
	along := 0.0
	if dot := px*dx + py*dy; dot > 0 {
		along = min(dot/(dx*dx+dy*dy), 1)
	}
	px, py = px-along*dx, py-along*dy
	if squared := px*px + py*py; squared < s.squared && (s.filter == nil || s.filter(i)) {
		s.squared = squared
		s.along = along
		s.segment = i
	}
}

func (s *nearestSearch) metres() float64 { return math.Sqrt(s.squared) * metresPerStep }

// Points finds the nearest of many positions. It is safe for concurrent use.
type Points struct{ tree *quadtree }

// NewPoints indexes the usable positions at(0) to at(n-1).
func NewPoints(n int, at func(i int) LonLat) Points {
	vertices, segments := make([]point, n), make([]segment, n)
	for i := range n {
		vertices[i], segments[i] = snap(at(i)), segment{int32(i), int32(i)}
	}
	return Points{newQuadtree(vertices, segments, 1)}
}

// Nearest returns the number of the position nearest to p and its distance,
// unless none is within so many metres.
func (ps Points) Nearest(p LonLat, within float64) (i int32, metres float64, ok bool) {
	s := ps.tree.nearest(p, within, nil)
	return s.segment, s.metres(), s.segment >= 0
}
