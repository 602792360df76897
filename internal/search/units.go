package search

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// Land is a territory in base areas or street blocks, which go whole to a district.
type Land struct {
	Units []Unit
	// Links lists each unit's neighbours. Those that join connect all the units.
	Links [][]Link
	// Fewest and Most are the units that a district should have.
	Fewest, Most int
	// Districts is how many there must be, or 0.
	Districts int
	// AvoidsArms prices the units that stick out of their districts.
	AvoidsArms bool
	Sample
	// IsStanding says that the sample's routes give only a district's cost. Its limits are then
	// judged on the sum of its units' work, and otherwise on the route of the sample's one day.
	IsStanding bool
}

// Unit is a base area or a street block.
type Unit struct {
	Centre travel.Point
	// Work is what one vehicle can do of its stops. An empty unit has no Size.
	route.Work
	// Unrouted is those of its stops that are on no route of the sample.
	Unrouted []int32
	// IsAlone says that it shares a district only with empty units.
	IsAlone bool
}

// Sample is the days on which districts are routed.
type Sample struct {
	Stops *route.Instance
	Days  int
	// Day and Unit have an entry for each stop.
	Day, Unit []int32
}

// NoDay is the day of a stop that is left out.
const NoDay = -1

// Units returns a search that moves whole units, and keeps each district in one piece. Its penalty is on the
// length of the borders, and on having too few or too many units. The districts' Areas must be connected,
// hold every unit, and each have one with work. Their Days are where routing starts, and need not match.
//
// If it is estimating, it judges moves by what those routes say of each unit. That is hundreds of times
// quicker than routing them, but a district may turn out to be over its limits.
func Units(in *route.Instance, land *Land, districts []rings.District, goal Goal, isEstimating bool) *Search {
	s := newSearch(in, districts, goal, unitCooling)
	w := &wholeUnits{
		assignment: newAssignment(&s.state, graphOf(land.Links)), Land: land,
		sampled: sampleUnits(land.Sample, len(land.Units)), isOnRoute: make([]bool, len(land.Unit)), known: routeMemo{},
	}
	if land.AvoidsArms {
		w.exposures = make([]geo.Metres, len(land.Units))
	}
	s.moves = w
	for k := range s.districts {
		s.districts[k].Stops = nil
	}
	w.reload()
	for k, ok := w.largest(); ok && s.halve(k); k, ok = w.largest() {
		w.reload()
	}
	weight := tuning.BorderWeight * goal.Compactness
	if isEstimating {
		s.cooling, w.isEstimating = estimateCooling, true
		weight += edgeEffect
		w.reload()
	}
	w.priceBorders(weight)
	return s
}

// edgeEffect is the driving that a length of border adds, as a share of it: a tour of n points is longer
// than 0.71√(nA) by about 0.14 of its district's perimeter, on each side.
const edgeEffect = 0.28

type wholeUnits struct {
	assignment
	*Land
	sampled      []sampledUnit
	isEstimating bool
	// estimates has each district's totals by [wholeUnits.estimate].
	estimates []route.Totals
	// exposures is nil unless arms are priced.
	exposures []geo.Metres
	// isOnRoute is scratch space for rerouting, with an entry for each stop of the sample.
	isOnRoute []bool
	// known is fixed for a round. Each group adds what it finds to its own entry of found.
	known routeMemo
	found []routeMemo
}

// largest returns the district with most work of those that should be halved: any while there are too few,
// and if their number is free, any with too many units.
func (w *wholeUnits) largest() (k int32, ok bool) {
	areTooFew := len(w.live()) < w.Districts
	divisible := slices.DeleteFunc(w.movable(), func(k int32) bool {
		areas := w.districts[k].Areas
		isWanted := areTooFew || w.Districts == 0 && len(areas) > w.Most
		return !isWanted || len(w.loaded(areas)) < 2
	})
	if len(divisible) == 0 {
		return 0, false
	}
	bySize := func(a, b int32) int { return cmp.Compare(w.districts[a].Size, w.districts[b].Size) }
	return slices.MaxFunc(divisible, bySize), true
}

func (w *wholeUnits) isLoaded(unit int32) bool { return w.Units[unit].Size > 0 }

// halve leaves some work in each half.
func (w *wholeUnits) halve(k int32) (kept, added rings.District, ok bool) {
	d := &w.districts[k]
	apart := func(a, b int32) geo.Metres { return w.Units[a].Centre.Apart(&w.Units[b].Centre) }
	halves, ok := w.halves(k, w.loaded(d.Areas), apart, func(unit int32) float64 { return w.Units[unit].Size })
	return rings.District{Areas: halves[0], Days: d.Days}, rings.District{Areas: halves[1], Days: d.Days}, ok
}

// result leaves the totals to be brought up to date.
func (w *wholeUnits) result() []rings.District {
	if w.isEstimating {
		w.isEstimating = false
		w.reload()
	}
	districts := w.state.result()
	for k := range districts {
		d := &districts[k]
		if !w.IsStanding {
			d.Stops = slices.Clone(d.Days[0].Stops)
		}
		for _, unit := range d.Areas {
			d.Stops = append(d.Stops, w.Units[unit].Unrouted...)
		}
	}
	return districts
}

func (w *wholeUnits) loaded(units []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(units), func(unit int32) bool { return !w.isLoaded(unit) })
}

func (w *wholeUnits) reload() {
	for k := range w.districts {
		w.assign(int32(k))
	}
	w.estimates = make([]route.Totals, len(w.districts))
	w.Stops.InParallel(len(w.districts), func(r *route.Router, k int) {
		d := &w.districts[k]
		if !w.isEstimating {
			d.Days = w.reroute(r, int32(k), d.Areas, tuning.FreshKicks)
			w.calibrate(d)
		}
		w.estimates[k] = w.estimate(d.Areas)
		d.Totals = w.totals(d.Type, w.estimates[k], d.Days)
	})
}

func (w *wholeUnits) startRound([]group) {
	w.enterGroups()
	w.known.absorb(w.found)
	w.found = make([]routeMemo, len(w.districts))
}

func (w *wholeUnits) penalty() float64 {
	penalty := w.borderPrice.of(w.border) + w.measureArms()
	for _, d := range w.districts {
		penalty += w.countPenalty(len(d.Areas))
	}
	return penalty
}

// countPenalty is that of a district with so many units.
func (w *wholeUnits) countPenalty(units int) float64 {
	if units == 0 {
		return 0
	}
	const price = 3 // vehicles for each unit, which is more than any move gains
	return price * w.vehicle * float64(max(w.Fewest-units, units-w.Most, 0))
}
