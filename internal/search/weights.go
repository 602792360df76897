package search

// Every number that tunes the search is here, with its unit and the way in which halving
// or doubling it pushes a plan. A price in "vehicles" is a multiple of the mean cost of a
// route. A "leg" is the cost of a typical drive between two stops of the district at hand.

// cooling is how one kind of move is annealed.
type cooling struct {
	// The temperature falls from hot to cold, in legs. Half of hot: the search stays near its
	// start. Double: it spends its work undoing damage. Half of cold: the last rounds change
	// nothing. Double: routes are left loose.
	hot, cold float64
	// roundWork is the steps for each stop in a round. Half: more time goes on grouping.
	// Double: spare room crosses fewer groups.
	roundWork int
}

var (
	wallCooling = cooling{hot: 0.7, cold: 0.05, roundWork: 1500}
	freeCooling = cooling{hot: 1, cold: 0.03, roundWork: 5000}
)

// Rounds and groups.
const (
	// Rounds: enough for spare room to cross several groups, and few enough that grouping
	// takes no time.
	minRounds, maxRounds = 16, 400
	// Rounds that it takes to cool from the full temperature; a shorter search starts cooler.
	// Half: short searches end before they settle. Double: they explore less.
	coolingRounds = 70
	// Legs: the starting temperature of a repair, or with a baseline. Half: fewer ways round a
	// full neighbour are found. Double: more customers change district for nothing.
	gentleTemperature = 0.3
	// Districts in a group. Half: more borders are frozen in each round. Double: fewer groups
	// to share among the cores. A small plan has two groups if each can have smallestGroup.
	groupSize, smallestGroup = 24, 8
	// Borders beyond which a price no longer changes with distance.
	farthestHop = 30
	// Mean times to make a load, by which routes plan on leaving late, since moves elsewhere
	// reorder the production queue. Half: more rounds end late and are lost. Double: wasted time.
	queueMargin = 0.25
)

// Route elimination.
const (
	// Share of the rounds. Half: fewer vehicles are saved. Nearer 1: routes end longer and uneven.
	eliminationShare = 0.75
	// Share of the spare room that is expected to be usable, which sets how many routes are
	// emptied at once. Half: slow progress. Double: they compete for the room, and none empties.
	usableSpare = 0.3
	// Vehicles, for a vehicle's work on a route that is being emptied. Half: its last stops
	// stay. Double: neighbours take long detours for them.
	eliminationPrice = 0.5
	// Vehicles by which that price falls at each border, times the root of the stops on a route,
	// and at most. Half: far room is not drawn in. Double: districts on the way are distorted.
	priceSlope, steepestSlope = 0.022, 0.5
	// Give up on emptying a route if its work has not fallen by 2% of a vehicle in a tenth of
	// the search, and pass it over for the next three tenths. Half the patience: slow successes
	// are dropped. Double: a far village holds the search up.
	leastProgress, patience, retryAfter = 0.02, 0.1, 0.3
)

// Balance.
const (
	// Vehicles, for the square of a route's unused share; in a small fleet at most balanceLimit
	// of the plan's cost. Half: routes are less even. Double: evenness costs more driving.
	balanceWeight, balanceLimit = 0.25, 0.03
	// Share of a vehicle below which a route is a part day, which costs a quarter of the balance
	// price more. Half: such routes stay. Nearer 1: every route counts as one.
	partDay = 0.6
	// Weight of the shape penalty around a route that is being emptied or filled, since its land
	// must pass through ugly shapes. Half: some of them stay. Double: the route is stuck.
	relaxedShape = 0.15
	// With a set number of districts: vehicles, for the square of the share by which a working
	// time is further from the mean than evenBand of what is allowed. Half the weight, or a band
	// nearer 1: the balance is often missed. Double, or a narrower one: it costs more driving.
	evenWeight, evenBand = 50, 0.6
	// Vehicles, for emptying a route of a set number: more than any move gains.
	emptiedPrice = 1000
)

// Infeasibility and repair.
const (
	// Vehicles, for a vehicle's work past the limits; it is charged as if for leastExcess more, so
	// that seconds count too. Half: more districts end up halved. Double: relief takes any detour.
	excessWeight, leastExcess = 4, 0.01
	// Share of a vehicle: the most excess that one move of a repair may add. Half: work cannot
	// pass through a full district. Double: excess snowballs on routes of few stops.
	mostAddedExcess = 0.05
	// An attempt at repair is so many rounds, each with so many steps for every district that is
	// over. Half of any: more districts are halved, so more vehicles. Double: a slower night.
	repairAttempts, repairRounds, repairWork = 8, 40, 700e3
	// Factor on a district's infeasibility penalty for each round that it stays over, and its
	// cap. Slower: work never passes to a full neighbour. Faster: more customers move than need to.
	penaltyGrowth, mostPenalty = 1.17, 100.0
	// Rise of that penalty for each border between a district and one with room. Half: excess
	// wanders. Double: it takes the shortest way whatever that costs.
	penaltySlope = 0.08
	// Share of a vehicle: an excess that neighbours will not absorb, so the district is halved at
	// once. Half: needless vehicles. Double: attempts are wasted.
	hopelessExcess = 0.4
)

