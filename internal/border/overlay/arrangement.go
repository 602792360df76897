package overlay

import (
	"fmt"
	"math"
	"slices"
)

// Arrangement is the map divided into faces by all that a [Builder] was given.
// Faces are connected and numbered from 0, which is [Outside]. A line that ends
// in a face, or joins two of its rings, has that face on both sides. An
// arrangement never changes and is safe for concurrent use.
type Arrangement struct {
	tree *quadtree
	// next and face are indexed by Edge.
	next []Edge
	face []int32

	boundary groups[Edge]
	cover    [][]int32
	// emptyLeaf holds the face of each node of the tree that has no edge.
	emptyLeaf []int32
}

// Outside is the face that surrounds all others. Nothing covers it.
const Outside = 0

// Edge is one direction of a segment. It belongs to the face on its left.
type Edge int32

// Twin returns the other direction.
func (e Edge) Twin() Edge { return e ^ 1 }

// Build returns the arrangement of all that was added.
func (b *Builder) Build() *Arrangement {
	b.node(math.MaxInt)
	return b.assemble()
}

// maxCrossings is far beyond any map and fits in a few hundred megabytes. A
// ring with its points in random order has n²/9 of them.
const maxCrossings = 500_000

// BuildUnlessTangled is Build for untrusted input. It gives up on
// edges that cross so often that they would exhaust the memory.
func (b *Builder) BuildUnlessTangled() (*Arrangement, error) {
	limit := max(maxCrossings, len(b.edges))
	if err := b.node(limit); err != nil {
		return nil, fmt.Errorf("edges cross more than %d times, such as at %s; are the points of each ring in order?",
			limit, Format(err.at.lonLat()))
	}
	return b.assemble(), nil
}

// Format writes p for a message, to about 10 cm.
func Format(p LonLat) string { return fmt.Sprintf("%.6f, %.6f", p.Lon, p.Lat) }

func (b *Builder) assemble() *Arrangement {
	segments, borders := mergeEdges(b.groupEdges())
	// The margin is how far Touching looks.
	a := &Arrangement{tree: newQuadtree(b.vertices, segments, onEdgeSteps+1)}
	a.linkEdges()
	a.findFaces()
	a.findCover(borders, b.labels)
	return a
}

// mergeEdges returns the segments that divide anything, and for each the
// polygons that it borders. A polygon that runs along one twice does not.
func mergeEdges(grouped edgeGroups) (segments []segment, borders groups[int32]) {
	segments, borders.start = grouped.segments[:0], make([]int32, 1, len(grouped.segments)+1)
	for s, ends := range grouped.segments {
		edges, first := grouped.of(int32(s)), len(borders.items)
		for _, l := range edges {
			if n := len(borders.items); n > first && borders.items[n-1] == l.polygon {
				borders.items = borders.items[:n-1]
			} else if l.polygon != noPolygon {
				borders.items = append(borders.items, l.polygon)
			}
		}
		if len(borders.items) > first || edges[0].polygon == noPolygon {
			segments = append(segments, ends)
			borders.start = append(borders.start, int32(len(borders.items)))
		}
	}
	return segments, borders
}

func (a *Arrangement) vertex(e Edge) int32 { return a.tree.segments[e>>1][e&1] }
func (a *Arrangement) from(e Edge) point   { return a.tree.vertices[a.vertex(e)] }

// linkEdges has each edge followed by the sharpest left turn at its end.
func (a *Arrangement) linkEdges() {
	a.next = make([]Edge, 2*len(a.tree.segments))
	leaving := groupBy(len(a.next), len(a.tree.vertices), a.vertex)
	for v, centre := range a.tree.vertices {
		star := leaving.of(int32(v))
		if len(star) > 2 {
			slices.SortFunc(star, func(e, f Edge) int { // anticlockwise
				p, q := a.from(e.Twin()), a.from(f.Twin())
				if halves := p.compare(centre) - q.compare(centre); halves != 0 {
					return halves
				}
				return side(centre, q, p)
			})
		}
		for i, e := range star {
			a.next[star[(i+1)%len(star)].Twin()] = e
		}
	}
}

// findFaces makes a face of each anticlockwise cycle. Any other cycle is the
// outline of a group of edges, and belongs to the face just west of it.
func (a *Arrangement) findFaces() {
	const unseen, outline = -1, -2
	a.face = slices.Repeat([]int32{unseen}, len(a.next))
	mark := func(start Edge, face int32) {
		for e := start; a.face[e] != face; e = a.next[e] {
			a.face[e] = face
		}
	}
	faces := int32(Outside + 1)
	var outlines []Edge
	for start := range Edge(len(a.next)) {
		if a.face[start] != unseen {
			continue
		}
		var area int128
		westmost := start
		for e := start; a.face[e] == unseen; e = a.next[e] {
			a.face[e] = outline
			area = area.plus(cross(a.from(e), a.from(e.Twin())))
			if a.from(e).x < a.from(westmost).x {
				westmost = e
			}
		}
		if area.sign() > 0 {
			mark(start, faces)
			faces++
		} else {
			outlines = append(outlines, westmost)
		}
	}
	slices.SortFunc(outlines, func(e, f Edge) int { return a.from(e).compare(a.from(f)) })
	for _, e := range outlines {
		mark(e, a.locate(a.from(e)))
	}
	a.boundary = groupBy(len(a.next), int(faces), a.Face)

	a.emptyLeaf = make([]int32, len(a.tree.nodes))
	a.tree.leaves(a.tree.root, func(c cell) {
		if a.tree.nodes[c.node].count == 0 {
			a.emptyLeaf[c.node] = a.locate(c.corner.minus(point{1, 0}))
		}
	})
}

