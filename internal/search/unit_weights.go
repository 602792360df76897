package search

// These are the weights for moves of whole units, in the manner of weights.go. Their "leg" in a
// temperature is the drive along a typical border between two units.

var (
	estimateCooling = cooling{hot: 0.5, cold: 0.02, roundWork: 100e3}
	unitCooling     = cooling{hot: 0.08, cold: 0.01, roundWork: 200e3}
)

const (
	// Transfers in a move, at most. Fewer: full districts cannot trade. More: moves are seldom accepted.
	longestChain = 3
	// Chance that a transfer takes one more unit along. Half: small units cannot be traded for a
	// large one. Double: most moves are too large.
	clusterGrowth = 0.35
	// Draws of a unit and a link in search of a border. Half: swaps are rare among many small units.
	borderTries = 40
	// Driving that a length of border adds, as a share of it: a tour of n points is longer than
	// 0.71√(nA) by about 0.14 of its district's perimeter, on each side. Half: estimates favour
	// ragged districts. Double: they miss those that reach toward the depot.
	edgeEffect = 0.28
	// Legs between stops, times the root of the stops moved: the most by which routes are expected to
	// beat their estimates. Half: good moves go unrouted. Double: hopeless ones are routed.
	routingGain = 1.0
	// Kicks for each stop of a plan's route, when it is made afresh and after each round. Half: fewer
	// units fit on a vehicle. Double: slower.
	freshKicks, roundKicks = 0.1, 0.004
	// Vehicles, for each unit that a district has too few or too many: more than any move gains.
	unitCountPrice = 3
	// Stops on remembered routes, at four bytes each. Half: more is routed twice.
	mostRemembered = 20e6
)
