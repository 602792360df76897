// Package route is a vehicle's day: it judges, builds and polishes a [Duty].
//
// [Evaluator] is the only thing that knows a duty's limits. Stops add up to segments that join:
// [Work] for what holds in any order, and [Span] for the clock. A new limit is a field of one of those
// and a test in the evaluator, and no move needs to know of it.
//
// Driving is counted in metres. Only the evaluator turns that into seconds, at the speed of the duty's type.
package route
