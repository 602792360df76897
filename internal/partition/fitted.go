package partition

import (
	"cmp"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/timetable"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// fitBorders frees the borders of ring districts, unless that would cost more.
func (c cutter) fitBorders(p territory.Partition) (territory.Partition, error) {
	fitted := territory.Partition{Map: p.Map, IsFree: true}
	saving, relief := 0.0, 0.0
	for _, d := range p.Divisions {
		districts, err := c.fitDivision(d)
		if err != nil {
			return p, err
		}
		fitted.Divisions = append(fitted.Divisions, &territory.Division{Territory: d.Territory, Districts: districts})
		saving += c.drivenCost(d.Territory, d.Districts) - c.drivenCost(d.Territory, districts)
		relief += c.over(d.Territory, d.Districts) - c.over(d.Territory, districts)
	}
	// Rounder districts are meant to cost more.
	isBetter := relief > 0 || relief == 0 && (saving >= 0 || c.Compactness > 1)
	if c.Counts != nil {
		// Meeting the balance comes before the cost.
		if before, after := imbalanceOf(p), imbalanceOf(fitted); max(before, after) > c.Balance {
			isBetter = after < before
		}
	}
	if !isBetter {
		p.Notes = []warning.Warning{warning.New("borders_stay_rings",
			"fitted borders saved nothing, so they stay as they are with borders: ring")}
		return p, nil
	}
	return fitted, nil
}

func (c cutter) fitDivision(d *territory.Division) ([]rings.District, error) {
	t, start := d.Territory, d.Districts
	if d.Fewer != nil {
		start = d.Fewer
	}
	districts, err := c.fit(t, start, fittedBudget, "fitting borders")
	if err != nil {
		return nil, err
	}
	if d.Fewer != nil && !c.isBetter(t, districts, d.Fewer) {
		districts = d.Fewer
	}
	if c.isSmall() && c.Counts == nil && c.Compactness <= 1 && !c.isBetter(t, districts, d.Districts) {
		districts, err = c.fitGently(t, d.Districts)
		if err != nil {
			return nil, err
		}
	}
	districts, err = c.retryFree(t, districts)
	if err != nil {
		return nil, err
	}
	return c.joinLastPieces(t, districts)
}

// fitGently never lets a district come apart. Where routes are very full, making districts whole
// again costs more than fit saves.
func (c cutter) fitGently(t *territory.Territory, districts []rings.District) ([]rings.District, error) {
	s := c.startFit(t, districts, true)
	s.GiveAwayFragments(func(int) bool { return false })
	err := s.Improve(c.ctx, c.work(joiningBudget, t.Instance), c.phase("fitting borders", t))
	return c.finalRoutes(t.Instance, s.Districts()), err
}

// fitPasses are shares of a fit's work. In the first, districts may be in pieces at a price.
// Each later one starts by giving away the pieces that no corridor reaches. The last runs
// only if the moves before it closed corridors in over fragmentedShare of the districts.
var fitPasses = [...]float64{0.8, 0.2, 0.1}

const fragmentedShare = 0.01

// dearWholeness is the share of further vehicles at which districts with windows stay in pieces. No
// neighbour may be able to reach a piece in its windows. The search then joins only those that it can.
const dearWholeness = 0.02

// fit returns the districts with free borders, each in one piece unless windows prevent that.
func (c cutter) fit(
	t *territory.Territory, districts []rings.District, b budget, phase string,
) ([]rings.District, error) {
	report := c.phase(phase, t)
	done := 0.0
	for pass, share := range fitPasses {
		s := c.startFit(t, districts, pass > 0)
		if pass == len(fitPasses)-1 && s.FragmentedShare() <= fragmentedShare {
			break
		}
		if pass > 0 {
			s.GiveAwayFragments(func(int) bool { return true })
			if err := s.Repair(c.ctx, c.repairEffort(true)); err != nil {
				return nil, err
			}
		}
		isDear := float64(countRoutes(s.Districts())) > (1+dearWholeness)*float64(countRoutes(districts))
		if isDear && t.Instance.HasWindows() {
			s = c.startFit(t, districts, true)
			s.GiveAwayFragments(func(int) bool { return false })
		}
		work := int(share * float64(c.work(b, t.Instance)))
		if err := s.Improve(c.ctx, work, func(part float64) { report(min(1, done+part*share)) }); err != nil {
			return nil, err
		}
		districts = s.Districts()
		done += share
	}
	return c.finalRoutes(t.Instance, districts), nil
}

// smallPlanBorders weighs the borders of a small plan. Its customers are too few to make them ragged,
// and the full weight would cost more than freeing them saves.
const smallPlanBorders = 1.0 / 3

func (c cutter) startFit(t *territory.Territory, districts []rings.District, hasCorridors bool) search.FreeSearch {
	var corridorsOf []rings.District
	if hasCorridors {
		corridorsOf = districts
	}
	s := search.Free(t.Instance, districts, c.Graph(t, corridorsOf), nil)
	weight := cmp.Or(c.Compactness, 1)
	if c.isSmall() && c.Counts == nil {
		weight *= smallPlanBorders
	}
	s.WeighBorders(weight)
	c.aim(s.Search)
	return s
}

// drivenCost is that of the districts' routes by their true lengths, which on roads is not
// quite what the search counts.
func (c cutter) drivenCost(t *territory.Territory, districts []rings.District) (sum float64) {
	costs := make([]float64, len(districts))
	parallel.Each(len(districts), func(k int) {
		if stops := districts[k].Stops; len(stops) > 0 {
			costs[k] = t.Instance.CostOn(&districts[k].Totals, timetable.Drive(c.Work, t, stops).Distance)
		}
	})
	for _, cost := range costs {
		sum += cost
	}
	return sum
}
