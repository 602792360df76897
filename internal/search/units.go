package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Land is a territory in units, such as base areas or street blocks, that go whole to a district.
type Land struct {
	// Instance has a stop for each unit, at its centre, with the sum of its work. An empty unit
	// has no Size.
	Instance *route.Instance
	// Links lists each unit's neighbours. Those that join connect all the units.
	Links [][]Link
	// IsAlone marks the units that share a district only with empty ones.
	IsAlone []bool
	// Fewest and Most are the units that a district should have.
	Fewest, Most int

	Sample
	// IsStanding says that the sample's routes give only a district's cost. Its limits are then
	// judged on the sum of its units' work, and otherwise on the route of the sample's one day.
	IsStanding bool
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

// UnitSearch moves whole units, and keeps each district in one piece. The "stops" of its districts
// are units. Its penalty is on the length of the borders, and on having too few or too many units.
type UnitSearch struct {
	*Search
	units *wholeUnits
}

// Units returns a search among districts that are connected, hold every unit, and each have one
// with work. Their Days are where routing starts, and need not match. The baseline may be nil.
// The length of the borders counts so many times as much as usual.
func Units(land Land, districts []rings.District, baseline *Baseline, compactness float64) UnitSearch {
	s := newSearch(land.Instance, districts, baseline, unitCooling)
	n := len(land.Links)
	graph := &Graph{first: make([]int32, n+1), links: slices.Concat(land.Links...)}
	for unit, links := range land.Links {
		graph.first[unit+1] = graph.first[unit] + int32(len(links))
	}
	w := &wholeUnits{
		free: &free{state: &s.state, graph: graph, member: make([]membership, n), marks: make([]uint32, n)},
		Land: land, compactness: compactness,
		units: newUnits(land.Sample, n), isOnRoute: make([]bool, len(land.Unit)), known: routeMemo{},
	}
	s.moves = w
	search := UnitSearch{s, w}
	search.Route()
	return search
}

// Route has the search judge each move on real routes. That is how it starts.
func (s UnitSearch) Route() {
	s.cooling = unitCooling
	s.units.isEstimating = false
	s.units.reload()
	s.units.priceBorders()
}

// Estimate has the search judge moves by what the routes so far say of each unit. That is hundreds
// of times quicker, but a district may turn out to be over its limits when it is routed.
func (s UnitSearch) Estimate() {
	s.Route()
	s.cooling = estimateCooling
	s.units.isEstimating = true
	s.units.reload()
	s.units.priceBorders()
}

// Split halves the districts with most work until there are so many, and then any that has too
// many units if their number is free. It reports whether there were enough units with work.
func (s UnitSearch) Split(count int) bool {
	w := s.units
	for {
		live := s.live()
		divisible := slices.DeleteFunc(s.movable(), func(k int32) bool {
			isWanted := len(live) < count || count == 0 && len(s.districts[k].Stops) > w.Most
			return !isWanted || len(w.loaded(s.districts[k].Stops)) < 2
		})
		if len(divisible) == 0 {
			return len(live) >= count
		}
		k := slices.MaxFunc(divisible, func(a, b int32) int { return cmp.Compare(s.districts[a].Size, s.districts[b].Size) })
		kept, added, _ := w.halve(k)
		s.districts[k] = kept
		s.districts = append(s.districts, added)
		w.reload()
	}
}

type wholeUnits struct {
	// free lends its record of who holds what, and its walks over the graph. It has no routes.
	*free
	Land
	units        []unit
	compactness  float64
	isEstimating bool

	// estimates has each district's totals by [wholeUnits.estimate].
	estimates []route.Totals
	// isOnRoute is scratch space for rerouting, with an entry for each stop of the sample.
	isOnRoute []bool
	// known is fixed for a round. Each group adds what it finds to its own entry of found.
	known routeMemo
	found []routeMemo
}

// unit is what the sample says of one.
type unit struct {
	// stops has those of each day, and meanStops is their mean number.
	stops     [][]int32
	meanStops float64
	// out and back are the mean drives to and from the stop that is nearest the depot, and local is
	// the unit's share of the driving among stops.
	out, back, local float64
	// key is random, so that a sum of keys names a set of units (Zobrist). It is 0 without a stop.
	key uint64
}

func newUnits(sample Sample, n int) []unit {
	units, rng := make([]unit, n), rand.New(rand.NewPCG(1, 1))
	for i := range units {
		units[i].stops = make([][]int32, sample.Days)
	}
	for stop, day := range sample.Day {
		if day == NoDay {
			continue
		}
		u := &units[sample.Unit[stop]]
		u.stops[day] = append(u.stops[day], int32(stop))
		u.meanStops += 1 / float64(sample.Days)
		u.key = rng.Uint64()
	}
	for i := range units {
		u, days := &units[i], 0.0
		for _, stops := range u.stops {
			if len(stops) == 0 {
				continue
			}
			back := math.Inf(1)
			for _, stop := range stops {
				back = min(back, sample.Stops.Stops[stop].Back)
			}
			days++
			u.out += (sample.Stops.LineHaul(stops) - u.out) / days
			u.back += (back - u.back) / days
		}
	}
	return units
}

func (w *wholeUnits) isLoaded(unit int32) bool { return w.in.Stops[unit].Size > 0 }

func (w *wholeUnits) loaded(units []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(units), func(unit int32) bool { return !w.isLoaded(unit) })
}

// halve leaves some work in each half.
func (w *wholeUnits) halve(k int32) (kept, added rings.District, ok bool) {
	kept, added, ok = w.halveFrom(k, w.loaded(w.districts[k].Stops))
	kept.Days, added.Days = w.districts[k].Days, w.districts[k].Days
	return kept, added, ok
}

func (w *wholeUnits) priceBorders() {
	w.resetPrices()
	weight := borderWeight * w.compactness
	if w.isEstimating {
		weight += edgeEffect
	}
	w.borderPrice = weight * (w.in.DriveCost() + w.timePrice())
}

func (w *wholeUnits) reload() {
	for k, d := range w.districts {
		for _, unit := range d.Stops {
			w.member[unit].district = int32(k)
		}
	}
	w.estimates = make([]route.Totals, len(w.districts))
	newRouter := func() *route.Router { return route.NewRouter(w.Stops) }
	parallel.With(len(w.districts), newRouter, func(r *route.Router, k int) {
		d := &w.districts[k]
		if !w.isEstimating {
			d.Days = w.reroute(r, int32(k), d.Stops, freshKicks)
			w.calibrate(d)
		}
		w.estimates[k] = w.estimate(d.Stops)
		vehicle := d.Type
		d.Totals = w.totals(w.estimates[k], d.Days)
		d.Type = vehicle
	})
}

func (w *wholeUnits) startRound() {
	for k, d := range w.districts {
		for _, unit := range d.Stops {
			w.member[unit].group = w.groupOf[k]
		}
	}
	clear(w.marks)
	w.known.absorb(w.found)
	w.found = make([]routeMemo, len(w.districts))
}

func (w *wholeUnits) penalty() float64 {
	penalty := w.borderPrice * w.border
	for _, d := range w.districts {
		penalty += w.countPenalty(len(d.Stops))
	}
	return penalty
}

// countPenalty is that of a district with so many units.
func (w *wholeUnits) countPenalty(units int) float64 {
	if units == 0 {
		return 0
	}
	return unitCountPrice * w.vehicle * float64(max(w.Fewest-units, units-w.Most, 0))
}
