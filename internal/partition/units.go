package partition

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/territory"
)

var (
	// estimateBudget is for each unit, and the others for each stop that is routed.
	estimateBudget = budget{base: 6e9, perStop: 1.3e6, most: 3e7}
	routedBudget   = budget{base: 6e9, perStop: 70e3, most: 2e6}
	standingBudget = budget{base: 2e10, perStop: 20e3, most: 1e6}
)

// estimatePasses are shares of the work on estimates. Routing between them corrects the estimates.
var estimatePasses = [...]float64{0.5, 0.5}

// WholeUnits returns districts of whole units, given rings or the result of an earlier call, which
// it then only refines. There are count of them, or as few as it finds if that is 0.
func WholeUnits(
	ctx context.Context, m *territory.Map, t *territory.Territory, start []rings.District, count int, o Options,
) ([]rings.District, error) {
	c := cutter{ctx, m, o}
	l := c.newLand(t)
	earlier := slices.Repeat([]int32{units.None}, len(l.Links))
	for k, d := range start {
		for _, unit := range d.Units {
			earlier[l.graph.Index[unit]] = int32(k)
		}
	}
	s, err := c.unitSearch(l, l.inUnits(start, earlier, func(int32) bool { return false }), nil, count)
	if err != nil {
		return nil, err
	}
	if start[0].Units == nil {
		work := c.Effort * estimateBudget.share(len(l.Links), len(c.Units.Units))
		for _, share := range estimatePasses {
			s.Estimate()
			if err := c.repairAndImprove(s, share*work, c.phase("sharing out "+c.Units.Noun, t)); err != nil {
				return nil, err
			}
		}
		s.Route()
	}
	err = c.repairAndImprove(s, c.routedWork(l), c.phase("trading "+c.Units.Noun, t))
	return c.unitRoutes(l, s.Districts()), err
}

// divideInUnits cuts territory i into rings, and makes districts of whole units from those.
func (c cutter) divideInUnits(i int) (*territory.Division, error) {
	t := c.Territories[i]
	districts, err := c.cut(i)
	if err != nil {
		return nil, err
	}
	count := 0
	if c.Counts != nil {
		count = c.Counts[i]
	}
	districts, err = WholeUnits(c.ctx, c.Map, t, districts, count, c.Options)
	return &territory.Division{Territory: t, Districts: districts}, err
}

// adaptUnits goes on from a division's routed zones, and from the baseline of its stops.
func (a adapter) adaptUnits(d *territory.Division, ofStops *search.Baseline) error {
	l := a.newLand(d.Territory)
	earlier := slices.Repeat([]int32{units.None}, len(l.Links))
	for i, unit := range l.graph.Members {
		if k, isOwn := slices.BinarySearch(d.Zones, a.Units.Zone[unit]); isOwn {
			earlier[i] = int32(k)
		}
	}
	start := l.inUnits(d.Districts, earlier, func(k int32) bool { return int(k) < len(d.Zones) && ofStops.Locked[k] })

	baseline := *ofStops
	baseline.Pinned = nil
	baseline.District, baseline.Weight = make([]int32, len(earlier)), make([]float32, len(earlier))
	for k, district := range start {
		for _, unit := range district.Stops {
			baseline.District[unit] = int32(k)
			baseline.Weight[unit] = newCustomerWeight
			for _, stop := range l.stopsOf[unit] {
				baseline.Weight[unit] += ofStops.Weight[stop]
				d.IsUnchanged = d.IsUnchanged && ofStops.District[stop] == int32(k)
			}
		}
		d.IsUnchanged = d.IsUnchanged && a.Units.Allows(len(district.Stops))
	}
	if d.IsUnchanged && len(start) == len(d.Districts) {
		for k, district := range l.inStops(start) {
			d.Districts[k].Units = district.Units
		}
		return nil
	}

	count, work := 0, a.routedWork(l)/2
	if a.Counts != nil {
		count = len(d.Zones) + a.orphansFor(d.Territory)
	}
	if a.RepairOnly {
		work = 0
	}
	s, err := a.unitSearch(l, start, &baseline, count)
	if err != nil {
		return err
	}
	err = a.repairAndImprove(s, work, a.phase("trading "+a.Units.Noun, d.Territory))
	d.Districts = a.unitRoutes(l, s.Districts())
	return err
}

// orphansFor is the districts that a territory must add to keep a set number. The first takes the place
// of those whose depot has no customer today.
func (a adapter) orphansFor(t *territory.Territory) (orphans int) {
	for zone, depot := range a.Zoning.Depots {
		hasWork := slices.ContainsFunc(a.Territories, func(t *territory.Territory) bool { return t.Depot.Index == depot })
		if t == a.Territories[0] && !hasWork && !a.Zoning.Locked[zone] {
			orphans++
		}
	}
	return orphans
}

// unitSearch starts a search among so many districts, or any number if that is 0.
func (c cutter) unitSearch(l *land, start []rings.District, b *search.Baseline, count int) (search.UnitSearch, error) {
	s := search.Units(l.Land, start, b, c.Units.Compactness*cmp.Or(c.Compactness, 1))
	c.aim(s.Search)
	if !s.Split(count) {
		return s, refuseCount(c.Count, fmt.Sprintf("the customers of %s are in fewer %s than the %d districts that it needs",
			l.territory.Depot.Name, c.Units.Noun, count))
	}
	return s, nil
}

// share is the part of a budget that goes to some of all the things that it counts.
func (b budget) share(some, all int) float64 {
	return min(b.base/float64(max(all, 1))+b.perStop, b.most) * float64(some)
}

func (c cutter) routedWork(l *land) float64 {
	if !l.IsStanding {
		return float64(c.work(routedBudget, l.territory.Instance))
	}
	all := 0
	for _, sample := range c.Samples {
		all += len(sample.Day)
	}
	return c.Effort * standingBudget.share(len(l.Day), all)
}

// Units are lumpy, so most districts start over their limits. A repair gets its full effort only if
// the search has fullRepairWork for each district, and never under leastRepairEffort.
const fullRepairWork, leastRepairEffort = 2e8, 0.02

func (c cutter) repairAndImprove(s search.UnitSearch, work float64, report func(done float64)) error {
	effort := min(max(work/float64(len(s.Districts()))/fullRepairWork, leastRepairEffort), mostEffort)
	if err := s.Repair(c.ctx, effort); err != nil {
		return err
	}
	return s.Improve(c.ctx, int(work), report)
}

// unitRoutes returns a search's districts in the territory's stops, with their final routes.
func (c cutter) unitRoutes(l *land, whole []rings.District) []rings.District {
	t, districts := l.territory, l.inStops(whole)
	if l.IsStanding {
		return districts
	}
	c.finalRoutes(t.Cautious, districts)
	for r := range rings.Routes(districts) {
		r.Release = 0 // the queue sets it
		t.Instance.Update(r)
	}
	t.Instance.Schedule(rings.Routes(districts))
	return districts
}
