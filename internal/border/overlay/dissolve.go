package overlay

import "slices"

// None is the label of a face that belongs to no area.
const None = -1

// NoLabels returns [None] for each face.
func (a *Arrangement) NoLabels() []int32 { return slices.Repeat([]int32{None}, int(a.Faces())) }

// Pieces groups the faces that have one label and are joined through edges.
// Faces labelled [None] are in no piece.
func (a *Arrangement) Pieces(labels []int32) (pieces [][]int32) {
	seen := make([]bool, len(labels))
	faces := make([]int32, 0, len(labels))
	for start, label := range labels {
		if seen[start] || label == None {
			continue
		}
		first := len(faces)
		seen[start] = true
		faces = append(faces, int32(start))
		for i := first; i < len(faces); i++ {
			for _, e := range a.Boundary(faces[i]) {
				if g := a.face[e.Twin()]; !seen[g] && labels[g] == label {
					seen[g] = true
					faces = append(faces, g)
				}
			}
		}
		pieces = append(pieces, slices.Clip(faces[first:]))
	}
	return pieces
}

// Dissolve returns the area of each label below n, given a label for each face.
// That of Outside must be [None].
//
// Outer rings run anticlockwise and holes clockwise. A ring starts at its
// westmost vertex, and holes and polygons are in the order of those, so that
// the result does not depend on the order of the input.
func Dissolve[M ~[]G, G ~[]R, R ~[]P, P Position](a *Arrangement, labels []int32, n int) []M {
	t := tracer{a, labels, make([]bool, len(a.next)), make([]int32, len(a.tree.vertices)), nil}
	shapes := make([][][][]point, n)
	for _, piece := range a.Pieces(labels) {
		label := labels[piece[0]]
		shapes[label] = append(shapes[label], t.polygon(piece))
	}
	areas := make([]M, n)
	for label, polygons := range shapes {
		slices.SortFunc(polygons, func(p, q [][]point) int { return compareRings(p[0], q[0]) })
		for _, rings := range polygons {
			polygon := make(G, len(rings))
			for i, ring := range rings {
				polygon[i] = make(R, len(ring)+1)
				for j := range polygon[i] {
					polygon[i][j] = P(ring[j%len(ring)].lonLat())
				}
			}
			areas[label] = append(areas[label], polygon)
		}
		shapes[label] = nil
	}
	return areas
}

// Union returns the area of the faces that are kept. Outside is not asked about.
func Union[M ~[]G, G ~[]R, R ~[]P, P Position](a *Arrangement, keep func(face int32) bool) M {
	labels := a.NoLabels()
	for f := int32(Outside + 1); f < a.Faces(); f++ {
		if keep(f) {
			labels[f] = 0
		}
	}
	return Dissolve[M](a, labels, 1)[0]
}

func compareRings(p, q []point) int { return slices.CompareFunc(p, q, point.compare) }

// tracer follows the edges that have different labels on their two sides.
type tracer struct {
	*Arrangement
	labels []int32
	traced []bool  // by edge
	place  []int32 // by vertex: one more than its index in path
	path   []int32
}

func (t *tracer) divides(e Edge) bool { return t.labels[t.face[e]] != t.labels[t.face[e.Twin()]] }

// polygon returns the rings of a piece. As the piece is connected, just one of
// them runs anticlockwise, and that is put first.
func (t *tracer) polygon(piece []int32) [][]point {
	rings := make([][]point, 1)
	for _, f := range piece {
		for _, e := range t.Boundary(f) {
			if !t.traced[e] && t.divides(e) {
				rings = t.trace(e, rings)
			}
		}
	}
	slices.SortFunc(rings[1:], compareRings)
	return rings
}

// trace follows the border from e. The OGC lets no ring touch itself, so each
// return to a vertex closes a ring of its own.
func (t *tracer) trace(e Edge, rings [][]point) [][]point {
	for {
		v := t.vertex(e)
		if place := t.place[v]; place > 0 {
			ring := t.pop(int(place - 1))
			if side(ring[len(ring)-1], ring[0], ring[1]) > 0 {
				rings[0] = ring
			} else {
				rings = append(rings, ring)
			}
		}
		if t.traced[e] {
			return rings
		}
		t.traced[e] = true
		t.path = append(t.path, v)
		t.place[v] = int32(len(t.path))
		for e = t.next[e]; !t.divides(e); {
			e = t.next[e.Twin()]
		}
	}
}

// pop takes the path from index i on as a ring, westmost vertex first.
func (t *tracer) pop(i int) []point {
	loop, at, first := t.path[i:], t.tree.vertices, 0
	for j, v := range loop {
		t.place[v] = 0
		if at[v].compare(at[loop[first]]) < 0 {
			first = j
		}
	}
	ring := make([]point, len(loop))
	for j := range ring {
		ring[j] = at[loop[(first+j)%len(loop)]]
	}
	t.path = t.path[:i]
	return ring
}
