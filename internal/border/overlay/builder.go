package overlay

import (
	"math"
	"slices"
)

// Builder collects polygons and lines. Its zero value is ready for use, and it
// builds once. Positions that are not [Usable] are skipped.
type Builder struct {
	vertexSet
	edges  []inputEdge
	labels []int32 // of each polygon
	// crossesAntimeridian is whether any ring crosses the antimeridian.
	crossesAntimeridian bool
}

// inputEdge is a segment of one polygon or line, with its lower-numbered end first.
type inputEdge struct {
	segment
	polygon int32
}

// noPolygon is the polygon of an edge that belongs to a line.
const noPolygon = -1

// AddArea adds polygons under a label, which is not negative. The label covers
// their union, and each covers what its rings enclose by the even-odd rule,
// whatever their order and winding and whether or not they are closed.
func AddArea[G ~[]R, R ~[]P, P Position](b *Builder, label int32, polygons []G) {
	var path []point
	for _, polygon := range polygons {
		reserve(b, polygon)
		for _, ring := range polygon {
			path = snapAll(path, ring)
			b.addRing(path, int32(len(b.labels)))
		}
		b.labels = append(b.labels, label)
	}
}

// AddLines adds lines, which divide faces but cover nothing.
func AddLines[L ~[]P, P Position](b *Builder, lines []L) {
	var path []point
	reserve(b, lines)
	for _, line := range lines {
		path = snapAll(path, line)
		if len(path) > 1 {
			b.addPath(path, noPolygon)
		}
	}
}

// reserve makes room for paths. Growing by append alone would copy a large
// map five times.
func reserve[L ~[]P, P Position](b *Builder, paths []L) {
	n := 0
	for _, path := range paths {
		n += len(path)
	}
	if len(b.edges)+n > cap(b.edges) {
		b.edges = slices.Grow(b.edges, max(n, len(b.edges)))
	}
	b.grow(n)
}

// snapAll puts the positions on the grid, without repeats, reusing path.
func snapAll[P Position](path []point, positions []P) []point {
	path = path[:0]
	for _, p := range positions {
		if Usable(LonLat(p)) {
			path = append(path, snap(LonLat(p)))
		}
	}
	return slices.Compact(path)
}

// open drops a ring's closing point.
func open(ring []point) []point {
	if n := len(ring); n > 1 && ring[0] == ring[n-1] {
		return ring[:n-1]
	}
	return ring
}

// addRing adds a ring, and closes its parts along the antimeridian if it crosses that.
func (b *Builder) addRing(ring []point, polygon int32) {
	ring = splitFullCircleEdges(open(ring))
	if len(ring) < 3 {
		return
	}
	end, cuts := b.addPath(append(ring, ring[0]), polygon)
	if end != ring[0] { // the same position, from the other side
		cuts = append(cuts, end.y)
	}
	if len(cuts)%2 == 1 { // the ring goes round a pole: take the nearer
		var sum float64
		for _, p := range ring {
			sum += float64(p.y)
		}
		y := int64(math.Copysign(pole, sum))
		b.addPath(inQuarters(point{-halfTurn, y}, point{halfTurn, y}), polygon)
		cuts = append(cuts, y)
	}
	slices.Sort(cuts)
	for i := 0; i < len(cuts); i += 2 {
		b.crossesAntimeridian = true
		for _, x := range [2]int64{-halfTurn, halfTurn} {
			b.join(b.vertex(point{x, cuts[i]}), b.vertex(point{x, cuts[i+1]}), polygon)
		}
	}
}

// splitFullCircleEdges divides each edge that runs right round the Earth, as the top of
// a box from -180 to 180 does, so that it is not taken for a step across the
// antimeridian. Such an edge is known by the meridians at both its ends.
func splitFullCircleEdges(ring []point) []point {
	for i := 0; i < len(ring); i++ {
		if !ring[i].onAntimeridian() {
			continue
		}
		n := len(ring)
		a, b := ring[i], ring[(i+1)%n]
		before, after := ring[(i+n-1)%n], ring[(i+2)%n]
		if b.x == -a.x && before.x == a.x && after.x == b.x && (before.y < a.y) == (after.y < b.y) {
			ring = slices.Insert(ring, i+1, inQuarters(a, b)[1:4]...)
		}
	}
	return ring
}

// inQuarters returns the line from a to b in four steps.
func inQuarters(a, b point) []point {
	line := make([]point, 5)
	for i := range int64(5) {
		line[i] = point{a.x + (b.x-a.x)*i/4, a.y + (b.y-a.y)*i/4}
	}
	return line
}

// addPath returns where the path ends and the latitudes at which it crosses the
// antimeridian.
func (b *Builder) addPath(path []point, polygon int32) (end point, cuts []int64) {
	at, from := path[0], b.vertex(path[0])
	for _, p := range path[1:] {
		step := point{wrap(p.x - at.x), p.y - at.y}
		p.x = at.x + step.x
		if abs(p.x) > halfTurn {
			edge := max(-halfTurn, min(p.x, halfTurn))
			y := at.y + scale(step.y, toInt128(abs(edge-at.x)), toInt128(abs(step.x)))
			b.join(from, b.vertex(point{edge, y}), polygon)
			from = b.vertex(point{-edge, y})
			p.x = wrap(p.x)
			cuts = append(cuts, y)
		}
		to := b.vertex(p)
		b.join(from, to, polygon)
		at, from = p, to
	}
	return at, cuts
}

func (b *Builder) join(u, v, polygon int32) {
	if u != v {
		b.edges = append(b.edges, inputEdge{segment{min(u, v), max(u, v)}, polygon})
	}
}
