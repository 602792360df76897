package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
)

// Handover is one day's routes in districts whose borders stay, where vehicles may trade stops.
type Handover struct {
	Instance *route.Instance
	Graph    *Graph
	// Own has a route for each vehicle that belongs to a district, and may pass the limits.
	Own []rings.District
	// Cost is the price of a stop's being on a route. Those past Own are extra vehicles'.
	Cost func(stop, route int32) float64
	// Effort scales the work; at 0 it only brings the routes within the limits.
	Effort float64
}

// Flex returns routes within the limits, at the least cost plus the price of handing over. The
// first are those of h.Own, of which any may be empty.
//
// It starts from the better of two ways to relieve the routes that are over: handing their work
// on, or sending extra vehicles. It then takes routes away for as long as that pays.
func Flex(ctx context.Context, h Handover) ([]rings.District, error) {
	s := h.start(h.Own)
	if err := s.Repair(ctx, flexRepairWork/repairWork); err != nil {
		return nil, err
	}
	if extra := h.start(h.withExtraVehicles()); extra.measuredScore().beats(s.measuredScore()) {
		s = extra
	}
	work, quiet := int(h.Effort*(flexBaseWork+flexWork*float64(len(h.Instance.Stops)))), func(float64) {}
	if err := s.Improve(ctx, work/2, quiet); err != nil {
		return nil, err
	}

	hasFailed := map[int32]bool{}
	for trial, failures := 0, 0; trial < int(h.Effort*flexTrials) && failures < flexFailures; trial++ {
		chosen := s.easiestToEmpty(hasFailed)
		if len(chosen) == 0 {
			break
		}
		without := h.start(s.districts)
		if err := without.empty(ctx, chosen); err != nil {
			return nil, err
		}
		if without.measuredScore().beats(s.measuredScore()) {
			s = without
			failures = 0
			continue
		}
		failures++
		for _, k := range chosen {
			hasFailed[k] = true
		}
	}
	err := s.Improve(ctx, work/2, quiet)
	return s.Districts(), err
}

func (h *Handover) start(routes []rings.District) FreeSearch {
	n := len(h.Instance.Stops)
	baseline := &Baseline{District: make([]int32, n), Weight: []float32{1}, cost: h.Cost}
	s := Free(h.Instance, routes, h.Graph, baseline)
	s.goal = leastHandover
	s.WeighBorders(0)
	return s
}

// withExtraVehicles leaves each own route as much as fits, and gives the rest to new ones.
func (h *Handover) withExtraVehicles() []rings.District {
	routes, router := slices.Clone(h.Own), route.NewRouter(h.Instance)
	for k, own := range h.Own {
		if h.Instance.Fits(&own.Totals) {
			continue
		}
		parts := router.Split(own.Stops)
		routes[k].Stops = parts[0]
		for _, stops := range parts[1:] {
			routes = append(routes, rings.District{Route: route.Route{Stops: stops}})
		}
	}
	return routes
}

func (s *Search) measuredScore() score {
	s.moves.measure()
	return s.score()
}

// easiestToEmpty chooses the routes with least work for the room around them, no two side by
// side. It chooses none whose work the other routes have no room for.
func (s FreeSearch) easiestToEmpty(passOver map[int32]bool) (chosen []int32) {
	neighbours, live := s.moves.measure(), s.live()
	room := s.spare() * float64(len(live))
	difficulty := make([]float64, len(s.districts))
	for _, k := range live {
		difficulty[k] = s.districts[k].Size
		for _, n := range neighbours[k] {
			difficulty[k] -= (1 - s.use(n)) / 2
		}
	}
	slices.SortStableFunc(live, func(a, b int32) int { return cmp.Compare(difficulty[a], difficulty[b]) })
	for _, k := range live {
		isBesideChosen := slices.ContainsFunc(neighbours[k], func(n int32) bool { return slices.Contains(chosen, n) })
		if !passOver[k] && !isBesideChosen && room >= 1 && len(chosen) <= len(live)/routesPerTrial {
			chosen = append(chosen, k)
			room--
		}
	}
	return chosen
}

// empty gives the routes' stops to their neighbours, and then repairs and improves around them.
// Some routes may be left over their limits.
func (s FreeSearch) empty(ctx context.Context, routes []int32) error {
	neighbours := s.moves.measure()
	var stops, around []int32
	for _, k := range routes {
		stops = append(stops, s.districts[k].Stops...)
		around = append(around, neighbours[k]...)
	}
	s.free.giveAway(stops)
	if err := s.handOn(ctx, flexRepairWork); err != nil || len(s.infeasible()) > 0 {
		return err
	}
	seeds := func() []int32 { return slices.Clone(around) }
	return s.improve(ctx, flexTrialWork*len(s.in.Stops), seeds, func(float64) {})
}
