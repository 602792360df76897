// Package tuning is the one table of the numbers that steer the planner.
//
// Beside each is its measured effect at half and, after the bar, at double: the changes in per cent to the
// cost, to the length of the borders and, where there is one, to the customers moved or the imbalance. They are
// means over a few cases at a low effort, by
//
//	go run ./internal/tools/benchmark tuning DATA [NAME...]
//
// One vehicle more or less on one case moves a cost by 0.3% to 1.5%, so smaller effects are noise. Where
// nearly all of a block's costs lean one way, the plain run had that luck. Those with no effect on these
// figures say what they are for.
package tuning

// Ring borders, and what all searches share.
const (
	// The seed of the random numbers. Its effects are the noise in all the others.
	Seed = 2 // -0.03 +1 | +0.03 -1
	// The first and last temperatures of the moves of walls, in legs.
	WallHot  = 0.7  // +0.04 +1 | -0.08 -1
	WallCold = 0.05 // -0.13 0 | +0.07 0
	// Rounds that it takes to cool from the full temperature. A shorter search starts cooler, which saves
	// 0.1% to 0.2% with free borders at a tenth of the effort.
	CoolingRounds = 70.0 // +0.02 0 | +0.03 0
	// Districts in a group.
	GroupSize = 24 // +0.84 -1 | +0.25 0
	// Share of the rounds, at most, in which routes are eliminated.
	FleetShare = 0.75 // +0.16 0 | -0.29 +1
	// Share of the spare room that is expected to be usable, which sets how many routes are emptied at once.
	UsableSpare = 0.3 // +0.03 0 | -0.45 0
	// Vehicles, for a vehicle's work on a route that is being emptied.
	EliminationPrice = 0.5 // -0.02 0 | -0.39 0
	// Vehicles by which that price falls at each border, times the root of the stops on a route.
	PriceSlope = 0.022 // +0.56 -1 | +0.29 0
	// Vehicles, for the square of a duty's unused share. It keeps vehicles from working part of a day.
	SpareWeight = 0.25 // -0.08 +1 | -0.03 0
	// Weight of the shape penalty round a route that is being emptied or filled.
	RelaxedShape = 0.15 // -0.08 0 | +0.40 -1
	// Vehicles, for a ring district on both sides of water. It keeps districts in one piece.
	StraddlingWeight = 0.15 // +0.01 0 | +0.13 0
	// Shares of the moves that cut a pair afresh, and that merge it; and of the slides that are followed
	// by one back, and that move only part of a wall.
	RecutShare = 0.04 // +0.32 0 | -0.04 0
	MergeShare = 0.16 // -0.08 0 | +0.84 -1
	SwapShare  = 0.4  // +0.30 -1 | +0.02 +1
	PartShare  = 0.3  // -0.21 0 | +0.64 0
	// Legs, times the root of the stops moved: the most that polishing is expected to save.
	PolishGain = 1.5 // +0.25 0 | -0.48 +2
)

// Fitted borders.
const (
	// The first and last temperatures of the moves of stops, in legs.
	FreeHot  = 1.0  // -0.59 +3 | -0.84 +2
	FreeCold = 0.03 // -0.77 +2 | -0.99 +3
	// A move takes up to so many stops from each of up to so many routes.
	LongestString = 10 // -0.43 +3 | -0.55 +3
	MostRuined    = 3  // -1.06 +3 | -0.56 +3
	// The next route is that of one of so many of the nearest neighbours, or the first beyond it.
	RuinReach = 12 // +0.27 +1 | +0.14 -1
	// An insertion overlooks one place in so many.
	Blink = 50 // -1.02 +3 | -0.45 +2
	// Cost of a length of border, as a share of the same length driven.
	BorderWeight = 0.12 // -0.75 +5 | -0.04 0
	// Vehicles, for a fragment of a district as a search starts and ends.
	FirstFragmentPrice = 0.003 // -0.81 +2 | -0.34 +2
	LastFragmentPrice  = 0.05  // -0.69 +2 | -1.09 +2
	// Vehicles, for each district that an attempt leaves in pieces.
	PiecePrice = 0.3 // -0.69 +2 | +0.00 0
)

// Soft borders.
const (
	// The first and last temperatures, in legs.
	CrossingHot  = 1.2   // -0.34 0 | +0.26 0
	CrossingCold = 0.035 // -0.39 0 | -0.25 0
	// The first weight of the penalty on excess, where types make full vehicles hard to trade between.
	ElasticPenalty = 0.1 // -0.11 0 | -0.08 0
	// Stops in a group, at least.
	CrossingGroup = 1200 // -0.17 0 | +0.00 0
	// Shares of the moves that exchange tails, and of the strings that keep their middle.
	TailShare  = 0.6 // -0.02 0 | -0.32 0
	SplitShare = 0.4 // -0.59 0 | -0.07 0
	// Shares of the moves that open a route, and that try larger types or smaller.
	OpeningShare = 0.03 // -0.54 0 | -0.48 0
	RetypeShare  = 0.15 // -0.14 0 | -0.09 0
	// Stops beside which one may go: without windows, and with them.
	NearStops   = 8  // +0.04 0 | +0.09 0
	TimelyStops = 48 // -0.44 0 | +0.01 0
)

