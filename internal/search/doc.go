// Package search improves districts by simulated annealing.
//
// It has one loop of rounds. Each round sets the prices of the objective, splits the districts into groups
// of neighbours, and anneals every group by itself. A group has its own random numbers and a counted number of
// steps, so the result is the same on any number of cores.
//
// Three things vary, each apart from the others:
//
//   - The moves. [Walls] slides the arcs and radials of ring districts, [Free] moves stops across free
//     borders, and [Units] moves whole areas or street blocks.
//   - The [Goal], which holds all that a plan is asked for besides its cost.
//   - The phase: [Search.Repair], [Search.MinimiseFleet] or [Search.Improve].
package search