// Squeezing the work onto fewer vehicles.
const (
	// Rounds. Half: prices follow the excess too slowly. Double: more time goes on grouping.
	squeezeRounds = 100
	// The infeasibility penalty at first and at last. Half the first: routes grow so uneven that they
	// never recover. Double: districts cannot reshape. Half the last: small excesses stay.
	firstSqueeze, lastSqueeze = 0.04, 2.0
	// Factor on a district's penalty for each round that it is over, undone for each that it is not.
	// Slower: excess settles in one district. Faster: it is chased about, and routes stay loose.
	squeezeGrowth = 1.12
	// Share of a vehicle: the most excess that one move may add. Half: a route's last stops cannot leave.
	squeezeExcess = 0.3
	// Vehicles, for a vehicle's work on a route that must go, in the first round; it grows by
	// retirementGrowth in each. Half: little time is left to settle. Double: neighbours are swamped.
	retirementPrice, retirementGrowth = 1.0, 1.15
	// Legs: the temperature at first and at last. The search after it tidies up, so it never cools far.
	// Half: the last minutes of excess stay. Double: routes are too loose to fit.
	squeezeHot, squeezeCold = 4, 0.6
	// Kicks for each stop in each round, for a route whose excess is under polishedExcess of a vehicle.
	// Half: more attempts fail by one window. Double: slower.
	squeezeKicks, polishedExcess = 0.2, 0.1
	// Weight of the shape penalty. Half: ugly shapes that the next search must mend. Double: fewer
	// vehicles are saved.
	squeezeShape = 0.4
)

// Staying close to a baseline.
const (
	// Vehicles, for moving all of a typical district's customers. Half: more change district each
	// night. Double: the plan drifts further from a fresh one's cost.
	reassignmentWeight = 0.6
	// Saving a vehicle moves several districts' customers, so that weight falls to
	// leastReassignment as the surplus of room nears mostSurplus of the fleet.
	leastReassignment, mostSurplus = 0.2, 0.02
	// Share of the fleet that may stay spare, to absorb each night's changes. Half: more borders
	// move. Double: more vehicles.
	keptSpare = 0.003
	// Vehicles: the least that a wall must gain in shape to move when no stop changes sides.
	// Half: reviewers see land move for little. Double: steps stay.
	redrawPrice = 0.004
	// Nights add steps to ring districts, so the shape penalty weighs once more for each
	// shapeDecay by which its mean is above a fresh plan's, up to mostShapeWeight times.
	// Half the decay: plainer shapes, more customers moved. Double: the reverse.
	shapeDecay, mostShapeWeight = 0.002, 3
	// Likewise a link across a free border costs one reassignment for each raggednessDecay by
	// which borders are more ragged than a fresh plan's, within these bounds.
	raggednessDecay, leastCompactness, mostCompactness = 0.05, 0.1, 1.5
)

// Moves of arcs and radials.
const (
	// Shares of the moves that cut a pair afresh, or merge it if it is small enough; and of the
	// slides that are followed by one back, or move only part of a wall. More of the first two
	// is slower; fewer of the last two leaves full districts unable to trade.
	recutShare, mergeShare, swapShare, partShare = 0.04, 0.16, 0.4, 0.3
	// Vehicles of estimated work that might fit on one. Lower: merges are missed. Higher: slower.
	mergeSize = 1.3
	// Legs, times the root of the stops moved: the most that polishing is expected to save. Half:
	// good moves are rejected unpolished. Double: hopeless ones are polished.
	polishGain = 1.5
)

// Moves across free borders.
const (
	// A move takes up to so many stops from each of up to so many routes. Half: fewer exchanges
	// are within reach. Double: slower moves that are seldom accepted.
	longestString, mostRuined = 6, 3
	// An insertion overlooks one place in so many, for variety.
	blink = 50
	// Cost of a length of border, as a share of the same length driven. Half: ragged borders.
	// Double: rounder districts, longer routes.
	borderWeight = 0.12
	// How much a border along a barrier is wanted, against how much one elsewhere is not. Half:
	// more districts straddle rivers. Double: they stretch along the banks.
	barrierWeight = 10
	// Two neighbours have a barrier between them if the drive there and back is over barrierRatio
	// times the straight line's, plus barrierSeconds for a trip round the block.
	barrierRatio, barrierSeconds = 4, 2 * 150
	// Vehicles, for a fragment of a district: at first, at last, and once districts have been
	// made whole. Half: cheaper routes in more pieces. Double: districts cannot reshape.
	firstFragmentPrice, lastFragmentPrice, fragmentBan = 0.003, 0.05, 2
	// Weight of a fragment that came with the baseline, whose polygon already joins it.
	inheritedFragment = 0.005
)

// Handing stops over within fixed borders.
const (
	// Steps at an effort of 1: for any day; for each of its stops; and for each stop near a route that is
	// taken away, and each round of a repair. Half: more stops are handed over. Double: slower.
	flexBaseWork, flexWork, flexTrialWork, flexRepairWork = 2e8, 150e3, 30e3, 200e3
	// Legs: the starting temperature. Half: more stops are handed over. Double: longer routes.
	flexTemperature = 1
	// Trials of taking routes away, at most, and failures in a row after which they end. Half:
	// more vehicles go out on quiet days. Double: slower.
	flexTrials, flexFailures = 24, 6
	// A trial takes away one route for every so many, so that large fleets need no more trials.
	routesPerTrial = 100
)
