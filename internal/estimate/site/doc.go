// Package site chooses positions for depots by the formulas' cost: the paper's
// "optimal location of additional depots".
//
// Customers are priced in clusters, from each of a few thousand positions, so the
// search takes as long for a million of them as for a thousand. Each cluster goes
// to its nearest depot, as in a plan.
package site
