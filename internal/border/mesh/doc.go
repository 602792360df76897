// Package mesh knows which sites are neighbours, and draws fitted borders
// between sites that have different owners.
//
// A site is a position on land where customers are. The borders keep every site
// in its owner's district, and sites of one owner that are connected by land
// links in one piece of it. They depend on nothing but the arguments.
//
// Borders start as the Voronoi edges between sites of different owners. A local
// search then simplifies them: each edit replaces a few edges by straight spokes
// from one centre, if that lowers a cost of segments, length and sharp angles.
// Two things constrain it:
//
//   - Obstacles are points, mostly sites, that no border may sweep over.
//   - Connectors are the edges of a spanning forest of each district's sites, which
//     no border may cross. Where sites have no link, a corridor may join them.
//
// [Mesh.Refit] starts from the earlier borders instead, and takes Voronoi edges
// only where land must change hands.
package mesh