// findCover searches breadth first from Outside. Crossing an edge enters or leaves each
// polygon that it borders.
func (a *Arrangement) findCover(borders groups[int32], labels []int32) {
	polygons, seen := make([][]int32, a.Faces()), make([]bool, a.Faces())
	a.cover = make([][]int32, a.Faces())
	seen[Outside] = true
	for queue := []int32{Outside}; len(queue) > 0; queue = queue[1:] {
		f := queue[0]
		for _, e := range a.Boundary(f) {
			g := a.face[e.Twin()]
			if seen[g] {
				continue
			}
			seen[g] = true
			queue = append(queue, g)
			crossed := borders.of(int32(e >> 1))
			if len(crossed) == 0 {
				polygons[g], a.cover[g] = polygons[f], a.cover[f]
				continue
			}
			polygons[g] = symmetricDifference(polygons[f], crossed)
			cover := make([]int32, len(polygons[g]))
			for i, p := range polygons[g] {
				cover[i] = labels[p]
			}
			slices.Sort(cover)
			a.cover[g] = slices.Clip(slices.Compact(cover))
		}
		polygons[f] = nil
	}
}

// symmetricDifference returns the symmetric difference of two sorted sets.
func symmetricDifference(a, b []int32) (c []int32) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			c = append(c, a[0])
			a = a[1:]
		case b[0] < a[0]:
			c = append(c, b[0])
			b = b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(append(c, a...), b...)
}

// Faces returns the number of faces.
func (a *Arrangement) Faces() int32 { return int32(len(a.boundary.start) - 1) }

// Cover returns the labels of the areas that cover a face, in rising order. The
// caller must not change them.
func (a *Arrangement) Cover(face int32) []int32 { return a.cover[face] }

// Boundary returns the edges of a face, in no particular order. The caller must
// not change them.
func (a *Arrangement) Boundary(face int32) []Edge { return a.boundary.of(face) }

// Face returns the face on the left of e.
func (a *Arrangement) Face(e Edge) int32 { return a.face[e] }

// Next returns the edge that follows e round its face.
func (a *Arrangement) Next(e Edge) Edge { return a.next[e] }

// Previous returns the edge that e follows.
func (a *Arrangement) Previous(e Edge) Edge {
	before := e.Twin()
	for a.next[before] != e {
		before = a.next[before].Twin()
	}
	return before
}

// Ends returns where e starts and ends.
func (a *Arrangement) Ends(e Edge) (from, to LonLat) {
	return a.from(e).lonLat(), a.from(e.Twin()).lonLat()
}

// Length returns roughly how many metres long e is.
func (a *Arrangement) Length(e Edge) float64 {
	p, q := a.Ends(e)
	east, north := (q.Lon-p.Lon)*LonScale((p.Lat+q.Lat)/2), q.Lat-p.Lat
	return math.Sqrt(east*east+north*north) * MetresPerDegree
}

// MeanWidth returns twice a face's area over its perimeter, in metres: the
// width of a strip. That of Outside is infinite.
func (a *Arrangement) MeanWidth(face int32) float64 {
	if face == Outside {
		return math.Inf(1)
	}
	var (
		twiceArea int128
		perimeter float64
		edges     = a.Boundary(face)
	)
	for _, e := range edges {
		twiceArea = twiceArea.plus(cross(a.from(e), a.from(e.Twin())))
		perimeter += a.Length(e)
	}
	return twiceArea.float() * metresPerStep * metresPerStep * LonScale(a.from(edges[0]).lonLat().Lat) / perimeter
}

// groups holds many short lists in one slice.
type groups[T any] struct {
	start []int32
	items []T
}

func (g groups[T]) of(i int32) []T { return g.items[g.start[i]:g.start[i+1]] }

// groupBy lists the edges 0 to n-1 by a key that is below keys.
func groupBy(n, keys int, key func(Edge) int32) groups[Edge] {
	g := groups[Edge]{make([]int32, keys+1), make([]Edge, n)}
	for e := range Edge(n) {
		g.start[key(e)]++
	}
	for k := range keys {
		g.start[k+1] += g.start[k]
	}
	for e := Edge(n) - 1; e >= 0; e-- {
		k := key(e)
		g.start[k]--
		g.items[g.start[k]] = e
	}
	return g
}
