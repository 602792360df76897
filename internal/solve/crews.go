package solve

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// Where no one shift spans the windows, a vehicle for each district would wait for hours, or serve a few
// stops and go home. A district then has a crew: early and late vehicles that share its land.

// cutForCrews replaces a division's rings by fewer and larger ones, if crews would take clearly fewer vehicles.
func (s solver) cutForCrews(d *territory.Division) error {
	waves := d.Instance.Waves(d.Instance.All())
	if len(waves) == 1 || s.Units != nil || d.Count > 0 {
		return nil
	}
	vehicles := 0.0
	for _, wave := range waves {
		districts, err := rings.Cut(s.ctx, d.WorstCase.Subset(wave), d.Rim, s.radials(), func(float64) {})
		if err != nil {
			return err
		}
		vehicles += float64(len(districts))
	}
	const clearlyFewer = 0.95
	if vehicles > clearlyFewer*float64(len(d.Districts)) {
		return nil
	}
	count := int(math.Ceil(vehicles / float64(len(waves)) / tuning.CrewShifts))
	d.Districts, d.HasCrews = plainRings(d.Territory, count), true
	return nil
}

// plainRings cuts so many districts of equal Size. Their stops are in no order.
func plainRings(t *territory.Territory, count int) []rings.District {
	districts := rings.NewPattern(t.Instance, count, false).Cut(t.Instance, t.Rim)
	for k := range districts {
		t.Instance.Update(&districts[k].Duty)
	}
	return districts
}

// crewing plans the vehicles of each district together, and moves no border. The zoning is nil for a fresh plan.
func crewing(z *previous.Zoning) stage {
	inLand := func(j *job) ([]rings.District, int) {
		j.goal.LandOf = j.LandOf()
		j.constructed, j.goal.Locked = j.firstCrews(z)
		return when(slices.Contains(j.goal.Locked, false), j.constructed)
	}
	// Whether a district's last vehicle is full is luck, so a small plan whose rings will stay tries other numbers.
	inOtherRings := func(change int) func(*job) ([]rings.District, int) {
		return func(j *job) ([]rings.District, int) {
			count := len(j.Districts) + change
			if len(j.Zones) > 0 || !j.isSmall() || j.Fitted || j.Soft != nil || count < 1 || count > len(j.Locations) {
				return nil, 0
			}
			j.Districts = plainRings(j.Territory, count)
			return inLand(j)
		}
	}
	goal := func(j *job) search.Goal {
		// Each district has its own vehicle to save.
		return search.Goal{Surplus: func(int, float64) int { return len(j.Districts) }, MostVehicles: j.MaxVehicles}
	}
	starts := slices.Concat(
		attempt(inLand, withinLand),
		attempt(inOtherRings(+1), withinLand),
		attempt(inOtherRings(-2), withinLand),
	)
	return stage{starts: starts, budget: crewBudget, goal: goal, serves: byCrews, only: hasCrews}
}

func hasCrews(d *territory.Division) bool   { return d.HasCrews }
func hasNoCrews(d *territory.Division) bool { return !d.HasCrews }

// firstCrews gives each district its vehicles, wave by wave. It keeps, and marks, the duties that fit already.
func (j *job) firstCrews(z *previous.Zoning) (vehicles []rings.District, isKept []bool) {
	crews, isSplit := make([][]route.Duty, len(j.Districts)), make([]bool, len(j.Districts))
	j.Instance.InParallel(len(crews), func(r *route.Router, k int) {
		if crews[k] = keptDuties(j.Territory, j.Districts[k].Duty, z, j.ZoneOf(k)); crews[k] == nil {
			crews[k], isSplit[k] = r.Split(j.Districts[k].Stops), true
		}
	})
	for k, crew := range crews {
		for _, duty := range crew {
			vehicles = append(vehicles, rings.District{Duty: duty, Home: int32(k)})
			isKept = append(isKept, !isSplit[k])
		}
	}
	return vehicles, isKept
}

// fittingCrews moves stops among the vehicles of all districts, and the borders with them.
func fittingCrews(b budget) stage {
	starts := slices.Concat(
		attempt(asConstructed, together(0.5)),
		slices.Repeat(attempt(bestOnFewer, together(0.1)), mostRetries/2),
		attempt(theBestAsItIs, together(0.5)),
	)
	goal := func(j *job) search.Goal {
		return search.Goal{Surplus: usableSurplus, Compactness: j.Compactness, SharesLand: true}
	}
	return stage{starts: starts, budget: b, goal: goal, freesBorders: true, serves: byCrews, only: hasCrews}
}

// landOfCrews returns the districts that hold the stops of their own vehicles, of which there were so many.
func landOfCrews(in *route.Instance, vehicles []rings.District, count int) []rings.District {
	districts := make([]rings.District, count)
	for _, v := range vehicles {
		if len(v.Stops) > 0 {
			districts[v.Home].Stops = append(districts[v.Home].Stops, v.Stops...)
		}
	}
	for k := range districts {
		in.Update(&districts[k].Duty)
	}
	return districts
}
