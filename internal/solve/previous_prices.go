package solve

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// fresh describes the fresh plan from which a division descends. A figure that is not known is 0.
func (a adapter) fresh(j *job) (q previous.Quality) {
	if old := a.Memory.Of(j.Depot.At); old != nil {
		q = old.Fresh()
	}
	return q
}

// goal ties each stop to its earlier district. It saves vehicles only while more room is spare than in a fresh plan.
func (a adapter) goal(j *job) search.Goal {
	goal := j.freshGoal(j.Compactness)
	if a.Units != nil {
		goal.Compactness *= a.Units.Compactness
	}
	if len(j.Zones) == 0 {
		return goal
	}
	// A little room stays spare, to absorb each night's changes.
	const keptSpare, mostSurplus = 0.003, 0.02
	kept := a.fresh(j).Spare + keptSpare
	if goal.Surplus != nil {
		goal.Surplus = func(vehicles int, spare float64) int { return int((spare - kept) * float64(vehicles)) }
	}
	// Saving a vehicle moves several districts' customers, so that gets cheaper as the surplus grows.
	surplus := min(max((j.Instance.Spare(rings.Duties(j.constructed))-kept)/mostSurplus, 0), 1)
	goal.Friction, goal.Hops = tuning.MovingPrice*(1-surplus*2/3), math.MaxInt
	goal.IsGentle = true
	for _, zone := range j.Zones {
		goal.Locked = append(goal.Locked, a.Zoning.Locked[zone])
	}
	goal.Pinned = j.Pinned
	j.tie(&goal.Homes, j.constructed, a.weights(j))
	return goal
}

// newCustomerWeight is what a new customer counts for: moving it moves land, but no driver has learnt it.
const newCustomerWeight = 0.3

// weights is the customers at each stop.
func (a adapter) weights(j *job) []float64 {
	weights := make([]float64, len(j.Locations))
	for stop := range weights {
		weights[stop] = float64(len(j.Locations[stop].Orders))
		if _, isKnown := a.Zoning.ZoneBefore(&j.Locations[stop]); !isKnown {
			weights[stop] *= newCustomerWeight
		}
	}
	return weights
}

// tie prices each unit's leaving its district, by its weight.
func (j *job) tie(h *search.Homes, districts []rings.District, weights []float64) {
	home, total := make([]int32, len(weights)), 0.0
	for k := range districts {
		districts[k].Home = int32(k)
		for _, unit := range districts[k].Units() {
			home[unit] = int32(k)
			total += weights[unit]
		}
	}
	price, pinned := h.Friction*j.constructedCost()/total, h.Pinned
	h.Handover = func(unit, district int32) float64 {
		switch {
		case home[unit] == district:
			return 0
		case pinned != nil && pinned[unit]:
			return math.Inf(1)
		}
		return price * weights[unit]
	}
}

func (j *job) constructedCost() float64 {
	duties := rings.Duties(j.constructed)
	return j.Instance.MeanCost(duties) * float64(len(duties))
}

// walls moves arcs and radials. Nights of small changes add steps to them, so the shape penalty weighs
// more as it falls behind a fresh plan's.
func (a adapter) walls(share float64) pass {
	return func(j *job, districts []rings.District) opened {
		goal := j.goal
		decay := rings.MeanShapePenalty(j.Instance, districts) - a.fresh(j).ShapePenalty
		goal.Compactness = min(max(1, decay/tuning.ShapeDecay), 3)
		return j.open(search.Walls(j.Instance, districts, goal, nil), share, "saving vehicles")
	}
}

// stops moves stops across free borders. A district that was drawn in pieces has had its chance of a
// corridor, so its fragments are given away, unless windows may be their cause.
func (a adapter) stops(share float64) pass {
	return func(j *job, districts []rings.District) opened {
		isFragmented := make([]bool, len(districts))
		mayHaveCorridors := slices.Clone(districts)
		for k, zone := range j.Zones {
			mayMend := (a.Fitted || a.wantsFreeBorders()) && !a.Zoning.Locked[zone]
			isFragmented[k] = mayMend && a.isInPieces(a.Zoning.Zones[zone].Area)
			if isFragmented[k] {
				mayHaveCorridors[k].Stops = nil
			}
		}
		graph, goal, pieces := j.Graph(j.Territory, mayHaveCorridors), j.goal, search.NoMore
		pieces.GiveAway = func(k int) bool { return isFragmented[k] && !j.Instance.Spec().HasWindows }
		pieces.AreInherited = true
		// Against the price of moving a customer a border's length counts for nothing, so borders would
		// grow more ragged each night. Each link across one costs more as they fall behind a fresh plan's.
		const least, most = 0.1, 1.5
		weight := least
		if fresh := a.fresh(j).Raggedness; fresh > 0 {
			weight = min(max(weight, (graph.Raggedness(j.Instance, districts)/fresh-1)/tuning.RaggednessDecay), most)
		}
		goal.Raggedness = weight * tuning.MovingPrice * j.constructedCost() / float64(len(j.Locations))
		return j.open(search.Free(j.Instance, districts, graph, goal, pieces), share, "saving vehicles")
	}
}

// inUnits starts from the earlier districts in whole units, and ties those in place of the stops.
func (a adapter) inUnits(j *job) ([]rings.District, int) {
	if len(j.Zones) == 0 {
		return ringsInUnits(j)
	}
	earlier := slices.Repeat([]int32{units.None}, len(j.UnitGraph.Members))
	for i, unit := range j.UnitGraph.Members {
		if k, isOwn := slices.BinarySearch(j.Zones, a.Units.Zone[unit]); isOwn {
			earlier[i] = int32(k)
		}
	}
	start, ofStops := j.inUnits(j.constructed, earlier), a.weights(j)
	j.IsUnchanged = j.IsUnchanged && len(start) == len(j.constructed)
	weights := slices.Repeat([]float64{newCustomerWeight}, len(earlier))
	for k, district := range start {
		for _, unit := range district.Areas {
			for _, stop := range j.land.stopsOf[unit] {
				weights[unit] += ofStops[stop]
				j.IsUnchanged = j.IsUnchanged && j.StartZone[stop] == j.Zones[k]
			}
		}
		j.IsUnchanged = j.IsUnchanged && a.Units.Allows(len(district.Areas))
	}
	for k := 0; k < len(start) && j.IsUnchanged; k++ {
		j.constructed[k].Areas = start[k].Areas
	}
	j.goal.Pinned = nil
	j.tie(&j.goal.Homes, start, weights)
	return when(!j.IsUnchanged, start)
}