// Early and late vehicles.
const (
	// Vehicles of each wave in a district, at the first count.
	CrewShifts = 2.5 // +0.73 +141 | -4.41 -64
)

// Retries of small plans.
const (
	// Steps for all of them, at an effort of 1.
	RetrySteps = 2.2e9 // +1.50 -4 | +0.00 0
	// Vehicles of excess, for each vehicle and six more, at which a retry is given up.
	HopelessExcess = 0.005 // -0.01 +1 | +1.42 +1
	// The first and last temperatures, in legs.
	ForcedHot  = 4.0 // +1.43 -3 | +0.40 -1
	ForcedCold = 0.6 // +0.02 -4 | -0.04 -3
	// The first and last weights of the penalty on excess.
	FirstPenalty = 0.04 // +1.33 -5 | +1.42 -4
	LastPenalty  = 2.0  // +2.28 -3 | -0.10 -7
	// Share of a vehicle: the most excess that one move may add.
	ForcedExcess = 0.3 // +1.08 -3 | +0.13 -1
	// Weight of the shape penalty.
	ForcedShape = 0.4 // +1.26 -3 | -0.01 -2
	// Weight of the borders, whose customers are too few to make them ragged.
	SmallPlanBorders = 0.33 // double: +0.23, on one case
)

// Nights after a previous plan.
const (
	// The temperature of a repair, and the first of a night's search, in legs.
	GentleHeat = 0.3 // -0.01 0 +7 | +0.25 0 +16
	// Vehicles, for moving all of a typical district's customers.
	MovingPrice = 0.6 // +0.37 -1 +39 | +0.39 +1 -3
	// Vehicles, for a vehicle's work past the limits.
	ExcessWeight = 4.0 // +1.20 0 +57 | +0.43 0 +8
	// Share of a vehicle: the most excess that one move of a repair may add.
	RepairExcess = 0.05 // +0.14 0 +3 | -0.00 0 -3
	// Steps in each round of a repair, for every district that is over.
	RepairSteps = 700e3 // +0.38 +1 +10 | +0.38 0 -6
	// Share by which a district's penalty grows in each round that it stays over.
	PenaltyGrowth = 0.15 // +0.66 0 -9 | -0.04 0 +16
	// Share by which it rises for each border between the district and one with room.
	PenaltySlope = 0.08 // +0.65 0 -5 | +0.25 0 +2
	// Vehicles: the least that a wall must gain in shape to move when no stop changes sides.
	RedrawPrice = 0.004 // +0.38 0 +3 | -0.02 0 +4
	// These two act only after many nights, which the benchmark of nights shows.
	// The shape penalty weighs once more for each so much by which its mean is above a fresh plan's.
	ShapeDecay = 0.002 // +0.00 0 0 | +0.00 0 0
	// A link across a free border costs one customer moved for each such share by which borders are more ragged.
	RaggednessDecay = 0.05 // +0.00 0 0 | +0.00 0 0
)

// A set number of districts.
const (
	// Vehicles, for the square of the share by which a workload is further from the mean than EvenBand
	// of what is allowed.
	EvenWeight = 50.0 // -0.40 -4 +13 | +0.20 +1 +4
	EvenBand   = 0.6  // +0.17 -2 -30 | -0.50 +1 +50
)

// Whole areas and blocks. Their leg is a typical border between two units.
const (
	// The first temperatures on estimates and on real routes, in legs.
	EstimateHot = 0.5  // -1.01 -2 | +1.20 -6
	UnitHot     = 0.08 // -0.15 -1 | -0.37 -2
	// Share of a vehicle that districts keep spare when they are packed onto fewer, and the heat of that,
	// as a share of a retry's.
	PackedSpare = 0.015 // -0.85 -1 | +0.11 -1
	PackingHeat = 0.4   // -0.67 -1 | +0.23 0
	// Weight of the border of a block that sticks out, as a share of any other's.
	ArmWeight = 3.0 // +2.13 0 | -0.14 0
	// Transfers in a move, at most.
	LongestChain = 3 // +4.27 +3 | -0.14 -1
	// Chance that a transfer takes one more unit along.
	ClusterGrowth = 0.35 // -1.19 +1 | -0.86 -1
	// Legs between stops, times the root of the stops moved: the most by which routes may beat their estimates.
	RoutingGain = 1.0 // -0.05 0 | -0.96 -3
	// Kicks for each stop of a route that is made afresh.
	FreshKicks = 0.1 // +0.78 -3 | -0.63 -1
)

// Designs.
const (
	// Points that stand for a district, with arcs and radials and with free borders.
	RingPoints = 200.0 // +0.99 +1 | +1.56 +4
	FreePoints = 100.0 // half: districts are less even, and a dozen of them often take a vehicle more
	// The most length over width of an ideal district.
	Slenderest = 2.5 // +2.31 -4 | +1.62 +10
	// Share of further districts for each cut that misses the promise, as few do.
	SpareGrowth = 0.003 // +0.00 0 | +0.00 0
	// Share of a plan's search that each cut with free borders gets, and the weight of those borders.
	PointEffort      = 0.1  // -0.05 0 | +1.07 +1
	PointCompactness = 12.0 // -0.59 +1 | +4.05 +1
)
