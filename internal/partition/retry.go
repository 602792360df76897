package partition

import (
	"math"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// One vehicle is much of a small plan's cost, and whether one search saves it is partly luck. So a
// small plan, or one that is over its fleet, is attempted again: on fewer vehicles while that may
// work, and then on as many.

// attempt plans a territory again on so many routes, from its best districts so far. If it fails,
// it returns the excess that was left, and no districts or more of them.
type attempt func(best []rings.District, routes, seed int) (_ []rings.District, excess float64, _ error)

// retryRings retries a division of ring districts. After a near miss it tries free borders too.
func (c cutter) retryRings(d *territory.Division) error {
	t := d.Territory
	left := c.attempts(t, d.Districts, wallBudget)
	districts, made, isNearMiss, err := c.saveVehicles(t, d.Districts, left, c.ringAttempt(t))
	if err != nil {
		return err
	}
	d.Districts = districts
	if !c.isSmall() {
		return nil
	}
	has := countRoutes(d.Districts)
	if isNearMiss && !c.Literal {
		fewer, _, err := c.freeAttempt(t)(d.Districts, has-1, 0)
		if fewer != nil && countRoutes(fewer) < has && c.isBetter(t, fewer, d.Districts) {
			d.Fewer = fewer
		}
		return err
	}

	for seed, idle := 0, 0; seed < left-made && idle < mostIdle && has > 1; seed++ {
		trial, _, err := c.ringAttempt(t)(d.Districts, has, seed)
		if err != nil {
			return err
		}
		idle++
		if trial != nil && c.isBetter(t, trial, d.Districts) {
			d.Districts, idle = trial, 0
			has = countRoutes(trial)
		}
	}
	return nil
}

// retryFree retries districts with free borders. Their search seldom leaves any cost to save, so it
// tries only for vehicles.
func (c cutter) retryFree(t *territory.Territory, districts []rings.District) ([]rings.District, error) {
	if c.Literal {
		return districts, nil
	}
	districts, _, _, err := c.saveVehicles(t, districts, c.attempts(t, districts, joiningBudget), c.freeAttempt(t))
	return districts, err
}

// saveVehicles attempts fewer routes until it clearly fails, or so many attempts have. It returns the
// best districts, the attempts that it made, and whether it ended with a near miss.
func (c cutter) saveVehicles(
	t *territory.Territory, best []rings.District, failures int, try attempt,
) (_ []rings.District, made int, isNearMiss bool, _ error) {
	for failed := 0; failed < failures; {
		has, routes := countRoutes(best), c.fewest(t, best)
		if routes == has {
			break
		}
		c.phase("trying for fewer vehicles", t)
		trial, excess, err := try(best, routes, made)
		if err != nil {
			return nil, made, false, err
		}
		made++
		if trial != nil && c.isBetter(t, trial, best) {
			best = trial
		}
		if countRoutes(best) < has {
			isNearMiss = false
			continue
		}
		failed++
		// An attempt that fitted, and only cost more, is a near miss too.
		isNearMiss = isNearMiss || excess < nearMiss(t.Instance, has)
		// With windows the two kinds of start end far apart, so both get a turn.
		if !isNearMiss && (!t.Instance.HasWindows() || failed%2 == 0) {
			break
		}
	}
	return best, made, isNearMiss, nil
}

// fewest is the number of routes to try for next: one fewer, or a large plan's limit, if the work
// might fit on so many.
func (c cutter) fewest(t *territory.Territory, districts []rings.District) int {
	has := countRoutes(districts)
	// The route that goes needs no line haul, and quicker routes make room.
	spare := float64(has)*(t.Instance.Spare(rings.Routes(districts))+hopedRoom) + hopedHaul
	wanted := has - 1
	if !c.isSmall() {
		wanted = has - int(c.over(t, districts))
	}
	if wanted < 1 || float64(has-wanted) > spare {
		return has
	}
	return wanted
}

// over is the vehicles that districts use beyond the territory's.
func (c cutter) over(t *territory.Territory, districts []rings.District) float64 {
	return max(float64(countRoutes(districts))-t.MaxRoutes, t.Instance.Shortfall(route.Driven(rings.Routes(districts))))
}

// isBetter prefers districts that are within the limits, then within the fleet, and then cheaper.
func (c cutter) isBetter(t *territory.Territory, a, b []rings.District) bool {
	for r := range rings.Routes(a) {
		if !t.Instance.Fits(&r.Totals) {
			return false
		}
	}
	if overA, overB := c.over(t, a), c.over(t, b); overA != overB {
		return overA < overB
	}
	return c.drivenCost(t, a) < c.drivenCost(t, b)
}

func countRoutes(districts []rings.District) (routes int) {
	for _, d := range districts {
		routes += min(len(d.Stops), 1)
	}
	return routes
}

// ringAttempt starts in turn from even rings and from the best districts. Even rings would
// not suit several types.
func (c cutter) ringAttempt(t *territory.Territory) attempt {
	return func(start []rings.District, routes, seed int) ([]rings.District, float64, error) {
		if seed%2 == 0 && !t.Instance.HasTypes() {
			start = cutAfresh(t, routes)
		}
		s, work := c.wallSearch(t, start), c.work(wallBudget, t.Instance)
		s.Reseed(seed)
		hopeless := 2 * nearMiss(t.Instance, routes)
		excess, err := s.Squeeze(c.ctx, routes, work, hopeless)
		if err != nil || excess > 0 && !t.Instance.HasWindows() || excess > hopeless {
			return nil, excess, err
		}
		// What stays is often two windows far apart in one district. Halving it leaves room to save others.
		if err := s.Repair(c.ctx, 0); err != nil {
			return nil, excess, err
		}
		err = s.Improve(c.ctx, work, func(float64) {})
		return c.finalRoutes(t.Instance, s.Districts()), excess, err
	}
}

func cutAfresh(t *territory.Territory, routes int) []rings.District {
	if t.Instance.HasWindows() {
		return cutEven(t, routes, byWindows)
	}
	return cutEven(t, routes, byWorkingTime)
}

func (c cutter) freeAttempt(t *territory.Territory) attempt {
	return func(start []rings.District, routes, seed int) ([]rings.District, float64, error) {
		if seed%2 == 0 && t.Instance.HasWindows() && !t.Instance.HasTypes() {
			// Districts that have grown around windows are slow to reshape.
			start = cutAfresh(t, routes)
		}
		s := search.Free(t.Instance, start, c.Graph(t, nil), nil)
		s.Reseed(seed)
		excess, err := s.Squeeze(c.ctx, routes, c.work(joiningBudget, t.Instance), 2*nearMiss(t.Instance, routes))
		if err != nil || excess > 0 {
			return nil, excess, err
		}
		quiet := c
		quiet.Progress = func(string, float64) {}
		districts, err := quiet.fit(t, s.Districts(), joiningBudget, "")
		return districts, 0, err
	}
}

// attempts is how many may fail, if each has the budget.
func (c cutter) attempts(t *territory.Territory, districts []rings.District, b budget) (count int) {
	each := float64(c.work(b, t.Instance))
	if c.Counts != nil || each == 0 {
		return 0
	}
	if c.isSmall() {
		share := float64(len(t.Locations)) / c.stops()
		if t.Instance.HasWindows() {
			share *= windowsWork
		}
		count = int(math.Round(min(c.Effort*retryWork*share/each, mostAttempts*min(c.Effort, 1))))
	}
	if c.over(t, districts) > 0 {
		return max(count, int(math.Ceil(attemptsForFleet*min(c.Effort, 1))))
	}
	return count
}
