package search

type cooling struct {
	hot, cold  float64
	roundSteps int
}

var (
	wallCooling     = cooling{wallHot, wallCold, 1500}
	freeCooling     = cooling{freeHot, freeCold, 5000}
	estimateCooling = cooling{0.5, 0.02, 100e3}
	unitCooling     = cooling{0.08, 0.01, 200e3}
)

const (
	wallHot, wallCold, freeHot, freeCold               = 0.7, 0.05, 1, 0.03
	minRounds, maxRounds                               = 16, 400
	coolingRounds                                      = 70
	gentleHeat                                         = 0.3
	groupSize, smallestGroup                           = 24, 8
	farthestHop                                        = 30
	queueMargin                                        = 0.25
	fleetShare                                         = 0.75
	eliminationPrice                                   = 0.5
	priceSlope                                         = 0.022
	leastProgress, patience                            = 0.02, 0.1
	spareWeight                                        = 0.25
	partDay                                            = 0.6
	relaxedShape                                       = 0.15
	evenWeight, evenBand                               = 50, 0.6
	excessWeight, leastExcess                          = 4, 0.01
	repairExcess                                       = 0.05
	repairAttempts, repairRounds, repairSteps          = 8, 40, 700e3
	penaltyGrowth, mostPenalty                         = 1.15, 100.0
	penaltySlope                                       = 0.08
	hopelessExcess                                     = 0.4
	forcedRounds                                       = 100
	firstPenalty, lastPenalty                          = 0.04, 2.0
	forcedExcess                                       = 0.3
	forcedHot, forcedCold                              = 4, 0.6
	forcedShape                                        = 0.4
	redrawPrice                                        = 0.004
	recutShare, mergeShare, swapShare, partShare       = 0.04, 0.16, 0.4, 0.3
	mergeSize                                          = 1.3
	polishGain                                         = 1.5
	longestString, mostRuined                          = 6, 3
	blink                                              = 50
	borderWeight                                       = 0.12
	barrierWeight                                      = 10
	barrierRatio, barrierSeconds                       = 4, 2 * 150
	firstFragmentPrice, lastFragmentPrice, fragmentBan = 0.003, 0.05, 2
	straddlingWeight                                   = 0.15
	longestChain                                       = 3
	clusterGrowth                                      = 0.35
	borderTries                                        = 40
	edgeEffect                                         = 0.28
	routingGain                                        = 1.0
	freshKicks, roundKicks                             = 0.1, 0.004
	unitCountPrice                                     = 3
	mostRemembered                                     = 20e6
)
