// Package delaunay triangulates points in the plane so that no point lies
// inside the circumcircle of a triangle.
//
// Its predicates are exact, so collinear, cocircular and nearly coincident
// points need no care from the caller, and the same points in the same order
// give the same triangles on every machine.
package delaunay
