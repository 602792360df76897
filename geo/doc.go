// Package geo holds the geometry that a plan is made of: positions on the
// WGS 84 ellipsoid, a local plane to work in, and regions.
//
// Degrees and metres are different types. Longitudes lie in [-180, 180], an
// edge is straight in longitude and latitude, and a polygon that would cross
// the antimeridian is cut there, all as in RFC 7946.
//
// Distances and areas are those of the ellipsoid, not of a sphere. A [Region] is
// always valid, whatever polygons it was made from.
package geo
