// Package tuning is the one table of the numbers that steer the planner.
package tuning

// Ring borders, and what all searches share.
const (
	// The seed of the random numbers. Its effects are the noise in all the others.
	Seed = 2
	// The first and last temperatures of the moves of walls, in legs.
	WallHot  = 0.7
	WallCold = 0.05
	// Rounds that it takes to cool from the full temperature. A shorter search starts cooler.
	CoolingRounds = 70.0
	// Districts in a group.
	GroupSize = 24
	// Share of the rounds, at most, in which routes are eliminated.
	FleetShare = 0.75
	// Share of the spare room that is expected to be usable, which sets how many routes are emptied at once.
	UsableSpare = 0.3
	// Vehicles, for a vehicle's work on a route that is being emptied.
	EliminationPrice = 0.5
	// Vehicles by which that price falls at each border, times the root of the stops on a route.
	PriceSlope = 0.022
	// Share of the search after which a route is passed over if it has not got emptier.
	Patience = 0.1
	// Vehicles, for the square of a duty's unused share.
	SpareWeight = 0.25
	// Weight of the shape penalty round a route that is being emptied or filled.
	RelaxedShape = 0.15
	// Vehicles, for a ring district on both sides of water.
	StraddlingWeight = 0.15
	// Shares of the moves that cut a pair afresh, and that merge it; and of the slides that are followed
	// by one back, and that move only part of a wall.
	RecutShare = 0.04
	MergeShare = 0.16
	SwapShare  = 0.4
	PartShare  = 0.3
	// Legs, times the root of the stops moved: the most that polishing is expected to save.
	PolishGain = 1.5
)

// Fitted borders.
const (
	// The first and last temperatures of the moves of stops, in legs.
	FreeHot  = 1.0
	FreeCold = 0.03
	// A move takes up to so many stops from each of up to so many routes.
	LongestString = 6
	MostRuined    = 3
	// An insertion overlooks one place in so many.
	Blink = 50
	// Cost of a length of border, as a share of the same length driven.
	BorderWeight = 0.12
	// Vehicles, for a fragment of a district as a search starts and ends.
	FirstFragmentPrice = 0.003
	LastFragmentPrice  = 0.05
	// Vehicles, for each district that an attempt leaves in pieces.
	PiecePrice = 0.3
)

// Soft borders.
const (
	// The first and last temperatures, in legs.
	CrossingHot  = 1.2
	CrossingCold = 0.025
	// Stops in a group, at least.
	CrossingGroup = 1200
	// Shares of the moves that exchange tails, and of the strings that keep their middle.
	TailShare  = 0.45
	SplitShare = 0.3
	// Shares of the moves that open a route, and that try larger types or smaller.
	OpeningShare = 0.03
	RetypeShare  = 0.15
	// Stops beside which one may go: without windows, and with them.
	NearStops   = 8
	TimelyStops = 48
)

// Retries of small plans.
const (
	// Steps for all of them, at an effort of 1.
	RetrySteps = 2.2e9
	// Vehicles of excess, for each vehicle and six more, at which a retry is given up.
	HopelessExcess = 0.005
	// The first and last temperatures, in legs.
	ForcedHot  = 4.0
	ForcedCold = 0.6
	// The first and last weights of the penalty on excess.
	FirstPenalty = 0.04
	LastPenalty  = 2.0
	// Share of a vehicle: the most excess that one move may add.
	ForcedExcess = 0.3
	// Weight of the shape penalty.
	ForcedShape = 0.4
	// Weight of the borders, whose customers are too few to make them ragged.
	SmallPlanBorders = 0.33
)

// Nights after a previous plan.
const (
	// The temperature of a repair, and the first of a night's search, in legs.
	GentleHeat = 0.3
	// Vehicles, for moving all of a typical district's customers.
	MovingPrice = 0.6
	// Vehicles, for a vehicle's work past the limits.
	ExcessWeight = 4.0
	// Share of a vehicle: the most excess that one move of a repair may add.
	RepairExcess = 0.05
	// Steps in each round of a repair, for every district that is over.
	RepairSteps = 700e3
	// Share by which a district's penalty grows in each round that it stays over.
	PenaltyGrowth = 0.15
	// Share by which it rises for each border between the district and one with room.
	PenaltySlope = 0.08
	// Vehicles: the least that a wall must gain in shape to move when no stop changes sides.
	RedrawPrice = 0.004
	// The shape penalty weighs once more for each so much by which its mean is above a fresh plan's.
	ShapeDecay = 0.002
	// A link across a free border costs one customer moved for each such share by which borders are more ragged.
	RaggednessDecay = 0.05
)

// A set number of districts.
const (
	// Vehicles, for the square of the share by which a workload is further from the mean than EvenBand
	// of what is allowed.
	EvenWeight = 50.0
	EvenBand   = 0.6
)

// Whole areas and blocks. Their leg is a typical border between two units.
const (
	// The first temperatures on estimates and on real routes, in legs.
	EstimateHot = 0.5
	UnitHot     = 0.08
	// Transfers in a move, at most.
	LongestChain = 3
	// Chance that a transfer takes one more unit along.
	ClusterGrowth = 0.35
	// Legs between stops, times the root of the stops moved: the most by which routes may beat their estimates.
	RoutingGain = 1.0
	// Kicks for each stop of a route that is made afresh.
	FreshKicks = 0.1
)

// Designs.
const (
	// Points that stand for a district, with arcs and radials and with free borders.
	RingPoints = 200.0
	FreePoints = 50.0
	// The most length over width of an ideal district.
	Slenderest = 2.5
	// Share of further districts for each cut that misses the promise.
	SpareGrowth = 0.003
	// Share of a plan's search that each cut with free borders gets, and the weight of those borders.
	PointEffort      = 0.1
	PointCompactness = 12.0
)
