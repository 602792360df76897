// Package overlay lays polygons and lines over one another and returns the
// faces that they enclose.
//
// It works on a grid of 1e-9 degrees, the precision at which coordinates are
// written, with exact integer predicates and iterated snap rounding. Whatever
// the input, every polygon that comes out is therefore valid as the OGC defines
// it, neighbours share their border vertex for vertex, and no vertex is within
// half a grid step of an edge that does not end at it, so that all of this
// still holds for a program that reads the coordinates as floats.
//
// An edge is straight in longitude and latitude and takes the shorter way
// round the Earth. Shapes are cut at the antimeridian.
package overlay
