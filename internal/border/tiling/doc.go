// Package tiling cuts a region into districts, and audits districts that were
// drawn elsewhere.
//
// Every area that it returns is valid, wound and cut at the antimeridian as
// RFC 7946 asks, and has coordinates of at most nine decimals. Areas that it is
// given may be invalid: each polygon is read by the even-odd rule, and an area
// is the union of its polygons.
package tiling
