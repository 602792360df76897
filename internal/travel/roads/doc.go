// Package roads times and traces travel on OpenStreetMap's roads.
//
// [Read] loads a [Network], and [Network.Snap] puts places on it: stops and depots.
// In the resulting [Travel] a pair of places has one time and one length, whatever
// was asked before and on any number of cores. The best path enters the fewest
// restricted roads, then is the fastest, and then the shortest. Memory grows with the
// network and with the number of places, not with its square.
//
// A leg runs between the points of the road nearest to its places. The walk to the
// door is no part of it. A van may leave a stop in either legal direction, so each leg
// is independent of the one before. Between stops it turns round only at a junction,
// at a dead end, or where a road becomes restricted.
package roads
